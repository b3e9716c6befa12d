package auto

import (
	"context"
	"sync"
	"time"

	"asgc/backends/internal/run"
)

// rescueShare says that the search has one part in so many of the time to find something valid by itself.
const rescueShare = 5

// rescue turns to a SAT solver if nothing valid has been found after a while, and stops it
// as soon as something has. Clauses suit tight rules, however poorly they suit the goals.
func (b Backend) rescue(ctx context.Context, job *run.Job, delay time.Duration) {
	if !run.Pause(ctx, delay) || job.Board.Standing().Best != nil {
		return
	}
	ctx, stop := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		defer stop()
		for job.Board.Standing().Best == nil && run.Pause(ctx, pacePoll) {
		}
	})
	b.attempt(ctx, job, stage{name: satName, backend: b.SAT})
	stop()
	watcher.Wait()
}
