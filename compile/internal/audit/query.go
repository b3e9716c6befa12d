package audit

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// An answer says whether a search found a binding.
type answer uint8

const (
	none answer = iota
	found
	unknown // the steps ran out
)

// A test is a condition of a search, with the names that it reads.
type test struct {
	needs  []*ir.Var
	passes func() bool
	steps  int // beyond the one that each binding takes
}

// A query asks for a binding of data clauses that passes some tests.
//
// A set that faults counts as empty, and a test that faults as failed: what lies
// beyond a fault is not reached, and the fault has a query of its own. Order is
// therefore free, and each test runs as soon as its names are bound.
type query struct {
	clauses []ir.Clause // without conditions
	tests   []test
}

// along returns the query for the bindings that may get to the end of a path.
func (a *Auditor) along(p *path) *query {
	if p == nil {
		return &query{}
	}
	q := a.along(p.outer)
	if p.condition != nil {
		a.require(q, a.may(p.condition, p.holds))
		return q
	}
	for _, clause := range a.relaxed(p.clause) {
		if clause.If != nil {
			a.require(q, clause.If)
		}
		q.clauses = append(q.clauses, ir.Clause{Vars: clause.Vars, Walk: clause.Walk, Set: clause.Set})
	}
	return q
}

// require adds a condition that is data.
func (a *Auditor) require(q *query, condition *ir.Expr) {
	if condition.Op == ir.OpAnd {
		for _, arg := range condition.Args {
			a.require(q, arg)
		}
		return
	}
	value := a.Machine.Scalar(condition)
	q.tests = append(q.tests, a.testOf(condition, func() bool { return value().True() }))
}

// testOf returns a test whose work is to evaluate e.
func (a *Auditor) testOf(e *ir.Expr, passes func() bool) test {
	t := test{needs: a.Free(e), passes: passes}
	if len(t.needs) > 0 { // otherwise it runs only once
		t.steps = int(min(a.Work(nil, e).Steps, faultSteps))
	}
	return t
}

// ask answers a query. The names in first are bound before the others. After
// it has found a binding, the machine's cells hold it.
func (a *Auditor) ask(q *query, first []*ir.Var) answer {
	result := found
	for _, part := range a.parts(q, first) {
		switch a.plan(part).run() {
		case none:
			return none
		case unknown:
			result = unknown
		}
	}
	return result
}

// parts splits a query into those that share no name. The tests without names
// come first, then the part with the given names, whose clauses lead it.
func (a *Auditor) parts(q *query, first []*ir.Var) []*query {
	leaders := map[*ir.Var]*ir.Var{}
	var leader func(v *ir.Var) *ir.Var
	leader = func(v *ir.Var) *ir.Var {
		if leaders[v] == nil {
			return v
		}
		return leader(leaders[v])
	}
	join := func(vars []*ir.Var) (head *ir.Var) {
		for _, v := range vars {
			if v = leader(v); head == nil {
				head = v
			} else if v != head {
				leaders[v] = head
			}
		}
		return head
	}
	for _, clause := range q.clauses {
		join(slices.Concat(clause.Vars, a.Free(clause.Set)))
	}
	for _, t := range q.tests {
		join(t.needs)
	}
	var parts []*query
	byLeader := map[*ir.Var]*query{}
	partOf := func(vars []*ir.Var) *query {
		head := join(vars)
		if byLeader[head] == nil {
			byLeader[head] = &query{}
			parts = append(parts, byLeader[head])
		}
		return byLeader[head]
	}
	partOf(nil)
	for _, clause := range a.leading(q.clauses, first) {
		part := partOf(clause.Vars)
		part.clauses = append(part.clauses, clause)
	}
	for _, t := range q.tests {
		part := partOf(t.needs)
		part.tests = append(part.tests, t)
	}
	return parts
}

// leading moves to the front the clauses that bind the names, and those that they need.
func (a *Auditor) leading(clauses []ir.Clause, names []*ir.Var) []ir.Clause {
	var front, rest []ir.Clause
	for _, clause := range slices.Backward(clauses) {
		if bindsAny(clause, names) {
			front, names = append(front, clause), slices.Concat(names, a.Free(clause.Set))
		} else {
			rest = append(rest, clause)
		}
	}
	rest = append(rest, front...)
	slices.Reverse(rest)
	return rest
}

func bindsAny(clause ir.Clause, names []*ir.Var) bool {
	return slices.ContainsFunc(clause.Vars, func(v *ir.Var) bool { return slices.Contains(names, v) })
}

// A search is a query that is ready to run.
type search struct {
	*Auditor
	levels    []level // the first binds nothing
	cells     []*ir.Value
	bound     []ir.Value // what each of the first cells should hold
	oversized bool
}

// A level binds the names of one clause, and runs the tests that this completes.
type level struct {
	clause  ir.Clause
	members func() []ir.Value
	tests   []test
}

func (a *Auditor) plan(q *query) *search {
	s := &search{Auditor: a, levels: make([]level, 1, len(q.clauses)+1)}
	for _, clause := range q.clauses {
		s.oversized = s.oversized || a.Work(nil, clause.Set).Oversized != nil
		s.levels = append(s.levels, level{clause: clause, members: a.Machine.Set(clause.Set)})
		for _, v := range clause.Vars {
			s.cells = append(s.cells, a.Machine.Cell(v))
		}
	}
	for _, t := range q.tests {
		at := len(s.levels) - 1
		for at > 0 && !bindsAny(s.levels[at].clause, t.needs) {
			at--
		}
		s.levels[at].tests = append(s.levels[at].tests, t)
	}
	return s
}

func (s *search) run() answer {
	if s.oversized {
		return unknown
	}
	s.bound = s.bound[:0]
	return s.descend(0)
}

// restore writes the bindings to the machine. Evaluating may have changed them,
// since an expression that is shared may bind the same names inside.
func (s *search) restore() {
	for i, v := range s.bound {
		*s.cells[i] = v
	}
}

// descend runs a level's tests, and then tries each binding of the next.
func (s *search) descend(at int) answer {
	const pollEvery = 1 << 12
	before := s.steps
	s.steps--
	passed := true
	for _, t := range s.levels[at].tests {
		s.restore()
		s.steps -= t.steps
		if eval.Catch(func() { passed = t.passes() }) != nil || !passed {
			passed = false
			break
		}
	}
	if s.steps < 0 || before/pollEvery != s.steps/pollEvery && s.ctx.Err() != nil {
		s.steps = -1
		return unknown
	}
	if !passed {
		return none
	}
	if s.restore(); at+1 == len(s.levels) {
		return found
	}
	return s.walk(at + 1)
}

func (s *search) walk(at int) answer {
	var members []ir.Value
	clause, depth := s.levels[at].clause, len(s.bound)
	if eval.Catch(func() { members = s.levels[at].members() }) != nil {
		return none
	}
	if clause.Set.Op != ir.OpConstSet {
		members = slices.Clone(members)
	}
	for i, member := range members {
		partners := members[i+1:]
		switch clause.Walk {
		case ir.WalkEach:
			partners = members[i : i+1]
		case ir.WalkConsecutive:
			partners = partners[:min(len(partners), 1)]
		}
		for _, partner := range partners {
			s.bound = append(s.bound[:depth], member, partner)[:depth+len(clause.Vars)]
			if result := s.descend(at); result != none {
				return result
			}
		}
	}
	return none
}
