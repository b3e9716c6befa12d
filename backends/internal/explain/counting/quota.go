package counting

import (
	"cmp"
	"context"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/model/variant"
	"asgc/compile/ir"
)

// mostQuotas bounds the memory for one side's sizes. More than this are passed over.
const mostQuotas = 2_000_000

// A quota is a number of members that an owner holds, at least or at most, from a set.
type quota struct {
	owner   int32
	members []int32 // ascending
	count   int64
}

// A demand is one part's lower quotas on one side. No two of an owner overlap.
type demand struct {
	part   variant.Part
	side   ir.Side
	quotas []quota
}

// A supply is one part's upper quotas on one side.
type supply struct {
	part   variant.Part
	side   ir.Side
	quotas []quota
	// quotaOf returns a quota that the pair counts against, or -1.
	quotaOf func(owner, member int32) int
}

// A ban is the pairs that one rule makes inadmissible.
type ban struct {
	part  variant.Part
	pairs lift.Bits
}

// A load is one rule's upper limits on sums of positive weights, at most one for each owner.
type load struct {
	part   variant.Part
	side   ir.Side
	limits []lift.Limit
}

// A ledger holds what is known about one assign.
type ledger struct {
	assign   *ir.Assign
	demands  []demand
	supplies []supply
	bans     []ban
	loads    []load
}

func newLedgers(m *ir.Model) []ledger {
	ledgers := make([]ledger, len(m.Assigns))
	for i, assign := range m.Assigns {
		ledgers[i].assign = assign
	}
	return ledgers
}

// addSizes enters a part that is not a rule. It reports false if an owner has no size at all.
func (l *ledger) addSizes(part variant.Part) bool {
	role := part.Role()
	if role.Owner.Len()*role.Blocks > mostQuotas {
		return true
	}
	blocks := make([][]int32, role.Blocks)
	for member, block := range role.Block {
		if block >= 0 {
			blocks[block] = append(blocks[block], int32(member))
		}
	}
	least := demand{part: part, side: part.Side}
	most := supply{part: part, side: part.Side, quotaOf: func(owner, member int32) int {
		if block := role.Block[member]; block >= 0 {
			return int(owner)*role.Blocks + int(block)
		}
		return -1
	}}
	most.quotas = make([]quota, 0, role.Owner.Len()*role.Blocks)
	for owner, sizes := range part.Sizes() {
		for _, members := range blocks {
			if len(sizes) == 0 {
				return false
			}
			if sizes[0].Least > 0 {
				least.quotas = append(least.quotas, quota{int32(owner), members, int64(sizes[0].Least)})
			}
			most.quotas = append(most.quotas, quota{int32(owner), members, int64(min(sizes[len(sizes)-1].Most, len(members)))})
		}
	}
	l.addDemand(least)
	if slices.ContainsFunc(most.quotas, func(q quota) bool { return q.count < int64(len(q.members)) }) {
		l.supplies = append(l.supplies, most)
	}
	return true
}

func (l *ledger) addDemand(d demand) {
	if len(d.quotas) > 0 {
		l.demands = append(l.demands, d)
	}
}

// addRule enters a rule in the ledgers, which may be none. It reports false if the rule can never hold.
func addRule(ctx context.Context, m *ir.Model, part variant.Part, ledgers []ledger) bool {
	if aboutPairs(&ir.Expr{Clauses: part.Rule.Clauses, Args: []*ir.Expr{part.Rule.Body}}) {
		return true
	}
	// Lifted alone and without sizes, what follows is due to this rule and no other.
	lifted, err := lift.Build(ctx, variant.Only(m, []variant.Part{part}))
	if err != nil {
		return true
	}
	byRole := make([][]lift.Limit, 2*len(m.Assigns))
	for _, limit := range lifted.Limits() {
		if len(limit.Members) > 0 && slices.Min(limit.Weights) > 0 {
			byRole[limit.Role] = append(byRole[limit.Role], limit)
			if len(limit.Members) == 1 { // a single pair belongs to both sides
				limit.Site, limit.Members = lift.Site{Role: limit.Role.Other(), Owner: limit.Members[0]}, []int32{limit.Owner}
				byRole[limit.Role] = append(byRole[limit.Role], limit)
			}
		}
	}
	for i := range ledgers {
		l := &ledgers[i]
		if pairs := lifted.Relations[i].Forbidden; pairs.Words != nil {
			l.bans = append(l.bans, ban{part, pairs})
		}
		for _, side := range []ir.Side{ir.GroupSide, ir.ItemSide} {
			l.addLimits(part, side, byRole[lift.RoleOf(i, side)])
		}
	}
	return !lifted.Hopeless()
}

// aboutPairs reports whether e relates two members of decided sets. That gives
// no quota, and is costly to lift.
func aboutPairs(e *ir.Expr) bool {
	found := e.Op == ir.OpIntersect && e.Args[0].Decided && e.Args[1].Decided ||
		slices.ContainsFunc(e.Clauses, func(c ir.Clause) bool { return c.Walk != ir.WalkEach && c.Set.Decided })
	e.Children(func(child *ir.Expr) { found = found || child.Decided && aboutPairs(child) })
	return found
}

// addLimits turns limits on sums of positive weights into quotas.
func (l *ledger) addLimits(part variant.Part, side ir.Side, limits []lift.Limit) {
	// Of an owner's demands that overlap, the narrowest is the likeliest to fail.
	slices.SortStableFunc(limits, func(a, b lift.Limit) int {
		return cmp.Or(cmp.Compare(a.Owner, b.Owner), cmp.Compare(len(a.Members), len(b.Members)))
	})
	least, most, weighed := demand{part: part, side: side}, supply{part: part, side: side}, load{part: part, side: side}
	claimed := slices.Repeat([]int32{-1}, l.assign.Roles[side.Other()].Owner.Len()) // by which owner's demands
	byOwner, sorted := make([][]int, l.assign.Roles[side].Owner.Len()), map[*int64][]int64{}
	for _, limit := range limits {
		weights := sorted[&limit.Weights[0]]
		if weights == nil {
			weights = slices.Sorted(slices.Values(limit.Weights))
			sorted[&limit.Weights[0]] = weights
		}
		if limit.Least > 0 && claim(claimed, limit) {
			least.quotas = append(least.quotas, quota{limit.Owner, limit.Members, fewestToReach(weights, limit.Least)})
		}
		if count := mostWithin(weights, limit.Most); count < int64(len(weights)) {
			if byOwner[limit.Owner] == nil {
				weighed.limits = append(weighed.limits, limit)
			}
			byOwner[limit.Owner] = append(byOwner[limit.Owner], len(most.quotas))
			most.quotas = append(most.quotas, quota{limit.Owner, limit.Members, count})
		}
	}
	most.quotaOf = func(owner, member int32) int {
		for _, index := range byOwner[owner] {
			if _, found := slices.BinarySearch(most.quotas[index].members, member); found {
				return index
			}
		}
		return -1
	}
	if l.addDemand(least); len(most.quotas) > 0 {
		l.supplies, l.loads = append(l.supplies, most), append(l.loads, weighed)
	}
}

// claim marks a limit's members as its owner's, unless one of them is already.
func claim(claimed []int32, limit lift.Limit) bool {
	if slices.ContainsFunc(limit.Members, func(member int32) bool { return claimed[member] == limit.Owner }) {
		return false
	}
	for _, member := range limit.Members {
		claimed[member] = limit.Owner
	}
	return true
}

// fewestToReach returns how many weights it takes to reach a total. If all of
// them are too few, it supposes more like the lightest.
func fewestToReach(ascending []int64, total int64) int64 {
	for i, weight := range slices.Backward(ascending) {
		if total -= weight; total <= 0 {
			return int64(len(ascending) - i)
		}
	}
	return int64(len(ascending)) + min((total-1)/ascending[0]+1, ir.Unlimited)
}

// mostWithin returns how many weights fit in a total.
func mostWithin(ascending []int64, total int64) int64 {
	if total == lift.NoLimit {
		return int64(len(ascending))
	}
	for i, weight := range ascending {
		if total -= weight; total < 0 {
			return int64(i)
		}
	}
	return int64(len(ascending))
}

// admits reports whether no ban keeps an owner on a side from holding a member.
func admits(bans []ban, side ir.Side, owner, member int32) bool {
	if side == ir.ItemSide {
		owner, member = member, owner
	}
	for i := range bans {
		if bans[i].pairs.Has(owner, member) {
			return false
		}
	}
	return true
}
