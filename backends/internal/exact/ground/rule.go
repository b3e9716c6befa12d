package ground

import (
	"asgc/backends/internal/exact/linear"
	"asgc/compile/ir"
)

// rule grounds a hard rule.
func (b *builder) rule(rule *ir.Rule) {
	b.part = rulePart(rule)
	b.loop(rule.Clauses, false, func(g guard) {
		if broken := b.breach(rule); broken != never {
			b.assert(b.passes(g, broken).not())
		}
	})
}

// breach returns the condition that the present binding goes against a rule or
// goal whose body is a condition.
func (b *builder) breach(rule *ir.Rule) literal {
	holds := b.condition(rule.Body)
	if rule.Verb == ir.Require || rule.Verb == ir.Prefer {
		return holds.not()
	}
	return holds
}

// goal returns what a goal adds to the cost of its level, before scaling.
func (b *builder) goal(rule *ir.Rule) number {
	b.part = rulePart(rule)
	var cost tally
	b.loop(rule.Clauses, false, func(g guard) {
		weight := b.data(rule.Weight)
		if weight.N == 0 {
			return
		}
		var amount number
		if rule.Verb == ir.Prefer || rule.Verb == ir.Avoid {
			amount = whole(b.breach(rule).affine())
		} else {
			amount = b.scalar(rule.Body).number
		}
		if !amount.zero() {
			cost.add(b.guarded(g, amount).times(weight))
		}
	})
	if rule.Verb == ir.Maximize {
		return cost.number().negated()
	}
	return cost.number()
}

// objectives grounds the goals.
func (b *builder) objectives() {
	for index, level := range b.model.Levels {
		var sum total
		for _, rule := range b.model.Rules {
			if rule.Verb.Hard() || rule.Level != index {
				continue
			}
			cost := b.goal(rule)
			if level.Den%cost.den != 0 {
				panic("the cost of " + b.part.String() + " is finer than its level")
			}
			sum.add(cost.scaled(level.Den), 1)
		}
		cost := b.expanded(b.evenSpread(b.expanded(sum.affine())))
		b.demand(cost, notBelow)
		b.out.problem.Objectives = append(b.out.problem.Objectives, linear.Objective{Terms: b.columns(cost), Constant: cost.constant})
	}
}

// assert makes l hold in every solution, with as few variables as it can.
func (b *builder) assert(l literal) {
	if l = b.settled(l); l == always {
		return
	}
	switch d := b.definition(l.atom()).(type) {
	case conjunction:
		if l.negated() {
			b.clause(negations(d))
			break
		}
		for _, operand := range d {
			b.assert(operand)
		}
	case *threshold:
		b.assertNonNegative(d.unless(!l.negated(), affine{}))
	case *sum:
		if l.negated() {
			b.assertNonNegative(d.operand.times(-1))
		} else {
			b.assertNonNegative(d.operand.shifted(-1))
		}
	case arc:
		if l.negated() { // the flow will leave it out
			d.limited = true
			b.forbidden = append(b.forbidden, l.atom())
			break
		}
		b.require(l.affine().shifted(-1))
		return
	default:
		if d == nil && l != never && b.out == nil {
			b.forced = append(b.forced, l)
		}
		b.require(l.affine().shifted(-1))
	}
	if n := b.node(l.atom()); n != nil {
		n.settled, n.value = true, l&1
	}
}

// assertNonNegative makes a at least 0. A 0-or-1 atom that it cannot do without
// is asserted by itself.
func (b *builder) assertNonNegative(a affine) {
	_, slack := b.looseBounds(a)
	rest := constant(a.constant)
	for _, t := range a.terms {
		if slack >= 0 && abs(t.factor) > slack && b.binary(t.atom) {
			b.assert(t.helper())
			rest.constant += max(t.factor, 0)
		} else {
			rest.terms = append(rest.terms, t)
		}
	}
	b.require(rest)
}

// clause makes one of the literals hold. A disjunction or a threshold among them
// is written into the row the first time, and gets a variable if it comes again.
func (b *builder) clause(literals []literal) {
	var others total
	var test *threshold
	var outcome bool
	for _, l := range literals {
		n := b.node(l.atom())
		if n == nil || n.spent {
			others.addLiteral(l, 1)
			continue
		}
		if c, ok := n.definition.(conjunction); ok && l.negated() {
			n.spent = true
			others.add(sumOf(negations(c)...), 1)
		} else if t, ok := n.definition.(*threshold); ok && test == nil {
			n.spent, test, outcome = true, t, !l.negated()
		} else {
			others.addLiteral(l, 1)
		}
	}
	if test != nil {
		b.require(test.unless(outcome, others.affine()))
	} else {
		b.require(others.affine().shifted(-1))
	}
}

// finishSequences writes the flows that forbid arcs, and closes those forbidden
// arcs that had found their way into a row.
func (b *builder) finishSequences() {
	for _, s := range b.ordered {
		if s.limited {
			s.write(b)
		}
	}
	b.drain()
	for _, a := range b.forbidden {
		if b.hasColumn(a) {
			b.out.problem.Variables[b.column(a)].High = 0
		}
	}
}
