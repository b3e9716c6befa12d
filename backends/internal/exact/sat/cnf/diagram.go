package cnf

import (
	"cmp"
	"math"
	"slices"
)

// widestLayer is the most nodes in a layer. It keeps insertion cheap, and a
// diagram that grows wider has weights too varied for it.
const widestLayer = 5000

// A diagram is a reduced decision diagram with a layer for each part.
type diagram struct {
	formula *Formula
	parts   []ladder
	rest    []int64  // for each layer, the sum of the tops from there on
	layers  [][]node // the nodes made so far, by ascending room
	stop    int      // the number of clauses that the formula may reach
}

// A node's literal implies that the parts from its layer on add up to at most
// a certain room. That means the same for every room from least to most.
type node struct {
	least, most int64
	lit         Lit
}

// diagram writes a simplified limit. If that would take more clauses than the
// budget it reports false, and leaves the formula to be rewound.
func (f *Formula) diagram(l limit, budget int) bool {
	parts := slices.Clone(l.parts)
	slices.SortStableFunc(parts, func(a, b ladder) int { return cmp.Compare(b.top(), a.top()) })
	d := diagram{
		formula: f, parts: parts, stop: f.size.Clauses + budget,
		rest: make([]int64, len(parts)+1), layers: make([][]node, len(parts)),
	}
	for i, part := range slices.Backward(parts) {
		d.rest[i] = d.rest[i+1] + part.top()
	}
	f.addUnless(l.excuses, d.node(0, l.most).lit)
	return f.size.Clauses <= d.stop
}

func (d *diagram) node(layer int, room int64) node {
	switch {
	case room < 0 || d.formula.size.Clauses > d.stop:
		return node{math.MinInt64, -1, False}
	case room >= d.rest[layer]:
		return node{d.rest[layer], math.MaxInt64 - d.rest[0], True}
	}
	at, _ := slices.BinarySearchFunc(d.layers[layer], room, func(n node, room int64) int { return cmp.Compare(n.most, room) })
	if at < len(d.layers[layer]) && d.layers[layer][at].least <= room {
		return d.layers[layer][at]
	}
	n := d.branch(layer, room)
	if d.layers[layer] = slices.Insert(d.layers[layer], at, n); len(d.layers[layer]) > widestLayer {
		d.stop = -1
	}
	return n
}

// branch makes a node, with a clause for each rung that leads to a new child.
func (d *diagram) branch(layer int, room int64) node {
	n := d.node(layer+1, room)
	ground, below := n.lit, n.lit
	for _, r := range d.parts[layer] {
		child := d.node(layer+1, room-r.value)
		n.least, n.most = max(n.least, child.least+r.value), min(n.most, child.most+r.value)
		if child.lit == below {
			continue
		}
		if n.lit == ground {
			n.lit = d.formula.NewVar()
			d.formula.Add(-n.lit, ground)
		}
		d.formula.Add(-n.lit, -r.lit, child.lit)
		if below = child.lit; below == False {
			break
		}
	}
	return n
}
