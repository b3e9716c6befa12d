package cnf

import "slices"

// A rung is a literal that is true when its ladder has at least that value.
type rung struct {
	value int64
	lit   Lit
}

// A ladder is an integer: the value of its highest true rung, or 0. Values are
// positive and ascend, and the formula makes each rung imply the one below.
// Ladders are shared and never changed.
type ladder []rung

// top returns the greatest value.
func (l ladder) top() int64 { return l.at(len(l)).value }

// at returns the nth rung, counted from 1. Rung 0 is the ground.
func (l ladder) at(n int) rung {
	if n == 0 {
		return rung{0, True}
	}
	return l[n-1]
}

// within returns the number of rungs whose value is at most limit.
func (l ladder) within(limit int64) int {
	n, _ := slices.BinarySearchFunc(l, limit, func(r rung, limit int64) int {
		if r.value <= limit {
			return -1
		}
		return 1
	})
	return n
}

// flipped returns the ladder whose value is l's top less l's value.
func (l ladder) flipped() ladder {
	out := make(ladder, len(l))
	for i, r := range l {
		out[len(l)-1-i] = rung{l.top() - l.at(i).value, -r.lit}
	}
	return out
}

// mapped returns l with each value changed by an increasing function.
func (l ladder) mapped(change func(int64) int64) ladder {
	out := make(ladder, len(l))
	for i, r := range l {
		out[i] = rung{change(r.value), r.lit}
	}
	return out
}

// newLadder adds a ladder with the given values.
func (f *Formula) newLadder(values []int64) ladder {
	l := make(ladder, len(values))
	for i, value := range values {
		l[i] = rung{value, f.NewVar()}
		f.Add(-l[i].lit, l.at(i).lit)
	}
	return l
}

func sumOfTops(parts []ladder) int64 {
	var total int64
	for _, part := range parts {
		total += part.top()
	}
	return total
}

// A Sum is a constant plus ladders, and so is never less than the constant.
type Sum struct {
	low   int64
	parts []ladder
}

// Low returns a value that the sum cannot go below.
func (s Sum) Low() int64 { return s.low }

// add adds factor times l.
func (s *Sum) add(factor int64, l ladder) {
	if factor == 0 || len(l) == 0 {
		return
	}
	if factor < 0 {
		s.low += factor * l.top()
		factor, l = -factor, l.flipped()
	}
	if factor != 1 {
		l = l.mapped(func(v int64) int64 { return v * factor })
	}
	s.parts = append(s.parts, l)
}

// negated returns minus the sum.
func (s Sum) negated() Sum {
	out := Sum{low: -s.low, parts: make([]ladder, 0, len(s.parts))}
	for _, part := range s.parts {
		out.add(-1, part)
	}
	return out
}

// Heights returns, in ascending order, the values under their tops that the parts can take, other than 0.
func (s Sum) Heights() []int64 {
	var heights []int64
	for _, part := range s.parts {
		for _, r := range part[:len(part)-1] {
			heights = append(heights, r.value)
		}
	}
	slices.Sort(heights)
	return slices.Compact(heights)
}

// EachAtMost requires that no part of the sum be above most.
func (f *Formula) EachAtMost(s Sum, most int64) {
	for _, part := range s.parts {
		if n := part.within(most); n < len(part) {
			f.Add(-part[n].lit)
		}
	}
}

// A Charge is a positive amount that a sum gains when a literal is true.
type Charge struct {
	Lit    Lit
	Amount int64
}

// Charges returns the charges that make up the sum, together with Low.
func (s Sum) Charges() []Charge {
	var charges []Charge
	for _, part := range s.parts {
		for i, r := range part {
			charges = append(charges, Charge{r.lit, r.value - part.at(i).value})
		}
	}
	return charges
}

// Value returns the sum in a model of its formula.
func (s Sum) Value(m Model) int64 {
	value := s.low
	for _, charge := range s.Charges() {
		if m.Holds(charge.Lit) {
			value += charge.Amount
		}
	}
	return value
}
