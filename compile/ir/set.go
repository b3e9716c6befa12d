package ir

import "slices"

// AsSet removes repeats and puts members in set order, in place; see Expr. The
// members must be in lowest terms and not blank. seen is scratch space, or nil.
func AsSet(members []Value, kind Kind, seen map[Value]bool) []Value {
	if kind == KindEntity {
		slices.SortFunc(members, Value.Compare)
		return slices.Compact(members)
	}
	return AsList(members, seen)
}

// AsList is AsSet, but leaves every kind of member where it first appears.
func AsList(members []Value, seen map[Value]bool) []Value {
	const few = 32 // up to here a scan beats a map
	kept := members[:0]
	if len(members) <= few {
		for _, member := range members {
			if !slices.Contains(kept, member) {
				kept = append(kept, member)
			}
		}
		return kept
	}
	if clear(seen); seen == nil {
		seen = make(map[Value]bool, len(members))
	}
	for _, member := range members {
		if !seen[member] {
			seen[member] = true
			kept = append(kept, member)
		}
	}
	return kept
}
