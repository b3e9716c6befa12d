package moves

import (
	"cmp"

	"asgc/backends/internal/model/lift"
)

// conflictsOf returns the conflict graph of a role's members: that of the hard
// rules, or else the weights of a goal that only ever charges for sharing an owner.
func conflictsOf(m *lift.Model, role lift.Role) *lift.Matrix {
	var hard, soft *lift.Matrix
	for _, k := range m.Pairs {
		switch {
		case k.Roles != [2]lift.Role{role, role} || k.Matrices[0] == nil || !lift.IsDirect(k.Sinks):
		case m.IsRule(int(k.Sinks[0])):
			hard = cmp.Or(hard, k.Matrices[0])
		case k.NeverNegative():
			soft = cmp.Or(soft, k.Matrices[0])
		}
	}
	return cmp.Or(hard, soft)
}
