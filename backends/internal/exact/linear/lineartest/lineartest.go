// Package lineartest makes small linear problems, to test solvers and encodings against brute force.
package lineartest

import (
	"iter"
	"math/rand/v2"

	"asgc/backends/internal/exact/linear"
)

// Random returns a problem with two objectives and at most a few thousand points.
func Random(random *rand.Rand) *linear.Problem {
	p, points := new(linear.Problem), int64(1)
	for range 1 + random.IntN(7) {
		v := linear.Variable{High: 1}
		if width := []int64{0, 1, 2, 4, 90}[random.IntN(5)]; random.IntN(3) == 0 && points*width < 200 {
			v.Low = random.Int64N(7) - 3
			v.High = v.Low + width
		}
		points *= v.High - v.Low + 1
		p.Variables = append(p.Variables, v)
	}
	for range random.IntN(5) {
		p.Rows = append(p.Rows, randomRow(random, p))
	}
	for range 2 {
		p.Objectives = append(p.Objectives, linear.Objective{Terms: randomTerms(random, p), Constant: random.Int64N(9) - 4})
	}
	return p
}

func randomRow(random *rand.Rand, p *linear.Problem) linear.Row {
	if random.IntN(3) == 0 {
		choice := linear.Row{Low: random.Int64N(2), High: 1}
		for i, v := range p.Variables {
			if v.Binary() && random.IntN(3) > 0 {
				choice.Terms = append(choice.Terms, linear.Term{Var: linear.Var(i), Coefficient: 1})
			}
		}
		return choice
	}
	row := linear.Row{Terms: randomTerms(random, p), Low: linear.NoLow, High: linear.NoHigh}
	low, high := p.Range(row.Terms)
	switch cut := low + random.Int64N(high-low+1); random.IntN(5) {
	case 0:
		row.Low, row.High = cut, cut+random.Int64N(3)
	case 1, 2:
		row.Low = cut
	default:
		row.High = cut
	}
	return row
}

func randomTerms(random *rand.Rand, p *linear.Problem) []linear.Term {
	var terms []linear.Term
	most := []int64{1, 3, 50}[random.IntN(3)]
	for v := range p.Variables {
		if coefficient := random.Int64N(2*most+1) - most; coefficient != 0 && random.IntN(5) > 0 {
			terms = append(terms, linear.Term{Var: linear.Var(v), Coefficient: coefficient})
		}
	}
	return terms
}

// Points yields all values within the variables' bounds, in one slice that it reuses.
func Points(p *linear.Problem) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		values := make([]int64, len(p.Variables))
		for i, v := range p.Variables {
			values[i] = v.Low
		}
		for yield(values) {
			i := 0
			for ; i < len(values) && values[i] == p.Variables[i].High; i++ {
				values[i] = p.Variables[i].Low
			}
			if i == len(values) {
				return
			}
			values[i]++
		}
	}
}
