package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// fewestStages is the fewest blocks that are worth a plan; plain moves can change two at once.
const fewestStages = 3

// ReadsInOrder reports whether a role has a sequence that a Planner follows.
func (s *State) ReadsInOrder(role lift.Role) bool {
	return slices.ContainsFunc(s.direct.sequences, func(k sequence) bool { return k.role == role })
}

// Stages returns the members of each block of a role, if its owners hold at most
// one of each and have rules that tie one block to the next. Otherwise it returns nil.
func (s *State) Stages(role lift.Role) [][]int32 {
	r := &s.Roles[role]
	hasSums := slices.ContainsFunc(s.Model.Graph.Notes, func(note lift.Note) bool { return note.Site.Role == role && note.Members != nil })
	if r.Blocks < fewestStages || !hasSums && !s.ReadsInOrder(role) || slices.Contains(r.Block, -1) ||
		slices.ContainsFunc(r.Limits, func(l Limits) bool { return l.Most > 1 }) {
		return nil
	}
	blocks := make([][]int32, r.Blocks)
	for member, block := range r.Block {
		blocks[block] = append(blocks[block], int32(member))
	}
	return blocks
}
