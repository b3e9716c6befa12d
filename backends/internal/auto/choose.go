package auto

import (
	"time"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

const (
	// A model of at most tinyPairs (item, group) pairs is searched exhaustively
	// for up to exhaustiveLimit. That needs no other program, so it often has a
	// proof before a solver could have started.
	tinyPairs       = 120
	exhaustiveLimit = 3 * time.Second

	// A solver is given the whole model if it has a linear form of at most termsPerSecond terms
	// for each second available, and never of more than mostTerms. On a larger one
	// it would only take a core from the search.
	termsPerSecond = 50_000
	mostTerms      = 1_000_000

	// A form with more than denseTerms terms for each pair is mostly products of
	// pairs. Its relaxation is weak, so it is tried only up to mostDenseTerms.
	denseTerms     = 200
	mostDenseTerms = 50_000

	// optimisingBySAT divides the affordable size for a SAT solver on a model with goals,
	// whose sums it has to encode as clauses.
	optimisingBySAT = 10
)

const mipName, satName = "mip", "sat"

// A stage is one exact back end's turn.
type stage struct {
	name    string
	backend run.Backend
	limit   time.Duration // 0 for all the time that is left
}

func isTiny(m *ir.Model) bool { return m.Pairs() <= tinyPairs }

// A size is that of a model's whole linear form.
type size struct{ pairs, terms int64 }

func formSize(m *ir.Model) size {
	if m.Pairs() > mostTerms { // not worth estimating
		return size{m.Pairs(), m.Pairs()}
	}
	return size{m.Pairs(), max(m.Pairs(), ground.Estimate(m).Terms)}
}

func affordableTerms(available time.Duration) int64 {
	return int64(min(available.Seconds()*termsPerSecond, mostTerms))
}

func (s size) affordable(available time.Duration) bool {
	return s.terms <= affordableTerms(available) && (s.terms <= mostDenseTerms || s.terms <= denseTerms*s.pairs)
}

// stages returns the solvers to try on the whole model, in order. A later one
// runs if the one before has failed or used up its limit.
func (b Backend) stages(m *ir.Model, form size, available time.Duration) []stage {
	if !form.affordable(available) {
		return nil
	}
	mip, sat := stage{name: mipName, backend: b.MIP}, stage{name: satName, backend: b.SAT}
	hasMIP := b.HasMIP()
	if len(m.Levels) == 0 {
		if !hasMIP {
			return []stage{sat}
		}
		// SAT is the better at tight rules, but cannot count its way to a proof.
		sat.limit = available / 2
		return []stage{sat, mip}
	}
	var stages []stage
	if hasMIP {
		stages = append(stages, mip)
	}
	if form.terms <= affordableTerms(available)/optimisingBySAT {
		stages = append(stages, sat)
	}
	return stages
}
