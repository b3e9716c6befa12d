package search

import (
	"math"
	"math/bits"
	"slices"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
	"asgc/backends/internal/search/simd"
	"asgc/backends/internal/search/state"
)

const (
	// A pair that a step changes stays so for up to tenureSpread steps, plus
	// tenureForFault for each fault. That is the rule of Galinier and Hao (1999), whose
	// spread of 10 was slower to mend the last faults of colourings and of parties.
	tenureSpread, tenureForFault = 5, 0.6
	// stepWork is the most work for one step. A larger neighbourhood is searched
	// from a random point on for as long as that lasts.
	stepWork = 1500
	// tabuThorough is the least share of the thorough moves; see moves.NewMix.
	tabuThorough = 3
	// seedShare says that the moves of one pair may take this part of a step's work at most.
	seedShare = 4
	// A list of faults serves a little longer for each so many on it, since a step sees only some of them.
	fewFaults = 64
	// mostTenureFaults caps the faults that count towards a tenure.
	mostTenureFaults = 200
)

// A tabuList remembers which pairs have lately changed. Pairs share places in
// it, so now and then it bars a move by mistake, which does no harm.
type tabuList struct {
	until []uint16 // the step up to which a pair must stay as it is
	step  uint16
	shift int
}

func newTabuList(size int64) tabuList {
	const fewestBits, spareBits, mostBits = 12, 6, 18
	width := min(max(bits.Len64(uint64(size))+spareBits, fewestBits), mostBits)
	return tabuList{until: make([]uint16, 1<<width), shift: 64 - width}
}

// advance begins a step. The list counts in 16 bits so as to stay in the processor's cache, and starts afresh when those run out.
func (t *tabuList) advance() {
	const longestTenure = tenureSpread + mostTenureFaults
	if t.step++; t.step >= math.MaxUint16-longestTenure {
		clear(t.until)
		t.step = 1
	}
}

func (t *tabuList) holds(op state.Op) bool { return t.until[op.Hash()>>t.shift] > t.step }

// bars reports whether every pair that the move would restore is tabu. For a
// move that only drops, that is every pair.
func (t *tabuList) bars(move state.Move) bool {
	adds := slices.ContainsFunc(move, func(op state.Op) bool { return op.Sign > 0 })
	return !slices.ContainsFunc(move, func(op state.Op) bool { return (op.Sign > 0 || !adds) && !t.holds(op) })
}

// A tabuSearch makes, at each step, the best move that is not tabu among all the
// moves of the pairs at fault. If it has seen them all, it makes that move even
// uphill. Where no move improves, the faults' weights rise, so that a fault which stays is at last worth breaking
// something else for.
type tabuSearch struct {
	*worker
	list     tabuList
	breakout breakout
	scan     rowScan
	mix      *moves.Mix // of the other kinds, of which each step tries a few; nil if there are none
	credit   int64
	steps    int64

	shifts  []float32 // scratch space
	faults  []state.Fault
	renewAt int64   // the work at which the faults are next listed
	scanned []int64 // by mover: the step at which its row was last scanned
	onGoals bool    // goals' faults rise in weight too

	// The step in hand.
	chosen   state.Move
	price    float64
	ties     int
	began    int64
	stepEnd  int64
	seedEnd  int64
	consider func(state.Move) bool
}

func newTabuSearch(w *worker) *tabuSearch {
	t := &tabuSearch{worker: w, list: newTabuList(w.size), breakout: newBreakout(w.state), scanned: make([]int64, w.size)}
	operators := slices.DeleteFunc(slices.Clone(w.operators), func(o *moves.Operator) bool {
		return o.IsRow() || o.IsInRow() && !o.IsBalancing()
	})
	if len(operators) > 0 {
		t.mix = moves.NewMix(operators, tabuThorough)
	}
	t.consider = func(move state.Move) bool {
		t.meter.Moves++
		t.weigh(move, t.state.Price(move))
		return t.state.Work < min(t.seedEnd, t.stepEnd) && !t.meter.Halted()
	}
	return t
}

// run searches at a level until the state has not been better for so much work.
// With onGoals, the weights of goals' faults rise as well as those of rules.
func (t *tabuSearch) run(level int, patience int64, onGoals bool, budget *cooling.Budget) {
	s := t.state
	best, bestAt := rankOf(s).clone(), s.Work
	t.runUntil(onGoals, budget, func() bool {
		if now := rankOf(s); now.beats(best) {
			best, bestAt = rank{now.misfits, now.faults, append(best.costs[:0], now.costs...)}, s.Work
		}
		return s.Work-bestAt >= patience || t.isSettled(level)
	})
}

// mend searches on from the state, at the level in hand, until no rule is broken.
func (t *tabuSearch) mend(budget *cooling.Budget) { t.runUntil(false, budget, t.state.Valid) }

func (t *tabuSearch) runUntil(onGoals bool, budget *cooling.Budget, isOver func() bool) {
	defer t.breakout.release()
	s := t.state
	t.onGoals, t.renewAt, t.generator.Noise, t.generator.Limit, t.surveyAt = onGoals, 0, 0, 0, 0
	for ; !isOver() && !budget.Done(); t.report() {
		for end := s.Work + budget.Slice(); s.Work < end && !isOver() && !budget.Halted() && !t.budget.Ended(); {
			t.survey(0)
			t.step()
		}
	}
}

func (t *tabuSearch) step() {
	s := t.state
	t.listFaults()
	t.list.advance()
	t.steps++
	t.chosen, t.price, t.began, t.stepEnd = t.chosen[:0], math.Inf(1), s.Work, s.Work+stepWork
	whole, seeds := true, 0
	// Each fault has its turn. One that is no single pair gives another of its pairs each time round.
	for at := int(t.random.Below(len(t.faults))); s.Work < t.stepEnd && (seeds < len(t.faults) || !whole) && seeds < mostSeeds+len(t.faults); seeds++ {
		if at++; at >= len(t.faults) {
			at = 0
		}
		op, ok := t.generator.Remedy(t.faults[at])
		whole = (!ok || t.explore(op)) && t.faults[at].Member >= 0 && whole
		s.Work++
	}
	if !whole || len(t.chosen) == 0 {
		// Not every cost shows as a fault.
		if op, ok := t.generator.AnyPair(); ok && len(s.Broken()) == 0 && (seeds == 0 || t.random.OneIn(seedShare)) {
			t.stepEnd = max(t.stepEnd, s.Work+stepWork/seedShare)
			whole = t.explore(op) && whole
		}
		t.sampleOthers()
	}
	if t.meter.Misses++; t.price >= 0 {
		t.raise()
	}
	// The best of only a part of the neighbourhood may be far uphill. There the weights have to do the climbing.
	if len(t.chosen) == 0 || !whole && t.price > 0 {
		return
	}
	t.make(t.chosen)
	until := t.list.step + 1 + uint16(t.random.Below(tenureSpread)) + uint16(tenureForFault*float64(min(seeds, len(t.faults), mostTenureFaults)))
	for _, op := range t.chosen {
		t.list.until[op.Hash()>>t.list.shift] = until
	}
}

// mostSeeds is how many more pairs than faults a step explores at most.
const mostSeeds = 16

// listFaults lists the broken rules or, if there are none, where goals have cost.
// Where that takes longer than a step, the list serves for several.
func (t *tabuSearch) listFaults() {
	s := t.state
	if before := s.Work; before >= t.renewAt || len(s.Broken()) > 0 != t.listsBreaches() {
		if t.faults = s.Breaches(t.faults[:0]); len(t.faults) == 0 {
			t.faults = s.Costly(t.faults)
		}
		t.renewAt = s.Work + int64(len(t.faults)/fewFaults)*stepWork/seedShare + 2*(s.Work-before) - stepWork/seedShare
	}
}

func (t *tabuSearch) listsBreaches() bool {
	return len(t.faults) > 0 && t.state.Model.IsRule(int(t.faults[0].Account))
}

// explore weighs the moves that contain an op, and reports whether it saw them all.
func (t *tabuSearch) explore(op state.Op) bool {
	s := t.state
	role := s.Model.MoverRole(int(op.Assign))
	if rows := s.Rows(role); rows != nil && rows.Complete {
		if mover := op.Ends[role&1]; t.scanned[mover] != t.steps || len(s.Model.Relations) > 1 {
			t.scanned[mover] = t.steps
			t.scanRow(rows, mover)
		}
		return true
	}
	t.seedEnd = s.Work + stepWork/seedShare
	t.generator.Neighbours(op, t.consider)
	return false
}

// scanRow weighs every shift and swap of a mover.
func (t *tabuSearch) scanRow(rows *state.Rows, mover int32) {
	if shifts := rows.Shifts(mover); rows.MayLeave(mover) {
		t.meter.Moves += int64(len(shifts))
		if rows.NeedsSwaps {
			shifts = append(t.shifts[:0], shifts...) // the swaps build on the row
			t.shifts = shifts
		}
		for first := 0; first < len(shifts); first += simd.MostPlaces {
			t.weighShifts(rows, mover, shifts[first:min(first+simd.MostPlaces, len(shifts))], int32(first))
		}
	}
	if !rows.NeedsSwaps {
		return
	}
	t.meter.Moves += int64(len(rows.At))
	swaps := rows.Swaps(mover, 0)
	swaps.Samples, swaps.Spread = t.samplesFor(&t.scan, len(rows.At)), 0
	for other := -1; ; {
		swaps.Limit = math.Nextafter32(float32(t.price), state.Barred)
		if other = swaps.Next(other + 1); other >= len(rows.At) {
			return
		}
		t.weighEntry(rows, mover, rows.At[other], int32(other), swaps.Price(other))
	}
}

// weighShifts weighs the cheapest shift that is allowed among some of a row, and one at random among equals.
// A shift that only equals the best so far is passed over. That draw is not even, but a step begins
// at a random fault, so it still varies. It spoils the prices.
func (t *tabuSearch) weighShifts(rows *state.Rows, mover int32, prices []float32, first int32) {
	for {
		price, places := simd.Least(prices)
		if price >= float32(t.price) {
			return
		}
		turn := int(t.random.Below(len(prices)))
		for places = bits.RotateLeft64(places, -turn); places != 0; places &= places - 1 {
			at := (bits.TrailingZeros64(places) + turn) % simd.MostPlaces
			place := first + int32(at)
			if (!t.list.holds(state.OpOn(rows.Role, mover, place, 1)) || t.aspires(float64(price))) && rows.MayEnter(mover, place) {
				t.weighEntry(rows, mover, place, -1, price)
				return
			}
			prices[at] = state.Barred
		}
	}
}

func (t *tabuSearch) weighEntry(rows *state.Rows, mover, place, other int32, estimate float32) {
	if move, price := t.priceEntry(rows, mover, place, other, estimate); move != nil {
		t.weigh(move, price)
	}
}

// sampleOthers weighs some larger moves, for the sizes and rules that shifts and swaps cannot get past.
func (t *tabuSearch) sampleOthers() {
	s := t.state
	for t.credit = min(t.credit, 0) + s.Work - t.began + moveWork; t.credit > 0 && t.mix != nil && !t.meter.Halted(); {
		operator, turn := t.mix.Draw(t.random)
		before := s.Work
		for s.Work < before+min(turn, t.credit) {
			if move := t.propose(t.mix.Operators[operator]); move != nil {
				price := s.Price(move)
				if t.weigh(move, price); price < 0 {
					t.mix.Reward(operator, 1)
				} else if price == 0 {
					t.mix.Reward(operator, leastWorth)
				}
			}
		}
		t.mix.Charge(operator, s.Work-before)
		t.credit -= s.Work - before
	}
}

// weigh keeps a move if it is the best so far that is allowed, and one at random among equals.
func (t *tabuSearch) weigh(move state.Move, price float64) {
	if price > t.price || price < t.penalties.leastPrice || t.list.bars(move) && !t.aspires(price) {
		return
	}
	if t.ties++; price < t.price {
		t.ties = 1
	}
	if !t.random.OneIn(t.ties) {
		return
	}
	t.chosen, t.price = append(t.chosen[:0], move...), price
	// Where improving moves come quickly, a long search for a better one is wasted.
	if s := t.state; price < 0 && t.team.method.FirstImprovement {
		t.stepEnd = s.Work
	} else if price < 0 {
		t.stepEnd = min(t.stepEnd, s.Work+max(s.Work-t.began, stepWork/(seedShare*seedShare)))
	}
}

// aspires reports whether a move of this price would give a new best.
func (t *tabuSearch) aspires(price float64) bool {
	level := t.penalties.level
	return t.state.Valid() && t.record.valid() && len(t.breakout.nodes) == 0 && level >= 0 && level < len(t.record.costs) &&
		float64(t.state.Amounts[level]-t.record.costs[level])+price < 0
}

// raise makes the faults of a local optimum weigh more.
func (t *tabuSearch) raise() {
	if !t.penalties.eachExceeded(t.breakout.raiseAccount) && t.onGoals {
		for _, fault := range t.faults {
			if fault.Node >= 0 && t.state.Excess(fault.Node) > 0 {
				t.breakout.raiseNode(fault.Node)
			}
		}
		t.state.Work += int64(len(t.faults) / 2)
	}
	t.breakout.fade()
}
