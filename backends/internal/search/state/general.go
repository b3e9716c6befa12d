package state

import (
	"cmp"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// general keeps the parts of the model that the evaluator works out. Each part
// notes which sets it read, and is worked out again when a move changes one.
type general struct {
	state   *State
	machine *eval.Machine
	parts   []part
	partOf  map[int32]int // by node
	readers [][][]int32   // by role and owner: the parts that read that set

	move  Move // in hand
	stamp int64
	due   []int32     // the parts that the move concerns
	read  []lift.Site // by the part in hand
	views []view      // the sets that the move changes, as they will be
	slab  []int32     // holds the views' members
}

type part struct {
	*lift.General
	value func() ir.Value
	cells []*ir.Value
	read  []lift.Site
	stamp int64
}

type view struct {
	site    lift.Site
	members []int32
}

func newGeneral(s *State) *general {
	g := &general{state: s, machine: eval.NewMachine(s.Model.Source), partOf: map[int32]int{}}
	for _, role := range s.Roles {
		g.readers = append(g.readers, make([][]int32, len(role.Members)))
	}
	for i := range s.Model.General {
		p := part{General: &s.Model.General[i]}
		p.value = g.machine.Scalar(p.Expr)
		for _, v := range p.Vars {
			p.cells = append(p.cells, g.machine.Cell(v))
		}
		g.parts, g.partOf[p.Node] = append(g.parts, p), i
	}
	return g
}

// ReadBy returns the sets that the evaluator last read for a node, if it feeds that node.
func (s *State) ReadBy(node int32) []lift.Site {
	if s.general != nil {
		if index, ok := s.general.partOf[node]; ok {
			return s.general.parts[index].read
		}
	}
	return nil
}

// Members gives the evaluator a set as it will be after the move in hand.
func (g *general) Members(assign *ir.Assign, side ir.Side, owner int32) []int32 {
	site := lift.Site{Role: lift.RoleOf(assign.Index, side), Owner: owner}
	if g.state.keeping {
		g.read = append(g.read, site)
	}
	members := g.state.Roles[site.Role].Members[owner]
	if !g.move.touches(site.Role, owner) {
		return members
	}
	for _, v := range g.views {
		if v.site == site {
			return v.members
		}
	}
	start := len(g.slab)
	g.slab = slices.Grow(append(g.slab, members...), len(g.move))
	members = g.slab[start:]
	for _, op := range g.move {
		if o, member, ok := op.on(site.Role); ok && o == owner {
			members = edited(members, member, op.Sign)
		}
	}
	g.slab, g.views = g.slab[:start+len(members)], append(g.views, view{site, members})
	return members
}

func (s *State) runGeneral(move Move) {
	g := s.general
	g.move, g.due, g.views, g.slab = move, g.due[:0], g.views[:0], g.slab[:0]
	g.stamp++
	for _, op := range move {
		for side, owner := range op.Ends {
			for _, index := range g.readers[int(2*op.Assign)+side][owner] {
				if g.parts[index].stamp != g.stamp {
					g.parts[index].stamp, g.due = g.stamp, append(g.due, index)
				}
			}
		}
	}
	for _, index := range g.due {
		if s.keeping || !s.graph.nodes[g.parts[index].Node].muted {
			g.rescore(index)
		}
	}
}

// refreshGeneral works out every part afresh.
func (s *State) refreshGeneral() {
	s.general.move = nil
	for index := range s.general.parts {
		s.general.rescore(int32(index))
	}
	s.propagate()
}

func (g *general) rescore(index int32) {
	p := &g.parts[index]
	for i, cell := range p.cells {
		*cell = p.Values[i]
	}
	g.read = g.read[:0]
	g.machine.Use(g)
	g.state.Work += 40
	value := int64(0)
	if v := p.value(); !v.Blank() {
		value = v.Scaled(p.Den)
	}
	graph := &g.state.graph
	graph.feed(p.Node, value-graph.nodes[p.Node].input)
	if g.state.keeping {
		g.subscribe(index)
	}
}

// subscribe makes the part a reader of just the sets that it has now read.
func (g *general) subscribe(index int32) {
	slices.SortFunc(g.read, compareSites)
	before, after := g.parts[index].read, slices.Compact(g.read)
	for _, site := range before {
		if _, still := slices.BinarySearchFunc(after, site, compareSites); !still {
			readers := &g.readers[site.Role][site.Owner]
			*readers = edited(*readers, index, -1)
		}
	}
	for _, site := range after {
		if _, already := slices.BinarySearchFunc(before, site, compareSites); !already {
			readers := &g.readers[site.Role][site.Owner]
			*readers = edited(*readers, index, 1)
		}
	}
	g.parts[index].read = append(g.parts[index].read[:0], after...)
}

func compareSites(a, b lift.Site) int {
	return cmp.Or(cmp.Compare(a.Role, b.Role), cmp.Compare(a.Owner, b.Owner))
}
