package eval

import (
	"slices"

	"asgc/compile/ir"
)

// MaxExamples is the most bindings that a Breach keeps.
const MaxExamples = 100

// A Report is the score of an assignment.
type Report struct {
	Costs    []int64    // one for each level; see ir.Level
	Values   []ir.Value // one for each of Model.Rules: a goal's value, or a rule's number of broken bindings
	Breaches []Breach   // the broken rules, in the order written
	Misfits  []Misfit   // the broken sizes
}

// Valid reports whether every rule and size holds.
func (r *Report) Valid() bool { return len(r.Breaches) == 0 && len(r.Misfits) == 0 }

// A Breach is a hard rule that does not hold.
type Breach struct {
	Rule     *ir.Rule
	Count    int       // the number of bindings that break it
	Examples []Binding // the first of them
}

// A Misfit is an owner that holds a number of members that its sizes do not allow.
type Misfit struct {
	Assign *ir.Assign
	Side   ir.Side
	Owner  int
	Block  int
	Size   int
}

// A Binding gives the values of a rule's names, in the order of its clauses.
type Binding []Bound

// A Bound is a name and its value.
type Bound struct {
	Var   *ir.Var
	Value ir.Value
}

// Score evaluates every rule, size and goal.
func Score(m *ir.Model, a ir.Assignment) *Report {
	sets := NewSets(m, a)
	x := NewMachine(m)
	x.Use(sets)
	report := &Report{Costs: make([]int64, len(m.Levels)), Misfits: misfits(m, sets)}
	for _, rule := range m.Rules {
		value := x.scoreRule(rule, report)
		report.Values = append(report.Values, value)
		if rule.Verb.Hard() {
			continue
		}
		if rule.Verb == ir.Maximize {
			value = negate(value)
		}
		report.Costs[rule.Level] += value.Scaled(m.Levels[rule.Level].Den)
	}
	return report
}

func (x *Machine) scoreRule(rule *ir.Rule, report *Report) ir.Value {
	total, breach := ir.Int(0), Breach{Rule: rule}
	x.Amounts(rule, func(amount ir.Value) {
		sum, fits := add(total, amount)
		total = checked(rule.Body, sum, fits)
		if rule.Verb.Hard() {
			if breach.Count++; breach.Count <= MaxExamples {
				breach.Examples = append(breach.Examples, x.Binding(rule))
			}
		}
	})()
	if breach.Count > 0 {
		report.Breaches = append(report.Breaches, breach)
	}
	return total.Reduced()
}

// Bindings calls visit for each binding of the rule whose amount is not zero.
// The amount is what it adds to a goal's value, or 1 if it breaks a hard rule.
func Bindings(m *ir.Model, a ir.Assignment, rule *ir.Rule, visit func(binding Binding, amount ir.Value)) {
	x := NewMachine(m)
	x.Use(NewSets(m, a))
	x.Amounts(rule, func(amount ir.Value) { visit(x.Binding(rule), amount) })()
}

// Amounts returns a function that visits each amount of the rule, as Bindings
// does, under the machine's present Sets and variables.
func (x *Machine) Amounts(rule *ir.Rule, visit func(ir.Value)) func() {
	body, weight := x.Scalar(rule.Body), func() ir.Value { return ir.Int(1) }
	if rule.Weight != nil {
		weight = x.Scalar(rule.Weight)
	}
	wanted, gates := rule.Verb == ir.Require || rule.Verb == ir.Prefer, gatesOf(rule.Body)
	if wanted {
		gates = gatesOfFailure(rule.Body)
	}
	loop := x.gatedLoop(rule.Clauses, gates, func() bool {
		v := body()
		if wanted {
			v = ir.Truth(!v.True())
		}
		if v.N != 0 {
			if amount, fits := multiply(v, weight()); checked(rule.Body, amount, fits).N != 0 {
				visit(amount)
			}
		}
		return true
	})
	return func() { loop() }
}

// Binding returns the present values of a rule's names.
func (x *Machine) Binding(rule *ir.Rule) Binding {
	var binding Binding
	for _, clause := range rule.Clauses {
		for _, v := range clause.Vars {
			binding = append(binding, Bound{v, *x.Cell(v)})
		}
	}
	return binding
}

func misfits(m *ir.Model, sets Sets) []Misfit {
	var found []Misfit
	for _, assign := range m.Assigns {
		for side := range ir.Side(2) {
			role := &assign.Roles[side]
			sizes := make([]int, role.Blocks)
			for owner := range role.Owner.Len() {
				clear(sizes)
				for _, member := range sets.Members(assign, side, int32(owner)) {
					if block := role.Block[member]; block >= 0 {
						sizes[block]++
					}
				}
				for block, size := range sizes {
					if !role.Sizes[owner].Allows(size) {
						found = append(found, Misfit{assign, side, owner, block, size})
					}
				}
			}
		}
	}
	return found
}

// bothSides holds an assignment by assign, side and owner.
type bothSides [][2][][]int32

// NewSets returns the decided sets of an assignment, which must not change
// while they are in use.
func NewSets(m *ir.Model, a ir.Assignment) Sets {
	sets := make(bothSides, len(m.Assigns))
	for i, assign := range m.Assigns {
		byItem := make([][]int32, assign.Roles[ir.ItemSide].Owner.Len())
		for group, items := range a[i] {
			if !slices.IsSorted(items) {
				panic("the items of a group are out of order")
			}
			for _, item := range items {
				byItem[item] = append(byItem[item], int32(group))
			}
		}
		sets[i] = [2][][]int32{ir.ItemSide: byItem, ir.GroupSide: a[i]}
	}
	return sets
}

func (s bothSides) Members(assign *ir.Assign, side ir.Side, owner int32) []int32 {
	return s[assign.Index][side][owner]
}
