package backends

import (
	"context"
	"errors"
	"fmt"
	"time"

	"asgc/backends/internal/run"
)

const (
	progressPeriod = 100 * time.Millisecond

	// longestWindDown is how long a back end that was told to stop may take to
	// post its last answer and clean up, if the deadline allows.
	longestWindDown = time.Second

	// scoringGuess is the time kept for each entity to score and name the
	// answer, until scoring has been timed on this model.
	scoringGuess = time.Microsecond

	// tolerableOverrun is how late scoring a better answer may make a run.
	tolerableOverrun = 50 * time.Millisecond
)

// A supervisor runs one back end, reports its progress, and stops it early
// enough for the evaluator to confirm the answer before the deadline.
type supervisor struct {
	name     string
	problem  *problem
	job      run.Job
	journal  *journal
	progress func(Progress)

	deadline time.Time     // zero if there is none
	windDown time.Duration // kept for the back end to return
	scoring  time.Duration // kept for the evaluator
	early    *rehearsal    // nil until the evaluator has been timed
}

// A rehearsal is an earlier standing that was scored to time the evaluator.
type rehearsal struct {
	verdict
	history []Point
	took    time.Duration
}

func (s *supervisor) run(ctx context.Context, backend run.Backend) (*outcome, error) {
	work, stop := s.workContext(ctx)
	defer stop()
	s.job.Board = s.problem.newBoard(stop, s.journal.note)
	done := make(chan error, 1)
	go func() { done <- run.Guard(func() error { return backend.Solve(work, &s.job) }) }()

	failure := classify(s.watch(work, stop, done))
	if failure != nil && !errors.Is(failure, ErrSolver) {
		return nil, failure
	}
	// The journal is read first, so that it never runs ahead of the answer.
	history, warnings := s.journal.contents()
	var final verdict
	var err error
	if s.tooLateToScore() {
		final, history = s.early.verdict, s.early.history
		warnings = append(warnings, fmt.Sprintf(
			"scoring an assignment takes %v, so there was no time to confirm the last one found; give more time",
			s.early.took.Round(time.Millisecond)))
	} else if final, err = s.finalVerdict(); err != nil {
		return nil, err
	}
	return &outcome{
		verdict:  final,
		backend:  s.finder(final.Standing),
		elapsed:  time.Since(s.journal.began),
		history:  history,
		warnings: warnings,
		failure:  failure,
	}, nil
}

// workContext returns the back end's context, whose deadline leaves time to finish.
func (s *supervisor) workContext(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	left := max(time.Until(deadline), 0)
	for _, entity := range s.job.Model.Entities {
		s.scoring += time.Duration(entity.Len()) * scoringGuess
	}
	s.deadline = deadline
	s.scoring = min(s.scoring, left/4)
	s.windDown = min(10*time.Millisecond+left/100, 200*time.Millisecond, left/4)
	return context.WithDeadline(ctx, deadline.Add(-s.windDown-s.scoring))
}

// watch waits for the back end to return, and returns its error.
func (s *supervisor) watch(work context.Context, stop context.CancelFunc, done <-chan error) error {
	ticks := time.NewTicker(progressPeriod)
	defer ticks.Stop()
	var timing, cutOff <-chan time.Time
	if !s.deadline.IsZero() {
		timing = time.After(time.Until(s.deadline) / 3)
	}
	for {
		select {
		case err := <-done:
			return unlessStopped(work, err)
		case <-work.Done():
			return unlessStopped(work, s.awaitReturn(done))
		case <-ticks.C:
			s.reportWarnings()
			s.reportProgress()
		case <-cutOff:
			stop()
		case <-timing:
			if s.rehearse() {
				cutOff = time.After(time.Until(s.deadline) - s.windDown - s.scoring)
			} else {
				timing = time.After(time.Until(s.deadline) / 3)
			}
		}
	}
}

// rehearse times the evaluator on the present standing, since some rules take
// far longer to score than their model's size suggests. It reports false if
// there is nothing to score yet.
func (s *supervisor) rehearse() bool {
	history, _ := s.journal.contents()
	standing := s.job.Board.Standing()
	if standing.Best == nil && standing.Closest == nil {
		return false
	}
	began := time.Now()
	if early, err := verify(s.job.Model, standing); err == nil {
		s.early = &rehearsal{early, history, time.Since(began)}
	}
	s.scoring = max(s.scoring, time.Since(began)*3/2)
	return true
}

// awaitReturn waits for a back end that was told to stop. One that overstays is
// left to end by itself, and what it posts from then on is lost.
func (s *supervisor) awaitReturn(done <-chan error) error {
	patience := longestWindDown
	if !s.deadline.IsZero() {
		patience = min(patience, max(time.Until(s.deadline)-s.scoring, s.windDown/2))
	}
	select {
	case err := <-done:
		return err
	case <-time.After(patience):
		return nil
	}
}

// unlessStopped drops the error of a back end that only says it was stopped.
func unlessStopped(work context.Context, err error) error {
	if work.Err() != nil && errors.Is(err, work.Err()) {
		return nil
	}
	return err
}

// tooLateToScore reports whether a confirmed answer is at hand, and confirming
// a better one would miss the deadline.
func (s *supervisor) tooLateToScore() bool {
	return s.early != nil && s.early.Best != nil && s.early.Best != s.job.Board.Standing().Best &&
		s.early.took > max(time.Until(s.deadline), 0)+tolerableOverrun
}

// finalVerdict scores the last standing, unless the early verdict is of the
// same answer.
func (s *supervisor) finalVerdict() (verdict, error) {
	standing := s.job.Board.Standing()
	if s.early != nil && s.early.Best != nil && standing.Best == s.early.Best && standing.Contradiction() == nil {
		return verdict{Standing: standing, report: s.early.report}, nil
	}
	return verify(s.job.Model, standing)
}

func (s *supervisor) finder(standing run.Standing) string {
	if s.name == autoName && standing.Best != nil {
		return standing.Best.Backend
	}
	return s.name
}

func (s *supervisor) reportWarnings() {
	if warn := s.problem.options.Warn; warn != nil {
		for _, text := range s.journal.news() {
			warn(text)
		}
	}
}

func (s *supervisor) reportProgress() {
	if s.progress == nil {
		return
	}
	standing := s.job.Board.Standing()
	p := Progress{Backend: s.finder(standing), Seconds: time.Since(s.journal.began).Seconds(), Moves: standing.Moves}
	own := s.problem.inUserTerms(standing)
	p.Bound, p.Gap = boundAndGap(s.problem.pinned, own)
	p.Open = openLevel(levelValues(s.problem.pinned, own.Best), levelBounds(s.problem.pinned, own))
	if standing.Best != nil {
		p.Found, p.Objective = true, s.problem.objective(standing.Best)
	}
	s.progress(p)
}
