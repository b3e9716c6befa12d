package moves

// exchange makes two places trade a bundle. If one has none of it, that is a shift of the whole bundle.
var exchange = placing{name: "exchange", build: func(v *view, b bundle, s start) bool {
	return v.trade(b, s.home, s.place) && len(v.move) > 2 && v.keepsSizes()
}}

// trade adds the ops by which two places trade a bundle. A mover that is in both stays.
func (v *view) trade(b bundle, first, second int32) bool {
	places := [2]int32{first, second}
	for side, place := range places {
		v.picks[0] = b.at(place, v.picks[0][:0])
		if len(v.move)+2*len(v.picks[0]) > maxBulkOps {
			return false
		}
		for _, mover := range v.picks[0] {
			switch {
			case !v.admits(mover, places[1-side]):
				return false
			case !v.state.Has(v.role, mover, places[1-side]):
				v.pass(mover, place, places[1-side])
			}
		}
	}
	return true
}
