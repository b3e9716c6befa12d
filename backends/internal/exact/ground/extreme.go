package ground

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"asgc/compile/ir"
)

// A candidate is a number that counts only when a condition holds.
type candidate struct {
	number
	when literal
}

// extreme returns the greatest (sign 1) or least (sign -1) of the candidates
// that count, or 0 if none does.
func (b *builder) extreme(candidates []candidate, sign int64) number {
	den, fixed := int64(1), true
	for _, c := range candidates {
		den, fixed = commonDen(den, c.den), fixed && c.top.fixed()
	}
	values, whens := make([]affine, len(candidates)), make([]literal, len(candidates))
	for i, c := range candidates {
		values[i], whens[i] = c.scaled(den).times(sign), c.when
	}
	if fixed {
		return fraction(b.greatestConstant(values, whens).times(sign), den)
	}
	return fraction(b.greatestPresent(values, whens).times(sign), den)
}

// greatestConstant climbs the different values: each step is taken if a
// candidate at or above it counts. That needs no big coefficient and no binary.
func (b *builder) greatestConstant(values []affine, whens []literal) affine {
	at := map[int64][]literal{}
	for i, v := range values {
		at[v.constant] = append(at[v.constant], whens[i])
	}
	levels := slices.Sorted(maps.Keys(at))
	// Listing all higher candidates at each step is tighter than chaining the
	// steps, but takes quadratic space.
	const maxListed = 2000
	chained := len(levels)*len(values) > maxListed
	var result total
	var above []literal
	for i := len(levels) - 1; i > 0; i-- {
		above = append(above, at[levels[i]]...)
		some := b.or(above...)
		if chained {
			above = []literal{some}
		}
		result.addLiteral(some, add(levels[i], -levels[i-1]))
	}
	if len(levels) > 0 { // all are listed, since the sizes may show that one always counts
		result.addLiteral(b.or(whens...), levels[0])
	}
	return result.affine()
}

func (b *builder) greatestPresent(values []affine, whens []literal) affine {
	floor := int64(maxMagnitude)
	for _, v := range values {
		low, _ := b.bounds(v)
		floor = min(floor, low)
	}
	operands := make([]affine, len(values))
	for i, v := range values {
		operands[i] = b.gate(whens[i], v.shifted(-floor)).shifted(floor)
	}
	return b.greatest(operands...).plusTimes(b.or(whens...).not().affine(), -floor)
}

// A maximum is the greatest of its operands.
type maximum struct {
	operands []affine
	lows     []int64 // of the operands
}

func (b *builder) greatest(operands ...affine) affine {
	operands, lows, high := b.contenders(operands)
	if len(operands) == 1 {
		return operands[0]
	}
	if result, ok := b.greatestPointwise(operands); ok {
		return result
	}
	size, scale := 0, int64(0)
	for _, operand := range operands {
		size, scale = size+len(operand.terms), ir.GCD(scale, operand.constant)
		if !operand.fixed() {
			scale = ir.GCD(scale, operand.stride())
		}
	}
	for i := range operands {
		operands[i], lows[i] = operands[i].over(scale), ir.FloorDiv(lows[i], scale)
	}
	low := slices.Max(lows)
	if len(operands) == 2 { // the greater is at least their mean, which gives abs its bound
		sum, _ := b.bounds(operands[0].plus(operands[1]))
		low = max(low, -ir.FloorDiv(-sum, 2))
	}
	result := b.intern('M', operands, func() atom {
		return b.newNode(&maximum{operands, lows}, low, max(low, ir.FloorDiv(high, scale)), size)
	}).affine()
	if len(operands) == 2 {
		b.noteCorner(operands[0], operands[1], result)
	}
	return result.times(scale)
}

// noteCorner records the maximum of p and q as a bend, if both vary with one number.
func (b *builder) noteCorner(p, q, value affine) {
	base, _ := p.minus(q).primitive()
	var lines [][2]int64 // the slope and constant of each
	for _, operand := range []affine{p, q} {
		var slope int64
		if !operand.fixed() {
			var own affine
			if own, slope = operand.primitive(); !own.equal(base) {
				return
			}
		}
		lines = append(lines, [2]int64{slope, operand.constant})
	}
	slices.SortFunc(lines, func(a, b [2]int64) int { return cmp.Compare(a[0], b[0]) })
	f := func(n int64) int64 {
		return max(add(multiply(n, lines[0][0]), lines[0][1]), add(multiply(n, lines[1][0]), lines[1][1]))
	}
	b.noteBend(bend{base, value, f, fmt.Sprint("corner", lines)})
}

// contenders returns, in a fixed order, the operands that may be the only
// greatest, their lower bounds, and an upper bound on them all.
func (b *builder) contenders(operands []affine) (kept []affine, lows []int64, high int64) {
	type entry struct {
		affine
		low, high int64
		key       string
	}
	entries := make([]entry, len(operands))
	for i, operand := range operands {
		low, high := b.bounds(operand)
		entries[i] = entry{operand, low, high, string(operand.appendKey(nil))}
	}
	slices.SortFunc(entries, func(p, q entry) int { return cmp.Or(cmp.Compare(q.low, p.low), cmp.Compare(p.key, q.key)) })
	high = entries[0].high
	for i, e := range entries {
		if i == 0 || e.high > entries[0].low && e.key != entries[i-1].key {
			kept, lows, high = append(kept, e.affine), append(lows, e.low), max(high, e.high)
		}
	}
	return kept, lows, high
}

// greatestPointwise handles two operands whose difference has lone terms.
func (b *builder) greatestPointwise(operands []affine) (affine, bool) {
	if len(operands) != 2 {
		return affine{}, false
	}
	lead := operands[0].minus(operands[1])
	if !b.lone(lead.terms) {
		return affine{}, false
	}
	return operands[1].plus(pointwise(lead, func(n int64) int64 { return max(n, 0) })), true
}

func (m *maximum) evaluate(values []int64) int64 { return m.operands[m.winner(values)].value(values) }

// winner returns the index of the first greatest operand.
func (m *maximum) winner(values []int64) int {
	winner, best := 0, m.operands[0].value(values)
	for i, operand := range m.operands {
		if v := operand.value(values); v > best {
			winner, best = i, v
		}
	}
	return winner
}

func (m *maximum) describe() (string, bool) { return "max", true }

func (m *maximum) hold(b *builder, self atom, s side) {
	if s == notBelow {
		for _, operand := range m.operands {
			b.define(self, self.affine().minus(operand))
		}
		m.cutCorner(b, self)
		return
	}
	// The last operand is the winner when no other is.
	_, high := b.atomBounds(self)
	var others total
	for i, operand := range m.operands {
		var lost affine
		if i == len(m.operands)-1 {
			lost = others.affine()
		} else {
			won := b.newNode(witness(func(values []int64) int64 { return bit(m.winner(values) == i) }), 0, 1, 0)
			others.add(won.affine(), 1)
			lost = won.literal().not().affine()
		}
		b.define(self, operand.minus(self.affine()).plusTimes(lost, add(high, -m.lows[i])))
	}
}

// cutCorner adds the secant across the point where two operands cross, if no
// whole number lies there: |2n - 5| is at least 1.
func (m *maximum) cutCorner(b *builder, self atom) {
	if len(m.operands) != 2 {
		return
	}
	lead := m.operands[0].minus(m.operands[1])
	stride := lead.stride()
	steps := lead.over(stride)
	if rest := lead.constant - steps.constant*stride; rest != 0 {
		b.cut(self.affine().minus(m.operands[1]).plusTimes(steps.shifted(1), -rest))
	}
}

// A witness is a variable that the solver may choose freely: another node's
// rows hold for some value of it. The function gives such a value.
type witness func(values []int64) int64

func (w witness) evaluate(values []int64) int64 { return w(values) }

func (w witness) describe() (string, bool) { return "pick", false }

func (w witness) hold(*builder, atom, side) {}
