package moves

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

const (
	// mostEjected is the most pairs that one insertion displaces besides those that clash with it outright.
	mostEjected = 4
	// insertionWork is the state.Work after which an insertion settles for the best that it has seen.
	insertionWork = 20_000
)

// A Pool holds the sets that wait for a member, in a search where the rules hold and
// the sizes do not. This is guided ejection search (Nagata and Bräysy, 2009): one that waits
// displaces those that weigh least, and weighs more each time that it has to.
type Pool struct {
	*Generator
	role    lift.Role
	blocks  [][]int32 // the members of each
	weights []float64 // by owner and block
	waiting []cell

	// The insertion in hand.
	slack      float64
	candidates state.Move // the pairs that it may displace
	best       choice
	lightest   float64
	deadline   int64
}

// A choice is a move and its price.
type choice struct {
	step  state.Move
	price float64
}

// NewPool returns a pool for the role whose sets need most members, or nil if none needs any.
func (g *Generator) NewPool() *Pool {
	p, most := &Pool{Generator: g}, 0
	for assign := range g.state.Model.Relations {
		movers := g.state.Model.MoverRole(assign)
		for _, role := range [...]lift.Role{movers, movers.Other()} {
			needed := 0
			for _, limits := range g.state.Roles[role].Limits {
				needed += int(limits.Least) * g.state.Roles[role].Blocks
			}
			if needed > most {
				p.role, most = role, needed
			}
		}
	}
	if most == 0 {
		return nil
	}
	r := &g.state.Roles[p.role]
	p.blocks, p.weights = make([][]int32, r.Blocks), slices.Repeat([]float64{1}, len(r.Members)*r.Blocks)
	for member, block := range r.Block {
		if block != none {
			p.blocks[block] = append(p.blocks[block], int32(member))
		}
	}
	return p
}

// Sift takes out all the pairs of the pool's assign, and puts back in a random order
// those whose price is then within the slack. It reports false if there is no slack to begin with, or it is halted.
func (p *Pool) Sift(slack func() float64) bool {
	r := &p.state.Roles[p.role]
	var pairs state.Move
	for owner, members := range r.Members {
		for _, member := range members {
			pairs = append(pairs, state.OpOn(p.role, int32(owner), member, 1))
		}
	}
	for _, op := range pairs {
		if p.Halt.Load() {
			return false
		}
		p.state.Apply(append(p.move[:0], op.Undone()))
	}
	if slack() < 0 {
		return false
	}
	for _, at := range p.random.Order(len(pairs)) {
		if p.Halt.Load() {
			return false
		}
		if p.move = append(p.move[:0], pairs[at]); p.state.Price(p.move) <= slack() {
			p.state.Apply(p.move)
		}
	}
	p.waiting = p.waiting[:0]
	for owner := range int32(len(r.Members)) {
		for block := range int32(r.Blocks) {
			p.wait(cell{p.role, owner, block})
		}
	}
	return true
}

func (p *Pool) isShort(c cell) bool {
	r := &p.state.Roles[c.role]
	return !r.Allows(c.owner, r.Size(c.owner, c.block))
}

func (p *Pool) wait(c cell) {
	if p.isShort(c) {
		p.waiting = append(p.waiting, c)
	}
}

// IsEmpty reports whether no set waits.
func (p *Pool) IsEmpty() bool {
	p.waiting = slices.DeleteFunc(p.waiting, func(c cell) bool { return !p.isShort(c) })
	return len(p.waiting) == 0
}

// Made tells the pool that one of its moves has been applied.
func (p *Pool) Made(move state.Move) {
	for _, op := range move {
		if c := p.cellIn(op); op.Sign < 0 && !slices.Contains(p.waiting, c) {
			p.wait(c)
		}
	}
}

func (p *Pool) cellIn(op state.Op) cell {
	return p.cellOf(p.role, op.Ends[p.role&1], op.Ends[p.role&1^1])
}

// weightOf returns the weight of displacing a pair. Only those of the pool's own blocks can wait.
func (p *Pool) weightOf(op state.Op) float64 {
	if int(op.Assign) == p.role.Assign() {
		if c := p.cellIn(op); c.block != none {
			return p.weights[int(c.owner)*len(p.blocks)+int(c.block)]
		}
	}
	return math.Inf(1)
}

// Insert returns a move that gives a waiting set a member at a price within the slack,
// or nil if all that it finds would displace more weight than it has. The pool must not be empty.
func (p *Pool) Insert(slack float64) state.Move {
	c := p.waiting[p.random.Below(len(p.waiting))]
	weight, members := &p.weights[int(c.owner)*len(p.blocks)+int(c.block)], p.blocks[c.block]
	if l := p.layouts[p.role]; l != nil && l.admissible != nil {
		members = l.admissible[c.owner]
	}
	p.best = choice{p.best.step[:0], math.Inf(1)}
	p.slack, p.lightest, p.deadline = slack, *weight+p.random.Exponential(), p.state.Work+insertionWork
	for i, at := 0, int(p.random.Below(len(members))); i < len(members) && p.mayGoOn(); i++ {
		if member := members[(at+i)%len(members)]; p.state.Open(p.role, c.owner, member) {
			p.consider(state.OpOn(p.role, c.owner, member, 1))
		}
	}
	p.state.Work += int64(proposalWork + len(members)/8)
	if len(p.best.step) != 1 {
		*weight++
	}
	p.move = append(p.move[:0], p.best.step...)
	return p.result(true)
}

func (p *Pool) mayGoOn() bool { return p.state.Work < p.deadline && !p.Halt.Load() }

// consider looks for the lightest way to add a pair.
func (p *Pool) consider(op state.Op) {
	p.move = p.state.Clashes(op, append(p.move[:0], op))
	weight := 0.0
	for _, drop := range p.move[1:] {
		weight += p.weightOf(drop)
	}
	if weight > p.lightest {
		return
	}
	p.candidates = p.candidates[:0]
	for _, role := range [...]lift.Role{p.role.Other(), p.role} {
		owner := op.Ends[role&1]
		for _, member := range p.state.Roles[role].Members[owner] {
			drop := state.OpOn(role, owner, member, -1)
			if weight+p.weightOf(drop) <= p.lightest && !slices.Contains(p.move, drop) {
				p.candidates = append(p.candidates, drop)
			}
		}
	}
	p.state.Work += int64(len(p.candidates) / 2)
	p.eject(p.candidates, weight, math.Inf(1), mostEjected)
}

// eject extends the move in hand by up to so many of the candidates, until it is cheap enough.
// It goes on from a pair only if that helped, or shares a class with the one that is added.
func (p *Pool) eject(candidates state.Move, weight, before float64, depth int) {
	added, last := p.move[0], p.move[len(p.move)-1]
	price, other := math.Inf(1), p.role.Other()
	full := p.cellOf(other, added.Ends[other&1], added.Ends[other&1^1])
	if p.state.Roles[other].HasRoom(full.owner, added.Ends[other&1^1]) || p.need(full, 0) >= 0 {
		if price = p.state.Price(p.move); price <= p.slack {
			if weight < p.lightest || price < p.best.price {
				p.best, p.lightest = choice{append(p.best.step[:0], p.move...), price}, weight
			}
			return
		}
	}
	if depth == 0 || depth < mostEjected && price >= before && (price > before || !p.shareClass(added, last)) {
		return
	}
	for i, drop := range candidates {
		if own := weight + p.weightOf(drop); own <= p.lightest && p.mayGoOn() {
			p.move = append(p.move, drop)
			p.eject(candidates[i+1:], own, price, depth-1)
			p.move = p.move[:len(p.move)-1]
		}
	}
}

func (p *Pool) shareClass(a, b state.Op) bool {
	l := p.layouts[p.role]
	return l != nil && l.classesOf != nil && slices.ContainsFunc(l.classesOf[a.Ends[p.role&1]], func(class int32) bool {
		return slices.Contains(l.classesOf[b.Ends[p.role&1]], class)
	})
}
