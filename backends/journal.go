package backends

import (
	"slices"
	"sync"
	"time"

	"asgc/backends/internal/run"
)

// longestHistory bounds the number of points that a journal keeps.
const longestHistory = 400

// A journal records a run's improvements and warnings, from any goroutine.
type journal struct {
	problem *problem
	began   time.Time

	mutex    sync.Mutex
	last     *run.Answer
	history  []Point
	warnings []string
	told     int // the warnings that news has returned
}

func newJournal(p *problem) *journal { return &journal{problem: p, began: time.Now()} }

// note adds a point if the standing has a new best answer.
func (j *journal) note(s run.Standing) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if s.Best == j.last {
		return
	}
	j.last = s.Best
	if len(j.history) == longestHistory {
		j.thin()
	}
	j.history = append(j.history, Point{time.Since(j.began).Seconds(), j.problem.objective(s.Best), s.Best.Backend})
}

// thin drops every second point, keeping the first.
func (j *journal) thin() {
	kept := j.history[:0]
	for i := 0; i < len(j.history); i += 2 {
		kept = append(kept, j.history[i])
	}
	j.history = kept
}

func (j *journal) warn(text string) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if !slices.Contains(j.warnings, text) {
		j.warnings = append(j.warnings, text)
	}
}

// news returns the warnings since its last call.
func (j *journal) news() []string {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	news := slices.Clone(j.warnings[j.told:])
	j.told = len(j.warnings)
	return news
}

// contents returns copies of the history and the warnings.
func (j *journal) contents() ([]Point, []string) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return slices.Clone(j.history), slices.Clone(j.warnings)
}
