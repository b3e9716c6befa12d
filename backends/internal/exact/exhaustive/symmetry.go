package exhaustive

import (
	"asgc/backends/internal/model/symmetry"
	"asgc/compile/ir"
)

// breakSymmetry keeps only the assignments that no swap makes greater as a word
// of 0s and 1s. Comparing just the first letters is sound, and does most of the work.
func (u *unroller) breakSymmetry() {
	const mostLetters = 100
	letter := func(p symmetry.Pair) wire { return u.pair(u.model.Assigns[p.Assign], ir.ItemSide, p.Item, p.Group) }
	for _, swap := range symmetry.Find(u.ctx, u.model) {
		equal, letters := yes, 0
		for p, q := range swap.Moves(u.model) {
			own, mirrored := letter(p), letter(q)
			u.require(u.or(not(equal), own, not(mirrored)))
			equal = u.and(equal, u.or(not(own), mirrored))
			if letters++; letters == mostLetters || equal == no || !u.step(1) {
				break
			}
		}
	}
}
