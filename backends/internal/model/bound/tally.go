package bound

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// A family is costs that each depend on how many members of one class a single
// owner holds, where no member is in two of the classes.
type family struct {
	model   *lift.Model
	role    lift.Role
	classOf []int32 // by member; class 0 has those in no other
	classes int

	// costs holds, for each owner, the cost of each size and then, class by class,
	// the cost of each count. A table that is nil or missing costs nothing.
	costs [][][]int64
}

const (
	maxSize    = 400 // of a set whose costs are tabulated
	maxClasses = 64
)

// tallies sorts the nodes that feed a level into families and others.
func tallies(m *lift.Model, level int) (families []*family, others []int32) {
	type slot struct {
		role          lift.Role
		owner, column int32
	}
	slots := map[int32]slot{}
	for role, sums := range m.Sums {
		for at, node := range sums.Slots {
			if node >= 0 {
				slots[node] = slot{lift.Role(role), int32(at / sums.Columns), int32(at % sums.Columns)}
			}
		}
	}
	type home struct {
		family *family
		class  int
	}
	homes := map[slot]home{}
	for index, node := range m.Graph.Nodes {
		if int(node.Account) != level {
			continue
		}
		source, value := soleSource(&m.Graph, int32(index))
		s, ok := slots[source]
		column := slot{role: s.role, column: s.column}
		if _, known := homes[column]; ok && !known {
			var h home
			families, h.family, h.class = place(m, families, s.role, s.column)
			homes[column] = h
		}
		if h := homes[column]; ok && h.family != nil {
			h.family.add(s.owner, h.class, func(count int64) int64 { return node.Coefficient * value(count) })
		} else {
			others = append(others, int32(index))
		}
	}
	return families, others
}

// soleSource returns the one node fed by a kernel that a node depends on, and its
// output as a function of what that is fed. It returns -1 if there are several.
func soleSource(g *lift.Graph, index int32) (source int32, output func(int64) int64) {
	const deepest = 6
	node, note := &g.Nodes[index], &g.Notes[index]
	function := &g.Functions[node.Function]
	if len(note.Inputs) == 0 && node.Join == lift.JoinNone {
		return index, func(fed int64) int64 { return function.At(note.Offset + fed) }
	}
	if node.Join != lift.JoinNone || node.Depth > deepest || len(note.Inputs) > 4 {
		return -1, nil
	}
	var terms []func(int64) int64
	for i, edge := range note.Inputs {
		from, value := soleSource(g, edge.Node)
		if from < 0 || i > 0 && from != source {
			return -1, nil
		}
		source, terms = from, append(terms, func(fed int64) int64 { return edge.Coefficient * value(fed) })
	}
	return source, func(fed int64) int64 {
		input := note.Offset
		for _, term := range terms {
			input += term(fed)
		}
		return function.At(input)
	}
}

// sizeClass stands for the class of all members.
const sizeClass = -1

// place finds or makes the family that a column is a class of. That is nil if
// the column is not a count.
func place(m *lift.Model, families []*family, role lift.Role, column int32) ([]*family, *family, int) {
	var members []int32
	for member, entries := range m.Sums[role].Shared {
		for _, entry := range entries {
			if entry.Column == column {
				if members = append(members, int32(member)); entry.Weight != 1 {
					return families, nil, 0
				}
			}
		}
	}
	if m.Widest(role) > maxSize {
		return families, nil, 0
	}
	everyone := len(members) == m.Owners(role.Other())
	at := slices.IndexFunc(families, func(f *family) bool {
		taken := func(member int32) bool { return f.classOf[member] != 0 }
		return f.role == role && (everyone || f.classes < maxClasses && !slices.ContainsFunc(members, taken))
	})
	if at < 0 {
		at, families = len(families), append(families, &family{
			model: m, role: role, classOf: make([]int32, m.Owners(role.Other())), classes: 1,
			costs: make([][][]int64, m.Owners(role)),
		})
	}
	f := families[at]
	if everyone {
		return families, f, sizeClass
	}
	for _, member := range members {
		f.classOf[member] = int32(f.classes)
	}
	f.classes++
	return families, f, f.classes - 1
}

// add adds to an owner's cost for a class.
func (f *family) add(owner int32, class int, cost func(count int64) int64) {
	own := &f.costs[owner]
	for len(*own) < class+2 {
		*own = append(*own, nil)
	}
	table := &(*own)[class+1]
	if *table == nil {
		*table = make([]int64, f.model.Most(f.role, owner)+1)
	}
	for count := range *table {
		(*table)[count] += cost(int64(count))
	}
}

// absorb adds weights to a family of their assign if they depend on the owner
// alone, and reports whether it did.
func absorb(families []*family, assign int, w lift.Weights) bool {
	strides := [2]int{w.StrideA, w.StrideB}
	for _, f := range families {
		if side := f.role.Side(); f.role.Assign() == assign && w.Cells != nil && strides[1-side] == 0 {
			for owner := range f.costs {
				f.add(int32(owner), sizeClass, func(size int64) int64 { return size * w.Cells[owner*strides[side]] })
			}
			return true
		}
	}
	return false
}
