package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// forbid makes inadmissible every pair for which the term's steps have a binding.
func (b *builder) forbid(t term) {
	a := t.atoms[0]
	r := &b.Relations[a.assign]
	if r.Forbidden.Words == nil {
		r.Forbidden = NewBits(r.Groups, r.Items)
	}
	b.uses(KernelAdmissibility)
	// Testing all items at once moves conditions out from under their guards.
	// What it has marked before a fault is right, and the plain way adds the rest.
	done := false
	if fault := eval.Catch(func() { done = b.forbidByRows(t.steps, a, r) }); fault != nil || !done {
		b.forbidByPairs(t.steps, a, r)
	}
}

func (b *builder) forbidByPairs(steps []step, a atom, r *Relation) {
	item, group := b.machine.Scalar(a.ends[ir.ItemSide]), b.machine.Scalar(a.ends[ir.GroupSide])
	b.enumerate(steps, b.poll, func(ir.Value) { r.Forbidden.row(int32(group().N)).set(int32(item().N)) })()
}

// forbidByRows tests all items at once, a word at a time, for each binding of
// the other names. It reports false if the steps do not allow that.
func (b *builder) forbidByRows(steps []step, a atom, r *Relation) bool {
	item := a.ends[ir.ItemSide].Var
	if item == nil || expr.Mentions(a.ends[ir.GroupSide], item) || !canFix(steps, item, nil) {
		return false
	}
	var outer []step
	var tests []*ir.Expr
	for _, s := range fix(steps, []*ir.Var{item}) {
		switch {
		case !expr.Mentions(s.expr(), item):
			outer = append(outer, s)
		case s.factor == nil:
			return false
		default:
			tests = append(tests, s.factor)
		}
	}
	rows := rowTester{b, item, r.Items}
	test, group := rows.compile(expr.Condition(ir.OpAnd, tests...)), b.machine.Scalar(a.ends[ir.GroupSide])
	b.enumerate(outer, b.poll, func(ir.Value) { r.Forbidden.row(int32(group().N)).unite(test()) })()
	return true
}

// A rowTester evaluates conditions for every value of one name.
type rowTester struct {
	*builder
	item  *ir.Var
	items int
}

// A rowTest returns the items for which a condition holds. Bits past the last
// item mean nothing, and the result holds until the next call.
type rowTest func() bitRow

func (r rowTester) newRow() bitRow { return NewBits(1, r.items).Words }

func (r rowTester) compile(e *ir.Expr) rowTest {
	out := r.newRow()
	switch {
	case e.Op == ir.OpNot:
		inner := r.compile(e.Args[0])
		return func() bitRow {
			copy(out, inner())
			out.invert()
			return out
		}
	case e.Op == ir.OpAnd || e.Op == ir.OpOr:
		return r.combined(e, out)
	case !expr.Mentions(e, r.item):
		test := r.machine.Scalar(e)
		return func() bitRow {
			out.fill(test().True())
			return out
		}
	case e.Op == ir.OpIn && e.Args[1].Op == ir.OpSetOf:
		return r.compile(membership(e))
	}
	if few := r.sparsityOf(r.item, nil); few != nil {
		if usual := few.usual(e); len(few.lists) > 0 {
			return r.butFor(few, e, r.compile(usual), out)
		}
	}
	return r.oneByOne(e)
}

func (r rowTester) combined(e *ir.Expr, out bitRow) rowTest {
	parts := make([]rowTest, len(e.Args))
	for i, arg := range e.Args {
		parts[i] = r.compile(arg)
	}
	return func() bitRow {
		out.fill(e.Op == ir.OpAnd)
		for _, part := range parts {
			if e.Op == ir.OpAnd {
				out.intersect(part())
			} else {
				out.unite(part())
			}
		}
		return out
	}
}

// butFor takes the usual result, and tests only the exceptions in turn.
func (r rowTester) butFor(few *sparsity, e *ir.Expr, usual rowTest, out bitRow) rowTest {
	test, cell := r.machine.Scalar(e), r.machine.Cell(r.item)
	// Every exception to an equality or a membership passes it.
	passes := (e.Op == ir.OpEq || e.Op == ir.OpIn) && few.ownSide(e.Args...) >= 0
	return func() bitRow {
		copy(out, usual())
		for _, list := range few.lists {
			for _, item := range list() {
				if *cell = ir.Int(int64(item)); passes || test().True() {
					out.set(item)
				} else {
					out.unset(item)
				}
			}
		}
		return out
	}
}

// oneByOne tests each item in turn, but only once for each combination of the
// values that the rest of the condition takes.
func (r rowTester) oneByOne(e *ir.Expr) rowTest {
	outer := slices.DeleteFunc(e.Free(), func(v *ir.Var) bool { return v == r.item })
	inputs := r.inputsOf(e, outer)
	test, cell := r.machine.Scalar(e), r.machine.Cell(r.item)
	rows := map[string]bitRow{}
	var key []byte
	return func() bitRow {
		key = appendValues(key[:0], inputs)
		row, ok := rows[string(key)]
		if !ok {
			row = r.newRow()
			for item := range int32(r.items) {
				r.poll()
				if *cell = ir.Int(int64(item)); test().True() {
					row.set(item)
				}
			}
			rows[string(key)] = row
		}
		return row
	}
}
