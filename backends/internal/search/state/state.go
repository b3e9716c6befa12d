package state

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A State is an assignment with the running totals of a lifted model. It serves
// one goroutine.
type State struct {
	Model *lift.Model
	Roles []Role

	// Amounts holds each account's total, and Weights what a unit of it adds to
	// the price of a move. The caller sets the weights, at any time, and calls
	// Reweigh once some have become zero or ceased to be.
	Amounts []int64
	Weights []float64

	// Work counts effort, in steps of some tens of nanoseconds. Unlike time, it is the
	// same on every run.
	Work int64

	broken   []int32 // the hard accounts that are not zero
	brokenAt []int32 // by account: its place in broken
	pooled   []int32 // the hard accounts that stand for many bindings
	misfits  int     // blocks whose size is not allowed

	keeping bool    // the move in hand is being applied
	price   float64 // of the move in hand

	graph      graph
	linear     [][]linear // by assign
	sums       []summed
	direct     pairwise // those that feed accounts
	nested     pairwise // those that feed the graph
	bands      [][]band // by role
	products   []*product
	meetings   []*meetings
	tallies    []*tally
	extremes   [][]extremes // by role and owner
	general    *general
	surcharges []*surcharge
	faults     []Fault  // scratch space
	changes    []change // likewise
	rows       []*Rows  // by assign
}

// cellsPerWork is how many cells of a row the processor goes through for one unit of Work.
const cellsPerWork = 64

// New returns a state in which nothing is assigned and every weight is 1.
func New(m *lift.Model) *State {
	s := &State{
		Model:    m,
		Amounts:  cacheline.Slice[int64](len(m.Accounts)),
		Weights:  slices.Repeat([]float64{1}, len(m.Accounts)),
		brokenAt: make([]int32, len(m.Accounts)),
		keeping:  true,
	}
	for role := range lift.Role(2 * len(m.Relations)) {
		s.Roles = append(s.Roles, newRole(m, role))
		s.misfits += s.Roles[role].emptyMisfits()
	}
	for assign := range m.Relations {
		sharePresence(&s.Roles[2*assign], &s.Roles[2*assign+1])
	}
	for i, account := range m.Accounts {
		s.charge(int32(i), account.Base)
		if _, single := s.BreachOf(int32(i)); m.IsRule(i) && !single {
			s.pooled = append(s.pooled, int32(i))
		}
	}
	s.startGraph()
	s.startKernels()
	s.keep(false)
	return s
}

// startKernels sets up each kernel that the model uses.
func (s *State) startKernels() {
	m := s.Model
	x := eval.NewMachine(m.Source)
	s.linear = make([][]linear, len(m.Relations))
	for i, relation := range m.Relations {
		for _, term := range relation.Linear {
			s.linear[i] = append(s.linear[i], newLinear(term, x))
		}
	}
	for role, sums := range m.Sums {
		if sums.Shared != nil || sums.Own != nil || sums.Taps != nil {
			s.sums = append(s.sums, s.newSummed(sums, lift.Role(role)))
		}
	}
	s.bands = make([][]band, len(s.Roles))
	for _, pair := range m.Pairs {
		k := &s.nested
		if lift.IsDirect(pair.Sinks) {
			k = &s.direct
		}
		sum := newPairSum(m, pair, x)
		if b, ok := bandOf(sum); ok {
			s.bands[pair.Roles[0]] = append(s.bands[pair.Roles[0]], b)
		}
		if k.pairs = append(k.pairs, sum); pair.Surcharge > 0 {
			extra := newSurcharge(sum, m)
			k.pairs, s.surcharges, s.Weights[pair.Surcharge] = append(k.pairs, extra.pairSum), append(s.surcharges, extra), 0
		}
	}
	for _, k := range m.Products {
		s.products = append(s.products, newProduct(m, k))
	}
	for _, k := range m.Meetings {
		s.meetings = append(s.meetings, newMeetings(m, k))
	}
	for _, k := range m.Tallies {
		s.tallies = append(s.tallies, &tally{newCounters(&k.Counters), k.Role, k.Entries, m.Owners(k.Role)})
	}
	s.direct.sequences, s.nested.sequences = newSequences(m, x, true), newSequences(m, x, false)
	s.startExtremes()
	for assign := range m.Relations {
		s.rows = append(s.rows, s.newRows(m.MoverRole(assign)))
	}
	if len(m.General) > 0 {
		s.general = newGeneral(s)
		s.refreshGeneral()
	}
}

// Costs returns each level's cost. The slice is the state's own.
func (s *State) Costs() []int64 { return s.Amounts[:s.Model.Levels()] }

// Broken returns the hard accounts that are not zero. The slice is the state's own.
func (s *State) Broken() []int32 { return s.broken }

// Misfits returns the number of sets, or blocks of sets, whose size is not allowed.
func (s *State) Misfits() int { return s.misfits }

// Valid reports whether every size and hard rule holds.
func (s *State) Valid() bool { return s.misfits == 0 && len(s.broken) == 0 }

// Price returns the weighted change that the move would make to the accounts.
func (s *State) Price(move Move) float64 {
	return s.PriceSingles(move) + s.pricePairs(move) + s.priceSums(move) + s.priceRest(move)
}

// Parts holds a number for each of the first parts of a price: that of single memberships, that with what other
// kernels add straight to accounts, and that with the sums. Each is slower to work out than the one before.
type Parts [3]float64

// PriceWithin is Price, but gives up and returns infinity once a part is above a limit by more than its slack.
func (s *State) PriceWithin(move Move, limit float64, slack *Parts) (price float64, parts Parts) {
	if parts[0] = s.PriceSingles(move); parts[0] > limit+slack[0] {
		return math.Inf(1), parts
	}
	if parts[1] = parts[0] + s.pricePairs(move); parts[1] > limit+slack[1] {
		return math.Inf(1), parts
	}
	if parts[2] = parts[1] + s.priceSums(move); parts[2] > limit+slack[2] {
		s.graph.discard()
		return math.Inf(1), parts
	}
	return parts[2] + s.priceRest(move), parts
}

func (s *State) pricePairs(move Move) float64 {
	s.price = 0
	s.runPairwise(&s.direct, move)
	s.runCounters(move)
	return s.price
}

// priceSums works out the nodes that depend on sums alone, and leaves what those feed to priceRest.
func (s *State) priceSums(move Move) float64 {
	s.price = 0
	for i := range s.sums {
		s.runSums(&s.sums[i], move)
	}
	s.propagateUpTo(s.Model.Graph.Depth)
	return s.price
}

func (s *State) priceRest(move Move) float64 {
	s.price = 0
	for _, k := range s.products {
		s.runProduct(k, move)
	}
	if len(s.graph.heads) == s.Model.Graph.Depth {
		return s.price // every node depends on sums alone
	}
	s.runPairwise(&s.nested, move)
	for _, p := range s.Model.Partners {
		s.runPartners(p, move)
	}
	s.runExtremes(move)
	if s.general != nil {
		s.runGeneral(move)
	}
	s.propagate()
	return s.price
}

// PriceTies returns the part of a price that comes from pairs of members, as if
// no sum changed. It says what one link of a chain of moves is worth.
func (s *State) PriceTies(move Move) float64 {
	s.price = 0
	s.runPairwise(&s.direct, move)
	s.runPairwise(&s.nested, move)
	for _, p := range s.Model.Partners {
		s.runPartners(p, move)
	}
	s.propagate()
	return s.price
}

// pairwise holds kernels over two members of one owner.
type pairwise struct {
	pairs     []*pairSum
	sequences []sequence
}

func (s *State) runPairwise(k *pairwise, move Move) {
	for _, pair := range k.pairs {
		s.runPairs(pair, move)
	}
	for i := range k.sequences {
		s.runSequence(&k.sequences[i], move)
	}
}

// Apply makes the move, and returns its price.
func (s *State) Apply(move Move) (price float64) {
	s.keep(true)
	price = s.pricePairs(move) + s.priceSums(move) + s.priceRest(move)
	for _, op := range move {
		terms := s.linear[op.Assign]
		for k := range terms {
			change := int64(op.Sign) * terms[k].at(0, op.Ends[0], op.Ends[1])
			s.Amounts[terms[k].level] += change
			price += s.Weights[terms[k].level] * float64(change)
		}
		if items := &s.Roles[2*op.Assign]; items.present != nil {
			bit := items.bit(op.Ends[0], op.Ends[1])
			items.present[bit>>6] ^= 1 << (bit & 63)
		}
		s.misfits += s.Roles[2*op.Assign].change(op.Ends[0], op.Ends[1], op.Sign)
		s.misfits += s.Roles[2*op.Assign+1].change(op.Ends[1], op.Ends[0], op.Sign)
	}
	for i := range move {
		if r := s.rows[move[i].Assign]; r != nil && (move[i].Sign > 0 || r.At[move[i].Ends[r.Role&1]] == move[i].Ends[r.Role&1^1]) {
			r.moved(move[i].Ends[r.Role&1])
		}
	}
	s.Work += 3 * int64(len(move))
	s.keep(false)
	return price
}

func (s *State) keep(keeping bool) { s.keeping, s.graph.skipping = keeping, !keeping }

// isIdle reports whether the move in hand is only priced, and the account has no part in that.
func (s *State) isIdle(account int32) bool { return !s.keeping && s.Weights[account] == 0 }

func (s *State) charge(account int32, change int64) {
	if s.keeping {
		s.book(account, change)
	}
	s.price += s.Weights[account] * float64(change)
}

func (s *State) book(account int32, change int64) {
	before := s.Amounts[account]
	s.Amounts[account] += change
	if change == 0 || !s.Model.IsRule(int(account)) {
		return
	}
	switch {
	case before == 0:
		s.brokenAt[account], s.broken = int32(len(s.broken)), append(s.broken, account)
	case before+change == 0:
		last := s.broken[len(s.broken)-1]
		s.broken[s.brokenAt[account]], s.brokenAt[last] = last, s.brokenAt[account]
		s.broken = s.broken[:len(s.broken)-1]
	}
}

func (s *State) pour(sink lift.Sink, change int64) {
	switch {
	case change == 0 || sink == lift.NoSink:
	case sink >= 0:
		s.charge(int32(sink), change)
	default:
		s.graph.feed(int32(^sink), change)
	}
}

// Has reports whether the owner holds the member.
func (s *State) Has(role lift.Role, owner, member int32) bool {
	r := &s.Roles[role]
	if r.present == nil {
		return s.search(role, owner, member)
	}
	bit := r.bit(owner, member)
	return r.present[bit>>6]>>(bit&63)&1 != 0
}

func (s *State) search(role lift.Role, owner, member int32) bool {
	list, other := s.Roles[role].Members[owner], s.Roles[role^1].Members[member]
	if len(other) < len(list) {
		list, member = other, owner
	}
	at := LowerBound(list, member)
	return at < len(list) && list[at] == member
}

// Assignment returns a copy of the assignment.
func (s *State) Assignment() ir.Assignment {
	a := make(ir.Assignment, len(s.Model.Relations))
	for i := range a {
		lists := s.Roles[lift.RoleOf(i, ir.GroupSide)].Members
		slab := slices.Concat(lists...)
		a[i] = make([][]int32, len(lists))
		for g, items := range lists {
			a[i][g], slab = slab[:len(items):len(items)], slab[len(items):]
		}
	}
	return a
}

// Load changes the state to the assignment, less the pairs that are
// inadmissible or that would take a set above its greatest size.
func (s *State) Load(a ir.Assignment) {
	general := s.general
	s.general = nil // once at the end is enough
	move := make(Move, 1)
	for assign, groups := range a {
		role := lift.RoleOf(assign, ir.GroupSide)
		for g, wanted := range groups {
			for i := len(s.Roles[role].Members[g]) - 1; i >= 0; i-- {
				item := s.Roles[role].Members[g][i]
				_, stays := slices.BinarySearch(wanted, item)
				if !stays || !s.Model.Relations[assign].Admits(item, int32(g)) {
					move[0] = OpOn(role, int32(g), item, -1)
					s.Apply(move)
				}
			}
		}
		for g, wanted := range groups {
			for _, item := range wanted {
				if move[0] = OpOn(role, int32(g), item, 1); s.CanAdd(move[0]) {
					s.Apply(move)
				}
			}
		}
	}
	if s.general = general; general != nil {
		s.keep(true)
		s.refreshGeneral()
		s.keep(false)
	}
}

// Open reports whether a pair is admissible and absent.
func (s *State) Open(role lift.Role, owner, member int32) bool {
	op := OpOn(role, owner, member, 1)
	return s.Model.Relations[op.Assign].Admits(op.Ends[0], op.Ends[1]) && !s.Has(role, owner, member)
}

// CanAdd reports whether the op's pair is open and has room on both sides.
func (s *State) CanAdd(op Op) bool {
	role, item, group := lift.Role(2*op.Assign), op.Ends[0], op.Ends[1]
	return s.Roles[role].HasRoom(item, group) && s.Roles[role+1].HasRoom(group, item) && s.Open(role, item, group)
}
