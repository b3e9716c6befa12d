package workspace

import (
	"context"
	"errors"
	"fmt"
	"time"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/html"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/cmd/asgc/internal/serve/saved"
)

// An Outcome is what a search came to, in words.
type Outcome struct {
	Mode     Mode       `json:"mode"`
	Title    string     `json:"title"`
	Verdict  Verdict    `json:"verdict"`
	Failed   bool       `json:"failed"` // it gave no valid plan
	Stale    bool       `json:"stale"`  // the model, its data, its settings or what it had to keep have changed since
	Notes    []string   `json:"notes,omitempty"`
	Conflict *Conflict  `json:"conflict,omitempty"`
	Broken   []Breach   `json:"broken,omitempty"` // by the closest attempt, or by the relaxation
	Summary  string     `json:"summary,omitempty"`
	Sheets   []Sheet    `json:"sheets,omitempty"` // the changes, or the table of back ends
	Plot     *html.Plot `json:"plot,omitempty"`
	Offer    string     `json:"offer,omitempty"` // the words on a button that takes its plan
}

// A Conflict is why there is no valid plan.
type Conflict struct {
	Reason  string         `json:"reason"`
	Opening string         `json:"opening"`
	Parts   []ConflictPart `json:"parts"`
	Others  []*Conflict    `json:"others,omitempty"`
	Closing string         `json:"closing"`
}

// A ConflictPart is one of the things that cannot all hold.
type ConflictPart struct {
	Text string `json:"text"`
	Kind string `json:"kind"` // "rule", "sizes" or "pin"
	Rule string `json:"rule"`
}

// An outcome is an Outcome and what it applies to.
type outcome struct {
	Outcome
	result  *backends.Result // nil after a failure
	plan    saved.Pairs      // nil if it found none
	inputs  string           // see build
	pins    saved.Plan       // those that it kept to, and for Fill the plan too
	general bool             // its status and bound hold among all plans that keep the pins
}

// applies reports whether a scene still asks all that the search had to meet.
func (o *outcome) applies(s *scene) bool {
	return o.inputs == s.working.inputs && o.pins.Minus(s.state.Plan).Len() == 0
}

// search runs the back ends.
func (r *run) search(ctx context.Context, options backends.Options) *outcome {
	s := r.from
	o := &outcome{inputs: s.working.inputs, general: r.Mode != Fill && r.Mode != Repair}
	o.pins = saved.Plan{Pinned: s.state.Plan.Pinned, Forbidden: s.state.Plan.Forbidden}.Minus(s.misfit)
	if r.Mode == Fill {
		o.pins.Assigned = s.state.Plan.Assigned.Minus(s.misfit.Assigned)
	}
	o.Mode, o.Title = r.Mode, modeWords[r.Mode][0]
	err := guard(func() error {
		switch r.Mode {
		case Compare:
			return o.compare(ctx, s.working, backends.CompareOptions{Options: options, Backends: r.Backends, Runs: r.Runs})
		case Relax:
			return o.relax(ctx, s.working, options)
		}
		result, failure := backends.Solve(ctx, s.working.model, options)
		_, err := o.take(s.working, result)
		return errors.Join(failure, err)
	})
	if o.Failed = o.result == nil || !o.result.Status.Valid(); o.result == nil {
		o.Verdict = Verdict{Word: "failed", Tone: view.Tone(backends.Infeasible)}
	}
	if err != nil {
		o.Notes = append(o.Notes, err.Error())
	}
	if ctx.Err() != nil {
		o.Notes = append(o.Notes, "It was stopped after "+view.Seconds(time.Since(r.began).Seconds())+".")
	}
	return o
}

// take words a result, which may be nil.
func (o *outcome) take(b *build, result *backends.Result) (*view.Solution, error) {
	if result == nil {
		return nil, nil
	}
	solution, err := view.NewSolution(b.file.Name(), b.model, result)
	if err != nil {
		return nil, err
	}
	o.result, o.Verdict, o.Notes, o.Plot = result, verdictOf(result), result.Warnings, html.PlotOfRun(solution)
	if !o.general && result.Status.Valid() { // what it proved holds only near the old plan
		o.Verdict = verdictOf(&backends.Result{Status: backends.Feasible, Levels: result.Levels})
	}
	if o.Mode == Fill {
		o.Verdict.Detail += ", with every name kept in its place"
	} else if pins := o.pins.Len(); pins > 0 {
		o.Verdict.Detail += ", with " + view.Count(pins, "pin")
	}
	o.Verdict.Detail += fmt.Sprintf(" (%s, %s)", result.Backend, view.Seconds(result.Seconds))
	o.Conflict, o.Broken = conflictOf(result.Conflict), breachesOf(nil, result.Broken)
	if result.Changes != nil {
		o.Summary, o.Sheets = view.ChangesInWords(result.Changes), sheetsOf(view.ChangeSheets(solution.Model, result.Changes))
	}
	if result.Status.Valid() {
		o.plan = saved.PairsOf(result.Assignments)
	}
	return solution, nil
}

func conflictOf(found *backends.Conflict) *Conflict {
	if found == nil {
		return nil
	}
	words := view.ConflictsInWords(found)[0]
	conflict := &Conflict{Reason: words.Reason, Opening: words.Opening, Closing: words.Closing, Parts: []ConflictPart{}}
	for i, part := range found.Parts {
		conflict.Parts = append(conflict.Parts, ConflictPart{words.Parts[i], part.Kind, part.Rule})
	}
	for _, other := range found.Others {
		conflict.Others = append(conflict.Others, conflictOf(other))
	}
	return conflict
}

func (o *outcome) compare(ctx context.Context, b *build, options backends.CompareOptions) error {
	table, failure := backends.Compare(ctx, b.model, options)
	if table == nil {
		return failure
	}
	best, err := o.take(b, table.Best)
	if best == nil {
		return errors.Join(failure, err)
	}
	comparison := &text.Comparison{Comparison: table, Solution: best}
	rows := comparison.Table()
	o.Sheets, o.Plot, o.Notes = []Sheet{{Headings: rows[0], Rows: rows[1:]}}, html.PlotOfComparison(comparison), table.Warnings
	for _, row := range table.Rows {
		if row.Err != nil {
			o.Notes = append(o.Notes, row.Backend+": "+row.Err.Error())
		}
	}
	if o.plan != nil {
		o.Offer = "Put the best plan on the board"
	}
	return nil // a failure is that of a row
}

func (o *outcome) relax(ctx context.Context, b *build, options backends.Options) error {
	x, failure := backends.Explain(ctx, b.model, backends.ExplainOptions{Options: options})
	if x == nil {
		return failure
	}
	if _, err := o.take(b, x.Result); err != nil {
		return errors.Join(failure, err)
	}
	if relaxed := x.Relaxation; relaxed != nil {
		o.Summary = "There is a plan with " + view.Count(relaxed.Exceptions, "exception")
		if relaxed.Smallest {
			o.Summary += ", the fewest possible"
		}
		o.Summary += ":"
		o.plan, o.Broken = saved.PairsOf(relaxed.Result.Assignments), breachesOf(nil, relaxed.Result.Broken)
	} else if o.plan == nil {
		o.Summary = "No plan with exceptions was found in time."
	}
	if o.plan != nil {
		o.Offer = "Put this plan on the board"
	}
	return failure
}
