package text

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/ir"
)

// casesShown is the most cases of one broken rule that text lists.
const casesShown = 20

// A page is text made of paragraphs with an empty line between them.
type page struct {
	strings.Builder
	style   layout.Style
	figured []*ir.Entity // the types whose figures stand in their own table
}

// paragraph starts a paragraph and returns where to write it.
func (p *page) paragraph() *strings.Builder {
	if p.Len() > 0 {
		p.WriteByte('\n')
	}
	return &p.Builder
}

func (p *page) table(t *layout.Table) { t.Write(p.paragraph(), p.style) }

func (p *page) flush(w io.Writer) error {
	_, err := io.WriteString(w, p.String())
	return err
}

// Text writes the assignment as tables, then each goal's value and the status.
func Text(w io.Writer, s *view.Solution, style layout.Style) error {
	p := &page{style: style}
	if s.Assignment != nil {
		p.assignment(s)
		p.figures(s)
		p.changes(s.Model, s.Result.Changes)
		p.goals(s)
		p.alternatives(s)
	}
	p.outcome(s.Result)
	if s.Result.Conflict != nil {
		p.prose(`"asgc explain" looks for the smallest exception that would make it work.`)
	}
	return p.flush(w)
}

// outcome writes the status, and what is known of why there is no assignment.
func (p *page) outcome(r *backends.Result) {
	p.verdict(r)
	fmt.Fprintf(p, " (%s, %s)\n", r.Backend, view.Seconds(r.Seconds))
	p.conflict(r.Conflict)
	p.closest(r)
}

func (p *page) closest(r *backends.Result) {
	if len(r.Broken) > 0 {
		p.paragraph().WriteString("The closest attempt broke:\n")
		p.broken(r.Broken)
	}
}

// CheckText writes each broken rule with who breaks it, each goal's value and the verdict.
func CheckText(w io.Writer, s *view.Solution, style layout.Style) error {
	p := &page{style: style}
	if s.For != nil {
		p.assignment(s)
	}
	p.broken(s.Result.Broken)
	p.figures(s)
	p.goals(s)
	p.validity(s.Result)
	return p.flush(w)
}

// validity writes the verdict on a solution that was checked.
func (p *page) validity(r *backends.Result) {
	style := p.style
	switch {
	case len(r.Broken) > 0:
		p.verdict(r)
		p.WriteByte('\n')
	case len(r.Levels) > 0:
		fmt.Fprintf(p.paragraph(), "%s: every rule holds, %s\n", style.Good("valid"), view.ObjectiveInWords(r.Levels))
	default:
		fmt.Fprintf(p.paragraph(), "%s: every rule holds\n", style.Good("valid"))
	}
}

// ModelText writes what a model that has passed its checks consists of.
func ModelText(w io.Writer, path string, m *ir.Model, style layout.Style) error {
	p := &page{style: style}
	table := &layout.Table{Columns: []layout.Column{{Heading: "Entity"}, {Heading: "rows", Right: true}, {Heading: "from"}}}
	for _, entity := range m.Entities {
		source := entity.Source
		if entity.Generated {
			source = "generated"
		}
		table.Rows = append(table.Rows, []layout.Cell{layout.Text(entity.Name), layout.Text(strconv.Itoa(entity.Len())), layout.Text(source)})
	}
	p.table(table)
	rules := 0
	for _, rule := range m.Rules {
		if rule.Verb.Hard() {
			rules++
		}
	}
	fmt.Fprintf(p.paragraph(), "%s: %s has %s and %s\n",
		style.Good("ok"), layout.Plain(path), view.Count(rules, "rule"), view.Count(len(m.Rules)-rules, "goal"))
	return p.flush(w)
}

func (p *page) goals(s *view.Solution) {
	if len(s.Result.Goals) == 0 {
		return
	}
	table := &layout.Table{Columns: []layout.Column{{Heading: "Goal"}, {Heading: "aim"}, {Heading: "value", Right: true}}}
	ranked := len(s.Model.Levels) > 1
	if ranked {
		table.Columns = append(table.Columns, layout.Column{Heading: "priority", Right: true})
	}
	for _, goal := range s.Goals() {
		row := []layout.Cell{layout.Words(goal.Name), layout.Text(goal.Verb.String()), layout.Text(view.Number(goal.Value))}
		if ranked {
			row = append(row, layout.Text(strconv.Itoa(goal.Priority)))
		}
		table.Rows = append(table.Rows, row)
	}
	p.table(table)
}

// verdict starts a paragraph with what is known, and leaves its line open.
func (p *page) verdict(r *backends.Result) {
	paint := p.style.Good
	switch r.Status {
	case backends.Infeasible:
		paint = p.style.Bad
	case backends.Unknown:
		paint = p.style.Doubtful
	}
	word, detail := view.Verdict(r)
	fmt.Fprintf(p.paragraph(), "%s: %s", paint(word), detail)
}

func (p *page) broken(breaches []backends.Breach) {
	for _, breach := range breaches {
		out := p.paragraph()
		fmt.Fprintf(out, "%s is broken %s\n", p.style.Bold(`"`+layout.Plain(breach.Rule)+`"`), view.Times(breach.Count))
		shown := breach.Cases[:min(len(breach.Cases), casesShown)]
		for _, c := range shown {
			if c.Text != "" {
				fmt.Fprintf(out, "  %s\n", layout.Plain(c.Text))
			}
		}
		if more := breach.Count - len(shown); more > 0 {
			fmt.Fprintf(out, "  and %d more\n", more)
		}
	}
}
