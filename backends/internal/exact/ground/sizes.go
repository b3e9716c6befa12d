package ground

import "asgc/compile/ir"

// maxSizeChoices is the most sizes that get a binary each. Past it each span does.
const maxSizeChoices = 16

// sizes writes the rows of every assign's sizes.
func (b *builder) sizes() {
	// For each assign and side, over the blocks that have gaps: their pairs, and
	// the same number in terms of their binaries.
	type gapped struct{ pairs, binaries total }
	sums := make([][2]gapped, len(b.model.Assigns))
	b.pairs.holders(func(h holder) {
		b.part = &part{"assign", h.role().String()}
		b.spend(b.pairs.width(h))
		for _, block := range b.pairs.blocks(h) {
			count := block.count()
			if again, ok := b.size(count, block.sizes); ok {
				sums[h.assign.Index][h.side].pairs.add(count, 1)
				sums[h.assign.Index][h.side].binaries.add(again, 1)
			}
		}
	})
	// The other side limits the total. Said of the binaries, that limit rounds:
	// 20 judges fill at most two of five panels of 3 or 5, not two and a half.
	for i, assign := range b.model.Assigns {
		b.part = &part{"assign", assign.Name()}
		for _, sum := range sums[i] {
			low, high := b.bounds(sum.pairs.affine())
			binaries := sum.binaries.affine()
			b.cut(binaries.shifted(-low))
			b.cut(constant(high).minus(binaries))
		}
	}
}

func (block block) count() affine {
	terms := make([]term, len(block.atoms))
	for i, a := range block.atoms {
		terms[i] = term{a, 1}
	}
	return affine{terms: terms}
}

// size keeps a count to its sizes. If that takes a binary for each size, it
// returns the count in terms of those.
func (b *builder) size(count affine, sizes ir.Sizes) (affine, bool) {
	switch len(sizes) {
	case 0:
		b.assert(never)
	case 1:
		b.between(count, int64(sizes[0].Least), int64(sizes[0].Most))
	default:
		c := b.newChoice(count, singly(sizes))
		c.write(b)
		if least, most := c.ends(); least.equal(most) {
			b.counts[string(count.appendKey(nil))] = least
			return least, true
		}
	}
	return affine{}, false
}

// singly splits sizes into spans of one size each, if they are few.
func singly(sizes ir.Sizes) []span {
	var wide, single []span
	for _, s := range sizes {
		wide = append(wide, span{int64(s.Least), int64(s.Most)})
		for n := int64(s.Least); n <= int64(s.Most) && len(single) <= maxSizeChoices; n++ {
			single = append(single, span{n, n})
		}
	}
	if len(single) > maxSizeChoices {
		return wide
	}
	return single
}

// recount returns a, or if a counts a block whose sizes have gaps, the same
// count in terms of the block's binaries. Any function of that is linear.
func (b *builder) recount(a affine) affine {
	if len(b.counts) == 0 || a.fixed() {
		return a
	}
	base, scale := a.primitive()
	b.key = base.appendKey(b.key[:0])
	if count, ok := b.counts[string(b.key)]; ok {
		return count.times(scale).shifted(a.constant)
	}
	return a
}
