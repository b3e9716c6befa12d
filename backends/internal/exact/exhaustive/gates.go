package exhaustive

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"asgc/compile/ir"
)

// A builder adds gates to a circuit. It folds constants, and makes each gate once.
type builder struct {
	*circuit
	made  map[string]int32
	key   []byte
	steps int // the work done so far

	// lost says that a result since it was last cleared means nothing, because
	// it could overflow or has no gate. Such a result is 0.
	lost bool
}

func newBuilder() builder {
	return builder{circuit: &circuit{gates: make([]gate, 1), intervals: make([]interval, 1)}, made: map[string]int32{}}
}

func (b *builder) giveUp() wire {
	b.lost = true
	return no
}

func (b *builder) add(g gate, i interval) wire {
	index := int32(len(b.gates))
	b.gates, b.intervals = append(b.gates, g), append(b.intervals, i)
	for _, w := range g.inputs {
		if w.scale != 0 {
			b.gates[w.gate].readers = append(b.gates[w.gate].readers, index)
		}
	}
	return wire{gate: index, scale: 1}
}

func (b *builder) input(low, high int64) wire { return b.add(gate{}, interval{low, high}) }

// gate returns the gate with that operation and inputs, which it keeps.
func (b *builder) gate(op operation, inputs ...wire) wire {
	b.steps += len(inputs)
	g := gate{op: op, inputs: inputs}
	reach := b.reach(&g)
	if reach.fixed() {
		return constant(reach.low)
	}
	b.key = append(b.key[:0], byte(op))
	for _, w := range inputs {
		b.key = binary.AppendVarint(binary.AppendVarint(binary.AppendVarint(b.key, int64(w.gate)), w.scale), w.shift)
	}
	index, ok := b.made[string(b.key)]
	if !ok {
		index = b.add(g, reach).gate
		b.made[string(b.key)] = index
	}
	return b.settled(wire{gate: index, scale: 1})
}

// settled returns a constant in place of a wire that has only one value left.
func (b *builder) settled(w wire) wire {
	if i := b.interval(w); i.fixed() {
		return constant(i.low)
	}
	return w
}

// size bounds the magnitude of everything that goes into working out a wire.
func (b *builder) size(w wire) float64 {
	i := b.intervals[w.gate]
	return math.Abs(float64(w.scale))*float64(max(-i.low, i.high)) + math.Abs(float64(w.shift))
}

// fits reports whether a wire may have that size.
func fits(size float64) bool { return size < far*0.99 }

func (b *builder) times(w wire, factor int64) wire {
	if w = b.settled(w); factor == 0 {
		return no
	}
	if !fits(b.size(w) * math.Abs(float64(factor))) {
		return b.giveUp()
	}
	return wire{w.gate, w.scale * factor, w.shift * factor}
}

func (b *builder) sum(wires ...wire) wire {
	var terms []wire
	var shift int64
	var size float64
	for _, w := range wires {
		w = b.settled(w)
		if size, shift = size+b.size(w), shift+w.shift; w.scale != 0 {
			terms = append(terms, wire{gate: w.gate, scale: w.scale})
		}
	}
	if !fits(size) {
		return b.giveUp()
	}
	slices.SortFunc(terms, func(v, w wire) int { return cmp.Compare(v.gate, w.gate) })
	merged := terms[:0]
	for _, w := range terms {
		if last := len(merged) - 1; last < 0 || merged[last].gate != w.gate {
			merged = append(merged, w)
		} else if merged[last].scale += w.scale; merged[last].scale == 0 {
			merged = merged[:last]
		}
	}
	var total wire
	if len(merged) == 1 {
		total = merged[0]
	} else if len(merged) > 1 {
		total = b.gate(opSum, merged...)
	}
	total.shift += shift
	return total
}

// max needs at least one wire.
func (b *builder) max(wires ...wire) wire {
	floor := slices.MaxFunc(wires, func(v, w wire) int {
		i, j := b.interval(v), b.interval(w)
		return cmp.Or(cmp.Compare(i.low, j.low), cmp.Compare(i.high, j.high))
	})
	inputs := []wire{b.settled(floor)}
	for _, w := range wires {
		if w != floor && b.interval(w).high > b.interval(floor).low {
			inputs = append(inputs, w)
		}
	}
	if len(inputs) == 1 {
		return inputs[0]
	}
	slices.SortFunc(inputs, func(v, w wire) int { return cmp.Compare(v.gate, w.gate) })
	return b.gate(opMax, inputs...)
}

func (b *builder) or(conditions ...wire) wire {
	if len(conditions) == 0 {
		return no
	}
	return b.max(conditions...)
}

func (b *builder) and(conditions ...wire) wire {
	opposites := make([]wire, len(conditions))
	for i, w := range conditions {
		opposites[i] = not(w)
	}
	return not(b.or(opposites...))
}

func (b *builder) less(v, w wire) wire { return b.gate(opPositive, b.sum(w, v.negated())) }

func (b *builder) equal(v, w wire) wire {
	difference := b.sum(v, w.negated())
	return not(b.or(b.less(difference, no), b.less(no, difference)))
}

func (b *builder) choose(condition, ifYes, ifNo wire) wire {
	condition, ifYes, ifNo = b.settled(condition), b.settled(ifYes), b.settled(ifNo)
	switch {
	case condition == yes || ifYes == ifNo:
		return ifYes
	case condition == no:
		return ifNo
	case ifYes.scale == 0 && ifNo.scale == 0:
		return b.sum(b.times(condition, ifYes.shift-ifNo.shift), ifNo)
	}
	return b.gate(opChoose, condition, ifYes, ifNo)
}

func (b *builder) product(v, w wire) wire {
	v, w = b.settled(v), b.settled(w)
	switch condition := (interval{0, 1}); {
	case v.scale == 0:
		return b.times(w, v.shift)
	case w.scale == 0:
		return b.times(v, w.shift)
	case b.interval(v) == condition:
		return b.choose(v, w, no)
	case b.interval(w) == condition:
		return b.choose(w, v, no)
	case v == w:
		return b.power(v, 2)
	case !fits(b.size(v) * b.size(w)):
		return b.giveUp()
	}
	return b.gate(opProduct, v, w)
}

func (b *builder) abs(w wire) wire { return b.max(w, w.negated(), no) }

// rising applies a function that never decreases.
func (b *builder) rising(w wire, function func(int64) int64) wire {
	g := gate{op: opRising, inputs: []wire{w}, function: function}
	return b.settled(b.add(g, b.reach(&g)))
}

// floor divides by a positive number and rounds down.
func (b *builder) floor(w wire, divisor int64) wire {
	if divisor == 1 {
		return w
	}
	return b.rising(w, func(n int64) int64 { return ir.FloorDiv(n, divisor) })
}

// round divides by a positive number and takes halves away from zero.
func (b *builder) round(w wire, divisor int64) wire {
	return b.rising(w, func(n int64) int64 {
		if n < 0 {
			return -((divisor/2 - n) / divisor)
		}
		return (n + divisor/2) / divisor
	})
}

func (b *builder) power(w wire, exponent int64) wire {
	const most = 62 // a higher power of anything but 0 or ±1 overflows
	if exponent > most || !fits(math.Pow(b.size(w), float64(exponent))) {
		return b.giveUp()
	}
	if exponent%2 == 0 {
		w = b.abs(w)
	}
	return b.rising(w, func(n int64) int64 {
		result := int64(1)
		for range exponent {
			result *= n
		}
		return result
	})
}
