package ground

import (
	"cmp"
	"slices"

	"asgc/compile/ir"
)

// A Scope confines a form to the neighbours of one assignment. Grounding then
// visits only the pairs that the scope lists, so its cost does not grow with the
// number of items times the number of groups.
type Scope struct {
	Open   ir.Assignment // the pairs that may be there or not
	Around ir.Assignment // all other pairs are as they are here
}

// A listing numbers the pairs of a scope, in the order of the whole table.
type listing struct {
	ends    [][2]int32           // for each atom: its item and group, indexed by side
	entries [][2][][]listedEntry // by assign, side and owner, in the order of the members
}

type listedEntry struct {
	member int32
	atom   atom
}

// list gives an atom and a state to each pair of an assign that the scope has.
func (t *pairTable) list(assign *ir.Assign, scope *Scope) {
	var entries [2][][]listedEntry
	for side, role := range assign.Roles {
		entries[side] = make([][]listedEntry, role.Owner.Len())
	}
	for group, free := range scope.Open[assign.Index] {
		items := slices.Concat(free, scope.Around[assign.Index][group])
		slices.Sort(items)
		for _, item := range slices.Compact(items) {
			ends := [2]int32{ir.ItemSide: item, ir.GroupSide: int32(group)}
			for side, owner := range ends {
				entries[side][owner] = append(entries[side][owner], listedEntry{ends[1-side], t.end})
			}
			state := present
			if _, isFree := slices.BinarySearch(free, item); isFree {
				state = open
			}
			t.listing.ends, t.state = append(t.listing.ends, ends), append(t.state, state)
			t.end++
		}
	}
	t.listing.entries = append(t.listing.entries, entries)
}

func (l *listing) of(h holder) []listedEntry { return l.entries[h.assign.Index][h.side][h.owner] }

func (l *listing) atom(h holder, member int) (a atom, listed bool) {
	entries := l.of(h)
	at, listed := slices.BinarySearchFunc(entries, int32(member), func(e listedEntry, m int32) int { return cmp.Compare(e.member, m) })
	if !listed {
		return 0, false
	}
	return entries[at].atom, true
}
