package measure

import (
	"math"
	"slices"

	"asgc/compile/ir"
)

// A limit is what a condition says of a number that is data: wherever the
// condition guards, the number is blank or lies between low and high.
type limit struct {
	subject   *ir.Expr
	low, high float64
}

// Assume narrows the ranges of the expressions that are finished from now on to
// what they are where a condition holds, or where it does not. Only conditions
// that are data count, since only those keep a back end from what they guard.
func (m *Measurer) Assume(condition *ir.Expr, holds bool) {
	switch args := condition.Args; {
	case condition.Op == ir.OpNot:
		m.Assume(args[0], !holds)
	case condition.Op == ir.OpAnd && holds || condition.Op == ir.OpOr && !holds:
		for _, arg := range args {
			if !condition.Decided {
				m.Assume(arg, holds)
			}
		}
	case condition.Decided || len(args) != 2 || args[0].Type.Set:
	case condition.Op == ir.OpIn && holds:
		m.limit(args[0], args[1].Range.Low, args[1].Range.High)
	case !holds && (args[0].Optional || args[1].Optional): // it may have failed for a blank
	case condition.Op == ir.OpEq:
		m.equate(args[0], args[1].Range, holds)
		m.equate(args[1], args[0].Range, holds)
	case condition.Op == ir.OpLt || condition.Op == ir.OpLe:
		low, high := args[0], args[1]
		if !holds {
			low, high = high, low
		}
		gap := 0.0
		if (condition.Op == ir.OpLt) == holds && low.Range.Den == 1 && high.Range.Den == 1 {
			gap = 1
		}
		m.limit(low, math.Inf(-1), high.Range.High-gap)
		m.limit(high, low.Range.Low+gap, math.Inf(1))
	}
}

func (m *Measurer) equate(subject *ir.Expr, other ir.Range, holds bool) {
	switch r := subject.Range; {
	case holds:
		m.limit(subject, other.Low, other.High)
	case r.Den != 1 || other.Low != other.High:
	case r.Low == other.Low:
		m.limit(subject, r.Low+1, r.High)
	case r.High == other.Low:
		m.limit(subject, r.Low, r.High-1)
	}
}

func (m *Measurer) limit(subject *ir.Expr, low, high float64) {
	r := subject.Range
	if r.Den == 1 {
		low, high = math.Ceil(low), math.Floor(high)
	}
	if kind := subject.Type.Kind; kind != ir.KindEntity && kind != ir.KindText && kind != ir.KindBool &&
		len(m.Free(subject)) > 0 && (low > r.Low || high < r.High) {
		m.limits = append(m.limits, limit{subject, low, high})
	}
}

// Assumptions returns how much is assumed. Retract takes back what has been since.
func (m *Measurer) Assumptions() int { return len(m.limits) }

// Retract keeps only the first n assumptions.
func (m *Measurer) Retract(n int) { m.limits = m.limits[:n] }

// Narrowed reports whether the range of e, or of a part of it, rests on an assumption.
func (m *Measurer) Narrowed(e *ir.Expr) bool { return m.facts[e].narrowed }

// CanNarrow reports whether an assumption concerns a part of e.
func (m *Measurer) CanNarrow(e *ir.Expr) bool {
	seen := map[*ir.Expr]bool{}
	var concerned func(e *ir.Expr) bool
	concerned = func(e *ir.Expr) bool {
		if seen[e] {
			return false
		}
		seen[e] = true
		found := slices.ContainsFunc(m.limits, func(l limit) bool { return same(l.subject, e) })
		e.Children(func(part *ir.Expr) { found = found || concerned(part) })
		return found
	}
	return len(m.limits) > 0 && concerned(e)
}

// narrow cuts the range of e down to the limits on it. A limit that no value meets
// guards what is never reached, and is passed over.
func (m *Measurer) narrow(e *ir.Expr, f *facts) {
	for _, l := range m.limits {
		if low, high := max(l.low, e.Range.Low), min(l.high, e.Range.High); low <= high && same(l.subject, e) {
			e.Range, f.narrowed = settled(ir.Range{Low: low, High: high, Den: e.Range.Den}), true
		}
	}
}

// withinLimits returns a test of whether the machine's bindings of e's names meet
// the limits that e's range rests on.
func (m *Measurer) withinLimits(e *ir.Expr) func() bool {
	var tests []func() bool
	for _, l := range m.limits {
		foreign := func(v *ir.Var) bool { return !slices.Contains(m.Free(e), v) }
		if m.Narrowed(e) && l.subject.Range.Den == 1 && !slices.ContainsFunc(m.Free(l.subject), foreign) {
			value := m.Machine.Scalar(l.subject)
			tests = append(tests, func() bool {
				v := value()
				return v.Blank() || l.low <= v.Float() && v.Float() <= l.high
			})
		}
	}
	return func() bool { return !slices.ContainsFunc(tests, func(test func() bool) bool { return !test() }) }
}

// same reports whether two expressions are written alike.
func same(a, b *ir.Expr) bool {
	if a == b || a == nil || b == nil {
		return a == b
	}
	sameClause := func(c, d ir.Clause) bool {
		return c.Walk == d.Walk && slices.Equal(c.Vars, d.Vars) && same(c.Set, d.Set) && same(c.If, d.If)
	}
	return a.Op == b.Op && a.Type == b.Type && a.Value == b.Value && a.Var == b.Var && a.Field == b.Field && a.Matrix == b.Matrix &&
		slices.Equal(a.Members, b.Members) && slices.EqualFunc(a.Args, b.Args, same) && slices.EqualFunc(a.Clauses, b.Clauses, sameClause)
}
