package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// minNarrowed is the fewest entities for which a loop over them all is narrowed
// to the exceptions. An index does not pay for fewer.
const minNarrowed = 256

// A sparsity says for which few values of a name some expressions are not as usual.
//
// It rests on the parts that relate the name to others: a look-up in a matrix, an
// equality, a membership and a place in a list. Each has its usual value, such as the
// matrix's default or false, unless its two sides have a key in common.
type sparsity struct {
	*builder
	name    *ir.Var
	unbound []*ir.Var // the name, and those that are bound after it
	lists   []func() []int32
	found   []int32
}

// sparsityOf returns nil unless the name goes through enough entities.
func (b *builder) sparsityOf(name *ir.Var, later []*ir.Var) *sparsity {
	if name.Type.Kind != ir.KindEntity || name.Type.Entity.Len() < minNarrowed && !b.options.Sparse {
		return nil
	}
	return &sparsity{builder: b, name: name, unbound: append(slices.Clip(later), name)}
}

// exceptions returns, ascending, the values of the name for which an expression
// may differ from its usual form under the present bindings. It may change the name's value.
func (s *sparsity) exceptions() []int32 {
	s.found = s.found[:0]
	for _, list := range s.lists {
		s.found = append(s.found, list()...)
	}
	slices.Sort(s.found)
	return slices.Compact(s.found)
}

// usual returns what e is for all but the exceptions.
func (s *sparsity) usual(e *ir.Expr) *ir.Expr {
	return expr.Replace(e, func(part *ir.Expr) *ir.Expr {
		if len(part.Clauses) > 0 || !expr.Mentions(part, s.name) {
			return part
		}
		return s.usualPart(part)
	})
}

// usualPart returns nil unless e relates the name to others.
func (s *sparsity) usualPart(e *ir.Expr) *ir.Expr {
	switch {
	case e.Op == ir.OpLookup && !e.Args[0].Optional && !e.Args[1].Optional:
		return s.usualCell(e)
	case e.Op == ir.OpPosition && !e.Args[0].Optional:
		if list := expr.FieldOf(e.Args[1], e.Field, e.Args[0].Range); s.relates(e.Args[0], list) {
			return expr.Arithmetic(ir.OpAdd, expr.Size(list), expr.One)
		}
	case e.Op == ir.OpEq && !e.Args[0].Type.Set, e.Op == ir.OpIn && e.Args[1].Op != ir.OpRange:
		if s.relates(e.Args[0], e.Args[1]) {
			return expr.Condition(ir.OpOr)
		}
	}
	return nil
}

// ownSide returns which of two expressions uses the name alone, while the other
// uses only names that are bound before it. It returns -1 if neither does.
func (s *sparsity) ownSide(sides ...*ir.Expr) int {
	for i, own := range sides {
		other := sides[1-i]
		if slices.Equal(own.Free(), []*ir.Var{s.name}) && len(other.Free()) > 0 && !expr.Mentions(other, s.unbound...) &&
			!expr.NeedsGuard(own) && !expr.NeedsGuard(other) {
			return i
		}
	}
	return -1
}

// relates notes that two scalars or sets seldom share a value, if they suit.
func (s *sparsity) relates(sides ...*ir.Expr) bool {
	own := s.ownSide(sides...)
	if own >= 0 {
		s.note(sides[own], s.values(sides[1-own]))
	}
	return own >= 0
}

func (s *sparsity) usualCell(e *ir.Expr) *ir.Expr {
	own := s.ownSide(e.Args...)
	if own < 0 {
		return nil
	}
	index := s.indexOf(e.Matrix)
	if index == nil {
		return nil
	}
	other := s.machine.Scalar(e.Args[1-own])
	s.note(e.Args[own], func() []ir.Value { return index.listed[1-own][other().N] })
	return &ir.Expr{Op: ir.OpConst, Type: e.Type, Value: index.usual, Optional: e.Optional, Range: e.Range}
}

// note adds to the exceptions the values of the name for which own has one of the keys.
func (s *sparsity) note(own *ir.Expr, keys func() []ir.Value) {
	var index map[ir.Value][]int32
	var list []int32
	cell, ownValues := s.machine.Cell(s.name), s.values(own)
	s.lists = append(s.lists, func() []int32 {
		if index == nil && own.Op != ir.OpVar {
			index = map[ir.Value][]int32{}
			for entity := range int32(s.name.Type.Entity.Len()) {
				*cell = ir.Int(int64(entity))
				for _, v := range ownValues() {
					index[v] = append(index[v], entity)
				}
			}
		}
		list = list[:0]
		for _, key := range keys() {
			if index == nil {
				list = append(list, int32(key.N))
			} else {
				list = append(list, index[key]...)
			}
		}
		return list
	})
}

// values evaluates a set, or a scalar as the set that holds it.
func (b *builder) values(e *ir.Expr) func() []ir.Value {
	if !e.Type.Set {
		t := e.Type
		t.Set = true
		e = expr.Operation(ir.OpSetOf, t, e.Range, nil, e)
	}
	return b.machine.Set(e)
}

// A matrixIndex lists the pairs of a matrix that do not have its usual value.
type matrixIndex struct {
	usual  ir.Value
	listed [2][][]ir.Value // the columns of each row, and the rows of each column
}

// indexOf returns nil if no value fills most of the matrix.
func (b *builder) indexOf(m *ir.Matrix) *matrixIndex {
	index, known := b.indices[m]
	if known {
		return index
	}
	index = &matrixIndex{m.Default, [2][][]ir.Value{make([][]ir.Value, m.Rows.Len()), make([][]ir.Value, m.Columns.Len())}}
	list := func(at int64) {
		row, column := at/int64(m.Columns.Len()), at%int64(m.Columns.Len())
		index.listed[0][row], index.listed[1][column] = append(index.listed[0][row], ir.Int(column)), append(index.listed[1][column], ir.Int(row))
	}
	for at := range m.Sparse {
		list(at)
	}
	if m.Cells != nil {
		var count int
		if index.usual, count = Majority(m.Cells); (len(m.Cells)-count)*sparseShare > len(m.Cells) && !b.options.Sparse {
			index = nil
		}
	}
	for at := 0; at < len(m.Cells) && index != nil; at++ {
		if m.Cells[at] != index.usual {
			list(int64(at))
		}
	}
	b.indices[m] = index
	return index
}

// Majority returns the value that more than half of a list has, or any if there
// is none, and how often it occurs.
func Majority[T comparable](list []T) (value T, count int) {
	lead := 0
	for _, v := range list {
		if lead == 0 {
			value = v
		}
		if lead--; v == value {
			lead += 2
		}
	}
	for _, v := range list {
		if v == value {
			count++
		}
	}
	return value, count
}

// enumerate is enumerator on the builder's machine. A loop over many entities
// visits only the exceptions, if a later factor is zero for all the others.
func (b *builder) enumerate(steps []step, tick func(), visit func(product ir.Value)) func() {
	steps = slices.Clone(steps)
	for i := range steps {
		if steps[i].only == nil {
			steps[i].only = b.narrowing(steps, i)
		}
	}
	return enumerator(b.machine, steps, tick, visit)
}

// loopSparsity returns the sparsity of the name that a step binds last, or nil.
func (b *builder) loopSparsity(steps []step, at int) *sparsity {
	loop := steps[at].loop
	if loop.Set == nil || loop.Walk == ir.WalkConsecutive || !expr.IsEveryEntity(loop.Set) {
		return nil
	}
	return b.sparsityOf(loop.Vars[len(loop.Vars)-1], boundBy(steps[at+1:]))
}

func (b *builder) narrowing(steps []step, at int) func() ([]int32, bool) {
	if b.loopSparsity(steps, at) == nil {
		return nil
	}
	for _, later := range factored(steps[at+1:]) {
		if later.factor == nil {
			continue
		}
		s := b.loopSparsity(steps, at)
		usual := s.usual(later.factor)
		if len(s.lists) == 0 || expr.Mentions(usual, s.unbound...) {
			continue
		}
		value := b.machine.Scalar(usual)
		return func() (list []int32, narrowed bool) {
			// Out from under its guards the factor may fault, and then it says nothing.
			_ = eval.Catch(func() {
				if value().N == 0 {
					list, narrowed = s.exceptions(), true
				}
			})
			return list, narrowed
		}
	}
	return nil
}

// tabulateSparsely is tabulate for two ends that have very many pairs, most of
// them with a usual weight that depends on one end at most. It returns the usual
// weights and what the exceptions add to them, or nil.
func (b *builder) tabulateSparsely(steps []step, ends [2]*ir.Expr, s scale, symmetric bool) (tables []Weights) {
	cells, at := ends[0].Type.Entity.Len()*ends[1].Type.Entity.Len(), -1
	for i, step := range steps {
		if expr.Mentions(ends[0], step.loop.Vars...) || expr.Mentions(ends[1], step.loop.Vars...) {
			at = i
		}
	}
	if at < 0 || cells <= maxIndexCells && !b.options.Sparse {
		return nil
	}
	few := b.loopSparsity(steps, at)
	if few == nil {
		return nil
	}
	usual := slices.Clone(steps)
	for i := at + 1; i < len(steps); i++ {
		usual[i].factor, usual[i].loop.Set = few.usual(steps[i].factor), few.usual(steps[i].loop.Set)
	}
	most := maxSparse
	if cells <= maxDenseCells && !b.options.Sparse {
		most = cells / sparseShare
	}
	// The usual form may fault where no pair takes it.
	_ = eval.Catch(func() {
		if len(few.lists) > 0 && few.areFewer(steps[:at+1], most) {
			tables = few.tabulateApart([2][]step{steps, usual}, at, ends, s, symmetric)
		}
	})
	return tables
}

// areFewer reports whether the last of the steps has at most so many exceptions in all.
func (s *sparsity) areFewer(steps []step, most int) bool {
	steps = slices.Clone(steps)
	steps[len(steps)-1].only = func() ([]int32, bool) {
		if most >= 0 {
			most -= len(s.exceptions())
		}
		return nil, true
	}
	if s.bindings(steps[:len(steps)-1]) > maxSparse {
		return false
	}
	s.enumerate(steps, s.poll, func(ir.Value) {})()
	return most >= 0
}

// tabulateApart takes the steps as written and as usual. at is the loop over the name.
func (s *sparsity) tabulateApart(forms [2][]step, at int, ends [2]*ir.Expr, by scale, symmetric bool) []Weights {
	isZero := func(f step) bool {
		return f.factor != nil && len(f.factor.Free()) == 0 && s.machine.Scalar(f.factor)().N == 0
	}
	var tables []Weights
	if slices.ContainsFunc(factored(forms[1]), isZero) {
		forms[1] = nil
	} else {
		_, firstIdle := withoutIdle(forms[1], ends[0], ends[1])
		if _, secondIdle := withoutIdle(forms[1], ends[1], ends[0]); symmetric || !firstIdle && !secondIdle {
			return nil
		}
		usual, ok := s.tabulate(forms[1], ends, by, false, false)
		if !ok {
			return nil
		}
		tables = append(tables, usual)
	}
	listed, first, second := Weights{Sparse: map[[2]int32]int64{}}, s.machine.Scalar(ends[0]), s.machine.Scalar(ends[1])
	for i, sign := range [2]int64{1, -1} {
		if forms[i] == nil {
			continue
		}
		steps := slices.Clone(forms[i])
		steps[at].only = func() ([]int32, bool) { return s.exceptions(), true }
		s.enumerate(steps, s.poll, func(product ir.Value) {
			a, b, weight := int32(first().N), int32(second().N), sign*by.of(product)
			if listed.Sparse[[2]int32{a, b}] += weight; symmetric && a != b {
				listed.Sparse[[2]int32{b, a}] += weight
			}
		})()
	}
	return append(tables, listed)
}
