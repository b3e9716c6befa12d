package ir

import "slices"

// Children calls visit on each direct subexpression, those of clauses first.
func (e *Expr) Children(visit func(*Expr)) {
	for _, clause := range e.Clauses {
		visit(clause.Set)
		if clause.If != nil {
			visit(clause.If)
		}
	}
	for _, arg := range e.Args {
		visit(arg)
	}
}

// Free returns the names that e uses and does not bind, ordered by slot.
func (e *Expr) Free() []*Var {
	if e.Op == OpVar {
		return []*Var{e.Var}
	}
	var free []*Var
	e.Children(func(child *Expr) { free = append(free, child.Free()...) })
	for _, clause := range e.Clauses {
		free = slices.DeleteFunc(free, func(v *Var) bool { return slices.Contains(clause.Vars, v) })
	}
	slices.SortFunc(free, func(a, b *Var) int { return a.Slot - b.Slot })
	return slices.Compact(free)
}
