// Package bound proves, by counting, costs that no assignment can go under. A
// search that reaches one can stop and call its answer optimal.
//
// A level's cost is split into parts, and each part is bounded by itself: an
// even spread for meetings, each owner's cheapest members for costs of single
// pairs, the supply of each class of member for functions of tallies, and total
// size over capacity for groups in use. Other hard rules are ignored.
package bound

import (
	"context"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// Level returns a bound on the cost of a level, or false if it has none.
func Level(ctx context.Context, m *lift.Model, level int) (int64, bool) {
	cost, ok := ByParts(ctx, m, level)
	if neverNegative(m.Source, level) && (!ok || cost < 0) {
		return 0, true
	}
	return cost, ok
}

func neverNegative(m *ir.Model, level int) bool {
	return !slices.ContainsFunc(m.Rules, func(r *ir.Rule) bool {
		return !r.Verb.Hard() && r.Level == level && (r.Verb == ir.Maximize || r.Weight.Range.Low < 0 || r.Body.Range.Low < 0)
	})
}

// exactly is the magnitude up to which sums in floating point are exact, with room to spare.
const exactly = 1 << 50

// ByParts is Level, but reads only the lifted model and not its source. So it suits one from which terms have been taken.
func ByParts(ctx context.Context, m *lift.Model, level int) (int64, bool) {
	cost, ok := addParts(ctx, m, level, 0)
	uses := slices.DeleteFunc(m.Uses(), func(use lift.Use) bool { return use.Level != level })
	if len(uses) == 0 {
		return cost, ok
	}
	others, charges := *m, 0.0
	others.Graph.Nodes = slices.Clone(m.Graph.Nodes)
	for _, use := range uses {
		charges += fewest(m, use)
		for _, node := range use.Nodes {
			others.Graph.Nodes[node].Account = -1
		}
	}
	if packed, known := addParts(ctx, &others, level, charges); known && (!ok || packed > cost) {
		return packed, true
	}
	return cost, ok
}

// addParts adds the bounds of a level's parts to that of those which the model no longer has.
func addParts(ctx context.Context, m *lift.Model, level int, known float64) (int64, bool) {
	negative := func(p *lift.Pair) bool { return lift.Feeds(p.Sinks, level) && !p.NeverNegative() }
	unknown := func(s *lift.Sequence) bool { return lift.Feeds(s.Sinks, level) }
	if slices.ContainsFunc(m.Pairs, negative) || slices.ContainsFunc(m.Sequences, unknown) {
		return 0, false
	}
	total := float64(m.Accounts[level].Base)
	magnitude := math.Abs(total)
	add := func(part float64) { total, magnitude = total+part, magnitude+math.Abs(part) }
	add(known)
	for _, meeting := range m.Meetings {
		if int(meeting.Account) == level {
			add(meetings(m, meeting))
		}
	}
	for _, tally := range m.Tallies {
		if int(tally.Account) == level {
			add(tally.Least())
		}
	}
	for _, product := range m.Products {
		if int(product.Account) == level {
			add(product.Least)
		}
	}
	families, others := tallies(m, level)
	for assign := range m.Relations {
		for _, linear := range m.Relations[assign].Linear {
			if linear.Level == level && !absorb(families, assign, linear.Weights) {
				add(cheapest(m, assign, linear.Weights))
			}
		}
	}
	for _, f := range families {
		add(f.bound(ctx))
	}
	for _, node := range others {
		c, note := float64(m.Graph.Nodes[node].Coefficient), &m.Graph.Notes[node]
		add(min(c*note.Least, c*note.Most))
	}
	return int64(total), magnitude < exactly
}

// degree returns the fewest and most members that an owner holds.
func degree(m *lift.Model, role lift.Role, owner int32) (least, most int) {
	declared := m.Role(role)
	if sizes := declared.Sizes[owner]; len(sizes) > 0 {
		least = sizes[0].Least * declared.Blocks
	}
	most = m.Most(role, owner)
	return min(least, most), most
}

// meetings spreads the meetings that the sizes force as evenly as can be.
func meetings(m *lift.Model, k *lift.Meeting) float64 {
	members := int64(m.Owners(k.Roles[0].Other()))
	const longestTable = 256 // the even spread is quadratic in it
	if k.Class != nil || k.Roles[0] != k.Roles[1] {
		return k.Least()
	}
	pairs := members * (members - 1) / 2
	if k.Near[0] != nil || len(k.Tables[0]) > longestTable {
		return float64(pairs) * float64(slices.Min(k.Tables[0]))
	}
	fewest, most := meetingsHeld(m, k.Roles[0])
	return float64(lift.EvenSpread(k.Tables[0], pairs, fewest, most))
}

// meetingsHeld bounds the number of pairs within all the sets of a role.
func meetingsHeld(m *lift.Model, role lift.Role) (fewest, most int64) {
	unseated := 0
	for member := range int32(m.Owners(role.Other())) {
		least, _ := degree(m, role.Other(), member)
		unseated += least
	}
	// roomAt counts the owners that can go from each size to the next.
	roomAt := make([]int, m.Widest(role)+1)
	for owner := range int32(m.Owners(role)) {
		low, high := degree(m, role, owner)
		fewest, most, unseated = fewest+int64(low*(low-1)/2), most+int64(high*(high-1)/2), unseated-low
		roomAt[low]++
		roomAt[high]--
	}
	for size, open := 0, 0; size < len(roomAt) && unseated > 0; size++ {
		open += roomAt[size]
		fewest, unseated = fewest+int64(min(open, unseated)*size), unseated-open
	}
	return fewest, most
}

// cheapest gives each owner its cheapest admissible members, from whichever
// side that proves more.
func cheapest(m *lift.Model, assign int, w lift.Weights) float64 {
	r := &m.Relations[assign]
	const maxPairs = 5_000_000
	if w.Cells == nil || r.Items*r.Groups > maxPairs {
		if w.NeverNegative() {
			return 0
		}
		return math.Inf(-1)
	}
	best := math.Inf(-1)
	var costs []int64
	for side := range ir.Side(2) {
		role, total := lift.RoleOf(assign, side), 0.0
		for owner := range int32(m.Owners(role)) {
			costs = costs[:0]
			for member := range int32(m.Owners(role.Other())) {
				ends := [2]int32{owner, member}
				if item, group := ends[side], ends[1-side]; r.Admits(item, group) {
					costs = append(costs, w.Cells[int(item)*w.StrideA+int(group)*w.StrideB])
				}
			}
			least, most := degree(m, role, owner)
			total += sumOfLeast(costs, least, most)
		}
		best = max(best, total)
	}
	return best
}

// sumOfLeast returns the least sum of between least and most of the costs.
func sumOfLeast(costs []int64, least, most int) (total float64) {
	if most == 1 && len(costs) > 0 {
		costs[0] = slices.Min(costs)
	} else {
		slices.Sort(costs)
	}
	for i, cost := range costs {
		if i >= most || i >= least && cost >= 0 {
			break
		}
		total += float64(cost)
	}
	return total
}
