package exhaustive

import (
	"context"
	"fmt"

	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// maxPairs is the most (item, group) pairs that a model may have.
	maxPairs = 20_000

	// maxSteps is the most work that unrolling may take: a second or two, and 300 MB.
	maxSteps = 3_000_000
)

// An unrolled model is a circuit in which the sizes and rules are required.
type unrolled struct {
	*circuit
	layout
}

// A layout says where the parts of a model are in its circuit.
type layout struct {
	model    *ir.Model
	first    []int32 // for each assign, the gate of its first pair; the rest follow item by item
	pairs    int32   // the pairs are the gates from 1 to this
	quotas   []quota
	costs    []wire // for each level, at most its cost
	loosened int    // how many parts of the model have no exact gate
}

// A quota is the size of one block of one owner.
type quota struct {
	pairs    []int32
	count    wire
	failures int // how often a decision in it has led straight to a dead end
}

// pair returns the input that says whether an owner holds a member.
func (m *layout) pair(assign *ir.Assign, side ir.Side, owner, member int) wire {
	if side == ir.GroupSide {
		owner, member = member, owner
	}
	return wire{gate: m.first[assign.Index] + int32(owner*assign.Roles[ir.GroupSide].Owner.Len()+member), scale: 1}
}

type unroller struct {
	builder
	layout
	ctx     context.Context
	machine *eval.Machine
	free    map[*ir.Expr][]*ir.Value
	numbers map[instance]number
	sets    map[instance]set
	checkAt int  // the number of steps at which to look at ctx and the limit next
	stopped bool // by one of them
}

// step counts work, and reports whether to go on. If not, everything is lost.
func (u *unroller) step(n int) bool {
	if u.steps += n; u.steps >= u.checkAt {
		u.checkAt = u.steps + 4096
		u.stopped = u.steps > maxSteps || u.ctx.Err() != nil
	}
	u.lost = u.lost || u.stopped
	return !u.stopped
}

// unroll returns ctx's error or a *run.TooLargeError. If the circuit has
// failed, no assignment is valid.
func unroll(ctx context.Context, m *ir.Model, keepSymmetry bool) (*unrolled, error) {
	if err := checkPairs(m); err != nil {
		return nil, err
	}
	u := unroller{
		builder: newBuilder(), layout: layout{model: m}, ctx: ctx, machine: eval.NewMachine(m),
		free: map[*ir.Expr][]*ir.Value{}, numbers: map[instance]number{}, sets: map[instance]set{},
	}
	for _, assign := range m.Assigns {
		u.first = append(u.first, u.pairs+1)
		for range pairsOf(assign) {
			u.pairs = u.input(0, 1).gate
		}
	}
	for _, assign := range m.Assigns {
		u.requireSizes(assign)
	}
	if err := u.addRules(); err != nil {
		return nil, err
	}
	if !keepSymmetry {
		u.breakSymmetry()
	}
	u.propagate()
	return &unrolled{u.circuit, u.layout}, nil
}

func pairsOf(assign *ir.Assign) int {
	return assign.Roles[ir.ItemSide].Owner.Len() * assign.Roles[ir.GroupSide].Owner.Len()
}

func checkPairs(m *ir.Model) error {
	total, largest := 0, (*ir.Assign)(nil)
	for _, assign := range m.Assigns {
		if total += pairsOf(assign); largest == nil || pairsOf(assign) > pairsOf(largest) {
			largest = assign
		}
	}
	if total <= maxPairs {
		return nil
	}
	return &run.TooLargeError{
		Backend: name, Part: "assign " + largest.Name(),
		Detail: fmt.Sprintf("the model has %d pairs of an item and a group, and the limit is %d", total, maxPairs),
	}
}

func (b *builder) require(condition wire) { b.narrow(condition, 1, 1) }

// addRules adds the rules before the goals, so that what they rule out is folded away.
func (u *unroller) addRules() error {
	amounts, vague := make([][]number, len(u.model.Levels)), make([]bool, len(u.model.Levels))
	largest, most := "", 0
	for _, hard := range []bool{true, false} {
		for _, rule := range u.model.Rules {
			if rule.Verb.Hard() != hard || !u.propagate() {
				continue
			}
			before, kind := u.steps, "rule"
			if hard {
				u.addRule(rule)
			} else {
				amounts[rule.Level], kind = append(amounts[rule.Level], u.amounts(rule)...), "goal"
				vague[rule.Level] = vague[rule.Level] || u.lost
			}
			if u.steps-before > most {
				largest, most = fmt.Sprintf("%s %q", kind, rule.Name), u.steps-before
			}
			if u.stopped {
				return u.refusal(largest)
			}
			u.forgive()
		}
	}
	for level, terms := range amounts {
		cost := u.cost(terms, u.model.Levels[level].Den)
		if u.forgive() || vague[level] {
			cost = u.input(-ir.MaxScaled, ir.MaxScaled)
		}
		u.costs = append(u.costs, cost)
	}
	return nil
}

// forgive reports whether something was lost, and leaves it to the evaluator.
func (u *unroller) forgive() bool {
	lost := u.lost
	if u.lost = false; lost {
		u.loosened++
	}
	return lost
}

func (u *unroller) refusal(part string) error {
	if err := u.ctx.Err(); err != nil {
		return err
	}
	return &run.TooLargeError{Backend: name, Part: part, Detail: fmt.Sprintf("unrolling the model passes the limit of %d steps", maxSteps)}
}

func (u *unroller) addRule(rule *ir.Rule) {
	u.bind(rule.Clauses, yes, func(made wire) {
		if broken := u.and(made, u.body(rule).value); !u.lost {
			u.require(not(broken))
		}
	})
}

// body returns what a binding adds before its weight: for a condition, 1 if it goes the wrong way.
func (u *unroller) body(rule *ir.Rule) number {
	switch n := u.scalar(rule.Body); rule.Verb {
	case ir.Require, ir.Prefer:
		return whole(not(n.value))
	case ir.Maximize:
		return n.negated()
	default:
		return n
	}
}

// amounts returns what each binding of a goal adds to its level.
func (u *unroller) amounts(goal *ir.Rule) []number {
	var amounts []number
	u.bind(goal.Clauses, yes, func(made wire) {
		amounts = append(amounts, u.multiply(u.where(made, u.body(goal)), u.scalar(goal.Weight)))
	})
	return amounts
}
