package lift

import (
	"math"
	"slices"
)

// A function is tabulated if it has few inputs. One that divides is slow enough
// to be worth a longer table, while there are not too many of those.
const (
	maxTable     = 512
	maxLongTable = 1 << 15
	maxLongCells = 1 << 19
)

// finish turns the drafts that feed an account into the graph, and points the
// kernels at its nodes.
func (b *builder) finish() {
	b.addGuides()
	users := b.countUsers()
	home := b.fuse(users)
	place := b.layOut(users, home)
	for i := range b.Accounts {
		if a := &b.Accounts[i]; a.Node >= 0 {
			if a.Node = place[a.Node]; a.Node >= 0 {
				a.Site = b.Graph.Notes[a.Node].Site
			}
		}
	}
	for i := range b.Relations {
		r := &b.Relations[i]
		r.Forbidden.trim()
		if r.barred[0], r.barred[1] = r.Forbidden.tally(r.Groups, r.Items); r.Forbidden.Count() == 0 {
			r.Forbidden = Bits{}
		}
	}
	for role := range Role(len(b.rows)) {
		b.Sums = append(b.Sums, b.finishSums(role, place))
	}
	b.finishPartners(place)
	for _, g := range b.Guides {
		for _, nodes := range [...][]int32{g.Peaks, g.Nodes} {
			for i, node := range nodes {
				nodes[i] = place[node]
			}
		}
	}
	for _, p := range b.Pairs {
		placeSinks(p.Sinks, place)
		if b.compact(p); p.Exact && len(p.Sinks) > 0 && b.IsRule(int(p.Sinks[0])) {
			p.Surcharge = b.newAccount(1, nowhere)
		}
	}
	for _, s := range b.Sequences {
		placeSinks(s.Sinks, place)
	}
	for i := range b.Extremes {
		b.Extremes[i].Node = place[b.Extremes[i].Node]
	}
	for i := range b.General {
		b.General[i].Node = place[b.General[i].Node]
	}
	b.Extremes = slices.DeleteFunc(b.Extremes, func(e Extreme) bool { return e.Node < 0 })
	b.General = slices.DeleteFunc(b.General, func(g General) bool { return g.Node < 0 })
}

func placeSinks(sinks []Sink, place []int32) {
	for i, sink := range sinks {
		if sink < 0 && sink != NoSink {
			if sinks[i] = NoSink; place[^sink] >= 0 {
				sinks[i] = ^Sink(place[^sink])
			}
		}
	}
}

// countUsers counts the uses of each draft by accounts and by drafts in use.
func (b *builder) countUsers() []int32 {
	users := make([]int32, len(b.drafts))
	for i := len(b.drafts) - 1; i >= 0; i-- {
		d := b.drafts[i]
		if d.account >= 0 && d.coefficient != 0 {
			users[i]++
		}
		if users[i] == 0 {
			continue
		}
		for _, input := range d.inputs {
			for _, p := range input.parts {
				users[p.node]++
			}
		}
	}
	return users
}

// fuse appends each function to the draft that it is the only user of, and
// returns the draft that now gives each one's output.
func (b *builder) fuse(users []int32) []int32 {
	home := make([]int32, len(b.drafts))
	for i := range b.drafts {
		home[i] = int32(i)
		d := b.drafts[i]
		if users[i] == 0 || d.fed || d.stages == nil || users[d.inputs[0].parts[0].node] != 1 {
			continue
		}
		home[i] = home[d.inputs[0].parts[0].node]
		host := b.drafts[home[i]]
		host.stages = append(slices.Clip(host.stages), d.stages...)
		host.span, host.account, host.coefficient = d.span, d.account, d.coefficient
	}
	return home
}

// layOut builds the graph and returns each draft's node, or -1.
func (b *builder) layOut(users, home []int32) []int32 {
	g := &b.Graph
	place := make([]int32, len(b.drafts))
	functions := map[string]int32{}
	var edges [][]Edge
	for i := range b.drafts {
		d := b.drafts[i]
		if place[i] = -1; users[i] == 0 {
			continue
		}
		if home[i] != int32(i) {
			place[i] = place[home[i]]
			continue
		}
		place[i] = int32(len(g.Nodes))
		node := Node{Coefficient: d.coefficient, Account: d.account, Function: b.function(d, functions), Join: d.join}
		note := Note{Offset: d.inputs[0].constant, Least: d.span.low, Most: d.span.high, Site: d.site, Split: len(d.inputs[0].parts)}
		if note.Partner = d.partner; d.row != nil {
			note.Members = d.row.members
		}
		for slot, input := range d.inputs {
			for _, p := range input.parts {
				from := place[p.node]
				edges[from] = append(edges[from], Edge{place[i] + int32(slot), p.coefficient})
				node.Depth, note.Inputs = max(node.Depth, g.Nodes[from].Depth+1), append(note.Inputs, Edge{from, p.coefficient})
			}
		}
		if len(note.Inputs) > 0 {
			note.Site = g.commonSite(note.Inputs)
		}
		g.Nodes, g.Notes, edges = append(g.Nodes, node), append(g.Notes, note), append(edges, nil)
		if d.join != JoinNone {
			g.Nodes = append(g.Nodes, Node{Account: -1, Depth: node.Depth, Join: JoinSecond})
			g.Notes, edges = append(g.Notes, Note{Offset: d.inputs[1].constant, Site: nowhere, Partner: nowhere}), append(edges, nil)
		}
		g.Depth = max(g.Depth, int(node.Depth)+1)
	}
	for i, out := range edges {
		g.Nodes[i].From = int32(len(g.Edges))
		g.Edges = append(g.Edges, out...)
		g.Nodes[i].To = int32(len(g.Edges))
	}
	return place
}

// commonSite returns the one set on which all the inputs depend, if there is one.
func (g *Graph) commonSite(inputs []Edge) Site {
	site := g.Notes[inputs[0].Node].Site
	if slices.ContainsFunc(inputs, func(e Edge) bool { return g.Notes[e.Node].Site != site || g.Notes[e.Node].Partner != nowhere }) {
		return nowhere
	}
	return site
}

// function returns the index of a draft's function, adding it if it is new.
func (b *builder) function(d *draft, known map[string]int32) int32 {
	f := Function{Stages: d.stages}
	size := 0
	inputs, divides := d.domain.high-d.domain.low, func(s Stage) bool { return s.Argument > 1 && s.Shape != ShapePower }
	if len(d.stages) > 0 && inputs < maxTable ||
		inputs < maxLongTable && b.tabulated < maxLongCells && slices.ContainsFunc(d.stages, divides) {
		f.Low = int64(math.Floor(d.domain.low))
		size = int(int64(math.Ceil(d.domain.high))-f.Low) + 1
	}
	b.key = appendStages(appendKey(b.key[:0], f.Low, int64(size)), d.stages)
	index, ok := known[string(b.key)]
	if !ok {
		b.tabulated += size
		for i := range int64(size) {
			f.Table = append(f.Table, f.compute(f.Low+i))
		}
		index = int32(len(b.Graph.Functions))
		known[string(b.key)], b.Graph.Functions = index, append(b.Graph.Functions, f)
	}
	return index
}
