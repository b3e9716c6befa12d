package price

import (
	"encoding/binary"
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A ledger notes at most spareReads, and readsPerCase for each case. A rule that
// needs more has cases that read nearly everything, so the notes would save nothing.
const (
	spareReads   = 500_000
	readsPerCase = 16
)

// A ledger holds the amount of each case of one rule, and the sets that it read.
type ledger struct {
	*cases
	rule    *ir.Rule
	machine *eval.Machine
	sets    *sets

	amounts []int64    // a goal's, times its level's denominator; or the number of bindings that break a rule
	readers [][]caseID // by set, ascending: the cases that have read it; nil if every case is to be evaluated
	reads   int        // the entries of readers

	evaluate func()         // adds the bound case to total, and if listing to broken
	total    int64          // see evaluate
	listing  bool           // see evaluate
	broken   []eval.Binding // see evaluate
	marked   []bool         // scratch space for affected
	found    []caseID       // scratch space for affected
}

func newLedger(m *ir.Model, machine *eval.Machine, s *sets, rule *ir.Rule) *ledger {
	c, rest, condition := split(machine, rule)
	l := &ledger{cases: c, rule: rule, machine: machine, sets: s, amounts: make([]int64, c.count), marked: make([]bool, c.count)}
	den := int64(1)
	if !rule.Verb.Hard() {
		den = m.Levels[rule.Level].Den
	}
	l.evaluate = machine.Amounts(rest, func(amount ir.Value) {
		if l.total += amount.Scaled(den); l.listing {
			l.broken = append(l.broken, machine.Binding(rule))
		}
	})
	if condition != nil {
		holds, body := machine.Scalar(condition), l.evaluate
		l.evaluate = func() {
			if holds().True() {
				body()
			}
		}
	}
	return l
}

// amount evaluates a case under the present sets.
func (l *ledger) amount(id caseID) int64 {
	l.bind(id)
	l.total = 0
	l.evaluate()
	return l.total
}

// breaking returns the bindings of a case that break the rule under the present sets.
func (l *ledger) breaking(id caseID) []eval.Binding {
	l.listing, l.broken = true, nil
	l.amount(id)
	l.listing = false
	return l.broken
}

// restart evaluates every case, and forgets what was read before.
func (l *ledger) restart() {
	l.readers, l.reads = nil, 0
	all := l.affected(nil)
	l.readers = make([][]caseID, len(l.sets.members))
	l.record(all)
}

// record evaluates some cases and notes what they read. Older notes stay, which
// at worst has a case evaluated in vain.
func (l *ledger) record(ids []caseID) {
	var current caseID
	note := func(set setID) {
		readers := l.readers[set]
		at, known := len(readers), false
		if at > 0 && readers[at-1] >= current {
			at, known = slices.BinarySearch(readers, current)
		}
		if !known {
			l.readers[set] = slices.Insert(readers, at, current)
			l.reads++
		}
	}
	defer func() { l.sets.read = nil }()
	for _, current = range ids {
		if l.reads > spareReads+readsPerCase*l.count {
			l.readers = nil
		}
		if l.sets.read = nil; l.readers != nil {
			l.sets.read = note
			l.machine.Use(l.sets) // a remembered value would hide the sets that it came from
		}
		l.amounts[current] = l.amount(current)
	}
}

// affected returns the cases that may depend on some sets. The list holds until the next call.
func (l *ledger) affected(changed []setID) []caseID {
	l.found = l.found[:0]
	if l.readers == nil {
		for id := range caseID(l.count) {
			l.found = append(l.found, id)
		}
		return l.found
	}
	for _, set := range changed {
		for _, id := range l.readers[set] {
			if !l.marked[id] {
				l.marked[id], l.found = true, append(l.found, id)
			}
		}
	}
	for _, id := range l.found {
		l.marked[id] = false
	}
	return l.found
}

// A suspect is a case of a hard rule that is broken after some edits.
type suspect struct {
	id    caseID
	after []eval.Binding
}

// change returns by how much the amounts differ under edited sets, and for a
// hard rule the affected cases that are then broken.
func (l *ledger) change(touched []setID) (change int64, suspects []suspect) {
	for _, id := range l.affected(touched) {
		amount := l.amount(id)
		if change += amount - l.amounts[id]; amount > 0 && l.rule.Verb.Hard() {
			// A case that is one binding, and was broken already, holds nothing new.
			if l.amounts[id] == 0 || l.hasInnerNames() {
				suspects = append(suspects, suspect{id, l.breaking(id)})
			}
		}
	}
	return change, suspects
}

func (l *ledger) hasInnerNames() bool {
	names := 0
	for _, clause := range l.rule.Clauses {
		names += len(clause.Vars)
	}
	return names > len(l.cells)
}

// fresh returns the suspects' bindings that do not break the rule under the present sets.
func (l *ledger) fresh(suspects []suspect) []eval.Binding {
	slices.SortFunc(suspects, func(a, b suspect) int { return int(a.id - b.id) })
	var fresh []eval.Binding
	for _, s := range suspects {
		if l.amounts[s.id] > 0 {
			before := map[string]bool{}
			for _, binding := range l.breaking(s.id) {
				before[keyOf(binding)] = true
			}
			s.after = slices.DeleteFunc(s.after, func(binding eval.Binding) bool { return before[keyOf(binding)] })
		}
		fresh = append(fresh, s.after...)
	}
	return fresh
}

func keyOf(binding eval.Binding) string {
	var key []byte
	for _, bound := range binding {
		key = binary.AppendVarint(binary.AppendVarint(key, bound.Value.N), bound.Value.D)
	}
	return string(key)
}
