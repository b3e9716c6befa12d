package cnf

import (
	"context"
	"fmt"
	"iter"
	"math/bits"

	"asgc/backends/internal/exact/linear"
)

const (
	// orderMost is the widest range of an integer in the order encoding. Wider ones are binary.
	orderMost = 64

	// MaxClauses is the size at which Encode gives up. It is a few gigabytes in a solver.
	MaxClauses = 20_000_000
)

// A SizeError says that a problem needs more than MaxClauses.
type SizeError struct {
	Origin string // that of the rows that took the most
}

func (e *SizeError) Error() string {
	return fmt.Sprintf("it takes the formula past the limit of %d clauses", MaxClauses)
}

// An Encoding is a formula whose models are the solutions of a problem.
type Encoding struct {
	Formula Formula

	problem  *linear.Problem
	integers []integer // one for each variable
	choices  choices
}

// An integer is a variable's distance from its lower bound: in the order
// encoding a single ladder, and in binary one ladder for each bit.
type integer struct {
	parts  []ladder
	binary bool
}

// Encode encodes the variables and the rows that are not redundant. Its error
// is ctx's or a *SizeError.
func Encode(ctx context.Context, p *linear.Problem) (*Encoding, error) {
	return encode(ctx, p, MaxClauses)
}

func encode(ctx context.Context, p *linear.Problem, maxClauses int) (*Encoding, error) {
	e := &Encoding{problem: p}
	for _, v := range p.Variables {
		e.integers = append(e.integers, e.Formula.newInteger(v.High-v.Low))
	}
	e.choices = findChoices(p)
	clauses, largest := map[string]int{}, ""
	for _, row := range p.Rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if row.Redundant {
			continue
		}
		before := e.Formula.size.Clauses
		if !e.addRow(row) {
			return nil, &SizeError{Origin: row.Origin}
		}
		if clauses[row.Origin] += e.Formula.size.Clauses - before; clauses[row.Origin] > clauses[largest] {
			largest = row.Origin
		}
		if e.Formula.size.Clauses > maxClauses {
			return nil, &SizeError{Origin: largest}
		}
	}
	return e, nil
}

// newInteger adds an integer from 0 to most.
func (f *Formula) newInteger(most int64) integer {
	switch {
	case most < 0:
		f.Add()
		return integer{}
	case most <= orderMost:
		values := make([]int64, most)
		for i := range values {
			values[i] = int64(i + 1)
		}
		return integer{parts: []ladder{f.newLadder(values)}}
	}
	n := integer{binary: true}
	digits := make([]Lit, bits.Len64(uint64(most)))
	for place := range digits {
		digits[place] = f.NewVar()
		n.parts = append(n.parts, ladder{{1 << place, digits[place]}})
	}
	f.binaryAtMost(digits, most, nil)
	return n
}

// addRow reports false if the row is too large.
func (e *Encoding) addRow(row linear.Row) bool {
	// A choice must not be encoded on the assumption that it holds, and a short row gains nothing.
	const short = 3
	var sum Sum
	if len(row.Terms) <= short || isChoice(e.problem, row) || isClause(e.problem, row) {
		for _, term := range row.Terms {
			e.addTerm(&sum, term)
		}
	} else {
		sum = e.Sum(linear.Objective{Terms: row.Terms})
	}
	return (row.High == linear.NoHigh || e.Formula.AtMost(sum, row.High)) &&
		(row.Low == linear.NoLow || e.Formula.AtMost(sum.negated(), -row.Low))
}

// isClause reports whether the row rules out only the greatest or only the least sum.
func isClause(p *linear.Problem, row linear.Row) bool {
	low, high := p.Range(row.Terms)
	return row.Low <= low && row.High == high-1 || row.Low == low+1 && row.High >= high
}

func (e *Encoding) addTerm(sum *Sum, term linear.Term) {
	sum.low += term.Coefficient * e.problem.Variables[term.Var].Low
	for _, part := range e.integers[term.Var].parts {
		sum.add(term.Coefficient, part)
	}
}

// Sum returns the objective as a sum to limit. It may add definitions to the
// formula, which rule out no solution.
func (e *Encoding) Sum(o linear.Objective) Sum {
	sum := Sum{low: o.Constant}
	for _, b := range e.choices.bundle(o.Terms) {
		if len(b.terms) == 1 {
			e.addTerm(&sum, b.terms[0])
		} else {
			e.addBundle(&sum, b)
		}
	}
	return sum
}

// Lit returns the literal of a variable that is 0 or 1.
func (e *Encoding) Lit(v linear.Var) Lit { return e.integers[v].parts[0][0].lit }

// Values returns the value of each of the problem's variables in a model of the formula.
func (e *Encoding) Values(m Model) []int64 {
	values := make([]int64, len(e.integers))
	for v, n := range e.integers {
		values[v] = Sum{low: e.problem.Variables[v].Low, parts: n.parts}.Value(m)
	}
	return values
}

// Assign changes a model so that Values gives these values.
func (e *Encoding) Assign(m Model, values []int64) {
	for v, n := range e.integers {
		offset := values[v] - e.problem.Variables[v].Low
		for _, part := range n.parts {
			for _, r := range part {
				m[r.lit] = n.binary && offset&r.value != 0 || !n.binary && offset >= r.value
			}
		}
	}
}

// Meanings yields each literal that stands for one of the problem's variables,
// in ascending order, with what it says of that variable by name.
func (e *Encoding) Meanings() iter.Seq2[Lit, string] {
	return func(yield func(Lit, string) bool) {
		for i, n := range e.integers {
			v := e.problem.Variables[i]
			for _, part := range n.parts {
				for _, r := range part {
					text := v.Name
					if n.binary {
						text = fmt.Sprintf("%s: add %d to %d", v.Name, r.value, v.Low)
					} else if !v.Binary() {
						text = fmt.Sprintf("%s >= %d", v.Name, v.Low+r.value)
					}
					if !yield(r.lit, text) {
						return
					}
				}
			}
		}
	}
}
