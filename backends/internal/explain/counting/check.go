package counting

import (
	"context"
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/model/variant"
	"asgc/compile/ir"
)

// A Proof shows that some parts cannot all hold. It needs every one of them, unless it is Hasty.
type Proof struct {
	Parts []variant.Part // the one that demands, then any that limits, then those that ban pairs
	Hasty bool           // time ran out before it was tried without each ban

	// The rest is unset if the one part fails by itself, whatever is assigned.
	Assign   *ir.Assign
	Shortage *Shortage
	Limited  bool    // the second part limits
	Overload float64 // if not 0, the limits are on weights, and the owners need this many times what they allow
}

// Totals compares the least that the sizes on each side need with the most that
// those on the other allow. It is much cheaper than Check, and finds less.
func Totals(m *ir.Model) *Proof {
	ledgers := newLedgers(m)
	return enterSizes(variant.Parts(m), ledgers)
}

func enterSizes(parts []variant.Part, ledgers []ledger) *Proof {
	for _, part := range parts {
		if part.Rule == nil && !ledgers[part.Assign.Index].addSizes(part) {
			return &Proof{Parts: []variant.Part{part}}
		}
	}
	for _, l := range ledgers {
		if proof := l.checkTotals(); proof != nil {
			return proof
		}
	}
	return nil
}

func (l *ledger) checkTotals() *Proof {
	for _, d := range l.demands {
		for _, s := range l.supplies {
			if short := totals(d, s); short != nil {
				return l.proof(short, d, &s.part, nil)
			}
		}
	}
	return nil
}

// Check looks for a proof that the given parts of m cannot all hold. It returns
// nil if it finds none, or once ctx ends.
func Check(ctx context.Context, m *ir.Model, parts []variant.Part) *Proof {
	ledgers := newLedgers(m)
	if proof := enterSizes(parts, ledgers); proof != nil {
		return proof
	}
	for _, part := range parts {
		if part.Rule != nil && ctx.Err() == nil && !addRule(ctx, m, part, ledgers) {
			return &Proof{Parts: []variant.Part{part}}
		}
	}
	for _, l := range ledgers {
		if proof := l.check(ctx); proof != nil {
			return proof
		}
	}
	return nil
}

// check tries the arguments that involve the fewest parts first.
func (l *ledger) check(ctx context.Context) *Proof {
	for _, d := range l.demands {
		if proof := l.checkFlow(ctx, d, nil); proof != nil {
			return proof
		}
	}
	if proof := l.checkTotals(); proof != nil {
		return proof
	}
	for _, d := range l.demands {
		for _, s := range l.supplies {
			if s.side != d.side {
				if proof := l.checkFlow(ctx, d, &s); proof != nil {
					return proof
				}
			} else if short := ownLimits(d, s); short != nil {
				return l.proof(short, d, &s.part, nil)
			}
		}
		for _, weighed := range l.loads {
			if weighed.side == d.side {
				continue
			}
			if proof := l.withFewestBans(ctx, func(bans []ban) *Proof { return l.checkLoad(ctx, d, weighed, bans) }); proof != nil {
				return proof
			}
		}
	}
	return nil
}

func (l *ledger) checkFlow(ctx context.Context, d demand, s *supply) *Proof {
	return l.withFewestBans(ctx, func(bans []ban) *Proof {
		short := shortage(ctx, d, s, bans, l.assign.Roles[d.side.Other()].Owner.Len())
		if short == nil {
			return nil
		} else if s == nil {
			return l.proof(short, d, nil, bans)
		}
		return l.proof(short, d, &s.part, bans)
	})
}

// withFewestBans tries an argument with all bans, then drops each that it can do without.
func (l *ledger) withFewestBans(ctx context.Context, argue func([]ban) *Proof) *Proof {
	bans := l.bans
	proof := argue(bans)
	for i := len(bans) - 1; i >= 0 && proof != nil; i-- {
		fewer := slices.Delete(slices.Clone(bans), i, i+1)
		if simpler := argue(fewer); simpler != nil {
			proof, bans = simpler, fewer
		}
	}
	if proof != nil && len(bans) > 0 {
		proof.Hasty = ctx.Err() != nil
	}
	return proof
}

func (l *ledger) proof(short *Shortage, d demand, limit *variant.Part, bans []ban) *Proof {
	p := &Proof{Parts: []variant.Part{d.part}, Assign: l.assign, Shortage: short}
	add := func(part variant.Part) bool {
		isNew := variant.Index(p.Parts, part.Requirement) < 0
		if isNew {
			p.Parts = append(p.Parts, part)
		}
		return isNew
	}
	p.Limited = limit != nil && add(*limit)
	for _, b := range bans {
		add(b.part)
	}
	return p
}

// checkLoad puts each owner of the demand where it weighs least, and compares
// the weight of them all with the sum of the limits.
func (l *ledger) checkLoad(ctx context.Context, d demand, weighed load, bans []ban) *Proof {
	limits := make([]*lift.Limit, l.assign.Roles[weighed.side].Owner.Len())
	short, needed, allowed := &Shortage{}, 0.0, 0.0
	for i, limit := range weighed.limits {
		limits[limit.Owner], allowed = &weighed.limits[i], allowed+float64(max(limit.Most, 0))
		short.Members = append(short.Members, limit.Owner)
	}
	var heavy []quota
	for _, q := range d.quotas {
		if ctx.Err() != nil {
			return nil
		}
		if weight := lightest(q, d.side, limits, bans); weight > 0 {
			heavy, needed = append(heavy, q), needed+float64(weight)*float64(q.count)
		}
	}
	// The margin is far above the rounding error of the two sums.
	if needed <= allowed*(1+1e-7) || allowed == 0 {
		return nil
	}
	proof := l.proof(short.of(d.side, heavy), d, &weighed.part, bans)
	proof.Overload = needed / allowed
	return proof
}

// lightest returns the least that a quota's owner weighs with a member that it may take.
func lightest(q quota, side ir.Side, limits []*lift.Limit, bans []ban) int64 {
	var least int64
	for _, member := range q.members {
		if !admits(bans, side, q.owner, member) {
			continue
		}
		if limits[member] == nil {
			return 0
		}
		at, found := slices.BinarySearch(limits[member].Members, q.owner)
		if !found {
			return 0
		}
		if weight := limits[member].Weights[at]; least == 0 || weight < least {
			least = weight
		}
	}
	return least
}
