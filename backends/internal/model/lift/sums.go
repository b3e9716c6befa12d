package lift

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// A row is a list of weights for the members of a role, and the nodes that sum it.
type row struct {
	members []int32 // ascending
	weights []int64 // none zero
	den     int64
	nodes   map[int32]int32 // by owner

	extremes, totals span // of the weights, with the negative and positive ones apart
}

// lowerSum lowers steps times one atom. The steps up to where one end is bound
// are returned; the others give the weights of that owner's members.
func (b *builder) lowerSum(steps []step, a atom) (outer []step, each lowering) {
	role, ownerEnd, memberEnd, split := a.oriented(steps)
	owner, weights := b.machine.Scalar(ownerEnd), b.rowsOf(role, steps[split:], memberEnd)
	return steps[:split], func() form { return b.summed(role, int32(owner().N), weights()) }
}

// turned moves the loop over an atom's owners to the end, if the steps do not tell
// them apart and would give each a node for every outer binding. A count of all
// students at one lecturer's projects is then a sum of those projects' sizes.
func (b *builder) turned(steps []step, a atom) []step {
	role, owner, member, split := a.oriented(steps)
	others, idle := withoutIdle(steps, owner, member)
	if !idle || len(freeIn(steps[split:], member)) == 0 || float64(b.Owners(role.Other())) > b.repeats*float64(b.Owners(role)) {
		return steps
	}
	return append(others, step{loop: ir.Clause{Vars: []*ir.Var{owner.Var}, Set: b.everyEntity(owner.Type.Entity)}})
}

// rowsOf returns a function that gives the steps' weight for each member, under
// the present bindings.
func (b *builder) rowsOf(role Role, steps []step, memberEnd *ir.Expr) func() *row {
	member := b.machine.Scalar(memberEnd)
	var found []weighted
	collect := b.enumerate(steps, b.tick, func(w ir.Value) { found = append(found, weighted{int32(member().N), w}) })
	// Owners whose fields agree, such as the papers on one topic, share the work.
	var inputs []func() ir.Value
	outer := freeIn(steps, memberEnd)
	for _, s := range append(slices.Clip(steps), step{factor: memberEnd}) {
		if e := s.expr(); expr.NeedsGuard(e) {
			inputs = append(inputs, b.valuesOf(outer)...)
		} else {
			inputs = append(inputs, b.inputsOf(e, outer)...)
		}
	}
	return rememberedBy(inputs, func() *row {
		found = found[:0]
		collect()
		return b.rowOf(role, found)
	})
}

// oriented takes the end that the steps bind first as the owner. split is the
// number of steps that bind it.
func (a atom) oriented(steps []step) (role Role, owner, member *ir.Expr, split int) {
	side := ir.GroupSide
	if settled(steps, a.ends[ir.ItemSide]) < settled(steps, a.ends[ir.GroupSide]) {
		side = ir.ItemSide
	}
	return RoleOf(a.assign, side), a.ends[side], a.ends[side.Other()], settled(steps, a.ends[side])
}

type weighted struct {
	member int32
	weight ir.Value
}

// rowOf returns the one row of the role that has these weights.
func (b *builder) rowOf(role Role, found []weighted) *row {
	r := &row{den: 1}
	for i, w := range found {
		found[i].weight = w.weight.Reduced()
		r.den = commonDen(form{den: r.den}, form{den: found[i].weight.D})
	}
	slices.SortFunc(found, func(a, b weighted) int { return cmp.Compare(a.member, b.member) })
	key := appendKey(nil, int64(role), r.den)
	for i := 0; i < len(found); {
		member, weight := found[i].member, int64(0)
		for ; i < len(found) && found[i].member == member; i++ {
			weight += times(found[i].weight.N, r.den/found[i].weight.D)
		}
		if weight != 0 {
			r.members, r.weights = append(r.members, member), append(r.weights, weight)
			key = appendKey(key, int64(member), weight)
			w := float64(weight)
			r.extremes = span{min(r.extremes.low, w), max(r.extremes.high, w)}
			r.totals = span{r.totals.low + min(w, 0), r.totals.high + max(w, 0)}
		}
	}
	if twin := b.twinRows[string(key)]; twin != nil {
		return twin
	}
	r.nodes = map[int32]int32{}
	b.twinRows[string(key)] = r
	b.rows[role] = append(b.rows[role], r)
	return r
}

// summed returns the sum of a row over an owner's members.
func (b *builder) summed(role Role, owner int32, r *row) form {
	most := float64(b.Most(role, owner))
	if len(r.members) == 0 || most == 0 {
		return whole(0)
	}
	b.uses(r.kernel(b.Owners(role.Other())))
	node, ok := r.nodes[owner]
	if !ok {
		s := span{max(r.totals.low, most*r.extremes.low), min(r.totals.high, most*r.extremes.high)}
		node = b.source(Site{role, owner}, s, math.Abs(r.totals.high-r.totals.low)/float64(len(r.members)))
		r.nodes[owner], b.drafts[node].row = node, r
	}
	return output(node, r.den)
}

// conserved returns f as a constant if it sums one row over all owners, and the
// sizes fix how many owners each member has. A mean over all groups is the usual case.
func (b *builder) conserved(f form) form {
	if f.isFixed() {
		return f
	}
	first := b.drafts[f.parts[0].node]
	differs := func(p part) bool { return b.drafts[p.node].row != first.row || p.coefficient != f.parts[0].coefficient }
	if first.row == nil || len(f.parts) != b.Owners(first.site.Role) || slices.ContainsFunc(f.parts, differs) {
		return f
	}
	other, total := first.site.Role.Other(), f.constant
	for i, member := range first.row.members {
		role, most := b.Role(other), b.Most(other, member)
		if sizes := role.Sizes[member]; len(sizes) == 0 || sizes[0].Least*role.Blocks != most {
			return f
		}
		total += times(times(first.row.weights[i], int64(most)), f.parts[0].coefficient)
	}
	return form{constant: total, den: f.den}
}

// kernel tells a count of some of the members from a weighted sum.
func (r *row) kernel(members int) Kernel {
	if len(r.members) < members && r.den == 1 && r.extremes == (span{0, 1}) {
		return KernelTally
	}
	return KernelSum
}

// finishSums stores the rows of a role. place maps drafts to nodes, or to -1.
func (b *builder) finishSums(role Role, place []int32) Sums {
	owners, members := b.Owners(role), b.Owners(role.Other())
	var sums Sums
	var columns [][]Partner
	var own []Partner // owners and drafts
	for _, r := range b.rows[role] {
		var users []Partner
		for owner, node := range r.nodes {
			if place[node] >= 0 {
				users = append(users, Partner{owner, place[node]})
			}
		}
		switch {
		case len(users) > 1 && (len(users)*8 >= owners || len(users)*len(r.members) > owners):
			sums.Shared = sized(sums.Shared, members)
			for i, member := range r.members {
				sums.Shared[member] = append(sums.Shared[member], Entry{int32(len(columns)), r.weights[i]})
			}
			columns = append(columns, users)
		default:
			for _, user := range users {
				own = append(own, Partner{user.Member, r.nodes[user.Member]})
			}
		}
	}
	sums.Columns, sums.Slots = len(columns), slices.Repeat([]int32{-1}, owners*len(columns))
	for column, users := range columns {
		for _, user := range users {
			sums.Slots[int(user.Member)*len(columns)+column] = user.Node
		}
	}
	slices.SortFunc(own, func(a, b Partner) int { return cmp.Or(cmp.Compare(a.Member, b.Member), cmp.Compare(a.Node, b.Node)) })
	for _, user := range own {
		b.addOwn(&sums, Site{role, user.Member}, b.drafts[user.Node].row, place[user.Node])
	}
	return sums
}

// mostRows is the most full lists of one owner. Each is read from another place in
// memory, whereas a member's taps lie together, and leave out the owners that it cannot have.
const mostRows = 8

func (b *builder) addOwn(s *Sums, site Site, r *row, node int32) {
	owner, owners, members := site.Owner, b.Owners(site.Role), b.Owners(site.Role.Other())
	isFull := s.Own != nil && len(s.Own[owner]) == mostRows
	if isFull || len(r.members)*2 < members {
		s.Taps = sized(s.Taps, members)
		for i, member := range r.members {
			ends := [2]int32{owner, member}
			if side := site.Role.Side(); !isFull || b.Relations[site.Role.Assign()].Admits(ends[side], ends[side.Other()]) {
				s.Taps[member] = append(s.Taps[member], Tap{owner, node, r.weights[i]})
			}
		}
		return
	}
	weights := make([]int64, members)
	for i, member := range r.members {
		weights[member] = r.weights[i]
	}
	s.Own = sized(s.Own, owners)
	s.Own[owner] = append(s.Own[owner], Row{node, weights})
}

// sized returns lists, or n empty lists if it is nil.
func sized[T Entry | Row | Tap](lists [][]T, n int) [][]T {
	if lists == nil {
		return make([][]T, n)
	}
	return lists
}
