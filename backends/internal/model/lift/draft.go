package lift

import (
	"encoding/binary"
	"math"

	"asgc/compile/ir"
)

// maxNodes bounds the graph, and with it each thread's memory.
const maxNodes = 1_500_000

// A draft is a node while the graph is being built.
type draft struct {
	inputs  [2]form // numerators only; the second is for a join
	join    Join
	stages  []Stage
	rule    int // that first needed it
	site    Site
	fed     bool  // by a kernel
	peak    *peak // that it is, if any
	row     *row  // that it sums, if any
	partner Site  // whose meetings with its site it counts, if any

	domain, span span    // of the input and of the output
	unit         float64 // a typical change of the output

	account     int32 // or -1
	coefficient int64
}

type span struct{ low, high float64 }

func (s span) reach() float64 { return max(-s.low, s.high) }

func (b *builder) add(d draft) int32 {
	if len(b.drafts) >= maxNodes && b.purpose != inGeneral {
		panic(errTooLarge)
	}
	d.account, d.partner, d.rule = -1, nowhere, b.rule
	b.drafts = append(b.drafts, &d)
	return int32(len(b.drafts) - 1)
}

// source adds a node that a kernel feeds.
func (b *builder) source(site Site, s span, unit float64) int32 {
	return b.add(draft{site: site, fed: true, domain: s, span: s, unit: unit})
}

// spanOf returns the range of a form's numerator.
func (b *builder) spanOf(f form) span {
	s := span{float64(f.constant), float64(f.constant)}
	for _, p := range f.parts {
		of, c := b.drafts[p.node].span, float64(p.coefficient)
		s.low += min(c*of.low, c*of.high)
		s.high += max(c*of.low, c*of.high)
	}
	return s
}

// checkedSpan is spanOf for a form that is about to be compared or divided,
// where it must not have wrapped.
func (b *builder) checkedSpan(f form) span {
	s := b.spanOf(f)
	if !fits(s.reach()) {
		panic(errTooLarge)
	}
	return s
}

func (b *builder) unitOf(f form) float64 {
	unit := 0.0
	for _, p := range f.parts {
		unit += math.Abs(float64(p.coefficient)) * b.drafts[p.node].unit
	}
	return max(1, unit/float64(max(1, len(f.parts))))
}

// shared adds a node unless one with the same inputs and function exists.
func (b *builder) shared(d draft) int32 {
	key := appendKey(b.key[:0], int64(d.join))
	for _, f := range d.inputs {
		key = appendKey(key, f.constant, int64(len(f.parts)))
		for _, p := range f.parts {
			key = appendKey(key, int64(p.node), p.coefficient)
		}
	}
	b.key = appendStages(key, d.stages)
	node, ok := b.twins[string(b.key)]
	if !ok {
		d.site = nowhere
		node = b.add(d)
		b.twins[string(b.key)] = node
	}
	return node
}

func appendKey(key []byte, numbers ...int64) []byte {
	for _, n := range numbers {
		key = binary.AppendVarint(key, n)
	}
	return key
}

func appendStages(key []byte, stages []Stage) []byte {
	for _, s := range stages {
		key = appendKey(key, int64(s.Shape), s.Times, s.Plus, s.Argument)
	}
	return key
}

// collapsed returns f in terms of a single node.
func (b *builder) collapsed(f form) form {
	if len(f.parts) <= 1 {
		return f
	}
	common := int64(0)
	for _, p := range f.parts {
		common = ir.GCD(common, p.coefficient)
	}
	if f.parts[0].coefficient < 0 {
		common = -common
	}
	input := form{parts: divided(f.parts, common)}
	s := b.spanOf(input)
	node := b.shared(draft{inputs: [2]form{input}, domain: s, span: s, unit: b.unitOf(input)})
	return form{[]part{{node, common}}, f.constant, f.den}
}

// shaped applies a shape to f's numerator and puts the result over den.
func (b *builder) shaped(f form, shape Shape, argument, den int64) form {
	in := b.checkedSpan(f)
	stage := Stage{Shape: shape, Times: 1, Argument: argument}
	exact := in.reach() < 1<<52 // the span was worked out in floating point
	switch {
	case f.isFixed():
		stage.image(in)
		return form{constant: stage.apply(f.constant), den: den}
	case argument == 1 && shape != ShapeModulo,
		exact && in.low >= 0 && (shape == ShapeHinge || shape == ShapeAbs || shape == ShapePositive && in.high <= 1):
		return f.over(den, 1)
	}
	out := stage.image(in)
	if exact && out.low == out.high {
		return form{constant: int64(out.low), den: den}
	}
	unit := min(b.unitOf(f), out.high-out.low)
	if shape == ShapeFloor || shape == ShapeNearest {
		unit = b.unitOf(f) / float64(argument)
	}
	f = b.collapsed(f)
	stage.Times, stage.Plus = f.parts[0].coefficient, f.constant
	node := f.parts[0].node
	return output(b.shared(draft{
		inputs: [2]form{output(node, 1)}, stages: []Stage{stage},
		domain: b.drafts[node].span, span: out, unit: max(1, unit),
	}), den)
}

// image returns the range of the stage's shape over a range.
func (s Stage) image(in span) span {
	argument := float64(s.Argument)
	magnitude := span{max(in.low, -in.high, 0), in.reach()}
	switch s.Shape {
	case ShapeHinge:
		return span{max(in.low, 0), max(in.high, 0)}
	case ShapeAbs:
		return magnitude
	case ShapePositive:
		return span{min(max(in.low, 0), 1), min(max(in.high, 0), 1)}
	case ShapeZero:
		return span{1 - min(magnitude.high, 1), 1 - min(magnitude.low, 1)}
	case ShapeFloor:
		return span{math.Floor(in.low / argument), math.Floor(in.high / argument)}
	case ShapeNearest:
		return span{math.Round(in.low / argument), math.Round(in.high / argument)}
	case ShapeModulo:
		return span{0, argument - 1}
	default:
		if s.Argument%2 == 0 {
			in = magnitude
		}
		out := span{math.Pow(in.low, argument), math.Pow(in.high, argument)}
		if !fits(out.reach()) {
			panic(errTooLarge)
		}
		return out
	}
}

// joined combines the numerators of two forms and puts the result over den.
func (b *builder) joined(join Join, f, g form, den int64) form {
	left, right := b.checkedSpan(f), b.checkedSpan(g)
	var out span
	switch join {
	case JoinGreater:
		out = span{max(left.low, right.low), max(left.high, right.high)}
	case JoinProduct:
		p, q, r, s := left.low*right.low, left.low*right.high, left.high*right.low, left.high*right.high
		out = span{min(p, q, r, s), max(p, q, r, s)}
	default:
		out = span{min(left.low, 0), max(left.high, 0)}
	}
	if !fits(out.reach()) {
		panic(errTooLarge)
	}
	unit := max(b.unitOf(f), b.unitOf(g))
	return output(b.shared(draft{inputs: [2]form{f, g}, join: join, domain: out, span: out, unit: unit}), den)
}

func (b *builder) product(f, g form) form {
	if g.isFixed() {
		f, g = g, f
	}
	if f.isFixed() {
		return g.scaled(ir.Value{N: f.constant, D: f.den})
	}
	return b.joined(JoinProduct, f, g, times(f.den, g.den))
}

// greatest returns the greatest of one or more forms, as a balanced tree.
func (b *builder) greatest(forms []form) form {
	if len(forms) == 1 {
		return forms[0]
	}
	f, g := b.greatest(forms[:len(forms)/2]), b.greatest(forms[len(forms)/2:])
	if g.isFixed() {
		f, g = g, f
	}
	if f.isFixed() {
		excess := g.minus(f)
		return total(f, b.shaped(excess, ShapeHinge, 0, excess.den))
	}
	den := commonDen(f, g)
	return b.joined(JoinGreater, f.in(den), g.in(den), den)
}

func (b *builder) isPositive(f form) form { return b.shaped(f, ShapePositive, 0, 1) }

// post adds a form's numerator to an account.
func (b *builder) post(f form, account int32) {
	b.Accounts[account].Base += f.constant
	for _, p := range f.parts {
		d := b.drafts[p.node]
		switch {
		case !d.fed && d.join == JoinNone && d.stages == nil && d.account < 0:
			b.post(d.inputs[0].over(1, p.coefficient), account)
			continue
		case d.account >= 0 && d.account != account:
			p.node = b.add(draft{inputs: [2]form{output(p.node, 1)}, site: nowhere, domain: d.span, span: d.span})
			d = b.drafts[p.node]
		}
		d.account, d.rule = account, b.rule
		d.coefficient += p.coefficient
		b.Accounts[account].Node = p.node
	}
}

func appendValues(key []byte, inputs []func() ir.Value) []byte {
	for _, input := range inputs {
		v := input()
		key = appendKey(key, v.N, v.D)
	}
	return key
}
