package flow

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// mostSteps bounds the cells and edges that reading one model's formulas may
// visit: a few tenths of a second, and 160 MB of tables. The rest is left out.
const mostSteps = 20_000_000

// A table gives a value for each value of a count. Tables that are worked out in the same way are one pointer.
type table struct {
	id     int64
	values []int64
}

// A function is a number that depends on one count. Its table is nil for any other number.
type function struct {
	count
	*table
}

// A form is a linear combination of nodes of the graph.
type form struct {
	offset int64
	sums   []multiple  // what kernels feed the graph
	others []lift.Edge // the outputs of the nodes that are not linear
}

// formulas reads the graph of a lifted model as functions of counts.
type formulas struct {
	*sets
	graph    *lift.Graph
	sums     map[int32]lift.Limit
	extremes map[int32]lift.Extreme
	outputs  map[int32]function
	tables   map[string]*table
	steps    int // that are left
}

func newFormulas(m *lift.Model) *formulas {
	f := &formulas{
		sets: newSets(m), graph: &m.Graph, sums: m.SumsByNode(), extremes: map[int32]lift.Extreme{},
		outputs: map[int32]function{}, tables: map[string]*table{},
	}
	for _, extreme := range m.Extremes {
		f.extremes[extreme.Node] = extreme
	}
	return f
}

func (f *formulas) spend(steps int) bool {
	f.steps -= steps
	return f.steps >= 0
}

func (f *formulas) stages(node int32) []lift.Stage {
	return f.graph.Functions[f.graph.Nodes[node].Function].Stages
}

// isReadable reports whether a node has inputs, or is fed by a sum.
func (f *formulas) isReadable(node int32) bool {
	_, isSum := f.sums[node]
	return isSum || len(f.graph.Notes[node].Inputs) > 0
}

// formOf returns an offset plus multiples of nodes' outputs.
func (f *formulas) formOf(offset int64, edges ...lift.Edge) form {
	out := form{offset: offset}
	f.addOutputs(&out, edges, 1)
	return out
}

func (f *formulas) addOutputs(to *form, edges []lift.Edge, factor int64) {
	for _, edge := range edges {
		node, times := edge.Node, edge.Coefficient*factor
		if f.graph.Nodes[node].Join == lift.JoinNone && f.stages(node) == nil && f.isReadable(node) && f.spend(len(f.graph.Notes[node].Inputs)) {
			f.addInput(to, node, 0, times)
		} else {
			to.others = append(to.others, lift.Edge{Node: node, Coefficient: times})
		}
	}
}

// addInput adds a multiple of a node's first input, or of the second of a join.
func (f *formulas) addInput(to *form, node, which int32, factor int64) {
	note := &f.graph.Notes[node]
	to.offset += factor * f.graph.Notes[node+which].Offset
	if sum, isSum := f.sums[node]; isSum {
		to.sums = append(to.sums, multiple{sum, factor})
	}
	f.addOutputs(to, [2][]lift.Edge{note.Inputs[:note.Split], note.Inputs[note.Split:]}[which], factor)
}

func (f *formulas) input(node, which int32) form {
	var in form
	f.addInput(&in, node, which, 1)
	return in
}

// functionOf returns a form as a function of a count.
func (f *formulas) functionOf(in form) function {
	var c count
	var slope int64
	tables := make([]*table, len(in.others))
	for i, edge := range in.others {
		part := f.output(edge.Node)
		if part.table == nil || i > 0 && part.count != c {
			return function{}
		}
		c, tables[i] = part.count, part.table
	}
	if len(in.sums) > 0 {
		own, factor, ok := f.countOf(in.sums)
		if !ok || c.set != nil && own != c {
			return function{}
		}
		c, slope = own, factor
	}
	if c.set == nil {
		return function{}
	}
	key := appendKey([]byte{'+'}, in.offset, slope)
	for i, edge := range in.others {
		key = appendKey(key, edge.Coefficient, tables[i].id)
	}
	return function{c, f.tabulate(key, f.most(c), func(n int) int64 {
		value := in.offset + slope*int64(n)
		for i, edge := range in.others {
			value += edge.Coefficient * tables[i].values[n]
		}
		return value
	})}
}

// tabulate returns the table that a key stands for, or nil if too much has been tabulated.
func (f *formulas) tabulate(key []byte, most int, value func(n int) int64) *table {
	key = appendKey(key, int64(most))
	t := f.tables[string(key)]
	if t == nil && f.spend(most+1) {
		t = &table{int64(len(f.tables)), make([]int64, most+1)}
		for n := range t.values {
			t.values[n] = value(n)
		}
		f.tables[string(key)] = t
	}
	return t
}

func (f *formulas) output(node int32) function {
	if !f.isReadable(node) {
		return function{}
	}
	out, known := f.outputs[node]
	if !known {
		out = f.applied(node)
		f.outputs[node] = out
	}
	return out
}

func (f *formulas) applied(index int32) function {
	node := &f.graph.Nodes[index]
	first := f.functionOf(f.input(index, 0))
	second := first
	if node.Join != lift.JoinNone && first.table != nil {
		second = f.functionOf(f.input(index, 1))
	}
	if second.table == nil || second.count != first.count {
		return function{}
	}
	key := appendKey([]byte{'f'}, int64(node.Function), int64(node.Join), first.id, second.id)
	return function{first.count, f.tabulate(key, len(first.values)-1, func(n int) int64 { return f.apply(index, first.values[n], second.values[n]) })}
}

// apply returns a node's output for its inputs.
func (f *formulas) apply(index int32, first, second int64) int64 {
	node := &f.graph.Nodes[index]
	if node.Join != lift.JoinNone {
		first = node.Join.Apply(first, second)
	}
	return f.graph.Functions[node.Function].At(first)
}

// A choice is a number that depends only on the member of an owner that has one at most.
type choice struct {
	lift.Site
	none    int64   // its value without a member, and with any that is not listed
	members []int32 // ascending
	values  []int64
}

// choiceOf returns a form as a choice, or nil.
func (f *formulas) choiceOf(in form) *choice {
	c := &choice{Site: lift.Site{Role: -1}}
	for _, sum := range in.sums {
		if !f.lists(c, sum.Site, sum.Members) {
			return nil
		}
	}
	if slices.ContainsFunc(in.others, func(edge lift.Edge) bool { return !f.gather(c, edge.Node) }) || c.Role < 0 {
		return nil
	}
	slices.Sort(c.members)
	c.members = slices.Compact(c.members)
	value := func(member int32) int64 {
		total := in.offset + f.totalWith(in.others, member)
		for _, sum := range in.sums {
			total += sum.factor * weightOf(sum.Limit, member)
		}
		return total
	}
	c.none, c.values = value(-1), make([]int64, len(c.members))
	for i, member := range c.members {
		c.values[i] = value(member)
	}
	return c
}

// lists adds members to a choice, and reports whether their site is its own.
func (f *formulas) lists(c *choice, site lift.Site, members []int32) bool {
	if c.Role >= 0 && c.Site != site || f.model.Most(site.Role, site.Owner) > 1 || !f.spend(len(members)) {
		return false
	}
	c.Site, c.members = site, append(c.members, members...)
	return true
}

// gather lists the members on which a node depends.
func (f *formulas) gather(c *choice, node int32) bool {
	note := &f.graph.Notes[node]
	if note.Site.Role < 0 || !f.lists(c, note.Site, f.sums[node].Members) {
		return false
	}
	extreme, isExtreme := f.extremes[node]
	for member := 0; isExtreme && member < f.model.Owners(note.Site.Role.Other()); member++ {
		if extreme.Values[member] != 0 {
			c.members = append(c.members, int32(member))
		}
	}
	return (isExtreme || f.isReadable(node)) && f.spend(1+len(extreme.Values)) &&
		!slices.ContainsFunc(note.Inputs, func(edge lift.Edge) bool { return !f.gather(c, edge.Node) })
}

// totalWith returns a total of nodes' outputs where their owner has one member, or none for -1.
func (f *formulas) totalWith(edges []lift.Edge, member int32) (total int64) {
	for _, edge := range edges {
		node, note := edge.Node, &f.graph.Notes[edge.Node]
		first, second := note.Offset+f.totalWith(note.Inputs[:note.Split], member), int64(0)
		switch {
		case f.graph.Nodes[node].Join != lift.JoinNone:
			second = f.graph.Notes[node+1].Offset + f.totalWith(note.Inputs[note.Split:], member)
		case len(note.Inputs) > 0 || member < 0:
		case f.isReadable(node):
			first += weightOf(f.sums[node], member)
		default:
			first += f.extremes[node].Values[member]
		}
		total += edge.Coefficient * f.apply(node, first, second)
	}
	return total
}

func weightOf(sum lift.Limit, member int32) int64 {
	if at, found := slices.BinarySearch(sum.Members, member); found {
		return sum.Weights[at]
	}
	return 0
}
