package lift

import (
	"cmp"
	"math"
	"slices"

	"asgc/compile/ir"
)

const (
	// MaxGains is the most cells of a table with a gain for each member and owner.
	// Each thread has its own, and a larger one would be read from main memory.
	MaxGains = 1 << 22
	// maxGain bounds a gain, so that the four terms of a swap's price fit in 32 bits.
	maxGain = 1 << 28
	// A matrix is sparse if fewer than one cell in sparseShare has a weight. That
	// is where walking a list beats adding a row eight cells at a time.
	sparseShare = 16
	// maxIndexCells is the largest sparse matrix that is also stored in full, for quick look-ups.
	maxIndexCells = 1 << 20
)

// A Matrix holds a Pair's weights in 32 bits, as multiples of the Pair's Unit.
// Within one role its diagonal is zero.
type Matrix struct {
	Columns int
	Dense   []int32  // by row and column; nil if it is large and sparse
	Links   [][]Link // by row, ordered by Other; nil unless it is sparse
}

// A Link is a weight with another entity.
type Link struct {
	Other  int32
	Table  int32 // in a Product: the index of the table that the weight multiplies
	Weight int64
}

// Row returns a row of Dense.
func (m *Matrix) Row(row int32) []int32 { return m.Dense[int(row)*m.Columns:][:m.Columns] }

// At returns one weight.
func (m *Matrix) At(row, column int32) int32 {
	if m.Dense != nil {
		return m.Dense[int(row)*m.Columns+int(column)]
	}
	if links := LinksFrom(m.Links[row], column); len(links) > 0 && links[0].Other == column {
		return int32(links[0].Weight)
	}
	return 0
}

// LinksFrom returns the links whose Other is not below other.
func LinksFrom(links []Link, other int32) []Link {
	base, n := 0, len(links)
	for n > 0 {
		half := n >> 1
		base += (n - half) & int((links[base+half].Other-other)>>31)
		n = half
	}
	return links[base:]
}

func compareLinks(a, b Link) int {
	return cmp.Or(cmp.Compare(a.Other, b.Other), cmp.Compare(a.Table, b.Table))
}

// compact gives a pair its matrices, unless its weights are lazy or its gains too many.
func (m *Model) compact(p *Pair) {
	sizes := [2]int{m.Owners(p.Roles[0].Other()), m.Owners(p.Roles[1].Other())}
	if p.Lazy != nil || m.Owners(p.Roles[0])*max(sizes[0], sizes[1]) > MaxGains {
		return
	}
	within := p.Roles[0] == p.Roles[1]
	each := func(visit func(a, b int, weight int64)) {
		p.Each(sizes[0], sizes[1], func(a, b int, weight int64) {
			if !within || a != b {
				visit(a, b, weight)
			} else {
				p.Diagonal = true
			}
		})
	}
	weights, common, largest := 0, int64(0), int64(0)
	totals := [2][]float64{make([]float64, sizes[0]), make([]float64, sizes[1])}
	each(func(a, b int, weight int64) {
		weight = max(weight, -weight)
		if weights, largest = weights+1, max(largest, weight); common != 1 {
			common = ir.GCD(common, weight)
		}
		totals[0][a] += float64(weight)
		totals[1][b] += float64(weight)
	})
	widest := max(m.Widest(p.Roles[0]), m.Widest(p.Roles[1]), 1)
	reach := min(float64(largest)*float64(widest), slices.Max(slices.Concat(totals[0], totals[1], []float64{0})))
	p.Unit = max(common, 1)
	if p.Exact = reach/float64(p.Unit) <= maxGain; !p.Exact {
		p.Unit = int64(math.Ceil(reach / maxGain))
	}
	for side := range 2 {
		if side == 1 && within {
			p.Matrices[1] = p.Matrices[0]
			break
		}
		matrix := newMatrix(sizes[side], sizes[1-side], weights)
		each(func(a, b int, weight int64) {
			ends := [2]int{a, b}
			matrix.set(ends[side], ends[1-side], nearest(weight, p.Unit))
		})
		for _, links := range matrix.Links {
			slices.SortFunc(links, compareLinks)
		}
		p.Matrices[side] = matrix
	}
}

func newMatrix(rows, columns, weights int) *Matrix {
	m := &Matrix{Columns: columns}
	if weights*sparseShare < rows*columns {
		m.Links = make([][]Link, rows)
	}
	if m.Links == nil || rows*columns <= maxIndexCells {
		m.Dense = make([]int32, rows*columns)
	}
	return m
}

func (m *Matrix) set(row, column int, weight int64) {
	if m.Dense != nil {
		m.Dense[row*m.Columns+column] = int32(weight)
	}
	if m.Links != nil {
		m.Links[row] = append(m.Links[row], Link{Other: int32(column), Weight: weight})
	}
}
