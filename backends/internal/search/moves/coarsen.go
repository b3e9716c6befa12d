package moves

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
)

const (
	// A place of average size holds at least so many of the largest clusters, so that its size can be met.
	clustersInPlace = 6
	// Each level of a hierarchy has at most one in so many of the clusters of the one below.
	coarsening = 4
)

// Hierarchy joins the owners of a role to their partners, two clusters at a time, those
// with the most links for their size first (heavy-edge matching). It returns each owner's
// cluster at ever coarser levels, or nil if they have no partners.
func (s *Structure) Hierarchy(role lift.Role, places int, r *random.Source) (levels [][]int32) {
	l := s.layouts[role]
	if l == nil || l.partners == nil {
		return nil
	}
	clusters, of := make([][]int32, len(l.partners)), make([]int32, len(l.partners))
	for mover := range int32(len(of)) {
		clusters[mover], of[mover] = []int32{mover}, mover
	}
	for kept, most := len(of), len(of)/places/clustersInPlace; ; {
		before := len(clusters)
		clusters = l.match(clusters, of, most, r)
		for cluster, movers := range clusters {
			for _, mover := range movers {
				of[mover] = int32(cluster)
			}
		}
		const stalled = 0.9
		last := float64(len(clusters)) > stalled*float64(before)
		if len(clusters)*coarsening <= kept || last && len(clusters)*3 <= kept*2 {
			levels, kept = append(levels, slices.Clone(of)), len(clusters)
		}
		if last {
			return levels
		}
	}
}

// match joins each cluster with at most one other.
func (l *layout) match(clusters [][]int32, of []int32, most int, r *random.Source) (joined [][]int32) {
	taken, links := make([]bool, len(clusters)), make([]float64, len(clusters))
	var linked []int32
	for _, own := range r.Order(len(clusters)) {
		if taken[own] {
			continue
		}
		taken[own], linked = true, linked[:0]
		for _, mover := range clusters[own] {
			for _, partner := range l.partners[mover] {
				linked = append(linked, of[partner])
				links[of[partner]]++
			}
		}
		mate, strongest := int32(none), 0.0
		for _, other := range linked {
			strength := links[other] * links[other] / float64(len(clusters[other]))
			links[other] = 0
			if strength > strongest && !taken[other] && l.mayJoin(clusters[own], clusters[other], most) {
				mate, strongest = other, strength
			}
		}
		if joined = append(joined, clusters[own]); mate != none {
			taken[mate], joined[len(joined)-1] = true, slices.Concat(clusters[own], clusters[mate])
		}
	}
	return joined
}

func (l *layout) mayJoin(first, second []int32, most int) bool {
	return len(first)+len(second) <= most && (l.conflicts == nil || !slices.ContainsFunc(first, func(a int32) bool {
		return slices.ContainsFunc(second, func(b int32) bool { return l.conflicts.At(a, b) > 0 })
	}))
}
