package measure

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// What folding may cost. An expression that costs more is left to be evaluated on demand.
const (
	maxFoldedWork = 3e8 // the steps for the whole model
	cheapWork     = 1e4 // the steps that any expression may take, even after those
	maxFoldedSet  = 1e6 // the members of one set
)

// simplify returns a finished expression that can stand for e because some
// operands are constant, or else nil. It may tidy the operands of e.
func (m *Measurer) simplify(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.OpKnown:
		if !m.facts[e.Args[0]].doubtful {
			return m.Constant(e.Type, ir.Truth(true), e.Pos)
		}
	case ir.OpAnd, ir.OpOr:
		return m.simplifyJunction(e)
	case ir.OpSum:
		if term := e.Args[0]; term.Op == ir.OpConst && term.Type != e.Type {
			e.Args = []*ir.Expr{m.Constant(e.Type, term.Value, term.Pos)}
		}
	}
	return nil
}

// simplifyJunction flattens an And or an Or, and drops its constant operands.
func (m *Measurer) simplifyJunction(e *ir.Expr) *ir.Expr {
	decisive := e.Op == ir.OpOr
	var kept []*ir.Expr
	for _, arg := range e.Args {
		switch {
		case arg.Op == e.Op:
			kept = append(kept, arg.Args...)
		case arg.Op != ir.OpConst:
			kept = append(kept, arg)
		case arg.Value.True() == decisive:
			return m.Constant(e.Type, ir.Truth(decisive), e.Pos)
		}
	}
	switch e.Args = kept; {
	case len(kept) == 0:
		return m.Constant(e.Type, ir.Truth(!decisive), e.Pos)
	case len(kept) == 1 && !kept[0].Optional:
		return kept[0]
	}
	return nil
}

// fold returns the value of data that uses no bound name, or else e. A range
// stays as it is, and so does a blank or a fault: a later pass names its cause.
func (m *Measurer) fold(e *ir.Expr) *ir.Expr {
	f := m.facts[e]
	if e.Decided || len(f.free) > 0 || len(e.Args) == 0 || e.Op == ir.OpRange || f.size.most > maxFoldedSet {
		return e
	}
	work := m.Work(nil, e)
	if work.Steps > max(maxFoldedWork-m.folded, cheapWork) || work.Oversized != nil {
		return e
	}
	m.folded += work.Steps
	folded := &ir.Expr{Op: ir.OpConst, Type: e.Type, Pos: e.Pos}
	fault := eval.Catch(func() {
		if e.Type.Set {
			folded.Op, folded.Members = ir.OpConstSet, slices.Clone(m.Machine.Set(e)())
		} else {
			folded.Value = m.Machine.Scalar(e)().Reduced()
		}
	})
	if fault != nil || !e.Type.Set && folded.Value.Blank() {
		return e
	}
	return m.Finish(folded)
}
