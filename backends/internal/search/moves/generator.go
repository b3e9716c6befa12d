package moves

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

const (
	// maxOps bounds the length of a move, since pricing is quadratic in it.
	maxOps = 48
	// maxBulkOps does so for the moves that trade much of two places at once.
	maxBulkOps = 256
	// proposalWork is the state.Work of drawing a move, apart from its ops.
	proposalWork = 5
)

// A Generator proposes moves on one state.
type Generator struct {
	// Noise is about how much worse than the cheapest an option may be and still be
	// chosen, in the moves that choose by price.
	Noise float64

	state  *state.State
	random *random.Source
	views  []*view // by role; nil where its owners do not move
	move   state.Move
	trial  [2]state.Op // a shift that is only priced
	pinned required
	bonds  [][]lift.Site
	donor  *Donor // during a graft

	breaches, costly []state.Fault // at the last Survey
	spare            [][]int32     // by role: the few owners that had room then

	picks   [2][]int32 // scratch space
	marks   []bool
	planner *state.Planner
}

// NewGenerator returns a generator of moves on a state.
func NewGenerator(s *state.State, r *random.Source) *Generator {
	m := s.Model
	g := &Generator{
		state: s, random: r, move: make(state.Move, 0, maxBulkOps), bonds: lift.Clusters(m.Bonds), pinned: newRequired(m),
		views: make([]*view, len(s.Roles)), spare: make([][]int32, len(s.Roles)),
	}
	for assign, relation := range m.Relations {
		if relation.Items == 0 || relation.Groups == 0 {
			continue
		}
		role := m.MoverRole(assign)
		g.views[role], g.marks = g.newView(role), make([]bool, max(len(g.marks), relation.Items, relation.Groups))
		// With blocks, the moves differ by the side that they are seen from.
		if other := role.Other(); (!s.Roles[role].Plain || !s.Roles[other].Plain) && min(m.Widest(role), m.Widest(other)) > 1 {
			g.views[other] = g.newView(other)
		}
	}
	return g
}

// Propose returns a random move, or nil if this try gave none. The move holds
// until the next call. The state's sizes must all be allowed.
func (g *Generator) Propose(way Way) state.Move {
	g.move = g.move[:0]
	ok := g.build(g.views[way.Role], way)
	g.state.Work += proposalWork + int64(len(g.move))
	return g.result(ok)
}

func (g *Generator) build(v *view, way Way) bool {
	switch way.Kind {
	case Bonded:
		return g.bonded()
	case Empty:
		return g.empty(v)
	default:
	}
	s := g.begin(v, way)
	switch {
	case s.place < 0:
		return false
	case way.Kind == Resize:
		return g.resize(v, s)
	case way.Kind == Replan:
		return g.replan(v, s)
	case !g.isOpen(v, s.mover, s.place):
		return false
	}
	if s.home < 0 {
		s.home = g.holder(v.movers, s.mover, s.place)
	}
	switch way.Kind {
	case Hand:
		return g.hand(v, s)
	case Follow:
		return s.home >= 0 && g.follow(v, s)
	case Run:
		return s.home >= 0 && g.run(v, s)
	case Exchange:
		return s.home >= 0 && g.tradeStretch(v, s, 0, int32(len(v.movers.Members)), maxBulkOps)
	case Kempe:
		return s.home >= 0 && g.kempe(v, s)
	case Trade:
		return s.home >= 0 && g.trade(v, s)
	case Rebuild:
		return s.home >= 0 && g.rebuild(v, s)
	case Row:
		return g.chain(v, s, Swap) // one move of the row
	default:
		return g.chain(v, s, way.Kind)
	}
}

func (g *Generator) result(ok bool) state.Move {
	if ok && len(g.move) > 0 && (g.pinned == nil || !g.pinned.droppedBy(g.move)) {
		return g.move
	}
	return nil
}

// Relocate returns the move in which a mover leaves home for place and other goes
// the opposite way, or nil if that breaks a size or is not admissible. The role
// must have rows, and their None stands for no place. If other is -1, the rows must have
// said that the mover may leave and enter.
func (g *Generator) Relocate(rows *state.Rows, mover, place, other int32) state.Move {
	v, home := g.views[rows.Role], rows.At[mover]
	g.move = g.move[:0]
	ok := g.relocate(v, mover, home, place, rows.None)
	if other >= 0 {
		ok = ok && g.relocate(v, other, place, home, rows.None)
	}
	known := other < 0 || home != rows.None && place != rows.None && v.places.Plain
	return g.result(ok && (known || g.keepsSizes()))
}

func (g *Generator) relocate(v *view, mover, from, to, none int32) bool {
	if from != none {
		g.drop(v, mover, from)
	}
	if to != none {
		g.add(v, mover, to)
	}
	return to == none || v.admits(mover, to)
}

func (g *Generator) add(v *view, mover, place int32) {
	g.move = append(g.move, state.OpOn(v.role, mover, place, 1))
}

func (g *Generator) drop(v *view, mover, place int32) {
	g.move = append(g.move, state.OpOn(v.role, mover, place, -1))
}

// pass moves a mover from one place to another.
func (g *Generator) pass(v *view, mover, from, to int32) {
	g.drop(v, mover, from)
	g.add(v, mover, to)
}

// isOpen reports whether a pair is admissible and absent.
func (g *Generator) isOpen(v *view, mover, place int32) bool {
	return !g.state.Has(v.role, mover, place) && v.admits(mover, place)
}

// holder returns a random one of an owner's members in the same block as like, or -1.
func (g *Generator) holder(r *state.Role, owner, like int32) int32 {
	members := r.Members[owner]
	if len(members) == 0 {
		return -1
	}
	at := int(g.random.Below(len(members)))
	if r.Plain {
		return members[at]
	}
	for range members {
		if r.Block[members[at]] == r.Block[like] {
			return members[at]
		}
		if at++; at == len(members) {
			at = 0
		}
	}
	return -1
}
