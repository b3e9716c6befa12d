package moves

import (
	"asgc/backends/internal/search/state"
)

// A start is where a move begins: a mover, a place for it, which may be one that it
// cannot take, the place that it is to leave, and a mover to displace. Each may be none.
type start struct{ mover, place, home, other int32 }

const none = -1

var noStart = start{none, none, none, none}

// An aim fills in a part of a start: an origin the mover and perhaps more, a target the place.
type aim struct {
	name string
	fits func(*view) bool // nil if it always does
	draw func(v *view, s start) start
}

// The places of some aims in origins and targets.
const (
	anyMover, atFault, atImbalance = 0, 1, 2
	anyPlace, nearPlace            = 0, 1
)

var origins = [...]aim{
	anyMover:    {"anywhere", nil, drawMover},
	atFault:     {"fault", nil, drawFault},
	atImbalance: {"balance", func(v *view) bool { return v.state.Model.Sums[v.role.Other()].Columns > 0 }, drawImbalance},
}

var targets = [...]aim{
	anyPlace:  {"anywhere", nil, drawPlace},
	nearPlace: {"near", func(v *view) bool { return len(v.near) > 0 }, drawNear},
	{"history", func(v *view) bool { return v.history != nil }, drawFormer},
	{"cheap", func(v *view) bool { return v.cheapPlaces != nil }, drawCheap},
	{"neighbour", func(v *view) bool { return v.cheapPlaces != nil }, drawNeighbour},
	{"partner", func(v *view) bool { return v.partners != nil }, drawPartner},
	{"classmate", func(v *view) bool { return v.classesOf != nil }, drawClassmate},
}

func (v *view) offers(a *aim) bool { return !v.off(a.name) && (a.fits == nil || a.fits(v)) }

// aimsFor pairs origins with targets. Small moves get every pair, and the others a few.
func (v *view) aimsFor(p *placing) (pairs [][2]*aim) {
	if p == &rows {
		return [][2]*aim{{&origins[anyMover], &targets[anyPlace]}}
	}
	for i := range origins {
		for j := range targets {
			wanted := i <= atFault && (j <= nearPlace && !p.small || j != nearPlace && p.small)
			if i > atFault { // it chooses the place too
				wanted = p.small && j == anyPlace
			}
			if wanted && v.offers(&origins[i]) && v.offers(&targets[j]) {
				pairs = append(pairs, [2]*aim{&origins[i], &targets[j]})
			}
		}
	}
	return pairs
}

func drawMover(v *view, s start) start {
	s.mover = v.random.Below(len(v.movers.Members))
	return s
}

// drawPlace draws any admissible place, in the block of home if there is one.
func drawPlace(v *view, s start) start {
	switch {
	case v.blocks != nil && s.home != none:
		s.place = v.random.Pick(v.blocks[v.blockOf(s.home)])
	case v.admissible == nil:
		s.place = v.random.Below(len(v.places.Members))
	default:
		s.place = v.pick(v.admissible[s.mover])
	}
	return s
}

// drawNear draws a place by any of the rules for near places that fit the model.
func drawNear(v *view, s start) start { return v.near[v.random.Below(len(v.near))].draw(v, s) }

// nextPlace returns a place in the same block as like for a displaced mover, or none.
func (v *view) nextPlace(mover, like int32) int32 {
	s := start{mover, none, like, none}
	switch {
	case v.blocks != nil:
		return drawPlace(v, s).place
	case v.target == &targets[anyPlace] && v.history != nil:
		return drawFormer(v, s).place
	}
	return v.target.draw(v, s).place
}

// drawFault starts at a broken rule or, failing that, where a goal had cost at the last Survey.
func drawFault(v *view, s start) start {
	faults := v.costly
	if broken := v.state.Broken(); len(broken) > 0 {
		if fault, ok := v.state.BreachOf(v.random.Pick(broken)); ok {
			return v.startAt(fault)
		}
		faults = v.breaches
	}
	if len(faults) == 0 {
		return s
	}
	return v.startAt(faults[v.random.Below(len(faults))])
}

func (v *view) startAt(fault state.Fault) start {
	op, ok := v.Remedy(fault)
	if !ok || int(op.Assign) != v.role.Assign() {
		return noStart
	}
	return v.startOf(op)
}

// startOf returns the start of the moves that contain an op.
func (v *view) startOf(op state.Op) start {
	mover, place := op.Ends[v.role&1], op.Ends[v.role&1^1]
	if op.Sign > 0 {
		return start{mover, place, none, none}
	}
	return start{mover, none, place, none}
}

// Survey notes where rules are broken, where goals cost more than they might, and
// who has room. It takes time in proportion to the model.
func (g *Generator) Survey() {
	for _, v := range g.views {
		if v != nil {
			v.surveyBalance()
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
