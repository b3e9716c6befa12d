package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// maxInlined is the most nodes of an aggregate that are written into each formula that uses it.
const maxInlined = 4

// A lowering turns an expression into a form under the machine's present bindings.
type lowering func() form

// lower returns the lowering of a scalar. A blank counts as 0.
func (b *builder) lower(e *ir.Expr) lowering {
	if !e.Decided {
		value := b.machine.Scalar(e)
		return func() form { return fixed(value()) }
	}
	if done := b.lowerings[e]; done != nil {
		return done
	}
	if len(e.Clauses) > 0 {
		defer func(outer float64) { b.repeats = outer }(b.repeats)
		b.repeats = min(b.repeats, combinations(e.Free())) // it is remembered
	}
	var forms []form
	var terms []func()
	for _, t := range (expander{b, inFormula, b.canonical(e)}).value(term{}, e) {
		terms = append(terms, b.lowerTerm(t, e.Range.Den, func(f form) { forms = append(forms, f) }))
	}
	result := func() form {
		forms = forms[:0]
		for _, addTerm := range terms {
			addTerm()
		}
		return total(forms...).reduced()
	}
	if len(e.Clauses) > 0 {
		direct := result
		result = remembered(b, e.Free(), func() form {
			f := b.conserved(direct())
			if len(f.parts) > maxInlined {
				return b.collapsed(f)
			}
			return f
		})
	}
	b.lowerings[e] = result
	return result
}

// remembered calls f only once for each set of values of the names.
func remembered[T form | *row | []int64](b *builder, vars []*ir.Var, f func() T) func() T {
	return rememberedBy(b.valuesOf(vars), f)
}

func (b *builder) valuesOf(vars []*ir.Var) []func() ir.Value {
	values := make([]func() ir.Value, len(vars))
	for i, v := range vars {
		values[i] = b.machine.Scalar(expr.Variable(v))
	}
	return values
}

// rememberedBy calls f only once for each set of values of the inputs.
func rememberedBy[T form | *row | []int64](inputs []func() ir.Value, f func() T) func() T {
	results := map[string]T{}
	var key []byte
	return func() T {
		key = appendValues(key[:0], inputs)
		result, ok := results[string(key)]
		if !ok {
			result = f()
			results[string(key)] = result
		}
		return result
	}
}

// lowerTerm returns a function that hands the forms of a term's bindings to
// take. den is a multiple of the denominators of the term's values.
func (b *builder) lowerTerm(t term, den int64, take func(form)) func() {
	steps, each := t.steps, lowering(nil)
	p, isPair := pairOf(t)
	switch inner, closed := p.inner(t); {
	case isPair && closed && den != 0:
		steps, each = steps[:len(steps)-len(inner)], b.lowerPair(p, inner, den)
	case t.chain != nil:
		panic(errTooLarge)
	case len(t.atoms) == 1 && t.rest == nil:
		steps, each = b.lowerSum(b.turned(steps, t.atoms[0]), t.atoms[0])
	default:
		defer b.repeating(steps)()
		each = b.lowerProduct(t)
	}
	return b.enumerate(steps, b.tick, func(factor ir.Value) {
		if t.negative {
			factor.N = -factor.N
		}
		take(each().scaled(factor))
	})
}

// lowerProduct grounds the atoms and the rest of one binding.
func (b *builder) lowerProduct(t term) lowering {
	var atoms []lowering
	for _, a := range t.atoms {
		_, member := b.lowerSum(nil, a)
		atoms = append(atoms, member)
	}
	rest := b.lower(expr.One)
	if t.shared {
		rest = b.lower(t.rest)
	} else if t.rest != nil {
		rest = b.formula(t.rest)
	}
	return func() form {
		b.noteGrounding(t)
		return b.provided(b.all(atoms), rest)
	}
}

// noteGrounding counts a binding of a term whose memberships get nodes of their own.
func (b *builder) noteGrounding(t term) {
	if len(t.atoms) > 1 || len(t.atoms) == 1 && t.rest != nil {
		b.Traits[b.rule].Grounded++
	}
}

// provided returns the product of a condition and a value that it guards.
func (b *builder) provided(test form, value lowering) form {
	if test.isFixed() && test.constant == 0 {
		return whole(0)
	}
	return b.product(test, value())
}

func (b *builder) lowerEach(args []*ir.Expr) []lowering {
	out := make([]lowering, len(args))
	for i, arg := range args {
		out[i] = b.lower(arg)
	}
	return out
}

// all returns the conjunction, going no further than a condition that is always false.
func (b *builder) all(tests []lowering) form {
	forms := []form{whole(1)}
	for _, test := range tests {
		f := test()
		if f.isFixed() && f.constant == 0 {
			return whole(0)
		}
		if !f.isFixed() {
			forms = append(forms, f, whole(-1))
		}
	}
	return b.isPositive(total(forms...))
}

// formula lowers a decided expression that is not a sum of terms.
func (b *builder) formula(e *ir.Expr) lowering {
	var result lowering
	if b.purpose != inGeneral {
		result = b.operation(e)
	}
	if result == nil {
		return b.general(e)
	}
	return result
}

// operation returns nil if the graph has no nodes for e.
func (b *builder) operation(e *ir.Expr) lowering {
	if m := b.meetingOf(e); m != nil {
		return b.lowerMeeting(m)
	}
	switch e.Op {
	case ir.OpNot, ir.OpAnd, ir.OpOr, ir.OpIf:
		return b.logic(e)
	case ir.OpMin, ir.OpMax:
		return b.lowerExtreme(e)
	case ir.OpIn:
		return b.lowerIn(e.Args[0], e.Args[1])
	case ir.OpRound6:
		if e.Args[0].Op == ir.OpMean {
			return b.lowerMean(e.Args[0])
		}
	default:
	}
	combine := b.combiner(e)
	if combine == nil || slices.ContainsFunc(e.Args, func(arg *ir.Expr) bool { return arg.Decided && arg.Optional }) {
		return nil
	}
	args := b.lowerEach(e.Args)
	return func() form {
		forms := make([]form, 0, len(args))
		for i, arg := range args {
			if !e.Args[i].Optional || !b.machine.Scalar(e.Args[i])().Blank() {
				forms = append(forms, arg())
			} else if e.Op != ir.OpLeast && e.Op != ir.OpGreatest {
				return whole(0) // a comparison with a blank is false
			}
		}
		return combine(forms)
	}
}

func (b *builder) logic(e *ir.Expr) lowering {
	switch e.Op {
	case ir.OpAnd:
		tests := b.lowerEach(e.Args)
		return func() form { return b.all(tests) }
	case ir.OpOr:
		failures := b.lowerEach(negations(e.Args))
		return func() form { return whole(1).minus(b.all(failures)) }
	case ir.OpNot:
		test := b.lower(e.Args[0])
		return func() form { return whole(1).minus(test()) }
	default:
		args := b.lowerEach(e.Args)
		return func() form {
			test := args[0]()
			return total(b.provided(test, args[1]), b.provided(whole(1).minus(test), args[2]))
		}
	}
}

// combiner returns the function of e's operands that e is, or nil.
func (b *builder) combiner(e *ir.Expr) func(args []form) form {
	switch e.Op {
	case ir.OpAdd:
		return func(args []form) form { return total(args...) }
	case ir.OpSub:
		return func(args []form) form { return args[0].minus(args[1]) }
	case ir.OpMul:
		return func(args []form) form { return b.product(args[0], args[1]) }
	case ir.OpLt:
		return func(args []form) form { return b.isPositive(args[1].minus(args[0])) }
	case ir.OpLe:
		return func(args []form) form { return whole(1).minus(b.isPositive(args[0].minus(args[1]))) }
	case ir.OpEq:
		return func(args []form) form { return b.shaped(args[0].minus(args[1]), ShapeZero, 0, 1) }
	case ir.OpGreatest:
		return b.greatest
	case ir.OpLeast:
		return func(args []form) form {
			for i := range args {
				args[i] = args[i].negated()
			}
			return b.greatest(args).negated()
		}
	case ir.OpMod:
		return func(args []form) form { return b.modulo(args[0], args[1]) }
	case ir.OpPow:
		return func(args []form) form { return b.power(args[0], args[1].constant) }
	case ir.OpAbs, ir.OpFloor, ir.OpCeil, ir.OpRound, ir.OpRound6:
		return func(args []form) form { return b.rounded(e.Op, args[0]) }
	default:
		return nil
	}
}

func (b *builder) rounded(op ir.Op, f form) form {
	switch op {
	case ir.OpAbs:
		return b.shaped(f, ShapeAbs, 0, f.den)
	case ir.OpFloor:
		return b.shaped(f, ShapeFloor, f.den, 1)
	case ir.OpCeil:
		return b.shaped(total(f.numerator(), whole(f.den-1)), ShapeFloor, f.den, 1)
	case ir.OpRound:
		return b.shaped(f, ShapeNearest, f.den, 1)
	default:
		f = f.scaled(ir.Int(ir.Million))
		return b.shaped(f, ShapeNearest, f.den, ir.Million)
	}
}

func (b *builder) modulo(f, divisor form) form {
	if divisor.constant == 0 {
		panic(errTooLarge) // only where a guard keeps the evaluator from coming
	}
	if divisor.constant < 0 {
		return b.modulo(f.negated(), divisor.negated()).negated()
	}
	den := commonDen(f, divisor)
	return b.shaped(f.in(den), ShapeModulo, divisor.in(den).constant, den)
}

func (b *builder) power(f form, exponent int64) form {
	const maxExponent = 62
	if exponent < 0 || exponent > maxExponent {
		panic(errTooLarge)
	}
	den := int64(1)
	for range exponent {
		den = times(den, f.den)
	}
	return b.shaped(f, ShapePower, exponent, den)
}

// lowerIn lowers the test of a decided number against a data set.
func (b *builder) lowerIn(member, set *ir.Expr) lowering {
	if set.Decided || member.Optional {
		return nil
	}
	if set.Op == ir.OpRange && member.Range.Den == 1 {
		return b.lower(expr.And(expr.Condition(ir.OpLe, set.Args[0], member), expr.Condition(ir.OpLe, member, set.Args[1])))
	}
	value, members := b.lower(member), b.machine.Set(set)
	return func() form {
		f := value()
		var tests []form
		for _, v := range members() {
			b.tick()
			tests = append(tests, b.shaped(f.minus(fixed(v)), ShapeZero, 0, 1))
		}
		return total(tests...)
	}
}

// lowerMean lowers a mean that is rounded to six places.
func (b *builder) lowerMean(e *ir.Expr) lowering {
	counted := expr.One
	if e.Args[0].Optional {
		counted = expr.Condition(ir.OpKnown, e.Args[0])
	}
	if e.Args[0].Range.Den == 0 {
		return nil
	}
	top, bottom := b.lower(expr.Sum(e.Args[0], e.Clauses)), b.lower(expr.Sum(counted, e.Clauses))
	return func() form {
		millionths := top().scaled(ir.Int(ir.Million))
		count := bottom().over(1, millionths.den)
		if count.isFixed() && count.constant != 0 {
			return b.shaped(millionths, ShapeNearest, count.constant, ir.Million)
		}
		return b.joined(JoinRatio, millionths, count, ir.Million)
	}
}

// general leaves e to the evaluator.
func (b *builder) general(e *ir.Expr) lowering {
	vars, den := e.Free(), e.Range.Den
	if den == 0 {
		panic(errTooLarge)
	}
	s := span{max(e.Range.Low*float64(den)-1, -ir.MaxScaled), min(e.Range.High*float64(den)+1, ir.MaxScaled)}
	if den == 1 {
		s = span{max(e.Range.Low, -ir.MaxScaled), min(e.Range.High, ir.MaxScaled)}
	}
	if e.Optional {
		s = span{min(s.low, 0), max(s.high, 0)}
	}
	return remembered(b, vars, func() form {
		g := General{Node: b.source(nowhere, s, float64(den)), Expr: e, Den: den, Vars: vars}
		for _, v := range vars {
			g.Values = append(g.Values, *b.machine.Cell(v))
		}
		b.General = append(b.General, g)
		b.uses(KernelGeneral)
		return output(g.Node, den)
	})
}
