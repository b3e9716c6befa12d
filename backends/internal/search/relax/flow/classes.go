package flow

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// mostBusy is the most counters of a tally that may need nodes from the start.
const mostBusy = 200_000

// sizesOf returns the least and the greatest size of each of an owner's blocks.
func sizesOf(role *ir.Role, owner int32) curve {
	sizes := role.Sizes[owner]
	if len(sizes) == 0 {
		return curve{least: 1}
	}
	return curve{least: int32(min(sizes[0].Least, ir.Unlimited)), most: int32(min(sizes[len(sizes)-1].Most, ir.Unlimited))}
}

// share gives every owner of a role a class for each list of members.
func (r *reading) share(role lift.Role, lists [][]int32, like class, busy bool, curveOf func(list int, owner int32) curve) {
	s := &r.sides[role]
	like.family = len(s.shared) + 1
	for i, members := range lists {
		c := like
		c.set, c.curveOf = r.of(role, members), func(owner int32) curve { return curveOf(i, owner) }
		if s.shared = append(s.shared, &c); busy {
			s.busy = append(s.busy, &c)
		}
	}
}

func (r *reading) readSizes(role lift.Role) {
	declared := r.model.Role(role)
	blocks := make([][]int32, declared.Blocks)
	for member, block := range declared.Block {
		if block >= 0 {
			blocks[block] = append(blocks[block], int32(member))
		}
	}
	busy := slices.ContainsFunc(declared.Sizes, func(sizes ir.Sizes) bool { return !sizes.Allows(0) || !sizes.Allows(1) })
	r.share(role, blocks, class{rank: ofSizes}, busy, func(_ int, owner int32) curve { return sizesOf(declared, owner) })
	r.loose = r.loose || slices.ContainsFunc(declared.Sizes, func(sizes ir.Sizes) bool { return len(sizes) > 1 })
}

// readTally takes a tally whose members each count once, and reports whether it did.
func (r *reading) readTally(k *lift.Tally) bool {
	owners := r.model.Owners(k.Role)
	lists := make([][]int32, k.Cells/owners)
	for member, entries := range k.Entries {
		for _, entry := range entries {
			if lists[entry.Column] = append(lists[entry.Column], int32(member)); entry.Weight != 1 {
				return false
			}
		}
	}
	hard, level, tables := r.model.IsRule(int(k.Account)), int(k.Account), k.Tables
	var first int64
	if !hard && k.Class == nil && len(tables[0]) > 1 {
		// What the first member costs goes to the pairs, so that the counters are idle.
		first, tables = tables[0][1], [][]int64{slices.Clone(tables[0])}
		for n := range tables[0] {
			tables[0][n] -= int64(n) * first
		}
	}
	curves, exact := curvesOf(tables, hard, level)
	curveOf := func(list int, owner int32) curve {
		if k.Class == nil {
			return curves[0]
		}
		return curves[k.Class[list*owners+int(owner)]]
	}
	busy := countBusy(k, curves)
	if !hard && !exact || busy > mostBusy {
		return false
	}
	like := class{rank: rankOf(curves[len(curves)-1])}
	if hard {
		like.accounts, r.taken[k.Account] = []int32{k.Account}, exact
		r.impossible = r.impossible || k.Least() > float64(-r.model.Accounts[k.Account].Base)
	} else {
		r.priced[level] = true
	}
	if r.share(k.Role, lists, like, busy > 0, curveOf); first != 0 {
		r.chargeEntries(k, first)
	}
	return true
}

// curvesOf returns the curves of a tally's tables, and whether they say the same.
// A hard rule holds only where its table is least.
func curvesOf(tables [][]int64, hard bool, level int) (curves []curve, exact bool) {
	exact = true
	for _, values := range tables {
		c, fits := curve{most: int32(len(values) - 1), costs: []cost{{level, values}}}, isConvex(values)
		if hard {
			c, fits = within(values, slices.Min(values))
		}
		curves, exact = append(curves, c), exact && fits
	}
	return curves, exact
}

// countBusy returns the number of a tally's counters that are not idle.
func countBusy(k *lift.Tally, curves []curve) (count int) {
	if !slices.ContainsFunc(curves, func(c curve) bool { return !c.isIdle() }) {
		return 0
	}
	for _, class := range k.Class {
		if curves[class].isIdle() {
			count--
		}
	}
	return count + k.Cells
}

// chargeEntries charges each pair an amount for each of its member's classes.
func (r *reading) chargeEntries(k *lift.Tally, amount int64) {
	w := lift.Weights{Cells: make([]int64, len(k.Entries)), StrideA: int(k.Role.Side()), StrideB: int(k.Role.Side().Other())}
	for member, entries := range k.Entries {
		w.Cells[member] = amount * int64(len(entries))
	}
	p := &r.pairs[k.Role.Assign()]
	p.Linear = append(p.Linear, lift.Linear{Level: int(k.Account), Weights: w})
}

// readCliques takes a sum over pairs of members, if they fall into classes within
// which all pairs have one positive weight. That is a convex function of each
// class's count or, in a hard rule, a limit of one.
func (r *reading) readCliques(k *lift.Pair) bool {
	role := k.Roles[0]
	if k.Roles[1] != role || k.Lazy != nil || !lift.IsDirect(k.Sinks) || r.model.Widest(role) == 0 {
		return false
	}
	account := int32(k.Sinks[0])
	hard := r.model.IsRule(int(account))
	lists, weights := cliques(k, len(r.all[role].members), hard)
	switch {
	case lists == nil:
		return false
	case hard:
		r.share(role, lists, class{accounts: []int32{account}, rank: ofOthers}, false, func(int, int32) curve { return curve{most: 1} })
		// Other kernels may add to the same conflict graph.
		r.taken[account] = !slices.ContainsFunc(r.model.Pairs, func(other *lift.Pair) bool { return other != k && lift.Feeds(other.Sinks, int(account)) })
		return true
	}
	curves := make([]curve, len(lists))
	for i, members := range lists {
		values := make([]int64, min(len(members), r.model.Widest(role))+1)
		for n := range values {
			values[n] = weights[i] * int64(n*(n-1)/2)
		}
		curves[i] = curve{most: int32(len(values) - 1), costs: []cost{{int(account), values}}}
	}
	r.share(role, lists, class{rank: ofOthers}, false, func(list int, _ int32) curve { return curves[list] })
	r.priced[account] = true
	return true
}

// cliques returns the classes and their weights, or nil.
func cliques(k *lift.Pair, members int, hard bool) (lists [][]int32, weights []int64) {
	if k.Cells != nil && !hard {
		// Most tables are ruled out by their first row.
		first := slices.DeleteFunc(slices.Clone(k.Cells[:min(members, len(k.Cells))]), func(w int64) bool { return w == 0 })
		if len(slices.Compact(first)) > 1 {
			return nil, nil
		}
	}
	// Each member is led by the first of itself and its neighbours.
	leader, degree, weight := make([]int, members), make([]int, members), make([]int64, members)
	for member := range leader {
		leader[member] = member
	}
	fits := true
	k.Each(members, members, func(a, b int, w int64) {
		if hard {
			w = 1
		}
		fits = fits && a != b && w > 0 && (weight[a] == 0 || weight[a] == w)
		leader[a], degree[a], weight[a] = min(leader[a], b), degree[a]+1, w
	})
	if !fits {
		return nil, nil
	}
	k.Each(members, members, func(a, b int, _ int64) { fits = fits && leader[a] == leader[b] })
	byLeader := make([][]int32, members)
	for member, first := range leader {
		byLeader[first] = append(byLeader[first], int32(member))
	}
	for member, first := range leader {
		if fits = fits && degree[member] == len(byLeader[first])-1; member == first && degree[member] > 0 {
			lists, weights = append(lists, byLeader[first]), append(weights, weight[first])
		}
	}
	if !fits {
		return nil, nil
	}
	return lists, weights
}
