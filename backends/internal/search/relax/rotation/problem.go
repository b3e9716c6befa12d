// Package rotation searches for schedules in which the same items are regrouped
// round after round, and only the number of meetings of each pair counts.
//
// Items and rounds are then interchangeable, and the best schedules are often
// symmetric: a few base rounds, rotated by a cyclic permutation of the items,
// and perhaps repeated. Searching base rounds alone, with one counter for each
// orbit of pairs, finds in moments what a plain search never does. Every
// symmetry that fits is tried, no symmetry among them, and those that do best
// get the most time.
package rotation

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// A Problem is a model of rounds.
type Problem struct {
	items  int
	rounds [][]int32 // the groups of each, the largest first
	sizes  []int32   // of those groups; the same in every round
	costs  []int64   // of a pair, by its number of meetings
	floor  int64     // no schedule costs less
	step   float64   // the least by which an uneven spread costs more
	groups int
	rigid  bool
}

// Rigid reports whether the model allows no sizes but those that the problem has.
func (p *Problem) Rigid() bool { return p.rigid }

const maxItems = 2000

// Recognise returns the model as a Problem, or nil if it is not one. The sizes
// of the groups are taken from start, which must keep to the model's.
func Recognise(m *lift.Model, start ir.Assignment) *Problem {
	if len(m.Relations) != 1 || len(m.Meetings) == 0 || m.Levels() > 1 ||
		len(m.Graph.Nodes)+len(m.Pairs)+len(m.Sequences)+len(m.Relations[0].Linear)+len(m.Relations[0].Forbidden.Words) > 0 {
		return nil
	}
	items, groups := m.Role(0), m.Role(1)
	once := func(s ir.Sizes) bool { return s.Allows(1) && slices.Equal(s, items.Sizes[0]) }
	p := &Problem{items: items.Owner.Len(), groups: groups.Owner.Len(), rounds: make([][]int32, items.Blocks)}
	if p.items < 3 || p.items > maxItems || items.Blocks < 2 || groups.Per != "" || slices.Contains(items.Block, -1) ||
		slices.ContainsFunc(items.Sizes, func(s ir.Sizes) bool { return !once(s) }) || m.Widest(0) != items.Blocks {
		return nil
	}
	for group, round := range items.Block {
		p.rounds[round] = append(p.rounds[round], int32(group))
	}
	if !p.takeSizes(groups, start[0]) || !p.takeCosts(m) {
		return nil
	}
	return p
}

// takeSizes reports false unless every round can have the sizes of the first,
// which are spread as evenly as they may be.
func (p *Problem) takeSizes(groups *ir.Role, start [][]int32) bool {
	seated := 0
	for _, round := range p.rounds {
		slices.SortStableFunc(round, func(a, b int32) int { return len(start[b]) - len(start[a]) })
	}
	for _, group := range p.rounds[0] {
		p.sizes, seated = append(p.sizes, int32(len(start[group]))), seated+len(start[group])
	}
	fit := func(sizes []int32) bool {
		return !slices.ContainsFunc(p.rounds, func(round []int32) bool {
			return !slices.EqualFunc(round, sizes, func(group, size int32) bool { return groups.Sizes[group].Allows(int(size)) })
		})
	}
	even := make([]int32, len(p.sizes))
	for i := range seated {
		even[i%len(even)]++
	}
	p.rigid = !slices.ContainsFunc(groups.Sizes, func(s ir.Sizes) bool { return len(s) != 1 || s[0].Least != s[0].Most })
	if fit(even) {
		p.sizes = even
	}
	return len(p.sizes) > 1 && seated == p.items && fit(p.sizes)
}

// takeCosts reports false unless all pairs have one cost that is not linear.
func (p *Problem) takeCosts(m *lift.Model) bool {
	soft, hard := make([]int64, len(p.rounds)+1), make([]int64, len(p.rounds)+1)
	for _, meeting := range m.Meetings {
		if meeting.Class != nil || meeting.Roles != [2]lift.Role{1, 1} {
			return false
		}
		for n, cost := range meeting.Tables[0] {
			if int(meeting.Account) < m.Levels() {
				soft[n] += cost
			} else {
				hard[n] += cost
			}
		}
	}
	// A broken rule counts for a few of the goals' steps: enough to go first, and
	// little enough to be crossed.
	p.costs = soft
	penalty := max(1, int64(3*leastBend(soft)))
	for n := range soft {
		p.costs[n] += penalty * hard[n]
	}
	meetings := int64(0)
	for _, size := range p.sizes {
		meetings += int64(size) * int64(size-1) / 2 * int64(len(p.rounds))
	}
	p.floor, p.step = lift.EvenSpread(p.costs, int64(p.items*(p.items-1)/2), meetings, meetings), leastBend(p.costs)
	return p.step > 0
}

// leastBend returns the least second difference that is not 0, in magnitude, or 0.
func leastBend(costs []int64) float64 {
	least := int64(0)
	for n := 2; n < len(costs); n++ {
		bend := costs[n] - 2*costs[n-1] + costs[n-2]
		if bend = max(bend, -bend); least == 0 || bend != 0 && bend < least {
			least = bend
		}
	}
	return float64(least)
}
