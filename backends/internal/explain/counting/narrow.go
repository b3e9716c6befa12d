package counting

import (
	"context"
	"slices"

	"asgc/backends/internal/model/variant"
	"asgc/compile/ir"
)

// Narrowed returns the proof's parts, cut down to the cases that name the
// entities in its shortage if those are enough for a proof.
func (p *Proof) Narrowed(ctx context.Context, m *ir.Model) []variant.Part {
	s := p.Shortage
	if s == nil {
		return p.Parts
	}
	parts := slices.Clone(p.Parts)
	for i, part := range parts {
		entity, involved := p.Assign.Roles[s.Side].Owner, s.Owners
		if i == 1 && p.Limited {
			entity, involved = p.Assign.Roles[s.Side.Other()].Owner, s.Members
		}
		at := slices.IndexFunc(part.Names(), func(name *ir.Var) bool { return name.Type.Entity == entity })
		if at < 0 || part.Cases != nil {
			continue
		}
		all := part.Requirement.Cases(m)
		cases := slices.DeleteFunc(slices.Clone(all), func(c variant.Case) bool {
			_, found := slices.BinarySearch(involved, int32(c[at].N))
			return !found
		})
		if len(cases) > 0 && len(cases) < len(all) {
			parts[i].Cases = cases
		}
	}
	if Check(ctx, m, parts) == nil {
		return p.Parts
	}
	return parts
}

// Deficit returns an amount of damage, as variant.Soften counts it, that every
// assignment does.
func (p *Proof) Deficit() int64 {
	if p.Shortage == nil || slices.ContainsFunc(p.Parts, func(part variant.Part) bool { return part.Rule != nil }) {
		return 1 // one broken binding of a rule may make up for many pairs
	}
	return p.Shortage.Needed - p.Shortage.Filled
}
