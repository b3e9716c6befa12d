package moves

var kempeFamily = family{
	name: "kempe-chain", phrase: "a Kempe chain of %[1]s in two %[2]s", find: findKempeChains,
	placings:   []*placing{&exchange},
	keepsRules: true,
}

// kempeChains are bundles of the movers of two places that conflicts connect. Exchanging one makes no new conflict.
type kempeChains struct {
	*view
	home  int32
	sides [2][]int32 // at home, and in the other place
}

func findKempeChains(v *view) bundle {
	if !v.crowded || v.conflicts == nil || !v.hasManyConflicts() {
		return nil
	}
	return &kempeChains{view: v}
}

// hasManyConflicts reports whether a mover has, on average, a conflict in at least every
// fourth place. Otherwise nearly every chain would be a plain shift or swap.
func (v *view) hasManyConflicts() bool {
	conflicts := 0
	for _, links := range v.conflicts.Links {
		conflicts += len(links)
	}
	return v.conflicts.Links == nil || 4*conflicts >= len(v.movers.Members)*len(v.places.Members)
}

// shortestChain is the length up to which a chain is always followed. Long ones cost much to price and seldom pay.
const shortestChain = 6

func (b *kempeChains) choose(s start) bool {
	if s.home == none {
		return false
	}
	places, most := [2]int32{s.home, s.place}, b.drawSize(shortestChain, maxBulkOps/4)
	b.home, b.sides = s.home, [2][]int32{append(b.sides[0][:0], s.mover), b.sides[1][:0]}
	b.marks[s.mover] = true
	var done [2]int
	for side := 0; done[side] < len(b.sides[side]) && len(b.sides[0])+len(b.sides[1]) <= most; side = 1 - side {
		for _, mover := range b.sides[side][done[side]:] {
			residents := b.places.Members[places[1-side]]
			for _, other := range residents {
				if b.conflicts.At(mover, other) > 0 && !b.marks[other] {
					b.sides[1-side], b.marks[other] = append(b.sides[1-side], other), true
				}
			}
			b.state.Work += int64(len(residents) / 5)
		}
		done[side] = len(b.sides[side])
	}
	for _, movers := range b.sides {
		for _, mover := range movers {
			b.marks[mover] = false
		}
	}
	return len(b.sides[0])+len(b.sides[1]) <= most
}

func (b *kempeChains) at(place int32, movers []int32) []int32 {
	return append(movers, b.sides[sideOf(place != b.home)]...)
}
