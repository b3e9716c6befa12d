package moves

// resize adds the pair or drops one of the mover's, and mends the sizes. Where
// they have gaps, that adds or drops several at once, or hands one place's size
// to another.
func (g *Generator) resize(v *view, s start) bool {
	mover, place, home := s.mover, s.place, s.home
	if home < 0 {
		home = g.holder(v.movers, mover, place)
	}
	choice := g.random.Below(3)
	if home < 0 || choice > 0 {
		if !g.isOpen(v, mover, place) {
			return false
		}
		g.add(v, mover, place)
	}
	if home >= 0 && choice < 2 {
		g.drop(v, mover, home)
	}
	return g.mend()
}

// hand adds an open pair, and drops a pair of some other mover that can spare one.
func (g *Generator) hand(v *view, s start) bool {
	mover, place := s.mover, s.place
	if !v.movers.Takes(mover, place, 1) {
		return false
	}
	movers := len(v.movers.Members)
	for tries := min(movers, 2*glance); tries > 0; tries-- {
		other := g.random.Below(movers)
		held := v.movers.Members[other]
		if other == mover || len(held) <= int(v.movers.Limits[other].Least)*v.movers.Blocks {
			continue
		}
		g.add(v, mover, place)
		g.drop(v, other, g.random.Pick(held))
		return g.mend()
	}
	return false
}
