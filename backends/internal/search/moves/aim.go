package moves

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
	"asgc/backends/internal/search/state"
)

// begin returns a mover and a place for it, which may be one that it cannot
// take. The place is -1 if there is none.
func (g *Generator) begin(v *view, way Way) (mover, place int32) {
	mover = g.random.Below(len(v.movers.Members))
	switch way.Aim {
	case Lively:
		pairs := v.lively[0]
		if way.Kind == Hand || way.Kind == Resize {
			pairs = v.lively[1]
		}
		pair := pairs[g.random.Below(len(pairs))]
		return pair[0], pair[1]
	case Familiar:
		return mover, v.memory.recall(mover, g.random)
	case Balance:
		return g.beginBalance(v)
	case AtCost:
		switch site := g.hotSite(); {
		case site.Role == v.role:
			mover = site.Owner
		case site.Role != v.role.Other():
			return 0, -1
		case len(v.places.Members[site.Owner]) > 0 && g.random.OneIn(2):
			mover = g.random.Pick(v.places.Members[site.Owner])
		case len(g.spare[v.role]) > 0 && g.random.OneIn(2):
			return g.random.Pick(g.spare[v.role]), site.Owner
		default:
			return mover, site.Owner
		}
	case Anywhere:
	}
	return mover, g.anyPlace(v, mover)
}

func (g *Generator) anyPlace(v *view, mover int32) int32 {
	switch {
	case v.admissible == nil:
		return g.random.Below(len(v.places.Members))
	case len(v.admissible[mover]) == 0:
		return -1
	}
	return g.random.Pick(v.admissible[mover])
}

// nextPlace returns a place in the same block as like for a displaced mover, or -1.
func (g *Generator) nextPlace(v *view, mover, like int32) int32 {
	switch {
	case v.blocks != nil:
		block := v.movers.Block[like]
		if block < 0 {
			block = int32(v.movers.Blocks)
		}
		return g.random.Pick(v.blocks[block])
	case v.memory.places != nil:
		return v.memory.recall(mover, g.random)
	}
	return g.anyPlace(v, mover)
}

// A memory holds, for each mover, the places that it has lately left. What a
// search has accepted before is the best guide to what it will accept again,
// whatever the rules are. It starts from the cheapest places.
type memory struct {
	places []int32 // memorySize for each mover, the latest first; nil if there are few places anyway
}

const memorySize = 4

func newMemory(v *view, d *random.Source) memory {
	movers, places := len(v.movers.Members), len(v.places.Members)
	if places <= memorySize+1 || v.blocks != nil {
		return memory{}
	}
	m := memory{make([]int32, movers*memorySize)}
	for i := range m.places {
		m.places[i] = d.Below(places)
	}
	at := slices.IndexFunc(v.relation.Linear, func(l lift.Linear) bool { return l.StrideA != 0 && l.StrideB != 0 })
	if at < 0 || movers*places > 1<<22 {
		return m
	}
	costs := v.relation.Linear[at]
	var order []int32
	for mover := range int32(movers) {
		cost := func(place int32) int64 {
			op := state.OpOn(v.role, mover, place, 1)
			return costs.Cells[int(op.Ends[0])*costs.StrideA+int(op.Ends[1])*costs.StrideB]
		}
		order = order[:0]
		for place := range int32(places) {
			if v.admits(mover, place) && (len(order) < memorySize || cost(place) < cost(order[memorySize-1])) {
				order = append(order[:min(len(order), memorySize-1)], place)
				slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(cost(a), cost(b)) })
			}
		}
		copy(m.places[mover*memorySize:], order)
	}
	return m
}

func (m memory) recall(mover int32, d *random.Source) int32 {
	return m.places[mover*memorySize+d.Below(memorySize)]
}

func (m memory) note(mover, place int32) {
	if m.places == nil {
		return
	}
	own := m.places[mover*memorySize:][:memorySize]
	for i, carried := 0, place; i < memorySize; i++ {
		if own[i], carried = carried, own[i]; carried == place {
			return
		}
	}
}

// hotSite returns a set that breaks a rule or, failing that, one that had cost
// at the last Survey.
func (g *Generator) hotSite() lift.Site {
	if broken := g.state.Broken(); len(broken) > 0 {
		account := &g.state.Model.Accounts[g.random.Pick(broken)]
		if account.Node < 0 {
			return account.Site
		}
		return g.siteOf(account.Node)
	}
	if len(g.hot) == 0 {
		return lift.Site{Role: -1}
	}
	return g.hot[g.random.Below(len(g.hot))]
}

// siteOf follows a node back to a set that feeds it: at a maximum to the
// greater input, and elsewhere at random.
func (g *Generator) siteOf(node int32) lift.Site {
	graph := &g.state.Model.Graph
	for {
		note := &graph.Notes[node]
		if len(note.Inputs) == 0 {
			if read := g.state.ReadBy(node); len(read) > 0 {
				return read[g.random.Below(len(read))]
			}
			return note.Site
		}
		inputs := note.Inputs
		if graph.Nodes[node].Join == lift.JoinGreater {
			first, second := g.state.Input(node), g.state.Input(node+1)
			if first > second && note.Split > 0 {
				inputs = inputs[:note.Split]
			} else if second > first && note.Split < len(inputs) {
				inputs = inputs[note.Split:]
			}
		}
		node = g.random.Pick(inputs)
	}
}

// Survey notes where the goals and guides that have weight cost more than they
// might, and who has room. It takes time in proportion to the model.
func (g *Generator) Survey() {
	for i := range g.assigns {
		g.surveyBalance(&g.assigns[i])
	}
	g.surveyRoom()
	nodes := g.state.Model.Graph.Nodes
	costly, total := 0.0, 0.0
	for i := range nodes {
		if excess := g.excess(int32(i)); excess > 0 {
			costly, total = costly+1, total+excess
		}
	}
	// Each costly node is listed, and the costlier ones the more often. A formula
	// over many sets gets a few of them.
	const samples = 8
	g.hot = g.hot[:0]
	for i := range nodes {
		if excess := g.excess(int32(i)); excess > 0 {
			inputs := len(g.state.Model.Graph.Notes[i].Inputs)
			for range min(1+inputs*int(nodes[i].Depth), samples) + int(excess/total*costly) {
				g.hot = append(g.hot, g.siteOf(int32(i)))
			}
		}
	}
}

// excess returns by how much a node of a goal or guide costs more than its least.
func (g *Generator) excess(index int32) float64 {
	model := g.state.Model
	node, note := &model.Graph.Nodes[index], &model.Graph.Notes[index]
	if node.Account < 0 || model.IsRule(int(node.Account)) {
		return 0
	}
	weight := g.state.Weights[node.Account] * float64(node.Coefficient)
	return weight*float64(g.state.Output(index)) - min(weight*note.Least, weight*note.Most)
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
	}
}
