package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// A term gets a Tally from minTallied bindings on, if it has fewestClasses for
// each owner or would fill much of the graph. Any other gets graph nodes, which
// take more room but have a penalty each and show their shape to the proofs.
const minTallied, fewestClasses = 20_000, 32

// A Tally counts, for each owner of a role, its members of each of many classes.
// The counter of a class and an owner is number class*owners + owner.
type Tally struct {
	Counters
	Role    Role
	Entries [][]Entry // by member: what it counts for in each class
}

// soleSum returns the one sum over an owner's members that is decided in e, as a
// term, and e with count in its place. That is nil if there is no such sum.
func (b *builder) soleSum(e *ir.Expr, count *ir.Var) (sum term, function *ir.Expr) {
	outer, found := e.Free(), (*ir.Expr)(nil)
	function = b.countsIn(e, count, func(part *ir.Expr) bool {
		if found != nil {
			return part == found
		}
		terms := expander{builder: b, purpose: inProbe}.value(term{}, part)
		inner := func(v *ir.Var) bool { return !slices.Contains(outer, v) }
		if len(terms) != 1 || part.Range.Den != 1 || part.Range.Low < 0 || slices.ContainsFunc(part.Free(), inner) {
			return false
		}
		if t := terms[0]; len(t.atoms) == 1 && t.rest == nil && t.chain == nil && !t.negative {
			sum, found = t, part
		}
		return found != nil
	})
	return sum, function
}

// placeTally gives a counter to each binding of a term that is a function of how
// many members of some class an owner holds. amount is the term's rest, or its shortfall.
func (b *builder) placeTally(t term, amount *ir.Expr, rule *ir.Rule, s scale) bool {
	if b.bindings(t.steps) < b.tallyFrom || amount.Range.Den == 0 {
		return false
	}
	count := b.newVar(expr.NumberType)
	sum, function := b.soleSum(amount, count)
	if function == nil {
		return false
	}
	role, owner, member, split := sum.atoms[0].oriented(sum.steps)
	owners, names := b.Owners(role), freeIn(sum.steps, member)
	if owner.Var == nil || slices.Contains(names, owner.Var) || slices.Contains(boundBy(sum.steps[:split]), owner.Var) {
		return false
	}
	if bindings := b.bindings(t.steps); b.tallyFrom > 0 && bindings < min(fewestClasses*float64(owners), maxNodes/2) {
		return false
	}
	// Where the owner makes no difference, each class is worked out once for all.
	steps, idle := withoutIdle(t.steps, owner, function)
	rowOf := b.rowsOf(role, sum.steps, member)
	columns, most, whole := map[*row]int{}, 0.0, true
	kernel := &Tally{Role: role, Entries: make([][]Entry, b.Owners(role.Other()))}
	b.enumerate(steps, b.tick, func(ir.Value) {
		r := rowOf()
		if _, known := columns[r]; known {
			return
		}
		for i, member := range r.members {
			kernel.Entries[member] = append(kernel.Entries[member], Entry{int32(len(columns)), r.weights[i]})
		}
		columns[r], whole = len(columns), whole && r.den == 1 && r.extremes.low == 0
		most = max(most, min(r.totals.high, float64(b.Widest(role))*r.extremes.high))
	})()
	if kernel.Cells = len(columns) * owners; !whole || most > maxCount || kernel.Cells > maxCounters || !idle && most*b.bindings(steps) > maxWork {
		return false
	}
	kernel.Class = make([]int32, kernel.Cells)
	w := b.newCounterWriter(&kernel.Counters, rule, amount, int(most))
	tableOf, ownerIs := w.tabulator(function, count, amount.Range.Den, s), b.machine.Scalar(owner)
	b.enumerate(steps, b.poll, func(product ir.Value) {
		table, classes := tableOf(product), kernel.Class[columns[rowOf()]*owners:][:owners]
		if !idle {
			classes = classes[ownerIs().N:][:1]
		}
		if b.Accounts[kernel.Account].Base += table[0] * int64(len(classes)); len(classes) > 0 {
			class := w.plus(classes[0], table)
			for i := range classes {
				classes[i] = class
			}
		}
	})()
	kernel.unify(func(int) bool { return true })
	b.Tallies = append(b.Tallies, kernel)
	b.uses(KernelClassCount)
	return true
}
