package search

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A strategy's credit keeps this part of its past from round to round.
	creditMemory = 0.4
	// Before the late rounds, every strategy gets leastShare of a round, so that one which pays
	// only in longer rounds is noticed. One that grows gets growingShare.
	leastShare, growingShare = 0.06, 0.18
	// patientShare is the least part of any round that a patient strategy gets.
	patientShare = 0.3
	// sharpness is the power of its credit to which the rest of a strategy's share is proportional.
	sharpness = 3
	// In a late round the second strategy gets nothing if its credit is under one part in so many of the first's.
	farBehind = 3
)

// A portfolio shares each round's work among strategies, by their credit: what they have lately gained
// over the best solution. That favours those that polish it, so the first strategy, which runs from new
// starts, is sure of a part in a long round.
type portfolio struct {
	strategies []strategy
	credits    []float64 // by strategy: its gains, relative to the greatest of each round
}

// A turn is a strategy's share of one worker's round.
type turn struct {
	strategy
	index int // in the portfolio
	share float64
}

// A result is the best that a turn found by itself.
type result struct {
	index   int // of its strategy in the portfolio
	reached rank
}

func newPortfolio(strategies []strategy) *portfolio {
	return &portfolio{strategies, slices.Repeat([]float64{1}, len(strategies))}
}

// shares returns each strategy's part of a round.
func (p *portfolio) shares(r round) []float64 {
	first := p.leader()
	if r.long {
		first = 0
	}
	others := slices.DeleteFunc(descending(p.credits), func(i int) bool { return i == first })
	shares, total := make([]float64, len(p.strategies)), 0.0
	for _, credit := range p.credits {
		total += math.Pow(credit, sharpness)
	}
	for i, s := range p.strategies {
		switch earned := math.Pow(p.credits[i], sharpness) / total / 2; {
		case !r.late && s.grows:
			shares[i] = growingShare + earned
		case !r.late:
			shares[i] = leastShare + earned
		case i == first, i == others[0] && p.credits[i]*farBehind >= p.credits[first]:
			shares[i] = 0.5
		}
		if s.patient {
			shares[i] = max(shares[i], patientShare)
		}
	}
	return shares
}

func (p *portfolio) leader() int { return descending(p.credits)[0] }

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
func (p *portfolio) allot(workers int, r round) [][]turn {
	shares, total := p.shares(r), 0.0
	order := descending(shares)
	for _, share := range shares {
		total += share
	}
	// Long episodes are worth more than many, so a strategy gets whole workers where
	// it can, and then a part of the one that has most left.
	turns, free := make([][]turn, workers), slices.Repeat([]float64{1}, workers)
	for _, i := range order {
		for due := shares[i] / total * float64(workers); due > 0; due = math.Floor(2*(due-1)) / 2 {
			worker := slices.Index(free, slices.Max(free))
			turns[worker] = append(turns[worker], turn{p.strategies[i], i, min(due, 1)})
			free[worker] -= min(due, 1)
		}
	}
	for worker, own := range turns {
		if len(own) == 0 {
			turns[worker] = []turn{{p.strategies[order[0]], order[0], 1}}
		}
		for i := range own {
			own[i].share /= 1 - free[worker]
		}
	}
	return turns
}

// learn credits a round's results with their gains over the best solution before it. After a late round
// in which none has gained, those that ran make way for others.
func (p *portfolio) learn(before rank, results []result, late bool) {
	gains, ran := make([]float64, len(p.strategies)), make([]bool, len(p.strategies))
	for _, r := range results {
		gains[r.index], ran[r.index] = max(gains[r.index], r.reached.gainOver(before)), true
	}
	for i, s := range p.strategies {
		if most := slices.Max(gains); most > 0 && ran[i] {
			p.credits[i] = creditMemory*p.credits[i] + (1-creditMemory)*gains[i]/most
		} else if ran[i] && !s.resumes && late {
			p.credits[i] *= creditMemory
		}
	}
}
