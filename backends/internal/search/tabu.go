package search

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/state"
)

// A tabuList remembers which pairs have lately changed. Pairs share places in
// it, so now and then it bars a move by mistake, which does no harm.
type tabuList struct {
	until []int64 // the step up to which a pair must stay as it is
	step  int64
	shift int
}

func (t *tabuList) place(op state.Op) *int64 {
	key := uint64(op.Ends[0])<<32 | uint64(op.Ends[1]) ^ uint64(op.Assign)<<58
	return &t.until[key*0x9e3779b97f4a7c15>>t.shift]
}

// bars reports whether every pair that the move would restore is tabu. For a
// move that only drops, that is every pair.
func (t *tabuList) bars(move state.Move) bool {
	adds := slices.ContainsFunc(move, func(op state.Op) bool { return op.Sign > 0 })
	for _, op := range move {
		if (op.Sign > 0 || !adds) && *t.place(op) <= t.step {
			return false
		}
	}
	return true
}

// A class is the ways of one stage that share a kind of move.
type class struct {
	mix  *moves.Mix
	gain float64 // the best that one of its moves has lately brought
}

// A tabuRun is a tabu search at one level, after Lamghari and Ferland (2007).
//
// Stage 1 makes moves that change sizes. It takes their classes in the order of
// the gain that each can bring, and goes on for as long as one improves. Stage 2
// then makes the best swap, improving or not, and stage 1 has another turn. Each
// step looks at a sample of its neighbourhood.
type tabuRun struct {
	*worker
	stages [2][]*class
	rivals []*class // all but the plain swaps
	sample int
	budget *cooling.Budget
	chosen state.Move
	way    int
}

// searchTabu runs until the record has stood for so many moves.
func (w *worker) searchTabu(level int, stall int64, budget *cooling.Budget) {
	if w.tabu.until == nil {
		size := min(max(bits.Len64(uint64(w.size))+6, 10), 18)
		w.tabu = tabuList{until: make([]int64, 1<<size), shift: 64 - size}
	}
	r := tabuRun{worker: w, budget: budget, sample: int(min(max(w.size, 16), 96))}
	for kind := range moves.Bonded + 1 {
		ways := slices.DeleteFunc(slices.Clone(w.ways), func(way moves.Way) bool { return way.Kind != kind })
		stage := 1
		if kind.ChangesSizes() {
			stage = 0
		}
		if len(ways) > 0 {
			r.stages[stage] = append(r.stages[stage], &class{mix: moves.NewMix(ways), gain: math.Inf(1)})
		}
	}
	r.rivals = slices.Concat(r.stages[1][1:], r.stages[0])
	best, bestAt, surveyAt := rankOf(w.state), int64(0), int64(0)
	best.costs = slices.Clone(best.costs)
	for turn := 0; budget.Spent()-bestAt < stall && !budget.Done() && !w.isSettled(level); turn++ {
		if budget.Spent() >= surveyAt {
			surveyAt = budget.Spent() + max(256, int64(len(w.state.Model.Graph.Nodes)))
			w.survey()
			r.learn()
		}
		if !r.improveSizes(turn) {
			r.swap(turn)
		}
		if turn%(1+len(w.state.Weights)/r.sample) == 0 {
			w.scales.adapt(w.scales.unit() / 100)
		}
		if now := rankOf(w.state); now.beats(best) {
			best, bestAt = rank{now.misfits, now.faults, append(best.costs[:0], now.costs...)}, budget.Spent()
		}
		w.report()
	}
}

func (r *tabuRun) learn() {
	for _, c := range slices.Concat(r.stages[:]...) {
		c.mix.Adapt()
	}
}

// improveSizes makes one improving move of stage 1, if it finds one. A class
// that has brought nothing is looked at only now and then.
func (r *tabuRun) improveSizes(turn int) bool {
	slices.SortStableFunc(r.stages[0], func(a, b *class) int { return cmp.Compare(b.gain, a.gain) })
	for i, c := range r.stages[0] {
		if c.gain <= 0 && turn%(2*len(r.stages[0])) != i {
			continue
		}
		if c.gain = -r.look(c, math.Inf(1)); c.gain > 0 {
			r.take(c, -c.gain)
			return true
		}
	}
	return false
}

// swap makes the best swap. If that does not improve, every other turn a move of
// another class may compete, so that sizes too can leave a local optimum.
func (r *tabuRun) swap(turn int) {
	var chosen *class
	price := math.Inf(1)
	consider := func(c *class) {
		if found := r.look(c, price); found < price {
			chosen, price = c, found
		}
	}
	consider(r.stages[1][0])
	if price >= 0 && (turn%2 == 0 || chosen == nil) {
		consider(r.rivals[r.random.Below(len(r.rivals))])
	}
	if chosen != nil {
		r.take(chosen, price)
	}
}

// look samples a class, and keeps its best allowed move if that costs less than
// best. It returns the lesser price.
func (r *tabuRun) look(c *class, best float64) float64 {
	tries, sample := 0, r.sample
	for ; tries < sample && !r.budget.Halted(); tries++ {
		way, move, price := r.try(c.mix)
		if price < best && (!r.tabu.bars(move) || r.aspires(price)) {
			best, r.way, r.chosen = price, way, append(r.chosen[:0], move...)
			// Where improving moves come quickly, a long search for a better one is wasted.
			if price < 0 && r.team.method.FirstImprovement {
				sample = 0
			} else if price < 0 {
				sample = min(sample, 2*tries+4)
			}
		}
	}
	r.budget.Spend(int64(tries) + 1)
	return best
}

// aspires reports whether a move of this price would give a new best.
func (r *tabuRun) aspires(price float64) bool {
	level := r.scales.level
	return r.state.Valid() && level < len(r.record.costs) && float64(r.state.Amounts[level]-r.record.costs[level])+price < 0
}

func (r *tabuRun) take(c *class, price float64) {
	if price < 0 {
		c.mix.Reward(r.way, 1)
	}
	r.make(r.chosen)
	r.tabu.step++
	least := 2 + int64(math.Sqrt(float64(r.size)))/2
	tenure := least + int64(r.random.Below(int(least)))
	for _, op := range r.chosen {
		*r.tabu.place(op) = r.tabu.step + tenure
	}
}
