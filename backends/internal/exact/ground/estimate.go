package ground

import (
	"math/rand/v2"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Size is an estimate of how large a model's linear form is.
type Size struct {
	Pairs   int64  // the (item, group) pairs
	Terms   int64  // the coefficients in all rows and objectives
	Largest string // the part with the most, such as `rule "time to travel"`

	steps   int64  // the bindings that grounding goes through
	slowest string // the part with the most of those
}

// Estimate sizes the linear form of m without building it, to within a small
// factor. It counts every pair as admissible, so the form may be far smaller.
func Estimate(m *ir.Model) Size { return summary(m, nil, estimateRules(m, eval.NewMachine(m), nil)) }

// pairSize counts the pairs, and names the assign with the most.
func pairSize(m *ir.Model) Size {
	var size Size
	var most int64
	for _, assign := range m.Assigns {
		n := countPairs(assign)
		if size.Pairs += n; n >= most {
			most, size.Largest = n, (&part{"assign", assign.Name()}).String()
		}
	}
	return size
}

// summary adds up the rules' costs. Without a table all pairs count as open.
func summary(m *ir.Model, pairs *pairTable, costs []cost) Size {
	size := pairSize(m)
	opened := size.Pairs
	if pairs != nil {
		for _, state := range pairs.state {
			opened -= bit(state != open)
		}
	}
	sum := cost{terms: 2 * float64(opened)}
	most := sum
	for i, c := range costs {
		sum.terms, sum.steps = sum.terms+c.terms, sum.steps+c.steps
		if c.terms > most.terms {
			most.terms, size.Largest = c.terms, rulePart(m.Rules[i]).String()
		}
		if c.steps > most.steps {
			most.steps, size.slowest = c.steps, rulePart(m.Rules[i]).String()
		}
	}
	size.Terms, size.steps = int64(min(sum.terms, maxMagnitude)), int64(min(sum.steps, maxMagnitude))
	return size
}

// A cost is what grounding one rule is expected to take.
type cost struct {
	terms, steps float64
	sequential   bool // it walks a decided set with consecutive
}

// The terms that typically come of one of each.
const (
	termsPerNode    = 4
	termsPerProduct = 10
)

const (
	probes     = 24  // random bindings for each rule
	maxSampled = 256 // bindings of one clause on which its filter is tried
)

// An estimator follows random bindings through a rule. Each stands for as many
// as there were to choose from, so data filters count as they do in the data.
type estimator struct {
	machine *eval.Machine
	pairs   *pairTable // may be nil
	texts   []string
	random  *rand.Rand
	choices map[*ir.Var]float64 // how many values each bound name has
	free    map[*ir.Expr][]*ir.Var
	cost    cost
}

func estimateRules(m *ir.Model, machine *eval.Machine, pairs *pairTable) []cost {
	s := estimator{
		machine: machine, pairs: pairs, texts: m.Texts, random: rand.New(rand.NewPCG(1, 1)),
		choices: map[*ir.Var]float64{}, free: map[*ir.Expr][]*ir.Var{},
	}
	costs := make([]cost, len(m.Rules))
	for i, rule := range m.Rules {
		s.cost = cost{}
		for range probes {
			s.loop(rule.Clauses, rule.Body, rule.Verb == ir.Require || rule.Verb == ir.Prefer, 1)
		}
		costs[i] = cost{s.cost.terms / probes, s.cost.steps / probes, s.cost.sequential}
	}
	return costs
}

// loop counts a loop that is grounded the given number of times. A body of data
// leaves nothing behind when its truth is the idle one.
func (s *estimator) loop(clauses []ir.Clause, body *ir.Expr, idle bool, times float64) {
	factors := 0
	for i := range clauses {
		clause := &clauses[i]
		if times = s.bind(clause, times); times == 0 {
			return
		}
		if clause.Set.Decided {
			factors += len(clause.Vars)
			s.cost.sequential = s.cost.sequential || clause.Walk == ir.WalkConsecutive
		}
		if clause.If != nil && clause.If.Decided {
			factors++
			s.expression(clause.If, times)
		}
	}
	switch {
	case body.Decided:
		factors++
		s.expression(body, times)
	case evaluate(s.machine.Scalar(body)).True() == idle && numeric(body.Type):
		return
	}
	if factors > 1 {
		times *= termsPerProduct
	}
	s.cost.terms += times * float64(min(factors, 1))
}

// bind picks a binding of a clause, and returns how many times it stands for.
func (s *estimator) bind(clause *ir.Clause, times float64) float64 {
	if clause.Set.Op != ir.OpAssigned {
		s.expression(clause.Set, times)
	}
	values := s.values(clause.Set)
	n := len(values)
	bindings := float64(n)
	if clause.Walk == ir.WalkConsecutive && !clause.Set.Decided {
		bindings--
	} else if clause.Walk != ir.WalkEach {
		bindings *= float64(n-1) / 2
	}
	if bindings <= 0 {
		return 0
	}
	s.cost.steps += times * bindings
	for _, v := range clause.Vars {
		s.choices[v] = float64(n)
	}
	return times * bindings * s.pick(clause, values, int(min(bindings, maxSampled)))
}

// pick binds the names to values that pass the clause's filter if it is data,
// and returns the share of the tries that did.
func (s *estimator) pick(clause *ir.Clause, values []ir.Value, tries int) float64 {
	filtered := clause.If != nil && !clause.If.Decided
	if !filtered {
		tries = 1
	}
	n := len(values)
	bind := func(indices [2]int) {
		for i, v := range clause.Vars {
			*s.machine.Cell(v) = values[indices[i]]
		}
	}
	var kept [2]int
	passed, start := 0, s.random.IntN(n)
	for try := range tries {
		indices := [2]int{(start + try*n/tries) % n}
		if clause.Walk != ir.WalkEach {
			other := (indices[0] + 1 + s.random.IntN(n-1)) % n
			indices = [2]int{min(indices[0], other), max(indices[0], other)}
		}
		if bind(indices); !filtered || evaluate(s.machine.Scalar(clause.If)).True() {
			if passed++; s.random.IntN(passed) == 0 {
				kept = indices
			}
		}
	}
	bind(kept)
	return float64(passed) / float64(tries)
}

// expression counts an expression that is grounded the given number of times.
func (s *estimator) expression(e *ir.Expr, times float64) {
	if !e.Decided {
		return
	}
	if len(e.Clauses) > 0 || e.Op == ir.OpSize {
		times = min(times, s.variants(e))
	}
	switch {
	case len(e.Clauses) > 0:
		s.loop(e.Clauses, e.Args[0], e.Op == ir.OpAll, times)
		return
	case e.Op == ir.OpIn:
		s.expression(e.Args[0], times)
		s.membership(e.Args[1], times)
		return
	case e.Op == ir.OpAssigned:
		s.cost.terms += times * float64(len(s.values(e)))
	case e.Op == ir.OpIntersect || e.Op == ir.OpDifference:
		s.cost.terms += times * termsPerProduct * float64(len(s.values(e)))
	case e.Op != ir.OpAdd && e.Op != ir.OpSub && e.Op != ir.OpNot && e.Op != ir.OpAnd && e.Op != ir.OpOr:
		s.cost.terms += times * termsPerNode
	}
	for _, arg := range e.Args {
		s.expression(arg, times)
	}
}

// membership counts tests of whether a set has a value.
func (s *estimator) membership(set *ir.Expr, times float64) {
	switch {
	case combines(set):
		s.cost.terms += times * termsPerNode
		for _, arg := range set.Args {
			s.membership(arg, times)
		}
	case set.Op != ir.OpAssigned:
		s.expression(set, times)
	}
}

// variants returns how many different bindings e's free names can have.
func (s *estimator) variants(e *ir.Expr) float64 {
	free, ok := s.free[e]
	if !ok {
		free = e.Free()
		s.free[e] = free
	}
	n := 1.0
	for _, v := range free {
		if v.Type.Kind == ir.KindEntity {
			n *= float64(v.Type.Entity.Len())
		} else {
			n *= s.choices[v]
		}
	}
	return n
}

// values returns what may be in a set; for a decided set of other things than
// entities, a sample of that.
func (s *estimator) values(e *ir.Expr) []ir.Value {
	var values []ir.Value
	switch {
	case !e.Decided:
		return evaluate(s.machine.Set(e))
	case e.Op == ir.OpIntersect || e.Op == ir.OpDifference:
		return s.values(e.Args[0])
	case e.Type.Kind == ir.KindEntity:
		var owner ir.Value
		if s.pairs != nil && e.Op == ir.OpAssigned && !e.Args[0].Decided {
			owner = evaluate(s.machine.Scalar(e.Args[0]))
		}
		for i := range e.Type.Entity.Len() {
			if owner.Blank() || s.pairs.literal(holder{e.Assign, e.Side, int(owner.N)}, i) != never {
				values = append(values, ir.Int(int64(i)))
			}
		}
	case e.Type.Kind == ir.KindText:
		for i := range min(len(s.texts), shortTerms) {
			values = append(values, ir.Int(int64(i)))
		}
	default:
		for v := int64(e.Range.Low); float64(v) <= e.Range.High && len(values) < shortTerms; v++ {
			values = append(values, ir.Int(v))
		}
	}
	return values
}
