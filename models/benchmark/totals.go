package main

// plantEstate hides a few lots for each heir, whose values add up to just what is due.
func plantEstate(p *planting, count int) {
	const fewestLots, mostLots, leastValue, mostValue = 6, 10, 50, 5000
	p.add("heirs", "name", "due")
	p.add("lots", "name", "value")
	for n := range count {
		heir, due := "H"+whole(n+1), 0
		for range p.between(fewestLots, mostLots) {
			lot, value := "L"+whole(len(p.tables["lots"])), p.between(leastValue, mostValue)
			p.add("lots", lot, whole(value))
			p.place(lot, heir)
			due += value
		}
		p.add("heirs", heir, whole(due))
	}
	p.shuffleRows("lots")
}
