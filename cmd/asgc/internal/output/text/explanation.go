package text

import (
	"fmt"
	"io"
	"strconv"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile"
)

// worstShown is the most cases of one goal that text lists.
const worstShown = 5

// An Explanation is one from the back ends, with each of its results prepared for rendering.
type Explanation struct {
	*backends.Explanation
	Given                        bool // the solution was given, not solved for
	Solution, Relaxed, Otherwise *view.Solution
}

// NewExplanation prepares an explanation of a model for rendering.
func NewExplanation(modelPath string, model *compile.Model, from *backends.Explanation, given bool) (*Explanation, error) {
	x := &Explanation{Explanation: from, Given: given}
	var err error
	x.Solution, err = view.NewSolution(modelPath, model, from.Result)
	if from.Relaxation != nil && err == nil {
		x.Relaxed, err = view.NewSolution(modelPath, model, from.Relaxation.Result)
	}
	if from.Alternative != nil && err == nil {
		x.Otherwise, err = view.NewSolution(modelPath, model, from.Alternative)
	}
	return x, err
}

// ExplanationText writes the answer to the question if there is one, and
// otherwise why there is no assignment or what its goals are made of.
func ExplanationText(w io.Writer, x *Explanation, style layout.Style) error {
	p := &page{style: style}
	switch {
	case x.Alternative != nil:
		p.alternative(x)
	case x.Solution.Assignment == nil:
		p.outcome(x.Result)
		p.relaxation(x)
	case x.Given:
		p.broken(x.Result.Broken)
		p.breakdown(x)
		p.validity(x.Result)
	default:
		p.assignment(x.Solution)
		p.breakdown(x)
		p.outcome(x.Result)
	}
	return p.flush(w)
}

func (p *page) assignment(s *view.Solution) {
	for _, assigns := range view.ByGroupType(s.Model) {
		p.groups(s, assigns)
	}
}

func (p *page) relaxation(x *Explanation) {
	switch r := x.Relaxation; {
	case x.Result.Conflict == nil:
		return
	case r == nil:
		p.prose("No way round it was found in time.")
		return
	case r.Smallest:
		p.prose("The smallest relaxation that works makes " + view.Count(r.Exceptions, "exception") + ":")
	default:
		p.prose("The smallest relaxation that was found makes " + view.Count(r.Exceptions, "exception") + "; there may be a smaller one:")
	}
	p.broken(x.Relaxed.Result.Broken)
	p.prose("It gives this assignment:")
	p.assignment(x.Relaxed)
	p.goals(x.Relaxed)
}

func (p *page) breakdown(x *Explanation) {
	p.goals(x.Solution)
	for _, goal := range x.Goals {
		if len(goal.Worst) == 0 {
			continue
		}
		table := &layout.Table{Columns: []layout.Column{{Heading: `Worst for "` + layout.Plain(goal.Name) + `"`}, {Heading: "value", Right: true}}}
		for _, share := range goal.Worst[:min(len(goal.Worst), worstShown)] {
			table.Rows = append(table.Rows, []layout.Cell{layout.Words(share.Text), layout.Text(view.Number(share.Value))})
		}
		p.table(table)
	}
	for _, meetings := range x.Meetings {
		table := &layout.Table{Columns: []layout.Column{{Heading: "Meetings in " + meetings.Assign}, {Heading: "pairs", Right: true}}}
		for count, pairs := range meetings.Pairs {
			label := view.Times(count)
			if count == 0 {
				label = "never"
			}
			table.Rows = append(table.Rows, []layout.Cell{layout.Text(label), layout.Text(strconv.FormatInt(pairs, 10))})
		}
		p.table(table)
	}
}

func (p *page) alternative(x *Explanation) {
	now, then := x.Result, x.Alternative
	if !now.Status.Valid() {
		p.validity(now)
	}
	switch then.Status {
	case backends.Infeasible:
		p.prose("No valid assignment has " + x.Question + ".")
		p.conflict(then.Conflict)
		return
	case backends.Unknown:
		p.prose("No valid assignment with " + x.Question + " was found, though there may be one.")
		p.closest(then)
		return
	case backends.Optimal:
		p.prose("No rule forbids having " + x.Question + ". This is the cheapest way.")
	default:
		p.prose("No rule forbids having " + x.Question + ". This is the cheapest way that was found.")
	}
	p.changes(x.Otherwise.Model, then.Changes)
	if len(now.Goals) > 0 {
		p.goalByGoal(x)
	}
}

func (p *page) goalByGoal(x *Explanation) {
	now, then := x.Result, x.Alternative
	table := &layout.Table{Columns: []layout.Column{
		{Heading: "Goal"}, {Heading: "aim"}, {Heading: "now", Right: true}, {Heading: "then", Right: true}, {Heading: "change", Right: true},
	}}
	for _, rule := range x.Otherwise.Model.Rules {
		if !rule.Verb.Hard() {
			before, after := now.Goals[len(table.Rows)].Value, then.Goals[len(table.Rows)].Value
			table.Rows = append(table.Rows, []layout.Cell{
				layout.Words(rule.Name), layout.Text(rule.Verb.String()),
				layout.Text(view.Number(before)), layout.Text(view.Number(after)), layout.Text(signed(after - before)),
			})
		}
	}
	p.table(table)
	fmt.Fprintf(p.paragraph(), "objective: %s now, %s that way\n", view.LevelsInWords(now.Levels), view.LevelsInWords(then.Levels))
	for i, level := range x.Otherwise.Model.Levels {
		if now.Levels[i] == then.Levels[i] {
			continue
		}
		if level.Maximize == (then.Levels[i] > now.Levels[i]) && now.Status.Valid() {
			p.wrapped("", "", "That is better than now, so some of the changes may be gains that have nothing to do with the question.")
		}
		break
	}
}

func signed(value float64) string {
	text := view.Number(value)
	if value > 0 && text != "0" {
		return "+" + text
	}
	return text
}

// ExplanationJSON writes the keys of a solution, and then those of the explanation.
func ExplanationJSON(w io.Writer, x *Explanation) error {
	out := newJSONWriter()
	out.open()
	out.solution(x.Solution)
	out.member("breakdown", orEmpty(x.Goals))
	out.member("meetings", orEmpty(x.Meetings))
	if x.Relaxed != nil {
		out.key("relaxation")
		out.open()
		out.member("exceptions", x.Relaxation.Exceptions)
		out.member("smallest", x.Relaxation.Smallest)
		out.member("broken", x.Relaxed.Result.Broken)
		out.member("goals", orEmpty(x.Relaxed.Result.Goals))
		out.key("assignments")
		out.assignments(x.Relaxed)
		out.close()
	}
	if x.Otherwise != nil {
		out.member("question", x.Question)
		out.key("alternative")
		out.open()
		out.solution(x.Otherwise)
		out.close()
	}
	out.close()
	return out.flush(w)
}
