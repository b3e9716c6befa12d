package moves

import (
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
)

// A view is an assign seen from its movers, with what the rules say about them.
type view struct {
	role           lift.Role // owned by the movers
	movers, places *state.Role
	relation       *lift.Relation
	admissible     [][]int32 // by mover, if many places are not
	blocks         [][]int32 // the places of each block, and last those in none; nil if all are in one

	conflicts     *lift.Matrix // of movers that had better not share a place, or nil
	partners      [][]int32    // by mover: those that it had better share one with; nil if none has any
	loads         []int64      // by mover: its weight in a sum that the places have, or nil
	chargesForUse bool         // a goal may cost less once a place is empty
	stretches     [][]int32    // see stretchesOf
	resizable     bool         // some mover may hold more places or fewer

	candidates candidates
	recent     [2][][2]int32 // dropped pairs: by moves that kept the mover's size, and by those that did not
	imbalances []imbalance
}

func (g *Generator) newView(role lift.Role) *view {
	s, m := g.state, g.state.Model
	v := &view{role: role, movers: &s.Roles[role], places: &s.Roles[role.Other()], relation: &m.Relations[role.Assign()]}
	v.admissible, v.blocks = v.listAdmissible(), v.listBlocks()
	v.conflicts, v.partners = conflictsOf(m, role.Other()), partnersOf(m, role.Other())
	v.loads, v.chargesForUse, v.stretches = loadsOf(m, role.Other()), m.ChargesForUse(role.Other()), stretchesOf(s, v)
	v.resizable, v.candidates = isElastic(v.movers), newCandidates(v, g.random)
	const fewestRecent = 16
	for i := range v.recent {
		v.recent[i] = make([][2]int32, max(fewestRecent, len(v.movers.Members)>>i))
	}
	return v
}

func (v *view) admits(mover, place int32) bool {
	op := state.OpOn(v.role, mover, place, 1)
	return v.relation.Admits(op.Ends[0], op.Ends[1])
}

// maxListed is the most admissible pairs that are listed.
const maxListed = 1 << 24

// listAdmissible returns nil if drawing any place is nearly as good, which is
// when three in four are admissible.
func (v *view) listAdmissible() [][]int32 {
	pairs := v.relation.Items * v.relation.Groups
	if open := pairs - v.relation.Forbidden.Count(); open*4 > pairs*3 || open > maxListed || !v.movers.Plain {
		return nil
	}
	lists := make([][]int32, len(v.movers.Members))
	for mover := range int32(len(lists)) {
		for place := range int32(len(v.places.Members)) {
			if v.admits(mover, place) {
				lists[mover] = append(lists[mover], place)
			}
		}
	}
	return lists
}

func (v *view) listBlocks() [][]int32 {
	if v.movers.Plain {
		return nil
	}
	blocks := make([][]int32, v.movers.Blocks+1)
	for place := range int32(len(v.movers.Block)) {
		block := v.blockOf(place)
		blocks[block] = append(blocks[block], place)
	}
	return blocks
}

// blockOf returns a place's index in blocks.
func (v *view) blockOf(place int32) int32 {
	if block := v.movers.Block[place]; block >= 0 {
		return block
	}
	return int32(v.movers.Blocks)
}
