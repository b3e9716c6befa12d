package ground

import (
	"encoding/binary"
	"slices"
)

// A sequence is a row of stops, of which the assignment picks some. An arc from
// one stop to a later one is 1 when both are picked and none between them is.
//
// The picked stops form a path, and its arcs a flow. Only arcs that a rule or
// goal has asked for matter. Past the last of those from a stop, the path needs
// no arcs: it is enough that it comes down on no stop before then. So a season
// in which only games of one day interact falls apart into a flow for each day.
type sequence struct {
	stops    []literal
	horizon  []int // for each stop: the last that can come next
	reach    []int // for each stop: the last to which an arc matters, or itself
	arcs     map[[2]int]atom
	families [][2]familyID // for each stop: of the arcs that leave it, and that enter it
	part     *part
	limited  bool // a rule forbids an arc
	written  bool
}

type arc struct {
	*sequence
	from, to int
}

func (b *builder) sequence(members []member) *sequence {
	var key []byte
	stops := make([]literal, len(members))
	for i, m := range members {
		stops[i], key = m.when, binary.AppendUvarint(key, uint64(m.when))
	}
	s := b.sequences[string(key)]
	if s == nil {
		b.store(len(stops))
		s = &sequence{stops: stops, horizon: b.horizons(stops), arcs: map[[2]int]atom{}, part: b.part}
		for i := range stops {
			out, in := b.newFamily(family{size: len(stops), most: 1}), b.newFamily(family{size: len(stops), most: 1})
			s.reach, s.families = append(s.reach, i), append(s.families, [2]familyID{out, in})
		}
		b.sequences[string(key)], b.ordered = s, append(b.ordered, s)
	}
	return s
}

// horizons finds how far an arc can go before it would skip a stop that is
// certain, or more of a family than can be left out.
func (b *builder) horizons(stops []literal) []int {
	skipped := map[familyID]int{}
	counted := map[literal]bool{} // a literal may stand at several stops
	skip := func(l literal, step int) (possible bool) {
		if l.negated() || l.atom() >= b.pairs.end || counted[l] == (step > 0) {
			return true
		}
		possible, counted[l] = l != always, step > 0
		for _, id := range b.familiesOf(l.atom()) {
			skipped[id] += step
			f := b.families[id]
			possible = possible && (id == noFamily || skipped[id] <= f.size-f.least)
		}
		return possible
	}
	horizons := make([]int, len(stops))
	last := 0
	for i := range stops {
		if last > i {
			skip(stops[i], -1)
		}
		for last = max(last, i+1); last < len(stops); last++ {
			if !skip(stops[last], 1) {
				skip(stops[last], -1)
				break
			}
		}
		horizons[i] = min(last, len(stops)-1)
	}
	return horizons
}

// arc returns the condition that stop to comes next after stop from.
func (b *builder) arc(s *sequence, from, to int) literal {
	switch {
	case to > s.horizon[from] || b.exclusive(s.stops[from], s.stops[to]):
		return never
	case to == from+1 && s.stops[from] == always && s.stops[to] == always:
		return always
	}
	a, ok := s.arcs[[2]int{from, to}]
	if !ok {
		a = b.newNode(arc{s, from, to}, 0, 1, 1)
		b.node(a).families = [2]familyID{s.families[from][0], s.families[to][1]}
		s.arcs[[2]int{from, to}], s.reach[from] = a, max(s.reach[from], to)
	}
	return b.settled(a.literal())
}

func (a arc) evaluate(values []int64) int64 {
	holds := func(l literal) bool { return l.holds(values) }
	return bit(holds(a.stops[a.from]) && holds(a.stops[a.to]) && !slices.ContainsFunc(a.stops[a.from+1:a.to], holds))
}

func (a arc) describe() (string, bool) { return "next", true }

func (a arc) hold(b *builder, _ atom, _ side) { a.write(b) }

// write adds the flow. The path is busy at a stop if it visits it, or if it has
// left an earlier stop whose reach includes this one and has not come down yet.
// It can be busy only once.
func (s *sequence) write(b *builder) {
	if s.written {
		return
	}
	s.written, b.part = true, s.part
	entering := make([][]literal, len(s.stops))
	freed := make([]total, len(s.stops)) // the flow whose reach ends at each stop
	var busy affine
	for i, stop := range s.stops {
		var leaving []literal
		for to := i + 1; to <= s.reach[i]; to++ {
			l := b.arc(s, i, to)
			leaving, entering[to] = append(leaving, l), append(entering[to], l)
		}
		unexplained, unfinished := stop.affine().minus(sumOf(entering[i]...)), stop.affine().minus(sumOf(leaving...))
		b.require(unexplained)
		b.require(unfinished)
		busy = busy.plus(unexplained)
		if len(entering[i]) > 0 {
			b.require(constant(1).minus(busy))
		}
		freed[s.reach[i]].add(unfinished, 1)
		busy = busy.minus(freed[i].affine())
		if len(busy.terms) > 4*shortTerms {
			busy = b.newNode(&sum{operand: busy}, 0, 1, len(busy.terms)).affine()
		}
	}
}
