package ground

import (
	"cmp"
	"fmt"
	"slices"

	"asgc/backends/internal/exact/linear"
	"asgc/compile/ir"
)

// A side is where a variable must stay, seen from its atom's true value.
type side int8

const (
	notBelow side = 1
	notAbove side = -1
)

type request struct {
	atom atom
	side side
}

// A writer collects the linear program.
type writer struct {
	problem linear.Problem
	atoms   []atom       // for each variable
	columns []linear.Var // for each atom: its variable plus 1, or 0 without one
	held    [][2]bool    // for each node and side: it has been demanded
	queue   []request
	cuts    []pendingCut
	terms   int64
}

type pendingCut struct {
	affine
	part *part
}

// require adds the row a >= 0.
func (b *builder) require(a affine) { b.define(0, a) }

// define adds the row a >= 0 as part of self's definition, which asks nothing of self.
func (b *builder) define(self atom, a affine) {
	if b.out == nil {
		return
	}
	a = b.expanded(a)
	if !b.write(a, 0, linear.NoHigh) {
		return
	}
	for _, t := range a.terms {
		if t.atom != self {
			b.demandTerm(t, notAbove)
		}
	}
}

// between adds the row low <= a <= high.
func (b *builder) between(a affine, low, high int64) {
	if b.out != nil && b.write(a, low, high) {
		b.demand(a, notAbove)
		b.demand(a, notBelow)
	}
}

// cut offers the row a >= 0, which every valid assignment meets anyway. It is
// written if all of its atoms get variables.
func (b *builder) cut(a affine) {
	if b.out != nil && !a.fixed() {
		b.store(len(a.terms))
		b.out.cuts = append(b.out.cuts, pendingCut{a, b.part})
	}
}

// demand makes sure that a, in variables, stays on one side of its true value.
func (b *builder) demand(a affine, s side) {
	for _, t := range b.expanded(a).terms {
		b.demandTerm(t, s)
	}
}

func (b *builder) demandTerm(t term, s side) {
	if t.atom < b.pairs.end {
		return
	}
	if t.factor < 0 {
		s = -s
	}
	w, index := b.out, int(t.atom-b.pairs.end)
	w.held = grown(w.held, index)
	if held := &w.held[index][bit(s == notBelow)]; !*held {
		*held = true
		w.queue = append(w.queue, request{t.atom, s})
	}
}

// grown returns list, lengthened if need be to have the index.
func grown[T linear.Var | [2]bool](list []T, index int) []T {
	if index < len(list) {
		return list
	}
	return append(list, make([]T, index+1-len(list))...)
}

// drain writes the rows of every node that has been demanded.
func (b *builder) drain() {
	for w := b.out; len(w.queue) > 0; {
		next := w.queue[0]
		w.queue = w.queue[1:]
		n := b.node(next.atom)
		b.part = n.part
		n.hold(b, next.atom, next.side)
	}
}

// expanded returns a without the sums that have no variable.
func (b *builder) expanded(a affine) affine {
	return b.spelledOut(a, func(s *sum) bool { return s.inline })
}

// spelledOut replaces the wanted sums in a by their operands, at any depth.
func (b *builder) spelledOut(a affine, wanted func(*sum) bool) affine {
	inline := func(t term) bool {
		s, ok := b.definition(t.atom).(*sum)
		return ok && wanted(s)
	}
	for slices.ContainsFunc(a.terms, inline) {
		out := total{constant: a.constant}
		for _, t := range a.terms {
			if inline(t) {
				out.add(b.definition(t.atom).(*sum).operand, t.factor)
			} else {
				out.terms = append(out.terms, t)
			}
		}
		b.spend(len(out.terms))
		a = out.affine()
	}
	return a
}

// write adds the row low <= a <= high, where high may be linear.NoHigh. It
// reports false, and adds nothing, if the atoms' bounds say as much.
func (b *builder) write(a affine, low, high int64) bool {
	a = b.expanded(a)
	least, most := b.looseBounds(a)
	if low <= least && most <= high {
		return false
	}
	stride := a.stride()
	row := linear.Row{Low: linear.NoLow, High: linear.NoHigh, Origin: b.part.name}
	if low > least || low == high {
		row.Low = -ir.FloorDiv(add(a.constant, -low), stride)
	}
	if high < most || low == high {
		row.High = ir.FloorDiv(add(high, -a.constant), stride)
	}
	if row.Low > row.High {
		row.Low, row.High = 1, linear.NoHigh
	} else {
		row.Terms = b.columns(a.over(stride))
	}
	b.out.problem.Rows = append(b.out.problem.Rows, row)
	return true
}

// columns returns a's terms in variables.
func (b *builder) columns(a affine) []linear.Term {
	b.looseBounds(affine{terms: a.terms}) // a Problem's sums must not overflow
	b.store(len(a.terms))
	if b.out.terms += int64(len(a.terms)); b.out.terms > b.options.limit() {
		b.refuseTerms()
	}
	terms := make([]linear.Term, len(a.terms))
	for i, t := range a.terms {
		terms[i] = linear.Term{Var: b.column(t.atom), Coefficient: t.factor}
	}
	slices.SortFunc(terms, func(p, q linear.Term) int { return cmp.Compare(p.Var, q.Var) })
	return terms
}

func (b *builder) hasColumn(a atom) bool { return int(a) < len(b.out.columns) && b.out.columns[a] != 0 }

// column returns a's variable, which it adds if need be.
func (b *builder) column(a atom) linear.Var {
	w := b.out
	if !b.hasColumn(a) {
		w.problem.Variables, w.atoms = append(w.problem.Variables, b.variable(a)), append(w.atoms, a)
		w.columns = grown(w.columns, int(a))
		w.columns[a] = linear.Var(len(w.atoms))
	}
	return w.columns[a] - 1
}

func (b *builder) variable(a atom) linear.Variable {
	v := linear.Variable{High: 1}
	if n := b.node(a); n != nil {
		var word string
		word, v.Continuous = n.describe()
		v.Low, v.High = n.low, n.high
		if b.options.Names {
			v.Name = fmt.Sprintf("%s(%s)", n.part.name, word)
		}
	} else if b.options.Names {
		v.Name = b.pairs.name(a)
	}
	return v
}

// writeCuts adds the cuts whose atoms all have variables.
func (b *builder) writeCuts() {
	w := b.out
	for _, c := range w.cuts {
		b.part = c.part
		a := b.expanded(c.affine)
		if slices.ContainsFunc(a.terms, func(t term) bool { return !b.hasColumn(t.atom) }) {
			continue
		}
		if w.terms+int64(len(a.terms)) <= b.options.limit() && b.write(a, 0, linear.NoHigh) {
			w.problem.Rows[len(w.problem.Rows)-1].Redundant = true
		}
	}
}
