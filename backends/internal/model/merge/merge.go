// Package merge rewrites a model so that items which hard rules keep together
// are one item, a cluster.
//
// A search then never parts them, and moves a family as easily as one guest. A
// group's size becomes a rule on its load, the total size of its clusters, which
// the search may break for a while at a price.
package merge

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/backends/internal/model/lift"
	"asgc/compile/ir"
)

// A Merger is a rewritten model whose assignments are as valid, and cost the same, as those of its
// original that they stand for. Its rules begin with the original's.
type Merger struct {
	Model    *ir.Model
	Clusters []*Clusters // by assign; nil where nothing is merged
}

// Clusters are the merged items of one assign.
type Clusters struct {
	Items [][]int32 // by cluster, ascending
	Of    []int32   // by item

	clusterOf, itemsOf *ir.Field
}

// New merges the bonded items of each assign that Fits. It returns nil if there are none.
func New(m *lift.Model) *Merger {
	all := make([]*Clusters, len(m.Relations))
	for assign := range all {
		if !Fits(m, assign) {
			continue
		}
		if c := clustersOf(m, lift.RoleOf(assign, ir.ItemSide)); len(c.Items) < len(c.Of) {
			all[assign] = c
		}
	}
	return newMerger(m, all)
}

// Of merges the items of one assign that Fits, given the cluster of each. The result
// has only those assignments of the original in which each cluster is in one group.
func Of(m *lift.Model, assign int, clusters []int32) *Merger {
	c := &Clusters{Of: clusters, Items: make([][]int32, slices.Max(clusters)+1)}
	for item, cluster := range clusters {
		c.Items[cluster] = append(c.Items[cluster], int32(item))
	}
	all := make([]*Clusters, len(m.Relations))
	all[assign] = c
	return newMerger(m, all)
}

// Fits reports whether an assign's items can be merged: each has at most one group, and there are no blocks.
func Fits(m *lift.Model, assign int) bool {
	roles := &m.Source.Assigns[assign].Roles
	return m.Widest(lift.RoleOf(assign, ir.ItemSide)) == 1 && roles[ir.ItemSide].Per == "" && roles[ir.GroupSide].Per == ""
}

func newMerger(m *lift.Model, all []*Clusters) *Merger {
	out := *m.Source
	out.Entities, out.Assigns, out.Rules = slices.Clone(out.Entities), slices.Clone(out.Assigns), slices.Clone(out.Rules)
	merger := &Merger{&out, all}
	var loads []*ir.Rule
	for index, c := range all {
		if c != nil {
			out.Assigns[index] = c.assign(m.Source.Assigns[index])
			out.Entities = append(out.Entities, c.itemsOf.Owner)
			loads = append(loads, merger.loadRule(m.Source.Assigns[index]))
		}
	}
	if loads == nil {
		return nil
	}
	copies := map[*ir.Expr]*ir.Expr{}
	for i, rule := range out.Rules {
		out.Rules[i] = expr.MapSets(rule, copies, merger.rewriteSet)
	}
	out.Rules = append(out.Rules, loads...)
	return merger
}

func clustersOf(m *lift.Model, role lift.Role) *Clusters {
	c := &Clusters{Of: slices.Repeat([]int32{-1}, m.Owners(role))}
	within := slices.DeleteFunc(slices.Clone(m.Bonds), func(b lift.Bond) bool { return b[0].Role != role || b[1].Role != role })
	for _, sites := range lift.Clusters(within) {
		var items []int32
		for _, site := range sites {
			items, c.Of[site.Owner] = append(items, site.Owner), int32(len(c.Items))
		}
		slices.Sort(items)
		c.Items = append(c.Items, items)
	}
	for item, cluster := range c.Of {
		if cluster < 0 {
			c.Of[item], c.Items = int32(len(c.Items)), append(c.Items, []int32{int32(item)})
		}
	}
	return c
}

// assign returns the assign of clusters that stands for one of items.
func (c *Clusters) assign(original *ir.Assign) *ir.Assign {
	out := *original
	items, groups := &out.Roles[ir.ItemSide], &out.Roles[ir.GroupSide]
	entity := &ir.Entity{Name: items.Owner.Name, Generated: true}
	c.clusterOf = &ir.Field{Owner: items.Owner, Type: expr.SetOf(entity).Member(), Values: values(c.Of)}
	c.itemsOf = &ir.Field{Owner: entity, Type: expr.SetOf(items.Owner)}
	sizes, largest := make([]ir.Sizes, len(c.Items)), 1
	for cluster, members := range c.Items {
		entity.IDs, c.itemsOf.Sets = append(entity.IDs, items.Owner.IDs[members[0]]), append(c.itemsOf.Sets, values(members))
		// Items that are together all have a group.
		if sizes[cluster], largest = items.Sizes[members[0]], max(largest, len(members)); len(members) > 1 {
			if sizes[cluster] = nil; !slices.ContainsFunc(members, func(item int32) bool { return !items.Sizes[item].Allows(1) }) {
				sizes[cluster] = ir.Sizes{{Least: 1, Most: 1}}
			}
		}
	}
	items.Owner, items.Sizes = entity, sizes
	groups.Block, groups.Sizes = make([]int32, len(c.Items)), slices.Clone(groups.Sizes)
	for group, own := range groups.Sizes {
		if len(own) > 0 {
			groups.Sizes[group] = ir.Sizes{{Least: (own[0].Least + largest - 1) / largest, Most: own[len(own)-1].Most}}
		}
	}
	return &out
}

func values(numbers []int32) []ir.Value {
	out := make([]ir.Value, len(numbers))
	for i, n := range numbers {
		out[i] = ir.Int(int64(n))
	}
	return out
}

// rewriteSet returns a decided set of the original in terms of clusters.
func (m *Merger) rewriteSet(set *ir.Expr) *ir.Expr {
	assign, c := m.Model.Assigns[set.Assign.Index], m.Clusters[set.Assign.Index]
	if c == nil {
		return set
	}
	clusters := c.itemsOf.Owner
	if set.Side == ir.ItemSide {
		cluster := expr.FieldOf(set.Args[0], c.clusterOf, expr.Indices(clusters))
		cluster.Optional = set.Args[0].Optional
		return expr.Held(assign, ir.ItemSide, cluster)
	}
	outer, cluster := expr.Each(m.Model, "cluster", expr.Held(assign, ir.GroupSide, set.Args[0]))
	inner, item := expr.Each(m.Model, "item", expr.FieldOf(cluster, c.itemsOf, set.Range))
	return expr.Operation(ir.OpCollect, set.Type, set.Range, []ir.Clause{outer, inner}, item)
}

// loadRule returns the rule that each group holds an allowed number of items.
func (m *Merger) loadRule(original *ir.Assign) *ir.Rule {
	groups, items := &original.Roles[ir.GroupSide], len(m.Clusters[original.Index].Of)
	least, most := &ir.Field{Owner: groups.Owner, Type: expr.NumberType}, &ir.Field{Owner: groups.Owner, Type: expr.NumberType}
	allowed, gaps := &ir.Field{Owner: groups.Owner, Type: ir.Type{Kind: ir.KindNumber, Set: true}}, false
	for _, sizes := range groups.Sizes {
		ends := ir.Span{Least: 1}
		if len(sizes) > 0 {
			ends = ir.Span{Least: min(sizes[0].Least, items+1), Most: min(sizes[len(sizes)-1].Most, items)}
		}
		least.Values, most.Values = append(least.Values, ir.Int(int64(ends.Least))), append(most.Values, ir.Int(int64(ends.Most)))
		gaps = gaps || len(sizes) > 1
		allowed.Sets = append(allowed.Sets, slices.DeleteFunc(expr.UpTo(ends.Most+1), func(n ir.Value) bool { return !sizes.Allows(int(n.N)) }))
	}
	each, group := expr.Each(m.Model, "group", expr.Every(groups.Owner))
	counts := expr.Wholes(0, items+1)
	load := expr.Size(m.rewriteSet(expr.Held(original, ir.GroupSide, group)))
	load.Range = counts
	body := expr.Condition(ir.OpIn, load, expr.FieldOf(group, allowed, counts))
	if !gaps {
		body = expr.And(expr.Condition(ir.OpLe, expr.FieldOf(group, least, counts), load), expr.Condition(ir.OpLe, load, expr.FieldOf(group, most, counts)))
	}
	return &ir.Rule{Name: "sizes of " + groups.String(), Verb: ir.Require, Clauses: []ir.Clause{each}, Body: body}
}

// Expand returns the assignment of items that one of clusters stands for. A nil
// merger changes nothing.
func (m *Merger) Expand(a ir.Assignment) ir.Assignment {
	return m.convert(a, func(c *Clusters, out []int32, cluster int32) []int32 { return append(out, c.Items[cluster]...) })
}

// Contract returns the assignment in which each cluster is where its first item is.
func (m *Merger) Contract(a ir.Assignment) ir.Assignment {
	return m.convert(a, func(c *Clusters, out []int32, item int32) []int32 {
		if cluster := c.Of[item]; c.Items[cluster][0] == item {
			return append(out, cluster)
		}
		return out
	})
}

func (m *Merger) convert(a ir.Assignment, add func(c *Clusters, out []int32, member int32) []int32) ir.Assignment {
	if m == nil || a == nil {
		return a
	}
	out := slices.Clone(a)
	for index, c := range m.Clusters {
		if c == nil {
			continue
		}
		out[index] = make([][]int32, len(a[index]))
		for group, members := range a[index] {
			for _, member := range members {
				out[index][group] = add(c, out[index][group], member)
			}
			slices.Sort(out[index][group])
		}
	}
	return out
}
