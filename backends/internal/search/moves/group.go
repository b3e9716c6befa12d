package moves

var groupFamily = family{
	name: "group", phrase: "every %[1]s of one %[2]s", find: findGroups,
	placings: []*placing{&exchange, &exchangeAll, &changeField, &reinsert, &subsetSum},
}

// groups are bundles of all that a place holds.
type groups struct{ *view }

func findGroups(v *view) bundle {
	if !v.crowded {
		return nil
	}
	return groups{v}
}

func (b groups) choose(s start) bool { return s.home != none }

func (b groups) at(place int32, movers []int32) []int32 {
	return append(movers, b.places.Members[place]...)
}
