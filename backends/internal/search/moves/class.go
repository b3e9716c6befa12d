package moves

import (
	"fmt"
	"slices"

	"asgc/backends/internal/model/lift"
)

var classFamily = family{
	name: "class", phrase: "every %[1]s of one %[2]s that shares a value", find: findClasses,
	placings: []*placing{&exchange, &changeField, &reinsert},
}

// classes are bundles of the movers that share a value which some rule counts.
type classes struct {
	*view
	class int32
}

func findClasses(v *view) bundle {
	if !v.crowded || v.classesOf == nil {
		return nil
	}
	return &classes{view: v}
}

func (b *classes) choose(s start) bool {
	b.class = b.pick(b.classesOf[s.mover])
	return b.class != none && s.home != none
}

func (b *classes) at(place int32, movers []int32) []int32 {
	for _, mover := range b.places.Members[place] {
		if slices.Contains(b.classesOf[mover], b.class) {
			movers = append(movers, mover)
		}
	}
	b.state.Work += int64(len(b.places.Members[place]) / 4)
	return movers
}

// mostClasses is the most classes that are kept for a mover. The smallest say most about it.
const mostClasses = 16

// classesOf returns the different sets of a role's members that the owners' sums go
// over, but for all and for single ones, and for each member the sets that it is in.
func classesOf(m *lift.Model, role lift.Role) (classes, of [][]int32) {
	all := columnsOf(m.Sums[role].Shared, m.Sums[role].Columns)
	for _, k := range m.Tallies {
		if k.Role == role {
			all = append(all, columnsOf(k.Entries, k.Cells/m.Owners(role))...)
		}
	}
	slices.SortStableFunc(all, func(a, b []int32) int { return len(a) - len(b) })
	of, known := make([][]int32, m.Owners(role.Other())), map[string]bool{}
	for _, members := range all {
		members = slices.Clip(members)
		hasRoom := func(member int32) bool { return len(of[member]) < mostClasses }
		if len(members) < 2 || len(members) == len(of) || !slices.ContainsFunc(members, hasRoom) {
			continue
		}
		if key := fmt.Sprint(members); !known[key] {
			known[key] = true
			for _, member := range members {
				if hasRoom(member) {
					of[member] = append(of[member], int32(len(classes)))
				}
			}
			classes = append(classes, members)
		}
	}
	if classes == nil {
		return nil, nil
	}
	return classes, of
}

// columnsOf lists the members that count in each column.
func columnsOf(entries [][]lift.Entry, count int) [][]int32 {
	columns := make([][]int32, count)
	for member, own := range entries {
		for _, entry := range own {
			columns[entry.Column] = append(columns[entry.Column], int32(member))
		}
	}
	return columns
}

// drawClassmate draws the place of a mover of the same class, to join that mover or to replace it.
func drawClassmate(v *view, s start) start {
	class := v.pick(v.classesOf[s.mover])
	if class == none {
		return s
	}
	mate := v.random.Pick(v.classes[class])
	if s.place = v.placeOf(mate); v.random.OneIn(2) {
		s.other = mate
	}
	return s
}
