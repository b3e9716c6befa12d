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
		r.Forbidden = newBits(r.Groups, r.Items)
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
	enumerator(b.machine, steps, b.poll, func(ir.Value) { r.Forbidden.row(int32(group().N)).set(int32(item().N)) })()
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
	enumerator(b.machine, outer, b.poll, func(ir.Value) { r.Forbidden.row(int32(group().N)).unite(test()) })()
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

func (r rowTester) newRow() bitRow { return newBits(1, r.items).Words }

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
	if test := r.matching(e, out); test != nil {
		return test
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

func (r rowTester) ofItemOnly(e *ir.Expr) bool { return slices.Equal(e.Free(), []*ir.Var{r.item}) }

// matching handles a test that something of the item is, or is among, something
// else, through an index of the items by value. Otherwise it returns nil.
func (r rowTester) matching(e *ir.Expr, out bitRow) rowTest {
	if e.Op != ir.OpIn && (e.Op != ir.OpEq || e.Args[0].Type.Set) {
		return nil
	}
	own, other := e.Args[0], e.Args[1]
	if expr.Mentions(other, r.item) {
		own, other = other, own
	}
	if !r.ofItemOnly(own) || expr.Mentions(other, r.item) {
		return nil
	}
	index := map[ir.Value][]int32{}
	cell, ownValues, otherValues := r.machine.Cell(r.item), r.values(own), r.values(other)
	for item := range int32(r.items) {
		*cell = ir.Int(int64(item))
		for _, v := range ownValues() {
			index[v] = append(index[v], item)
		}
	}
	return func() bitRow {
		clear(out)
		for _, v := range otherValues() {
			for _, item := range index[v] {
				out.set(item)
			}
		}
		return out
	}
}

// values evaluates a set, or a scalar as the set that holds it.
func (r rowTester) values(e *ir.Expr) func() []ir.Value {
	if !e.Type.Set {
		t := e.Type
		t.Set = true
		e = expr.Operation(ir.OpSetOf, t, e.Range, nil, e)
	}
	return r.machine.Set(e)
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
