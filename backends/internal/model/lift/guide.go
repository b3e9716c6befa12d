package lift

import (
	"math"
	"slices"

	"asgc/backends/internal/knob"
)

// A Guide shows a search the way down from a maximum or a spread of many values.
//
// Lowering one of several values that share the maximum gains nothing, so the cost
// alone gives no slope. A guide's account adds up by how much each value is above
// a threshold or, for a spread, how far it is from the mean. It is no part of the
// cost, and the search moves the threshold.
type Guide struct {
	Level   int
	Rule    int
	Spread  bool
	Weight  float64 // that suits a unit of its account, in that level
	Account int32
	Peaks   []int32 // the nodes of the maximum, and for a spread of the minimum
	Nodes   []int32 // one for each value: the input is the value less the threshold, times their number
}

// minGuided is the fewest values whose maximum gets a guide.
const minGuided = 3

// A peak is a maximum that a goal may minimise.
type peak struct {
	rule   int
	values []form  // over one denominator
	scale  float64 // by how much the maximum's node changes with a unit of them
}

// notePeak remembers that top is the greatest of some forms.
func (b *builder) notePeak(top form, values []form) {
	if len(values) < minGuided || len(top.parts) != 1 {
		return
	}
	den := commonDen(values...)
	p := &peak{rule: b.rule, scale: float64(top.den) / float64(den) / float64(top.parts[0].coefficient)}
	for _, v := range values {
		p.values = append(p.values, v.in(den))
	}
	b.drafts[top.parts[0].node].peak = p
}

// spreadShares is how many values' distances from the mean weigh as much as the
// spread does. Under annealing the values then scatter about as widely as they
// would under the spread alone.
var spreadShares = knob.F("SHARES", 2)

// addGuides gives a guide to each peak that a level counts as a cost. Their
// accounts come after those of the rules.
func (b *builder) addGuides() {
	b.purpose, b.RuleAccounts = inGeneral, len(b.Accounts)-b.Levels() // no limit on nodes now
	var peaks []int32
	for index, d := range b.drafts {
		if d.peak != nil && d.account >= 0 && int(d.account) < b.Levels() && d.coefficient > 0 {
			peaks = append(peaks, int32(index))
		}
	}
	for i := 0; i < len(peaks); i++ {
		d := b.drafts[peaks[i]]
		count := int64(len(d.peak.values))
		if slices.ContainsFunc(d.peak.values, func(f form) bool { return !fits(b.spanOf(f).reach() * float64(4*count*count)) }) {
			continue
		}
		g := Guide{Level: int(d.account), Rule: d.peak.rule, Peaks: []int32{peaks[i]}, Account: b.newAccount(1, nowhere)}
		g.Weight = float64(d.coefficient) * d.peak.scale / float64(count)
		stages := []Stage{{Shape: ShapeHinge, Times: 1}}
		reach, least := 0.0, 0.0
		for _, value := range d.peak.values {
			reach = max(reach, 2*b.spanOf(value).reach()*float64(count))
		}
		if at := slices.IndexFunc(peaks[i+1:], func(other int32) bool { return d.mirrors(b.drafts[other]) }); at >= 0 {
			g.Spread, g.Peaks, stages[0].Shape = true, append(g.Peaks, peaks[i+1+at]), ShapeAbs
			g.Weight *= min(1, spreadShares/float64(count))
			// A distance of one typical change counts half as much again, and so on.
			if knee := math.Ceil(b.unitOf(d.peak.values[0]) * float64(count) * kneeK); fits((reach + knee) * (reach + knee) * float64(4*count)) {
				stages = append(stages, Stage{Shape: ShapePower, Times: 1, Plus: int64(knee), Argument: 2})
				g.Weight, least, reach = g.Weight/(2*knee), knee*knee, (reach+knee)*(reach+knee)
			}
			peaks = slices.Delete(peaks, i+1+at, i+2+at)
		}
		for _, value := range d.peak.values {
			value = value.over(1, count)
			node := b.add(draft{
				inputs: [2]form{value}, stages: stages, site: nowhere, fed: true,
				domain: span{0, maxTable}, span: span{least, reach},
			})
			b.drafts[node].account, b.drafts[node].coefficient = g.Account, 1
			g.Nodes = append(g.Nodes, node)
		}
		b.Guides = append(b.Guides, g)
	}
}

// mirrors reports whether the other peak is that of the same values' negations.
func (d *draft) mirrors(other *draft) bool {
	first := total(d.peak.values[0], other.peak.values[0])
	return d.account == other.account && slices.EqualFunc(d.peak.values, other.peak.values, func(f, g form) bool {
		sum := total(f, g)
		return sum.isFixed() && sum.constant == first.constant
	})
}

var kneeK = knob.F("KNEE", 0.3)
