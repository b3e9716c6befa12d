package counting

import (
	"context"
	"fmt"
	"slices"

	"asgc/backends/internal/model/variant"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// Narrowed returns the proof's parts, cut down to the cases that are at fault if
// those are enough for a proof. It keeps all that are at fault, not just enough of them.
func (p *Proof) Narrowed(ctx context.Context, m *ir.Model) []variant.Part {
	s, parts := p.Shortage, slices.Clone(p.Parts)
	if s == nil {
		return []variant.Part{parts[0].Among(m, hopelessCases(ctx, m, parts[0]))}
	}
	for i, part := range parts {
		entity, involved := p.Assign.Roles[s.Side].Owner, s.Owners
		if i == 1 && p.Limited && !s.Own {
			entity, involved = p.Assign.Roles[s.Side.Other()].Owner, s.Members
		}
		at := slices.IndexFunc(part.Names(), func(name *ir.Var) bool { return name.Type.Entity == entity })
		if at < 0 {
			continue
		}
		parts[i] = part.Among(m, slices.DeleteFunc(part.Listed(m), func(c variant.Case) bool {
			_, found := slices.BinarySearch(involved, int32(c[at].N))
			return !found
		}))
	}
	if Check(ctx, m, parts) == nil {
		return p.Parts
	}
	return parts
}

// hopelessCases returns the cases of a part that fail whatever is assigned. Once ctx
// has ended, it keeps those that it has not cleared.
func hopelessCases(ctx context.Context, m *ir.Model, part variant.Part) []variant.Case {
	cases := part.Listed(m)
	if part.Rule == nil {
		return slices.DeleteFunc(cases, func(c variant.Case) bool { return len(part.Role().Sizes[c[0].N]) > 0 })
	}
	// What fails whatever is assigned also fails when nothing is, and that is far cheaper to try.
	broken, names := map[string]bool{}, len(part.Names())
	eval.Bindings(m, ir.NewAssignment(m), variant.Opened(part.Rule), func(binding eval.Binding, _ ir.Value) {
		c := make(variant.Case, names)
		for i := range c {
			c[i] = binding[i].Value
		}
		broken[fmt.Sprint(c)] = true
	})
	var sift func(cases []variant.Case) []variant.Case
	sift = func(cases []variant.Case) []variant.Case {
		switch part.Cases = cases; {
		case len(cases) == 0 || ctx.Err() != nil:
			return cases
		case addRule(ctx, m, part, nil) && ctx.Err() == nil:
			return nil
		case len(cases) == 1:
			return cases
		}
		return slices.Concat(sift(cases[:len(cases)/2]), sift(cases[len(cases)/2:]))
	}
	return sift(slices.DeleteFunc(cases, func(c variant.Case) bool { return !broken[fmt.Sprint(c)] }))
}

// Deficit returns an amount of damage, as variant.Soften counts it, that every
// assignment does.
func (p *Proof) Deficit() int64 {
	if p.Shortage == nil || slices.ContainsFunc(p.Parts, func(part variant.Part) bool { return part.Rule != nil }) {
		return 1 // one broken binding of a rule may make up for many pairs
	}
	return p.Shortage.Needed - p.Shortage.Filled
}
