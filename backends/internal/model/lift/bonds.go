package lift

// A Bond is two items that a hard rule puts in one group.
type Bond [2]Site

// Clusters returns the sets of items that bonds join.
func Clusters(bonds []Bond) [][]Site {
	var all [][]Site
	index := map[Site]int{}
	for _, bond := range bonds {
		for _, site := range bond {
			if _, ok := index[site]; !ok {
				index[site], all = len(all), append(all, []Site{site})
			}
		}
		into, from := index[bond[0]], index[bond[1]]
		if len(all[into]) < len(all[from]) {
			into, from = from, into
		}
		if into != from {
			for _, site := range all[from] {
				index[site] = into
			}
			all[into], all[from] = append(all[into], all[from]...), nil
		}
	}
	kept := all[:0]
	for _, cluster := range all {
		if len(cluster) > 1 {
			kept = append(kept, cluster)
		}
	}
	return kept
}
