package state

import "asgc/backends/internal/model/lift"

// A summed prices a lift.Sums.
type summed struct {
	lift.Sums
	role   lift.Role
	counts *counts // nil, or the columns that Shared leaves out
}

func (s *State) newSummed(sums lift.Sums, role lift.Role) summed {
	k := summed{Sums: sums, role: role}
	k.counts, k.Shared = takeCounts(sums, s.Model.Owners(role))
	return k
}

func (s *State) runSums(k *summed, move Move) {
	g := &s.graph
	for i := range move {
		owner, member, ok := move[i].on(k.role)
		if !ok {
			continue
		}
		if k.counts != nil {
			s.runCounts(k, move, i)
		}
		sign := int64(move[i].Sign)
		if k.Shared != nil {
			slots := k.Slots[int(owner)*k.Columns:]
			for _, entry := range k.Shared[member] {
				if node := slots[entry.Column]; node >= 0 {
					g.feed(node, sign*entry.Weight)
				}
			}
		}
		if k.Own != nil {
			rows := k.Own[owner]
			for r := range rows {
				g.feed(rows[r].Node, sign*rows[r].Weights[member])
			}
		}
		if k.Taps != nil {
			g.feedTaps(k.Taps[member], owner, sign)
		}
	}
}

func (g *graph) feedTaps(taps []lift.Tap, owner int32, sign int64) {
	for len(taps) > 4 {
		half := len(taps) / 2
		if taps[half].Owner >= owner {
			break
		}
		taps = taps[half:]
	}
	for _, tap := range taps {
		if tap.Owner > owner {
			return
		}
		if tap.Owner == owner {
			g.feed(tap.Node, sign*tap.Weight)
		}
	}
}
