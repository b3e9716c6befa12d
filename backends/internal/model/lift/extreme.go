package lift

import (
	"math"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// lowerExtreme lowers a min or a max over clauses, or returns nil.
//
// Each value is measured as a height above a floor that lies below them all, so
// that 0 stands for a binding that is absent.
func (b *builder) lowerExtreme(e *ir.Expr) lowering {
	body, r := e.Args[0], e.Args[0].Range
	if r.Den == 0 || body.Decided && body.Optional || !fits(max(-r.Low, r.High)*float64(r.Den)*4) {
		return nil
	}
	floor, op := expr.Constant(ir.Int(int64(math.Floor(r.Low))-1)), ir.OpAdd
	if e.Op == ir.OpMax && r.Low >= 0 {
		floor = expr.Zero // nothing and zero are then the same
	}
	height := expr.Arithmetic(ir.OpSub, body, floor)
	if e.Op == ir.OpMin {
		floor, op = expr.Constant(ir.Int(int64(math.Ceil(r.High))+1)), ir.OpSub
		height = expr.Arithmetic(ir.OpSub, floor, body)
	}
	if body.Optional {
		height = expr.IfElse(expr.Condition(ir.OpKnown, body), height, expr.Zero)
	}
	var heights []form
	collect := b.lowerHeights(e.Clauses, height, func(f form) {
		if !f.isFixed() || f.constant != 0 {
			heights = append(heights, f)
		}
	})
	if collect == nil {
		return nil
	}
	neverAbsent := !expr.Sum(expr.One, e.Clauses).Decided
	return func() form {
		heights = heights[:0]
		if collect(); len(heights) == 0 {
			return whole(0)
		}
		top, base := b.greatest(heights), whole(floor.Value.N)
		if b.notePeak(top, heights); !neverAbsent && floor != expr.Zero {
			base = b.product(b.isPositive(top), base)
		}
		if op == ir.OpSub {
			return base.minus(top)
		}
		return total(base, top)
	}
}

// lowerHeights returns a function that hands to take forms whose greatest is
// the greatest height over the clauses, or nil if it cannot.
func (b *builder) lowerHeights(clauses []ir.Clause, height *ir.Expr, take func(form)) func() {
	x := expander{builder: b, purpose: inFormula}
	t := term{}
	var tests []*ir.Expr
	for len(clauses) > 0 {
		var more []*ir.Expr
		var ok bool
		if t, more, _, ok = x.open(t, expr.Sum(expr.One, clauses)); !ok {
			return nil
		}
		t, more = x.assumeAll(t, more)
		tests, clauses = append(tests, more...), clauses[1:]
	}
	switch {
	case t.chain == nil && len(t.atoms) == 1 && len(tests) == 0 && !height.Decided:
		return b.lowerScan(t, height, take)
	case t.chain != nil || t.loops > 0 && !b.canGround(t, height):
		return nil
	}
	defer b.repeating(t.steps)()
	present, value := b.lowerProduct(t), b.lower(expr.IfElse(expr.And(tests...), height, expr.Zero))
	return b.enumerate(t.steps, b.tick, func(ir.Value) { take(b.provided(present(), value)) })
}

// lowerScan lowers the greatest height, which is data, among an owner's members.
func (b *builder) lowerScan(t term, height *ir.Expr, take func(form)) func() {
	role, owner, member, split := t.atoms[0].oriented(t.steps)
	inner, den := t.steps[split:], height.Range.Den
	ownerIs, memberIs, heightIs := b.machine.Scalar(owner), b.machine.Scalar(member), b.machine.Scalar(height)
	var values []int64
	fill := b.enumerate(inner, b.tick, func(ir.Value) {
		at := &values[memberIs().N]
		*at = max(*at, heightIs().Scaled(den))
	})
	valuesOf := remembered(b, freeIn(inner, member, height), func() []int64 {
		values = make([]int64, b.Owners(role.Other())+1)
		b.spend(len(values))
		fill()
		for _, v := range values {
			values[len(values)-1] = max(values[len(values)-1], v) // the last is the greatest
		}
		return values
	})
	return b.enumerate(t.steps[:split], b.tick, func(ir.Value) {
		site, values := Site{role, int32(ownerIs().N)}, valuesOf()
		node := b.source(site, span{0, float64(values[len(values)-1])}, float64(den))
		b.Extremes = append(b.Extremes, Extreme{site, node, values})
		b.uses(KernelTally)
		take(output(node, den))
	})
}
