package measure

import (
	"math/rand/v2"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// The limits on what a rule or a declaration implies.
const (
	MaxSteps   = 1e10 // the bindings of all its loops, for one assignment
	MaxMembers = 1e7  // the values that go into one set that is spelled out
)

// Work is an estimate of what evaluating something takes under a valid assignment.
type Work struct {
	Steps     float64  // bindings and set members
	Oversized *ir.Expr // a set that passes MaxMembers, or nil
}

// An estimator adds up Work.
type estimator struct {
	Work
	*Measurer
	random *rand.Rand // nil unless conditions are sampled
}

// Work estimates evaluating some expressions for each binding of the clauses.
func (m *Measurer) Work(clauses []ir.Clause, exprs ...*ir.Expr) Work {
	estimate := func(random *rand.Rand) Work {
		w := estimator{Measurer: m, random: random}
		times := w.loop(clauses, 1)
		for _, e := range exprs {
			w.expr(e, times)
		}
		return w.Work
	}
	work := estimate(nil)
	if work.Steps > maxFoldedWork || work.Oversized != nil {
		return estimate(rand.New(rand.NewPCG(1, 1)))
	}
	return work
}

// loop counts a loop that runs so many times, and returns how often its body does.
func (w *estimator) loop(clauses []ir.Clause, times float64) float64 {
	for _, clause := range clauses {
		w.expr(clause.Set, times)
		times = min(times*walks(clause.Walk, w.members(clause.Set)), farthest)
		w.Steps += times
		if clause.If != nil {
			w.expr(clause.If, times)
			times *= w.share(clause.If)
		}
	}
	return times
}

// members estimates the size of a set, with the conditions of a comprehension counted in.
func (w *estimator) members(set *ir.Expr) float64 {
	typical := w.facts[set].size.typical
	if set.Op != ir.OpCollect || w.random == nil {
		return typical
	}
	kept := 1.0
	for _, clause := range set.Clauses {
		kept = min(kept*walks(clause.Walk, w.members(clause.Set)), farthest)
		if clause.If != nil {
			kept *= w.share(clause.If)
		}
	}
	return min(typical, kept)
}

func (w *estimator) expr(e *ir.Expr, times float64) {
	if len(e.Clauses) > 0 || e.Op == ir.OpRange {
		times = min(times, w.contexts(e))
	}
	inner := w.loop(e.Clauses, times)
	switch e.Op {
	case ir.OpIn, ir.OpIntersect, ir.OpDifference:
		w.expr(e.Args[0], times)
		w.tested(e.Args[1], times)
		return
	case ir.OpRange:
		w.spell(e, w.facts[e].size.most)
		w.Steps += times * w.facts[e].size.typical
	case ir.OpCollect:
		if times > 0 {
			w.spell(e, inner/times)
		}
	case ir.OpSetOf:
		w.spell(e, w.facts[e].size.typical)
	}
	for _, arg := range e.Args {
		w.expr(arg, inner)
	}
}

func (w *estimator) spell(set *ir.Expr, members float64) {
	if members > MaxMembers && w.Oversized == nil {
		w.Oversized = set
	}
}

// tested counts a set that is only asked for members, which spares spelling out a range.
func (w *estimator) tested(set *ir.Expr, times float64) {
	if set.Op != ir.OpRange && set.Op != ir.OpSetOf {
		w.expr(set, times)
		return
	}
	for _, part := range set.Args {
		w.tested(part, times)
	}
}

// contexts bounds the number of different bindings of the names that e uses.
// Back ends evaluate it once for each, whatever other loops surround it.
func (w *estimator) contexts(e *ir.Expr) float64 {
	total := 1.0
	for _, v := range w.Free(e) {
		set := w.sets[v]
		values := w.facts[set].size.most
		switch {
		case !set.Decided && len(w.Free(set)) == 0:
		case v.Type.Kind == ir.KindEntity:
			values = float64(v.Type.Entity.Len())
		default:
			values = farthest
		}
		total = min(total*values, farthest)
	}
	return total
}

// share estimates the part of all bindings for which a condition holds.
func (w *estimator) share(condition *ir.Expr) float64 {
	switch {
	case w.random == nil:
		return 1
	case !condition.Decided:
		if w.shares[condition] == 0 {
			w.shares[condition] = w.sample(condition)
		}
		return w.shares[condition]
	case condition.Op == ir.OpAnd:
		part := 1.0
		for _, arg := range condition.Args {
			part *= w.share(arg)
		}
		return part
	case condition.Op == ir.OpIn && condition.Args[1].Op == ir.OpAssigned:
		s := w.facts[condition.Args[1]].size
		return s.typical / max(s.most, 1)
	}
	return 1
}

// sample tries a condition that is data on random bindings.
func (w *estimator) sample(condition *ir.Expr) float64 {
	const tries, mostSteps = 20_000, 100
	clauses, bindings := w.anyBinding(w.Free(condition))
	single := estimator{Measurer: w.Measurer}
	single.expr(condition, 1)
	if bindings == 0 || bindings > farthest || single.Steps > mostSteps || w.effort < tries {
		return 1
	}
	w.effort -= tries * (1 + single.Steps)
	holds, hits := w.Machine.Scalar(condition), 1.0
	for range tries {
		for _, clause := range clauses {
			*w.Machine.Cell(clause.Vars[0]) = clause.Set.Members[w.random.IntN(len(clause.Set.Members))]
		}
		// A binding that faults is one that an earlier condition keeps out.
		_ = eval.Catch(func() { hits += float64(holds().N) })
	}
	return hits / (tries + 1)
}
