package lift

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// soleMeeting returns the meeting or encounter that is the only decided part of
// e, and e with count in its place.
func (b *builder) soleMeeting(e *ir.Expr, count *ir.Var) (*meeting, *ir.Expr) {
	var sole *meeting
	outer := e.Free()
	inner := func(v *ir.Var) bool { return !slices.Contains(outer, v) }
	function := b.countsIn(e, count, func(part *ir.Expr) bool {
		m := b.meetingOf(part)
		if m == nil {
			m = b.encounterOf(part)
		}
		if m == nil || len(m.guards) > 0 || sole != nil && !m.same(sole) || slices.ContainsFunc(freeIn(nil, m.members[:]...), inner) {
			return false
		}
		sole = m
		return true
	})
	if function == nil {
		return nil, nil
	}
	return sole, function
}

// encounterOf returns e as a count of how often two members have related owners,
// such as the two sides of one court, or nil.
func (b *builder) encounterOf(e *ir.Expr) *meeting {
	terms := expander{builder: b, purpose: inProbe}.value(term{}, e)
	if len(terms) != 1 || terms[0].negative || terms[0].rest != nil || terms[0].chain != nil || len(terms[0].atoms) != 2 {
		return nil
	}
	t := terms[0]
	for side := range ir.Side(2) {
		m := &meeting{}
		var owners [2]*ir.Expr
		for i, a := range t.atoms {
			m.roles[i], owners[i], m.members[i] = RoleOf(a.assign, side), a.ends[side], a.ends[side.Other()]
		}
		bound := func(e *ir.Expr) bool { return expr.Mentions(e, boundBy(t.steps)...) }
		if len(freeIn(t.steps, owners[:]...)) == 0 && !slices.ContainsFunc(m.members[:], bound) && b.bindings(t.steps) <= maxTabulated {
			related := false
			if fault := eval.Catch(func() { related = b.relate(m, t.steps, owners) }); fault == nil && related {
				return m
			}
		}
	}
	return nil
}

// relate lists the owners that are near each. It reports false unless the steps
// count in whole numbers, and within one role alike in both directions.
func (b *builder) relate(m *meeting, steps []step, owners [2]*ir.Expr) bool {
	first, second := b.machine.Scalar(owners[0]), b.machine.Scalar(owners[1])
	weights, whole := map[[2]int32]int64{}, true
	b.enumerate(steps, b.poll, func(v ir.Value) {
		v = v.Reduced()
		if whole = whole && v.D == 1 && v.N > 0 && v.N <= maxCount && len(weights) <= maxSparse; whole {
			weights[[2]int32{int32(first().N), int32(second().N)}] += v.N
		}
	})()
	m.most = 0
	for _, weight := range weights {
		m.most = max(m.most, int(weight)*b.Widest(m.roles[0].Other())*b.Widest(m.roles[1].Other()))
	}
	for side, role := range m.roles {
		m.near[side] = make([][]Entry, b.Owners(role))
		for ends, weight := range weights {
			m.near[side][ends[side]] = append(m.near[side][ends[side]], Entry{ends[1-side], weight})
		}
		most := int64(0)
		for _, near := range m.near[side] {
			slices.SortFunc(near, func(a, b Entry) int { return cmp.Compare(a.Column, b.Column) })
			total := int64(0)
			for _, entry := range near {
				total += entry.Weight
			}
			most = max(most, total)
		}
		m.most = min(m.most, int(most)*b.Widest(role.Other()))
	}
	return whole && (m.roles[0] != m.roles[1] || sameNear(m.near[0], m.near[1]))
}

func sameNear(a, b [][]Entry) bool { return slices.EqualFunc(a, b, slices.Equal) }

func (m *meeting) same(other *meeting) bool {
	alike := func(i, j int) bool {
		return m.roles[i] == other.roles[j] && expr.Same(m.members[i], other.members[j]) && sameNear(m.near[i], other.near[j])
	}
	return alike(0, 0) && alike(1, 1) || alike(0, 1) && alike(1, 0)
}

// minMeetingShare says that pairs get counters if a term concerns at least one
// in so many. Fewer get a graph node each.
const minMeetingShare = 8

// placeMeetings gives a counter to every pair if the term is a function of the
// meetings of a good share of them. amount is the term's rest, or its shortfall.
func (b *builder) placeMeetings(t term, amount *ir.Expr, rule *ir.Rule, s scale) bool {
	count := b.newVar(expr.NumberType)
	m, function := b.soleMeeting(amount, count)
	if m == nil || amount.Range.Den == 0 || m.most > maxCount {
		return false
	}
	rows, columns := b.Owners(m.roles[0].Other()), b.Owners(m.roles[1].Other())
	within := m.roles[0] == m.roles[1]
	first, second := b.machine.Scalar(m.members[0]), b.machine.Scalar(m.members[1])
	steps, uniform := m.overAllPairs(t.steps, function)
	if !uniform {
		if rows*columns > maxCounters {
			return false
		}
		bindings, own := 0, false
		b.enumerate(steps, b.poll, func(ir.Value) { bindings, own = bindings+1, own || within && first() == second() })()
		if m.near[0] == nil && bindings*minMeetingShare < rows*columns || m.near[0] != nil && own {
			return false
		}
	}
	kernel := &Meeting{Counters: Counters{Cells: rows * columns}, Roles: m.roles, Near: m.near}
	w := b.newCounterWriter(&kernel.Counters, rule, amount, m.most)
	if !uniform {
		kernel.Class = make([]int32, kernel.Cells)
	}
	tableOf := w.tabulator(function, count, amount.Range.Den, s)
	b.enumerate(steps, b.poll, func(product ir.Value) {
		table := tableOf(product)
		if uniform {
			b.Accounts[kernel.Account].Base += table[0] * int64(rows*(rows-1)/2)
			for n, v := range table {
				kernel.Tables[0][n] += v - table[0]
			}
			return
		}
		b.Accounts[kernel.Account].Base += table[0]
		row, column := int(first().N), int(second().N)
		if within && row == column {
			b.addOwnMeetings(kernel, int32(row), table)
			return
		}
		if within {
			row, column = min(row, column), max(row, column)
		}
		class := &kernel.Class[row*columns+column]
		*class = w.plus(*class, table)
	})()
	kernel.unify(func(at int) bool { return !within || at/columns < at%columns })
	b.addMeeting(kernel)
	return true
}

// overAllPairs drops the loop over the members if it goes through all pairs and
// nothing else depends on which pair it is.
func (m *meeting) overAllPairs(steps []step, function *ir.Expr) ([]step, bool) {
	vars := []*ir.Var{m.members[0].Var, m.members[1].Var}
	at := slices.IndexFunc(steps, func(s step) bool {
		return s.loop.Walk == ir.WalkPairs && slices.Contains(vars, s.loop.Vars[0]) && slices.Contains(vars, s.loop.Vars[1])
	})
	if at < 0 || m.roles[0] != m.roles[1] || !expr.IsEveryEntity(steps[at].loop.Set) || expr.Mentions(function, vars...) ||
		slices.ContainsFunc(steps, func(s step) bool { return expr.Mentions(s.expr(), vars...) }) {
		return steps, false
	}
	return slices.Delete(slices.Clone(steps), at, at+1), true
}

// addOwnMeetings adds a table for a member's meetings with itself, which are the number of its owners.
func (b *builder) addOwnMeetings(k *Meeting, member int32, table []int64) {
	count := b.met(k.Roles, member, member)
	for n := 1; n < len(table); n++ {
		reached := b.isPositive(count.minus(whole(int64(n - 1))))
		b.post(reached.scaled(ir.Int(table[n]-table[n-1])), k.Account)
	}
}

// addMeeting adds the kernel, or adds its table to that of another which counts
// the same for the same account.
func (b *builder) addMeeting(k *Meeting) {
	if k.Near[0] == nil {
		b.uses(KernelMeetings)
	} else {
		b.uses(KernelEncounters)
	}
	for _, other := range b.Meetings {
		if other.Roles == k.Roles && other.Account == k.Account && k.Class == nil && other.Class == nil && sameNear(k.Near[0], other.Near[0]) {
			for n, v := range k.Tables[0] {
				other.Tables[0][n] += v
			}
			return
		}
	}
	b.Meetings = append(b.Meetings, k)
}

// encountersOnce reports whether e is a meeting or an encounter that is never above 1.
func (b *builder) encountersOnce(e *ir.Expr) bool {
	m := b.meetingOf(e)
	if m == nil {
		m = b.encounterOf(e)
	}
	return m != nil && m.most <= 1
}
