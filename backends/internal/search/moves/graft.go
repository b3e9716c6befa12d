package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/state"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Donor is another assignment to take parts from. Two good assignments often
// differ in many separate places, and each is better in some.
type Donor struct {
	sets    eval.Sets
	differs []lift.Site // the movers that differed when it was made
}

// NewDonor compares an assignment that keeps to the sizes with the state's.
func (g *Generator) NewDonor(a ir.Assignment) *Donor {
	d := &Donor{sets: eval.NewSets(g.state.Model.Source, a)}
	for assign := range a {
		v := g.views[g.state.Model.MoverRole(assign)]
		if v == nil {
			continue
		}
		for mover, held := range v.movers.Members {
			if !slices.Equal(held, g.donated(d, v.role, int32(mover))) {
				d.differs = append(d.differs, lift.Site{Role: v.role, Owner: int32(mover)})
			}
		}
	}
	return d
}

// Differences returns the number of movers that differed.
func (d *Donor) Differences() int { return len(d.differs) }

func (g *Generator) donated(d *Donor, role lift.Role, owner int32) []int32 {
	return d.sets.Members(g.state.Model.Source.Assigns[role.Assign()], role.Side(), owner)
}

// Graft proposes to give a few movers in a row their places in the donor, and to
// mend the sizes with more of the donor's pairs. It returns nil if that fails.
func (g *Generator) Graft(d *Donor) state.Move {
	g.move, g.donor = g.move[:0], d
	defer func() { g.donor = nil }()
	from := int(g.random.Below(len(d.differs)))
	const doublings = 5 // short and long stretches are tried about equally often
	count := 1 + int(g.random.Below(1<<g.random.Below(doublings)))
	for _, site := range d.differs[from:min(from+count, len(d.differs))] {
		held, wanted := g.state.Roles[site.Role].Members[site.Owner], g.donated(d, site.Role, site.Owner)
		for _, change := range [...]struct {
			from, notIn []int32
			sign        int32
		}{{held, wanted, -1}, {wanted, held, 1}} {
			for _, place := range change.from {
				op := state.OpOn(site.Role, site.Owner, place, change.sign)
				if len(g.move) < maxOps && !slices.Contains(change.notIn, place) &&
					g.state.Model.Relations[op.Assign].Admits(op.Ends[0], op.Ends[1]) {
					g.move = append(g.move, op)
				}
			}
		}
	}
	g.state.Work += proposalWork + int64(len(g.move))
	return g.result(len(g.move) > 0 && g.mend())
}

// donatedPartner returns a member that the cell would add or drop in going over
// to the donor, or -1.
func (g *Generator) donatedPartner(c cell, sign int32, usable func(int32) bool) int32 {
	wanted := g.donated(g.donor, c.role, c.owner)
	candidates := wanted
	if sign < 0 {
		candidates = g.state.Roles[c.role].Members[c.owner]
	}
	for i, first := 0, int(g.random.Below(len(candidates))); i < len(candidates); i++ {
		member := candidates[(first+i)%len(candidates)]
		if _, donated := slices.BinarySearch(wanted, member); donated == (sign > 0) && usable(member) {
			return member
		}
	}
	return -1
}
