package cnf

import "slices"

// A totaliser adds ladders in a balanced tree, each node a ladder that is
// forced at least as high as the sum of its children. Neighbouring parts meet
// first, as they tend to be related.
type totaliser struct {
	limit
	formula *Formula
	excess  int64 // by how much the sum of all tops breaks the limit
	budget  int   // the clauses still allowed
}

// totaliser writes a simplified limit. If that would take more clauses than
// the budget it reports false, and leaves the formula to be rewound.
func (f *Formula) totaliser(l limit, budget int) bool {
	t := totaliser{limit: l, formula: f, excess: sumOfTops(l.parts) - l.most, budget: budget}
	t.node(l.parts)
	return t.budget >= 0
}

func (t *totaliser) node(parts []ladder) ladder {
	if len(parts) == 1 {
		return parts[0]
	}
	left, right := t.node(parts[:len(parts)/2]), t.node(parts[len(parts)/2:])
	// Up to this value the limit holds whatever the other parts do, so no rung is needed.
	harmless := max(0, sumOfTops(parts)-t.excess)
	var values []int64
	t.pairs(left, right, harmless, func(a, b rung) bool {
		if sum := a.value + b.value; sum <= t.most {
			values = append(values, sum)
		}
		t.budget--
		return t.budget >= 0
	})
	slices.Sort(values)
	values = slices.Compact(values)
	if t.budget -= max(0, len(values)-1); t.budget < 0 {
		return nil
	}
	out := t.formula.newLadder(values)
	t.pairs(left, right, harmless, func(a, b rung) bool {
		if sum := a.value + b.value; sum <= t.most {
			t.formula.Add(-a.lit, -b.lit, out.at(out.within(sum)).lit)
		} else {
			t.formula.addUnless(t.excuses, -a.lit, -b.lit)
		}
		return true
	})
	return out
}

// pairs visits the pairs of rungs that add up to more than harmless, until
// visit returns false. Of those over the limit it visits only the lowest for
// each left rung, which the others imply.
func (t *totaliser) pairs(left, right ladder, harmless int64, visit func(a, b rung) bool) {
	for i := range len(left) + 1 {
		a, first := left.at(i), 0
		if a.value <= harmless {
			first = right.within(harmless-a.value) + 1
		}
		for j := first; j <= len(right); j++ {
			b := right.at(j)
			if !visit(a, b) {
				return
			}
			if a.value+b.value > t.most {
				break
			}
		}
	}
}
