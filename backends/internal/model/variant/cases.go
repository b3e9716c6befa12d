package variant

import (
	"fmt"
	"slices"

	"asgc/compile/ir"
)

// Index returns the place of a requirement among some parts, or -1.
func Index(parts []Part, r Requirement) int {
	return slices.IndexFunc(parts, func(p Part) bool { return p.Requirement == r })
}

// Listed returns a new list of the part's cases, or nil if Requirement.Cases has none.
func (p Part) Listed(m *ir.Model) []Case {
	if p.Cases == nil {
		return p.Requirement.Cases(m)
	}
	return slices.Clone(p.Cases)
}

// Among returns the part with only some of its cases, or as it is if they are none.
func (p Part) Among(m *ir.Model, cases []Case) Part {
	if len(cases) > 0 && (p.Cases != nil || len(cases) < len(p.Requirement.Cases(m))) {
		p.Cases = cases
	}
	return p
}

// memberOf returns a test of whether a case is in one of the lists.
func memberOf(lists ...[]Case) func(Case) bool {
	members := map[string]bool{}
	for _, c := range slices.Concat(lists...) {
		members[fmt.Sprint(c)] = true
	}
	return func(c Case) bool { return members[fmt.Sprint(c)] }
}

// Without returns some parts without the cases of one, whose requirement must be among them.
func Without(m *ir.Model, parts []Part, gone Part) []Part {
	parts, at := slices.Clone(parts), Index(parts, gone.Requirement)
	parts[at].Cases = slices.DeleteFunc(parts[at].Listed(m), memberOf(gone.Cases))
	if gone.Cases == nil || len(parts[at].Cases) == 0 {
		return slices.Delete(parts, at, at+1)
	}
	return parts
}

// Union returns the parts that have every case of either list, in the model's order.
func Union(m *ir.Model, a, b []Part) []Part {
	var parts []Part
	for _, whole := range Parts(m) {
		var lists [][]Case
		for _, part := range slices.Concat(a, b) {
			if part.Requirement == whole.Requirement {
				lists = append(lists, part.Listed(m))
			}
		}
		if wanted := memberOf(lists...); lists != nil {
			parts = append(parts, whole.Among(m, slices.DeleteFunc(whole.Listed(m), func(c Case) bool { return !wanted(c) })))
		}
	}
	return parts
}
