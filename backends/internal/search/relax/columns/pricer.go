package columns

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

const none = -1

// A pricer makes columns, each priced as a move from the assignment that the state holds.
type pricer struct {
	*Problem
	state   *state.State
	random  *random.Source
	planner *state.Planner

	ties    ties
	options [][][]option // by owner and block; the first keeps what the state has
	move    state.Move
	feeds   []lift.Edge
}

// An option is what an owner may hold in one block.
type option struct {
	member  int32
	move    state.Move
	entries []entry
	price   float64 // of the ties, as the state has it
}

// survey takes in the state's assignment and weights, and returns the owners' present plans.
func (s *pricer) survey() []*column {
	own := s.state.Roles[s.role].Members
	s.ties, s.options = s.Problem.ties(s.state), make([][][]option, len(own))
	plans := make([]*column, len(own))
	for owner := range int32(len(own)) {
		held := s.byBlock(own[owner])
		for block, members := range s.blocks {
			s.options[owner] = append(s.options[owner], s.optionsOf(owner, held[block], members))
		}
		plans[owner] = s.newColumn(owner, held)
	}
	return plans
}

func (s *pricer) byBlock(members []int32) []int32 {
	held := slices.Repeat([]int32{-1}, len(s.blocks))
	for _, member := range members {
		held[s.state.Roles[s.role].Block[member]] = member
	}
	return held
}

func (s *pricer) optionsOf(owner, held int32, members []int32) []option {
	options, sizes := []option{{member: held}}, &s.state.Roles[s.role]
	for _, member := range append([]int32{-1}, members...) {
		if allowed := member < 0 && sizes.Allows(owner, 0) || member >= 0 && sizes.Allows(owner, 1) && s.state.Open(s.role, owner, member); member == held || !allowed {
			continue
		}
		o := option{member: member, move: s.replace(nil, owner, held, member)}
		o.entries, o.price = s.entriesOf(o.move)
		options = append(options, o)
	}
	return options
}

func (s *pricer) replace(move state.Move, owner, held, member int32) state.Move {
	if held >= 0 && held != member {
		move = append(move, state.OpOn(s.role, owner, held, -1))
	}
	if member >= 0 && held != member {
		move = append(move, state.OpOn(s.role, owner, member, 1))
	}
	return move
}

// entriesOf returns what a move of one owner changes in the ties, and the part of its price that comes from them.
func (s *pricer) entriesOf(move state.Move) (entries []entry, price float64) {
	owners := int32(len(s.options))
	s.feeds = s.state.Feeds(s.feeds[:0], move, s.role)
	for _, feed := range s.feeds {
		row, isTie := s.ties.ofNode[feed.Node]
		if !isTie {
			continue
		}
		entries = append(entries, entry{owners + row, float64(feed.Coefficient) / float64(s.ties.rows[row].step)})
		price += s.state.PriceFeed(feed.Node, feed.Coefficient)
	}
	for _, op := range move {
		if row := s.ties.ofSize[op.Ends[s.role.Other().Side()]]; row >= 0 {
			entries = append(entries, entry{owners + row, float64(op.Sign)})
		}
	}
	return entries, price
}

func (s *pricer) newColumn(owner int32, members []int32) *column {
	s.move = s.move[:0]
	for block, member := range members {
		s.move = s.replace(s.move, owner, s.options[owner][block][0].member, member)
	}
	entries, price := s.entriesOf(s.move)
	return &column{owner: owner, members: members, cost: s.state.Price(s.move) - price, entries: entries, norm: math.Sqrt(float64(1 + len(entries)))}
}

// plan returns the owner's cheapest plan at some duals, as far as the beam finds it.
func (s *pricer) plan(owner int32, duals []float64, width int) *column {
	s.planner.Begin(s.role, state.Both{owner, none})
	members := make([]int32, len(s.blocks))
	for block, options := range s.options[owner] {
		members[block] = options[0].member
		s.planner.Stage(state.Both{options[0].member, none}, 0)
		for _, o := range options[1:] {
			bonus := o.price + perturbation*s.random.Fraction()
			for _, e := range o.entries {
				bonus += e.weight * duals[e.row]
			}
			s.planner.Option(o.move, state.Both{o.member, none}, bonus)
		}
	}
	s.move = s.planner.Best(s.move[:0], width, 0, state.Both{none, none}, state.Both{none, none})
	for _, op := range s.move {
		member := op.Ends[s.role.Other().Side()]
		if held := &members[s.state.Roles[s.role].Block[member]]; op.Sign > 0 {
			*held = member
		} else if *held == member {
			*held = -1
		}
	}
	return s.newColumn(owner, members)
}

// assignment returns the state's assignment with these plans in it.
func (s *pricer) assignment(plans []*column) ir.Assignment {
	a := s.state.Assignment()
	groups := a[s.role.Assign()]
	clear(groups)
	for owner, c := range plans {
		for _, member := range c.members {
			if op := state.OpOn(s.role, int32(owner), member, 1); member >= 0 {
				groups[op.Ends[ir.GroupSide]] = append(groups[op.Ends[ir.GroupSide]], op.Ends[ir.ItemSide])
			}
		}
	}
	for _, items := range groups {
		slices.Sort(items)
	}
	return a
}
