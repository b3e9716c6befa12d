package moves

import "asgc/backends/internal/search/state"

// bonded moves a cluster of bonded items to one group.
func (g *Generator) bonded() bool {
	cluster := g.bonds[g.random.Below(len(g.bonds))]
	leader := cluster[g.random.Below(len(cluster))]
	if g.state.Model.Owners(leader.Role.Other()) == 0 {
		return false
	}
	group := g.random.Below(g.state.Model.Owners(leader.Role.Other()))
	if held := g.state.Roles[leader.Role].Members[leader.Owner]; len(held) > 0 && g.random.OneIn(keepsHome) {
		group = g.random.Pick(held) // gathers a cluster that is apart
	}
	for _, site := range cluster {
		if len(g.move) >= maxOps/2 || !g.state.Open(site.Role, site.Owner, group) || g.move.Names(site.Role, site.Owner, group) {
			continue
		}
		home := g.holder(&g.state.Roles[site.Role], site.Owner, group)
		if home >= 0 && !g.move.Names(site.Role, site.Owner, home) {
			g.move = append(g.move, state.OpOn(site.Role, site.Owner, home, -1))
		}
		g.move = append(g.move, state.OpOn(site.Role, site.Owner, group, 1))
	}
	return len(g.move) > 0 && g.mend()
}
