package moves

import (
	"math"
	"sync/atomic"

	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

const (
	// maxOps bounds the length of a move whose sizes are mended one op at a time.
	maxOps = 48
	// maxBulkOps bounds that of any move.
	maxBulkOps = 512
	// proposalWork is the state.Work of drawing a move, apart from its ops.
	proposalWork = 5
)

// A Generator proposes moves on one state.
type Generator struct {
	// Noise is about how much worse than the cheapest an option may be and still be
	// chosen, in the moves that choose by price.
	Noise float64
	// Limit is the price above which a move is of no use. Some are given up early by it.
	Limit float64
	// Generous makes moves that only drop a pair rare; see resize.
	Generous bool
	// Halt ends the moves that take many steps, once it is set.
	Halt *atomic.Bool

	*Structure
	state    *state.State
	random   *random.Source
	views    []*view // by role; nil where its owners do not move
	move     state.Move
	trial    trial
	repair   repair
	knapsack knapsack

	target *aim // of the operator in hand

	breaches, costly []state.Fault // at the last Survey
	spare            [][]int32     // by role: the few owners that had room then

	picks [3][]int32 // scratch space
	seen  []uint32
	link  [2]state.Op
	marks []bool
}

// NewGenerator returns a generator of moves on a state.
func NewGenerator(s *state.State, structure *Structure, r *random.Source) *Generator {
	g := &Generator{Structure: structure, state: s, random: r, Limit: math.Inf(1), target: &targets[anyPlace]}
	g.Halt = new(atomic.Bool)
	g.views, g.spare = make([]*view, len(s.Roles)), make([][]int32, len(s.Roles))
	for role, l := range structure.layouts {
		if l != nil {
			g.views[role] = g.newView(l)
			g.marks = make([]bool, max(len(g.marks), l.relation.Items, l.relation.Groups))
		}
	}
	return g
}

// Propose returns a random move, or nil if this try gave none. The move holds
// until the next call. It keeps every size that it changes allowed.
func (g *Generator) Propose(o *Operator) state.Move {
	g.move = g.move[:0]
	ok := g.build(o)
	g.state.Work += proposalWork + int64(len(g.move))
	return g.result(ok)
}

func (g *Generator) build(o *Operator) bool {
	v := o.view
	g.target = o.target
	s := o.origin.draw(v, noStart)
	if s.mover != none && s.place == none {
		s = o.target.draw(v, s)
	}
	if s.place == none || !o.placing.takesAnyStart && !v.isOpen(s.mover, s.place) {
		return false
	}
	if s.home == none {
		s.home = g.holder(v.movers, s.mover, s.place)
	}
	return o.bundle.choose(s) && o.placing.build(v, o.bundle, s)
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
	ok := v.relocate(mover, home, place, rows.None)
	if other >= 0 {
		ok = ok && v.relocate(other, place, home, rows.None)
	}
	known := other < 0 || home != rows.None && place != rows.None && v.places.Plain
	return g.result(ok && (known || g.keepsSizes()))
}

func (v *view) relocate(mover, from, to, nowhere int32) bool {
	if from != nowhere {
		v.drop(mover, from)
	}
	if to != nowhere {
		v.add(mover, to)
	}
	return to == nowhere || v.admits(mover, to)
}

// pick returns an element of a list, or none if it is empty.
func (g *Generator) pick(list []int32) int32 {
	if len(list) == 0 {
		return none
	}
	return g.random.Pick(list)
}

// drawSize returns least, doubled any number of times up to most. Each doubling is
// half as likely as the last, so every scale gets about the same work.
func (g *Generator) drawSize(least, most int) int {
	for 2*least <= most && g.random.OneIn(2) {
		least *= 2
	}
	return least + int(g.random.Below(min(least, most-least+1)))
}

// holder returns a random one of an owner's members in the same block as like, or none.
func (g *Generator) holder(r *state.Role, owner, like int32) int32 {
	members := r.Members[owner]
	if len(members) == 0 {
		return none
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
	return none
}
