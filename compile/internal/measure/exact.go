package measure

import (
	"math"
	"slices"

	"asgc/compile/ir"
)

// decimal reports whether a denominator makes values that have at most six places.
func decimal(den int64) bool { return den != 0 && ir.Million%den == 0 }

// times multiplies denominators. Like ir.LCM, it gives 0 for none and on overflow.
func times(a, b int64) int64 {
	if a == 0 || b == 0 || a > math.MaxInt64/b {
		return 0
	}
	return a * b
}

// usable returns den if the mode keeps it exact, and otherwise 0.
func (m *Measurer) usable(den int64) int64 {
	if den > m.Mode.MaxDen && !decimal(den) {
		return 0
	}
	return den
}

// rounds reports whether the language rounds the result of e, given its operands.
func rounds(e *ir.Expr) bool {
	switch e.Op {
	case ir.OpMul:
		a, b := e.Args[0].Range.Den, e.Args[1].Range.Den
		return a != 1 && b != 1 && !decimal(times(a, b))
	case ir.OpDiv:
		return e.Args[1].Range.Den != 1
	case ir.OpPow:
		exponent := e.Args[1].Range
		return !natural(exponent) || exponent.High > 1 && !decimal(powerDen(e))
	case ir.OpMean:
		return decidedClauses(e.Clauses) || e.Args[0].Decided && e.Args[0].Optional
	}
	return false
}

func natural(r ir.Range) bool { return r.Den == 1 && r.Low >= 0 }

func decidedClauses(clauses []ir.Clause) bool {
	return slices.ContainsFunc(clauses, func(c ir.Clause) bool { return c.Set.Decided || c.If != nil && c.If.Decided })
}

func powerDen(e *ir.Expr) int64 {
	base, exponent := e.Args[0].Range.Den, e.Args[1].Range
	if !natural(exponent) {
		return 0
	}
	den := int64(1)
	for i := 0.0; i < exponent.High && den != 0 && base != 1; i++ {
		den = times(den, base)
	}
	return den
}

// round returns e rounded to six places, which for a set means its members.
func (m *Measurer) round(e *ir.Expr) *ir.Expr {
	if decimal(e.Range.Den) {
		return e
	}
	if !e.Type.Set {
		return m.Finish(&ir.Expr{Op: ir.OpRound6, Type: e.Type, Args: []*ir.Expr{e}, Pos: e.Pos})
	}
	member := m.NewVar(e)
	return m.Finish(&ir.Expr{
		Op: ir.OpCollect, Type: e.Type, Pos: e.Pos,
		Args: []*ir.Expr{m.round(m.Variable(member))}, Clauses: []ir.Clause{{Vars: []*ir.Var{member}, Set: e}},
	})
}

// NewVar returns a name that is bound to the members of a set.
func (m *Measurer) NewVar(set *ir.Expr) *ir.Var {
	v := &ir.Var{Name: "member", Type: set.Type.Member(), Slot: m.model.Slots}
	m.model.Slots++
	m.Bind(v, set)
	return v
}

// Exact returns e with a denominator, which may take rounding it to six places.
func (m *Measurer) Exact(e *ir.Expr) *ir.Expr {
	if e.Range.Den == 0 {
		return m.round(e)
	}
	return e
}

// joined returns the operands of e that a back end brings to one denominator.
func joined(e *ir.Expr) []*ir.Expr {
	switch e.Op {
	case ir.OpIf:
		return e.Args[1:]
	case ir.OpEq, ir.OpLt, ir.OpLe, ir.OpIn, ir.OpAdd, ir.OpSub, ir.OpMod, ir.OpLeast, ir.OpGreatest,
		ir.OpSetOf, ir.OpIntersect, ir.OpDifference:
		return e.Args
	}
	return nil
}

func commonDen(operands []*ir.Expr) int64 {
	den := int64(1)
	for _, operand := range operands {
		den = ir.LCM(den, operand.Range.Den)
	}
	return den
}

// align gives the operands of a decided expression denominators, and a common
// one where they need it.
func (m *Measurer) align(e *ir.Expr) {
	if e.Op == ir.OpRound6 {
		return
	}
	for i, arg := range e.Args {
		e.Args[i] = m.Exact(arg)
	}
	if operands := joined(e); m.usable(commonDen(operands)) == 0 {
		for i, operand := range operands {
			operands[i] = m.round(operand)
		}
	}
}

// fit drops a denominator that is of no use, and notes whether e may overflow.
// A decided result that is left without one is rounded at once.
func (m *Measurer) fit(e *ir.Expr, f *facts) {
	r, den := &e.Range, e.Range.Den
	quotient := e.Op == ir.OpDiv || e.Op == ir.OpMean
	switch {
	case decimal(r.Den):
	case f.rounds && fits(*r):
	case f.rounds, !e.Decided && !fits(*r):
		r.Den = 0
	case quotient || !e.Decided:
		r.Den = m.usable(r.Den)
	}
	if r.Den != den {
		*r = settled(*r)
	}
	f.rounds = f.rounds || e.Decided && r.Den == 0
	if f.overflow == nil && !m.holds(e) {
		f.overflow = e
	}
}

// holds reports whether e fits, and with it what is worked out on the way.
func (m *Measurer) holds(e *ir.Expr) bool {
	if e.Op == ir.OpMean && !fits(m.Total(e.Clauses, e.Args[0].Range)) {
		return false
	}
	if operands := joined(e); e.Decided {
		den := commonDen(operands)
		if slices.ContainsFunc(operands, func(o *ir.Expr) bool { return !fits(ir.Range{Low: o.Range.Low, High: o.Range.High, Den: den}) }) {
			return false
		}
	}
	return fits(e.Range)
}

// fits reports whether values in the range can be held as whole numbers. Those
// without a denominator will be rounded to six places.
func fits(r ir.Range) bool {
	den := r.Den
	if den == 0 {
		den = ir.Million
	}
	return Magnitude(r)*float64(den) < ir.MaxScaled
}

// Magnitude returns the largest absolute value in a range.
func Magnitude(r ir.Range) float64 { return max(-r.Low, r.High) }
