package state

import (
	"math"
	"slices"
)

// A neighbourTable holds what one owner's sequences charge for two members in a
// row. It has a row and a column for each of a Planner's options, and then one
// more: the row for the member before the stretch, the column for the one after.
type neighbourTable struct {
	costs []float64
	// outlooks holds, by row and stage, a hash of the row's costs in the stages after
	// that. Plans whose last members have one outlook have the same future.
	outlooks []int32
}

// listNeighbours fills the tables, and returns the plan that has not begun.
func (p *Planner) listNeighbours(around [2][2]int32) plan {
	ends, stages, lookups := len(p.options), len(p.stages), 0
	for side, owner := range p.owners {
		if owner < 0 || p.sequence == nil {
			break
		}
		t := &p.neighbours[side]
		t.costs = slices.Grow(t.costs[:0], (ends+1)*(ends+1))[:(ends+1)*(ends+1)]
		t.outlooks = slices.Grow(t.outlooks[:0], (ends+1)*stages)[:(ends+1)*stages]
		fill := func(row, stage int, member int32) {
			// Two owners' options are few, but one owner's may be any members.
			reach := int32(math.MaxInt32)
			if p.owners[1] < 0 && member >= 0 {
				reach = p.sequence.weights.reach(owner, member)
			}
			costs, outlooks := t.costs[row*(ends+1):][:ends+1], t.outlooks[row*stages:]
			clear(costs)
			costs[ends] = p.between(owner, member, around[side][1])
			outlook := math.Float64bits(costs[ends])
			for at := stages - 1; at > stage; at-- {
				outlooks[at] = int32((outlook ^ outlook>>32) * goldenRatio >> 32)
				for i := p.stages[at].from; i < p.stages[at].to && p.stages[at].least < reach; i++ {
					if costs[i] = p.between(owner, member, p.options[i].held[side]); costs[i] != 0 {
						outlook = (outlook ^ outlook>>32 + math.Float64bits(costs[i]) + uint64(i)) * goldenRatio
					}
					lookups++
				}
			}
			outlooks[max(stage, 0)] = int32((outlook ^ outlook>>32) * goldenRatio >> 32)
			lookups += stages / 8
		}
		fill(ends, -1, around[side][0])
		for at, stage := range p.stages {
			for i := stage.from; i < stage.to; i++ {
				if member := p.options[i].held[side]; member >= 0 {
					fill(int(i), at, member)
				}
			}
		}
	}
	p.state.Work += int64(lookups / 2)
	return plan{last: [2]int32{int32(ends), int32(ends)}}
}

func (p *Planner) between(owner, a, b int32) float64 {
	return p.state.PriceNeighbours(p.role, owner, a, b)
}

// follow lets a plan take an option of a stage, and returns what the sequences charge for that.
func (p *Planner) follow(plan *plan, option, stage int32) (cost float64) {
	for side := 0; p.sequence != nil && side < len(p.owners) && p.owners[side] >= 0; side++ {
		t := &p.neighbours[side]
		if p.options[option].held[side] >= 0 {
			cost += t.costs[int(plan.last[side])*(len(p.options)+1)+int(option)]
			plan.last[side] = option
		}
		plan.mark[side] = t.outlooks[int(plan.last[side])*len(p.stages)+int(stage)]
	}
	return cost
}

// finish returns what the sequences charge for going on after the stretch.
func (p *Planner) finish(plan *plan) (cost float64) {
	for side := 0; p.sequence != nil && side < len(p.owners) && p.owners[side] >= 0; side++ {
		cost += p.neighbours[side].costs[int(plan.last[side])*(len(p.options)+1)+len(p.options)]
	}
	return cost
}
