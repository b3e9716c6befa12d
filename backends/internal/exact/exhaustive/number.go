package exhaustive

import (
	"asgc/compile/ir"
)

// A number is any scalar: value/den where known holds. Elsewhere it is blank, and value is 0.
type number struct {
	value wire
	den   int64
	known wire
}

func whole(w wire) number { return number{w, 1, yes} }

func (n number) negated() number { return number{n.value.negated(), n.den, n.known} }

func (b *builder) literal(v ir.Value) number {
	if v.Blank() {
		return number{no, 1, no}
	}
	v = v.Reduced()
	return number{b.times(yes, v.N), v.D, yes}
}

// align returns the values over a common denominator.
func (b *builder) align(numbers ...number) (values []wire, den int64) {
	den = 1
	for _, n := range numbers {
		den = ir.LCM(den, n.den)
	}
	values = make([]wire, len(numbers))
	if den == 0 || den >= far {
		b.giveUp()
		return values, 1
	}
	for i, n := range numbers {
		values[i] = b.times(n.value, den/n.den)
	}
	return values, den
}

func (b *builder) total(numbers ...number) number {
	values, den := b.align(numbers...)
	return number{b.sum(values...), den, yes}
}

func (b *builder) multiply(m, n number) number {
	if !fits(float64(m.den) * float64(n.den)) {
		return whole(b.giveUp())
	}
	return number{b.product(m.value, n.value), m.den * n.den, yes}
}

// where returns n if the condition holds, and else a blank.
func (b *builder) where(condition wire, n number) number {
	return number{b.product(condition, n.value), n.den, b.and(condition, n.known)}
}

// divide takes the constant divisor of a quotient, a remainder or a mean.
func (b *builder) divide(n, divisor number) number {
	d := divisor.value.shift
	switch {
	case divisor.value.scale != 0 || d == 0:
		return whole(b.giveUp())
	case d < 0:
		n, d = n.negated(), -d
	}
	return b.multiply(n, b.literal(ir.Value{N: divisor.den, D: d}))
}

func (b *builder) modulo(n, divisor number) number {
	quotient := b.divide(n, divisor)
	return b.total(n, b.multiply(whole(b.floor(quotient.value, quotient.den)), divisor).negated())
}

func (b *builder) raise(n, exponent number) number {
	if exponent.value.scale != 0 || exponent.den != 1 || exponent.value.shift < 0 {
		return whole(b.giveUp())
	}
	den := b.power(constant(n.den), exponent.value.shift)
	return number{b.power(n.value, exponent.value.shift), max(1, den.shift), yes}
}

func (b *builder) round6(n number) number {
	if ir.Million%n.den == 0 {
		return n
	}
	common := ir.GCD(ir.Million, n.den)
	return number{b.round(b.times(n.value, ir.Million/common), n.den/common), ir.Million, n.known}
}

// greatest returns the greatest of the numbers that are not blank, or 0.
func (b *builder) greatest(numbers []number) number {
	if len(numbers) == 0 {
		return whole(no)
	}
	values, den := b.align(numbers...)
	lowest, known := int64(0), make([]wire, len(numbers))
	for _, w := range values {
		lowest = min(lowest, b.interval(w).low)
	}
	for i, n := range numbers {
		if known[i] = n.known; lowest < 0 {
			values[i] = b.choose(n.known, values[i], constant(lowest))
		}
	}
	best := b.max(values...)
	if lowest < 0 {
		best = b.choose(b.or(known...), best, no)
	}
	return number{best, den, yes}
}

func (b *builder) least(numbers []number) number {
	for i, n := range numbers {
		numbers[i] = n.negated()
	}
	return b.greatest(numbers).negated()
}

// mean returns the mean of the numbers that are not blank, or 0, after finish.
// It has a case for each count, as only data may divide.
func (b *builder) mean(numbers []number, finish func(number) number) number {
	known := make([]wire, len(numbers))
	for i, n := range numbers {
		known[i] = n.known
	}
	total, count, mean := b.total(numbers...), b.sum(known...), whole(no)
	counts := b.interval(count)
	for n := counts.high; n >= max(1, counts.low); n-- {
		mean = b.either(b.equal(count, constant(n)), finish(b.divide(total, whole(constant(n)))), mean)
	}
	return mean
}

func (b *builder) either(condition wire, ifYes, ifNo number) number {
	values, den := b.align(ifYes, ifNo)
	return number{b.choose(condition, values[0], values[1]), den, b.choose(condition, ifYes.known, ifNo.known)}
}

// compare applies ir.OpEq, ir.OpLt or ir.OpLe.
func (b *builder) compare(op ir.Op, m, n number) wire {
	values, _ := b.align(m, n)
	var holds wire
	switch op {
	case ir.OpEq:
		holds = b.equal(values[0], values[1])
	case ir.OpLt:
		holds = b.less(values[0], values[1])
	default:
		holds = not(b.less(values[1], values[0]))
	}
	return b.and(m.known, n.known, holds)
}
