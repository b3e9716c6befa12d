package search

import (
	"slices"
	"testing"

	"asgc/backends/internal/search/random"
)

func TestCrossingPartitionsIgnoresTheNamesOfGroups(t *testing.T) {
	first := [][]int32{{0, 1, 2, 3}, {4, 5}, {6, 7, 8}}
	for _, c := range []struct{ second, want [][]int32 }{
		{[][]int32{{6, 7, 8}, {0, 1, 2, 3}, {4, 5}}, [][]int32{{0, 1, 2, 3}, {6, 7, 8}, {4, 5}}},
		{[][]int32{{0, 1, 5}, {2, 3, 7, 8}, {4, 6}}, nil},
	} {
		child := crossPartitions([2][][]int32{first, c.second}, 9, 0.5, random.New(1, 0))
		if c.want != nil && !slices.EqualFunc(child, c.want, slices.Equal) {
			t.Errorf("got %v from two namings of one partition, want %v", child, c.want)
		}
		placed := slices.Sorted(slices.Values(slices.Concat(child...)))
		if len(slices.Compact(slices.Clone(placed))) != len(placed) || !slices.Equal(child[0], first[0]) || len(child[1]) < 2 {
			t.Errorf("got %v, want each item at most once, and the largest groups first", child)
		}
	}
}

func TestACoupleTakesBackItsEarlierBestAndStartsAfreshWhenIdle(t *testing.T) {
	var d couple
	best, other := &solution{rank: rank{costs: []int64{1}}}, &solution{rank: rank{costs: []int64{2}}}
	for d.add(best); d.born < 4*cycleLength; {
		d.add(other)
	}
	if d.parents != [2]*solution{best, other} {
		t.Errorf("got the parents %v after two cycles, want the first cycle's best and the last child", d.parents)
	}
	for children := d.born; d.born > 0; children++ {
		if d.add(other); children > 2*cycleLength*idleCycles {
			t.Fatal("it never started afresh")
		}
	}
}
