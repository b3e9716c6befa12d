package cnf

import (
	"bufio"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
)

// A Lit is a literal as in DIMACS: a variable, counted from 1, or its negative.
type Lit int32

// The constants. They may be passed to Add but never appear in a clause.
const (
	True  Lit = math.MaxInt32
	False     = -True
)

// Var returns the literal's variable.
func (l Lit) Var() int { return int(max(l, -l)) }

// A Model gives each variable's value, by number. Entry 0 is unused.
type Model []bool

// Holds reports whether the literal is true.
func (m Model) Holds(l Lit) bool {
	if l == True || l == False {
		return l == True
	}
	return m[l.Var()] == (l > 0)
}

// A Formula is a conjunction of clauses. The zero value is empty, and so true.
type Formula struct {
	lits []Lit // each clause is followed by 0
	size Size
}

// A Size is the extent of a formula at one moment.
type Size struct {
	Vars, Clauses int
	lits          int
}

// Size returns the present extent.
func (f *Formula) Size() Size { return f.size }

// Rewind removes the variables and clauses added since the formula had that size.
func (f *Formula) Rewind(size Size) { f.size, f.lits = size, f.lits[:size.lits] }

// NewVar adds a variable.
func (f *Formula) NewVar() Lit {
	f.size.Vars++
	return Lit(f.size.Vars)
}

// Add adds a clause.
func (f *Formula) Add(lits ...Lit) { f.addUnless(nil, lits...) }

// addUnless adds a clause that need not hold if one of the excuses is true.
func (f *Formula) addUnless(excuses []Lit, lits ...Lit) {
	if slices.Contains(lits, True) || slices.Contains(excuses, True) {
		return
	}
	for _, part := range [...][]Lit{excuses, lits} {
		for _, l := range part {
			if l != False {
				f.lits = append(f.lits, l)
			}
		}
	}
	f.lits = append(f.lits, 0)
	f.size.Clauses++
	f.size.lits = len(f.lits)
}

// or returns a literal that is true exactly when one of lits is.
func (f *Formula) or(lits []Lit) Lit {
	if len(lits) == 1 {
		return lits[0]
	}
	out := f.NewVar()
	for _, l := range lits {
		f.Add(-l, out)
	}
	f.addUnless(lits, -out)
	return out
}

// Clauses yields each clause. The caller must not change it.
func (f *Formula) Clauses() iter.Seq[[]Lit] {
	return func(yield func([]Lit) bool) {
		start := 0
		for i, l := range f.lits {
			if l == 0 {
				if !yield(f.lits[start:i:i]) {
					return
				}
				start = i + 1
			}
		}
	}
}

// SatisfiedBy reports whether every clause holds in a model of all the variables.
func (f *Formula) SatisfiedBy(m Model) bool {
	for clause := range f.Clauses() {
		if !slices.ContainsFunc(clause, m.Holds) {
			return false
		}
	}
	return true
}

// Flipped returns a copy in which each variable that is true in m is negated.
// m need not cover all the variables.
func (f *Formula) Flipped(m Model) *Formula {
	out := &Formula{lits: slices.Clone(f.lits), size: f.size}
	for i, l := range out.lits {
		if l.Var() < len(m) && m[l.Var()] {
			out.lits[i] = -l
		}
	}
	return out
}

// WriteDIMACS writes the header and the clauses.
func (f *Formula) WriteDIMACS(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	out.WriteString("p cnf " + strconv.Itoa(f.size.Vars) + " " + strconv.Itoa(f.size.Clauses) + "\n")
	for clause := range f.Clauses() {
		if _, err := out.Write(AppendClause(out.AvailableBuffer(), clause)); err != nil {
			return err
		}
	}
	return out.Flush()
}

// AppendClause appends a clause as a line of DIMACS.
func AppendClause(text []byte, clause []Lit) []byte {
	for _, l := range clause {
		text = append(strconv.AppendInt(text, int64(l), 10), ' ')
	}
	return append(text, '0', '\n')
}
