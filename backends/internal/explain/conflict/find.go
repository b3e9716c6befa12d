package conflict

import (
	"context"
	"slices"
	"time"

	"asgc/backends/internal/explain/counting"
	"asgc/backends/internal/model/variant"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// firstPatience is the time for one question at first. Those left open are
	// asked again with four times as much.
	firstPatience = 400 * time.Millisecond
	// mostWork bounds the number of cases times the number of pairs for which a
	// proof by counting, which has named its entities already, is narrowed further.
	mostWork = 5_000_000
	// witnessesKept is how many assignments from earlier questions are tried on the next.
	witnessesKept = 4
)

// A Conflict is some parts of a model that cannot all hold.
type Conflict struct {
	Parts []variant.Part // in the model's order
	// Needed says of each part that without it the others can all hold.
	Needed []bool
	// Narrowest says the same of every case of every part.
	Narrowest bool
	// Several says that the cases are those of several conflicts among the same requirements.
	Several bool
	// Proof is a proof by counting that uses the same requirements, or nil.
	Proof *counting.Proof
}

// A finder holds a conflict while it shrinks.
type finder struct {
	Solvers
	model     *ir.Model
	units     []unit
	cases     map[variant.Requirement]int // how many each has in all
	witnesses []ir.Assignment
	patience  time.Duration
}

// A unit is a part or one case of it.
type unit struct {
	variant.Part
	state state
}

type state uint8

const (
	open state = iota
	needed
	dropped
)

func (s Solvers) newFinder(m *ir.Model, parts []variant.Part) *finder {
	f := &finder{Solvers: s, model: m, cases: map[variant.Requirement]int{}, patience: firstPatience}
	for _, part := range parts {
		f.units = append(f.units, unit{Part: part})
	}
	return f
}

// shrink cuts parts that cannot all hold down to one conflict, as far as it can
// before ctx ends. proof is one that counting has found for them, or nil.
func (s Solvers) shrink(ctx context.Context, m *ir.Model, parts []variant.Part, proof *counting.Proof) (*Conflict, error) {
	if proof != nil {
		parts = inOrder(proof.Narrowed(ctx, m), parts)
		if proof.Shortage == nil && len(parts[0].Cases) > 1 && ctx.Err() == nil { // each of them fails by itself
			return &Conflict{Parts: parts, Needed: []bool{true}, Several: true, Proof: proof}, nil
		}
	}
	f := s.newFinder(m, parts)
	minimal, err := f.settle(ctx, f.dropEach)
	c := &Conflict{Parts: f.parts(0, 0)}
	for _, u := range f.units {
		c.Needed = append(c.Needed, u.state == needed)
	}
	if minimal && f.split(proof != nil) {
		c.Narrowest, err = f.settle(ctx, f.dropHalves)
		c.Parts = f.parts(0, 0)
	}
	if c.Proof = proof; proof == nil || len(proof.Parts) != len(c.Parts) {
		if c.Proof = counting.Check(ctx, m, c.Parts); c.Proof != nil && len(c.Proof.Parts) != len(c.Parts) {
			c.Proof = nil
		}
	}
	return c, err
}

// inOrder sorts some parts as their requirements stand among all.
func inOrder(some, all []variant.Part) []variant.Part {
	return slices.SortedFunc(slices.Values(some), func(a, b variant.Part) int {
		return variant.Index(all, a.Requirement) - variant.Index(all, b.Requirement)
	})
}

// settle sweeps over the units, ever more patiently, and reports whether all
// that are left are needed.
func (f *finder) settle(ctx context.Context, sweep func(ctx context.Context, from, to int) error) (bool, error) {
	for f.patience = firstPatience; ; f.patience *= 4 {
		began := time.Now()
		err := sweep(ctx, 0, len(f.units))
		f.units = slices.DeleteFunc(f.units, func(u unit) bool { return u.state == dropped })
		settled := !slices.ContainsFunc(f.units, isOpen)
		// If no question used up its time, more of it would not help.
		if settled || err != nil || ctx.Err() != nil || time.Since(began) < f.patience {
			return settled && err == nil, err
		}
	}
}

func isOpen(u unit) bool { return u.state == open }

// dropEach tries the last unit first. Pins stand last, so they are blamed only
// if they must be, and sizes first, which make the other questions easier.
func (f *finder) dropEach(ctx context.Context, from, to int) error {
	for i := to - 1; i >= from; i-- {
		if err := f.dropHalves(ctx, i, i+1); err != nil {
			return err
		}
	}
	return nil
}

// dropHalves tries to drop all the open units in a range, or else those in each half of it.
func (f *finder) dropHalves(ctx context.Context, from, to int) error {
	if ctx.Err() != nil || !slices.ContainsFunc(f.units[from:to], isOpen) {
		return nil
	}
	verdict, err := f.without(ctx, from, to)
	if err != nil {
		return err
	}
	if verdict == dropped || to-from == 1 {
		for i := from; i < to; i++ {
			if isOpen(f.units[i]) {
				f.units[i].state = verdict
			}
		}
		return nil
	}
	middle := (from + to) / 2
	if err := f.dropHalves(ctx, middle, to); err != nil {
		return err
	}
	return f.dropHalves(ctx, from, middle)
}

// without asks whether the conflict stands without the open units in a range.
func (f *finder) without(ctx context.Context, from, to int) (state, error) {
	parts := f.parts(from, to)
	m := variant.Only(f.model, parts)
	holds := func(a ir.Assignment) bool { return eval.Score(m, a).Valid() }
	if slices.ContainsFunc(f.witnesses, holds) || holds(ir.NewAssignment(m)) {
		return needed, nil
	}
	if counting.Check(ctx, f.model, parts) != nil {
		return dropped, nil
	}
	standing, err := f.race(ctx, question{model: m, patience: f.patience})
	switch {
	case err != nil:
		return open, err
	case standing.Best != nil:
		f.witnesses = slices.Insert(f.witnesses[:min(len(f.witnesses), witnessesKept-1)], 0, standing.Best.Assignment)
		return needed, nil
	case standing.Infeasible:
		return dropped, nil
	}
	return open, nil
}

// parts joins up the units that are left, but for the open ones in a range.
func (f *finder) parts(from, to int) []variant.Part {
	var parts []variant.Part
	for i, u := range f.units {
		if u.state == dropped || u.state == open && from <= i && i < to {
			continue
		}
		if len(parts) == 0 || parts[len(parts)-1].Requirement != u.Requirement {
			parts = append(parts, variant.Part{Requirement: u.Requirement})
		}
		last := &parts[len(parts)-1]
		if last.Cases = append(last.Cases, u.Cases...); len(last.Cases) == f.cases[u.Requirement] {
			last.Cases = nil
		}
	}
	return parts
}

// split replaces each unit, all being needed, by its cases. It reports false,
// and leaves them, if there are too many.
func (f *finder) split(counted bool) bool {
	var units []unit
	undecided := int64(0)
	for _, u := range f.units {
		all := u.Requirement.Cases(f.model)
		cases := u.Cases
		if f.cases[u.Requirement] = len(all); cases == nil {
			cases = all
		}
		if cases == nil && len(u.Names()) > 0 {
			return false
		}
		if len(cases) <= 1 {
			units = append(units, u)
			continue
		}
		undecided += int64(len(cases))
		for _, c := range cases {
			units = append(units, unit{Part: variant.Part{Requirement: u.Requirement, Cases: []variant.Case{c}}})
		}
	}
	if counted && undecided*f.model.Pairs() > mostWork {
		return false
	}
	f.units = units
	return true
}
