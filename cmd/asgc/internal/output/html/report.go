package html

import (
	"context"
	"crypto/sha256"
	_ "embed" // for the page's parts
	"encoding/base64"
	"html/template"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

var (
	//go:embed page.html
	markup string
	//go:embed shared.css
	sharedStyle string
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

// pageTemplate is parsed on first use, so that other commands do not pay for it.
var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{"times": view.Times, "minus": minus}).Parse(markup))
})

// SharedStyle returns the style sheet of the colours, cards, tables and plots, for other pages to build on.
func SharedStyle() string { return sharedStyle }

func minus(a, b int) int { return a - b }

// A page is all that the template shows. It leaves out the parts that are empty.
type page struct {
	Title         string
	Word, Detail  string // the verdict
	Tone          string // "good", "doubtful" or "bad"
	Facts         []view.Fact
	Warnings      []string
	Compared      *comparison
	BrokenHeading string
	Broken        []backends.Breach
	Conflicts     []view.Conflict
	Changes       *changes
	Alternatives  []changes
	Figures       []view.Sheet
	Groups        []groupList
	Items         []itemList
	Goals         []goal
	Loads         []chart
	Meetings      []meetings
	Progress      *Plot

	Style      template.CSS
	Script     template.JS
	ScriptHash string
}

// A comparison is the table of back ends, and why some of them did not run.
type comparison struct {
	view.Sheet
	Notes []string
}

// Write writes the report of a solution, which need not have an assignment.
func Write(w io.Writer, s *view.Solution) error {
	p, err := newPage(s)
	if err != nil {
		return err
	}
	p.Progress = PlotOfRun(s)
	if s.Result.Backend != "check" {
		p.Facts = append(p.Facts, view.Fact{Label: "back end", Value: s.Result.Backend}, view.Fact{Label: "time", Value: view.Seconds(s.Result.Seconds)})
	}
	return pageTemplate().Execute(w, p)
}

// WriteComparison writes how the back ends did, and then the best assignment.
func WriteComparison(w io.Writer, c *text.Comparison) error {
	p, err := newPage(c.Solution)
	if err != nil {
		return err
	}
	rows := c.Table()
	p.Compared, p.Warnings = &comparison{Sheet: view.Sheet{Headings: rows[0], Rows: rows[1:]}}, c.Warnings
	for _, row := range c.Rows {
		if row.Err != nil {
			p.Compared.Notes = append(p.Compared.Notes, row.Backend+": "+row.Err.Error())
		}
	}
	p.Progress = PlotOfComparison(c)
	if c.Solution.Assignment != nil {
		p.Facts = append(p.Facts, view.Fact{Label: "found by", Value: c.Best.Backend})
	}
	return pageTemplate().Execute(w, p)
}

func newPage(s *view.Solution) (*page, error) {
	hash, name := sha256.Sum256([]byte(script)), filepath.Base(s.ModelPath)
	p := &page{
		Title: strings.TrimSuffix(name, filepath.Ext(name)), Tone: view.Tone(s.Result.Status), Warnings: s.Result.Warnings,
		Broken: s.Result.Broken, BrokenHeading: "What the closest attempt broke",
		Conflicts: view.ConflictsInWords(s.Result.Conflict), Changes: changesOf(s),
		Style: template.CSS(sharedStyle + style), Script: template.JS(script), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	p.Word, p.Detail = view.Verdict(s.Result)
	p.countEntities(s)
	if s.Assignment == nil {
		return p, nil
	}
	sets := eval.NewSets(s.Model, s.Assignment)
	p.BrokenHeading, p.Alternatives = "Broken rules", alternativesOf(s)
	p.Groups, p.Items = groupLists(s), itemLists(s, sets)
	p.Figures = s.FigureSheets(func(*ir.Entity) bool { return true })
	if s.For != nil {
		p.Title += ": " + s.For.ID()
		return p, nil // the rest is about everyone
	}
	// Given a solution and no question, Explain only evaluates.
	details, err := backends.Explain(context.Background(), s.Compiled, backends.ExplainOptions{Solution: s.Result.Assignments})
	if err != nil {
		return nil, err
	}
	p.Goals, p.Loads = goals(s, details.Goals), workloads(s.Model, sets)
	p.Meetings = meetingMaps(s, details.Meetings)
	return p, nil
}

// countEntities adds a fact for each type that is assigned, or assigned to.
func (p *page) countEntities(s *view.Solution) {
	counted := map[string]bool{}
	for _, assign := range s.Model.Assigns {
		for _, role := range assign.Roles {
			if !counted[role.Owner.Name] {
				p.Facts = append(p.Facts, view.Fact{Label: role.Owner.Name, Value: strconv.Itoa(role.Owner.Len())})
			}
			counted[role.Owner.Name] = true
		}
	}
}
