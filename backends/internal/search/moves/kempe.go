package moves

// kempe moves the mover to the place, those whom it conflicts with there to its
// home, those whom they conflict with back, and so on. That makes no new conflict.
func (g *Generator) kempe(v *view, s start) bool {
	// Long chains cost much to price and seldom pay, so each next length is allowed less often.
	limit := 16
	for limit < maxBulkOps && g.random.OneIn(2) {
		limit *= 2
	}
	places, ok := [2]int32{s.home, s.place}, true
	g.pass(v, s.mover, s.home, s.place)
	g.marks[s.mover] = true
	for next := 1; next < len(g.move) && ok; next += 2 {
		mover, there := g.move[next].Ends[v.role&1], g.move[next].Ends[v.role&1^1]
		here, residents := places[0]+places[1]-there, v.places.Members[there]
		for _, other := range residents {
			if v.conflicts.At(mover, other) <= 0 || g.marks[other] {
				continue
			}
			if ok = len(g.move) < limit && g.isOpen(v, other, here); !ok {
				break
			}
			g.marks[other] = true
			g.pass(v, other, there, here)
		}
		g.state.Work += int64(len(residents) / 5)
	}
	for _, op := range g.move {
		g.marks[op.Ends[v.role&1]] = false
	}
	return ok && g.keepsSizes()
}

// isCrowded reports whether a mover has, on average, a conflict in at least every
// fourth place. Otherwise nearly every chain would be a plain shift or swap.
func isCrowded(v *view) bool {
	conflicts := 0
	for _, links := range v.conflicts.Links {
		conflicts += len(links)
	}
	return v.conflicts.Links == nil || 4*conflicts >= len(v.movers.Members)*len(v.places.Members)
}
