package lift

import (
	"cmp"
	"math"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// lazily returns the sum of the steps' products as a function of three ends.
// An end that is nil is ignored. remembered says that a cache will hold most of the weights that a search asks for.
func (b *builder) lazily(steps []step, ends [3]*ir.Expr, s scale, remembered bool) Weights {
	var vars [3]*ir.Var
	for i, end := range ends {
		if end == nil {
			continue
		}
		if end.Op == ir.OpVar && !slices.Contains(vars[:], end.Var) && canFix(steps, end.Var, ends[:]) {
			vars[i] = end.Var
			continue
		}
		vars[i] = b.newVar(end.Type)
		steps = append(slices.Clip(steps), step{factor: expr.Condition(ir.OpEq, expr.Variable(vars[i]), end)})
	}
	steps = fix(steps, vars[:])
	lazy := func(x *eval.Machine) func(owner, a, b int32) int64 {
		cells := [3]*ir.Value{x.Cell(vars[0]), x.Cell(vars[1]), x.Cell(vars[2])}
		var weight int64
		run := enumerator(x, steps, func() {}, func(product ir.Value) { weight += s.of(product) })
		return func(owner, a, b int32) int64 {
			*cells[0], *cells[1], *cells[2] = ir.Int(int64(owner)), ir.Int(int64(a)), ir.Int(int64(b))
			weight = 0
			run()
			return weight
		}
	}
	var classes [3][]int32
	counts, cells := [3]int{1, 1, 1}, 3
	for i, v := range vars {
		if v != nil {
			classes[i], counts[i] = b.classify(steps, v, vars)
		}
		if cells *= counts[i]; cells > maxClassCells {
			b.Traits[b.rule].OnDemand = b.Traits[b.rule].OnDemand || !remembered
			return Weights{Lazy: lazy, Slow: true, Alike: classes[0]}
		}
	}
	return Weights{Lazy: byClass(lazy, classes, counts), Alike: classes[0]}
}

// maxClassCells bounds a table of weights by class, so that it stays in cache.
const maxClassCells = 1 << 18

// classify sorts the values of v into classes that the steps cannot tell apart,
// except by comparing v with the other of the last two vars.
func (b *builder) classify(steps []step, v *ir.Var, vars [3]*ir.Var) (classOf []int32, classes int) {
	var traits []func() ir.Value
	var gather func(*ir.Expr)
	gather = func(e *ir.Expr) {
		isMember := func(arg *ir.Expr) bool { return arg.Var != nil && (arg.Var == vars[1] || arg.Var == vars[2]) }
		switch {
		case (e.Op == ir.OpLt || e.Op == ir.OpLe || e.Op == ir.OpEq) && isMember(e.Args[0]) && isMember(e.Args[1]):
		case !e.Type.Set && slices.Equal(e.Free(), []*ir.Var{v}):
			traits = append(traits, b.machine.Scalar(e))
		default:
			e.Children(gather)
		}
	}
	for _, s := range steps {
		gather(s.expr())
	}
	classOf = make([]int32, v.Type.Entity.Len())
	known, cell := map[string]int32{}, b.machine.Cell(v)
	fault := eval.Catch(func() {
		for i := range classOf {
			*cell, b.key = ir.Int(int64(i)), b.key[:0]
			for _, trait := range traits {
				value := trait()
				b.key = appendKey(b.key, value.N, value.D)
			}
			if _, ok := known[string(b.key)]; !ok {
				known[string(b.key)] = int32(len(known))
			}
			classOf[i] = known[string(b.key)]
		}
	})
	if fault != nil {
		// A trait has no value outside its guard.
		for i := range classOf {
			classOf[i] = int32(i)
		}
		return classOf, maxClassCells
	}
	return classOf, max(1, len(known))
}

// byClass works a weight out once for each combination of classes and each order of a and b.
func byClass(lazy Lazy, classes [3][]int32, counts [3]int) Lazy {
	const unknown = math.MinInt64
	return func(x *eval.Machine) func(owner, a, b int32) int64 {
		weight, table := lazy(x), slices.Repeat([]int64{unknown}, 3*counts[0]*counts[1]*counts[2])
		return func(owner, a, b int32) int64 {
			at := int(classes[1][a])*counts[2] + int(classes[2][b])
			if counts[0] > 1 {
				at += int(classes[0][owner]) * counts[1] * counts[2]
			}
			cell := &table[3*at+1+cmp.Compare(a, b)]
			if *cell == unknown {
				*cell = weight(owner, a, b)
			}
			return *cell
		}
	}
}

// canFix reports whether the loop that binds v, if any, can be replaced by a test.
func canFix(steps []step, v *ir.Var, ends []*ir.Expr) bool {
	// An aggregate that binds the same name would overwrite its value.
	rebinds := func(e *ir.Expr) bool {
		return slices.ContainsFunc(e.Clauses, func(c ir.Clause) bool { return slices.Contains(c.Vars, v) })
	}
	if slices.ContainsFunc(steps, func(s step) bool { return expr.Contains(s.expr(), rebinds) }) {
		return false
	}
	for _, s := range steps {
		if !slices.Contains(s.loop.Vars, v) {
			continue
		}
		isEnd := func(v *ir.Var) bool {
			return slices.ContainsFunc(ends, func(e *ir.Expr) bool { return e != nil && e.Var == v })
		}
		return s.loop.Walk == ir.WalkEach || s.loop.Walk == ir.WalkPairs && isEnd(s.loop.Vars[0]) && isEnd(s.loop.Vars[1])
	}
	return true
}

// fix replaces the loops over names that are bound from outside by tests.
func fix(steps []step, vars []*ir.Var) []step {
	var t term
	for _, s := range steps {
		if s.factor != nil || !slices.Contains(vars, s.loop.Vars[0]) {
			t = t.with(s)
			continue
		}
		if s.loop.Walk == ir.WalkPairs {
			t = t.times(expr.Condition(ir.OpLt, expr.Variable(s.loop.Vars[0]), expr.Variable(s.loop.Vars[1])))
		}
		for _, v := range s.loop.Vars {
			if !expr.IsEveryEntity(s.loop.Set) {
				t = t.times(expr.Condition(ir.OpIn, expr.Variable(v), s.loop.Set))
			}
		}
	}
	return t.steps
}

// bothWays makes a lazy weight symmetric.
func bothWays(lazy Lazy) Lazy {
	return func(x *eval.Machine) func(owner, a, b int32) int64 {
		weight := lazy(x)
		return func(owner, a, b int32) int64 {
			if a == b {
				return weight(owner, a, a)
			}
			return weight(owner, a, b) + weight(owner, b, a)
		}
	}
}
