package auto

import (
	"context"
	"slices"
	"time"

	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/run"
	"asgc/compile/ir"
)

const (
	// leastAvailable is the shortest time limit for neighbourhoods. In less, starting HiGHS costs the search more than it brings.
	leastAvailable = 2 * time.Second

	// Neighbourhoods wait for one part in delayShare of the time, up to longestDelay. Until then
	// the search outruns them, and many models are proved.
	delayShare, longestDelay = 5, 2 * time.Second

	// After a spell of neighbourhoods that gained nothing comes a rest of firstRest times its
	// length. That doubles with each such spell, up to longestRest times.
	firstRest, longestRest = 2, 8
	// After one that gained but was overtaken by the search, the rest is one part in overtakenShare of it.
	overtakenShare = 2
)

func (b Backend) hasNeighbourhoods(m *ir.Model) bool {
	return len(m.Levels) > 0 && !isTiny(m) && b.HasMIP()
}

func (b Backend) nearby() stage { return stage{name: mipName, backend: b.Nearby} }

// polish ends a run without a time limit, on a model that is too large for the solvers. It begins
// from the search's final answer, so that the clock has no say unless it takes longer than lastHope.
func (b Backend) polish(ctx context.Context, job *run.Job) {
	if ctx.Err() != nil || formSize(job.Model).affordable(mostPatience) || !b.hasNeighbourhoods(job.Model) {
		return
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	defer time.AfterFunc(lastHope, stop).Stop()
	b.attempt(ctx, job, b.nearby())
}

// searchNearby runs the neighbourhood search in spells until ctx ends. It rests when it
// gains nothing, and so leaves the cores to the search on a model that does not suit it.
func (b Backend) searchNearby(ctx context.Context, job *run.Job, delay time.Duration) {
	defer highs.KeepWarm()()
	search := &pace{board: job.Board, began: time.Now()}
	for rest := firstRest; ctx.Err() == nil && (delay == 0 || search.awaitLull(ctx, delay)); {
		began, before := time.Now(), job.Board.Standing().Best
		if !b.attempt(ctx, job, b.nearby()) {
			return
		}
		improves := func(a *run.Answer) bool { return a.Backend == mipName && slices.Compare(a.Costs, before.Costs) < 0 }
		switch spell := time.Since(began); {
		case improves(job.Board.Standing().Best):
			delay, rest = 0, firstRest
		case slices.ContainsFunc(job.Board.Recent(), improves):
			delay, rest = max(spell/overtakenShare, pacePoll), firstRest
		default:
			delay, rest = max(time.Duration(rest)*spell, pacePoll), min(2*rest, longestRest)
		}
	}
}
