package moves

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

// candidates holds, for each mover, a few places that are worth trying: at first
// its cheapest, and then those that it has lately left. What a search has
// accepted before is the best guide to what it will accept again, whatever the rules are.
type candidates struct {
	places []int32 // count for each mover, the latest first; nil if there are few places anyway
	count  int32
}

// candidateCount keeps a mover's list short enough to be mostly good places.
const candidateCount = 4

func newCandidates(v *view, r *random.Source) candidates {
	movers, places := len(v.movers.Members), len(v.places.Members)
	if places <= candidateCount+1 || v.blocks != nil {
		return candidates{}
	}
	c := candidates{make([]int32, movers*candidateCount), candidateCount}
	for i := range c.places {
		c.places[i] = r.Below(places)
	}
	at := slices.IndexFunc(v.relation.Linear, func(l lift.Linear) bool { return l.StrideA != 0 && l.StrideB != 0 || l.Sparse != nil })
	if at < 0 {
		return c
	}
	// Pairs without a weight are not visited, so they stand in for one another at random.
	costs := make([]int64, len(c.places))
	if v.relation.Linear[at].Sparse == nil && !slices.Contains(v.relation.Linear[at].Cells, 0) {
		costs = slices.Repeat([]int64{math.MaxInt64}, len(costs))
	}
	v.relation.Linear[at].Each(v.relation.Items, v.relation.Groups, func(item, group int, cost int64) {
		ends := [2]int32{int32(item), int32(group)}
		mover, place := ends[v.role&1], ends[v.role&1^1]
		own, ownCosts := c.of(mover), costs[mover*candidateCount:][:candidateCount]
		for i := range own {
			if cmp.Or(cmp.Compare(cost, ownCosts[i]), cmp.Compare(place, own[i])) < 0 && v.admits(mover, place) {
				own[i], ownCosts[i], place, cost = place, cost, own[i], ownCosts[i]
			}
		}
	})
	return c
}

// Suggest replaces the candidates by those that lists gives for the owners of a role, at most so many each.
func (g *Generator) Suggest(lists func(role lift.Role, most int) [][]int32) {
	for _, v := range g.views {
		if v == nil || v.candidates.places == nil {
			continue
		}
		// A mover's own places are among them, so one with several needs a longer list.
		old, count := v.candidates, candidateCount+min(g.state.Model.Widest(v.role)-1, candidateCount)
		v.candidates = candidates{count: int32(max(count, candidateCount))}
		for mover, places := range lists(v.role, int(v.candidates.count)) {
			own := slices.Concat(places, old.of(int32(mover)), old.of(int32(mover)))
			v.candidates.places = append(v.candidates.places, own[:v.candidates.count]...)
		}
	}
}

func (c candidates) of(mover int32) []int32 { return c.places[mover*c.count:][:c.count] }

func (c candidates) draw(mover int32, r *random.Source) int32 { return r.Pick(c.of(mover)) }

func (c candidates) note(mover, place int32) {
	if c.places == nil {
		return
	}
	own := c.of(mover)
	for i, carried := 0, place; i < len(own); i++ {
		if own[i], carried = carried, own[i]; carried == place {
			return
		}
	}
}

// Made tells the generator that a move has been applied.
func (g *Generator) Made(move state.Move) {
	for _, op := range move {
		for side := 0; side < 2 && op.Sign < 0; side++ {
			v := g.views[int(2*op.Assign)+side]
			if v == nil {
				continue
			}
			mover, place := op.Ends[side], op.Ends[side^1]
			v.candidates.note(mover, place)
			pairs := v.recent[1]
			if slices.ContainsFunc(move, func(o state.Op) bool { return o.Sign > 0 && o.Assign == op.Assign && o.Ends[side] == mover }) {
				pairs = v.recent[0]
			}
			// Each pair has one place, so that one which comes up often counts no more than another.
			pairs[op.Hash()>>32*uint64(len(pairs))>>32] = [2]int32{mover, place}
		}
	}
}
