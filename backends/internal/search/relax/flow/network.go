package flow

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// artificialCost is that of an arc which stands in for a flow that has not been
// found yet. It outweighs every path, and a few times it still fit in 64 bits.
const artificialCost = 1 << 60

// A node is a count. Its flow comes from its parent on the items' side, and goes to it on the groups'.
type node struct {
	curve
	parent int32
	side   ir.Side
	listed int32 // the value up to which its curve has arcs
}

// An origin says what an arc stands for.
type origin struct {
	kind arcKind
	ends [2]int32 // the item and the group, or the node and the value at which the piece begins
}

type arcKind uint8

const (
	artificialArc arcKind = iota
	pairArc
	pieceArc // a straight piece of a node's curve
)

// A branch is the node of one of an owner's sets.
type branch struct{ set, node int32 }

// A stage is a level at which a network has costs.
type stage struct {
	level     int
	costs     pairCosts
	potential []int64 // by node, once it is solved
}

// A network is the flow of one assign, as far as it has been listed.
type network struct {
	simplex
	*pairs
	sides  [2]*side
	whole  [2]*set
	random *random.Source

	nodes    []node
	origins  []origin      // by arc
	owners   [2][]int32    // by side and owner: its node
	branches [2][][]branch // by side and owner, ordered by set
	seen     [][]int32     // by item: the groups with which it needs no more arcs
	weighted [][]offer     // by item: the groups with which it has a weight of its own, up to the stage in hand, and their costs there

	stages     []stage
	at         int   // the stage in hand
	dearest    int64 // the greatest magnitude of a cost so far
	demand     int32 // about the least flow
	infeasible bool
}

// newNetwork returns a network with the costs of so many levels.
func newNetwork(r *reading, assign, levels int, source *random.Source) *network {
	n := &network{pairs: &r.pairs[assign], random: source, nodes: []node{{curve: curve{}}}}
	n.addNode()
	n.seen, n.weighted = make([][]int32, n.Items), make([][]offer, n.Items)
	for s := range ir.Side(2) {
		role := lift.RoleOf(assign, s)
		n.sides[s], n.whole[s] = &r.sides[role], r.all[role]
		n.addOwners(s)
	}
	x := eval.NewMachine(r.model.Source)
	for level, priced := range r.priced[:levels] {
		if priced {
			n.stages = append(n.stages, stage{level: level, costs: newPairCosts(&n.Relation, level, x)})
		}
	}
	if n.stages == nil {
		n.stages = []stage{{level: -1, costs: newPairCosts(&n.Relation, -1, x)}}
	}
	n.start()
	return n
}

func (n *network) newNode(s ir.Side, parent int32, c curve) int32 {
	n.nodes = append(n.nodes, node{c, parent, s, c.least})
	for i := range n.stages[:n.at] {
		n.stages[i].potential = append(n.stages[i].potential, n.stages[i].potential[parent])
	}
	n.infeasible = n.infeasible || c.least > c.most
	return n.addNode()
}

// curveFor returns what the classes of a set say together for an owner.
func curveFor(s *set, owner int32, lists ...[]*class) curve {
	c := unlimited
	for _, classes := range lists {
		for _, class := range classes {
			if class.set == s {
				c = c.with(class.curveOf(owner))
			}
		}
	}
	return c
}

// addOwners adds the nodes of a side's teams and owners, and of the sets that are not idle.
func (n *network) addOwners(s ir.Side) {
	side := n.sides[s]
	teams, curves := make([]int32, len(side.league.sets)), make([]curve, len(side.league.sets))
	for _, c := range side.teams {
		curves[side.league.index[c.set]] = c.curveOf(several)
	}
	var teamNode func(at int32) int32
	teamNode = func(at int32) int32 {
		if at < 0 {
			return hub
		}
		if teams[at] == hub {
			teams[at] = n.newNode(s, teamNode(side.league.parents[at]), curves[at])
		}
		return teams[at]
	}
	n.branches[s] = make([][]branch, len(side.own))
	for owner := range int32(len(side.own)) {
		l := side.layouts[owner]
		size := curveFor(n.whole[s], owner, l.shared[n.whole[s]], side.own[owner])
		n.owners[s] = append(n.owners[s], n.newNode(s, teamNode(side.league.leaf(owner)), size))
		for _, classes := range [2][]*class{side.own[owner], side.busy} {
			for _, c := range classes {
				if c.curveOf(owner).isIdle() {
					continue
				}
				if at, has := l.index[c.set]; has {
					n.nodeOf(s, owner, at)
				}
			}
		}
	}
}

func (n *network) findBranch(s ir.Side, owner, set int32) (int, bool) {
	return slices.BinarySearchFunc(n.branches[s][owner], set, func(b branch, set int32) int { return cmp.Compare(b.set, set) })
}

// nodeOf returns the node of one of an owner's sets, or of the owner for -1. It adds those that are missing.
func (n *network) nodeOf(s ir.Side, owner, set int32) int32 {
	if set < 0 {
		return n.owners[s][owner]
	}
	if at, found := n.findBranch(s, owner, set); found {
		return n.branches[s][owner][at].node
	}
	l := n.sides[s].layouts[owner]
	parent := n.nodeOf(s, owner, l.parents[set])
	added := n.newNode(s, parent, curveFor(l.sets[set], owner, l.shared[l.sets[set]], n.sides[s].own[owner]))
	at, _ := n.findBranch(s, owner, set)
	n.branches[s][owner] = slices.Insert(n.branches[s][owner], at, branch{set, added})
	return added
}

// nearest returns the smallest of an owner's sets that holds a member and has a
// node. Those inside it are idle, so they would have the same potentials.
func (n *network) nearest(s ir.Side, owner, member int32) int32 {
	if len(n.branches[s][owner]) > 0 {
		l := n.sides[s].layouts[owner]
		for set := l.leaf(member); set >= 0; set = l.parents[set] {
			if at, found := n.findBranch(s, owner, set); found {
				return n.branches[s][owner][at].node
			}
		}
	}
	return n.owners[s][owner]
}

// ends returns the nodes that a pair joins, and adds those that are missing.
func (n *network) ends(item, group int32) (tail, head int32) {
	head = n.nodeOf(ir.GroupSide, group, n.sides[ir.GroupSide].layouts[group].leaf(item))
	return n.nodeOf(ir.ItemSide, item, n.sides[ir.ItemSide].layouts[item].leaf(group)), head
}

// ends returns the tail and the head of the arcs of a node's curve.
func (v *node) ends(index int32) (tail, head int32) {
	if v.side == ir.ItemSide {
		return v.parent, index
	}
	return index, v.parent
}

// start sends the least flow of every node and pair, and makes up for that by artificial arcs.
func (n *network) start() {
	var forced [][2]int32
	for _, pair := range n.Required {
		tail, head := n.ends(pair[0], pair[1])
		forced, n.seen[pair[0]] = append(forced, [2]int32{tail, head}), append(n.seen[pair[0]], pair[1])
		n.infeasible = n.infeasible || !n.Admits(pair[0], pair[1])
	}
	excess := make([]int64, len(n.nodes))
	for _, ends := range forced {
		excess[ends[0]]--
		excess[ends[1]]++
	}
	total := int64(0)
	for index := range n.nodes {
		v := &n.nodes[index]
		tail, head := v.ends(int32(index))
		excess[tail] -= int64(v.least)
		excess[head] += int64(v.least)
		total += int64(v.least)
	}
	if n.infeasible = n.infeasible || total > math.MaxInt32/2; n.infeasible {
		return
	}
	n.demand = int32(total / 2)
	for index := int32(hub + 1); int(index) < len(n.nodes); index++ {
		tail, head := index, int32(hub)
		if excess[index] < 0 {
			tail, head = head, tail
		}
		by := n.add(tail, head, math.MaxInt32, origin{kind: artificialArc})
		n.arcs[by].flow = int32(max(excess[index], -excess[index]))
		n.hang(index, by)
	}
	for index := range int32(len(n.nodes)) {
		n.extend(index, 2*n.demand/int32(len(n.owners[n.nodes[index].side])))
	}
}

// costOf returns the cost of an arc at a stage.
func (n *network) costOf(o origin, at int) int64 {
	switch {
	case o.kind == pairArc:
		return n.stages[at].costs.of(o.ends[0], o.ends[1])
	case o.kind == pieceArc:
		return n.nodes[o.ends[0]].slope(n.stages[at].level, o.ends[1])
	case at == 0:
		return artificialCost
	}
	return 0
}

// costNow is costOf at the stage in hand.
func (n *network) costNow(o origin) int64 {
	cost := n.costOf(o, n.at)
	if o.kind != artificialArc {
		n.dearest = max(n.dearest, cost, -cost)
	}
	return cost
}

// mostCost returns the magnitude of a cost up to which no path outweighs an artificial arc.
func (n *network) mostCost() int64 { return artificialCost / int64(2*len(n.nodes)) }

func (n *network) add(tail, head, capacity int32, o origin) int32 {
	n.origins = append(n.origins, o)
	return n.addArc(tail, head, capacity, n.costNow(o))
}

// isFree reports whether an arc may have flow without harm to the stages that are solved.
func (n *network) isFree(tail, head int32, o origin) bool {
	for at, s := range n.stages[:n.at] {
		if n.costOf(o, at)+s.potential[tail]-s.potential[head] != 0 {
			return false
		}
	}
	return true
}

// leastExtension is the fewest values for which a curve gets more arcs at once.
const leastExtension = 4

// extend lists the next pieces of a node's curve that are free, for some more values.
func (n *network) extend(index, values int32) {
	v := &n.nodes[index]
	tail, head := v.ends(index)
	for from := v.listed; v.listed < v.most && v.listed-from < max(values, leastExtension); {
		o, end := origin{pieceArc, [2]int32{index, v.listed}}, v.straight(v.listed)
		if !n.isFree(tail, head, o) {
			return
		}
		n.add(tail, head, end-v.listed, o)
		v.listed = end
	}
}

// list gives an admissible pair an arc, unless the stages that are solved rule it out.
func (n *network) list(item, group int32) {
	o := origin{pairArc, [2]int32{item, group}}
	n.seen[item] = append(n.seen[item], group)
	if n.at > 0 && !n.isFree(n.nearest(ir.ItemSide, item, group), n.nearest(ir.GroupSide, group, item), o) {
		return
	}
	old := int32(len(n.nodes))
	tail, head := n.ends(item, group)
	by := n.add(tail, head, 1, o)
	// New nodes hang in the direction of the flow: the group's from the outermost on, and then the item's from the innermost.
	for index := old; index <= head; index++ {
		n.hang(index, n.firstPiece(index))
	}
	for index := tail; index >= old; index = n.nodes[index].parent {
		n.hang(index, by)
		by = n.firstPiece(index)
	}
}

// firstPiece lists the first pieces of an idle node's curve, and returns the arc of the first.
func (n *network) firstPiece(index int32) int32 {
	first := int32(len(n.arcs))
	n.extend(index, 0)
	return first
}

// solve reports false if it was stopped, or if the costs are too large.
func (n *network) solve(stopped func() bool) bool {
	for n.at = 0; !n.infeasible && n.at < len(n.stages); n.at++ {
		for i, o := range n.origins {
			n.arcs[i].cost = n.costNow(o)
		}
		n.reprice()
		n.noteWeighted()
		for p := n.newPricer(); ; {
			if n.dearest > n.mostCost() || !n.optimise(stopped) {
				return false
			}
			if !p.price(stopped) {
				break
			}
		}
		if n.reprice(); stopped() || n.dearest > n.mostCost() {
			return false
		}
		n.stages[n.at].potential = slices.Clone(n.potential)
		n.fix()
		for i, o := range n.origins {
			n.infeasible = n.infeasible || o.kind == artificialArc && n.arcs[i].flow > 0
		}
	}
	return true
}

// addCosts adds the cost of the flow to each level.
func (n *network) addCosts(costs []int64) {
	for at, s := range n.stages {
		if s.level < 0 {
			continue
		}
		for _, v := range n.nodes {
			costs[s.level] += v.at(s.level, v.least)
		}
		for _, pair := range n.Required {
			costs[s.level] += s.costs.of(pair[0], pair[1])
		}
		for i, o := range n.origins {
			if flow := n.arcs[i].flow; flow > 0 {
				costs[s.level] += int64(flow) * n.costOf(o, at)
			}
		}
	}
}

// groups returns the items of each group under the flow.
func (n *network) groups() [][]int32 {
	groups := make([][]int32, n.Groups)
	for _, pair := range n.Required {
		groups[pair[1]] = append(groups[pair[1]], pair[0])
	}
	for i, o := range n.origins {
		if o.kind == pairArc && n.arcs[i].flow > 0 {
			groups[o.ends[1]] = append(groups[o.ends[1]], o.ends[0])
		}
	}
	for _, items := range groups {
		slices.Sort(items)
	}
	return groups
}
