package load

import (
	"iter"
	"maps"
	"slices"

	"asgc/compile/ir"
)

const (
	alwaysDense = 1 << 21 // pairs; a matrix with no more takes at most 32 MB
	sparseCost  = 4       // a map's entry takes about as much memory as this many cells
	sparseShare = 16      // a matrix is sparse if fewer than one pair in this many has a value
)

// A store fills a matrix. A pair without a value is blank or absent until finish.
type store struct {
	*ir.Matrix
	symmetric     bool
	height, width int
	given         int // the pairs with a value; those of a symmetric matrix count once for both halves
}

// newStore makes room for about so many entries. It returns nil after reporting a problem.
func (l *Loader) newStore(r *report, m *Matrix, entries int) *store {
	s := &store{Matrix: m.Into, symmetric: m.Symmetric && m.Into.Rows == m.Into.Columns, height: m.Into.Rows.Len(), width: m.Into.Columns.Len()}
	if s.symmetric {
		entries *= 2
	}
	pairs := s.height * s.width
	switch dense := pairs <= alwaysDense || entries*sparseShare >= pairs && pairs <= MaxValues; {
	case dense && l.reserve(r, pairs):
		s.Cells = make([]ir.Value, pairs)
	case !dense && l.reserve(r, sparseCost*entries):
		s.Sparse = make(map[int64]ir.Value, entries)
	default:
		return nil
	}
	return s
}

// put gives a pair a value, and reports false if it has another. Equal values
// are written alike, since each is over the least power of ten or in lowest terms.
func (s *store) put(i, j int, value ir.Value) bool {
	key, mirror := i*s.width+j, j*s.width+i
	if old := s.At(i, j); !old.Blank() {
		return old == value
	}
	if s.given++; !s.symmetric {
		mirror = key
	}
	if s.Cells != nil {
		s.Cells[key], s.Cells[mirror] = value, value
	} else {
		s.Sparse[int64(key)], s.Sparse[int64(mirror)] = value, value
	}
	return true
}

// missing walks the pairs without a value, one of each two if the matrix is symmetric.
func (s *store) missing() iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		for i := range s.height {
			for j := range s.width {
				if s.At(i, j).Blank() && (j >= i || !s.symmetric) && !yield(i, j) {
					return
				}
			}
		}
	}
}

// countMissing returns the length of missing.
func (s *store) countMissing() int {
	if s.symmetric {
		return s.height*(s.height+1)/2 - s.given
	}
	return s.height*s.width - s.given
}

// finish gives the other pairs a value, and all values one denominator.
func (s *store) finish(fallback ir.Value) *complaint {
	if len(s.Cells) > alwaysDense {
		s.thin(fallback)
	}
	if s.Cells != nil {
		for i, gaps := 0, s.countMissing() > 0; gaps && i < len(s.Cells); i++ {
			if s.Cells[i].Blank() {
				s.Cells[i] = fallback
			}
		}
		return unify(s.Cells)
	}
	keys := slices.Sorted(maps.Keys(s.Sparse))
	values := make([]ir.Value, len(keys)+1)
	for i, key := range keys {
		values[i] = s.Sparse[key]
	}
	values[len(keys)] = fallback
	c := unify(values)
	for i, key := range keys {
		s.Sparse[key] = values[i]
	}
	s.Default = values[len(keys)]
	return c
}

// thin makes a dense matrix sparse if nearly all its values are the fallback.
func (s *store) thin(fallback ir.Value) {
	isOwn := func(v ir.Value) bool { return !v.Blank() && v.Reduced() != fallback }
	count := 0
	for _, v := range s.Cells {
		if isOwn(v) {
			if count++; count*sparseShare >= len(s.Cells) {
				return
			}
		}
	}
	s.Sparse = make(map[int64]ir.Value, count)
	for key, v := range s.Cells {
		if isOwn(v) {
			s.Sparse[int64(key)] = v
		}
	}
	s.Cells = nil
}
