package measure

import (
	"math"

	"asgc/compile/ir"
)

const (
	minutesInDay    = 24 * 60
	halfEarthKm     = 20016 // no two places are farther apart
	mostWeeksInYear = 53
)

func (m *Measurer) rangeOf(e *ir.Expr) ir.Range {
	switch e.Op {
	case ir.OpConst:
		return summarize([]ir.Value{e.Value}).Range
	case ir.OpConstSet:
		return summarize(e.Members).Range
	case ir.OpVar:
		return m.sets[e.Var].Range
	case ir.OpField:
		return m.field(e.Field).Range
	case ir.OpLookup:
		return m.matrix(e.Matrix).Range
	case ir.OpByID, ir.OpAssigned:
		return whole(0, float64(max(e.Type.Entity.Len()-1, 0)))
	case ir.OpKnown, ir.OpNot, ir.OpAnd, ir.OpOr, ir.OpEq, ir.OpLt, ir.OpLe, ir.OpIn, ir.OpAny, ir.OpAll:
		return whole(0, 1)
	case ir.OpIf, ir.OpSetOf:
		r := joined(e)[0].Range
		for _, part := range joined(e) {
			r = hull(r, part.Range)
		}
		return r
	case ir.OpIntersect, ir.OpDifference:
		return ir.Range{Low: e.Args[0].Range.Low, High: e.Args[0].Range.High, Den: commonDen(e.Args)}
	case ir.OpCollect:
		return e.Args[0].Range
	case ir.OpRange:
		low := math.Ceil(e.Args[0].Range.Low)
		return whole(low, max(low, math.Floor(e.Args[1].Range.High)))
	case ir.OpSize:
		return m.counted(m.facts[e.Args[0]].size)
	case ir.OpPosition:
		return whole(1, m.field(e.Field).size.most+1)
	case ir.OpLottery:
		return whole(1, float64(max(e.Args[0].Type.Entity.Len(), 1)))
	case ir.OpLeast, ir.OpGreatest:
		return extreme(e)
	case ir.OpSum, ir.OpMean, ir.OpMin, ir.OpMax:
		return settled(m.aggregate(e))
	case ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv, ir.OpMod, ir.OpPow:
		return settled(m.arithmetic(e))
	}
	return settled(function(e))
}

func (m *Measurer) arithmetic(e *ir.Expr) ir.Range {
	a, b := e.Args[0].Range, e.Args[1].Range
	switch e.Op {
	case ir.OpAdd:
		return added(a, b)
	case ir.OpSub:
		if term := SpreadOf(e); term != nil {
			return ir.Range{High: term.Range.High - term.Range.Low, Den: ir.LCM(a.Den, b.Den)}
		}
		return added(a, negated(b))
	case ir.OpMul:
		return Product(a, b)
	case ir.OpDiv:
		return m.quotient(a, e.Args[1])
	case ir.OpMod:
		return remainder(a, b)
	}
	low, high := raised(a, b)
	return ir.Range{Low: low, High: high, Den: powerDen(e)}
}

// SpreadOf returns the term if e is a spread as the checker writes it, and otherwise nil.
func SpreadOf(e *ir.Expr) *ir.Expr {
	if e.Op != ir.OpSub {
		return nil
	}
	most, least := e.Args[0], e.Args[1]
	if most.Op != ir.OpMax || least.Op != ir.OpMin || most.Pos != least.Pos || most.Clauses[0].Vars[0] != least.Clauses[0].Vars[0] {
		return nil
	}
	return most.Args[0]
}

func (m *Measurer) quotient(dividend ir.Range, divisor *ir.Expr) ir.Range {
	d := m.divisors(divisor)
	r := ir.Range{Low: math.Inf(1), High: math.Inf(-1), Den: times(dividend.Den, d.multiple)}
	for _, end := range d.ends {
		r.Low = min(r.Low, dividend.Low/end, dividend.High/end)
		r.High = max(r.High, dividend.Low/end, dividend.High/end)
	}
	if len(d.ends) == 0 {
		r.Low, r.High = 0, 0
	}
	return r
}

// extreme returns the range of the least or greatest of several values.
func extreme(e *ir.Expr) ir.Range {
	flip := func(r ir.Range) ir.Range {
		if e.Op == ir.OpGreatest {
			return negated(r)
		}
		return r
	}
	r, ceiling := flip(e.Args[0].Range), math.Inf(1)
	for _, arg := range e.Args {
		r = hull(r, flip(arg.Range))
		if !arg.Optional {
			ceiling = min(ceiling, flip(arg.Range).High)
		}
	}
	if math.IsInf(ceiling, 1) {
		return flip(withZero(r))
	}
	r.High = ceiling
	return flip(r)
}

func (m *Measurer) aggregate(e *ir.Expr) ir.Range {
	term := e.Args[0]
	r := term.Range
	if e.Op == ir.OpSum {
		if term.Optional {
			r = withZero(r)
		}
		return m.Total(e.Clauses, r)
	}
	if term.Optional || m.bindings(e.Clauses).least == 0 {
		r = withZero(r)
	}
	switch {
	case e.Op != ir.OpMean:
	case m.facts[e].rounds:
		r.Den = 0
	default:
		one := m.Number(1)
		if term.Optional {
			one = m.Apply(ir.OpKnown, ir.Type{Kind: ir.KindBool}, term)
		}
		terms := m.Finish(&ir.Expr{Op: ir.OpSum, Type: ir.Type{Kind: ir.KindNumber}, Clauses: e.Clauses, Args: []*ir.Expr{one}})
		r.Den = times(r.Den, m.divisors(terms).multiple)
	}
	return r
}

// Total returns the range of a sum that has one term for each binding of the clauses.
func (m *Measurer) Total(clauses []ir.Clause, term ir.Range) ir.Range {
	return Product(m.counted(m.bindings(clauses)), term)
}

// counted returns the range of a number of members or bindings.
func (m *Measurer) counted(s size) ir.Range {
	if m.Mode.Sized {
		return whole(s.least, s.likely)
	}
	return whole(s.least, s.most)
}

func function(e *ir.Expr) ir.Range {
	a := e.Args[0].Range
	switch e.Op {
	case ir.OpNeg:
		return negated(a)
	case ir.OpAbs:
		return absolute(a)
	case ir.OpCeil:
		return whole(math.Ceil(a.Low), math.Ceil(a.High))
	case ir.OpFloor:
		return whole(math.Floor(a.Low), math.Floor(a.High))
	case ir.OpRound:
		return whole(math.Round(a.Low), math.Round(a.High))
	case ir.OpSqrt:
		return sixPlaces(math.Sqrt(max(a.Low, 0)), math.Sqrt(max(a.High, 0)))
	case ir.OpHypot:
		x, y := absolute(a), absolute(e.Args[1].Range)
		return sixPlaces(math.Hypot(x.Low, y.Low), math.Hypot(x.High, y.High))
	case ir.OpHaversine:
		return sixPlaces(0, halfEarthKm)
	case ir.OpDateOf:
		return whole(math.Floor(a.Low/minutesInDay), math.Floor(a.High/minutesInDay))
	case ir.OpTimeOf:
		return remainder(a, whole(minutesInDay, minutesInDay))
	case ir.OpWeekday:
		return whole(1, 7)
	case ir.OpWeek:
		return whole(1, mostWeeksInYear)
	}
	return sixPlaces(a.Low, a.High)
}
