package counting

import (
	"context"
	"slices"

	"asgc/compile/ir"
)

// A flow fills a demand's quotas from a supply, which may be nil for one without limit.
type flow struct {
	demand demand
	supply *supply
	bans   []ban

	holds   [][]int32 // by lower quota: the members that fill it
	serves  [][]int32 // by upper quota: the lower quotas that it fills
	cursor  int       // where the last look for a free member ended
	holding []int     // by member: the stamp of the last quota in hand that held it
	stamp   int

	// By lower quota, how a search for an augmenting path came to it.
	reached []step
	// By upper quota, the last search that came to it.
	visited []int
	search  int
}

// A step says that the quota "from" can take "member" if the reached one lets it go.
type step struct {
	search       int
	from, member int32
}

// stuck marks what a failed search has reached. No later one can get further through it.
const stuck = -1

// shortage returns the demand's quotas that cannot all be filled, or nil if they
// can or ctx has ended. members is the number of entities on the other side.
func shortage(ctx context.Context, d demand, s *supply, bans []ban, members int) *Shortage {
	f := &flow{
		demand: d, supply: s, bans: bans,
		holds: make([][]int32, len(d.quotas)), reached: make([]step, len(d.quotas)), holding: make([]int, members),
	}
	if s != nil {
		f.serves, f.visited = make([][]int32, len(s.quotas)), make([]int, len(s.quotas))
	}
	for q := range int32(len(d.quotas)) {
		if ctx.Err() != nil {
			return nil
		}
		f.takeFree(q)
		for int64(len(f.holds[q])) < d.quotas[q].count && f.reached[q].search != stuck {
			if f.augment(ctx, q); ctx.Err() != nil {
				return nil
			}
		}
	}
	return f.cut()
}

// open calls visit with each member that could be added to a quota, and the
// upper quota that this would count against, until visit returns false.
func (f *flow) open(q int32, visit func(member int32, upper int) bool) {
	f.stamp++
	for _, member := range f.holds[q] {
		f.holding[member] = f.stamp
	}
	want := f.demand.quotas[q]
	for range want.members {
		if f.cursor++; f.cursor >= len(want.members) {
			f.cursor = 0
		}
		member := want.members[f.cursor]
		if f.holding[member] != f.stamp && admits(f.bans, f.demand.side, want.owner, member) && !visit(member, f.upper(q, member)) {
			return
		}
	}
}

func (f *flow) upper(q, member int32) int {
	if f.supply == nil {
		return -1
	}
	return f.supply.quotaOf(member, f.demand.quotas[q].owner)
}

func (f *flow) hasRoom(upper int) bool {
	return upper < 0 || int64(len(f.serves[upper])) < f.supply.quotas[upper].count
}

func (f *flow) take(q, member int32) {
	f.holds[q] = append(f.holds[q], member)
	if upper := f.upper(q, member); upper >= 0 {
		f.serves[upper] = append(f.serves[upper], q)
	}
}

func (f *flow) release(q, member int32) {
	without := func(list []int32, entry int32) []int32 {
		at := slices.Index(list, entry)
		return slices.Delete(list, at, at+1)
	}
	upper := f.upper(q, member)
	f.holds[q], f.serves[upper] = without(f.holds[q], member), without(f.serves[upper], q)
}

// takeFree fills a quota as far as it can without displacing another.
func (f *flow) takeFree(q int32) {
	f.open(q, func(member int32, upper int) bool {
		if f.hasRoom(upper) {
			f.take(q, member)
		}
		return int64(len(f.holds[q])) < f.demand.quotas[q].count
	})
}

// augment adds one member to a quota by a chain of displacements, found breadth
// first. If there is none, it marks all that it has reached as stuck.
func (f *flow) augment(ctx context.Context, root int32) {
	f.search++
	f.reached[root].search = f.search
	queue, uppers := []int32{root}, []int(nil)
	for at := 0; at < len(queue) && ctx.Err() == nil; at++ {
		q, free := queue[at], int32(-1)
		f.open(q, func(member int32, upper int) bool {
			if f.hasRoom(upper) {
				free = member
			} else if f.visited[upper] != f.search && f.visited[upper] != stuck {
				f.visited[upper], uppers = f.search, append(uppers, upper)
				queue = f.reach(queue, f.serves[upper], step{f.search, q, member})
			}
			return free < 0
		})
		if free >= 0 {
			for f.take(q, free); q != root; q = f.reached[q].from {
				f.release(q, f.reached[q].member)
				f.take(f.reached[q].from, f.reached[q].member)
			}
			return
		}
	}
	for _, q := range queue {
		f.reached[q].search = stuck
	}
	for _, upper := range uppers {
		f.visited[upper] = stuck
	}
}

// reach appends to the queue those of the quotas that are new to this search.
func (f *flow) reach(queue, quotas []int32, by step) []int32 {
	for _, q := range quotas {
		if search := f.reached[q].search; search != f.search && search != stuck {
			f.reached[q], queue = by, append(queue, q)
		}
	}
	return queue
}

// cut describes the stuck quotas. What they hold is the most that they can.
func (f *flow) cut() *Shortage {
	s := &Shortage{}
	var short []quota
	for q, want := range f.demand.quotas {
		if f.reached[q].search == stuck {
			short = append(short, want)
			s.Filled, s.Members = s.Filled+int64(len(f.holds[q])), append(s.Members, f.holds[q]...)
		}
	}
	for upper, search := range f.visited {
		if search == stuck {
			s.Members = append(s.Members, f.supply.quotas[upper].owner)
		}
	}
	if short == nil {
		return nil
	}
	return s.of(f.demand.side, short)
}

// totals returns the shortage of a whole demand against all that some sizes
// allow its members, or nil. It heeds no ban, and so needs no flow.
func totals(d demand, s supply) *Shortage {
	if s.side == d.side || s.part.Rule != nil || slices.Contains(s.part.Role().Block, -1) {
		return nil
	}
	wanted, seen := make([]bool, s.part.Role().Owner.Len()), map[*int32]bool{}
	for _, q := range d.quotas {
		if len(q.members) > 0 && !seen[&q.members[0]] { // many quotas share one list
			seen[&q.members[0]] = true
			for _, member := range q.members {
				wanted[member] = true
			}
		}
	}
	out := &Shortage{}
	for _, q := range s.quotas {
		if wanted[q.owner] {
			out.Filled, out.Members = out.Filled+q.count, append(out.Members, q.owner)
		}
	}
	if out.of(d.side, d.quotas).Needed <= out.Filled {
		return nil
	}
	return out
}

// ownLimits returns the shortage of the owners that need more members than a supply on
// their own side lets them hold, or nil.
func ownLimits(d demand, s supply) *Shortage {
	out := &Shortage{Own: true}
	var short []quota
	for _, q := range d.quotas {
		if len(q.members) == 0 {
			continue
		}
		upper := s.quotaOf(q.owner, q.members[0])
		if upper >= 0 && s.quotas[upper].count < q.count &&
			!slices.ContainsFunc(q.members, func(member int32) bool { return s.quotaOf(q.owner, member) != upper }) {
			short, out.Filled = append(short, q), out.Filled+s.quotas[upper].count
		}
	}
	if short == nil {
		return nil
	}
	return out.of(d.side, short)
}

// A Shortage is some owners that need more members than they can get.
type Shortage struct {
	Side    ir.Side // of the owners
	Owners  []int32
	Each    int64   // what each of them needs, or 0 if that varies
	Members []int32 // all that are open to them
	Own     bool    // it is their own limits that stop them, and Members is unset

	Needed, Filled int64 // in pairs
}

// of completes the shortage with the quotas that fall short.
func (s *Shortage) of(side ir.Side, quotas []quota) *Shortage {
	var needs []int64
	for i, q := range quotas {
		if i == 0 || q.owner != quotas[i-1].owner {
			s.Owners, needs = append(s.Owners, q.owner), append(needs, 0)
		}
		needs[len(needs)-1] += q.count
		s.Needed += q.count
	}
	if slices.Min(needs) == slices.Max(needs) {
		s.Each = needs[0]
	}
	slices.Sort(s.Members)
	s.Side, s.Members = side, slices.Compact(s.Members)
	return s
}
