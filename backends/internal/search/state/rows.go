package state

import (
	"math"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
	"asgc/backends/internal/search/simd"
)

// Rows prices all the moves of one mover at once, for a role whose owners, the
// movers, each hold at most one member, their place.
//
// Every kernel with a table of gains adds its part to the row. The other kernels
// have no part in it, so unless Complete is set a row only says which moves are
// worth pricing in full.
type Rows struct {
	Role       lift.Role
	At         []int32 // by mover: its place, or None
	None       int32
	Complete   bool
	NeedsSwaps bool // some size or rule may make a swap better than its two shifts in turn

	state    *State
	tables   []rowTable
	products []rowProduct
	swaps    simd.Swaps
	hasRest  bool      // swaps.Rest is not all zero
	refunds  []float32 // by place: what mending the rules that it breaks would give back
	zeros    []int32
	weights  []int32 // one row of a sparse matrix, spelled out
	weighed  []int32 // where that is not zero
}

type rowTable struct {
	*gainTable
	matrix  *lift.Matrix // of movers with each other, or nil
	account int32
	unit    float64
	linear  bool
}

type rowProduct struct {
	*product
	side int
}

// Barred is the price in a row of a move that is none.
var Barred = float32(math.Inf(1))

// Rows returns the rows of a role, or nil if it has none.
func (s *State) Rows(role lift.Role) *Rows {
	if r := s.rows[role.Assign()]; r != nil && r.Role == role {
		return r
	}
	return nil
}

func (s *State) newRows(role lift.Role) *Rows {
	m := s.Model
	movers, places := m.Owners(role), m.Owners(role.Other())
	if m.Widest(role) != 1 || !s.Roles[role].Plain || movers*places > lift.MaxGains {
		return nil
	}
	r := &Rows{
		Role: role, At: cacheline.Slice[int32](movers), None: int32(places), state: s,
		refunds: cacheline.Slice[float32](places + 1), zeros: make([]int32, movers), weights: cacheline.Slice[int32](movers),
	}
	r.swaps = simd.Swaps{Groups: r.At, Join: cacheline.Slice[float32](places + 1), Rest: cacheline.Slice[float32](movers)}
	r.Complete = len(m.Graph.Nodes)+len(m.Sequences)+len(m.Meetings)+len(m.Tallies) == 0
	r.takePairs()
	r.takeProducts()
	if len(r.tables)+len(r.products) == 0 {
		return nil
	}
	for i := range s.linear[role.Assign()] {
		r.takeLinear(&s.linear[role.Assign()][i])
	}
	r.NeedsSwaps = !r.Complete || slices.ContainsFunc(s.Roles[role.Other()].Limits, func(l Limits) bool { return l.Least > 0 || int(l.Most) < movers })
	for mover := range int32(movers) {
		r.moved(mover)
	}
	return r
}

func (r *Rows) takePairs() {
	for _, k := range r.state.direct.pairs {
		side := slices.Index(k.Roles[:], r.Role.Other())
		if slices.Contains(k.Roles[:], r.Role) || side >= 0 && k.Matrices[0] == nil {
			r.Complete = false
		}
		if side < 0 || k.Matrices[0] == nil {
			continue
		}
		t := rowTable{gainTable: &k.tables[side], account: int32(k.Sinks[0]), unit: float64(k.Unit)}
		t.own, t.isStale, t.stale = cacheline.Slice[int32](t.members), cacheline.Slice[bool](int(r.None)), cacheline.Slice[int32](0)
		for place := range r.None {
			t.spoil(place)
		}
		if r.Complete = r.Complete && !k.Diagonal; k.sides == 1 {
			t.matrix = k.Matrices[0]
		}
		r.tables = append(r.tables, t)
	}
}

func (r *Rows) takeProducts() {
	for _, k := range r.state.products {
		side := slices.Index(k.Roles[:], r.Role)
		if slices.Contains(k.Roles[:], r.Role.Other()) {
			r.Complete = false
		}
		if side < 0 {
			continue
		}
		r.products = append(r.products, rowProduct{k, side})
		for mover, links := range k.Links[side] {
			if own := lift.LinksFrom(links, int32(mover)); k.sides == 1 && len(own) > 0 && int(own[0].Other) == mover {
				r.Complete = false
			}
		}
	}
}

// takeLinear lays the costs of single pairs out as gains, rounded where they are very large.
func (r *Rows) takeLinear(l *linear) {
	if l.lazy {
		r.Complete = false
		return
	}
	const mostGain = 1 << 28
	t := rowTable{gainTable: &gainTable{members: len(r.At)}, account: int32(l.level), linear: true}
	t.gains, t.own = make([]int32, (int(r.None)+1)*t.members), cacheline.Slice[int32](t.members)
	t.unit = math.Ceil(max(float64(l.most), -float64(l.least), 1) / mostGain)
	for place := range r.None {
		for mover := range int32(t.members) {
			op := OpOn(r.Role, mover, place, 1)
			t.row(place)[mover] = int32(math.Round(float64(l.at(0, op.Ends[0], op.Ends[1])) / t.unit))
		}
	}
	r.tables = append(r.tables, t)
}

// moved takes in a mover's new place.
func (r *Rows) moved(mover int32) {
	if r.At[mover] = r.None; len(r.state.Roles[r.Role].Members[mover]) > 0 {
		r.At[mover] = r.state.Roles[r.Role].Members[mover][0]
	}
	for i := range r.tables {
		if t := &r.tables[i]; t.linear {
			t.own[mover] = t.row(r.At[mover])[mover]
		}
	}
}

// MayLeave reports whether the sizes let the mover's place do without it.
func (r *Rows) MayLeave(mover int32) bool {
	return r.At[mover] == r.None || r.state.Roles[r.Role.Other()].Takes(r.At[mover], mover, -1)
}

// MayEnter reports whether the sizes let a place take the mover, or let the mover do without one.
func (r *Rows) MayEnter(mover, place int32) bool {
	if place == r.None {
		return r.state.Roles[r.Role].Allows(mover, 0)
	}
	return r.state.Roles[r.Role.Other()].Takes(place, mover, 1)
}

// Shifts returns, for each place and then for None, the price of the mover's going
// there, less what it could give back by mending the two places' rules. Sizes are
// not looked at. The row holds until the next call.
func (r *Rows) Shifts(mover int32) []float32 {
	s, join, home := r.state, r.swaps.Join, r.At[mover]
	clear(join)
	for i := range r.tables {
		t := &r.tables[i]
		if scale := float32(s.Weights[t.account] * t.unit); scale != 0 {
			simd.AddColumn(join, t.gains[mover:], t.members, t.gains[int(home)*t.members+int(mover)], scale)
		}
	}
	for _, k := range r.products {
		gains, weight, own := k.row(k.side, mover), s.Weights[k.Account], 0.0
		if home != r.None {
			own = gains[home]
		}
		for place, gain := range gains {
			join[place] += float32(weight * (gain - own))
		}
		join[r.None] -= float32(weight * own)
	}
	if relation := &s.Model.Relations[r.Role.Assign()]; s.Model.Barred(r.Role)[mover] > 0 {
		for place := range r.None {
			if op := OpOn(r.Role, mover, place, 1); !relation.Admits(op.Ends[0], op.Ends[1]) {
				join[place] = Barred
			}
		}
	}
	if !r.Complete && len(s.broken) > 0 {
		r.refund(home)
	}
	join[home] = Barred
	s.Work += int64(2 + len(join)*(len(r.tables)+len(r.products))/6)
	return join
}

func (r *Rows) refund(home int32) {
	s := r.state
	clear(r.refunds)
	for _, account := range s.broken {
		if site := s.Model.Accounts[account].Site; site.Role == r.Role.Other() {
			r.refunds[site.Owner] += float32(s.Weights[account] * float64(s.Amounts[account]))
		}
	}
	for place, refund := range r.refunds {
		r.swaps.Join[place] -= refund + r.refunds[home]
	}
	s.Work += int64(len(s.broken)/4 + len(r.refunds)/8)
}

// Swaps returns the prices of the mover's trading places with each other mover
// from from on. It builds on the last call of Shifts, which must be for the same
// mover. The caller sets the limits. A swap with a mover that has no place is
// priced only roughly.
func (r *Rows) Swaps(mover int32, from int) *simd.Swaps {
	s, swaps, home := r.state, &r.swaps, r.At[mover]
	swaps.Gains = simd.Gains{Arrive: r.zeros, Own: r.zeros, Weights: r.zeros}
	if r.hasRest {
		clear(swaps.Rest)
	}
	r.hasRest = len(r.products) > 0
	for i := range r.tables {
		t := &r.tables[i]
		if s.Weights[t.account] == 0 {
			continue
		}
		// The last kernel's part is added while scanning.
		if t.refresh(s.Roles[r.Role.Other()].Members); swaps.Scale != 0 {
			swaps.AddTo(swaps.Rest, from)
			r.hasRest = true
		}
		swaps.Gains = simd.Gains{Arrive: t.row(home), Own: t.own, Weights: r.weightsOf(t.matrix, mover), Scale: float32(s.Weights[t.account] * t.unit)}
	}
	for _, k := range r.products {
		r.addProduct(k, mover, from)
	}
	s.Work += int64(2 + (len(r.At)-from)*(2+len(r.tables))/cellsPerWork)
	return swaps
}

func (r *Rows) weightsOf(matrix *lift.Matrix, mover int32) []int32 {
	switch {
	case matrix == nil:
		return r.zeros
	case matrix.Dense != nil:
		return matrix.Row(mover)
	}
	for _, other := range r.weighed {
		r.weights[other] = 0
	}
	r.weighed = r.weighed[:0]
	for _, link := range matrix.Links[mover] {
		r.weights[link.Other], r.weighed = int32(link.Weight), append(r.weighed, link.Other)
	}
	return r.weights
}

func (r *Rows) addProduct(k rowProduct, mover int32, from int) {
	weight, home, rest := r.state.Weights[k.Account], r.At[mover], r.swaps.Rest
	if weight == 0 || home == r.None {
		return
	}
	gains, width := k.gains[k.side], k.members[k.side]
	for other := from; other < len(r.At); other++ {
		row, own := gains[other*width:][:width], 0.0
		if place := r.At[other]; place != r.None {
			own = row[place]
		}
		rest[other] += float32(weight * (row[home] - own))
	}
	// Each of two linked movers' gains has taken the other to stay where it is.
	links := lift.LinksFrom(k.Links[k.side][mover], int32(from))
	for i := 0; k.sides == 1 && i < len(links); i++ {
		link := &links[i]
		if a, b := int(home), int(r.At[link.Other]); b != width {
			table := k.Tables[link.Table]
			rest[link.Other] += float32(weight * float64(link.Weight) * (table[a*width+b] + table[b*width+a] - table[a*width+a] - table[b*width+b]))
		}
	}
	r.state.Work += int64(len(r.At)-from+2*len(links)) / 6
}
