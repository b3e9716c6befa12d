package search

import (
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

// populationSize is how many solutions each worker of the genetic back end keeps.
const populationSize = 24

// A population holds the best different solutions, best first.
type population []*solution

// add drops the worst solution if there is no room. Solutions of one rank count
// as the same, which also keeps out mere renamings of one another.
func (p *population) add(s *solution) {
	at, found := slices.BinarySearchFunc(*p, s, func(a, b *solution) int { return a.compare(b.rank) })
	if !found {
		*p = slices.Insert(*p, at, s)
		*p = (*p)[:min(len(*p), populationSize)]
	}
}

// evolve is an episode of the genetic back end. The team's best joins the population between rounds.
func (w *worker) evolve(budget *cooling.Budget) {
	for w.population.add(w.best); !budget.Done(); {
		var child ir.Assignment
		// A small model has few different solutions, and a newcomer keeps them mixed.
		if n := len(w.population); !w.random.OneIn(1 + n*n/populationSize) {
			child = w.cross(w.population[w.random.Below(n)], w.population[w.random.Below(n)])
		}
		if w.load(child, child != nil || w.greedy()) {
			w.descend(budget)
			w.population.add(&solution{w.state.Assignment(), rankOf(w.state).clone(), byEvolution})
		}
	}
}

// cross gives each group its members in either parent. Loading the child
// leaves out those that are placed too often, and places those that are missing.
func (w *worker) cross(first, second *solution) ir.Assignment {
	child := ir.NewAssignment(w.team.model.Source)
	for assign, groups := range child {
		for group := range groups {
			if groups[group] = first.assignment[assign][group]; w.random.OneIn(2) {
				groups[group] = second.assignment[assign][group]
			}
		}
	}
	return child
}
