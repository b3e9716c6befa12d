package modeltest

import (
	"iter"
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// BruteForce returns the least costs, one for each level, of any valid
// assignment, and the first assignment that has them.
func BruteForce(m *ir.Model) (costs []int64, best ir.Assignment, feasible bool) {
	for a := range Assignments(m) {
		report := eval.Score(m, a)
		if report.Valid() && (!feasible || slices.Compare(report.Costs, costs) < 0) {
			costs, best, feasible = report.Costs, a.Clone(), true
		}
	}
	return costs, best, feasible
}

// Assignments yields every assignment that keeps to the sizes, whatever the
// rules say. Each is overwritten by the next, so clone any that you keep.
func Assignments(m *ir.Model) iter.Seq[ir.Assignment] {
	return func(yield func(ir.Assignment) bool) {
		a := make(ir.Assignment, len(m.Assigns))
		var extend func(index int) bool
		extend = func(index int) bool {
			if index == len(a) {
				return yield(a)
			}
			for groups := range relations(m.Assigns[index]) {
				if a[index] = groups; !extend(index + 1) {
					return false
				}
			}
			return true
		}
		extend(0)
	}
}

// relations yields the items of each group, for every way to keep to the sizes
// of one assign. It decides one (group, item) pair at a time.
func relations(assign *ir.Assign) iter.Seq[[][]int32] {
	return func(yield func([][]int32) bool) {
		byItem, byGroup := newLedger(&assign.Roles[ir.ItemSide]), newLedger(&assign.Roles[ir.GroupSide])
		items, groups := len(byItem.role.Sizes), make([][]int32, len(byGroup.role.Sizes))
		var decide func(pair int) bool
		decide = func(pair int) bool {
			if pair == items*len(groups) {
				return yield(groups)
			}
			group, item := pair/items, pair%items
			for held := range 2 {
				itemFits, groupFits := byItem.add(item, group, held, -1), byGroup.add(group, item, held, -1)
				if held == 1 {
					groups[group] = append(groups[group], int32(item))
				}
				if itemFits && groupFits && !decide(pair+1) {
					return false
				}
				groups[group] = groups[group][:len(groups[group])-held]
				byItem.add(item, group, -held, 1)
				byGroup.add(group, item, -held, 1)
			}
			return true
		}
		if byItem.possible() && byGroup.possible() {
			decide(0)
		}
	}
}

// A ledger counts, for each owner and block of a role, the members held and
// those still undecided.
type ledger struct {
	role       *ir.Role
	held, open []int // indexed by owner*role.Blocks + block
}

func newLedger(role *ir.Role) *ledger {
	cells := len(role.Sizes) * role.Blocks
	l := &ledger{role: role, held: make([]int, cells), open: make([]int, cells)}
	for owner := range role.Sizes {
		for member := range role.Block {
			l.add(owner, member, 0, 1)
		}
	}
	return l
}

// add changes the counts of a member's block, and reports whether the owner
// can still end with an allowed size there.
func (l *ledger) add(owner, member, held, open int) bool {
	block := int(l.role.Block[member])
	if block < 0 {
		return true
	}
	cell := owner*l.role.Blocks + block
	l.held[cell] += held
	l.open[cell] += open
	return l.reachable(cell)
}

func (l *ledger) reachable(cell int) bool {
	return slices.ContainsFunc(l.role.Sizes[cell/l.role.Blocks], func(span ir.Span) bool {
		return span.Most >= l.held[cell] && span.Least <= l.held[cell]+l.open[cell]
	})
}

func (l *ledger) possible() bool {
	for cell := range l.held {
		if !l.reachable(cell) {
			return false
		}
	}
	return true
}
