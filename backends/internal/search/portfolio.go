package search

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A strategy's score keeps this part of its past from round to round.
	scoreMemory = 0.4
	// leastShare is the part of a round's work that every strategy gets, so that
	// one which starts to pay only in longer rounds is noticed.
	leastShare = 0.06
	// patientShare is the least that a patient strategy gets in any round, relative to the leader.
	patientShare = 0.4
	// sharpness is the power of its score to which a strategy's share is proportional.
	sharpness = 3
)

// A portfolio shares each round's work among strategies, by what they have
// lately gained over the best solution and by how near they came to it.
type portfolio struct {
	strategies []strategy
	scores     []float64
	records    []*solution // by strategy: the best that it has found, or nil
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
	return &portfolio{strategies, slices.Repeat([]float64{1}, len(strategies)), make([]*solution, len(strategies))}
}

// allot returns each worker's turns. In a round that is the last, or no longer than the one
// before, there is nothing more to learn, so the strategies that are far behind get none.
func (p *portfolio) allot(workers int, decided bool) [][]turn {
	order, shares := make([]int, len(p.scores)), make([]float64, len(p.scores))
	best := slices.Max(p.scores)
	for i, score := range p.scores {
		order[i], shares[i] = i, math.Pow(score/best, sharpness)
		if !decided {
			shares[i] += leastShare
		} else if shares[i] < leastShare {
			shares[i] = 0
		}
		if p.strategies[i].patient {
			shares[i] = max(shares[i], patientShare)
		}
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
	results = slices.DeleteFunc(results, func(r result) bool { return r.index < 0 })
	// A turn that ends where the round began has shown nothing.
	isNews := func(r result) bool { return r.best != nil && !r.best.same(before) }
	promises := func(r result) bool { return isNews(r) || r.outlook != nil }
	greatest, scores := 0.0, make([]float64, len(p.scores))
	for _, r := range results {
		if isNews(r) {
			greatest = max(greatest, r.best.gainOver(before.rank))
		}
	}
	for _, r := range results {
		ahead := make([]bool, len(p.scores)) // by strategy: it did better
		for _, other := range results {
			ahead[other.index] = ahead[other.index] || other.index != r.index && promises(other) && (!promises(r) || p.promise(other).beats(p.promise(r)))
		}
		score := 1 / float64(1+len(slices.DeleteFunc(ahead, func(is bool) bool { return !is })))
		if r.outlook != nil && p.promise(r).beats(before.rank) {
			score += min(1, p.promise(r).gainOver(before.rank)/greatest)
		} else if greatest > 0 && isNews(r) {
			score += r.best.gainOver(before.rank) / greatest
		}
		scores[r.index] = max(scores[r.index], score)
	}
	for _, r := range results {
		if own := &p.records[r.index]; isNews(r) && (*own == nil || r.best.beats((*own).rank)) {
			*own = r.best
		}
	}
	for i, score := range scores {
		if score > 0 {
			p.scores[i] = scoreMemory*p.scores[i] + (1-scoreMemory)*score
		}
	}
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
