package moves

import (
	"math"
	"slices"
)

// deal takes a bundle out of each of a few places, prices each in each, and deals them out by the cheapest matching.
var deal = placing{name: "deal", build: (*view).deal}

const (
	// fewestDealt is the fewest places of a deal; two can exchange. The work grows with the square, up to mostDealt.
	fewestDealt, mostDealt = 3, 16
	// undealt is the price of a bundle in a place that cannot take it. It is finite, so that prices can be subtracted.
	undealt = 1e30
)

func (v *view) deal(b bundle, s start) bool {
	if s.home == none {
		return false
	}
	places := v.relatedPlaces(append(v.picks[1][:0], s.home), s, v.drawSize(fewestDealt, mostDealt))
	movers, starts := v.picks[0][:0], append(v.picks[2][:0], 0)
	for _, place := range places {
		movers = b.at(place, movers)
		for _, mover := range movers[starts[len(starts)-1]:] {
			v.drop(mover, place)
		}
		starts = append(starts, int32(len(movers)))
	}
	v.picks = [3][]int32{movers, places, starts}
	if len(places) < fewestDealt || len(v.move) > maxBulkOps {
		return false
	}
	v.begin()
	v.try(v.move)
	var prices [mostDealt][mostDealt]float64
	for i := range places {
		for j, place := range places {
			if prices[i][j] = undealt; v.bring(movers[starts[i]:starts[i+1]], place) {
				prices[i][j] = v.state.Price(v.move) - v.Noise*v.random.Exponential()
			}
		}
	}
	for j, i := range cheapestMatching(&prices, len(places))[:len(places)] {
		if !v.bring(movers[starts[i]:starts[i+1]], places[j]) {
			return v.end(false)
		}
		v.try(v.move)
	}
	return v.end(true)
}

// bring makes some movers' taking a place the move in hand, and reports whether they can.
func (v *view) bring(movers []int32, place int32) bool {
	v.move = v.move[:0]
	for _, mover := range movers {
		if !v.isOpen(mover, place) || !v.movers.HasRoom(mover, place) {
			return false
		}
		v.add(mover, place)
	}
	return v.fits(v.role.Other())
}

// cheapestMatching returns the row of each of the first n columns, by shortest augmenting paths (the Hungarian method).
func cheapestMatching(prices *[mostDealt][mostDealt]float64, n int) []int {
	var rowDual, columnDual, distance [mostDealt + 1]float64
	var before [mostDealt + 1]int
	rowOf := slices.Repeat([]int{none}, n+1)
	for row := range n {
		var reached [mostDealt + 1]bool
		for column := range n {
			distance[column] = math.Inf(1)
		}
		at := n // a column of its own for the new row
		for rowOf[at] = row; rowOf[at] != none; {
			reached[at] = true
			from, nearest := rowOf[at], none
			for column := range n {
				if reached[column] {
					continue
				}
				if reduced := prices[from][column] - rowDual[from] - columnDual[column]; reduced < distance[column] {
					distance[column], before[column] = reduced, at
				}
				if nearest == none || distance[column] < distance[nearest] {
					nearest = column
				}
			}
			step := distance[nearest]
			for column := range n + 1 {
				if reached[column] {
					rowDual[rowOf[column]] += step
					columnDual[column] -= step
				} else {
					distance[column] -= step
				}
			}
			at = nearest
		}
		for ; at != n; at = before[at] {
			rowOf[at] = rowOf[before[at]]
		}
	}
	return rowOf[:n]
}
