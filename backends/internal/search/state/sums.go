package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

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

// A role's sums are slow if a pair counts in slowFeeds on average, and quick if in so many times fewer than that.
const slowFeeds, quicker = 32, 8

// quickOf returns the sums that are quick, if others are slow. Pricing those first rules most moves out.
func (s *State) quickOf(all []summed) (quick []summed) {
	feeds := make([]float64, len(s.Roles))
	for _, note := range s.Model.Graph.Notes {
		if role := note.Site.Role; note.Members != nil {
			feeds[role] += float64(len(note.Members)) / float64(s.Model.Owners(role)*s.Model.Owners(role.Other()))
		}
	}
	for _, k := range all {
		if slowest := slices.Max(feeds); slowest >= slowFeeds && feeds[k.role]*quicker <= slowest {
			quick = append(quick, k)
		}
	}
	return quick
}
