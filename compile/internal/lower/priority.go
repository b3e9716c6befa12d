package lower

import (
	"fmt"
	"math"
	"slices"

	"asgc/compile/eval"
	"asgc/compile/internal/check"
	"asgc/compile/ir"
)

// maxPriorities is the most values that one goal's priority may take. Back ends settle them one after another.
const maxPriorities = 1000

// A ranked rule is a hard rule, or the bindings of a goal that have one priority.
type ranked struct {
	*check.Rule
	priority int
	shared   bool // the priority depends on the binding
	lowered  *ir.Rule
}

// byPriority returns a goal's parts, the highest priority first.
func (l *lowerer) byPriority(goal *check.Rule) []*ranked {
	if goal.Priorities == nil {
		return []*ranked{{Rule: goal}}
	}
	values, ok := l.valuesOf(goal.Priorities, "this priority")
	if !ok {
		return nil
	}
	if len(values) > maxPriorities {
		l.report.Error(goal.Priority, "use it as a weight", "this priority takes %d values, more than the limit of %d", len(values), maxPriorities)
		return nil
	}
	slices.SortFunc(values, ir.Value.Compare)
	var parts []*ranked
	for _, v := range slices.Backward(values) {
		if v.D != 1 || v.N < math.MinInt32 || v.N > math.MaxInt32 {
			l.report.Error(goal.Priority, "it is "+eval.Format(l.model, numberType, v), "a priority must be a whole number of at most nine digits")
			return nil
		}
		parts = append(parts, &ranked{Rule: goal, priority: int(v.N), shared: len(goal.Priorities.Clauses) > 0})
	}
	return parts
}

// confine keeps the bindings of a goal that have the part's priority, and names it for that.
func (l *lowerer) confine(goal *ir.Rule, part *ranked) bool {
	m, priority := l.measure, l.expr(part.Priority)
	if priority == nil {
		return false
	}
	at := len(goal.Clauses) - 1
	needed := func(v *ir.Var) bool { return slices.Contains(m.Free(priority), v) }
	for at > 0 && !slices.ContainsFunc(goal.Clauses[at].Vars, needed) {
		at--
	}
	boolType, clause := ir.Type{Kind: ir.KindBool}, &goal.Clauses[at]
	matches := m.Apply(ir.OpEq, boolType, priority, m.Number(int64(part.priority)))
	if clause.If != nil {
		matches = m.Apply(ir.OpAnd, boolType, clause.If, matches)
	}
	clause.If, goal.Name = matches, fmt.Sprintf("%s (priority %d)", goal.Name, part.priority)
	return true
}
