package conflict

import (
	"cmp"
	"context"
	"slices"
	"time"

	"asgc/backends/internal/exact/mip/highs"
	"asgc/backends/internal/explain/counting"
	"asgc/backends/internal/model/variant"
	"asgc/compile/ir"
)

// laterShare is the part of the time, one in so many, that is kept for the conflicts after the first.
const laterShare = 3

// Find returns the conflicts of an infeasible model, as many and as small as it can
// find before ctx ends, and at least one. proof is one that counting has found for the
// model, or nil. The conflicts are right even beside an error, which is a fault in asgc.
//
// After each conflict it sets that one's culprits aside, and asks whether the rest can
// hold. Conflicts among the same requirements are joined into one.
func (s Solvers) Find(ctx context.Context, m *ir.Model, proof *counting.Proof) ([]*Conflict, error) {
	defer highs.KeepWarm()()
	rest, began := variant.Parts(m), time.Now()
	if proof == nil {
		proof = counting.Check(ctx, m, rest)
	}
	last, err := s.shrinkInShare(ctx, m, rest, proof)
	found, patience := []*Conflict{last}, firstPatience+time.Since(began)
	for err == nil && ctx.Err() == nil && (last.Proof != nil || !slices.Contains(last.Needed, false)) {
		rest = variant.Without(m, rest, last.culprit(m))
		if last, err = s.next(ctx, m, rest, found, patience); last == nil {
			break
		}
		if at := slices.IndexFunc(found, func(c *Conflict) bool { return sameRequirements(c.Parts, last.Parts) }); at < 0 {
			found = append(found, last)
		} else {
			found[at] = &Conflict{Parts: variant.Union(m, found[at].Parts, last.Parts), Proof: found[at].Proof, Several: true}
		}
	}
	for _, c := range found {
		if c.Several {
			err = cmp.Or(err, s.confirmParts(ctx, m, c))
		}
	}
	return found, err
}

// shrinkInShare is shrink, but leaves some of the time for the conflicts that follow.
func (s Solvers) shrinkInShare(ctx context.Context, m *ir.Model, parts []variant.Part, proof *counting.Proof) (*Conflict, error) {
	if _, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, (laterShare-1)*share(ctx, laterShare))
		defer cancel()
	}
	return s.shrink(ctx, m, parts, proof)
}

// next returns a conflict among the parts that are left, or nil if none is proved.
func (s Solvers) next(ctx context.Context, m *ir.Model, rest []variant.Part, found []*Conflict, patience time.Duration) (*Conflict, error) {
	proof := counting.Check(ctx, m, rest)
	if proof == nil {
		standing, err := s.race(ctx, question{model: variant.Only(m, rest), patience: patience})
		if err != nil || !standing.Infeasible {
			return nil, err
		}
	} else if slices.ContainsFunc(found, func(c *Conflict) bool { return sameRequirements(c.Parts, proof.Parts) }) {
		// A count names all of its culprits at once, where shrinking would find them one by one.
		return &Conflict{Parts: inOrder(proof.Narrowed(ctx, m), rest), Proof: proof}, nil
	}
	c, err := s.shrinkInShare(ctx, m, rest, proof)
	if c.Proof == nil && !slices.Contains(c.Needed, true) {
		return nil, err // it would only list the rest of the model
	}
	return c, err
}

func sameRequirements(a, b []variant.Part) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(p variant.Part) bool { return variant.Index(b, p.Requirement) < 0 })
}

// culprit returns the part of a conflict that is likeliest to be a slip in the data: the one
// that a count cannot meet, or else the one of whose cases the fewest take part.
func (c *Conflict) culprit(m *ir.Model) variant.Part {
	if c.Proof != nil {
		return c.Parts[variant.Index(c.Parts, c.Proof.Parts[0].Requirement)]
	}
	var culprit variant.Part
	least := 1.0
	for _, part := range c.Parts {
		share := 1.0
		if part.Cases != nil {
			share = float64(len(part.Cases)) / float64(len(part.Requirement.Cases(m)))
		}
		if share <= least {
			culprit, least = part, share
		}
	}
	return culprit
}

// confirmParts finds out which parts of a joined conflict are needed, and counts it anew.
func (s Solvers) confirmParts(ctx context.Context, m *ir.Model, c *Conflict) error {
	f := s.newFinder(m, c.Parts)
	c.Needed = make([]bool, len(c.Parts))
	if proof := counting.Check(ctx, m, c.Parts); proof != nil && len(proof.Parts) == len(c.Parts) {
		c.Proof = proof
	}
	for i := range c.Parts {
		verdict, err := f.without(ctx, i, i+1)
		if err != nil {
			return err
		}
		c.Needed[i] = verdict == needed
	}
	return nil
}
