package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// A summed prices a lift.Sums.
type summed struct {
	lift.Sums
	role lift.Role
	// common are the columns in which most members count 1. Shared then has what each differs
	// from that by, and the rest depends only on the size of the set.
	common []int32
}

// fewestCommon is the number of common columns from which it pays to treat them apart.
const fewestCommon = 8

// newSummed looks for common columns where the sizes are fixed, so that most moves leave those alone.
func (s *State) newSummed(sums lift.Sums, role lift.Role) summed {
	k, ones := summed{Sums: sums, role: role}, make([]int, sums.Columns)
	for _, entries := range sums.Shared {
		for _, entry := range entries {
			if entry.Weight == 1 {
				ones[entry.Column]++
			}
		}
	}
	for column, count := range ones {
		if 2*count > len(sums.Shared) {
			k.common = append(k.common, int32(column))
		}
	}
	isElastic := func(l Limits) bool { return l.Least < l.Most }
	if len(k.common) < fewestCommon || slices.ContainsFunc(s.Roles[role].Limits, isElastic) {
		return summed{Sums: sums, role: role}
	}
	k.Shared = make([][]lift.Entry, len(sums.Shared))
	for member, entries := range sums.Shared {
		weights := make([]int64, sums.Columns)
		for _, entry := range entries {
			weights[entry.Column] = entry.Weight
		}
		for _, column := range k.common {
			weights[column]--
		}
		for column, weight := range weights {
			if weight != 0 {
				k.Shared[member] = append(k.Shared[member], lift.Entry{Column: int32(column), Weight: weight})
			}
		}
	}
	return k
}

// runCommon feeds the common columns of the set that an op concerns with the change in its size, if that op is its
// first.
func (s *State) runCommon(k *summed, move Move, op int) {
	owner, changes := s.changesOf(k.role, move, op)
	growth := int64(0)
	for _, c := range changes {
		growth += int64(c.sign)
	}
	for i := 0; i < len(k.common) && growth != 0; i++ {
		if node := k.Slots[int(owner)*k.Columns+int(k.common[i])]; node >= 0 {
			s.graph.feed(node, growth)
		}
	}
}

func (s *State) runSums(k *summed, move Move) {
	g := &s.graph
	for i := range move {
		owner, member, ok := move[i].on(k.role)
		if !ok {
			continue
		}
		if k.common != nil {
			s.runCommon(k, move, i)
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
