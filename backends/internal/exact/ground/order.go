package ground

import (
	"slices"

	"asgc/backends/internal/model/symmetry"
	"asgc/compile/ir"
)

// maxCompared is how many places of two mirror images are compared. Any prefix
// of the comparison is sound, and the first places do most of the work.
const (
	maxCompared = 64
	maxSummed   = 24 // where each row sums both prefixes
)

// worthwhile leaves out the swaps of a large type in which only a few entities
// happen to be alike. Their rows would spoil a relaxation that is nearly whole,
// and save little.
func worthwhile(swaps []symmetry.Swap) []symmetry.Swap {
	const small, share = 32, 4
	moved := map[*ir.Entity]int{}
	for _, swap := range swaps {
		moved[swap.Entity] += swap.Len()
	}
	return slices.DeleteFunc(swaps, func(s symmetry.Swap) bool {
		return s.Entity.Len() > small && moved[s.Entity]*share < s.Entity.Len()
	})
}

// breakSymmetry keeps only the assignments that no swap makes greater; see
// package symmetry.
func (b *builder) breakSymmetry(swaps []symmetry.Swap) {
	b.part = &part{"symmetry", "symmetry"}
	literalOf := func(p symmetry.Pair) literal {
		return b.pairs.literal(holder{b.model.Assigns[p.Assign], ir.GroupSide, p.Group}, p.Item)
	}
	for _, swap := range swaps {
		if b.out.terms > b.options.limit()/2 {
			return // these rows are not worth a refusal
		}
		var own, mirrored []literal
		for p, q := range swap.Moves(b.model) {
			b.spend(1)
			if l, m := literalOf(p), literalOf(q); l != m {
				own, mirrored = append(own, l), append(mirrored, m)
			}
			if len(own) == maxCompared {
				break
			}
		}
		b.notLess(own, mirrored)
	}
}

// notLess makes own at least mirrored, as words in a dictionary.
func (b *builder) notLess(own, mirrored []literal) {
	apart := true
	for i := range own {
		apart = apart && b.exclusive(own[i], mirrored[i])
	}
	single := !slices.Contains(own, always) && b.lone(sumOf(own...).terms) &&
		!slices.Contains(mirrored, always) && b.lone(sumOf(mirrored...).terms)
	if single {
		own = own[:min(len(own), maxSummed)]
	}
	equal := always
	for i := range own {
		switch {
		case single: // each has one 1 at most, and own's comes no later
			b.require(sumOf(own[:i+1]...).minus(sumOf(mirrored[:i+1]...)))
		case apart: // they differ wherever either has a 1
			b.require(sumOf(own[:i]...).minus(mirrored[i].affine()))
		default:
			b.require(sumOf(equal.not(), own[i], mirrored[i].not()).shifted(-1))
			equal = b.newNode(tie{equal, own[i], mirrored[i]}, 0, 1, 1).literal()
		}
	}
}

// A tie is 1 when two words are equal up to and including one place. Its rows
// count on the first word not to be the lesser.
type tie struct{ before, own, mirrored literal }

func (t tie) evaluate(values []int64) int64 {
	return bit(t.before.holds(values) && t.own.holds(values) == t.mirrored.holds(values))
}

func (t tie) describe() (string, bool) { return "tie", true }

// hold is asked only for notBelow.
func (t tie) hold(b *builder, self atom, _ side) {
	b.define(self, sumOf(self.literal(), t.before.not(), t.own).shifted(-1))
	b.define(self, sumOf(self.literal(), t.before.not(), t.mirrored.not()).shifted(-1))
}
