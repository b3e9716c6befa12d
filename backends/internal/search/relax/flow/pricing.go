package flow

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// The first round of pricing lists this many pairs for each owner of the larger side, and each later round growth times as many.
	firstForOwner, growth = 3, 1.25
)

// pairCosts are the costs of single pairs at one level.
type pairCosts struct {
	own     [2][]int64 // by side and owner: what all its pairs cost
	floor   []int64    // by item: the least that dense and lazy add
	dense   []lift.Weights
	lazy    []func(owner, item, group int32) int64
	special []map[[2]int32]int64
}

// unknownFloor is below any cost that the flow can take, and leaves room to add potentials.
const unknownFloor = -4 * artificialCost

func newPairCosts(r *lift.Relation, level int, x *eval.Machine) pairCosts {
	c := pairCosts{own: [2][]int64{make([]int64, r.Items), make([]int64, r.Groups)}, floor: make([]int64, r.Items)}
	for _, w := range r.Linear {
		switch {
		case w.Level != level:
		case w.Sparse != nil:
			c.special = append(c.special, w.Sparse)
		case w.Lazy != nil:
			c.lazy = append(c.lazy, w.Lazy(x))
		case w.StrideB == 0:
			for item := range c.own[ir.ItemSide] {
				c.own[ir.ItemSide][item] += w.Cells[item*w.StrideA]
			}
		case w.StrideA == 0:
			for group, cost := range w.Cells {
				c.own[ir.GroupSide][group] += cost
			}
		default:
			c.dense = append(c.dense, w.Weights)
			for item := range c.floor {
				c.floor[item] += slices.Min(w.Cells[item*w.StrideA:][:r.Groups])
			}
		}
	}
	if c.lazy != nil {
		c.floor = slices.Repeat([]int64{unknownFloor}, r.Items)
	}
	return c
}

// usual returns the cost of a pair that has no weight of its own.
func (c *pairCosts) usual(item, group int32) int64 {
	cost := c.own[ir.ItemSide][item] + c.own[ir.GroupSide][group]
	for i := range c.dense {
		cost += c.dense[i].Cells[int(item)*c.dense[i].StrideA+int(group)]
	}
	for _, weight := range c.lazy {
		cost += weight(0, item, group)
	}
	return cost
}

func (c *pairCosts) of(item, group int32) int64 {
	cost := c.usual(item, group)
	for _, weights := range c.special {
		cost += weights[[2]int32{item, group}]
	}
	return cost
}

// noteWeighted adds the admissible pairs that have a weight of their own at the stage in hand.
func (n *network) noteWeighted() {
	special := n.stages[n.at].costs.special
	for _, weights := range special {
		for pair, weight := range weights {
			if weight != 0 && n.Admits(pair[0], pair[1]) {
				n.weighted[pair[0]] = append(n.weighted[pair[0]], offer{member: pair[1]})
			}
		}
	}
	for item, own := range n.weighted {
		slices.SortFunc(own, func(a, b offer) int { return cmp.Compare(a.member, b.member) })
		own = slices.CompactFunc(own, func(a, b offer) bool { return a.member == b.member })
		shuffled := make([]offer, len(own))
		for i, at := range n.random.Order(len(own)) {
			shuffled[i] = offer{own[at].member, n.stages[n.at].costs.of(int32(item), own[at].member)}
		}
		n.weighted[item] = shuffled
	}
}

// marks are a set of groups that is emptied in no time.
type marks struct {
	by    []int
	stamp int
}

func (m *marks) has(group int32) bool { return m.by[group] == m.stamp }

func (m *marks) add(group int32) { m.by[group] = m.stamp }

// reset makes the set hold just some groups.
func (m *marks) reset(groups []int32) {
	m.stamp++
	for _, group := range groups {
		m.add(group)
	}
}

// A pricer looks for the pairs and the pieces of curves that have no arc but would lower the cost.
//
// A pair's reduced costs, stage by stage, are at least the sum of a key of its item and one
// of its group. So each item goes through the groups in the order of their keys, and stops
// as soon as that sum rules the others out.
type pricer struct {
	*network
	keys   [2][]int64 // by side, owner and stage
	budget float64    // the pairs that a round may list
	offers []offer
	marks  marks
}

// An offer is a member, or an arc, and its reduced cost.
type offer struct {
	member int32
	price  int64
}

func (n *network) newPricer() *pricer {
	return &pricer{network: n, budget: max(firstForOwner*float64(max(n.Items, n.Groups)), 2*float64(n.demand)), marks: marks{by: make([]int, n.Groups)}}
}

// price lists some pairs and pieces whose reduced costs are under zero.
// It reports false if there are none.
func (p *pricer) price(stopped func() bool) (listed bool) {
	for index := range int32(len(p.nodes)) {
		v := &p.nodes[index]
		tail, head := v.ends(index)
		if before := v.listed; before < v.most && p.costNow(origin{pieceArc, [2]int32{index, before}})+p.potential[tail]-p.potential[head] < 0 {
			p.extend(index, before-v.least)
			listed = listed || v.listed > before
		}
	}
	items, groups := p.sorted(ir.ItemSide), p.sorted(ir.GroupSide)
	// Where many pairs tie, every item would choose the same few groups. So each group takes only its share.
	forItem, forGroup := int(math.Ceil(p.budget/float64(p.Items))), int32(math.Ceil(p.budget/float64(p.Groups)))
	shares := slices.Repeat([]int32{forGroup}, p.Groups)
	p.budget *= growth
	// Listing moves potentials, so it waits until every item has chosen.
	var chosen [][2]int32
	for _, item := range items {
		if stopped() {
			return false
		}
		for _, o := range p.best(item, &groups, shares, forItem) {
			chosen = append(chosen, [2]int32{item, o.member})
			shares[o.member]--
		}
	}
	for _, at := range p.random.Order(len(chosen)) {
		p.list(chosen[at][0], chosen[at][1])
	}
	return listed || chosen != nil
}

func (p *pricer) potentialAt(at int, node int32) int64 {
	if at == p.at {
		return p.potential[node]
	}
	return p.stages[at].potential[node]
}

func (p *pricer) key(s ir.Side, owner int32) []int64 { return p.keys[s][int(owner)*(p.at+1):][:p.at+1] }

// sorted sets the keys of a side's owners, and returns the owners in their order.
func (p *pricer) sorted(s ir.Side) []int32 {
	p.keys[s] = slices.Grow(p.keys[s][:0], len(p.owners[s])*(p.at+1))[:len(p.owners[s])*(p.at+1)]
	sign, trial := 1-2*int64(s), make([]int64, p.at+1)
	for owner, own := range p.owners[s] {
		key := p.key(s, int32(owner))
		for i := -1; i < len(p.branches[s][owner]); i++ {
			if i >= 0 {
				own = p.branches[s][owner][i].node
			}
			for at := range trial {
				trial[at] = sign*p.potentialAt(at, own) + p.stages[at].costs.own[s][owner]
			}
			if i < 0 || slices.Compare(trial, key) < 0 {
				copy(key, trial)
			}
		}
		for at := 0; at < len(key) && s == ir.ItemSide; at++ {
			key[at] += p.stages[at].costs.floor[owner]
		}
	}
	order := p.random.Order(len(p.owners[s]))
	slices.SortFunc(order, func(a, b int32) int { return slices.Compare(p.key(s, a), p.key(s, b)) })
	return order
}

// best returns at most so many of an item's offers, the cheapest. It takes the groups that
// have had their share out of the list as it meets them.
func (p *pricer) best(item int32, groups *[]int32, shares []int32, most int) []offer {
	limit := int64(0)
	p.marks.reset(p.seen[item])
	offers, own, met := p.offers[:0], p.key(ir.ItemSide, item), 0
	cut := func() {
		slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.price, b.price) })
		offers = offers[:min(len(offers), most)]
	}
	take := func(o offer) {
		if offers = append(offers, o); len(offers) == 2*most {
			cut()
			limit = offers[most-1].price
		}
	}
	for _, o := range p.weighted[item] {
		if p.marks.has(o.member) {
			continue
		}
		p.marks.add(o.member)
		tail, head := p.nearest(ir.ItemSide, item, o.member), p.nearest(ir.GroupSide, o.member, item)
		if o.price += p.potential[tail] - p.potential[head]; o.price < limit && shares[o.member] > 0 && p.isFree(tail, head, origin{pairArc, [2]int32{item, o.member}}) {
			take(o)
		}
	}
	full := false
	for _, group := range *groups {
		if !mayBeUnder(own, p.key(ir.GroupSide, group), limit) {
			break
		}
		if met++; shares[group] == 0 || p.marks.has(group) {
			full = full || shares[group] == 0
			continue
		}
		if price, free := p.priceOf(item, group); free && price < limit && p.Admits(item, group) {
			take(offer{group, price})
		}
	}
	if cut(); full {
		to := met
		for _, group := range slices.Backward((*groups)[:met]) {
			if shares[group] > 0 {
				to--
				(*groups)[to] = group
			}
		}
		*groups = (*groups)[to:]
	}
	p.offers = offers
	return offers
}

// mayBeUnder reports whether the sum of two keys is below a limit at the last stage and zero at the others.
func mayBeUnder(a, b []int64, limit int64) bool {
	last := len(a) - 1
	for at := range last {
		if sum := a[at] + b[at]; sum != 0 {
			return sum < 0
		}
	}
	return a[last]+b[last] < limit
}

// priceOf returns the reduced cost of a pair without a weight of its own, and
// whether it has none at the stages that are solved.
func (p *pricer) priceOf(item, group int32) (price int64, free bool) {
	tail, head := p.nearest(ir.ItemSide, item, group), p.nearest(ir.GroupSide, group, item)
	for at := range p.at {
		if s := &p.stages[at]; s.costs.usual(item, group)+s.potential[tail] != s.potential[head] {
			return 0, false
		}
	}
	cost := p.stages[p.at].costs.usual(item, group)
	p.dearest = max(p.dearest, cost, -cost)
	return cost + p.potential[tail] - p.potential[head], true
}
