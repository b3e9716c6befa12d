package moves

import "slices"

var clusterFamily = family{
	name: "cluster", phrase: "a cluster of linked %[1]s in one %[2]s", find: findClusters,
	placings: []*placing{&exchange},
	kicks:    []*placing{&exchange},
}

// clusters are bundles of movers that share a place and are joined by partners.
// In another place, the bundle is as many movers as have to make room for it.
type clusters struct {
	*view
	start
	own []int32
}

func findClusters(v *view) bundle {
	if !v.crowded || v.partners == nil {
		return nil
	}
	return &clusters{view: v}
}

func (b *clusters) choose(s start) bool {
	if s.home == none {
		return false
	}
	b.start = s
	b.own = b.grow(b.own[:0], s.mover, s.home, b.drawSize(2, maxBulkOps/4))
	return len(b.own) > 1
}

// grow appends a mover and its partners in a place, breadth first, up to a total.
func (b *clusters) grow(movers []int32, seed, place int32, total int) []int32 {
	first := len(movers)
	movers = append(movers, seed)
	for _, mover := range movers {
		b.marks[mover] = true
	}
	for next := first; next < len(movers) && len(movers) < total; next++ {
		partners := b.partners[movers[next]]
		for i, at := 0, int(b.random.Below(len(partners))); i < len(partners) && len(movers) < total; i++ {
			if partner := partners[(at+i)%len(partners)]; !b.marks[partner] && b.state.Has(b.role, partner, place) {
				movers, b.marks[partner] = append(movers, partner), true
			}
		}
		b.state.Work += int64(1 + len(partners)/2)
	}
	for _, mover := range movers {
		b.marks[mover] = false
	}
	return movers
}

func (b *clusters) at(place int32, movers []int32) []int32 {
	if place == b.home {
		return append(movers, b.own...)
	}
	// Those that must leave are as many as the place has no room for, or as home cannot do without.
	here, there, count := b.places.Members[b.home], b.places.Members[place], len(b.own)
	total := max(len(there)+count-int(b.places.Limits[place].Most), int(b.places.Limits[b.home].Least)-len(here)+count)
	if !b.places.Plain {
		total = count
	}
	for tries, seed := 0, b.other; len(movers) < total && tries < total; tries, seed = tries+1, none {
		if seed == none {
			seed = b.pick(there)
		}
		if seed != none && !slices.Contains(movers, seed) {
			movers = b.grow(movers, seed, place, total)
		}
	}
	return movers
}
