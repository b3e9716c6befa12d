package text

import (
	"cmp"
	"io"
	"strings"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
)

// PlanText writes each rule's kernels, and then the rewrites, bundles and relaxations.
func PlanText(w io.Writer, plan *backends.SearchPlan, style layout.Style) error {
	p := &page{style: style}
	if len(plan.Steps) == 0 {
		p.prose("The model has no rules or goals.")
		return p.flush(w)
	}
	table := &layout.Table{Columns: []layout.Column{{Heading: "Rule or goal"}, {Heading: "kernels"}}}
	for _, step := range plan.Steps {
		kernels := layout.List(step.Kernels)
		if len(step.Kernels) == 0 {
			kernels = layout.Words("none: no assignment changes it")
		}
		table.Rows = append(table.Rows, []layout.Cell{layout.Words(step.Rule), kernels})
	}
	p.table(table)
	if len(plan.Rewrites) > 0 {
		p.prose("Before the search:")
		for _, rewrite := range plan.Rewrites {
			p.bullet(rewrite)
		}
	}
	if len(plan.Bundles) == 0 {
		p.prose("Moves: none.")
	} else {
		p.prose("Bundles that it moves, and how it places them:")
	}
	for _, bundle := range plan.Bundles {
		p.bullet(bundle)
	}
	p.prose("Relaxations: " + cmp.Or(strings.Join(plan.Relaxations, ", "), "none") + ".")
	return p.flush(w)
}

// PlanJSON writes the plan with its warnings.
func PlanJSON(w io.Writer, plan *backends.SearchPlan) error {
	out := newJSONWriter()
	out.open()
	out.member("plan", orEmpty(plan.Steps))
	out.member("rewrites", orEmpty(plan.Rewrites))
	out.member("bundles", orEmpty(plan.Bundles))
	out.member("moves", orEmpty(plan.Moves))
	out.member("relaxations", orEmpty(plan.Relaxations))
	out.member("warnings", orEmpty(PlanWarnings(plan)))
	out.close()
	return out.flush(w)
}

// PlanWarnings returns what will slow the search, as plain text.
func PlanWarnings(plan *backends.SearchPlan) []string {
	warnings := make([]string, len(plan.Warnings))
	for i, warning := range plan.Warnings {
		warnings[i] = layout.Plain(warning)
	}
	return warnings
}
