package lift

import (
	"slices"

	"asgc/compile/ir"
)

// NoLimit is the upper end of a Limit that is open, and its negation the lower.
const NoLimit = 1 << 62

// A Limit says that the hard rules hold only if the weights of an owner's
// members add up to between Least and Most. Limits may share their lists.
type Limit struct {
	Site
	Members     []int32 // ascending; the others weigh nothing
	Weights     []int64 // one for each of Members
	Least, Most int64
}

// Limits returns the limits that follow from the accounts which depend on one sum alone.
func (m *Model) Limits() []Limit {
	feeders := make([]int, len(m.Accounts))
	for _, node := range m.Graph.Nodes {
		if node.Account >= 0 && node.Coefficient != 0 {
			feeders[node.Account]++
		}
	}
	var limits []Limit
	sums := m.SumsByNode()
	for index, node := range m.Graph.Nodes {
		if !m.IsRule(int(node.Account)) || node.Coefficient == 0 || feeders[node.Account] != 1 {
			continue
		}
		output := interval{}.before(node.Coefficient, m.Accounts[node.Account].Base)
		source, input := m.Graph.traceBack(int32(index), output)
		if limit, isSum := sums[source]; isSum && input != everything {
			limit.Least, limit.Most = input.low, input.high
			limits = append(limits, limit)
		}
	}
	return limits
}

// Hopeless reports whether some hard rule is seen to be broken whatever is assigned.
func (m *Model) Hopeless() bool {
	if len(m.Pairs)+len(m.Sequences)+len(m.Products)+len(m.Meetings)+len(m.Tallies) > 0 {
		return false // these add to accounts directly
	}
	fed := make([]bool, len(m.Accounts))
	for _, node := range m.Graph.Nodes {
		if node.Account >= 0 {
			fed[node.Account] = true
		}
	}
	for i := m.Levels(); i < len(m.Accounts); i++ {
		if !fed[i] && m.Accounts[i].Base > 0 {
			return true
		}
	}
	return false
}

// SumsByNode returns the owner and the weights of each node that Sums feed.
func (m *Model) SumsByNode() map[int32]Limit {
	found := map[int32]Limit{}
	add := func(l Limit, member int, weight int64) Limit {
		if weight != 0 {
			l.Members, l.Weights = append(l.Members, int32(member)), append(l.Weights, weight)
		}
		return l
	}
	for index, sums := range m.Sums {
		columns := make([]Limit, sums.Columns)
		for member, entries := range sums.Shared {
			for _, entry := range entries {
				columns[entry.Column] = add(columns[entry.Column], member, entry.Weight)
			}
		}
		for slot, node := range sums.Slots {
			if l := columns[slot%sums.Columns]; node >= 0 {
				l.Site = Site{Role(index), int32(slot / sums.Columns)}
				found[node] = l
			}
		}
		for owner, rows := range sums.Own {
			for _, row := range rows {
				l := Limit{Site: Site{Role(index), int32(owner)}}
				for member, weight := range row.Weights {
					l = add(l, member, weight)
				}
				found[row.Node] = l
			}
		}
		for member, taps := range sums.Taps {
			for _, tap := range taps {
				l := add(found[tap.Node], member, tap.Weight)
				l.Site = Site{Role(index), tap.Owner}
				found[tap.Node] = l
			}
		}
	}
	return found
}

// traceBack follows single inputs from a node to the one that a kernel feeds.
// It returns that, or -1, and what the kernel must give for the wanted output.
func (g *Graph) traceBack(index int32, wanted interval) (int32, interval) {
	for {
		node, note := g.Nodes[index], g.Notes[index]
		if node.Join != JoinNone || len(note.Inputs) > 1 {
			return -1, everything
		}
		for _, stage := range slices.Backward(g.Functions[node.Function].Stages) {
			wanted = stage.preimage(wanted).before(stage.Times, stage.Plus)
		}
		if len(note.Inputs) == 0 {
			return index, wanted.before(1, note.Offset)
		}
		index, wanted = note.Inputs[0].Node, wanted.before(note.Inputs[0].Coefficient, note.Offset)
	}
}

// An interval is the whole numbers from low to high.
type interval struct{ low, high int64 }

var everything = interval{-NoLimit, NoLimit}

// before returns the numbers x for which x*times + plus is in the interval.
func (v interval) before(times, plus int64) interval {
	if times < 0 {
		v, times, plus = interval{-v.high, -v.low}, -times, -plus
	}
	out := everything
	if times > 0 && v.low > -NoLimit {
		out.low = -ir.FloorDiv(plus-v.low, times)
	}
	if times > 0 && v.high < NoLimit {
		out.high = ir.FloorDiv(v.high-plus, times)
	}
	return out
}

// preimage covers the numbers that the stage's shape maps into an interval.
func (s Stage) preimage(v interval) interval {
	out := everything
	switch s.Shape {
	case ShapeHinge, ShapePositive:
		if v.low > 0 {
			out.low = v.low
		}
		if s.Shape == ShapeHinge || v.high <= 0 {
			out.high = v.high
		}
	case ShapeAbs:
		out = interval{-v.high, v.high}
	case ShapeZero:
		if v.low > 0 {
			out = interval{}
		}
	default:
	}
	return out
}
