package price

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// restartShare is the share of the sets, as one in so many, from which a new
// assignment has every case evaluated afresh. That also drops the notes that are out of date.
const restartShare = 4

// A Pricer prices edits to one assignment at a time. It serves one goroutine.
type Pricer struct {
	model   *ir.Model
	machine *eval.Machine
	sets    *sets
	ledgers []*ledger
	started bool
}

// New returns a pricer for some rules and goals of a model. Call Use first.
func New(m *ir.Model, rules []*ir.Rule) *Pricer {
	p := &Pricer{model: m, machine: eval.NewMachine(m), sets: newSets(m)}
	for _, rule := range rules {
		p.ledgers = append(p.ledgers, newLedger(m, p.machine, p.sets, rule))
	}
	return p
}

// Use makes a the assignment that edits apply to. It must not change afterwards.
// One that is much like the last takes little time.
func (p *Pricer) Use(a ir.Assignment) {
	changed := p.sets.load(p.model, a)
	if p.started && len(changed) == 0 {
		return
	}
	p.machine.Use(p.sets)
	for _, l := range p.ledgers {
		if !p.started || len(changed)*restartShare > len(p.sets.members) {
			l.restart()
		} else {
			l.record(l.affected(changed))
		}
	}
	p.started = true
}

// A Price is what some edits would do.
type Price struct {
	Rules []Change // for each of the pricer's rules
	// Misfits are the sizes that would be wrong, and further from right than they
	// are now. Fitted are those that are wrong now and would be right.
	Misfits, Fitted []eval.Misfit
}

// A Change is what some edits would do to one rule or goal.
type Change struct {
	// Amount is added to a goal's value, times its level's denominator, or to
	// the number of bindings that break a rule.
	Amount int64
	Broken []eval.Binding // of a rule: those that would break it, and do not now
}

// Price says what the edits would do, and leaves the assignment as it is.
func (p *Pricer) Price(edits []Edit) Price {
	before := p.sizes(edits)
	price, suspects := Price{Rules: make([]Change, len(p.ledgers))}, make([][]suspect, len(p.ledgers))
	touched, undo := p.sets.try(edits)
	p.machine.Use(p.sets)
	for i, l := range p.ledgers {
		price.Rules[i].Amount, suspects[i] = l.change(touched)
	}
	after := p.sizes(edits)
	undo()
	p.machine.Use(p.sets)
	for i, l := range p.ledgers {
		price.Rules[i].Broken = l.fresh(suspects[i])
	}
	for i, size := range after {
		if was, is := distance(before[i]), distance(size); is > was {
			price.Misfits = append(price.Misfits, size)
		} else if was > 0 && is == 0 {
			price.Fitted = append(price.Fitted, size)
		}
	}
	return price
}

// sizes returns the present size of each block that the edits touch, once, whether or not it fits.
func (p *Pricer) sizes(edits []Edit) []eval.Misfit {
	var sizes []eval.Misfit
	// A full group is the likelier cause of a refusal, so groups come first, and those that gain before the others.
	for _, side := range []ir.Side{ir.GroupSide, ir.ItemSide} {
		for _, adding := range []bool{true, false} {
			for _, edit := range edits {
				assign, owner := p.model.Assigns[edit.Assign], edit.ends()[side]
				blocks := assign.Roles[side].Block
				size := eval.Misfit{Assign: assign, Side: side, Owner: int(owner), Block: int(blocks[edit.ends()[side.Other()]])}
				if edit.Add != adding || size.Block < 0 {
					continue
				}
				for _, member := range p.sets.Members(assign, side, owner) {
					if int(blocks[member]) == size.Block {
						size.Size++
					}
				}
				if !slices.Contains(sizes, size) {
					sizes = append(sizes, size)
				}
			}
		}
	}
	return sizes
}

// distance returns how far a size is from the nearest that is allowed.
func distance(size eval.Misfit) int {
	nearest := ir.Unlimited
	for _, span := range size.Assign.Roles[size.Side].Sizes[size.Owner] {
		nearest = min(nearest, max(span.Least-size.Size, size.Size-span.Most, 0))
	}
	return nearest
}
