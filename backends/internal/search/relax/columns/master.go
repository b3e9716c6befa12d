package columns

import (
	"math"
	"slices"

	"asgc/backends/internal/search/simd"
)

const (
	// tolerance is the least reduced cost, and the least pivot, that is not taken for rounding.
	tolerance = 1e-6
	// cellsPerWork is how many cells of the inverse, and entriesPerWork how many
	// entries of columns, the processor goes through for one unit of state.Work.
	cellsPerWork, entriesPerWork = 64, 16
	// A pivot takes the best of a stretch of columns: one in pricedShare, and at least fewestPriced.
	pricedShare, fewestPriced = 8, 64
)

// A column is one plan of one owner.
type column struct {
	owner    int32
	members  []int32 // by block, or -1
	cost     float64 // but for the ties, over that of the owner's first plan
	entries  []entry // what it changes in the ties, likewise
	norm     float64
	usedAt   int64 // the work at which it last came into the basis or left it
	failures int   // how often a dive has had to free it again
	basic    bool
}

type entry struct {
	row    int32 // of the linear program, in which the owners come first
	weight float64
}

// A master is the linear program that mixes columns, so that each owner's weights
// add up to 1, for the least cost of the columns and of the ties' curves.
//
// It runs the primal simplex method on a dense inverse of the basis. The value of
// a tie is a variable with the curve for its cost: in the basis it lies within a
// piece, and outside it at the lower end of one. So every mix is feasible.
type master struct {
	columns []*column
	curves  []curve
	fixed   []*column // by owner, or nil
	barring float64   // what an owner's other columns cost once one is fixed

	pieces   []int  // by tie
	tieBasic []bool // by tie
	basis    []variable
	values   []float64   // by place in the basis
	inverse  [][]float64 // by row, and place in the basis
	duals    []float64   // by row
	alpha    []float64   // the entering variable in terms of the basis
	kinks    []kink      // scratch space
	next     int         // the column that is priced first
	work     *int64
}

// A variable is a column or, if that is nil, a tie.
type variable struct {
	column *column
	tie    int
}

// newMaster starts from one column for each owner, which changes nothing.
func newMaster(first []*column, curves []curve, barring float64, work *int64) *master {
	owners, rows := len(first), len(first)+len(curves)
	m := &master{
		columns: slices.Clone(first), curves: curves, fixed: make([]*column, owners), barring: barring, work: work,
		pieces: make([]int, len(curves)), tieBasic: slices.Repeat([]bool{true}, len(curves)), basis: make([]variable, rows),
		values: make([]float64, rows), inverse: make([][]float64, rows), duals: make([]float64, rows), alpha: make([]float64, rows),
	}
	for row := range rows {
		m.inverse[row] = make([]float64, rows)
		if tie := row - owners; tie < 0 {
			first[row].basic, m.basis[row], m.values[row], m.inverse[row][row] = true, variable{column: first[row]}, 1, 1
		} else {
			m.pieces[tie], m.basis[row], m.inverse[row][row] = curves[tie].pieceAt(0), variable{tie: tie}, -1
		}
	}
	m.reprice()
	return m
}

func (m *master) isBarred(c *column) bool { return m.fixed[c.owner] != nil && m.fixed[c.owner] != c }

func (m *master) costOf(v variable) float64 {
	switch {
	case v.column == nil:
		return m.curves[v.tie].slopes[m.pieces[v.tie]]
	case m.isBarred(v.column):
		return v.column.cost + m.barring
	}
	return v.column.cost
}

// reprice works the duals out afresh. Call it after changing what is fixed.
func (m *master) reprice() {
	for place, v := range m.basis {
		m.alpha[place] = m.costOf(v)
	}
	for row, inverse := range m.inverse {
		m.duals[row] = 0
		for place, cost := range m.alpha {
			m.duals[row] += float64(cost * inverse[place])
		}
	}
	*m.work += int64(len(m.basis) * len(m.basis) / entriesPerWork)
}

// reduced returns by how much the cost changes for each unit of a column that comes in.
func (m *master) reduced(c *column) float64 {
	cost := c.cost - m.duals[c.owner]
	for _, e := range c.entries {
		cost -= float64(e.weight * m.duals[e.row])
	}
	return cost
}

// cost returns the cost of the present mix.
func (m *master) cost() (total float64) {
	for place, v := range m.basis {
		if v.column != nil {
			total += m.values[place] * v.column.cost
		} else {
			total += m.curves[v.tie].at(m.values[place])
		}
	}
	for tie, basic := range m.tieBasic {
		if c := m.curves[tie]; !basic {
			total += c.at(c.ends[m.pieces[tie]])
		}
	}
	return total
}

// improve makes one step of the simplex method, and reports whether there was one.
func (m *master) improve() bool {
	v, sign, reduced := m.entering()
	if sign == 0 {
		return false
	}
	clear(m.alpha)
	start, room := 0.0, math.Inf(1)
	if c := v.column; c != nil {
		copy(m.alpha, m.inverse[c.owner])
		for _, e := range c.entries {
			simd.AddScaledFloats(m.alpha, m.inverse[e.row], e.weight)
		}
		*m.work += int64(len(c.entries) * len(m.alpha) / cellsPerWork)
	} else {
		simd.AddScaledFloats(m.alpha, m.inverse[len(m.fixed)+v.tie], -1)
		ends := m.curves[v.tie].ends
		if start = ends[m.pieces[v.tie]]; sign < 0 {
			m.pieces[v.tie]--
		}
		room = ends[m.pieces[v.tie]+1] - ends[m.pieces[v.tie]]
	}
	leaving, step, reduced := m.leaving(sign, room, reduced)
	if math.IsInf(step, 1) {
		return false // only rounding can make it seem that nothing stops the step
	}
	simd.AddScaledFloats(m.values, m.alpha, -sign*step)
	if leaving < 0 {
		m.pieces[v.tie] += int(max(sign, 0)) // the tie has crossed its piece
		return true
	}
	if out := m.basis[leaving]; out.column != nil {
		out.column.basic, out.column.usedAt = false, *m.work
	} else if m.tieBasic[out.tie] = false; sign*m.alpha[leaving] < 0 {
		m.pieces[out.tie]++
	}
	if m.basis[leaving], m.values[leaving] = v, start+sign*step; v.column != nil {
		v.column.basic, v.column.usedAt = true, *m.work
	} else {
		m.tieBasic[v.tie] = true
	}
	m.pivot(leaving, reduced)
	return true
}

// entering returns a variable that lowers the cost, the way in which it must
// move, or 0 if there is none, and its reduced cost.
func (m *master) entering() (best variable, sign, reduced float64) {
	steepest := tolerance
	for tie, basic := range m.tieBasic {
		for side := 0; side < 2 && !basic; side++ {
			way, cost := float64(2*side-1), m.curves[tie].slopes[m.pieces[tie]+side-1]+m.duals[len(m.fixed)+tie]
			if -way*cost > steepest {
				best, sign, reduced, steepest = variable{tie: tie}, way, cost, -way*cost
			}
		}
	}
	entries := len(m.tieBasic)
	for i := 0; i < len(m.columns) && (sign == 0 || i < max(fewestPriced, len(m.columns)/pricedShare)); i++ {
		if m.next++; m.next >= len(m.columns) {
			m.next = 0
		}
		if c := m.columns[m.next]; !c.basic && !m.isBarred(c) {
			if cost := m.reduced(c); -cost > steepest*c.norm {
				best, sign, reduced, steepest = variable{column: c}, 1, cost, -cost/c.norm
			}
			entries += len(c.entries)
		}
	}
	*m.work += int64(1 + entries/entriesPerWork)
	return best, sign, reduced
}

// A kink is where a tie in the basis comes to the end of its piece.
type kink struct {
	place int
	step  float64
}

// leaving returns the place of the variable that ends the step, or -1 if the entering one
// has used up its room by then, the length of the step, and the reduced cost at its end. Ties
// go on into their next pieces for as long as the cost still falls (Barrodale and Roberts, 1973).
func (m *master) leaving(sign, room, reduced float64) (place int, step, _ float64) {
	place, step, m.kinks = -1, room, m.kinks[:0]
	for at, rate := range m.alpha {
		if fall := sign * rate; math.Abs(fall) <= tolerance {
			continue
		} else if m.basis[at].column == nil {
			if own := m.kinkOf(at, fall); own.step < step {
				m.kinks = append(m.kinks, own)
			}
		} else if fall > 0 && m.values[at] < step*fall {
			place, step = at, max(0, m.values[at]/fall)
		}
	}
	m.kinks = slices.DeleteFunc(m.kinks, func(k kink) bool { return k.step >= step })
	*m.work += int64(len(m.basis) / entriesPerWork)
	for len(m.kinks) > 0 {
		first := &m.kinks[0]
		for i := range m.kinks {
			if m.kinks[i].step < first.step {
				first = &m.kinks[i]
			}
		}
		if first.step >= step {
			break
		}
		fall, tie := sign*m.alpha[first.place], m.basis[first.place].tie
		slopes, next := m.curves[tie].slopes, m.pieces[tie]-int(math.Copysign(1, fall))
		change := slopes[next] - slopes[m.pieces[tie]]
		if sign*reduced-change*fall >= -tolerance {
			return first.place, first.step, reduced
		}
		for row, inverse := range m.inverse {
			m.duals[row] += float64(change * inverse[first.place])
		}
		m.pieces[tie], reduced = next, reduced-change*m.alpha[first.place]
		*first = m.kinkOf(first.place, fall)
		*m.work += int64((len(m.basis) + len(m.kinks)) / entriesPerWork)
	}
	return place, step, reduced
}

func (m *master) kinkOf(place int, fall float64) kink {
	tie := m.basis[place].tie
	end := m.pieces[tie]
	if fall < 0 {
		end++
	}
	return kink{place, max(0, (m.values[place]-m.curves[tie].ends[end])/fall)}
}

func (m *master) pivot(place int, reduced float64) {
	const negligible = 1e-11 // of a cell of the inverse, which is then rounding
	pivot, cells := m.alpha[place], 0
	for row, inverse := range m.inverse {
		factor := inverse[place] / pivot
		if math.Abs(factor) < negligible {
			inverse[place] = 0
			continue
		}
		simd.AddScaledFloats(inverse, m.alpha, -factor)
		inverse[place], cells = factor, cells+len(inverse)
		m.duals[row] += float64(reduced * factor)
	}
	*m.work += int64(len(m.inverse)/entriesPerWork + cells/cellsPerWork)
}
