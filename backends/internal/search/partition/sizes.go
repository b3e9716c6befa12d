package partition

import "slices"

// Reshape moves random items until the groups have the sizes that would be best
// if every pair of items had the mean weight of its kinds. Which groups are
// large is settled early in a run, and single moves cannot undo it.
func (w *Walker) Reshape() {
	wanted := w.bestSizes()
	for assign, k := range w.kinds {
		sizes, group := w.sizes[assign], 0
		for _, i := range w.random.Order(k.end - k.first) {
			home := &w.at[k.first+int(i)]
			if sizes[*home] <= wanted[assign][*home] {
				continue
			}
			for sizes[group] >= wanted[assign][group] {
				group++
			}
			sizes[*home]--
			sizes[group]++
			*home = int32(group)
		}
	}
	w.recount()
}

// meanWeights returns the mean weight for each two kinds.
func (p *Problem) meanWeights() [][]float64 {
	means := make([][]float64, len(p.kinds))
	for a, first := range p.kinds {
		for b, second := range p.kinds {
			sum, pairs := 0, (first.end-first.first)*(second.end-second.first)
			if a == b {
				pairs -= first.end - first.first
			}
			for item := first.first; item < first.end; item++ {
				for _, weight := range p.weights[item*p.items:][second.first:second.end] {
					sum += int(weight)
				}
			}
			means[a] = append(means[a], float64(sum)/float64(max(pairs, 1)))
		}
	}
	return means
}

// bestSizes anneals the sizes alone. A move hands seats from one group to
// another, most often as many as their limits allow.
func (w *Walker) bestSizes() [][]int32 {
	means := w.meanWeights()
	sizes, best := cloneSizes(w.sizes), cloneSizes(w.sizes)
	costOf := func(group int32) (cost float64) {
		for a := range sizes {
			for b := range sizes {
				cost += means[a][b] * float64(sizes[a][group]) * float64(sizes[b][group]) / 2
			}
		}
		return cost
	}
	steps, handed := min(2000*w.groups, 200_000), make([]int32, len(sizes))
	cost, bestCost, heat := 0.0, 0.0, 0.0
	for step := range steps {
		from, to := w.random.Below(w.groups), w.random.Below(w.groups)
		change := -costOf(from) - costOf(to)
		for assign, k := range w.kinds {
			handed[assign] = min(sizes[assign][from]-k.least[from], k.most[to]-sizes[assign][to])
			if w.random.OneIn(4) {
				handed[assign] = w.random.Below(int(handed[assign]) + 1)
			}
		}
		hand(sizes, handed, from, to)
		change += costOf(from) + costOf(to)
		heat += (max(change, -change) - heat) / 64
		if change > heat*float64(steps-step)/float64(steps)*w.random.Exponential()/2 {
			hand(sizes, handed, to, from)
		} else if cost += change; cost < bestCost-1e-6 {
			best, bestCost = cloneSizes(sizes), cost
		}
	}
	return best
}

func hand(sizes [][]int32, seats []int32, from, to int32) {
	for assign, n := range seats {
		sizes[assign][from] -= n
		sizes[assign][to] += n
	}
}

func cloneSizes(sizes [][]int32) [][]int32 {
	out := make([][]int32, len(sizes))
	for i := range sizes {
		out[i] = slices.Clone(sizes[i])
	}
	return out
}
