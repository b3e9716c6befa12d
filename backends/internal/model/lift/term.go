package lift

import (
	"math"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A term is a sum, over the bindings of its steps, of a product: the steps'
// factors, the atoms, the chain and the rest.
type term struct {
	steps    []step
	atoms    []atom
	chain    *chain
	rest     *ir.Expr // decided, or nil
	shared   bool     // the rest is lowered as an expression of its own
	negative bool
	loops    int // how many of the steps stand for a loop over a decided set
}

// A step is a loop over data or a factor of data. Steps are evaluated in order
// and no further than a factor that is zero or blank, so conditions guard what follows.
type step struct {
	loop   ir.Clause // without If
	factor *ir.Expr  // or nil

	// only is nil, or may narrow a loop over all entities: it then returns true, and
	// the values, ascending, that the last of the loop's names is to take.
	only func() ([]int32, bool)
}

// An atom is the condition that an item is in a group. Its ends are data.
type atom struct {
	assign int
	ends   [2]*ir.Expr // by side
}

func (t term) with(s step) term {
	t.steps = append(slices.Clip(t.steps), s)
	return t
}

func (t term) times(factor *ir.Expr) term {
	if expr.IsConstant(factor, 1) {
		return t
	}
	return t.with(step{factor: factor})
}

func (t term) known(e *ir.Expr) term {
	if e.Optional {
		return t.times(expr.Condition(ir.OpKnown, e))
	}
	return t
}

func (t term) negated() term {
	t.negative = !t.negative
	return t
}

func (t term) leaving(rest *ir.Expr) []term {
	t.rest = rest
	return []term{t}
}

// isData reports whether nothing decided has entered the term yet.
func (t term) isData() bool { return len(t.atoms) == 0 && t.chain == nil }

func (s step) expr() *ir.Expr {
	if s.factor != nil {
		return s.factor
	}
	return s.loop.Set
}

func boundBy(steps []step) []*ir.Var {
	var vars []*ir.Var
	for _, s := range steps {
		vars = append(vars, s.loop.Vars...)
	}
	return vars
}

// freeIn returns the names that the steps and expressions use but do not bind.
func freeIn(steps []step, exprs ...*ir.Expr) []*ir.Var {
	for _, s := range steps {
		exprs = append(slices.Clip(exprs), s.expr())
	}
	bound := boundBy(steps)
	var free []*ir.Var
	for _, e := range exprs {
		for _, v := range e.Free() {
			if !slices.Contains(bound, v) && !slices.Contains(free, v) {
				free = append(free, v)
			}
		}
	}
	return free
}

// settled returns how many of the steps come before the first loop that e does not need.
func settled(steps []step, e *ir.Expr) int {
	end := len(steps)
	for i, s := range slices.Backward(steps) {
		if s.factor == nil {
			if expr.Mentions(e, s.loop.Vars...) {
				break
			}
			end = i
		}
	}
	return end
}

// withoutIdle drops the loop that binds e, if e is a name that goes through all
// entities and that neither the steps nor the other expressions use.
func withoutIdle(steps []step, e *ir.Expr, others ...*ir.Expr) ([]step, bool) {
	uses := func(other *ir.Expr) bool { return expr.Mentions(other, e.Var) }
	at := slices.IndexFunc(steps, func(s step) bool { return len(s.loop.Vars) == 1 && s.loop.Vars[0] == e.Var })
	if at < 0 || !expr.IsEveryEntity(steps[at].loop.Set) || slices.ContainsFunc(others, uses) ||
		slices.ContainsFunc(steps, func(s step) bool { return uses(s.expr()) }) {
		return steps, false
	}
	return slices.Delete(slices.Clone(steps), at, at+1), true
}

// enumerator returns a function that calls visit for each binding of the steps
// whose product is not zero.
func enumerator(x *eval.Machine, steps []step, tick func(), visit func(product ir.Value)) func() {
	products := make([]ir.Value, len(steps)+1)
	products[0] = ir.Int(1)
	// Each step reads the product that the last factor before it left.
	source := func(i int) *ir.Value {
		for i > 0 && steps[i-1].factor == nil {
			i--
		}
		return &products[i]
	}
	result := source(len(steps))
	next := func() bool {
		visit(*result)
		return true
	}
	for i, s := range slices.Backward(steps) {
		inner := next
		if s.factor == nil {
			next = s.walk(x, func() bool {
				tick()
				return inner()
			})
			continue
		}
		factor, from, to := x.Scalar(s.factor), source(i), &products[i+1]
		next = func() bool {
			v := factor()
			if v.N == 0 {
				return true
			}
			*to = multiply(*from, v)
			return inner()
		}
	}
	return func() { next() }
}

// walk returns a function that calls body for each binding of a loop.
func (s step) walk(x *eval.Machine, body func() bool) func() bool {
	if s.only == nil {
		return x.Loop([]ir.Clause{s.loop}, body)
	}
	last, from, count := x.Cell(s.loop.Vars[len(s.loop.Vars)-1]), int32(0), int32(len(s.loop.Set.Members))
	each := func() bool {
		list, narrowed := s.only()
		for entity := from; !narrowed && entity < count; entity++ {
			*last = ir.Int(int64(entity))
			body()
		}
		for _, entity := range list {
			if *last = ir.Int(int64(entity)); entity >= from {
				body()
			}
		}
		return true
	}
	if s.loop.Walk == ir.WalkEach {
		return each
	}
	first := x.Cell(s.loop.Vars[0])
	return func() bool {
		for from = 1; from < count; from++ {
			*first = ir.Int(int64(from - 1))
			each()
		}
		return true
	}
}

func multiply(a, b ir.Value) ir.Value {
	if a.N == 1 && a.D == 1 {
		return b
	}
	if !fits(float64(a.N)*float64(b.N)) || !fits(float64(a.D)*float64(b.D)) {
		a, b = a.Reduced(), b.Reduced()
	}
	return ir.Value{N: times(a.N, b.N), D: times(a.D, b.D)}
}

func fits(f float64) bool { return math.Abs(f) < 1<<62 }

// times multiplies, and gives the rule up to the evaluator on overflow.
func times(a, b int64) int64 {
	if !fits(float64(a) * float64(b)) {
		panic(errTooLarge)
	}
	return a * b
}

// bindings estimates the number of bindings of the steps, conditions aside.
func (b *builder) bindings(steps []step) float64 {
	total := 1.0
	for _, s := range steps {
		if s.factor != nil {
			continue
		}
		n := b.cardinality(s.loop.Set)
		if s.loop.Walk == ir.WalkPairs {
			n *= n / 2
		}
		total *= n
	}
	return total
}

// guess is the size taken for a set that cannot be told in advance.
const guess = 8

// combinations estimates how many different values the names take together.
func combinations(vars []*ir.Var) float64 {
	n := 1.0
	for _, v := range vars {
		if v.Type.Kind == ir.KindEntity {
			n *= float64(v.Type.Entity.Len())
		} else {
			n *= guess
		}
	}
	return n
}

// repeating notes that what is lowered next will be so for each binding of the
// steps, until the function that it returns is called.
func (b *builder) repeating(steps []step) (restore func()) {
	outer := b.repeats
	b.repeats *= b.bindings(steps)
	return func() { b.repeats = outer }
}

func (b *builder) cardinality(set *ir.Expr) float64 {
	switch {
	case len(set.Free()) == 0:
		n := guess
		_ = eval.Catch(func() { n = len(b.machine.Set(set)()) }) // a guard may keep it from ever being evaluated
		return float64(n)
	case set.Op == ir.OpField:
		members := 0
		for _, cell := range set.Field.Sets {
			members += len(cell)
		}
		return float64(members) / float64(max(1, len(set.Field.Sets)))
	case set.Op == ir.OpSetOf:
		return float64(len(set.Args))
	}
	return guess
}
