package variant

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

var (
	boolType   = ir.Type{Kind: ir.KindBool}
	truthRange = ir.Range{High: 1, Den: 1}
)

// A draft is a variant while it is being written.
type draft struct{ *ir.Model }

// newDraft returns a copy of m to which rules, levels and matrices may be added.
func newDraft(m *ir.Model) draft {
	out := *m
	out.Rules, out.Levels, out.Matrices = slices.Clone(m.Rules), slices.Clone(m.Levels), slices.Clone(m.Matrices)
	return draft{&out}
}

// insertLevel adds a level of whole numbers at the top or the bottom.
func (d draft) insertLevel(at int) {
	level := ir.Level{Den: 1}
	if at < len(d.Levels) {
		level.Priority = d.Levels[at].Priority + 1
	} else if at > 0 {
		level.Priority = d.Levels[at-1].Priority - 1
	}
	d.Levels = slices.Insert(d.Levels, at, level)
	for i, rule := range d.Rules {
		if !rule.Verb.Hard() && rule.Level >= at {
			moved := *rule
			moved.Level++
			d.Rules[i] = &moved
		}
	}
}

// setAssigns replaces the draft's assigns, in every expression too.
func (d draft) setAssigns(assigns []*ir.Assign) {
	d.Assigns = assigns
	copies := map[*ir.Expr]*ir.Expr{}
	for i, rule := range d.Rules {
		d.Rules[i] = expr.MapSets(rule, copies, func(set *ir.Expr) *ir.Expr {
			set.Assign = assigns[set.Assign.Index]
			return set
		})
	}
}
