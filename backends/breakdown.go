package backends

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// worstKept is the most cases that a GoalDetail lists.
	worstKept = 20
	// mostZeros is the most bindings that are tried for ones that add nothing to a goal.
	mostZeros = 1_000_000
)

// A GoalDetail is a goal's value and the cases that do it most harm.
type GoalDetail struct {
	Goal
	// Worst lists up to twenty cases, the worst first: those that add most, or
	// for a goal to maximize those that add least.
	Worst []Share `json:"worst"`
}

// A Share is what one case adds to a goal's value.
type Share struct {
	Case
	Value float64 `json:"value"`
}

func goalDetails(m *ir.Model, a ir.Assignment, goals []Goal) []GoalDetail {
	details := []GoalDetail{}
	for _, rule := range m.Rules {
		if !rule.Verb.Hard() {
			details = append(details, GoalDetail{goals[len(details)], worstCases(m, a, itemised(m.AsWritten(rule)))})
		}
	}
	return details
}

// itemised gives a goal that is written as one sum the clauses of that sum.
func itemised(goal *ir.Rule) *ir.Rule {
	if len(goal.Clauses) > 0 || goal.Body.Op != ir.OpSum || goal.Verb != ir.Minimize && goal.Verb != ir.Maximize {
		return goal
	}
	out := *goal
	out.Clauses, out.Body = goal.Body.Clauses, goal.Body.Args[0]
	return &out
}

func worstCases(m *ir.Model, a ir.Assignment, goal *ir.Rule) []Share {
	worst, sign := []Share{}, 1.0
	if len(goal.Clauses) == 0 {
		return worst
	}
	if goal.Verb == ir.Maximize {
		sign = -1
	}
	note := func(binding eval.Binding, amount ir.Value) {
		value, at := amount.Float(), len(worst)
		for at > 0 && sign*worst[at-1].Value < sign*value {
			at--
		}
		if at < worstKept {
			worst = slices.Insert(worst[:min(len(worst), worstKept-1)], at, Share{bindingCase(m, binding), value})
		}
	}
	eval.Bindings(m, a, goal, note)
	if goal.Verb == ir.Maximize {
		zeros(m, a, goal, note)
	}
	return worst
}

// zeros visits the first few bindings whose value is 0, which eval.Bindings leaves out.
func zeros(m *ir.Model, a ir.Assignment, goal *ir.Rule, visit func(eval.Binding, ir.Value)) {
	machine := eval.NewMachine(m)
	machine.Use(eval.NewSets(m, a))
	body, found, tried := machine.Scalar(goal.Body), 0, 0
	machine.Loop(goal.Clauses, func() bool {
		if v := body(); !v.Blank() && v.N == 0 {
			visit(machine.Binding(goal), v)
			found++
		}
		tried++
		return found < worstKept && tried < mostZeros
	})()
}

// Meetings says how often the items of an assign share a group.
type Meetings struct {
	Assign string  `json:"assign"`
	Pairs  []int64 `json:"pairs"` // how many pairs of items meet 0, 1, 2… times
}

// meetings covers each assign whose items can meet again, if it has rounds or
// the model asks who meets.
func meetings(m *ir.Model, a ir.Assignment) []Meetings {
	list, sets := []Meetings{}, eval.NewSets(m, a)
	for _, assign := range m.Assigns {
		role := &assign.Roles[ir.ItemSide]
		several := func(sizes ir.Sizes) bool { return len(sizes) > 0 && sizes[len(sizes)-1].Most > 1 }
		asks := func(rule *ir.Rule) bool {
			return comparesItems(&ir.Expr{Clauses: rule.Clauses, Args: []*ir.Expr{rule.Body}}, assign)
		}
		if role.Blocks > 1 || slices.ContainsFunc(role.Sizes, several) && slices.ContainsFunc(m.Rules, asks) {
			list = append(list, Meetings{assign.Name(), countMeetings(assign, sets)})
		}
	}
	return list
}

// comparesItems reports whether e intersects the groups of two of an assign's items.
func comparesItems(e *ir.Expr, assign *ir.Assign) bool {
	other := func(arg *ir.Expr) bool { return arg.Assign != assign || arg.Side != ir.ItemSide }
	found := e.Op == ir.OpIntersect && !slices.ContainsFunc(e.Args, other)
	e.Children(func(child *ir.Expr) { found = found || child.Decided && comparesItems(child, assign) })
	return found
}

func countMeetings(assign *ir.Assign, sets eval.Sets) []int64 {
	items := assign.Roles[ir.ItemSide].Owner.Len()
	pairs, times := []int64{int64(items) * int64(items-1) / 2}, make([]int, items)
	var met []int32
	for item := range int32(items) {
		for _, group := range sets.Members(assign, ir.ItemSide, item) {
			for _, other := range sets.Members(assign, ir.GroupSide, group) {
				if other >= item {
					break
				}
				// The pair moves up from one count to the next.
				if times[other]++; times[other] == len(pairs) {
					pairs = append(pairs, 0)
				}
				pairs[times[other]-1]--
				pairs[times[other]]++
				met = append(met, other)
			}
		}
		for _, other := range met {
			times[other] = 0
		}
		met = met[:0]
	}
	return pairs
}
