package variant

import (
	"fmt"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/backends/internal/model/symmetry"
	"asgc/compile/ir"
)

// Differ returns m with a rule that an assignment differs from old in at least so
// many pairs, however the groups of each class are renamed. The classes' types
// must not be the items of any assign.
//
// Each old group of a class is compared with the most similar new one. That never
// overstates the difference, and is 0 only for a renaming of old.
func Differ(m *ir.Model, name string, old ir.Assignment, classes []symmetry.Class, pairs int) *ir.Model {
	d := newDraft(m)
	var parts []*ir.Expr
	renamed := map[*ir.Entity]map[int]bool{}
	for _, class := range classes {
		if renamed[class.Entity] == nil {
			renamed[class.Entity] = map[int]bool{}
		}
		for _, group := range class.Members {
			renamed[class.Entity][group] = true
		}
		parts = append(parts, d.classDistances(old, class)...)
	}
	for i, assign := range d.Assigns {
		if part := d.namedDistance(assign, old[i], renamed[assign.Roles[ir.GroupSide].Owner]); part != nil {
			parts = append(parts, part)
		}
	}
	d.Rules = append(d.Rules, &ir.Rule{Name: name, Verb: ir.Require, Body: expr.Condition(ir.OpLe, expr.Whole(pairs), total(parts))})
	return d.Model
}

// total adds whole numbers in a balanced tree, since there may be thousands.
func total(parts []*ir.Expr) *ir.Expr {
	switch len(parts) {
	case 0:
		return expr.Whole(0)
	case 1:
		return parts[0]
	}
	a, b := total(parts[:len(parts)/2]), total(parts[len(parts)/2:])
	return expr.Operation(ir.OpAdd, expr.NumberType, ir.Range{Low: a.Range.Low + b.Range.Low, High: a.Range.High + b.Range.High, Den: 1}, nil, a, b)
}

func indices[T int | int32](list []T) []ir.Value {
	values := make([]ir.Value, len(list))
	for i, index := range list {
		values[i] = ir.Int(int64(index))
	}
	return values
}

// namedDistance counts the changes in the groups of one assign that are not renamed.
func (d draft) namedDistance(assign *ir.Assign, old [][]int32, renamed map[int]bool) *ir.Expr {
	var groups []int
	pairs := 0
	for group, items := range old {
		if !renamed[group] {
			groups, pairs = append(groups, group), pairs+len(items)
		}
	}
	if groups == nil {
		return nil
	}
	eachGroup, group := expr.Each(d.Model, "group", expr.Entities(assign.Roles[ir.GroupSide].Owner, indices(groups)))
	eachItem, item := expr.Each(d.Model, "item", expr.Held(assign, ir.GroupSide, group))
	all := len(groups) * assign.Roles[ir.ItemSide].Owner.Len()
	sum := expr.Operation(ir.OpSum, expr.NumberType, expr.Wholes(-all, all), []ir.Clause{eachGroup, eachItem}, d.changeCost(assign, old, group, item))
	return total([]*ir.Expr{expr.Whole(pairs), sum})
}

// classDistances returns a number for each different content of a class's old
// groups: how far the new ones are from having as many with that content.
func (d draft) classDistances(old ir.Assignment, class symmetry.Class) []*ir.Expr {
	assigns := slices.DeleteFunc(slices.Clone(d.Assigns), func(a *ir.Assign) bool { return a.Roles[ir.GroupSide].Owner != class.Entity })
	var examples []int
	copies := map[string]int{}
	content := func(group int) (key string) {
		for _, assign := range assigns {
			key += fmt.Sprint(old[assign.Index][group])
		}
		return key
	}
	for _, group := range class.Members {
		if copies[content(group)]++; copies[content(group)] == 1 {
			examples = append(examples, group)
		}
	}
	var parts []*ir.Expr
	groups := expr.Entities(class.Entity, indices(class.Members))
	for _, example := range examples {
		eachGroup, distance := d.distanceFrom(assigns, old, example, groups)
		nearest := expr.Operation(ir.OpMin, expr.NumberType, distance.Range, eachGroup, distance)
		if n := copies[content(example)]; n > 1 {
			eachGroup, distance = d.distanceFrom(assigns, old, example, groups)
			matches := expr.Operation(ir.OpSum, expr.NumberType, expr.Wholes(0, len(class.Members)), eachGroup, expr.Condition(ir.OpLe, distance, expr.Zero))
			missing := expr.Operation(ir.OpSub, expr.NumberType, expr.Wholes(n-len(class.Members), n), nil, expr.Whole(n), matches)
			each := expr.Operation(ir.OpMul, expr.NumberType, expr.Wholes(n*int(nearest.Range.Low), n*int(nearest.Range.High)), nil, expr.Whole(n), nearest)
			nearest = expr.Operation(ir.OpGreatest, expr.NumberType, expr.Wholes(int(missing.Range.Low), max(n, int(each.Range.High))), nil, each, missing)
		}
		parts = append(parts, nearest)
	}
	return parts
}

// distanceFrom returns a clause over some groups, and the number of pairs in which the group differs from an old one.
func (d draft) distanceFrom(assigns []*ir.Assign, old ir.Assignment, example int, groups *ir.Expr) ([]ir.Clause, *ir.Expr) {
	eachGroup, group := expr.Each(d.Model, "group", groups)
	var parts []*ir.Expr
	for _, assign := range assigns {
		items, was := assign.Roles[ir.ItemSide].Owner, old[assign.Index][example]
		eachItem, item := expr.Each(d.Model, "item", expr.Held(assign, ir.GroupSide, group))
		cost := expr.IfElse(expr.Condition(ir.OpIn, item, expr.Entities(items, indices(was))), expr.Whole(-1), expr.One)
		sum := expr.Operation(ir.OpSum, expr.NumberType, expr.Wholes(-len(was), items.Len()-len(was)), []ir.Clause{eachItem}, cost)
		parts = append(parts, expr.Whole(len(was)), sum)
	}
	return []ir.Clause{eachGroup}, total(parts)
}
