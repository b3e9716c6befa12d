package check

import (
	"slices"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// runs is what runs(…) cuts into unbroken stretches.
type runs struct {
	values      *Expr // a comprehension
	domain      *Expr // data: every value that it can hold
	least, most *Expr // of domain
}

// A runClause is what "first, last in runs(…) if condition" was before it was unfolded.
type runClause struct {
	*runs
	condition *Expr // may be nil
}

func (c *checker) runsOf(call *ast.Call, args []*Expr) *Expr {
	set := args[0]
	g := &generator{checker: c, at: call}
	switch {
	case !set.Type.Set:
		return c.fail(set, "write runs(x.day for x in set)", "got %s, want a set for runs", describe(set.Type))
	case set.Op == ir.OpCollect:
		g.body, g.clauses = set.Args[0], set.Clauses
	default:
		member := c.newVar("member", set.Type.Member())
		g.body, g.clauses = c.variable(set, member), []Clause{each(member, set)}
	}
	return g.runs()
}

func (g *generator) runs() *Expr {
	b, t := g.builder(g.at), g.body.Type
	if t != numberType && t != dateType {
		return g.fail(g.body, "use a field that numbers them, such as a day", "got %s, want a whole number or a date for runs", describe(t))
	}
	values := (&binder{builder: b}).resolve(b.loop(ir.OpCollect, setOf(t), g.body, g.clauses...))
	if values == nil {
		return nil
	}
	possible := g.data(b.copy(b.possible(values), nil), "each value in runs")
	if possible == nil {
		return nil
	}
	possible.Whole = true
	end := func(op ir.Op) *Expr {
		v := g.newVar("value", t)
		return b.loop(op, t, b.use(v), each(v, possible))
	}
	set := moved(values, g.at)
	set.walk, set.runs = ir.WalkPairs, &runs{values, possible, end(ir.OpMin), end(ir.OpMax)}
	return set
}

// canHave returns whether a value from the least to the most is in the domain. Most domains have no gap, which spares the search.
func (b builder) canHave(r *runs, value *Expr) *Expr {
	gapless := b.test(ir.OpLt, b.arithmetic(ir.OpSub, r.most, r.least), b.arithmetic(ir.OpSize, r.domain))
	return b.test(ir.OpOr, gapless, b.test(ir.OpIn, value, r.domain))
}

// has returns whether a value is among those of the runs.
func (b builder) has(r *runs, value *Expr) *Expr {
	own := b.copy(r.values, nil)
	if own == nil {
		return nil
	}
	return b.loop(ir.OpAny, boolType, b.test(ir.OpEq, own.Args[0], value), own.Clauses...)
}

// hasAll returns whether all the values from first to last are.
func (b builder) hasAll(r *runs, first, last *Expr) *Expr {
	v := b.newVar("value", r.values.Type.Member())
	return b.loop(ir.OpAll, boolType, b.has(r, b.use(v)), each(v, b.between(r, first, last)))
}

func (b builder) between(r *runs, first, last *Expr) *Expr {
	return b.node(b.at, ir.OpRange, r.values.Type, first, last)
}

// after returns the value so many steps later.
func (b builder) after(r *runs, value, steps *Expr) *Expr {
	return b.node(b.at, ir.OpAdd, r.values.Type.Member(), value, steps)
}

// ends returns clauses over the stretches of possible values that end at top or before.
func (b builder) ends(r *runs, first, last *ir.Var, top *Expr) []Clause {
	return []Clause{
		b.filtered(each(first, b.between(r, r.least, r.most)), b.canHave(r, b.use(first))),
		b.filtered(each(last, b.between(r, b.use(first), top)), b.canHave(r, b.use(last))),
	}
}

// runClauses goes through every stretch that could be a run, and keeps those that are one.
func (c *checker) runClauses(clause Clause) []Clause {
	b, r := c.builder(clause.Set), clause.Set.runs
	first, last := b.use(clause.Vars[0]), b.use(clause.Vars[1])
	out := b.ends(r, clause.Vars[0], clause.Vars[1], r.most)
	out[0] = b.filtered(out[0], b.not(b.has(r, b.after(r, first, b.whole(-1)))))
	out[1] = b.filtered(out[1], b.and(b.not(b.has(r, b.after(r, last, b.whole(1)))), b.hasAll(r, first, last)))
	if clause.If != nil {
		out[1] = b.filtered(out[1], clause.If)
	}
	if out[1].run = (&runClause{r, clause.If}); !soundClauses(out) {
		return nil
	}
	return out
}

// windows restates a loop that ends in runs, if all that it asks of a run is data.
//
// A roster of n days has n² stretches that could be a run, and one change affects
// most of them. But rules on runs nearly always treat the long ones alike, so a
// few short windows that are wholly filled say the same.
type windows struct {
	builder
	*runClause
	outer       []Clause // those before the runs
	inner       []Clause // those after
	first, last *ir.Var  // as the loop's text has them
}

// windowsOf returns nil unless the loop can be restated. The expressions in apart,
// which may be nil, stay outside and must not depend on the run.
func (b builder) windowsOf(clauses []Clause, body *Expr, apart ...*Expr) *windows {
	at := len(clauses) - 1
	for at > 0 && clauses[at].run == nil {
		at--
	}
	if at < 1 || body == nil {
		return nil
	}
	decided := func(e *Expr) bool { return e != nil && (e.Decided || e.lone) }
	run, inner := clauses[at].run, clauses[at+1:]
	if !run.values.Decided || decided(body) || decided(run.condition) ||
		slices.ContainsFunc(inner, func(c Clause) bool { return decided(c.Set) || decided(c.If) }) ||
		slices.ContainsFunc(apart, func(e *Expr) bool { return mentions(e, clauses[at-1:]) }) {
		return nil
	}
	return &windows{b, run, clauses[:at-1], inner, clauses[at-1].Vars[0], clauses[at].Vars[0]}
}

// of returns what the loop makes of body for a run from first to last: by OpSum
// its total, and by OpAll whether it holds.
func (w *windows) of(op ir.Op, body, first, last *Expr) *Expr {
	t, otherwise := numberType, w.whole(0)
	if op == ir.OpAll {
		t, otherwise = boolType, w.constant(w.at, boolType, ir.Truth(true))
	}
	if len(w.inner) > 0 {
		body = w.loop(op, t, body, w.inner...)
	} else if op == ir.OpSum { // a blank adds nothing
		body = w.node(w.at, ir.OpIf, t, w.test(ir.OpKnown, body), body, otherwise)
	}
	if w.condition != nil {
		body = w.node(w.at, ir.OpIf, t, w.condition, body, otherwise)
	}
	return w.copy(body, substitution{w.first: first, w.last: last})
}

func (w *windows) newEnds() (first, last *ir.Var) {
	return w.newVar(w.first.Name, w.first.Type), w.newVar(w.last.Name, w.last.Type)
}

// required restates that a condition holds for every run. No window that is
// longer than every good run may be filled, and no shorter bad stretch may be a run.
func (w *windows) required(condition *Expr) ([]Clause, *Expr) {
	from, to := w.newEnds()
	good := w.where(w.ends(w.runs, from, to, w.most), w.of(ir.OpAll, condition, w.use(from), w.use(to)))
	length := w.arithmetic(ir.OpAdd, w.arithmetic(ir.OpSub, w.use(to), w.use(from)), w.whole(1))
	longest := w.loop(ir.OpMax, numberType, length, good...)

	from, to = w.newEnds()
	first, last := w.use(from), w.use(to)
	beyond := w.after(w.runs, first, longest)
	bad := w.where(w.ends(w.runs, from, to, w.node(w.at, ir.OpLeast, to.Type, w.most, beyond)), w.not(w.of(ir.OpAll, condition, first, last)))
	continues := w.test(ir.OpOr, w.has(w.runs, w.after(w.runs, first, w.whole(-1))), w.has(w.runs, w.after(w.runs, last, w.whole(1))))
	excused := w.and(w.test(ir.OpLt, last, beyond), continues)
	return slices.Concat(w.outer, bad), w.test(ir.OpOr, excused, w.not(w.hasAll(w.runs, first, last)))
}

// summed restates a total over the runs as one over the filled windows. A window
// adds what the shorter ones inside it have not added already, which is nothing
// wherever the amount grows steadily with the length.
func (w *windows) summed(amount *Expr) ([]Clause, *Expr) {
	from, to := w.newEnds()
	first, last := w.use(from), w.use(to)
	trimmed := func(head, tail int64) *Expr {
		start, end := w.after(w.runs, first, w.whole(head)), w.after(w.runs, last, w.whole(-tail))
		exists := w.and(w.test(ir.OpLe, start, end), w.canHave(w.runs, start), w.canHave(w.runs, end))
		return w.node(w.at, ir.OpIf, numberType, exists, w.of(ir.OpSum, amount, start, end), w.whole(0))
	}
	added := w.arithmetic(ir.OpSub, w.arithmetic(ir.OpAdd, trimmed(0, 0), trimmed(1, 1)), w.arithmetic(ir.OpAdd, trimmed(1, 0), trimmed(0, 1)))
	clauses := w.where(w.ends(w.runs, from, to, w.most), w.not(w.test(ir.OpEq, added, w.whole(0))))
	return slices.Concat(w.outer, clauses), w.arithmetic(ir.OpMul, added, w.hasAll(w.runs, first, last))
}
