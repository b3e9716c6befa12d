package search

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A strategy's credit and standing keep this part of their past from round to round.
	scoreMemory = 0.4
	// leastShare is the part of a round that every strategy gets, so that
	// one which starts to pay only in longer rounds is noticed.
	leastShare = 0.04
	// patientShare is the least part of any round that a patient strategy gets.
	patientShare = 0.3
	// sharpness is the power of its score to which a strategy's share is proportional.
	sharpness = 3
	// In the last round an annealing with this standing has the second half, if the best has the first. Short
	// rounds rank them only roughly, and two kinds are likelier to hold the right one than one kind twice.
	runnerUp = 0.4
	// The annealings lose their half of the last round if none has this much credit, and none promises a gain.
	leastCredit = 0.15
	// A share under one part in farBehind of the greatest would only shorten the runs of the last round.
	farBehind = 4
)

// A portfolio shares each round's work among strategies. Half goes by what they have
// lately gained over the best solution. That favours those that polish it, although a long
// annealing would often beat them, so the other half goes to the annealing that has done best.
type portfolio struct {
	strategies []strategy
	credits    []float64   // by strategy: its gains, relative to the greatest of each round
	standings  []float64   // its reciprocal rank among those that anneal
	hopeful    bool        // some annealing has lately gained, or promises to
	records    []*solution // the best that it has found, or nil
}

// A turn is a strategy's share of one worker's round.
type turn struct {
	strategy
	index int // in the portfolio, or -1
	share float64
}

// A result is the best solution that a turn found by itself, or nil.
type result struct {
	turn
	best    *solution
	outlook []int64 // the costs that it expects to reach, if it has work under way
}

func newPortfolio(strategies []strategy) *portfolio {
	n := len(strategies)
	p := &portfolio{strategies: strategies, hopeful: true, records: make([]*solution, n)}
	p.credits, p.standings = make([]float64, n), make([]float64, n)
	for i, s := range strategies {
		if s.anneals {
			p.standings[i] = 1
		} else {
			p.credits[i] = 1
		}
	}
	return p
}

// shares returns each strategy's part of a round. In the last there is nothing more to learn, so those far behind
// get none.
func (p *portfolio) shares(last bool) []float64 {
	shares := make([]float64, len(p.strategies))
	for _, scores := range [][]float64{p.credits, p.standingsFor(last)} {
		total := 0.0
		for _, score := range scores {
			total += math.Pow(score, sharpness)
		}
		for i := 0; i < len(scores) && total > 0; i++ {
			shares[i] += math.Pow(scores[i], sharpness) / total / 2
		}
	}
	for i, s := range p.strategies {
		if !last {
			shares[i] += leastShare
		} else if shares[i] < slices.Max(shares)/farBehind {
			shares[i] = 0
		}
		if s.patient {
			shares[i] = max(shares[i], patientShare)
		}
	}
	return shares
}

// standingsFor returns the standings by which the annealings' half of a round is shared, or nil if they have none.
func (p *portfolio) standingsFor(last bool) []float64 {
	if !last {
		return p.standings
	}
	if !p.hopeful {
		return nil
	}
	others, leader := slices.Clone(p.standings), slices.Index(p.credits, slices.Max(p.credits))
	others[leader] = 0
	if slices.Max(others) < runnerUp {
		return p.standings
	}
	return others
}

// allot returns each worker's turns.
func (p *portfolio) allot(workers int, last bool) [][]turn {
	order, shares := make([]int, len(p.strategies)), p.shares(last)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	total := 0.0
	for _, share := range shares {
		total += share
	}
	// Long episodes are worth more than many, so a strategy gets whole workers where
	// it can, and then a part of the one that has most left.
	turns, free := make([][]turn, workers), slices.Repeat([]float64{1}, workers)
	for _, i := range order {
		for due := shares[i] / total * float64(workers); due > 0; due = math.Floor(2*(due-1)) / 2 {
			if p.strategies[i].single {
				due = min(due, 1)
			}
			worker := slices.Index(free, slices.Max(free))
			turns[worker] = append(turns[worker], turn{p.strategies[i], i, min(due, 1)})
			free[worker] -= min(due, 1)
		}
	}
	for worker, own := range turns {
		if len(own) == 0 {
			i := order[slices.IndexFunc(order, func(i int) bool { return !p.strategies[i].single })]
			turns[worker] = []turn{{p.strategies[i], i, 1}}
		}
		for i := range own {
			own[i].share /= 1 - free[worker]
		}
	}
	return turns
}

// learn scores the round's results. before is the best solution that the round began with.
func (p *portfolio) learn(before *solution, results []result) {
	// A turn that ends where the round began has shown nothing.
	results = slices.DeleteFunc(results, func(r result) bool {
		return r.index < 0 || r.outlook == nil && (r.best == nil || r.best.same(before))
	})
	gains, standings := make([]float64, len(p.strategies)), make([]float64, len(p.strategies))
	for _, r := range results {
		reached := rank{costs: r.outlook}
		if r.outlook == nil {
			reached = r.best.rank
		}
		gains[r.index] = max(gains[r.index], reached.gainOver(before.rank))
		if r.anneals {
			standings[r.index] = max(standings[r.index], 1/float64(1+p.countBetter(r, results)))
		}
	}
	greatest := slices.Max(gains)
	for i := range p.strategies {
		p.standings[i] = scoreMemory*p.standings[i] + (1-scoreMemory)*standings[i]
		if greatest > 0 {
			p.credits[i] = scoreMemory*p.credits[i] + (1-scoreMemory)*gains[i]/greatest
		}
	}
	p.hopeful = p.isHopeful(before, results)
	for _, r := range results {
		if own := &p.records[r.index]; r.best != nil && (*own == nil || r.best.beats((*own).rank)) {
			*own = r.best
		}
	}
}

// isHopeful reports whether some annealing has lately gained, or promises to beat the best of a round.
func (p *portfolio) isHopeful(best *solution, results []result) bool {
	for _, r := range results {
		if r.best != nil && r.best.beats(best.rank) {
			best = r.best
		}
	}
	for i, s := range p.strategies {
		if s.anneals && p.credits[i] >= leastCredit {
			return true
		}
	}
	return slices.ContainsFunc(results, func(r result) bool { return r.anneals && !best.beats(p.promise(r)) })
}

// countBetter returns the number of other annealings that promise more than a result does.
func (p *portfolio) countBetter(r result, results []result) int {
	better := map[int]bool{}
	for _, other := range results {
		if other.anneals && other.index != r.index && p.promise(other).beats(p.promise(r)) {
			better[other.index] = true
		}
	}
	return len(better)
}

// promise returns what a strategy would reach if it beat its own record by as much again.
// Annealing starts far behind a search that polishes, but gains much more from a longer round.
func (p *portfolio) promise(r result) rank {
	if r.outlook != nil {
		return rank{costs: r.outlook}
	}
	next, record := r.best.clone(), p.records[r.index]
	if record == nil || !record.valid() || !r.best.beats(record.rank) {
		return next
	}
	for level, cost := range next.costs {
		if cost != record.costs[level] {
			next.costs[level] -= record.costs[level] - cost
			break
		}
	}
	return next
}
