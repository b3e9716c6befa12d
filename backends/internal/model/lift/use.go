package lift

import "slices"

// A Use is what a level charges for the owners of a role that are not empty.
type Use struct {
	Level   int
	Role    Role
	Charges []int64 // by owner
	Nodes   []int32 // that add them
	Base    int64   // what those nodes add while all are empty
}

// Uses returns the charges for use, highest level first.
func (m *Model) Uses() []Use {
	var uses []Use
	var sums map[int32]Limit
	for index, node := range m.Graph.Nodes {
		if node.Account < 0 || int(node.Account) >= m.Levels() {
			continue
		}
		source, output := m.Graph.monotone(int32(index))
		if source >= 0 && sums == nil {
			sums = m.SumsByNode()
		}
		sum, isSum := sums[source]
		if !isSum || len(sum.Members) < m.Owners(sum.Role.Other()) {
			continue
		}
		least, most := slices.Min(sum.Weights), slices.Max(sum.Weights)*int64(len(sum.Weights))
		charge := node.Coefficient * (output(least) - output(0))
		if least <= 0 || charge <= 0 || output(least) != output(most) {
			continue
		}
		at := slices.IndexFunc(uses, func(u Use) bool { return u.Level == int(node.Account) && u.Role == sum.Role })
		if at < 0 {
			at, uses = len(uses), append(uses, Use{Level: int(node.Account), Role: sum.Role, Charges: make([]int64, m.Owners(sum.Role))})
		}
		u := &uses[at]
		u.Charges[sum.Owner] += charge
		u.Nodes, u.Base = append(u.Nodes, int32(index)), u.Base+node.Coefficient*output(0)
	}
	slices.SortStableFunc(uses, func(a, b Use) int { return a.Level - b.Level })
	return uses
}

// monotone follows single inputs from a node to the one that a kernel feeds, and returns the output as a
// function of what that is fed. It returns -1 unless the function is monotone from 0 on.
func (g *Graph) monotone(index int32) (source int32, output func(int64) int64) {
	node, note := &g.Nodes[index], &g.Notes[index]
	if node.Join != JoinNone || len(note.Inputs) > 1 {
		return -1, nil
	}
	source, input, function := index, func(fed int64) int64 { return note.Offset + fed }, &g.Functions[node.Function]
	for i, stage := range function.Stages {
		isEmpty := stage.Shape == ShapeZero && i == 0 && stage.Plus == 0 && note.Offset == 0 && note.Inputs == nil
		if !isEmpty && !slices.Contains([]Shape{ShapeHinge, ShapePositive, ShapeFloor, ShapeNearest}, stage.Shape) {
			return -1, nil
		}
	}
	for _, edge := range note.Inputs {
		var inner func(int64) int64
		source, inner = g.monotone(edge.Node)
		input = func(fed int64) int64 { return note.Offset + edge.Coefficient*inner(fed) }
	}
	return source, func(fed int64) int64 { return function.At(input(fed)) }
}

// A Capacity says that the hard rules hold only if each owner's members weigh no more than its room.
type Capacity struct {
	Weights []int64 // by member; none is negative
	Rooms   []int64 // by owner; NoLimit if there is none
}

// Capacities returns those of a role, its sizes first. Where a member's weight depends on the owner, it is the least.
func (m *Model) Capacities(role Role) []Capacity {
	owners, members := m.Owners(role), m.Owners(role.Other())
	open := func(weight int64) Capacity {
		return Capacity{slices.Repeat([]int64{weight}, members), slices.Repeat([]int64{NoLimit}, owners)}
	}
	all := []Capacity{open(1)}
	for owner := range int32(owners) {
		all[0].Rooms[owner] = int64(m.Most(role, owner))
	}
	// The owners' first limits make one capacity, their second ones another, and so on.
	found, weighed := make([]int, owners), map[[2]*int64]bool{}
	for _, limit := range m.Limits() {
		if limit.Role != role || limit.Most >= NoLimit || len(limit.Members) == 0 || slices.Min(limit.Weights) < 0 {
			continue
		}
		if found[limit.Owner]++; found[limit.Owner] == len(all) {
			if len(all) == mostCapacities {
				found[limit.Owner]--
				continue
			}
			all = append(all, open(NoLimit))
		}
		c := all[found[limit.Owner]]
		c.Rooms[limit.Owner] = limit.Most
		if key := [2]*int64{&c.Weights[0], &limit.Weights[0]}; !weighed[key] {
			weighed[key] = true
			own := make([]int64, members)
			for i, member := range limit.Members {
				own[member] = limit.Weights[i]
			}
			for member, weight := range own {
				c.Weights[member] = min(c.Weights[member], weight)
			}
		}
	}
	return all
}

// mostCapacities keeps a model with a limit for each of many classes from having a capacity for each.
const mostCapacities = 8
