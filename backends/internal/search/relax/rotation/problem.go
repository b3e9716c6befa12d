// Package rotation searches for schedules in which the same items are regrouped
// round after round, by the rules that count every pair's meetings alike.
//
// Under those rules items and rounds are interchangeable, and the best schedules are often
// symmetric: a few base rounds, rotated by a cyclic permutation of the items,
// and perhaps repeated. Searching base rounds alone, with one counter for each
// orbit of pairs, finds in moments what a plain search never does. Every
// symmetry that fits is tried, no symmetry among them, and those that do best
// get the most time. The result is then renumbered to fit the other rules.
package rotation

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// A Problem is the part of a model of rounds that treats all items alike.
type Problem struct {
	items   int
	rounds  [][]int32 // the groups of each, the largest first
	sizes   []int32   // of those groups; the same in every round
	layers  []layer
	floor   int64   // no schedule costs less
	step    float64 // the least by which an uneven spread costs more
	groups  int
	partial bool
}

// A layer is one way for two items to meet in a round.
type layer struct {
	near  [][]int32 // by a group's place in its round: the places of those whose items its own meet
	costs []int64   // of a pair, by its number of meetings
	hard  []int64   // the part of those that stands for rules, until that is weighed in
}

// Partial reports whether the model has rules, goals or sizes that the problem leaves out.
func (p *Problem) Partial() bool { return p.partial }

const (
	// maxItems bounds the table of each pair's orbit.
	maxItems = 2000
	// A broken rule counts for this many of the goals' steps: enough to go first, and
	// little enough to be crossed.
	ruleSteps = 3
)

// Relax returns the part of a model that is a Problem, or nil if it has none. The
// sizes of the groups are taken from start, which must keep to the model's.
func Relax(m *lift.Model, start ir.Assignment) *Problem {
	if len(m.Relations) != 1 || len(m.Meetings) == 0 {
		return nil
	}
	items, groups := m.Role(0), m.Role(1)
	p := &Problem{items: items.Owner.Len(), groups: groups.Owner.Len(), rounds: make([][]int32, items.Blocks)}
	if p.items < 3 || p.items > maxItems || items.Blocks < 2 || groups.Per != "" || slices.Contains(items.Block, -1) ||
		slices.ContainsFunc(items.Sizes, func(s ir.Sizes) bool { return !s.Allows(1) }) || m.Widest(0) != items.Blocks {
		return nil
	}
	for group, round := range items.Block {
		p.rounds[round] = append(p.rounds[round], int32(group))
	}
	r := &m.Relations[0]
	p.partial = len(m.Graph.Nodes)+len(m.Pairs)+len(m.Products)+len(m.Tallies)+len(m.Sequences)+len(r.Linear)+len(r.Forbidden.Words) > 0
	if !p.takeSizes(groups, start[0]) {
		return nil
	}
	for _, meeting := range m.Meetings {
		p.partial = !p.takeMeeting(m, meeting) || p.partial
	}
	if !p.weigh() {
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
	p.partial = p.partial || slices.ContainsFunc(groups.Sizes, func(s ir.Sizes) bool { return len(s) != 1 || s[0].Least != s[0].Most })
	if fit(even) {
		p.sizes = even
	}
	return len(p.sizes) > 1 && seated == p.items && fit(p.sizes)
}

// takeMeeting adds a kernel's costs to its layer. It reports false unless they are
// the same for all pairs and in every round, and belong to a rule or the first level.
func (p *Problem) takeMeeting(m *lift.Model, k *lift.Meeting) bool {
	isRule := m.IsRule(int(k.Account))
	if k.Class != nil || k.Roles != [2]lift.Role{1, 1} || !isRule && k.Account > 0 {
		return false
	}
	near := p.nearIn(k, p.rounds[0])
	same := func(a, b [][]int32) bool { return slices.EqualFunc(a, b, slices.Equal) }
	if near == nil || slices.ContainsFunc(p.rounds, func(round []int32) bool { return !same(p.nearIn(k, round), near) }) {
		return false
	}
	at := slices.IndexFunc(p.layers, func(l layer) bool { return same(l.near, near) })
	if at < 0 {
		at, p.layers = len(p.layers), append(p.layers, layer{near, make([]int64, len(p.rounds)+1), make([]int64, len(p.rounds)+1)})
	}
	sums := p.layers[at].costs
	if isRule {
		sums = p.layers[at].hard
	}
	for n := range min(len(sums), len(k.Tables[0])) {
		sums[n] += k.Tables[0][n]
	}
	return true
}

// nearIn returns a layer's near for one round, or nil if its items meet those of another.
func (p *Problem) nearIn(k *lift.Meeting, round []int32) [][]int32 {
	near := make([][]int32, len(round))
	for place, group := range round {
		if k.Near[0] == nil {
			near[place] = []int32{int32(place)}
			continue
		}
		for _, entry := range k.Near[0][group] {
			other := slices.Index(round, entry.Column)
			if other < 0 || entry.Weight != 1 {
				return nil
			}
			near[place] = append(near[place], int32(other))
		}
		slices.Sort(near[place])
	}
	return near
}

// weigh adds the rules to the costs, and reports whether any of those is not linear.
func (p *Problem) weigh() bool {
	penalty := int64(1)
	for _, l := range p.layers {
		penalty = max(penalty, int64(ruleSteps*leastBend(l.costs)))
	}
	for _, l := range p.layers {
		for n := range l.costs {
			l.costs[n] += penalty * l.hard[n]
		}
		twice := int64(0) // the meetings of one round
		for place, near := range l.near {
			for _, other := range near {
				if twice += int64(p.sizes[place]) * int64(p.sizes[other]); int(other) == place {
					twice -= int64(p.sizes[place])
				}
			}
		}
		meetings := twice / 2 * int64(len(p.rounds))
		p.floor += lift.EvenSpread(l.costs, int64(p.items*(p.items-1)/2), meetings, meetings)
		if bend := leastBend(l.costs); bend > 0 && (p.step == 0 || bend < p.step) {
			p.step = bend
		}
	}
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
