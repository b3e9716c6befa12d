package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// A Kind is a shape of move.
type Kind uint8

// The kinds.
const (
	Shift    Kind = iota // a mover leaves one place for another, or takes one more
	Eject                // a shift that displaces a mover, who shifts in turn
	Resize               // one pair is added or dropped, and then whatever the sizes need
	Hand                 // one mover takes one more place and another gives one up, which keeps totals and means
	Swap                 // two movers trade places, or one takes the other's
	Cycle                // three or more movers pass their places on
	Follow               // a mover joins a partner, and those whom that displaces join theirs
	Run                  // two places trade all their movers within a stretch of the movers' order
	Exchange             // two places trade all their movers
	Kempe                // two places trade a set of movers that no conflict ties to the others
	Trade                // two places trade a few movers for a few, of about the same weight
	Rebuild              // the movers of a few places are taken out and put back greedily
	Empty                // a place's movers go to other places that are in use
	Replan               // a stretch of one or two movers' places is planned afresh
	Bonded               // items that must stay together move as one
	Row                  // every shift and swap of one mover; the search scans these itself, with state.Rows
	kinds
)

func (k Kind) String() string {
	return [kinds]string{
		"shift", "ejection chain", "resize", "hand over", "swap", "cycle", "follow partners", "trade a stretch", "exchange two groups",
		"Kempe chain", "few for few", "ruin and rebuild", "empty a group", "re-plan a stretch", "move bonded items", "rows of shifts and swaps",
	}[k]
}

// An Aim is a rule for choosing the first mover and its new place.
type Aim uint8

// The aims.
const (
	Anywhere  Aim = iota
	Candidate     // a place that costs the mover little, or that it has lately held
	Recent        // a pair that a like move has lately dropped, since most pairs settle early and stay
	AtFault       // where a rule is broken or a goal has cost
	Balance       // from a place that has too many of some class to one that has too few
	Partner       // the place of a mover that a rule or goal names with this one
)

// A Way is a kind of move with an aim, on an assign as seen from the role that its movers own.
type Way struct {
	Kind Kind
	Aim  Aim
	Role lift.Role

	movers int  // how many the role has
	staged bool // the places take one mover of each block, so a plan can choose among them
}

// Ways lists the ways that the model's sizes and rules call for.
func (g *Generator) Ways() []Way {
	var ways []Way
	for _, v := range g.views {
		if v == nil {
			continue
		}
		aims := []Aim{Anywhere, Recent, AtFault}
		if v.candidates.places != nil {
			aims = append(aims, Candidate)
		}
		if v.partners != nil {
			aims = append(aims, Partner)
		}
		for _, kind := range g.kindsOf(v) {
			own := aims
			switch {
			case kind == Row || kind == Empty:
				own = aims[:1]
			case kind == Follow:
				own = []Aim{Partner, Recent, AtFault}
			case kind >= Exchange && kind != Trade:
				own = []Aim{Anywhere, AtFault}
			case kind <= Cycle && kind != Resize && kind != Hand && g.state.Model.Sums[v.role.Other()].Columns > 0:
				own = append(slices.Clip(aims), Balance)
			}
			for _, aim := range own {
				ways = append(ways, Way{kind, aim, v.role, len(v.movers.Members), len(v.stretches) > 0})
			}
		}
	}
	if len(g.bonds) > 0 && len(ways) > 0 {
		ways = append(ways, Way{Kind: Bonded, Role: ways[0].Role})
	}
	return ways
}

func (g *Generator) kindsOf(v *view) []Kind {
	m, places := g.state.Model, v.role.Other()
	elastic, several := isElastic(v.places), m.Widest(places) > 1
	var kinds []Kind
	for kind, wanted := range [...]bool{
		Shift:    elastic,
		Eject:    elastic,
		Resize:   isElastic(v.movers) || slices.ContainsFunc(v.places.Limits, func(l state.Limits) bool { return l.Gaps }),
		Hand:     isElastic(v.movers),
		Swap:     true,
		Cycle:    true,
		Follow:   v.partners != nil && several,
		Run:      several && ordersMembers(m, places),
		Exchange: several && tellsApart(m, places),
		Kempe:    several && v.conflicts != nil && isCrowded(v),
		Trade:    several && elastic && v.loads != nil,
		Rebuild:  several,
		Empty:    several && v.chargesForUse,
		Replan:   v.stretches != nil,
		Row:      g.state.Rows(v.role) != nil,
	} {
		if wanted {
			kinds = append(kinds, Kind(kind))
		}
	}
	return kinds
}

func isElastic(r *state.Role) bool {
	return r.Blocks == 0 || slices.Contains(r.Block, -1) ||
		slices.ContainsFunc(r.Limits, func(limits state.Limits) bool { return limits.Least < limits.Most })
}

// ordersMembers reports whether the order of a role's members may matter.
func ordersMembers(m *lift.Model, role lift.Role) bool {
	return m.Role(role).Blocks > 1 || len(m.General) > 0 || slices.ContainsFunc(m.Sequences, func(s *lift.Sequence) bool { return s.Role == role })
}

// PlacesAreAlike reports whether the model has one assign, in which each mover takes
// at most one place and nothing tells the places apart.
func PlacesAreAlike(m *lift.Model) bool {
	return len(m.Relations) == 1 && m.Role(m.MoverRole(0)).Blocks == 1 && m.Widest(m.MoverRole(0)) == 1 &&
		m.Relations[0].Forbidden.Count() == 0 && !tellsApart(m, m.MoverRole(0).Other())
}

// tellsApart reports whether it may matter which owner of a role holds a given set.
func tellsApart(m *lift.Model, role lift.Role) bool {
	sums, sizes := &m.Sums[role], m.Role(role).Sizes
	if len(m.Products)+len(m.Sequences)+len(m.Relations[role.Assign()].Linear)+len(m.Tallies)+len(m.General) > 0 || len(m.Relations) > 1 ||
		m.Widest(role.Other()) > 1 || sums.Own != nil || sums.Taps != nil || m.Sums[role.Other()].Columns > 0 ||
		slices.ContainsFunc(sizes, func(own ir.Sizes) bool { return !slices.Equal(own, sizes[0]) }) {
		return true
	}
	// The owners' sums may still be held to different limits.
	nodes := m.Graph.Nodes
	for at, node := range sums.Slots {
		first := sums.Slots[at%sums.Columns]
		if node != first && (min(node, first) < 0 || nodes[node].Function != nodes[first].Function || nodes[node].Coefficient != nodes[first].Coefficient) {
			return true
		}
	}
	return false
}
