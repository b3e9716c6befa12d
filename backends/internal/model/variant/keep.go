package variant

import (
	"errors"
	"math"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Keeping is a variant that counts the pairs in which an assignment differs
// from an old one. Its rules begin with those of the original, in their order.
type Keeping struct {
	Model *ir.Model
	Old   ir.Assignment

	level int
	// Where changes share a level with goals: what one adds to its cost, and the
	// factor by which its Den has grown. Otherwise both are 0.
	price, factor int64
}

// KeepFirst puts the fewest changes before every goal.
func KeepFirst(m *ir.Model, old ir.Assignment) *Keeping { return keepAt(m, old, 0) }

// KeepLast puts the fewest changes after every goal.
func KeepLast(m *ir.Model, old ir.Assignment) *Keeping { return keepAt(m, old, len(m.Levels)) }

func keepAt(m *ir.Model, old ir.Assignment, level int) *Keeping {
	d := newDraft(m)
	d.insertLevel(level)
	d.countChanges(old, level, ir.Int(1))
	return &Keeping{Model: d.Model, Old: old, level: level}
}

// ErrOverflow means that the costs would not fit with that price on a change.
var ErrOverflow = errors.New("the change cost is too large, or has too many decimal places, for the goals of this model")

// KeepPriced adds a positive price for each change to the highest level.
func KeepPriced(m *ir.Model, old ir.Assignment, price ir.Value) (*Keeping, error) {
	if len(m.Levels) == 0 {
		return KeepFirst(m, old), nil
	}
	price = price.Reduced()
	d, before := newDraft(m), m.Levels[0].Den
	den, pairs := ir.LCM(before, price.D), float64(m.Pairs()+1)
	if den == 0 || 2*pairs*price.Float()*float64(den) > ir.MaxScaled/2 || den != before && reach(m, 0)*float64(den) > ir.MaxScaled/2 {
		return nil, ErrOverflow
	}
	d.Levels[0].Den, d.Levels[0].Maximize = den, false
	d.countChanges(old, 0, price)
	return &Keeping{Model: d.Model, Old: old, price: price.Scaled(den), factor: den / before}, nil
}

// reach returns a limit on the magnitude of a level's value.
func reach(m *ir.Model, level int) float64 {
	magnitude := func(r ir.Range) float64 { return max(math.Abs(r.Low), math.Abs(r.High)) }
	longest, total := 0, 0.0
	for _, entity := range m.Entities {
		longest = max(longest, entity.Len())
	}
	for _, rule := range m.Rules {
		if rule.Verb.Hard() || rule.Level != level {
			continue
		}
		most := magnitude(rule.Weight.Range) * max(magnitude(rule.Body.Range), 1)
		for _, clause := range rule.Clauses {
			members := max(longest, len(clause.Set.Members))
			if entity := clause.Set.Type.Entity; entity != nil {
				members = entity.Len()
			}
			most *= math.Pow(float64(members), float64(len(clause.Vars)))
		}
		total += most
	}
	return total
}

// countChanges adds goals whose values come to weight times the number of
// changes: every old pair costs 1, which assigning it takes back, and so does
// every new pair.
func (d draft) countChanges(old ir.Assignment, level int, weight ir.Value) {
	goal := func(body *ir.Expr, clauses ...ir.Clause) {
		d.Rules = append(d.Rules, &ir.Rule{Name: "changes", Verb: ir.Minimize, Clauses: clauses, Body: body, Weight: expr.Constant(weight), Level: level})
	}
	pairs := 0
	for i, assign := range d.Assigns {
		for _, items := range old[i] {
			pairs += len(items)
		}
		eachGroup, group := expr.Each(d.Model, "group", expr.Every(assign.Roles[ir.GroupSide].Owner))
		eachItem, item := expr.Each(d.Model, "item", expr.Held(assign, ir.GroupSide, group))
		goal(d.changeCost(assign, old[i], group, item), eachGroup, eachItem)
	}
	goal(expr.Whole(pairs))
}

// changeCost is -1 for a group and an item that are an old pair, and otherwise 1.
func (d draft) changeCost(assign *ir.Assign, old [][]int32, group, item *ir.Expr) *ir.Expr {
	itemType, groupType := assign.Roles[ir.ItemSide].Owner, assign.Roles[ir.GroupSide].Owner
	costs := &ir.Matrix{Name: "change", Rows: groupType, Columns: itemType, Type: expr.NumberType, Sparse: map[int64]ir.Value{}, Default: ir.Int(1)}
	for g, items := range old {
		for _, i := range items {
			costs.Sparse[int64(g)*int64(itemType.Len())+int64(i)] = ir.Int(-1)
		}
	}
	cost := expr.Operation(ir.OpLookup, expr.NumberType, expr.Wholes(-1, 1), nil, group, item)
	cost.Matrix, d.Matrices = costs, append(d.Matrices, costs)
	return cost
}

// First reports whether the first level counts changes and nothing else.
func (k *Keeping) First() bool { return k.level == 0 && k.price == 0 }

// Last reports whether changes are counted below all of the original's levels, of which there are some.
func (k *Keeping) Last() bool { return k.level > 0 }

// Costs returns what a is worth in the original model, given its costs in the variant.
func (k *Keeping) Costs(a ir.Assignment, costs []int64) []int64 {
	costs = slices.Clone(costs)
	if k.price == 0 {
		return slices.Delete(costs, k.level, k.level+1)
	}
	costs[0] = (costs[0] - k.price*int64(len(Changes(k.Old, a)))) / k.factor
	return costs
}

// Fewest returns a number of changes that the sizes alone make necessary. A
// change moves one owner on each side by one towards its sizes, at best.
func (k *Keeping) Fewest() int64 {
	bare := *k.Model
	bare.Rules = nil
	distances := make([][2]int64, len(bare.Assigns))
	for _, misfit := range eval.Score(&bare, k.Old).Misfits {
		distances[misfit.Assign.Index][misfit.Side] += int64(Distance(misfit))
	}
	var total int64
	for _, sides := range distances {
		total += max(sides[0], sides[1])
	}
	return total
}

// Distance returns by how many members a misfit misses its nearest size, or 1
// if it has no size at all.
func Distance(misfit eval.Misfit) int {
	nearest := 1
	for i, span := range misfit.Assign.Roles[misfit.Side].Sizes[misfit.Owner] {
		if distance := max(span.Least-misfit.Size, misfit.Size-span.Most); i == 0 || distance < nearest {
			nearest = distance
		}
	}
	return nearest
}

// A Change is a pair that only one of two assignments has.
type Change struct {
	Assign, Group, Item int
	Added               bool
}

// Changes lists the differences by assign and group, what is removed first.
func Changes(from, to ir.Assignment) []Change {
	var changes []Change
	for assign := range from {
		for group := range from[assign] {
			note := func(items, others []int32, added bool) {
				for _, item := range items {
					if _, both := slices.BinarySearch(others, item); !both {
						changes = append(changes, Change{assign, group, int(item), added})
					}
				}
			}
			note(from[assign][group], to[assign][group], false)
			note(to[assign][group], from[assign][group], true)
		}
	}
	return changes
}
