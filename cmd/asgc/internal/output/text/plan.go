package text

import (
	"io"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
)

// PlanText writes each rule's kernels.
func PlanText(w io.Writer, steps []backends.Step, style layout.Style) error {
	p := &page{style: style}
	if len(steps) == 0 {
		p.prose("The model has no rules or goals.")
		return p.flush(w)
	}
	table := &layout.Table{Columns: []layout.Column{{Heading: "Rule or goal"}, {Heading: "kernels"}}}
	for _, step := range steps {
		kernels := layout.List(step.Kernels)
		if len(step.Kernels) == 0 {
			kernels = layout.Words("none: no assignment changes it")
		}
		table.Rows = append(table.Rows, []layout.Cell{layout.Words(step.Rule), kernels})
	}
	p.table(table)
	return p.flush(w)
}

// PlanJSON writes each rule's kernels, and the warnings.
func PlanJSON(w io.Writer, steps []backends.Step) error {
	out := newJSONWriter()
	out.open()
	out.member("plan", orEmpty(steps))
	out.member("warnings", orEmpty(PlanWarnings(steps)))
	out.close()
	return out.flush(w)
}

// PlanWarnings returns a warning for each rule that needs the general kernel.
func PlanWarnings(steps []backends.Step) []string {
	var warnings []string
	for _, step := range steps {
		if step.General {
			warnings = append(warnings, `"`+layout.Plain(step.Rule)+`" needs the general kernel, which slows the search; `+
				"sums, counts and pairs over an assigned set are faster")
		}
	}
	return warnings
}
