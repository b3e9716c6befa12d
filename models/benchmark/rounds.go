package main

import (
	"fmt"
	"strconv"
)

// A schedule is a number of groups of one size, on each of several days.
type schedule struct{ groups, size, days int }

// evenSpread returns the cost if all pairs met equally often, give or take one.
// No assignment costs less.
func (s schedule) evenSpread() float64 {
	players := s.groups * s.size
	pairs, meetings := players*(players-1)/2, s.days*s.groups*s.size*(s.size-1)/2
	each, more := meetings/pairs, meetings%pairs
	return float64(pairs*each*each + more*(2*each+1))
}

func (s schedule) tables() (tables, error) {
	return tables{"params": {
		{"name", "value"},
		{"groups", strconv.Itoa(s.groups)}, {"size", strconv.Itoa(s.size)}, {"days", strconv.Itoa(s.days)},
	}}, nil
}

func roundsProblems() []problem {
	var problems []problem
	for _, k := range knownRounds {
		facts := known{seconds: defaultSeconds, published: k.published}
		// Each case with four groups or more has a schedule that reaches the even spread.
		if k.groups > 3 || k.published == k.evenSpread() {
			facts.optimum = k.evenSpread()
		}
		problems = append(problems, problem{"rounds", fmt.Sprintf("%d-%d-%d", k.groups, k.size, k.days), facts, k.tables})
	}
	return problems
}
