package state

import "asgc/backends/internal/model/lift"

// PriceLoads returns what an owner's trading one member for another would cost in the accounts of its own long sums.
// It leaves out what those feed, and so is a quick estimate. The member that goes may be -1 for none.
func (s *State) PriceLoads(role lift.Role, owner, coming, going int32) (price float64) {
	k := &s.Model.Sums[role]
	if k.Own != nil {
		for _, row := range k.Own[owner] {
			change := row.Weights[coming]
			if going >= 0 {
				change -= row.Weights[going]
			}
			price += s.Marginal(row.Node, change)
		}
	}
	if k.Shared == nil {
		return price
	}
	gained, lost := k.Shared[coming], []lift.Entry(nil)
	if going >= 0 {
		lost = k.Shared[going]
	}
	for len(gained)+len(lost) > 0 {
		var entry lift.Entry
		switch {
		case len(lost) == 0 || len(gained) > 0 && gained[0].Column < lost[0].Column:
			entry, gained = gained[0], gained[1:]
		case len(gained) == 0 || lost[0].Column < gained[0].Column:
			entry, lost = lift.Entry{Column: lost[0].Column, Weight: -lost[0].Weight}, lost[1:]
		default:
			entry = lift.Entry{Column: lost[0].Column, Weight: gained[0].Weight - lost[0].Weight}
			gained, lost = gained[1:], lost[1:]
		}
		if node := k.Slots[int(owner)*k.Columns+int(entry.Column)]; node >= 0 {
			price += s.Marginal(node, entry.Weight)
		}
	}
	return price
}
