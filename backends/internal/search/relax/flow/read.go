package flow

import (
	"maps"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// A side holds the counts of one role.
type side struct {
	shared  []*class   // of members, for every owner
	busy    []*class   // those of them that may not be idle
	own     [][]*class // of members, by owner
	teams   []*class   // of owners
	layouts []*layout  // of shared and own, by owner
	league  *layout    // of teams
}

// pairs holds what concerns the single pairs of an assign.
type pairs struct {
	lift.Relation
	ownsBits bool // Forbidden is not the model's
	extra    map[int]map[[2]int32]int64
}

// A reading is the part of a model that is a flow.
type reading struct {
	*formulas
	sides     []side        // by role
	pairs     []pairs       // by assign
	constants []int64       // by level
	priced    []bool        // by level: the flow has costs there
	peaks     [][]lift.Edge // by level: the maxima that are left in the rest

	rest        lift.Model // with only the goals that the flow has not taken
	taken       []bool     // by account: the flow keeps that hard rule exactly
	blunted     bool       // it takes some goal for less than it may cost
	loose       bool       // it relaxes something else, such as gaps in the sizes
	hasCeilings bool       // it keeps the ceilings exactly
	impossible  bool       // some count has no value that is allowed

	quotas map[count]*quota
	order  []*quota
	ranges map[[2]int64]span // by table and ceiling
}

// A quota gathers what the formulas say of one count.
type quota struct {
	count
	limits   curve
	tables   []*table // by level
	accounts []int32
}

type span struct {
	curve
	exact bool
}

// A ceiling is a limit on a maximum that a level minimises. The level is charged as if it were reached.
type ceiling struct {
	level int
	peak  lift.Edge
	most  int64
}

// noAccount stands for that of a ceiling.
const noAccount = -1

// read finds a model's flow under some ceilings.
func read(f *formulas, ceilings []ceiling) *reading {
	m := f.model
	f.steps = mostSteps
	r := &reading{
		formulas: f, sides: make([]side, 2*len(m.Relations)), rest: *m, taken: make([]bool, len(m.Accounts)),
		constants: make([]int64, m.Levels()), priced: make([]bool, m.Levels()), peaks: make([][]lift.Edge, m.Levels()),
		hasCeilings: true, quotas: map[count]*quota{}, ranges: map[[2]int64]span{},
	}
	r.rest.Accounts, r.rest.Relations, r.rest.Graph.Nodes = slices.Clone(m.Accounts), slices.Clone(m.Relations), slices.Clone(m.Graph.Nodes)
	for level := range r.constants {
		r.constants[level], r.rest.Accounts[level].Base = m.Accounts[level].Base, 0
	}
	for assign, relation := range m.Relations {
		r.rest.Relations[assign].Linear, relation.Linear, relation.Required = nil, slices.Clip(relation.Linear), nil
		r.pairs = append(r.pairs, pairs{Relation: relation, extra: map[int]map[[2]int32]int64{}})
	}
	for role := range lift.Role(len(r.sides)) {
		r.sides[role].own = make([][]*class, m.Owners(role))
		r.readSizes(role)
	}
	r.rest.Tallies = slices.DeleteFunc(slices.Clone(m.Tallies), r.readTally)
	r.rest.Pairs = slices.DeleteFunc(slices.Clone(m.Pairs), r.readCliques)
	r.readGraph()
	for _, c := range ceilings {
		r.constants[c.level] += c.peak.Coefficient * c.most
		r.hasCeilings = r.limit(f.formOf(0, lift.Edge{Node: c.peak.Node, Coefficient: 1}), c.most, noAccount) && r.hasCeilings
	}
	r.settle()
	return r
}

func (r *reading) readGraph() {
	m := r.model
	feeders := make([][]lift.Edge, m.Levels()+m.RuleAccounts)
	for index, node := range m.Graph.Nodes {
		if node.Coefficient == 0 {
			r.rest.Graph.Nodes[index].Account = -1
		} else if node.Account >= 0 && int(node.Account) < len(feeders) {
			feeders[node.Account] = append(feeders[node.Account], lift.Edge{Node: int32(index), Coefficient: node.Coefficient})
		}
	}
	counted := map[int32]bool{} // the accounts to which counters add
	for _, k := range m.Meetings {
		counted[k.Account] = true
	}
	for _, k := range m.Tallies {
		counted[k.Account] = true
	}
	for account, edges := range feeders {
		if base := m.Accounts[account].Base; m.IsRule(account) {
			switch {
			case counted[int32(account)]:
			case edges != nil:
				r.taken[account] = r.limit(r.formOf(base, edges...), 0, int32(account))
			case base > 0:
				r.taken[account], r.impossible = true, true
			}
			continue
		}
		for _, edge := range edges {
			if r.charge(account, r.formOf(0, edge)) {
				r.rest.Graph.Nodes[edge.Node].Account = -1
			} else if r.isPeak(edge) {
				r.peaks[account] = append(r.peaks[account], edge)
			}
		}
	}
}

// isPeak reports whether a node adds the greatest of some values.
func (r *reading) isPeak(edge lift.Edge) bool {
	in := r.formOf(0, edge)
	if len(in.sums) > 0 || len(in.others) != 1 || in.others[0].Coefficient <= 0 || edge.Coefficient <= 0 {
		return false
	}
	node := in.others[0].Node
	_, isExtreme := r.extremes[node]
	return r.stages(node) == nil && (isExtreme || r.graph.Nodes[node].Join == lift.JoinGreater)
}

// classify returns a form as a choice or else as a function. A choice needs no
// node, but one that depends only on whether there is a member would list them all.
func (r *reading) classify(in form) (*choice, function) {
	f := r.functionOf(in)
	if f.table != nil && f.set == r.all[f.role] {
		return nil, f
	}
	return r.choiceOf(in), f
}

// limit adds the rule that a form is at most a ceiling, and reports whether the flow has all of it.
func (r *reading) limit(in form, ceiling int64, account int32) bool {
	if len(in.sums) == 0 && len(in.others) == 1 && r.isPeak(in.others[0]) {
		return r.limitPeak(in.others[0].Node, ir.FloorDiv(ceiling-in.offset, in.others[0].Coefficient), account)
	}
	c, f := r.classify(in)
	if c != nil {
		r.limitChoice(c, ceiling)
		return true
	}
	if f.table == nil {
		return false
	}
	key := [2]int64{f.id, ceiling}
	s, known := r.ranges[key]
	if !known {
		s.curve, s.exact = within(f.values, ceiling)
		r.ranges[key] = s
	}
	q := r.quotaOf(f.count)
	q.limits, q.accounts = q.limits.with(s.curve), append(q.accounts, account)
	return s.exact
}

// underHinge returns x if a node's output is max(0, x).
func (r *reading) underHinge(node int32) (in form, ok bool) {
	stages := r.stages(node)
	if len(stages) != 1 || stages[0].Shape != lift.ShapeHinge || r.graph.Nodes[node].Join != lift.JoinNone || !r.isReadable(node) {
		return in, false
	}
	in.offset = stages[0].Plus
	r.addInput(&in, node, 0, stages[0].Times)
	return in, true
}

func (r *reading) limitPeak(node int32, ceiling int64, account int32) bool {
	extreme, isExtreme := r.extremes[node]
	if !isExtreme {
		first := r.limit(r.input(node, 0), ceiling, account)
		return r.limit(r.input(node, 1), ceiling, account) && first
	}
	r.impossible = r.impossible || ceiling < 0
	for _, member := range r.all[extreme.Site.Role].members {
		if extreme.Values[member] > ceiling {
			r.bar(extreme.Site, member)
		}
	}
	return true
}

func (r *reading) limitChoice(c *choice, ceiling int64) {
	for i, member := range c.members {
		if c.values[i] > ceiling {
			r.bar(c.Site, member)
		}
	}
	if c.none <= ceiling {
		return
	}
	q, listed := r.sizeOf(c.Site), c.members
	q.limits.least = max(q.limits.least, 1)
	for _, member := range r.all[c.Role].members {
		if len(listed) > 0 && listed[0] == member {
			listed = listed[1:]
		} else {
			r.bar(c.Site, member)
		}
	}
}

// pairOf returns the item and the group.
func pairOf(site lift.Site, member int32) [2]int32 {
	if site.Role.Side() == ir.GroupSide {
		return [2]int32{member, site.Owner}
	}
	return [2]int32{site.Owner, member}
}

func (r *reading) bar(site lift.Site, member int32) {
	p, pair := &r.pairs[site.Role.Assign()], pairOf(site, member)
	if !p.ownsBits {
		p.Forbidden, p.ownsBits = p.CopyForbidden(), true
	}
	p.Forbidden.Set(pair[ir.GroupSide], pair[ir.ItemSide])
}

func (r *reading) chargePair(level int, site lift.Site, member int32, amount int64) {
	if extra := r.pairs[site.Role.Assign()].extra; amount != 0 {
		if extra[level] == nil {
			extra[level] = map[[2]int32]int64{}
		}
		extra[level][pairOf(site, member)] += amount
	}
}

func (r *reading) quotaOf(c count) *quota {
	q := r.quotas[c]
	if q == nil {
		q = &quota{count: c, limits: curve{most: int32(r.most(c))}}
		r.quotas[c], r.order = q, append(r.order, q)
	}
	return q
}

func (r *reading) sizeOf(site lift.Site) *quota {
	return r.quotaOf(count{site.Role, site.Owner, r.all[site.Role]})
}

// charge adds a form to a level, and reports whether it could.
func (r *reading) charge(level int, in form) bool {
	c, f := r.classify(in)
	switch {
	case c != nil:
		r.chargeChoice(level, c)
	case f.table != nil:
		r.chargeCount(level, f)
	default:
		return r.chargeUnderHinge(level, in)
	}
	return true
}

// chargeUnderHinge takes max(0, x) for x, which is never more, if x is a sum of
// functions. A variance is one, and is never below zero anyway.
func (r *reading) chargeUnderHinge(level int, in form) bool {
	if len(in.sums) > 0 || len(in.others) != 1 || in.others[0].Coefficient < 0 {
		return false
	}
	inner, ok := r.underHinge(in.others[0].Node)
	if !ok || len(inner.sums) > 0 || slices.ContainsFunc(inner.others, func(e lift.Edge) bool { return r.output(e.Node).table == nil }) {
		return false
	}
	factor := in.others[0].Coefficient
	parts := make([]function, len(inner.others))
	for i, edge := range inner.others {
		if parts[i] = r.functionOf(form{others: []lift.Edge{{Node: edge.Node, Coefficient: edge.Coefficient * factor}}}); parts[i].table == nil {
			return false
		}
	}
	for _, part := range parts {
		r.chargeCount(level, part)
	}
	r.constants[level], r.loose = r.constants[level]+in.offset+factor*inner.offset, true
	return true
}

func (r *reading) chargeCount(level int, f function) {
	q := r.quotaOf(f.count)
	if q.tables == nil {
		q.tables = make([]*table, len(r.constants))
	}
	if old := q.tables[level]; old != nil {
		f.table = r.exempt(appendKey([]byte{'s'}, old.id, f.id), len(old.values)-1, func(n int) int64 { return old.values[n] + f.values[n] })
	}
	q.tables[level] = f.table
}

// exempt is tabulate for a table that cannot be done without.
func (r *reading) exempt(key []byte, most int, value func(n int) int64) *table {
	defer func(left int) { r.steps = left }(r.steps)
	r.steps = most + 1
	return r.tabulate(key, most, value)
}

// chargeChoice charges the owner the usual value, and the other members what theirs differ by.
func (r *reading) chargeChoice(level int, c *choice) {
	usual := c.none
	if len(c.members) == len(r.all[c.Role].members) {
		usual, _ = lift.Majority(c.values)
	}
	size, values := r.sizeOf(c.Site).count, [2]int64{c.none, usual}
	r.chargeCount(level, function{size, r.exempt(appendKey([]byte{'c'}, c.none, usual), r.most(size), func(n int) int64 { return values[n] })})
	for i, member := range c.members {
		r.chargePair(level, c.Site, member, c.values[i]-usual)
	}
}

// settle turns the quotas into classes, and lays those out.
func (r *reading) settle() {
	convex := map[[3]int64]bool{}
	for _, q := range r.order {
		r.settleQuota(q, convex)
	}
	for role := range lift.Role(len(r.sides)) {
		r.layOut(role)
	}
	for assign := range r.pairs {
		p := &r.pairs[assign]
		for _, level := range slices.Sorted(maps.Keys(p.extra)) {
			p.Linear = append(p.Linear, lift.Linear{Level: level, Weights: lift.Weights{Sparse: p.extra[level]}})
		}
		slices.SortFunc(p.Required, func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
		p.Required = slices.Compact(p.Required)
		for _, linear := range p.Linear {
			r.priced[linear.Level] = true
		}
	}
}

func (r *reading) settleQuota(q *quota, convex map[[3]int64]bool) {
	c, site := q.limits, lift.Site{Role: q.role, Owner: q.owner}
	if q.owner != several && q.set == r.all[q.role] && r.model.Role(q.role).Per == "" {
		c = c.with(sizesOf(r.model.Role(q.role), q.owner))
	}
	if c.least > c.most {
		r.impossible = true
		return
	}
	for level, t := range q.tables {
		if t == nil {
			continue
		}
		values, key := t.values[c.least:c.most+1], [3]int64{t.id, int64(c.least), int64(c.most)}
		if _, known := convex[key]; !known {
			convex[key] = isConvex(values)
		}
		if len(values) == 1 || !convex[key] {
			r.constants[level], r.blunted = r.constants[level]+slices.Min(values), r.blunted || !convex[key]
		} else {
			c.costs, r.priced[level] = append(c.costs, cost{level, t.values}), true
		}
	}
	s, own := &r.sides[q.role], &class{set: q.set, curveOf: func(int32) curve { return c }, accounts: q.accounts, rank: rankOf(c)}
	switch {
	case q.owner == several:
		s.teams = append(s.teams, own)
	case c.most == 0:
		for _, member := range q.set.members {
			r.bar(site, member)
		}
	case len(q.set.members) == 1:
		r.settlePair(site, q.set.members[0], c)
	case c.least > 0 || int(c.most) < r.most(q.count) || c.costs != nil:
		s.own[q.owner] = append(s.own[q.owner], own)
	}
}

func (r *reading) settlePair(site lift.Site, member int32, c curve) {
	if p := &r.pairs[site.Role.Assign()]; c.least > 0 {
		p.Required = append(p.Required, pairOf(site, member))
	}
	for _, own := range c.costs {
		r.constants[own.level] += own.values[0]
		r.chargePair(own.level, site, member, own.values[1]-own.values[0])
	}
}
