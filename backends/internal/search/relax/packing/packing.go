// Package packing looks for assignments that use fewer groups, within their capacities.
//
// A search that keeps every item placed hardly ever gets the last items out of a
// group, since all the room that is left must come together in the right sizes. So a
// packer closes a group outright and keeps its items in a pool. It refills one open
// group after another as full as it can, from that group's items and the pool's, until
// the pool is empty.
package packing

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// A Problem is the part of a model that puts each item in one group, with room for
// it and without a conflict, and charges for each group in use.
type Problem struct {
	lift.Use
	relation   *lift.Relation
	capacities []lift.Capacity
	conflicts  *lift.Matrix // or nil
	sizes      []float64    // by item: the shares of a typical group's rooms that it takes
	closable   []bool       // by group
}

// Relax returns the part of a model that is a Problem, or nil if it has none.
func Relax(m *lift.Model) *Problem {
	if len(m.Relations) != 1 {
		return nil
	}
	for _, use := range m.Uses() {
		if !m.HoldsExactlyOne(use.Role.Other()) {
			continue
		}
		p := &Problem{Use: use, relation: &m.Relations[0], sizes: make([]float64, m.Owners(use.Role.Other()))}
		for _, c := range m.Capacities(use.Role) {
			p.take(c)
		}
		if p.capacities == nil {
			continue
		}
		for _, pair := range m.Pairs {
			if pair.Roles == [2]lift.Role{use.Role, use.Role} && lift.IsDirect(pair.Sinks) && m.IsRule(int(pair.Sinks[0])) && pair.Matrices[0] != nil {
				p.conflicts = pair.Matrices[0]
			}
		}
		for group, sizes := range m.Role(use.Role).Sizes {
			p.closable = append(p.closable, use.Charges[group] > 0 && sizes.Allows(0))
		}
		return p
	}
	return nil
}

// take adds a capacity, unless every group has room for everything.
func (p *Problem) take(c lift.Capacity) {
	total := int64(0)
	for _, weight := range c.Weights {
		total += weight
	}
	rooms := slices.Sorted(slices.Values(c.Rooms))
	if rooms[0] >= total {
		return
	}
	p.capacities = append(p.capacities, c)
	typical := float64(max(1, min(rooms[len(rooms)/2], total)))
	for item, weight := range c.Weights {
		p.sizes[item] += float64(weight) / typical
	}
}

func (p *Problem) admits(item, group int32) bool {
	ends := [2]int32{group, item}
	return p.relation.Admits(ends[p.Role.Side()], ends[p.Role.Side().Other()])
}

func (p *Problem) clashes(item int32, others []int32) bool {
	return p.conflicts != nil && slices.ContainsFunc(others, func(other int32) bool { return p.conflicts.At(item, other) != 0 })
}
