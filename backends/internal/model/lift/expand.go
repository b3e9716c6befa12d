package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// A purpose says where an expansion's terms will go, and so which shapes it may leave.
type purpose uint8

const (
	inRule    purpose = iota // straight to an account
	inFormula                // to a node of the graph, once for each outer binding
	inProbe                  // nowhere: the shape is only looked at
	inGeneral                // to the evaluator, so only loops over data are opened
)

const (
	maxTerms         = 64      // from one expression
	maxGrounded      = 400_000 // bindings of a term that gets nodes for each
	maxGroundedDense = 10_000
)

// An expander rewrites expressions as sums of terms.
type expander struct {
	*builder
	purpose purpose
	root    *ir.Expr // in a formula: the expression being lowered
}

// value returns terms whose sum is t times e.
func (x expander) value(t term, e *ir.Expr) []term {
	e = x.canonical(e)
	if !e.Decided {
		if expr.IsConstant(e, 0) {
			return nil
		}
		return []term{t.times(e)}
	}
	if x.isShared(t, e) {
		t.shared = true
		return t.leaving(e)
	}
	terms, ok := x.split(t, e)
	return x.orWhole(t, e, terms, ok)
}

// isShared reports whether e is a total over data that stands inside a formula,
// as the mean does in "load - mean(loads)". It gets a node of its own, so that a
// move which leaves the total alone does not reach every formula that uses it.
func (x expander) isShared(t term, e *ir.Expr) bool {
	return x.root != nil && e != x.root && (e.Op == ir.OpSum || e.Op == ir.OpMean) && !e.Clauses[0].Set.Decided &&
		t.isData() && len(boundBy(t.steps)) == 0
}

// orWhole returns the terms of t times e if they will do, and else leaves e as it is.
func (x expander) orWhole(t term, e *ir.Expr, terms []term, ok bool) []term {
	x.tick()
	unfit := func(t term) bool { return !x.fits(t) }
	if !ok || len(terms) > maxTerms || t.isData() && slices.ContainsFunc(terms, unfit) {
		return t.leaving(e)
	}
	return terms
}

// fits reports whether some kernel takes the term.
func (x expander) fits(t term) bool {
	switch {
	case x.purpose == inProbe:
		return true
	case t.isData():
		return t.rest == nil || t.loops == 0 && x.purpose != inGeneral || x.repeats*x.bindings(t.steps) <= maxGrounded
	case x.purpose == inGeneral:
		return false
	case t.rest == nil && t.chain == nil && len(t.atoms) == 1:
		return true
	}
	if p, ok := pairOf(t); ok {
		if _, closed := p.inner(t); closed || x.purpose == inRule {
			return true
		}
	}
	if _, ok := x.separate(t); ok && x.purpose == inRule {
		return true
	}
	return t.chain == nil && x.canGround(t, t.rest)
}

// canGround reports whether it pays to give each binding of a term with atoms
// nodes of its own. If what the atoms multiply reads a whole set, every move
// reaches a node for each possible member, while the evaluator walks only those
// that are there.
func (b *builder) canGround(t term, rest *ir.Expr) bool {
	readsWholeSet := func(e *ir.Expr) bool {
		return e.Op == ir.OpSize && e.Args[0].Op == ir.OpAssigned ||
			slices.ContainsFunc(e.Clauses, func(c ir.Clause) bool { return c.Set.Op == ir.OpAssigned })
	}
	limit := float64(maxGrounded)
	if rest != nil && expr.Contains(rest, readsWholeSet) {
		limit = maxGroundedDense
	}
	return t.loops <= 1 && b.repeats*b.bindings(t.steps) <= limit
}

func (x expander) split(t term, e *ir.Expr) ([]term, bool) {
	if x.purpose == inGeneral && e.Op != ir.OpSum {
		return nil, false
	}
	if x.purpose == inFormula && x.meetingOf(e) != nil {
		return nil, false
	}
	if x.purpose == inRule && t.isData() && (e.Op == ir.OpAdd || e.Op == ir.OpSub) {
		// One table takes all of a function of meetings, such as m^2 - m.
		if m, _ := x.soleMeeting(e, x.newVar(expr.NumberType)); m != nil && m.most > 1 {
			return nil, false
		}
	}
	switch e.Op {
	case ir.OpNeg:
		return x.value(t.negated(), e.Args[0]), true
	case ir.OpAdd:
		return append(x.value(t, e.Args[0]), x.value(t, e.Args[1])...), true
	case ir.OpSub:
		return append(x.value(t, e.Args[0]), x.value(t.negated(), e.Args[1])...), true
	case ir.OpNot:
		return append([]term{t}, x.value(t.negated(), e.Args[0])...), true
	case ir.OpMul:
		return x.product(t, e.Args[0], e.Args[1])
	case ir.OpDiv:
		return x.value(t.times(expr.Arithmetic(ir.OpDiv, expr.One, e.Args[1])), e.Args[0]), true
	case ir.OpRound6:
		if den := e.Args[0].Range.Den; den != 0 && ir.Million%den == 0 {
			return x.value(t, e.Args[0]), true
		}
	case ir.OpAnd:
		return x.gated(t, expr.Conjuncts(e), expr.One), true
	case ir.OpOr:
		return x.either(t, e)
	case ir.OpIf:
		return x.choice(t, e.Args[0], e.Args[1], e.Args[2])
	case ir.OpMean:
		return x.mean(t, e)
	case ir.OpSum, ir.OpSize:
		if t, tests, body, ok := x.open(t, e); ok {
			return x.gated(t, tests, body), true
		}
	default:
		if count := countTested(e); count != nil && x.isAtMostOne(count) {
			return x.split(t, count)
		}
		if t, ok := x.assume(t, e); ok {
			return []term{t}, true
		}
	}
	return nil, false
}

// isAtMostOne reports whether a count is of some members of a set that never has two.
func (b *builder) isAtMostOne(count *ir.Expr) bool {
	set := count.Args[0]
	if count.Op == ir.OpSum {
		clause, body := count.Clauses[0], count.Args[0]
		if len(count.Clauses) > 1 || clause.If != nil && clause.If.Decided || body.Decided || body.Range.High > 1 {
			return false
		}
		set = clause.Set
	}
	return set.Op == ir.OpAssigned && b.Widest(RoleOf(set.Assign.Index, set.Side)) <= 1
}

// assume returns t times a condition, if that is data or memberships.
func (x expander) assume(t term, test *ir.Expr) (term, bool) {
	switch test = x.canonical(test); {
	case !test.Decided:
		return t.times(test), true
	case x.purpose == inGeneral:
		return t, false
	case test.Op == ir.OpAnd:
		t, others := x.assumeAll(t, test.Args)
		return t, len(others) == 0
	case test.Op == ir.OpIn && test.Args[1].Op == ir.OpAssigned:
		member, set := test.Args[0], test.Args[1]
		if member.Decided || set.Args[0].Decided {
			return t, false
		}
		a := atom{assign: set.Assign.Index}
		a.ends[set.Side], a.ends[set.Side.Other()] = set.Args[0], member
		t = t.known(member).known(set.Args[0])
		if !slices.ContainsFunc(t.atoms, a.same) {
			t.atoms = append(slices.Clip(t.atoms), a)
		}
		return t, true
	}
	if count := countTested(test); count != nil && x.purpose == inRule && t.isData() && x.encountersOnce(count) {
		return expander{builder: x.builder, purpose: inProbe}.value(t, count)[0], true
	}
	return t, false
}

func (a atom) same(other atom) bool {
	return a.assign == other.assign && expr.Same(a.ends[0], other.ends[0]) && expr.Same(a.ends[1], other.ends[1])
}

// assumeAll multiplies t by the conditions that it can take, and returns the others.
func (x expander) assumeAll(t term, tests []*ir.Expr) (term, []*ir.Expr) {
	var others []*ir.Expr
	for _, test := range tests {
		if test = x.canonical(test); test.Op == ir.OpAnd {
			var inner []*ir.Expr
			t, inner = x.assumeAll(t, test.Args)
			others = append(others, inner...)
		} else if next, ok := x.assume(t, test); ok {
			t = next
		} else {
			others = append(others, test)
		}
	}
	return t, others
}

// gated returns the terms of t times body where all the tests hold.
func (x expander) gated(t term, tests []*ir.Expr, body *ir.Expr) []term {
	t, others := x.assumeAll(t, tests)
	switch {
	case len(others) == 0:
		return x.value(t, body)
	case expr.IsConstant(body, 0):
		return nil
	case body.Decided || expr.NeedsGuard(body):
		return t.leaving(expr.IfElse(expr.And(others...), body, expr.Zero))
	case len(others) == 1:
		return x.value(t.times(body), others[0])
	}
	return t.times(body).leaving(expr.And(others...))
}

func (x expander) product(t term, a, b *ir.Expr) ([]term, bool) {
	for _, factors := range [][2]*ir.Expr{{a, b}, {b, a}} {
		if !factors[0].Decided {
			return x.value(t.times(factors[0]), factors[1]), true
		}
	}
	for _, factors := range [][2]*ir.Expr{{a, b}, {b, a}} {
		if next, ok := x.assume(t, factors[0]); ok {
			return x.value(next, factors[1]), true
		}
	}
	return nil, false
}

// either expands "a or b" if at most one of its parts is decided.
func (x expander) either(t term, e *ir.Expr) ([]term, bool) {
	var terms []term
	var decided []*ir.Expr
	for _, arg := range e.Args {
		if arg.Decided {
			decided = append(decided, arg)
			continue
		}
		terms, t = append(terms, t.times(arg)), t.times(expr.Not(arg))
	}
	if len(decided) != 1 {
		return nil, false
	}
	return append(terms, x.value(t, decided[0])...), true
}

func (x expander) choice(t term, test, yes, no *ir.Expr) ([]term, bool) {
	if !test.Decided {
		return append(x.value(t.times(test), yes), x.value(t.times(expr.Not(test)), no)...), true
	}
	plain := func(e *ir.Expr) bool { return !e.Decided && !expr.NeedsGuard(e) }
	if _, simple := x.assume(t, test); !simple && (!plain(yes) || !plain(no)) {
		return nil, false
	}
	tests := []*ir.Expr{test}
	return slices.Concat(x.gated(t, tests, yes), x.value(t, no), x.gated(t.negated(), tests, no)), true
}

// mean expands a mean whose number of terms is data.
func (x expander) mean(t term, e *ir.Expr) ([]term, bool) {
	count := expr.Sum(expr.One, e.Clauses)
	if count.Decided || e.Args[0].Optional {
		return nil, false
	}
	t = t.times(expr.Positive(count)).times(expr.Arithmetic(ir.OpDiv, expr.One, count))
	return x.value(t, expr.Sum(e.Args[0], e.Clauses)), true
}

// open moves the first loop of a sum or a size into t. What is left is the body
// where the tests hold. A loop over a decided set becomes one over all that the
// set can hold, and a test of membership.
func (x expander) open(t term, e *ir.Expr) (opened term, tests []*ir.Expr, body *ir.Expr, ok bool) {
	var clause ir.Clause
	if e.Op == ir.OpSize {
		clause, body = ir.Clause{Vars: []*ir.Var{x.newVar(e.Args[0].Type.Member())}, Set: e.Args[0]}, expr.One
	} else {
		clause, body = e.Clauses[0], expr.Sum(e.Args[0], e.Clauses[1:])
	}
	set := clause.Set
	loop := ir.Clause{Vars: clause.Vars, Walk: clause.Walk, Set: x.universe(set)}
	switch {
	case !set.Decided:
	case loop.Set == nil || x.purpose == inGeneral || clause.Walk != ir.WalkEach && set.Type.Kind != ir.KindEntity:
		return t, nil, nil, false
	case clause.Walk == ir.WalkConsecutive:
		loop.Walk = ir.WalkPairs
		if t, ok = x.chained(t, loop, set); !ok {
			return t, nil, nil, false
		}
		return t, expr.Conjuncts(clause.If), body, true
	default:
		for _, v := range clause.Vars {
			t.loops++
			tests = append(tests, expr.Condition(ir.OpIn, expr.Variable(v), set))
		}
	}
	return t.with(step{loop: loop}), append(tests, expr.Conjuncts(clause.If)...), body, true
}
