package lns

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/exact/mip"
	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// method is how answers are signed.
const method = "large neighbourhood search"

const (
	// The first neighbourhood of a kind is meant to have firstTerms terms, which HiGHS mostly
	// solves in a fraction of a second. None has more than mostTerms, which bounds the memory.
	firstTerms, mostTerms = 10_000, 1_000_000
	// firstDensity is the guess at the terms for each open pair, until a form has been built. It is
	// high, because a form that is too large takes long to build.
	firstDensity = 100
	// A form is drawn again if it has more than oversize times the terms that it was meant to have,
	// and once if it has less than one part in undersize.
	oversize, undersize = 2, 4
	// damping is the power of a form's error in size by which the density is corrected. It is under
	// 1 because the terms may grow with the square of the pairs.
	damping = 0.75
	// leastPairs is the smallest neighbourhood: an exchange of two members needs four pairs.
	leastPairs = 8
	// After a neighbourhood that is solved, its kind grows by a factor from leastGrowth to mostGrowth.
	// After one that is not, it shrinks by shrinkage.
	leastGrowth, mostGrowth, shrinkage = 1.25, 4, 2

	// A neighbourhood may take leastPatience, one part in patienceShare of the time so far, or
	// groundingShare times as long as it takes to write down, whichever is most.
	leastPatience, patienceShare, groundingShare = 1500 * time.Millisecond, 6, 3
	// The search has stalled once it has gained nothing for stallShare times as long.
	stallShare = 2
	// HiGHS overruns its limit, and is killed at overrun times that.
	overrun = 2
)

// untimedTerms are the sizes of the neighbourhoods that are tried without a deadline: a few seconds' work in all.
var untimedTerms = [...]float64{2_500, 10_000, 40_000, 160_000, 160_000}

// A Search improves the answers of one job. It implements run.Backend.
type Search struct {
	Improve mip.Improver

	drawing   drawing
	kinds     []*kind
	began     time.Time
	grounding time.Duration // that the last form took
}

// A kind is a way to draw neighbourhoods, and how that has gone.
type kind struct {
	shape   shape
	side    ir.Side
	terms   float64 // that the next one is meant to have
	density float64 // terms for each pair that was asked for
}

// An outcome is how one neighbourhood went.
type outcome struct {
	terms          int
	took           time.Duration // in HiGHS
	solved, gained bool          // gained says that it improved the job's board
}

func (k *kind) resize(o outcome, patience time.Duration) {
	if !o.solved {
		k.terms = max(min(k.terms, float64(o.terms))/shrinkage, leastPairs)
		return
	}
	// HiGHS's time grows with about the square of the size.
	growth := min(max(math.Sqrt(patience.Seconds()/o.took.Seconds()), leastGrowth), mostGrowth)
	k.terms = min(k.terms*growth, mostTerms)
}

// Solve improves the best answer on the board, if there is one, until that has
// failed for a while. A later call goes on from what this one has learnt. Without
// a deadline the clock has no say, so the same seed and answer give the same result.
func (s *Search) Solve(ctx context.Context, job *run.Job) error {
	if job.Board.Standing().Best == nil {
		return nil
	}
	if err := s.prepare(ctx, job); err != nil {
		return err
	}
	defer highs.KeepWarm()()
	if _, timed := ctx.Deadline(); !timed {
		return s.solveUntimed(ctx, job)
	}
	for gainedAt := time.Now(); ctx.Err() == nil; {
		patience := max(leastPatience, time.Since(s.began)/patienceShare, groundingShare*s.grounding)
		if time.Since(gainedAt) > stallShare*patience {
			break
		}
		k := s.kinds[0]
		result, err := s.turn(ctx, job, k, highs.Limit{Time: patience})
		if err != nil {
			return err
		}
		if k.resize(result, patience); result.gained {
			gainedAt = time.Now()
		} else {
			s.kinds = append(s.kinds[1:], k)
		}
	}
	return nil
}

// solveUntimed has only the size to bound HiGHS's effort by. So it keeps to candidates, whose
// relaxation is mostly tight, begins small, and ends once a neighbourhood would need branching.
func (s *Search) solveUntimed(ctx context.Context, job *run.Job) error {
	k := s.kinds[0]
	if k.shape != cheapest {
		return nil
	}
	for _, k.terms = range untimedTerms {
		result, err := s.turn(ctx, job, k, highs.Limit{Root: true})
		if err != nil || !result.solved || !result.gained && k.terms > firstTerms {
			return err
		}
	}
	return nil
}

func (s *Search) prepare(ctx context.Context, job *run.Job) error {
	if s.kinds != nil {
		return nil
	}
	s.began = time.Now()
	lifted, err := lift.Build(ctx, job.Model)
	if err != nil {
		return err
	}
	s.drawing = drawing{model: lifted, random: rand.New(rand.NewPCG(job.Seed, 0))}
	for assign := range job.Model.Assigns {
		s.drawing.candidates = append(s.drawing.candidates, findCandidates(ctx, lifted, assign, s.drawing.random))
	}
	if slices.ContainsFunc(s.drawing.candidates, func(lists *candidates) bool { return lists != nil }) {
		s.kinds = append(s.kinds, &kind{shape: cheapest})
	}
	s.kinds = append(s.kinds, &kind{shape: exchange, side: ir.GroupSide}, &kind{shape: exchange, side: ir.ItemSide})
	for _, k := range s.kinds {
		// Grounding goes through all pairs of the answer, so a smaller form would take hardly less time.
		k.terms, k.density = min(max(firstTerms, float64(pairsOf(job.Board.Standing().Best.Assignment))), mostTerms), firstDensity
	}
	return nil
}

func pairsOf(a ir.Assignment) (pairs int) {
	for _, groups := range a {
		for _, items := range groups {
			pairs += len(items)
		}
	}
	return pairs
}

// turn solves one neighbourhood of the best answer.
func (s *Search) turn(ctx context.Context, job *run.Job, k *kind, limit highs.Limit) (result outcome, err error) {
	standing := job.Board.Standing()
	var others []*run.Answer
	if limit.Time > 0 { // which offers came last depends on the clock
		others = job.Board.Recent()
	}
	began := time.Now()
	form, err := s.ground(ctx, k, standing.Best.Assignment, others)
	if s.grounding = time.Since(began); err != nil {
		return result, err
	}
	if limit.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, overrun*limit.Time)
		defer cancel()
	}
	own := &run.Job{Model: job.Model, Seed: s.drawing.random.Uint64(), Threads: 1}
	own.Board = boardWithin(job.Model, standing, func(answer run.Answer) {
		if answer.Method = method; slices.Compare(answer.Costs, standing.Best.Costs) < 0 {
			result.gained = result.gained || slices.Compare(answer.Costs, job.Board.Standing().Best.Costs) < 0
			job.Board.Offer(answer)
		}
	})
	result.solved, err = s.Improve(ctx, own, form, limit)
	result.terms, result.took = form.Problem.Terms(), time.Since(began)-s.grounding
	return result, err
}

// ground draws a neighbourhood of the kind's size and returns its form.
func (s *Search) ground(ctx context.Context, k *kind, around ir.Assignment, others []*run.Answer) (*ground.Form, error) {
	m := s.drawing.model.Source
	s.drawing.sets = eval.NewSets(m, around)
	most := max(int(m.Pairs()/2), leastPairs) // more would be the whole model over again
	for again := false; ; again = true {
		pairs := min(max(int(k.terms/k.density), leastPairs), most)
		scope := &ground.Scope{Open: s.drawing.draw(k.shape, k.side, pairs), Around: around}
		openDifferences(scope, others, pairs)
		form, err := ground.Build(ctx, m, ground.Options{Scope: scope, Limit: oversize * mostTerms})
		ratio := 2 * oversize * mostTerms / k.terms
		if err == nil {
			ratio = float64(form.Problem.Terms()) / k.terms
		} else if _, tooLarge := errors.AsType[*run.TooLargeError](err); !tooLarge || pairs == leastPairs {
			return nil, err
		}
		k.density = max(k.terms/float64(pairs)*math.Pow(max(ratio, 1.0/firstDensity), damping), 1)
		if (ratio <= oversize || pairs == leastPairs) && (ratio*undersize >= 1 || pairs == most || again) {
			return form, nil
		}
	}
}

// boardWithin returns a board for one neighbourhood, whose bounds would not hold for the
// whole model. It begins with the best answer and with the levels that are proved.
func boardWithin(m *ir.Model, whole run.Standing, improved func(run.Answer)) *run.Board {
	board := run.NewBoard(m, run.NoBound, func() {}, func(s run.Standing) { improved(*s.Best) })
	board.Offer(*whole.Best)
	for level, bound := range whole.Bounds {
		if whole.Best.Costs[level] > bound {
			break
		}
		board.Bound(level, bound)
	}
	return board
}
