package saved

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"asgc/compile"
)

// A Pair is an item in a group, under an assign such as "Table.guests".
type Pair struct{ Assign, Group, Item string }

// Pairs is a set of pairs. In JSON it is shaped like a solution's assignments.
type Pairs map[Pair]bool

// PairsOf returns the pairs of an assignment.
func PairsOf(a compile.Assignments) Pairs {
	pairs := Pairs{}
	for assign, groups := range a {
		for group, items := range groups {
			for _, item := range items {
				pairs[Pair{assign, group, item}] = true
			}
		}
	}
	return pairs
}

// Sorted returns the pairs in order of assign, group and item.
func (p Pairs) Sorted() []Pair {
	return slices.SortedFunc(maps.Keys(p), func(a, b Pair) int {
		return cmp.Or(cmp.Compare(a.Assign, b.Assign), cmp.Compare(a.Group, b.Group), cmp.Compare(a.Item, b.Item))
	})
}

// Minus returns the pairs that other lacks.
func (p Pairs) Minus(other Pairs) Pairs {
	rest := Pairs{}
	for pair := range p {
		if !other[pair] {
			rest[pair] = true
		}
	}
	return rest
}

// Plus returns the pairs that either set has.
func (p Pairs) Plus(other Pairs) Pairs {
	all := make(Pairs, len(p)+len(other))
	maps.Copy(all, p)
	maps.Copy(all, other)
	return all
}

// MarshalJSON implements json.Marshaler.
func (p Pairs) MarshalJSON() ([]byte, error) {
	a := compile.Assignments{}
	for _, pair := range p.Sorted() {
		if a[pair.Assign] == nil {
			a[pair.Assign] = map[string][]string{}
		}
		a[pair.Assign][pair.Group] = append(a[pair.Assign][pair.Group], pair.Item)
	}
	return json.Marshal(a)
}

// UnmarshalJSON implements json.Unmarshaler.
func (p *Pairs) UnmarshalJSON(data []byte) error {
	var a compile.Assignments
	err := json.Unmarshal(data, &a)
	*p = PairsOf(a)
	return err
}

// A Plan is who is where, and which pairs a solver must keep or avoid.
type Plan struct {
	Assigned  Pairs `json:"assigned,omitempty"`
	Pinned    Pairs `json:"pinned,omitempty"`
	Forbidden Pairs `json:"forbidden,omitempty"`
}

// Minus returns what other lacks.
func (p Plan) Minus(other Plan) Plan {
	return Plan{p.Assigned.Minus(other.Assigned), p.Pinned.Minus(other.Pinned), p.Forbidden.Minus(other.Forbidden)}
}

// Plus returns what either plan has.
func (p Plan) Plus(other Plan) Plan {
	return Plan{p.Assigned.Plus(other.Assigned), p.Pinned.Plus(other.Pinned), p.Forbidden.Plus(other.Forbidden)}
}

// Len returns the number of pairs in the three sets.
func (p Plan) Len() int { return len(p.Assigned) + len(p.Pinned) + len(p.Forbidden) }
