package measure

import (
	"math"

	"asgc/compile/ir"
)

// A size describes the number of a set's members, or of a loop's bindings.
type size struct {
	least, most float64 // under any assignment
	likely      float64 // the most, unless a decided set is far above its sizes
	typical     float64 // an estimate, on the low side, under a valid assignment
}

// leastLikely is a number of members that a decided set may have whatever its sizes.
const leastLikely = 64

func exactly(n float64) size { return size{n, n, n, n} }

// combined applies f to each figure of two sizes.
func combined(a, b size, f func(a, b float64) float64) size {
	g := func(a, b float64) float64 { return min(f(a, b), farthest) }
	return size{g(a.least, b.least), g(a.most, b.most), g(a.likely, b.likely), g(a.typical, b.typical)}
}

func (m *Measurer) sizeOf(e *ir.Expr) size {
	s := m.membersOf(e)
	if e.Type.Kind == ir.KindEntity {
		s = combined(s, exactly(float64(e.Type.Entity.Len())), math.Min)
	}
	return s
}

func (m *Measurer) membersOf(e *ir.Expr) size {
	var s size
	switch e.Op {
	case ir.OpConstSet:
		return exactly(float64(len(e.Members)))
	case ir.OpRange:
		return m.spanned(e.Args[0], e.Args[1])
	case ir.OpIf:
		yes, no := m.facts[e.Args[1]].size, m.facts[e.Args[2]].size
		s = combined(yes, no, math.Max)
		s.least = min(yes.least, no.least)
		return s
	case ir.OpSetOf:
		return m.union(e.Args)
	case ir.OpCollect:
		return m.collected(e)
	case ir.OpField:
		if s = m.field(e.Field).size; !e.Args[0].Optional {
			return s
		}
	case ir.OpAssigned:
		s = m.assigned(e.Assign, e.Side)
	case ir.OpIntersect:
		s = combined(m.facts[e.Args[0]].size, m.facts[e.Args[1]].size, math.Min)
	default:
		s = m.facts[e.Args[0]].size
	}
	s.least = 0
	return s
}

// spanned returns the size of a range. Ends that move together, such as a row's
// start and end, lie much closer than their own ranges show.
func (m *Measurer) spanned(first, last *ir.Expr) size {
	const short = 100
	s := exactly(max(math.Floor(last.Range.High)-math.Ceil(first.Range.Low)+1, 0))
	s.least = max(math.Floor(last.Range.Low)-math.Ceil(first.Range.High)+1, 0)
	if s.most-s.least <= short {
		return s
	}
	var most, total, count float64
	lengths := m.Apply(ir.OpSub, ir.Type{Kind: ir.KindNumber}, last, first)
	if m.eachValue(lengths, func(v ir.Value) {
		n := max(math.Floor(v.Float())+1, 0)
		most, total, count = max(most, n), total+n, count+1
	}) {
		return size{min(s.least, most), most, most, total / max(count, 1)}
	}
	return s
}

func (m *Measurer) union(parts []*ir.Expr) size {
	var total size
	for _, part := range parts {
		s := m.facts[part].size
		if !part.Type.Set {
			if s = exactly(1); part.Optional {
				s.least = 0
			}
		}
		least := max(total.least, s.least)
		total = combined(total, s, func(a, b float64) float64 { return a + b })
		total.least = least
	}
	return total
}

func (m *Measurer) collected(e *ir.Expr) size {
	s, member := m.bindings(e.Clauses), e.Args[0]
	if r := member.Range; r.Den != 0 {
		s = combined(s, exactly(math.Round((r.High-r.Low)*float64(r.Den))+1), math.Min)
	}
	if s.least = min(s.least, 1); member.Optional {
		s.least = 0
	}
	return s
}

// assigned returns the size of the decided sets on one side of an assign.
func (m *Measurer) assigned(assign *ir.Assign, side ir.Side) size {
	own, other := &assign.Roles[side], &assign.Roles[side.Other()]
	s, known := m.roles[own]
	if !known {
		_, allowed := SizeLimits(own)
		typical := max(required(own), required(other)) / float64(max(own.Owner.Len(), 1))
		s = size{most: float64(other.Owner.Len()), likely: max(2*allowed, leastLikely), typical: max(typical, 1)}
		m.roles[own] = s
	}
	return s
}

// required returns the fewest members that a role's owners hold in all.
func required(role *ir.Role) (total float64) {
	for _, sizes := range role.Sizes {
		if len(sizes) > 0 {
			total += float64(sizes[0].Least) * float64(role.Blocks)
		}
	}
	return total
}

// SizeLimits returns the fewest and the most members that the sizes let any one owner hold.
func SizeLimits(role *ir.Role) (fewest, most float64) {
	fewest = farthest
	for _, sizes := range role.Sizes {
		if len(sizes) > 0 {
			fewest = min(fewest, float64(sizes[0].Least)*float64(role.Blocks))
			most = max(most, float64(sizes[len(sizes)-1].Most)*float64(role.Blocks))
		}
	}
	for _, block := range role.Block {
		if block < 0 {
			most++
		}
	}
	return min(fewest, most), most
}

// walks returns the number of bindings that a walk makes of n members.
func walks(walk ir.Walk, n float64) float64 {
	switch walk {
	case ir.WalkPairs:
		return n * max(n-1, 0) / 2
	case ir.WalkConsecutive:
		return max(n-1, 0)
	}
	return n
}

func (m *Measurer) bindings(clauses []ir.Clause) size {
	total := exactly(1)
	for _, clause := range clauses {
		total = combined(total, m.facts[clause.Set].size, func(outer, n float64) float64 { return outer * walks(clause.Walk, n) })
		if clause.If != nil {
			total.least = 0
		}
	}
	return total
}
