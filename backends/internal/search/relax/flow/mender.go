package flow

import (
	"asgc/compile/ir"
)

const (
	// A mender keeps at most so many costs of arcs, and so perhaps only the first levels.
	mostKeptCosts = 1 << 24
	// A pair's first surcharge is this part of the mean cost of a pair, or 1. It then mostly just breaks a tie.
	firstSurchargeShare = 32
	// stepsForWork is how many arcs or nodes the simplex visits for a unit of state.State.Work.
	stepsForWork = 8
)

// A Mender solves a flow again with surcharges on some pairs, from the last
// solution and on its arcs alone. It serves one goroutine.
type Mender struct{ networks []*surcharged }

type surcharged struct {
	simplex
	base       *network
	costs      [][]int64 // by stage and arc
	surcharges []int64   // by arc
	first      int64
	held       map[[2]int32]int32 // the arcs of the pairs that have flow
}

// NewMender returns a mender that starts from the solution, which must have an assignment.
func (s *Solution) NewMender() *Mender {
	m := &Mender{}
	for _, n := range s.networks {
		own := &surcharged{simplex: n.clone(), base: n, surcharges: make([]int64, len(n.arcs)), held: map[[2]int32]int32{}}
		total, count := 0.0, 1.0
		for at := range min(len(n.stages), 1+mostKeptCosts/len(n.arcs)) {
			costs := make([]int64, len(n.arcs))
			for i, o := range n.origins {
				if costs[i] = n.costOf(o, at); at == 0 && o.kind == pairArc {
					total, count = total+float64(max(costs[i], -costs[i])), count+1
				}
			}
			own.costs = append(own.costs, costs)
		}
		own.first = max(1, int64(total/count/firstSurchargeShare))
		own.noteHeld()
		m.networks = append(m.networks, own)
	}
	return m
}

func (n *surcharged) noteHeld() {
	clear(n.held)
	for i, o := range n.base.origins {
		if o.kind == pairArc && n.arcs[i].flow > 0 {
			n.held[o.ends] = int32(i)
		}
	}
}

// Surcharge doubles what a pair of the last solution costs extra, at the first level.
func (m *Mender) Surcharge(assign int, pair [2]int32) {
	n := m.networks[assign]
	if arc, held := n.held[pair]; held {
		n.surcharges[arc] = min(max(2*n.surcharges[arc], n.first), n.base.mostCost()/2)
	}
}

// Relent halves the surcharges for which a draw is true.
func (m *Mender) Relent(draw func() bool) {
	for _, n := range m.networks {
		for arc, surcharge := range n.surcharges {
			if surcharge > 0 && draw() {
				n.surcharges[arc] /= 2
			}
		}
	}
}

// Solve returns the best assignment at the present surcharges, or a good one if it is stopped, and its work.
func (m *Mender) Solve(stopped func() bool) (a ir.Assignment, work int64) {
	for _, n := range m.networks {
		n.release()
		for at, costs := range n.costs {
			for i, cost := range costs {
				if n.arcs[i].cost = cost; at == 0 {
					n.arcs[i].cost += n.surcharges[i]
				}
			}
			if n.reprice(); !n.optimise(stopped) {
				break
			}
			n.fix()
			n.steps += int64(2 * len(costs))
		}
		n.noteHeld()
		a, work, n.steps = append(a, n.base.groupsOf(n.arcs)), work+n.steps/stepsForWork+int64(len(n.held)), 0
	}
	return a, work
}
