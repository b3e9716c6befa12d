package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

const (
	maxDenseCells = 20_000_000 // of one table of weights
	maxTabulated  = 30_000_000 // bindings that are worked out in advance for a dense table
	maxSparse     = 3_000_000  // and for a sparse one
)

// A scale turns a term's product into a whole number for its sink.
type scale struct {
	den      int64 // 0 for a hard rule, where every product counts as 1
	negative bool
}

func (s scale) of(v ir.Value) int64 {
	switch {
	case s.den == 0:
		return 1
	case s.negative:
		return -v.Scaled(s.den)
	}
	return v.Scaled(s.den)
}

// tabulate sums the steps' products by the values of two ends. With symmetric,
// each product counts both ways round. With thrifty, few weights are stored
// sparsely even where a full table would fit. It reports false if there are too many.
func (b *builder) tabulate(steps []step, ends [2]*ir.Expr, s scale, symmetric, thrifty bool) (Weights, bool) {
	var sizes, idle = [2]int{ends[0].Type.Entity.Len(), ends[1].Type.Entity.Len()}, [2]bool{}
	var indices [2]func() ir.Value
	for i, end := range ends {
		if indices[i] = b.machine.Scalar(end); !symmetric {
			if steps, idle[i] = withoutIdle(steps, end, ends[1-i]); idle[i] {
				sizes[i], indices[i] = 1, b.machine.Scalar(expr.Zero)
			}
		}
	}
	var w Weights
	var add func(a, b int32, weight int64)
	work, cells := b.bindings(steps), sizes[0]*sizes[1]
	sparse := work <= maxSparse && idle == [2]bool{}
	switch few := thrifty && sparse && cells > maxIndexCells && work*sparseShare < float64(cells); {
	case cells <= maxDenseCells && work <= maxTabulated && !few:
		w.Cells = make([]int64, sizes[0]*sizes[1])
		if !idle[0] {
			w.StrideA = sizes[1]
		}
		if !idle[1] {
			w.StrideB = 1
		}
		add = func(a, b int32, weight int64) { w.Cells[int(a)*w.StrideA+int(b)*w.StrideB] += weight }
	case sparse:
		w.Sparse = map[[2]int32]int64{}
		add = func(a, b int32, weight int64) { w.Sparse[[2]int32{a, b}] += weight }
	default:
		return w, false
	}
	b.enumerate(steps, b.poll, func(product ir.Value) {
		first, second, weight := int32(indices[0]().N), int32(indices[1]().N), s.of(product)
		if add(first, second, weight); symmetric && first != second {
			add(second, first, weight)
		}
	})()
	return w, true
}

// isZero reports whether every weight is known to be zero.
func (w *Weights) isZero() bool {
	return w.Lazy == nil && len(w.Sparse) == 0 && !slices.ContainsFunc(w.Cells, func(n int64) bool { return n != 0 })
}

// absorb adds other to w if both are tables and one is at least as detailed as the
// other. Otherwise it leaves w as it is.
func (w *Weights) absorb(other Weights, rows, columns int) bool {
	isFull := func(w Weights) bool { return w.StrideA != 0 && w.StrideB != 0 }
	if w.Sparse != nil && isFull(other) {
		*w, other = other, *w
	}
	if other.Sparse != nil && (w.Sparse != nil || isFull(*w)) {
		for at, weight := range other.Sparse {
			if w.Sparse != nil {
				w.Sparse[at] += weight
			} else {
				w.Cells[int(at[0])*w.StrideA+int(at[1])*w.StrideB] += weight
			}
		}
		return true
	}
	if w.Cells == nil || other.Cells == nil {
		return false
	}
	covers := func(a, b Weights) bool {
		return (a.StrideA != 0 || b.StrideA == 0) && (a.StrideB != 0 || b.StrideB == 0)
	}
	if !covers(*w, other) {
		if !covers(other, *w) {
			return false
		}
		*w, other = other, *w
	}
	if w.StrideA == 0 {
		rows = 1
	}
	if w.StrideB == 0 {
		columns = 1
	}
	for a := range rows {
		for b := range columns {
			w.Cells[a*w.StrideA+b*w.StrideB] += other.Cells[a*other.StrideA+b*other.StrideB]
		}
	}
	return true
}

// placeLinear adds a goal's term that has one atom.
func (b *builder) placeLinear(t term, level int, s scale) {
	a := t.atoms[0]
	tables := b.tabulateSparsely(t.steps, a.ends, s, false)
	if tables == nil {
		w, ok := b.tabulate(t.steps, a.ends, s, false, false)
		if !ok {
			w = b.lazily(t.steps, [3]*ir.Expr{nil, a.ends[0], a.ends[1]}, s, false)
		}
		tables = append(tables, w)
	}
	b.uses(KernelSum)
	for _, w := range tables {
		b.Relations[a.assign].addLinear(level, w)
	}
}

func (r *Relation) addLinear(level int, w Weights) {
	for i := range r.Linear {
		if r.Linear[i].Level == level && r.Linear[i].absorb(w, r.Items, r.Groups) {
			return
		}
	}
	if !w.isZero() {
		r.Linear = append(r.Linear, Linear{level, w})
	}
}

// Each calls visit, in no fixed order, for each weight that is not zero. The
// weights must not be lazy.
func (w *Weights) Each(rows, columns int, visit func(a, b int, weight int64)) {
	for at, weight := range w.Sparse {
		if weight != 0 {
			visit(int(at[0]), int(at[1]), weight)
		}
	}
	for a := 0; a < rows && w.Cells != nil; a++ {
		for b := range columns {
			if weight := w.Cells[a*w.StrideA+b*w.StrideB]; weight != 0 {
				visit(a, b, weight)
			}
		}
	}
}

// NeverNegative reports whether it is known that no weight is below zero.
func (w *Weights) NeverNegative() bool {
	for _, weight := range w.Sparse {
		if weight < 0 {
			return false
		}
	}
	return w.Lazy == nil && (len(w.Cells) == 0 || slices.Min(w.Cells) >= 0)
}
