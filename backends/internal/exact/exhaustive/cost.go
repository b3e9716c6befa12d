package exhaustive

// cost returns a wire that is den times the sum of the amounts.
func (u *unroller) cost(amounts []number, den int64) wire {
	values, common := u.align(append(amounts, number{no, den, yes})...)
	if u.lost {
		return no
	}
	counts := map[int32]bool{}
	for _, q := range u.quotas {
		counts[q.count.gate] = true
	}
	return u.floor(u.byChoice(u.flatten(nil, values, counts)), common/den)
}

// flatten appends the wires, with sums spelled out. The counts of quotas stay
// whole, since their sizes bound them better than their terms do.
func (b *builder) flatten(terms, wires []wire, counts map[int32]bool) []wire {
	for _, w := range wires {
		g := b.gates[w.gate]
		if b.steps++; g.op != opSum || counts[w.gate] || b.steps > maxSteps {
			terms = append(terms, w)
			continue
		}
		scaled := []wire{constant(w.shift)}
		for _, input := range g.inputs {
			scaled = append(scaled, b.times(input, w.scale))
		}
		terms = b.flatten(terms, scaled, counts)
	}
	return terms
}

// byChoice adds up the terms, taking the pairs of a quota of at most one
// together. Their sum is then bounded by the cheapest pair that is left.
func (u *unroller) byChoice(terms []wire) wire {
	onPair := make([]wire, u.pairs+1)
	var parts []wire
	for _, w := range terms {
		if w.scale != 0 && w.gate <= u.pairs {
			onPair[w.gate] = u.sum(onPair[w.gate], wire{gate: w.gate, scale: w.scale})
			w = constant(w.shift)
		}
		parts = append(parts, w)
	}
	for _, q := range u.quotas {
		if u.interval(q.count).high == 1 {
			parts = append(parts, u.choice(q, onPair))
		}
	}
	return u.sum(append(parts, onPair...)...)
}

// choice takes a quota's terms out of onPair, and returns their sum.
func (b *builder) choice(q quota, onPair []wire) wire {
	type option struct {
		taken wire
		cost  int64
	}
	options := []option{{taken: not(q.count)}}
	var fixed []wire
	for _, pair := range q.pairs {
		options = append(options, option{wire{gate: pair, scale: 1}, onPair[pair].scale})
		fixed, onPair[pair] = append(fixed, constant(onPair[pair].shift)), no
	}
	var lowest, highest int64
	for _, o := range options {
		lowest, highest = min(lowest, o.cost), max(highest, o.cost)
	}
	// Both forms equal the cost. The first rises as options go, and the second rules dear ones out.
	var cheapest, dearest []wire
	for _, o := range options {
		cheapest = append(cheapest, b.choose(o.taken, constant(-o.cost), constant(-highest)))
		dearest = append(dearest, b.choose(o.taken, constant(o.cost), constant(lowest)))
	}
	return b.sum(append(fixed, b.max(append(dearest, b.max(cheapest...).negated())...))...)
}
