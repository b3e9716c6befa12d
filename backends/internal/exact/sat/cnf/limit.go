package cnf

import (
	"math/bits"
	"slices"

	"asgc/compile/ir"
)

// A limit says that the parts add up to at most most, unless an excuse is true.
type limit struct {
	parts   []ladder
	most    int64
	excuses []Lit
}

const (
	// pairwiseMost is the most literals for which a clause for each pair is no
	// larger than a sequential counter.
	pairwiseMost = 6

	// An encoding that propagates well may have adderRatio times the clauses
	// that adders would need, but no more than spareClauses beyond them.
	adderRatio   = 40
	spareClauses = 600_000
)

// AtMost requires that the sum be at most most. It reports false if that alone
// would pass MaxClauses, and the formula then means nothing.
func (f *Formula) AtMost(s Sum, most int64) bool {
	switch {
	case most < s.low:
		f.Add()
	case most < s.low+sumOfTops(s.parts):
		if rest, ok := f.simplify(limit{parts: slices.Clone(s.parts), most: most - s.low}); ok {
			if adderClauses(rest) > MaxClauses {
				return false
			}
			f.encode(rest)
		}
	}
	return true
}

// simplify writes the clauses that follow from single parts, and returns the
// rest of the limit, if there is any. That has two parts or more, can be
// broken, and has no part that breaks it alone.
func (f *Formula) simplify(l limit) (limit, bool) {
	for {
		l.dropExcuses()
		if l.most < 0 {
			f.addUnless(l.excuses)
			return l, false
		}
		cut := false
		for i, part := range l.parts {
			if n := part.within(l.most); n < len(part) {
				f.addUnless(l.excuses, -part[n].lit)
				l.parts[i], cut = part[:n], true
			}
		}
		l.parts = slices.DeleteFunc(l.parts, func(part ladder) bool { return len(part) == 0 })
		if sumOfTops(l.parts) <= l.most {
			return l, false
		}
		if !cut {
			l.divide()
			return l, true
		}
	}
}

// dropExcuses takes out each part that satisfies the limit just by being under
// its top. That finds clauses, implications and "big-M" terms.
func (l *limit) dropExcuses() {
	excess := sumOfTops(l.parts) - l.most
	l.parts = slices.DeleteFunc(l.parts, func(part ladder) bool {
		if part.top()-part.at(len(part)-1).value < excess {
			return false
		}
		l.excuses = append(l.excuses, -part[len(part)-1].lit)
		l.most -= part.top()
		return true
	})
}

// divide cancels the common factor of the values.
func (l *limit) divide() {
	var factor int64
	for _, part := range l.parts {
		for _, r := range part {
			if factor = ir.GCD(factor, r.value); factor == 1 {
				return
			}
		}
	}
	for i, part := range l.parts {
		l.parts[i] = part.mapped(func(v int64) int64 { return v / factor })
	}
	l.most /= factor
}

// encode writes a simplified limit in the way that suits its size. Sizes are
// hard to foresee, so it tries the encodings under a budget of clauses.
func (f *Formula) encode(l limit) {
	if l.most == 1 {
		f.atMostOne(l)
		return
	}
	start, adders := f.Size(), adderClauses(l)
	budget := min(adders*adderRatio, adders+spareClauses)
	fits := f.totaliser(l, budget)
	if fits {
		budget = f.size.Clauses - start.Clauses - 1
	}
	f.Rewind(start)
	if f.diagram(l, budget) {
		return
	}
	f.Rewind(start)
	if fits {
		f.totaliser(l, budget+1)
	} else {
		f.adders(l)
	}
}

// adderClauses estimates the size of the adders: one for each bit to be added.
func adderClauses(l limit) int {
	n := 0
	for _, charge := range (Sum{parts: l.parts}).Charges() {
		n += bits.OnesCount64(uint64(charge.Amount))
	}
	return n * fullAdderClauses
}

// atMostOne writes a simplified limit of 1, whose parts are all single literals.
func (f *Formula) atMostOne(l limit) {
	if len(l.parts) <= pairwiseMost {
		for i, a := range l.parts {
			for _, b := range l.parts[:i] {
				f.addUnless(l.excuses, -a[0].lit, -b[0].lit)
			}
		}
		return
	}
	seen := l.parts[0][0].lit // true if an earlier literal is
	for i, part := range l.parts[1:] {
		f.addUnless(l.excuses, -seen, -part[0].lit)
		if i+2 < len(l.parts) {
			next := f.NewVar()
			f.Add(-seen, next)
			f.Add(-part[0].lit, next)
			seen = next
		}
	}
}
