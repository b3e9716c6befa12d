package backends

import (
	"cmp"
	"fmt"
	"strings"

	"asgc/backends/internal/auto"
	"asgc/backends/internal/auto/lns"
	"asgc/backends/internal/exact/exhaustive"
	"asgc/backends/internal/exact/mip"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/exact/sat"
	"asgc/backends/internal/run"
	"asgc/backends/internal/search"
)

const (
	autoName       = "auto"
	exhaustiveName = "exhaustive"
)

// An entry is a back end that users can name.
type entry struct {
	name  string
	exact bool // given time, it proves its answer; it does not stop on stalling
	build func(options Options, warn func(string)) run.Backend
}

// table lists the back ends. A new one needs only a line here.
func table() []entry {
	return []entry{
		{name: autoName, build: newAuto},
		{name: "tabu", build: searchBy(search.Tabu)},
		{name: "anneal", build: searchBy(search.Anneal)},
		{name: "genetic", build: searchBy(search.Genetic)},
		{name: "descent", build: searchBy(search.Descent)},
		{name: "greedy", build: searchBy(search.Greedy)},
		{name: "mip", exact: true, build: newMIP},
		{name: "sat", exact: true, build: newSAT},
		{name: exhaustiveName, exact: true, build: newExhaustive},
	}
}

// Names returns the names of the back ends, the default first.
func Names() []string {
	var names []string
	for _, e := range table() {
		names = append(names, e.name)
	}
	return names
}

func lookUp(name string) (entry, error) {
	for _, e := range table() {
		if e.name == cmp.Or(name, autoName) {
			return e, nil
		}
	}
	return entry{}, fmt.Errorf("there is no back end %q; want one of %s", name, strings.Join(Names(), ", "))
}

func searchBy(kind search.Kind) func(Options, func(string)) run.Backend {
	return func(o Options, _ func(string)) run.Backend {
		return search.Method{Kind: kind, FirstImprovement: o.FirstImprovement, RandomStart: o.RandomStart, BestOf: o.BestOf}
	}
}

func newMIP(o Options, warn func(string)) run.Backend {
	return mip.Backend{Path: o.HiGHS, Warn: warn, NoProof: warn}
}

func newSAT(o Options, _ func(string)) run.Backend    { return sat.Backend{Solver: o.SATSolver} }
func newExhaustive(Options, func(string)) run.Backend { return exhaustive.Backend{} }

func newAuto(o Options, warn func(string)) run.Backend {
	solver := mip.Backend{Path: o.HiGHS, Warn: warn} // nobody has asked it for a proof
	return auto.Backend{
		Search:     searchBy(search.Tabu)(o, warn),
		Exhaustive: newExhaustive(o, warn),
		MIP:        solver,
		Nearby:     &lns.Search{Improve: solver.Improver()},
		SAT:        newSAT(o, warn),
		Warn:       warn,
		HasMIP: func() bool {
			// A HiGHS that the user named is tried anyway, so that a wrong path gets a warning.
			_, err := highs.Find(o.HiGHS)
			return err == nil || o.HiGHS != ""
		},
	}
}
