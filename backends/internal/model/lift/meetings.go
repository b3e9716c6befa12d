package lift

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A meeting is the number of owners that hold both of two members.
type meeting struct {
	roles   [2]Role
	members [2]*ir.Expr
	guards  []step // that the members are not blank
}

// meetingOf returns e as a meeting, however it is spelled, or nil.
func (b *builder) meetingOf(e *ir.Expr) *meeting {
	if !e.Decided || e.Op != ir.OpSize && e.Op != ir.OpSum {
		return nil
	}
	m, ok := b.meetings[e]
	if !ok {
		m = meetingAmong(expander{builder: b, purpose: inProbe}.value(term{}, e))
		b.meetings[e] = m
	}
	return m
}

func meetingAmong(terms []term) *meeting {
	if len(terms) != 1 || terms[0].negative {
		return nil
	}
	p, ok := pairOf(terms[0])
	if !ok || p.neighbours {
		return nil
	}
	steps, idle := withoutIdle(terms[0].steps, p.owner, p.members[:]...)
	other := func(s step) bool { return s.factor == nil || s.factor.Op != ir.OpKnown }
	if !idle || slices.ContainsFunc(steps, other) {
		return nil
	}
	return &meeting{p.roles, p.members, steps}
}

// mostMeetings returns the greatest value of a meeting.
func (b *builder) mostMeetings(roles [2]Role) int {
	return min(b.Widest(roles[0].Other()), b.Widest(roles[1].Other()))
}

// meetsOnce reports whether e is a meeting that is never above 1.
func (b *builder) meetsOnce(e *ir.Expr) bool {
	m := b.meetingOf(e)
	return m != nil && b.mostMeetings(m.roles) <= 1
}

// lowerMeeting gives a meeting a node for each pair that it is asked about.
func (b *builder) lowerMeeting(m *meeting) lowering {
	first, second := b.machine.Scalar(m.members[0]), b.machine.Scalar(m.members[1])
	var result form
	run := enumerator(b.machine, m.guards, b.tick, func(ir.Value) {
		result = b.met(m.roles, int32(first().N), int32(second().N))
	})
	return func() form {
		result = whole(0)
		run()
		return result
	}
}

type partnersKey struct {
	roles   [2]Role
	members [2]int32
}

func (b *builder) met(roles [2]Role, first, second int32) form {
	if roles[0] == roles[1] {
		if first == second {
			owners := make([]weighted, b.Owners(roles[0]))
			for i := range owners {
				owners[i] = weighted{int32(i), ir.Int(1)}
			}
			return b.summed(roles[0].Other(), first, b.rowOf(roles[0].Other(), owners))
		}
		first, second = min(first, second), max(first, second)
	}
	b.uses(KernelMeetings)
	key := partnersKey{roles, [2]int32{first, second}}
	node, ok := b.partners[key]
	if !ok {
		node = b.source(Site{roles[0].Other(), first}, span{0, float64(b.mostMeetings(roles))}, 1)
		b.partners[key] = node
	}
	return output(node, 1)
}

// finishPartners stores the pairs whose nodes live. place maps drafts to nodes.
func (b *builder) finishPartners(place []int32) {
	byRoles := map[[2]Role]*Partners{}
	for key, node := range b.partners {
		if place[node] < 0 {
			continue
		}
		p := byRoles[key.roles]
		if p == nil {
			p = &Partners{Roles: key.roles}
			p.Of[0] = make([][]Partner, b.Owners(key.roles[0].Other()))
			if p.Of[1] = p.Of[0]; key.roles[0] != key.roles[1] {
				p.Of[1] = make([][]Partner, b.Owners(key.roles[1].Other()))
			}
			byRoles[key.roles], b.Partners = p, append(b.Partners, p)
		}
		for i, member := range key.members {
			p.Of[i][member] = append(p.Of[i][member], Partner{key.members[1-i], place[node]})
		}
	}
	slices.SortFunc(b.Partners, func(p, q *Partners) int { return slices.Compare(p.Roles[:], q.Roles[:]) })
	for _, p := range b.Partners {
		for _, list := range slices.Concat(p.Of[:]...) {
			slices.SortFunc(list, func(a, b Partner) int { return cmp.Compare(a.Member, b.Member) })
		}
	}
}

// soleMeeting returns the meeting that is the only decided part of e, and e with
// count in its place.
func (b *builder) soleMeeting(e *ir.Expr, count *ir.Var) (*meeting, *ir.Expr) {
	var sole *meeting
	outer := e.Free()
	function := expr.Replace(e, func(part *ir.Expr) *ir.Expr {
		if part.Op == ir.OpAny && b.meetingOf(expr.Sum(part.Args[0], part.Clauses)) != nil {
			m, inner := b.soleMeeting(b.canonical(part), count)
			if m == nil || sole != nil {
				return part
			}
			sole = m
			return inner
		}
		m := b.meetingOf(part)
		if m == nil || len(m.guards) > 0 || sole != nil && !m.same(sole) {
			return nil
		}
		sole = m
		return expr.Variable(count)
	})
	inner := func(v *ir.Var) bool { return !slices.Contains(outer, v) }
	if sole == nil || function.Decided || slices.ContainsFunc(freeIn(nil, sole.members[:]...), inner) {
		return nil, nil
	}
	return sole, function
}

func (m *meeting) same(other *meeting) bool {
	alike := func(i, j int) bool { return m.roles[i] == other.roles[j] && expr.Same(m.members[i], other.members[j]) }
	return alike(0, 0) && alike(1, 1) || alike(0, 1) && alike(1, 0)
}

// maxClassed is the most pairs that may each have a table of their own.
const maxClassed = 30_000_000

// placeMeetings gives a counter to every pair if the term is a function of the
// meetings of a good share of them. amount is the term's rest, or its shortfall.
func (b *builder) placeMeetings(t term, amount *ir.Expr, rule *ir.Rule, s scale) bool {
	count := b.newVar(expr.NumberType)
	m, function := b.soleMeeting(amount, count)
	if m == nil || amount.Range.Den == 0 {
		return false
	}
	pairs := b.Owners(m.roles[0].Other()) * b.Owners(m.roles[1].Other())
	steps, uniform := m.overAllPairs(t.steps, function)
	if !uniform && (pairs > maxClassed || b.countBindings(steps)*8 < pairs) || b.mostMeetings(m.roles) > 1<<14 {
		return false
	}
	kernel := &Meeting{Roles: m.roles, Account: int32(rule.Level)}
	if rule.Verb.Hard() {
		kernel.Account = b.newAccount(float64(amount.Range.Den), nowhere)
	}
	tables := meetingTables{builder: b, kernel: kernel, classes: map[string]int32{}}
	tables.start(uniform)
	value, cell := b.machine.Scalar(function), b.machine.Cell(count)
	table := make([]int64, b.mostMeetings(m.roles)+1)
	enumerator(b.machine, steps, b.poll, func(product ir.Value) {
		for n := range table {
			*cell = ir.Int(int64(n))
			switch v := value(); {
			case v.N == 0:
				table[n] = 0
			case rule.Verb.Hard():
				table[n] = v.Scaled(amount.Range.Den)
			default:
				table[n] = s.of(multiply(product, v))
			}
		}
		tables.add(b.machine, m, table, uniform)
	})()
	tables.finish()
	b.uses(KernelMeetings)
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

func (b *builder) countBindings(steps []step) int {
	n := 0
	enumerator(b.machine, steps, b.poll, func(ir.Value) { n++ })()
	return n
}

// meetingTables gathers the tables of a Meeting, keeping each different one once.
type meetingTables struct {
	*builder
	kernel  *Meeting
	classes map[string]int32
	sum     []int64
}

func (t *meetingTables) sizes() (rows, columns int) {
	return t.Owners(t.kernel.Roles[0].Other()), t.Owners(t.kernel.Roles[1].Other())
}

func (t *meetingTables) start(uniform bool) {
	t.classOf(make([]int64, t.mostMeetings(t.kernel.Roles)+1))
	if rows, columns := t.sizes(); !uniform {
		t.kernel.Class = make([]int32, rows*columns)
	}
}

func (t *meetingTables) classOf(table []int64) int32 {
	t.key = appendKey(t.key[:0], table...)
	class, ok := t.classes[string(t.key)]
	if !ok {
		class = int32(len(t.kernel.Tables))
		t.classes[string(t.key)], t.kernel.Tables = class, append(t.kernel.Tables, slices.Clone(table))
	}
	return class
}

// add adds a table to the pair that the machine has bound, or to every pair.
func (t *meetingTables) add(x *eval.Machine, m *meeting, table []int64, uniform bool) {
	rows, columns := t.sizes()
	base := &t.Accounts[t.kernel.Account].Base
	if uniform {
		*base += table[0] * int64(rows*(rows-1)/2)
		for n, v := range table {
			t.kernel.Tables[0][n] += v - table[0]
		}
		return
	}
	first, second := int(x.Scalar(m.members[0])().N), int(x.Scalar(m.members[1])().N)
	*base += table[0]
	if m.roles[0] == m.roles[1] {
		if first == second {
			t.addOwn(int32(first), table)
			return
		}
		first, second = min(first, second), max(first, second)
	}
	class := &t.kernel.Class[first*columns+second]
	t.sum = append(t.sum[:0], t.kernel.Tables[*class]...)
	for n, v := range table {
		t.sum[n] += v - table[0]
	}
	*class = t.classOf(t.sum)
}

// addOwn adds a table for a member's meetings with itself, which are the number of its owners.
func (t *meetingTables) addOwn(member int32, table []int64) {
	count := t.met(t.kernel.Roles, member, member)
	for n := 1; n < len(table); n++ {
		reached := t.isPositive(count.minus(whole(int64(n - 1))))
		t.post(reached.scaled(ir.Int(table[n]-table[n-1])), t.kernel.Account)
	}
}

// finish notices if all pairs have one table after all, and then adds the kernel
// to another that counts the same pairs for the same account.
func (t *meetingTables) finish() {
	k := t.kernel
	if class, ok := t.soleClass(); ok {
		k.Class, k.Tables = nil, k.Tables[class:class+1]
		for _, other := range t.Meetings {
			if other.Roles == k.Roles && other.Account == k.Account && other.Class == nil {
				for n, v := range k.Tables[0] {
					other.Tables[0][n] += v
				}
				return
			}
		}
	}
	t.Meetings = append(t.Meetings, k)
}

func (t *meetingTables) soleClass() (int32, bool) {
	_, columns := t.sizes()
	sole := int32(-1)
	for at, class := range t.kernel.Class {
		if t.kernel.Roles[0] == t.kernel.Roles[1] && at/columns >= at%columns {
			continue
		}
		if sole >= 0 && class != sole {
			return 0, false
		}
		sole = class
	}
	return max(sole, 0), true
}
