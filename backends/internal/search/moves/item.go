package moves

var itemFamily = family{
	name: "item", phrase: "one %[1]s and its %[2]s", find: findItems,
	placings: []*placing{
		&shift, &swap, &eject, &cycle, &resize, &handOver, &follow, &variableDepth, &rows, &gather, &reinsert,
		&reverse, &swapAll,
	},
}

// items are bundles of one mover. In another place, it stands for one that it could displace.
type items struct {
	*view
	start
}

func findItems(v *view) bundle { return &items{view: v} }

func (b *items) choose(s start) bool {
	b.start = s
	return true
}

func (b *items) at(place int32, movers []int32) []int32 {
	if place == b.home {
		return append(movers, b.mover)
	}
	if resident := b.holder(b.places, place, b.mover); resident != none {
		return append(movers, resident)
	}
	return movers
}
