package state

// PriceExchange returns the price of a move that only passes movers between two
// places, each as a drop and then an add. The rows must be complete.
//
// Each mover's gains take the others to stay where they are. What that gets wrong
// for two movers is their weight times one number, with a sign for whether they go the same way.
func (r *Rows) PriceExchange(move Move) (price float64) {
	s, side := r.state, r.Role&1
	a, b := int(move[0].Ends[side^1]), int(move[1].Ends[side^1])
	movers, signs := r.passing[0][:0], r.passing[1][:0] // a sign is 1 from a to b
	for i := 0; i < len(move); i += 2 {
		sign := int32(1)
		if int(move[i].Ends[side^1]) != a {
			sign = -1
		}
		movers, signs = append(movers, move[i].Ends[side]), append(signs, sign)
	}
	r.passing = [2][]int32{movers, signs}
	for i := range r.tables {
		if t := &r.tables[i]; s.Weights[t.account] != 0 {
			price += s.Weights[t.account] * t.unit * float64(t.exchange(movers, signs, int32(a), int32(b)))
		}
	}
	for _, k := range r.products {
		if s.Weights[k.Account] != 0 {
			price += s.Weights[k.Account] * k.exchange(movers, signs, a, b)
		}
	}
	s.Work += int64(1 + len(movers)*(len(movers)+4)*(len(r.tables)+len(r.products))/16)
	return price
}

func (t *rowTable) exchange(movers, signs []int32, a, b int32) (change int64) {
	from, to := t.row(a), t.row(b)
	for i, mover := range movers {
		own := int64(to[mover]) - int64(from[mover])
		for j := 0; j < i && t.matrix != nil; j++ {
			own += 2 * int64(signs[j]*t.matrix.At(mover, movers[j]))
		}
		change += int64(signs[i]) * own
	}
	return change
}

func (k rowProduct) exchange(movers, signs []int32, a, b int) (change float64) {
	width := k.members[k.side]
	for i, mover := range movers {
		gains := k.row(k.side, mover)
		own := gains[b] - gains[a]
		for j := 0; j < i && k.sides == 1; j++ {
			links := k.linksFrom(mover, movers[j])
			for at := 0; at < len(links) && links[at].Other == movers[j]; at++ {
				table := k.Tables[links[at].Table]
				own += float64(int64(signs[j])*links[at].Weight) * (table[a*width+a] + table[b*width+b] - table[a*width+b] - table[b*width+a])
			}
		}
		change += float64(signs[i]) * own
	}
	return change
}
