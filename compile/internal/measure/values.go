package measure

import (
	"math"
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// The steps that trying all values may take, for one expression and in all.
// Past them, ranges come from interval arithmetic alone.
const (
	singleEffort = 2e6
	totalEffort  = 3e7
)

// eachValue calls visit with every value that the data e, or a member of it,
// can take, and perhaps with more. It reports false if that is too much work.
func (m *Measurer) eachValue(e *ir.Expr, visit func(ir.Value)) bool {
	visitAll := func(parts ...[]ir.Value) bool {
		for _, part := range parts {
			for _, v := range part {
				if !v.Blank() {
					visit(v)
				}
			}
		}
		return true
	}
	switch {
	case e.Op == ir.OpField && (e.Decided || e.Args[0].Op == ir.OpVar):
		return visitAll(m.field(e.Field).parts...)
	case e.Op == ir.OpLookup:
		return visitAll(m.matrix(e.Matrix).parts...)
	case e.Decided:
		return false
	}
	clauses, bindings := m.anyBinding(m.Free(e))
	work := m.Work(nil, e)
	steps := bindings * (work.Steps + m.facts[e].size.most + 1)
	if steps > min(singleEffort, m.effort) || work.Oversized != nil {
		return false
	}
	m.effort -= steps
	var step func()
	if e.Type.Set {
		members := m.Machine.Set(e)
		step = func() { visitAll(members()) }
	} else {
		value := m.Machine.Scalar(e)
		step = func() { visitAll([]ir.Value{value()}) }
	}
	// A binding that faults yields no value: it is guarded, or else reported later.
	within := m.withinLimits(e)
	guarded := func() {
		if within() {
			step()
		}
	}
	return m.Machine.Loop(clauses, func() bool {
		fault := eval.Catch(guarded)
		return fault == nil || fault.Cause != eval.Overflow
	})()
}

// anyBinding returns clauses that take the names through all their values,
// each by itself, and the number of those bindings. That is infinite if the
// values of some name are too many to list.
func (m *Measurer) anyBinding(vars []*ir.Var) ([]ir.Clause, float64) {
	var clauses []ir.Clause
	bindings := 1.0
	for _, v := range vars {
		domain := m.domain(v)
		if domain == nil {
			return nil, math.Inf(1)
		}
		clauses = append(clauses, ir.Clause{Vars: []*ir.Var{v}, Set: domain})
		bindings *= float64(len(domain.Members))
	}
	return clauses, bindings
}

// domain returns a constant set with every value of a name, or nil.
func (m *Measurer) domain(v *ir.Var) *ir.Expr {
	set := m.sets[v]
	switch {
	case set.Op == ir.OpConstSet:
		return set
	case v.Type.Kind == ir.KindEntity:
		return m.All(v.Type.Entity)
	}
	f := m.facts[set]
	if !f.listed {
		var members []ir.Value
		if f.listed = true; m.eachValue(set, func(v ir.Value) { members = append(members, v.Reduced()) }) {
			slices.SortFunc(members, ir.Value.Compare)
			f.domain = m.Finish(&ir.Expr{Op: ir.OpConstSet, Type: set.Type, Members: slices.Compact(members)})
		}
	}
	return f.domain
}

// tighten narrows the range of a number that is data to the values that it takes.
func (m *Measurer) tighten(e *ir.Expr) {
	if e.Decided || e.Type.Set || len(e.Args) == 0 || e.Op == ir.OpField || e.Op == ir.OpLookup ||
		e.Type.Kind == ir.KindBool || len(m.Free(e)) == 0 {
		return
	}
	low, high := math.Inf(1), math.Inf(-1)
	if m.eachValue(e, func(v ir.Value) { low, high = min(low, v.Float()), max(high, v.Float()) }) && max(low, e.Range.Low) <= min(high, e.Range.High) {
		e.Range = settled(ir.Range{Low: max(low, e.Range.Low), High: min(high, e.Range.High), Den: e.Range.Den})
	}
}

// divisors describes the values of a divisor other than zero.
type divisors struct {
	ends     []float64 // the least and the greatest of each sign
	multiple int64     // their least common multiple, or 0 if they may not be whole or it overflows
}

func (m *Measurer) divisors(e *ir.Expr) divisors {
	r := e.Range
	d := divisors{multiple: 1}
	if r.Den != 1 {
		d.multiple = 0
	}
	negative, positive := [2]float64{0, math.Inf(-1)}, [2]float64{math.Inf(1), 0}
	see := func(x float64, n int64) {
		switch {
		case x < 0:
			negative = [2]float64{min(negative[0], x), max(negative[1], x)}
		case x > 0:
			positive = [2]float64{min(positive[0], x), max(positive[1], x)}
		default:
			return
		}
		if n = max(n, -n); n != 0 && d.multiple%n != 0 {
			d.multiple = ir.LCM(d.multiple, n)
		}
	}
	if !m.eachValue(e, func(v ir.Value) { see(v.Float(), v.N/v.D) }) {
		for _, x := range []float64{r.Low, r.High, max(r.Low, min(-smallest(r), r.High)), min(r.High, max(smallest(r), r.Low))} {
			see(x, 0)
		}
		if Magnitude(r) > 1e15 {
			d.multiple = 0
		}
		for x := r.Low; x <= r.High && d.multiple != 0; x++ {
			see(x, int64(x))
		}
	}
	if negative[0] < 0 {
		d.ends = append(d.ends, negative[:]...)
	}
	if positive[1] > 0 {
		d.ends = append(d.ends, positive[:]...)
	}
	return d
}
