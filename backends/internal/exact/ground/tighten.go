package ground

import (
	"cmp"
	"maps"
	"slices"
)

// tightenProducts multiplies sizes by pairs. If an item is in a group of at most
// four, it shares that group with at most three others; and if it is not, with
// none. Without such rows the relaxation of a cost on pairs of items is useless.
func (b *builder) tightenProducts() {
	type key struct {
		pair   atom
		family familyID
	}
	type partners struct {
		products []term
		known    int // the partners whose product has a variable or cannot be 1
		part     *part
	}
	found := map[key]*partners{}
	for i, n := range b.nodes {
		self := b.pairs.end + atom(i)
		c, ok := n.definition.(conjunction)
		if !ok || !b.ofTwoPairs(c) {
			continue
		}
		impossible := b.settled(self.literal()) == never
		if !impossible && !b.hasColumn(self) {
			continue
		}
		b.spend(1)
		for j, l := range c {
			for _, id := range b.familiesOf(c[1-j].atom()) {
				k := key{l.atom(), id}
				if id == noFamily || b.families[id].least == 0 && b.families[id].most == b.families[id].size {
					continue
				}
				if found[k] == nil {
					found[k] = &partners{part: n.part}
				}
				if found[k].known++; !impossible {
					found[k].products = append(found[k].products, term{self, 1})
				}
			}
		}
	}
	byPair := func(p, q key) int { return cmp.Or(cmp.Compare(p.pair, q.pair), cmp.Compare(p.family, q.family)) }
	for _, k := range slices.SortedFunc(maps.Keys(found), byPair) {
		p, f := found[k], b.families[k.family]
		if own := b.familiesOf(k.pair); slices.Contains(own[:], k.family) {
			f = family{f.size - 1, f.least - 1, f.most - 1}
		}
		b.part = p.part
		sum := affine{terms: p.products}
		if len(p.products) > f.most {
			b.cut(k.pair.affine().times(int64(f.most)).minus(sum))
		}
		if least := f.least - (f.size - p.known); least > 0 {
			b.cut(sum.plusTimes(k.pair.affine(), -int64(least)))
		}
	}
}

// ofTwoPairs reports whether c says that two pairs are both there.
func (b *builder) ofTwoPairs(c conjunction) bool {
	return len(c) == 2 && !c[0].negated() && !c[1].negated() && c[1].atom() < b.pairs.end
}
