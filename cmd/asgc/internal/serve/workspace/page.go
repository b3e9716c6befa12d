package workspace

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/compile/ir"
)

// misfitsShown is how many of the pairs that no longer fit the data are named.
const misfitsShown = 6

// A Page is all that the page shows, but for the tables and the model's text.
type Page struct {
	Revision    int          `json:"revision"`
	Title       string       `json:"title"`
	Path        string       `json:"path"`
	Digest      string       `json:"digest"`  // of the model's file
	Drafted     bool         `json:"drafted"` // there is an edit of it that is not saved
	Sound       bool         `json:"sound"`   // it compiles; otherwise the rest is of the last version that did
	Diagnostics []Diagnostic `json:"diagnostics"`
	Trouble     []string     `json:"trouble,omitempty"` // such as a state that cannot be saved
	Undo        string       `json:"undo"`
	Redo        string       `json:"redo"`

	Params   []Param      `json:"params,omitempty"`
	Rules    []Rule       `json:"rules,omitempty"`
	Search   saved.Search `json:"search"`
	Backends []string     `json:"backends"`
	Outcome  *Outcome     `json:"outcome,omitempty"`

	// The rest needs a model that has compiled.
	Board      *Board      `json:"board,omitempty"`
	Blank      bool        `json:"blank"` // there is no plan yet
	Verdict    Verdict     `json:"verdict"`
	Facts      []view.Fact `json:"facts,omitempty"`
	Broken     []Breach    `json:"broken,omitempty"`
	Goals      []Goal      `json:"goals,omitempty"`
	Priorities []int       `json:"priorities,omitempty"`
	Figures    []Sheet     `json:"figures,omitempty"`
	Misfits    string      `json:"misfits,omitempty"` // the pairs that no longer fit the data, in words
	Files      []Download  `json:"files,omitempty"`
	Command    string      `json:"command,omitempty"`
}

// A Verdict is a status, what it means here, and its colour.
type Verdict struct {
	Word   string `json:"word"`
	Detail string `json:"detail"`
	Tone   string `json:"tone"`
}

// A Sheet is a small table of texts.
type Sheet struct {
	Headings []string   `json:"headings"`
	Rows     [][]string `json:"rows"`
}

// A Goal is a goal with its value.
type Goal struct {
	Name  string `json:"name"`
	Aim   string `json:"aim"`
	Value string `json:"value"`
}

// A Breach is a broken rule and its first cases.
type Breach struct {
	Rule  string `json:"rule"`
	Times string `json:"times"`
	Cases []Case `json:"cases"`
	More  int    `json:"more"` // the number of other cases
}

// A Case is one way in which a rule is broken or a goal missed.
type Case struct {
	Text  string   `json:"text"`
	Value string   `json:"value,omitempty"` // what it adds to a goal
	Who   [][2]int `json:"who,omitempty"`   // those that it names: an index into Board.Types, and a row
}

// Page returns what the page shows now.
func (w *Workspace) Page() *Page {
	s := w.scene.Load()
	p := &Page{
		Revision: s.revision, Title: w.title(), Path: w.path, Digest: s.latest.source.digest, Drafted: s.state.Draft != nil,
		Sound: s.sound() == nil, Diagnostics: s.latest.shownDiagnostics(), Undo: lastLabel(s.state.Done), Redo: lastLabel(s.state.Undone),
		Search: s.state.Search, Backends: backends.Names(),
		Verdict: Verdict{"errors", "the model or its data cannot be read as it stands", view.Tone(backends.Infeasible)},
	}
	p.Params, p.Rules = s.fields()
	if s.unsaved != nil {
		p.Trouble = append(p.Trouble, "Your edits are not being saved: "+s.unsaved.Error()+".")
	}
	if s.scoreFailure != nil {
		p.Trouble = append(p.Trouble, "The plan cannot be scored: "+s.scoreFailure.Error()+".")
	}
	if s.working == nil {
		return p
	}
	if s.outcome != nil {
		p.Outcome = new(s.outcome.Outcome)
		p.Outcome.Stale = !s.outcome.applies(s)
	}
	p.Board, p.Blank, p.Misfits, p.Files, p.Command = s.board(), s.blank(), misfitsInWords(s.misfit), w.downloads(s), w.command(s)
	p.addScore(s)
	return p
}

func (w *Workspace) title() string {
	return strings.TrimSuffix(filepath.Base(w.path), filepath.Ext(w.path))
}

func lastLabel(steps []saved.Step) string {
	if len(steps) == 0 {
		return ""
	}
	return steps[len(steps)-1].Label
}

func (p *Page) addScore(s *scene) {
	solution := s.solution()
	m := solution.Model
	for _, entity := range assignedTypes(m) {
		p.Facts = append(p.Facts, view.Fact{Label: entity.Name, Value: strconv.Itoa(entity.Len())})
	}
	for _, level := range m.Levels {
		p.Priorities = append(p.Priorities, level.Priority)
	}
	if p.Blank {
		if p.Sound {
			p.Verdict = Verdict{"no plan yet", "solve, or place the names by hand", view.Tone(backends.Unknown)}
		}
		return
	}
	if p.Sound {
		if p.Verdict = verdictOf(solution.Result); solution != s.checked && s.solved.pins.Len() > 0 {
			p.Verdict.Detail += ", given the pins"
		}
	}
	for _, goal := range solution.Goals() {
		aim := goal.Verb.String()
		if len(m.Levels) > 1 {
			aim += ", priority " + strconv.Itoa(goal.Priority)
		}
		p.Goals = append(p.Goals, Goal{goal.Name, aim, view.Number(goal.Value)})
	}
	p.Broken = breachesOf(s.working, solution.Result.Broken)
	p.Figures = sheetsOf(solution.FigureSheets(func(entity *ir.Entity) bool { return onCards(m, entity) }))
}

func verdictOf(result *backends.Result) Verdict {
	word, detail := view.Verdict(result)
	return Verdict{word, detail, view.Tone(result.Status)}
}

func sheetsOf(sheets []view.Sheet) []Sheet {
	var out []Sheet
	for _, sheet := range sheets {
		out = append(out, Sheet{sheet.Headings, sheet.Rows})
	}
	return out
}

// breachesOf says who on a build's board takes part in each case. The build may be nil.
func breachesOf(b *build, breaches []backends.Breach) []Breach {
	var out []Breach
	for _, breach := range breaches {
		shown := Breach{Rule: breach.Rule, Times: view.Times(breach.Count), More: breach.Count - len(breach.Cases), Cases: []Case{}}
		for _, c := range breach.Cases {
			shown.Cases = append(shown.Cases, caseOf(b, c))
		}
		out = append(out, shown)
	}
	return out
}

func caseOf(b *build, c backends.Case) Case {
	out := Case{Text: c.Text}
	if b == nil {
		return out
	}
	// A case has ids by the rule's own names for them, and its text has each after its type.
	for index, entity := range assignedTypes(b.model.Checked()) {
		for _, id := range slices.Sorted(maps.Values(c.Who)) {
			named := ", " + entity.Name + " " + id
			if row, known := b.rows[entity][id]; known && (strings.Contains(", "+c.Text+",", named+",") || strings.HasPrefix(", "+c.Text, named+" has ")) {
				out.Who = append(out.Who, [2]int{index, int(row)})
			}
		}
	}
	return out
}

func misfitsInWords(misfit saved.Plan) string {
	pairs := misfit.Assigned.Plus(misfit.Pinned).Plus(misfit.Forbidden).Sorted()
	var names []string
	for _, pair := range pairs[:min(len(pairs), misfitsShown)] {
		names = append(names, pair.Item+" in "+pair.Group)
	}
	if more := len(pairs) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(names, ", ")
}

// Causes returns, for each of the page's goals, the cases that do it most harm.
func (w *Workspace) Causes(ctx context.Context, revision int) ([][]Case, error) {
	s := w.scene.Load()
	if revision != s.revision {
		return nil, ErrStale
	} else if s.working == nil {
		return nil, errNoModel
	}
	// Given a solution and no question, Explain only evaluates.
	x, err := backends.Explain(ctx, s.working.model, backends.ExplainOptions{Solution: s.working.model.Assignments(s.assigned)})
	if err != nil {
		return nil, err
	}
	causes := [][]Case{}
	for _, goal := range x.Goals {
		cases := []Case{}
		for _, share := range goal.Worst {
			c := caseOf(s.working, share.Case)
			c.Value = view.Number(share.Value)
			cases = append(cases, c)
		}
		causes = append(causes, cases)
	}
	return causes, nil
}
