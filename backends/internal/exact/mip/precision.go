package mip

import (
	"slices"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/compile/ir"
)

// The numbers up to which HiGHS tells neighbouring whole numbers apart with a
// wide margin. Its tolerances are 1e-6 and 1e-7, and a float64 has 16 digits.
const (
	maxCoefficient = 100_000 // in a row
	maxValue       = 1e9     // of a variable
	maxNumeral     = 1e13    // of a variable that is written in digits
	maxPrice       = 1e9     // a coefficient of the objective
	maxCost        = 1e13    // the objective
)

// radix is the base in which larger coefficients are written.
const radix = 1 << 10

// A program is a problem in which no row has a coefficient past maxCoefficient.
// It has the variables of its original, then digits, then carries.
type program struct {
	linear.Problem
	numerals numerals
	carries  []carry
}

// A carry is the least whole number c with sum(terms) - radix*c <= limit.
type carry struct {
	terms []linear.Term
	limit int64
}

func (c carry) at(sum int64) int64 { return -ir.FloorDiv(c.limit-sum, radix) }

func narrowed(original *linear.Problem) program {
	p := program{Problem: linear.Problem{Variables: slices.Clip(original.Variables)}}
	bounds := p.writeDigits()
	p.Rows = make([]linear.Row, 0, len(original.Rows)+len(bounds))
	for _, row := range slices.Concat(original.Rows, bounds) {
		row.Terms = p.numerals.spelled(row.Terms)
		p.add(row)
	}
	for _, objective := range original.Objectives {
		objective.Terms = p.numerals.spelled(objective.Terms)
		p.Objectives = append(p.Objectives, objective)
	}
	return p
}

// with returns p with one more row, and leaves p as it is.
func (p program) with(row linear.Row) program {
	p.Variables, p.Rows, p.carries = slices.Clip(p.Variables), slices.Clip(p.Rows), slices.Clip(p.carries)
	p.add(row)
	return p
}

func largest(terms []linear.Term) int64 {
	var most int64
	for _, t := range terms {
		most = max(most, t.Coefficient, -t.Coefficient)
	}
	return most
}

func (p *program) add(row linear.Row) {
	switch {
	case largest(row.Terms) <= maxCoefficient:
		p.Rows = append(p.Rows, row)
	case row.Redundant:
	default:
		if row.High != linear.NoHigh {
			p.addAtMost(row.Terms, row.High, row.Origin)
		}
		if row.Low != linear.NoLow {
			negated := slices.Clone(row.Terms)
			for i := range negated {
				negated[i].Coefficient *= -1
			}
			p.addAtMost(negated, -row.Low, row.Origin)
		}
	}
}

// addAtMost writes an inequality digit by digit, as in long addition: one row
// for the lowest digits, whose carry goes into the row of the rest. Together they
// have the same solutions, whole or not, as the one.
func (p *program) addAtMost(terms []linear.Term, limit int64, origin string) {
	for largest(terms) > maxCoefficient {
		var rest []linear.Term
		c := carry{limit: limit % radix}
		for _, t := range terms {
			rest = appendTerm(rest, t.Var, t.Coefficient/radix)
			c.terms = appendTerm(c.terms, t.Var, t.Coefficient%radix)
		}
		v := linear.Var(len(p.Variables))
		low, high := p.Range(c.terms)
		p.Variables, p.carries = append(p.Variables, linear.Variable{Low: c.at(low), High: c.at(high)}), append(p.carries, c)
		p.Rows = append(p.Rows, linear.Row{Terms: appendTerm(slices.Clip(c.terms), v, -radix), Low: linear.NoLow, High: c.limit, Origin: origin})
		terms, limit = appendTerm(rest, v, 1), limit/radix
	}
	p.Rows = append(p.Rows, linear.Row{Terms: terms, Low: linear.NoLow, High: limit, Origin: origin})
}

func appendTerm(terms []linear.Term, v linear.Var, coefficient int64) []linear.Term {
	if coefficient == 0 {
		return terms
	}
	return append(terms, linear.Term{Var: v, Coefficient: coefficient})
}

// extended turns the values of the original's variables into those of the program's.
func (p program) extended(values []int64) []int64 {
	values = slices.Concat(values, make([]int64, len(p.Variables)-len(p.carries)-len(values)))
	p.numerals.split(values)
	for _, c := range p.carries {
		values = append(values, c.at(linear.Sum(c.terms, values)))
	}
	return values
}

func magnitude(v linear.Variable) int64 { return max(v.High, -v.Low) }

// widest returns the variable of the greatest magnitude. There must be one.
func (p program) widest() linear.Var {
	widest := 0
	for i, v := range p.Variables {
		if magnitude(v) > magnitude(p.Variables[widest]) {
			widest = i
		}
	}
	return linear.Var(widest)
}

// trusted reports whether what HiGHS says of p is a proof.
func (p program) trusted() bool {
	return len(p.Variables) == 0 || magnitude(p.Variables[p.widest()]) <= maxValue
}

// fits reports whether HiGHS takes p at all.
func (p program) fits() bool { return magnitude(p.Variables[p.widest()]) < highs.Largest }

// delicate reports whether p has numbers with which HiGHS has been seen to go
// wrong now and then, so that one run of it is no proof.
func (p program) delicate() bool {
	return len(p.carries) > 0 || len(p.Variables) > 0 && magnitude(p.Variables[p.widest()]) > maxCoefficient
}

// coarsened returns an objective like o that HiGHS can minimise, and whether
// that is o but for scale.
func coarsened(p *linear.Problem, o linear.Objective) (guide linear.Objective, exact bool) {
	reduced, _ := o.Reduced()
	low, high := p.Range(reduced.Terms)
	divisor := 1 + max((largest(reduced.Terms)-1)/maxPrice, (max(high, -low)-1)/maxCost)
	for _, t := range reduced.Terms {
		guide.Terms = appendTerm(guide.Terms, t.Var, t.Coefficient/divisor)
	}
	return guide, divisor == 1
}
