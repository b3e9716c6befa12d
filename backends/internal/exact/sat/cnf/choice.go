package cnf

import (
	"cmp"
	"slices"

	"asgc/backends/internal/exact/linear"
)

// A choice is a row that lets at most one of its Booleans be true, such as an
// item's row of groups. In any other sum they then count as one ladder, which
// makes the encoding smaller and the sum's range narrower.
type choice struct {
	size    int
	certain bool // exactly one is true
}

type choices struct {
	all   []choice
	ofVar [][]int32 // for each variable, the indices of the choices that it is in
}

func isChoice(p *linear.Problem, row linear.Row) bool {
	return row.High == 1 && len(row.Terms) > 1 && !row.Redundant &&
		!slices.ContainsFunc(row.Terms, func(term linear.Term) bool {
			return term.Coefficient != 1 || !p.Variables[term.Var].Binary()
		})
}

func findChoices(p *linear.Problem) choices {
	// A variable's further choices are passed over, to keep bundling linear in the number of terms.
	const mostForVar = 8
	c := choices{ofVar: make([][]int32, len(p.Variables))}
	for _, row := range p.Rows {
		if !isChoice(p, row) {
			continue
		}
		for _, term := range row.Terms {
			if len(c.ofVar[term.Var]) < mostForVar {
				c.ofVar[term.Var] = append(c.ofVar[term.Var], int32(len(c.all)))
			}
		}
		c.all = append(c.all, choice{size: len(row.Terms), certain: row.Low == 1})
	}
	return c
}

// A bundle is one term, or terms of one choice. Unless it is certain that one
// of them is true, their coefficients have the same sign.
type bundle struct {
	terms   []linear.Term
	certain bool
}

// bundle parts the terms into bundles, in the order of their first variables.
// Choices pick their terms in turn: those that are certain and wholly present,
// since they raise the sum's lower bound, and then the largest.
func (c choices) bundle(terms []linear.Term) []bundle {
	present := map[int32][]linear.Term{}
	for _, term := range terms {
		for _, index := range c.ofVar[term.Var] {
			present[index] = append(present[index], term)
		}
	}
	isCertain := func(index int32) bool { return c.all[index].certain && len(present[index]) == c.all[index].size }
	rank := map[int32]int{}
	var order []int32
	for index, members := range present {
		if rank[index] = len(members); isCertain(index) {
			rank[index] += len(terms)
		}
		order = append(order, index)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(rank[b], rank[a]), cmp.Compare(a, b)) })

	var bundles []bundle
	taken := map[linear.Var]bool{}
	take := func(members []linear.Term, certain bool) {
		for _, term := range members {
			taken[term.Var] = true
		}
		bundles = append(bundles, bundle{members, certain})
	}
	for _, index := range order {
		present[index] = slices.DeleteFunc(present[index], func(term linear.Term) bool { return taken[term.Var] })
		if isCertain(index) {
			take(present[index], true)
			continue
		}
		for _, negative := range []bool{false, true} {
			members := slices.DeleteFunc(slices.Clone(present[index]), func(term linear.Term) bool { return term.Coefficient < 0 != negative })
			if len(members) > 1 {
				take(members, false)
			}
		}
	}
	for i, term := range terms {
		if !taken[term.Var] {
			bundles = append(bundles, bundle{terms: terms[i : i+1]})
		}
	}
	slices.SortFunc(bundles, func(a, b bundle) int { return cmp.Compare(a.terms[0].Var, b.terms[0].Var) })
	return bundles
}

// addBundle adds the terms of one choice as one ladder, whose rung for a value
// is true exactly when a term of that value or a higher one is.
func (e *Encoding) addBundle(sum *Sum, b bundle) {
	sign, base := int64(1), int64(0)
	if !b.certain && b.terms[0].Coefficient < 0 {
		sign = -1
	}
	terms := slices.Clone(b.terms)
	slices.SortStableFunc(terms, func(a, b linear.Term) int { return cmp.Compare(sign*b.Coefficient, sign*a.Coefficient) })
	if b.certain {
		base = terms[len(terms)-1].Coefficient
	}
	var steps ladder
	var lits []Lit
	for i, term := range terms {
		if term.Coefficient == base {
			break
		}
		lits = append(lits, e.Lit(term.Var))
		if i+1 == len(terms) || terms[i+1].Coefficient != term.Coefficient {
			lits = []Lit{e.Formula.or(lits)}
			steps = append(steps, rung{sign*term.Coefficient - base, lits[0]})
		}
	}
	slices.Reverse(steps)
	sum.low += base
	sum.add(sign, steps)
}
