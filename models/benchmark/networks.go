package main

import "math"

// This file plants problems in which those that are tied should be near each other.

// mostCalls is the greatest weight of a tie.
const mostCalls = 9

// plantOffice hides a square office in which nobody calls on anyone more than a stroll away.
func plantOffice(p *planting, count int) {
	const stroll, tied = 2, 0.6
	side, people := int(math.Sqrt(float64(count))), numbered("P", count)
	p.add("desks", "name", "x", "y")
	p.add("people", "name")
	p.add("ties", "caller", "called", "calls")
	for i, desk := range numbered("D", count) {
		p.add("desks", desk, whole(i%side), whole(i/side))
		p.add("people", people[i])
		p.place(people[i], desk)
		for j := range i {
			if steps := i/side - j/side + max(i%side-j%side, j%side-i%side); steps <= stroll && p.chance(tied) {
				p.add("ties", people[i], people[j], whole(p.between(1, mostCalls)))
			}
		}
	}
	p.shuffleRows("people")
	p.shuffleRows("ties")
}

// plantRacks hides nearly full servers, whose services each call about two others of their own rack.
func plantRacks(p *planting, count int) {
	const serversInRack, cores, spare, smallest, largest, called = 6, 64, 6, 2, 20, 2
	p.add("servers", "name", "rack", "cores")
	p.add("services", "name", "cores")
	p.add("ties", "caller", "called", "calls")
	for rack := range count {
		var services []string
		for range serversInRack {
			server := "S" + whole(len(p.tables["servers"]))
			p.add("servers", server, whole(rack+1), whole(cores))
			for free := cores; free > spare; {
				service, need := "V"+whole(len(p.tables["services"])), min(free, p.between(smallest, largest))
				p.add("services", service, whole(need))
				p.place(service, server)
				services, free = append(services, service), free-need
			}
		}
		for _, caller := range services {
			for _, other := range some(p, called, without(services, []string{caller})) {
				p.add("ties", caller, other, whole(p.between(1, mostCalls)))
			}
		}
	}
	p.shuffleRows("services")
	p.shuffleRows("ties")
}
