package main

import "slices"

// This file plants problems whose answer is an order.

// plantCars hides an order that overloads no station, and keeps each nearly as busy as it may be.
func plantCars(p *planting, count int) {
	const busy = 0.85
	stations := []struct{ most, among int }{{1, 2}, {2, 3}, {1, 3}, {2, 5}, {1, 5}}
	options := numbered("O", len(stations))
	p.add("options", "name", "most", "among")
	for i, station := range stations {
		p.add("options", options[i], whole(station.most), whole(station.among))
	}
	p.add("cars", "name", "options")
	p.add("slots", "name", "number")
	cars, fitted := numbered("C", count), make([][]int, len(stations)) // by station: the slots that it works on
	for at, slot := range numbered("S", count) {
		var own []string
		for i, station := range stations {
			earliest := len(fitted[i]) - station.most
			if (earliest < 0 || fitted[i][earliest]+station.among <= at) && p.chance(busy) {
				own, fitted[i] = append(own, options[i]), append(fitted[i], at)
			}
		}
		p.add("cars", cars[at], setCell(own))
		p.add("slots", slot, whole(at+1))
		p.place(cars[at], slot)
	}
	p.shuffleRows("cars")
}

// plantTour hides a walk on a lattice that never crosses itself. No two houses are nearer than one of its steps.
func plantTour(p *planting, count int) {
	const stepLength = 10
	type point struct{ x, y int }
	var walk []point
	for at := (point{}); len(walk) < count; {
		walk = append(walk, at)
		near := []point{{at.x + 1, at.y}, {at.x - 1, at.y}, {at.x, at.y + 1}, {at.x, at.y - 1}}
		if near = slices.DeleteFunc(near, func(next point) bool { return slices.Contains(walk, next) }); len(near) > 0 {
			at = pick(p, near...)
		} else {
			walk, at = nil, point{}
		}
	}
	p.add("houses", "name", "x", "y")
	stops := p.addIDs("stops", "S", count)
	for i, house := range numbered("H", count) {
		p.add("houses", house, whole(walk[i].x), whole(walk[i].y))
		p.place(house, stops[i])
	}
	p.shuffleRows("houses")
	p.optimum = float64(stepLength * (count - 1))
}
