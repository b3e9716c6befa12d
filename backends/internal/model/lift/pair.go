package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

// A pairing is a term whose decided part is two members of one owner.
type pairing struct {
	roles      [2]Role
	owner      *ir.Expr
	members    [2]*ir.Expr
	neighbours bool // the members are consecutive
}

// pairOf returns the term as a pairing, if it is one.
func pairOf(t term) (pairing, bool) {
	if c := t.chain; c != nil {
		return pairing{[2]Role{c.role, c.role}, c.owner, c.members, true}, t.rest == nil && len(t.atoms) == 0
	}
	if t.rest != nil || len(t.atoms) != 2 {
		return pairing{}, false
	}
	first, second := t.atoms[0], t.atoms[1]
	if first.assign > second.assign {
		first, second = second, first
	}
	sides := []ir.Side{ir.GroupSide, ir.ItemSide}
	for _, a := range sides {
		for _, b := range sides {
			if expr.Same(first.ends[a], second.ends[b]) {
				roles := [2]Role{RoleOf(first.assign, a), RoleOf(second.assign, b)}
				return pairing{roles, first.ends[a], [2]*ir.Expr{first.ends[a.Other()], second.ends[b.Other()]}, false}, true
			}
		}
	}
	return pairing{}, false
}

// inner returns the term's steps that follow the binding of the owner. They are
// closed if, with the members, they use no outer name but the owner.
func (p pairing) inner(t term) (steps []step, closed bool) {
	if p.owner == nil {
		return nil, false
	}
	steps = t.steps[settled(t.steps, p.owner):]
	foreign := func(v *ir.Var) bool { return v != p.owner.Var }
	return steps, !slices.ContainsFunc(freeIn(steps, p.members[:]...), foreign)
}

// addPairing adds the kernel for a pairing. owner is nil if the steps and the
// members do not depend on it. It reports false if the kernel would add nothing.
func (b *builder) addPairing(p pairing, steps []step, owner *ir.Expr, s scale, sinks func() []Sink) bool {
	ends := [3]*ir.Expr{owner, p.members[0], p.members[1]}
	if p.neighbours {
		b.Sequences = append(b.Sequences, &Sequence{p.roles[0], sinks(), b.lazily(steps, ends, s, true)})
		return true
	}
	symmetric := p.roles[0] == p.roles[1]
	var w Weights
	tabulated := false
	if owner == nil {
		if tables := b.tabulateSparsely(steps, p.members, s, symmetric); len(tables) == 1 {
			w, tabulated = tables[0], true
		} else {
			w, tabulated = b.tabulate(steps, p.members, s, symmetric, true)
		}
	}
	if !tabulated {
		if w = b.lazily(steps, ends, s, false); symmetric {
			w.Lazy = bothWays(w.Lazy)
		}
	}
	if w.isZero() {
		return false
	}
	pair := &Pair{Roles: p.roles, Sinks: sinks(), Weights: w}
	for _, other := range b.Pairs {
		if other.Roles == pair.Roles && IsDirect(pair.Sinks) && slices.Equal(other.Sinks, pair.Sinks) &&
			other.absorb(w, b.Owners(p.roles[0].Other()), b.Owners(p.roles[1].Other())) {
			return true
		}
	}
	b.Pairs = append(b.Pairs, pair)
	return true
}

func (p pairing) kernel() Kernel {
	if p.neighbours {
		return KernelSequence
	}
	return KernelPairSum
}

// placePairing adds a rule's term. A hard rule on neighbours gets an account for
// each owner, and any other that of the conflict graph.
func (b *builder) placePairing(t term, p pairing, rule *ir.Rule, s scale) {
	steps, idle := withoutIdle(t.steps, p.owner, p.members[:]...)
	owner := p.owner
	if idle {
		owner = nil
	}
	b.uses(p.kernel())
	b.addPairing(p, steps, owner, s, func() []Sink {
		sinks := slices.Repeat([]Sink{Sink(rule.Level)}, b.Owners(p.roles[0]))
		for i := range sinks {
			switch {
			case !rule.Verb.Hard():
			case p.neighbours:
				sinks[i] = Sink(b.newAccount(1, Site{p.roles[0], int32(i)}))
			default:
				sinks[i] = Sink(b.conflictAccount(p.roles))
			}
		}
		return sinks
	})
}

func (b *builder) conflictAccount(roles [2]Role) int32 {
	b.Traits[b.rule].Conflicts = true
	if _, ok := b.conflicts[roles]; !ok {
		b.conflicts[roles] = b.newAccount(1, nowhere)
	}
	return b.conflicts[roles]
}

// lowerPair lowers a pairing inside a formula, given its closed inner steps.
func (b *builder) lowerPair(p pairing, steps []step, den int64) lowering {
	owner := p.owner
	if len(freeIn(steps, p.members[:]...)) == 0 {
		owner = nil
	}
	sinks := slices.Repeat([]Sink{NoSink}, b.Owners(p.roles[0]))
	if !b.addPairing(p, steps, owner, scale{den: den}, func() []Sink { return sinks }) {
		return b.lower(expr.Zero)
	}
	weight := weightSpan(b, steps, den)
	ownerIs := b.machine.Scalar(p.owner)
	return func() form {
		b.uses(p.kernel())
		site := Site{p.roles[0], int32(ownerIs().N)}
		if sinks[site.Owner] == NoSink {
			pairs := float64(b.Most(p.roles[0], site.Owner)) * float64(b.Most(p.roles[1], site.Owner))
			s := span{max(weight.low*pairs, -ir.MaxScaled), min(weight.high*pairs, ir.MaxScaled)}
			sinks[site.Owner] = ^Sink(b.source(site, s, float64(den)))
		}
		return output(int32(^sinks[site.Owner]), den)
	}
}

// weightSpan bounds den times what the steps give for one pair of members.
func weightSpan(b *builder, steps []step, den int64) span {
	reach, negative := float64(den), false
	for _, s := range steps {
		switch {
		case s.factor != nil:
			reach *= max(-s.factor.Range.Low, s.factor.Range.High, 1)
			negative = negative || s.factor.Range.Low < 0
		case len(s.loop.Set.Free()) == 0:
			reach *= max(1, b.bindings([]step{s}))
		default:
			reach = ir.MaxScaled
		}
	}
	if reach = min(reach, ir.MaxScaled); negative {
		return span{-reach, reach}
	}
	return span{0, reach}
}
