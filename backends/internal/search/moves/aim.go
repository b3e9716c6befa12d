package moves

import (
	"asgc/backends/internal/search/state"
)

// A start is where a move begins: a mover, a place for it, which may be one that
// it cannot take, and perhaps the place that it is to leave. Either is -1 for none.
type start struct{ mover, place, home int32 }

var noStart = start{0, -1, -1}

func (g *Generator) begin(v *view, way Way) start {
	mover := g.random.Below(len(v.movers.Members))
	switch way.Aim {
	case Recent:
		pairs := v.recent[0]
		if way.Kind == Hand || way.Kind == Resize {
			pairs = v.recent[1]
		}
		pair := pairs[g.random.Below(len(pairs))]
		return start{pair[0], pair[1], -1}
	case Candidate:
		return start{mover, v.candidates.draw(mover, g.random), -1}
	case Balance:
		return g.beginBalance(v)
	case Partner:
		if len(v.partners[mover]) == 0 {
			return noStart
		}
		return start{mover, g.pick(v.movers.Members[g.random.Pick(v.partners[mover])]), -1}
	case AtFault:
		return g.beginAtFault(v)
	default:
		return start{mover, g.anyPlace(v, mover), -1}
	}
}

// pick returns an element of a list, or -1 if it is empty.
func (g *Generator) pick(list []int32) int32 {
	if len(list) == 0 {
		return -1
	}
	return g.random.Pick(list)
}

func (g *Generator) anyPlace(v *view, mover int32) int32 {
	if v.admissible == nil {
		return g.random.Below(len(v.places.Members))
	}
	return g.pick(v.admissible[mover])
}

// nextPlace returns a place in the same block as like for a displaced mover, or -1.
func (g *Generator) nextPlace(v *view, mover, like int32) int32 {
	switch {
	case v.blocks != nil:
		return g.random.Pick(v.blocks[v.blockOf(like)])
	case v.partners != nil && len(v.partners[mover]) > 0:
		return g.pick(v.movers.Members[g.random.Pick(v.partners[mover])])
	case v.candidates.places != nil:
		return v.candidates.draw(mover, g.random)
	}
	return g.anyPlace(v, mover)
}

// beginAtFault starts at a broken rule or, failing that, where a goal had cost at the last Survey.
func (g *Generator) beginAtFault(v *view) start {
	faults := g.costly
	if broken := g.state.Broken(); len(broken) > 0 {
		if fault, ok := g.state.BreachOf(g.random.Pick(broken)); ok {
			return g.beginAt(v, fault)
		}
		faults = g.breaches
	}
	if len(faults) == 0 {
		return noStart
	}
	return g.beginAt(v, faults[g.random.Below(len(faults))])
}

func (g *Generator) beginAt(v *view, fault state.Fault) start {
	op, ok := g.Remedy(fault)
	if !ok || int(op.Assign) != v.role.Assign() {
		return noStart
	}
	mover, place := op.Ends[v.role&1], op.Ends[v.role&1^1]
	switch {
	case op.Sign > 0:
		return start{mover, place, -1}
	case v.blocks != nil:
		return start{mover, g.nextPlace(v, mover, place), place}
	}
	return start{mover, g.anyPlace(v, mover), place}
}

// Survey notes where rules are broken, where goals cost more than they might, and
// who has room. It takes time in proportion to the model.
func (g *Generator) Survey() {
	for _, v := range g.views {
		if v != nil {
			g.surveyBalance(v)
		}
	}
	g.surveyRoom()
	g.breaches, g.costly = g.state.Breaches(g.breaches[:0]), g.state.Costly(g.costly[:0])
	// Formulas that cost more than most are listed again, in proportion.
	count, total := 0.0, 0.0
	for _, fault := range g.costly {
		if fault.Node >= 0 {
			count, total = count+1, total+g.state.Excess(fault.Node)
		}
	}
	for _, fault := range g.costly {
		for i := 0; fault.Node >= 0 && i < int(g.state.Excess(fault.Node)/total*count); i++ {
			g.costly = append(g.costly, fault)
		}
	}
}

// surveyRoom lists each role's owners that have room, unless they are many enough
// to be met by chance.
func (g *Generator) surveyRoom() {
	for role := range g.state.Roles {
		r, spare := &g.state.Roles[role], g.spare[role][:0]
		for owner, members := range r.Members {
			if len(members) < int(r.Limits[owner].Most)*r.Blocks {
				spare = append(spare, int32(owner))
			}
		}
		if g.spare[role] = spare; len(spare)*glance > 2*len(r.Members) {
			g.spare[role] = spare[:0]
		}
		g.state.Work += int64(len(r.Members) / 4)
	}
}
