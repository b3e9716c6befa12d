package variant

import (
	"slices"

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

// each returns a clause that binds a new name to the members of a set, and that name.
func (d draft) each(name string, set *ir.Expr) (ir.Clause, *ir.Expr) {
	v := &ir.Var{Name: name, Type: set.Type.Member(), Slot: d.Slots}
	d.Slots++
	return ir.Clause{Vars: []*ir.Var{v}, Set: set}, &ir.Expr{Op: ir.OpVar, Type: v.Type, Var: v, Range: set.Range}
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
	r := repointer{assigns, map[*ir.Expr]*ir.Expr{}}
	for i, rule := range d.Rules {
		out := *rule
		out.Clauses, out.Body = r.clauses(rule.Clauses), r.expr(rule.Body)
		d.Rules[i] = &out
	}
}

// A repointer copies decided expressions for other assigns. What was shared stays shared.
type repointer struct {
	assigns []*ir.Assign
	copies  map[*ir.Expr]*ir.Expr
}

func (r repointer) expr(e *ir.Expr) *ir.Expr {
	if e == nil || !e.Decided {
		return e
	}
	if done := r.copies[e]; done != nil {
		return done
	}
	out := *e
	out.Clauses, out.Args = r.clauses(e.Clauses), slices.Clone(e.Args)
	for i, arg := range e.Args {
		out.Args[i] = r.expr(arg)
	}
	if e.Assign != nil {
		out.Assign = r.assigns[e.Assign.Index]
	}
	r.copies[e] = &out
	return &out
}

func (r repointer) clauses(clauses []ir.Clause) []ir.Clause {
	out := slices.Clone(clauses)
	for i, clause := range clauses {
		out[i].Set, out[i].If = r.expr(clause.Set), r.expr(clause.If)
	}
	return out
}
