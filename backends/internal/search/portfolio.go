package search

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

const (
	// A strategy's credit keeps this part of its past from round to round.
	creditMemory = 0.4
	// Before the last round, every strategy gets leastShare of a round, so that one which pays
	// only in longer rounds is noticed. One whose score passes its credit gets growingShare.
	leastShare, growingShare = 0.06, 0.18
	// patientShare is the least part of any round that a patient strategy gets.
	patientShare = 0.3
	// sharpness is the power of its credit to which the rest of a strategy's share is proportional.
	sharpness = 3
	// Ranks among those that grow count only while one has this much credit, or promises a gain.
	leastCredit = 0.15
	// In the last round the second best strategy gets nothing if its score is under one part in so many of the best's.
	farBehind = 3
)

// A portfolio shares each round's work among strategies, by their credit: what they have lately gained
// over the best solution. That favours those that polish it, although a long run of one that grows would
// often beat them. So the last round goes to the two with the best scores.
type portfolio struct {
	strategies []strategy
	credits    []float64   // by strategy: its gains, relative to the greatest of each round
	scores     []float64   // its credit plus, if it grows and that counts, the reciprocal rank of its promise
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
	p := &portfolio{strategies: strategies, records: make([]*solution, len(strategies))}
	for _, s := range strategies {
		if p.credits, p.scores = append(p.credits, 1), append(p.scores, 1); s.grows {
			p.scores[len(p.scores)-1]++
		}
	}
	return p
}

// shares returns each strategy's part of a round.
func (p *portfolio) shares(last bool) []float64 {
	shares, total := make([]float64, len(p.strategies)), 0.0
	for _, credit := range p.credits {
		total += math.Pow(credit, sharpness)
	}
	leaders := descending(p.scores)[:min(2, len(shares))]
	for i, s := range p.strategies {
		switch {
		case !last && p.scores[i] > p.credits[i]:
			shares[i] = growingShare + math.Pow(p.credits[i], sharpness)/total/2
		case !last:
			shares[i] = leastShare + math.Pow(p.credits[i], sharpness)/total/2
		case slices.Contains(leaders, i) && p.scores[i]*farBehind >= p.scores[leaders[0]]:
			shares[i] = 0.5
		}
		if s.patient {
			shares[i] = max(shares[i], patientShare)
		}
	}
	return shares
}

// descending returns the indices of some numbers, that of the greatest first.
func descending(numbers []float64) []int {
	order := make([]int, len(numbers))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(numbers[b], numbers[a]) })
	return order
}

// allot returns each worker's turns.
func (p *portfolio) allot(workers int, last bool) [][]turn {
	shares, total := p.shares(last), 0.0
	order := descending(shares)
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

// learn scores the round's results, given the best solutions before and after it.
func (p *portfolio) learn(before, after *solution, results []result) {
	gains := make([]float64, len(p.strategies))
	promises := map[int]rank{} // of those that grow
	for _, r := range results {
		// A turn that ends where the round began has shown nothing.
		if r.index < 0 || r.outlook == nil && (r.best == nil || r.best.same(before)) {
			continue
		}
		reached, promise := p.assess(r)
		gains[r.index] = max(gains[r.index], reached.gainOver(before.rank))
		if known, ok := promises[r.index]; r.grows && (!ok || promise.beats(known)) {
			promises[r.index] = promise
		}
	}
	for i := 0; i < len(gains) && slices.Max(gains) > 0; i++ {
		p.credits[i] = creditMemory*p.credits[i] + (1-creditMemory)*gains[i]/slices.Max(gains)
	}
	copy(p.scores, p.credits)
	growers := slices.Sorted(maps.Keys(promises))
	slices.SortStableFunc(growers, func(a, b int) int { return promises[a].compare(promises[b]) })
	isHopeful := func(i int) bool { return p.credits[i] >= leastCredit || !after.beats(promises[i]) }
	for place := 0; place < len(growers) && slices.ContainsFunc(growers, isHopeful); place++ {
		p.scores[growers[place]] += 1 / float64(1+place)
	}
	for _, r := range results {
		if r.index >= 0 && r.best != nil {
			p.records[r.index] = better(r.best, p.records[r.index])
		}
	}
}

// assess returns what a turn has reached, and what its strategy would reach if it beat its own record by as much again.
func (p *portfolio) assess(r result) (reached, promise rank) {
	if r.outlook != nil {
		return rank{costs: r.outlook}, rank{costs: r.outlook}
	}
	promise = r.best.clone()
	if record := p.records[r.index]; record != nil && record.valid() && r.best.beats(record.rank) {
		level := r.best.firstDifference(record.rank)
		promise.costs[level] -= record.costs[level] - promise.costs[level]
	}
	return r.best.rank, promise
}
