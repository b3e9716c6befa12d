package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A linear prices a lift.Linear.
type linear struct {
	weights
	level       int
	lazy        bool
	least, most int64 // of the weights, unless they are lazy
}

func newLinear(l lift.Linear, x *eval.Machine) linear {
	k := linear{weights: newWeights(l.Weights, x), level: l.Level, lazy: l.Lazy != nil}
	if len(l.Cells) > 0 {
		k.least, k.most = slices.Min(l.Cells), slices.Max(l.Cells)
	}
	for _, weight := range l.Sparse {
		k.least, k.most = min(k.least, weight), max(k.most, weight)
	}
	return k
}

// PriceSingles returns the part of the price that comes from single memberships.
func (s *State) PriceSingles(move Move) float64 {
	price := 0.0
	for i := range move {
		op := &move[i]
		terms := s.linear[op.Assign]
		for k := range terms {
			price += s.Weights[terms[k].level] * float64(int64(op.Sign)*terms[k].at(0, op.Ends[0], op.Ends[1]))
		}
	}
	s.Work += int64(len(move))
	return price
}

func (s *State) linearFaults(assign int, k *linear, faults []Fault) []Fault {
	role := lift.RoleOf(assign, ir.GroupSide)
	for group, items := range s.Roles[role].Members {
		site := lift.Site{Role: role, Owner: int32(group)}
		for _, item := range items {
			if k.at(0, item, site.Owner) > k.least {
				faults = append(faults, Fault{Site: site, Member: item, Account: int32(k.level), Node: -1})
			}
		}
		s.Work += int64(1 + len(items)/2)
	}
	return faults
}
