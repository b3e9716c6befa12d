package lift

// A Guide shows a search the way down from a maximum of many values.
//
// Lowering one of several values that share the maximum gains nothing, so the cost
// alone gives no slope. A guide's account adds up by how much each value is above
// a threshold. It is no part of the cost, and the search moves the threshold.
type Guide struct {
	Level   int
	Weight  float64 // in that level, of a unit of the maximum
	Account int32
	Peak    int32   // the node of the maximum
	Nodes   []int32 // one for each value: the input is the value less the threshold
}

// minGuided is the fewest values whose maximum gets a guide.
const minGuided = 6

// A peak is a maximum that a goal may minimise.
type peak struct {
	values []form  // over one denominator
	scale  float64 // by how much the maximum's node changes with a unit of them
}

// notePeak remembers that top is the greatest of some forms.
func (b *builder) notePeak(top form, values []form) {
	if len(values) < minGuided || len(top.parts) != 1 {
		return
	}
	den := commonDen(values...)
	p := &peak{scale: float64(top.den) / float64(den) / float64(top.parts[0].coefficient)}
	for _, v := range values {
		p.values = append(p.values, v.in(den))
	}
	b.drafts[top.parts[0].node].peak = p
}

// addGuides gives a guide to each peak that a level counts as a cost. Their
// accounts come after all others.
func (b *builder) addGuides() {
	b.purpose, b.RuleAccounts = inGeneral, len(b.Accounts)-b.Levels() // no limit on nodes now
	for index, d := range b.drafts {
		if d.peak == nil || d.account < 0 || int(d.account) >= b.Levels() || d.coefficient <= 0 {
			continue
		}
		g := Guide{Peak: int32(index), Level: int(d.account), Weight: float64(d.coefficient) * d.peak.scale, Account: b.newAccount(1, nowhere)}
		for _, value := range d.peak.values {
			node := b.add(draft{
				inputs: [2]form{value}, stages: []Stage{{Shape: ShapeHinge, Times: 1}}, site: nowhere, fed: true,
				domain: span{0, maxTable}, span: span{0, b.spanOf(value).reach()},
			})
			b.drafts[node].account, b.drafts[node].coefficient = g.Account, 1
			g.Nodes = append(g.Nodes, node)
		}
		b.Guides = append(b.Guides, g)
	}
}
