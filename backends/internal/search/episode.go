package search

import (
	"math"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cooling"
	"asgc/compile/ir"
)

// A strategy is one way for a worker to spend its time on improving the best
// solution. Its name is what a result gives as its method.
type strategy struct {
	name    string
	run     func(*worker, *cooling.Budget)
	grows   bool // it does better the longer it has, but must know how long that is
	resumes bool // it goes on from where it stopped, so a turn without a gain is not lost
	patient bool // it gains on earlier rounds without showing it, and then all at once
}

// The names of the methods.
const (
	byConstruction = "construction"
	byTabu         = "tabu search"
	byAnnealing    = "annealing"
	byReheating    = "reheating"
	byLoosening    = "loosening"
	byEjection     = "ejection search"
	byDescent      = "descent"
	byEvolution    = "genetic search"
	byRotation     = "rotation"
)

// strategiesOf lists what a method runs on a model, but for relaxations. A portfolio favours the first.
func strategiesOf(kind Kind, m *lift.Model) []strategy {
	switch kind {
	case Tabu:
		all := []strategy{
			{name: byAnnealing, run: (*worker).annealAfresh, grows: true},
			{name: byReheating, run: (*worker).reheat, grows: true},
			{name: byTabu, run: (*worker).searchTabu, resumes: true},
		}
		if m.RuleAccounts > 0 || m.Levels() > 1 {
			all = append(all, strategy{name: byLoosening, run: (*worker).loosen, grows: true})
		}
		if m.RuleAccounts > 0 {
			all = append(all, strategy{name: byEjection, run: (*worker).searchEjections})
		}
		return all
	case Anneal:
		return []strategy{{name: byAnnealing, run: (*worker).annealBest}}
	case Genetic:
		return []strategy{{name: byEvolution, run: (*worker).evolve}}
	case Descent:
		return []strategy{{name: byDescent, run: (*worker).descendAfresh}}
	default:
		return []strategy{{name: byConstruction, run: (*worker).construct}}
	}
}

// A worker whose turns end before this part of a round has a strategy with nothing left to do.
const idleBefore = 0.5

// play is a worker's part of one round: an episode for each of its turns. If those leave it idle, it takes one
// more of the portfolio's first strategy.
func (w *worker) play(turns []turn, budget *cooling.Budget) {
	w.budget, w.enough = budget, w.team.job.Board.Enough()
	w.found, w.results = w.found[:0], w.results[:0]
	w.best = w.team.best
	left := 1.0
	for _, turn := range turns {
		// An opening is built however late, since only that looks at the start which the job gave.
		if w.followFlow(budget); budget.Ended() || budget.Done() && len(w.found) > 0 && w.team.round > 0 {
			break
		}
		w.take(turn, budget.Share(turn.share/left))
		left -= turn.share
	}
	if p := w.team.portfolio; p != nil && budget.Progress() < idleBefore {
		w.take(turn{p.strategies[0], 0, 1}, budget)
	}
}

// ampleMoves is the number of moves for each pair past which several annealings may do better than one long one.
const ampleMoves = 4000

// take runs a turn. Some models gain most by one long annealing, and others end in a different shape each time
// and gain more by several. So every other worker splits a long turn, and all do once the long run has lost.
func (w *worker) take(t turn, budget *cooling.Budget) {
	defer func(start *solution) { w.best = start }(w.best) // the next turn must not get credit for this one
	episodes := int64(1)
	if r := w.team.present; t.grows && (w.index%2 == 1 || r.late && !r.long) {
		episodes = max(1, int64(t.share*float64(w.team.present.work))/(ampleMoves*moveWork*w.team.size))
	}
	for again, split := true, episodes > 1; again; again = episodes > 0 && !budget.Done() {
		w.generator.Generous = split && w.random.OneIn(2)
		w.record.method, w.firstLevel = t.name, 0
		t.run(w, budget.Share(1/float64(episodes)))
		if found := w.keepRecord(); found != nil {
			w.results = append(w.results, result{t.index, found.rank})
		}
		episodes--
	}
}

// greedy reports whether to construct by price. Later starts are random in turn,
// because greedy ones are much alike.
func (w *worker) greedy() bool {
	return !w.team.method.RandomStart && (w.team.round == 0 || w.random.OneIn(2))
}

// patience returns how much fruitless work ends a short tabu search or a descent:
// twenty moves for each pair of the assignment, and some more for a tiny one.
func (w *worker) patience() int64 { return 20 * moveWork * (w.size + 10) }

// openingPatience is how many times the usual patience the first tabu search has.
const openingPatience = 5

// open builds a first assignment and improves it briefly, so that there is an answer early.
func (w *worker) open(budget *cooling.Budget) {
	var start ir.Assignment
	if w.index%2 == 0 {
		start = w.team.start
	}
	movable := w.load(start, w.greedy() && start == nil)
	w.report()
	if movable && w.team.method.Kind == Tabu {
		w.record.method = byTabu
		w.polish(openingPatience*w.patience(), false, budget.Limit(3*openingPatience*w.patience()))
	}
}

// construct builds assignments until one keeps to the sizes.
func (w *worker) construct(budget *cooling.Budget) {
	for again := true; again; again = !budget.Done() && w.record.misfits > 0 {
		w.load(nil, w.random.OneIn(2))
	}
	w.meter.Misses += w.size // rounds in which nothing can move still use up a limit on moves
}

// repair mends the rules by tabu search, with the goals switched off, and reports
// whether the record is then valid. The state must be at the record if that is not.
func (w *worker) repair(patience int64, budget *cooling.Budget) bool {
	if !w.record.valid() {
		w.aimAt(repairing, false)
		w.tabu.run(repairing, patience, false, budget)
	}
	return w.record.valid()
}

// polish runs a tabu search at each level, until it has been fruitless for so much work.
func (w *worker) polish(patience int64, onGoals bool, budget *cooling.Budget) {
	if w.repair(patience, budget) {
		improve := func(level int, budget *cooling.Budget) { w.tabu.run(level, patience, onGoals, budget) }
		w.eachLevel(budget, onGoals, improve)
	}
}

// endless is a patience that outlasts any budget.
const endless = math.MaxInt64 / 2

// searchTabu runs one long tabu search. Its result is the best that it holds in
// the end, which shows how good it is and not how good its start was. While the
// best solution stands it goes on from where it last ended, since it would else
// keep to the same few places.
func (w *worker) searchTabu(budget *cooling.Budget) {
	start := w.best.assignment
	if w.team.stalls > 0 && w.lastStop != nil {
		start = w.lastStop
	}
	if !w.load(start, false) {
		return
	}
	const leaving = 0.1 // the share of the budget in which it leaves its start
	w.polish(endless, true, budget.Share(leaving))
	if w.team.model.Levels() <= 1 {
		w.setAside()
	}
	w.polish(endless, true, budget)
	w.lastStop = w.state.Assignment()
}
