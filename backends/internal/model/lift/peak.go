package lift

import (
	"math"
	"slices"
)

const (
	// spreadShares is how many values' distances from the mean weigh as much as the
	// spread does. Under annealing they then scatter about as widely as under the spread alone.
	spreadShares = 2
	// A distance from the mean counts half as much again at this fraction of a typical
	// change, and grows as its square from there, so that no value runs far off.
	knee = 0.3
)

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

// guidePeaks gives a guide to each peak that a level counts as a cost, or to two
// that make a spread.
func (b *builder) guidePeaks() {
	var peaks []int32
	for index, d := range b.drafts {
		if d.peak != nil && d.account >= 0 && int(d.account) < b.Levels() && d.coefficient > 0 {
			peaks = append(peaks, int32(index))
		}
	}
	for len(peaks) > 0 {
		own, d := []int32{peaks[0]}, b.drafts[peaks[0]]
		peaks = peaks[1:]
		if at := slices.IndexFunc(peaks, func(other int32) bool { return d.mirrors(b.drafts[other]) }); at >= 0 {
			own = append(own, peaks[at])
			peaks = slices.Delete(peaks, at, at+1)
		}
		b.guidePeak(d, own)
	}
}

func (b *builder) guidePeak(d *draft, peaks []int32) {
	count := float64(len(d.peak.values))
	output := span{}
	for _, value := range d.peak.values {
		output.high = max(output.high, 2*count*b.spanOf(value).reach())
	}
	if !fits(2 * count * output.high) {
		return
	}
	g := Guide{Level: int(d.account), Rule: d.rule, Peaks: peaks, Account: b.newAccount(1, nowhere), Weight: float64(d.coefficient) * d.peak.scale / count}
	stages := []Stage{{Shape: ShapeHinge, Times: 1}}
	if len(peaks) == 2 {
		g.Kind, g.Weight, stages[0].Shape = GuideSpread, g.Weight*spreadShares/count, ShapeAbs
		bend := math.Ceil(knee * b.unitOf(d.peak.values[0]) * count)
		if greatest := (output.high + bend) * (output.high + bend); fits(2 * count * greatest) {
			stages = append(stages, Stage{Shape: ShapePower, Times: 1, Plus: int64(bend), Argument: 2})
			g.Weight, output = g.Weight/(2*bend), span{bend * bend, greatest}
		}
	}
	for _, value := range d.peak.values {
		g.Nodes = append(g.Nodes, b.addToGuide(g, value.over(1, int64(count)), stages, output, 1))
	}
	b.Guides = append(b.Guides, g)
}

// mirrors reports whether the other peak is that of the same values' negations.
func (d *draft) mirrors(other *draft) bool {
	first := total(d.peak.values[0], other.peak.values[0])
	return d.account == other.account && slices.EqualFunc(d.peak.values, other.peak.values, func(f, g form) bool {
		sum := total(f, g)
		return sum.isFixed() && sum.constant == first.constant
	})
}
