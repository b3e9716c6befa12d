package flow

import (
	"context"
	"slices"

	"asgc/backends/internal/model/bound"
	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/random"
	"asgc/compile/ir"
)

// A Problem is the part of a model that is a flow. It serves one goroutine.
type Problem struct {
	plain *reading
	peaks [][]lift.Edge // by level: the maxima that are all of it
}

// Relax returns the part of a model that is a flow, or nil if that would help little:
// it is not the whole model, and has neither all the goals nor costs that tell pairs apart.
func Relax(m *lift.Model) *Problem {
	isEmpty := func(r lift.Relation) bool { return r.Items == 0 || r.Groups == 0 }
	if len(m.Relations) == 0 || slices.ContainsFunc(m.Relations, isEmpty) || !mayHelp(m) {
		return nil
	}
	p := &Problem{plain: read(newFormulas(m), nil), peaks: make([][]lift.Edge, m.Levels())}
	if p.plain.steps >= 0 { // else another reading might take other terms
		for level := range p.peaks {
			p.takePeaks(level)
		}
	}
	ranksPairs := func(own pairs) bool {
		return slices.ContainsFunc(own.Linear, func(w lift.Linear) bool { return w.Cells == nil || w.StrideA != 0 && w.StrideB != 0 })
	}
	if !p.Whole() && (m.Levels() == 0 || !p.HasGoals()) && !slices.ContainsFunc(p.plain.pairs, ranksPairs) {
		return nil
	}
	return p
}

// takePeaks takes the maxima of a level that has no other costs, if a ceiling on each is a rule of the flow.
func (p *Problem) takePeaks(level int) {
	r := p.plain
	if r.peaks[level] == nil || r.priced[level] {
		return
	}
	rest := r.rest
	rest.Graph.Nodes = slices.Clone(rest.Graph.Nodes)
	var ceilings []ceiling
	for _, peak := range r.peaks[level] {
		note := &r.graph.Notes[peak.Node]
		ceilings, rest.Graph.Nodes[peak.Node].Account = append(ceilings, ceiling{level, peak, int64((note.Least + note.Most) / 2)}), -1
	}
	if rest.IsLinear(level) && read(r.formulas, ceilings).hasCeilings {
		r.rest, p.peaks[level] = rest, r.peaks[level]
	}
}

// MayBeWhole reports, at a glance, whether all of a model might be a flow.
func MayBeWhole(m *lift.Model) bool {
	return len(m.Sequences)+len(m.Products)+len(m.Meetings)+len(m.Partners)+len(m.General) == 0
}

// mayHelp spares reading a model that has no costs of single pairs, and a goal that no flow has.
func mayHelp(m *lift.Model) bool {
	if slices.ContainsFunc(m.Relations, func(r lift.Relation) bool { return r.Linear != nil }) {
		return true
	}
	for rule, kernels := range m.Kernels {
		isForeign := func(k lift.Kernel) bool {
			return !slices.Contains([]lift.Kernel{lift.KernelSum, lift.KernelTally, lift.KernelClassCount, lift.KernelPairSum}, k)
		}
		if !m.Source.Rules[rule].Verb.Hard() && slices.ContainsFunc(kernels, isForeign) {
			return false
		}
	}
	return m.Levels() > 0 || MayBeWhole(m)
}

// Whole reports whether the flow leaves out nothing of the model.
func (p *Problem) Whole() bool { return !p.plain.loose && p.HasGoals() && p.LeftOut() == nil }

// HasGoals reports whether the flow has all of the goals.
func (p *Problem) HasGoals() bool {
	for level := range p.plain.constants {
		if !p.plain.rest.IsLinear(level) {
			return false
		}
	}
	return !p.plain.blunted
}

// LeftOut returns the indices of the hard rules that the flow may break.
func (p *Problem) LeftOut() []int {
	var rules []int
	m := p.plain.model
	for account, taken := range p.plain.taken {
		if rule := int(m.Accounts[account].Rule); m.IsRule(account) && !taken && !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	return rules
}

// A Solution is an optimal flow. It does not change, so threads share it.
type Solution struct {
	// Assignment is nil if there is no flow, and so no valid assignment.
	Assignment ir.Assignment
	// Floor has, for the first levels, costs that no valid assignment is under,
	// compared level by level.
	Floor []int64
	// Exact says that the Assignment is sure to be valid, and to cost just the Floor.
	Exact bool
}

// Solve returns nil if ctx ends first, or if the costs are too large. The seed chooses among equal flows.
func (p *Problem) Solve(ctx context.Context, seed uint64) *Solution {
	s := &solver{Problem: p, ctx: ctx, seed: seed, levels: len(p.plain.constants)}
	best := s.solve(p.plain, s.levels)
	for level := 0; best != nil && level < len(best.Floor); level++ {
		if peaks := p.peaks[level]; peaks != nil {
			best = s.lower(best, level, peaks)
		}
	}
	for level := 0; best != nil && level < len(best.Floor); level++ {
		rest, ok := bound.ByParts(ctx, &p.plain.rest, level)
		if best.Floor[level] += rest; !ok {
			best.Floor = best.Floor[:level]
		}
	}
	if best != nil {
		best.Exact = p.Whole() && s.ceilings == nil && len(best.Floor) == s.levels
	}
	return best
}

// A solver solves a model's flow under ever more ceilings.
type solver struct {
	*Problem
	ctx      context.Context
	seed     uint64
	levels   int
	ceilings []ceiling
}

// solve solves a reading for so many levels.
func (s *solver) solve(r *reading, levels int) *Solution {
	if r.impossible {
		return &Solution{}
	}
	found := &Solution{Floor: slices.Clone(r.constants)}
	for assign := range r.pairs {
		n := newNetwork(r, assign, levels, random.New(s.seed, uint64(assign)))
		if !n.solve(func() bool { return s.ctx.Err() != nil }) {
			return nil
		}
		if n.infeasible {
			return &Solution{}
		}
		n.addCosts(found.Floor)
		found.Assignment = append(found.Assignment, n.groups())
	}
	return found
}

// lower finds, by bisection, the least that each maximum of a level can be without
// harm to the levels above. If they can all be so at once, it goes on to the levels below.
func (s *solver) lower(best *Solution, level int, peaks []lift.Edge) *Solution {
	above, before := best.Floor[:level], slices.Clip(s.ceilings)
	cost := best.Floor[level]
	for _, peak := range peaks {
		note := &s.plain.graph.Notes[peak.Node]
		low, high := int64(note.Least), int64(note.Most)
		// The least is seldom far from the low end, so the steps up from there double first.
		for step := int64(1); low < high; step *= 2 {
			step = min(step, (high-low+1)/2)
			most := low + step - 1
			trial := s.solve(read(s.plain.formulas, append(before, ceiling{level, peak, most})), level)
			switch {
			case trial == nil:
				return nil
			case trial.Assignment != nil && slices.Compare(trial.Floor[:level], above) <= 0:
				high = most
			default:
				low = most + 1
			}
		}
		cost, s.ceilings = cost+peak.Coefficient*low, append(s.ceilings, ceiling{level, peak, low})
	}
	next := s.solve(read(s.plain.formulas, s.ceilings), s.levels)
	if next == nil {
		return nil
	}
	if next.Assignment == nil || !slices.Equal(next.Floor[:level], above) {
		best.Floor[level], best.Floor = cost, best.Floor[:level+1]
		return best
	}
	return next
}
