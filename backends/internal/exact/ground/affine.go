package ground

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"

	"asgc/compile/ir"
)

// An atom is a whole number that the assignment decides. Atom 0 is the constant
// behind always and never, then come the pairs, and then the nodes.
type atom int32

type term struct {
	atom   atom
	factor int64
}

// An affine is a constant plus multiples of atoms. Its terms stand in ascending
// order of atom, have no factor 0, and never change.
type affine struct {
	terms    []term
	constant int64
}

func constant(n int64) affine { return affine{constant: n} }

func (a atom) affine() affine { return affine{terms: []term{{a, 1}}} }

func (a affine) fixed() bool { return len(a.terms) == 0 }

func (a affine) equal(b affine) bool {
	return a.constant == b.constant && slices.Equal(a.terms, b.terms)
}

func (a affine) shifted(n int64) affine { return affine{a.terms, add(a.constant, n)} }

func (a affine) times(n int64) affine {
	switch n {
	case 0:
		return affine{}
	case 1:
		return a
	}
	terms := make([]term, len(a.terms))
	for i, t := range a.terms {
		terms[i] = term{t.atom, multiply(t.factor, n)}
	}
	return affine{terms, multiply(a.constant, n)}
}

// over divides the factors, which n must divide, and rounds the constant down.
func (a affine) over(n int64) affine {
	if n == 1 {
		return a
	}
	terms := make([]term, len(a.terms))
	for i, t := range a.terms {
		terms[i] = term{t.atom, t.factor / n}
	}
	return affine{terms, ir.FloorDiv(a.constant, n)}
}

func (a affine) plus(b affine) affine { return a.plusTimes(b, 1) }

func (a affine) minus(b affine) affine { return a.plusTimes(b, -1) }

func (a affine) plusTimes(b affine, n int64) affine {
	if b.fixed() {
		return a.shifted(multiply(b.constant, n))
	}
	sum := total{terms: append(make([]term, 0, len(a.terms)+len(b.terms)), a.terms...), constant: a.constant}
	sum.add(b, n)
	return sum.affine()
}

// opposite returns the affine that is at least 0 exactly when a is not.
func (a affine) opposite() affine { return a.times(-1).shifted(-1) }

// stride returns the greatest common divisor of the factors, or 1 without any.
func (a affine) stride() int64 {
	var g int64
	for _, t := range a.terms {
		if g = ir.GCD(g, t.factor); g == 1 {
			break
		}
	}
	return max(g, 1)
}

// primitive splits a, which has terms, into scale*base + a.constant. Affines
// that differ only by scale and shift have the same base.
func (a affine) primitive() (base affine, scale int64) {
	scale = a.stride()
	base = affine{terms: a.terms}.over(scale)
	if a.terms[0].factor < 0 {
		return base.times(-1), -scale
	}
	return base, scale
}

func (a affine) value(values []int64) int64 {
	sum := a.constant
	for _, t := range a.terms {
		sum += t.factor * values[t.atom]
	}
	return sum
}

// appendKey appends bytes that identify a.
func (a affine) appendKey(key []byte) []byte {
	key = binary.AppendVarint(binary.AppendUvarint(key, uint64(len(a.terms))), a.constant)
	var last atom
	for _, t := range a.terms {
		key = binary.AppendVarint(binary.AppendUvarint(key, uint64(t.atom-last)), t.factor)
		last = t.atom
	}
	return key
}

// A total adds up many affines.
type total affine

func (s *total) add(a affine, n int64) {
	s.constant = add(s.constant, multiply(a.constant, n))
	for _, t := range a.terms {
		s.terms = append(s.terms, term{t.atom, multiply(t.factor, n)})
	}
}

func (s *total) addLiteral(l literal, n int64) {
	if l == never {
		return
	}
	if l == always || l.negated() {
		s.constant, n = add(s.constant, n), -n
	}
	if l != always {
		s.terms = append(s.terms, term{l.atom(), n})
	}
}

// affine returns the sum. Nothing may be added afterwards.
func (s *total) affine() affine { return affine{merged(s.terms), s.constant} }

// merged sorts terms in place, and joins those of one atom.
func merged(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.atom, b.atom) })
	kept := terms[:0]
	for _, t := range terms {
		if last := len(kept) - 1; last >= 0 && kept[last].atom == t.atom {
			t.factor, kept = add(t.factor, kept[last].factor), kept[:last]
		}
		if t.factor != 0 {
			kept = append(kept, t)
		}
	}
	return kept
}

// maxMagnitude bounds every number that grounding handles.
const maxMagnitude = 1 << 62

// overflow is the panic for a number past maxMagnitude.
type overflow struct{}

func add(a, b int64) int64 {
	sum := a + b
	if sum >= maxMagnitude || sum <= -maxMagnitude {
		panic(overflow{})
	}
	return sum
}

func multiply(a, b int64) int64 {
	if high, low := bits.Mul64(uint64(abs(a)), uint64(abs(b))); high != 0 || low >= maxMagnitude {
		panic(overflow{})
	}
	return a * b
}

func abs(n int64) int64 { return max(n, -n) }
