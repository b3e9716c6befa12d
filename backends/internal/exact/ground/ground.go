package ground

import (
	"context"
	"fmt"

	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/model/symmetry"
	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// Options adjust grounding.
type Options struct {
	Backend      string // who refuses, in a *run.TooLargeError
	Limit        int    // the most terms to accept, and the most pairs; 0 for DefaultLimit
	KeepSymmetry bool   // leave out the rows that break symmetry
	Names        bool   // give the variables names
	Scope        *Scope // nil for all assignments; with one, symmetry is kept
}

// DefaultLimit is the most terms that a form may have.
const DefaultLimit = 10_000_000

func (o Options) limit() int64 {
	if o.Limit == 0 {
		return DefaultLimit
	}
	return int64(o.Limit)
}

// A Form is a model's linear program, with the way there and back. Its methods
// may be called from any goroutine.
type Form struct {
	Problem *linear.Problem

	model *ir.Model
	pairs *pairTable
	nodes []node
	atoms []atom // for each variable; the open pairs come first
	swaps []symmetry.Swap
}

// Build grounds m. It returns a *run.TooLargeError past the limit, and ctx's
// error once ctx ends.
func Build(ctx context.Context, m *ir.Model, options Options) (*Form, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	machine := eval.NewMachine(m)
	pairs, err := admissiblePairs(ctx, m, options, machine)
	if err != nil {
		return nil, err
	}
	form := &Form{model: m, pairs: pairs}
	if !options.KeepSymmetry && options.Scope == nil {
		form.swaps = worthwhile(symmetry.Find(ctx, m))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	b := newBuilder(ctx, m, options, machine, pairs)
	if err := b.attempt(func() { b.build(form.swaps) }); err != nil {
		return nil, err
	}
	problem := b.out.problem
	form.Problem, form.nodes, form.atoms = &problem, b.nodes, b.out.atoms
	return form, nil
}

// admissiblePairs closes the pairs that the rules decide by themselves, and
// refuses the model if it is too large even then. It finds those pairs by
// grounding the cheaper rules once, so their spelling does not matter.
func admissiblePairs(ctx context.Context, m *ir.Model, options Options, machine *eval.Machine) (*pairTable, error) {
	if options.Scope != nil { // its maker has chosen the pairs, and most rules come to nothing
		return newPairTable(m, options.Scope), nil
	}
	refusal := func(size Size, count int64, what string, limit int64) error {
		detail := fmt.Sprintf("the linear form needs about %d %s, and the limit is %d", count, what, limit)
		return &run.TooLargeError{Backend: options.Backend, Part: size.Largest, Detail: detail}
	}
	limit := options.limit()
	if size := pairSize(m); size.Pairs > limit {
		return nil, refusal(size, size.Pairs, "pairs of an item and a group", limit)
	}
	pairs := newPairTable(m, nil)
	b := newBuilder(ctx, m, options, machine, pairs)
	costs := estimateRules(m, machine, nil)
	err := b.attempt(func() {
		// A rule that decides single pairs takes a few terms for each.
		const termsPerPair, small = 8, 10_000
		affordable := min(termsPerPair*float64(pairs.end)+small, float64(limit))
		for i, rule := range m.Rules {
			if c := costs[i]; rule.Verb.Hard() && c.terms <= affordable && c.steps <= 4*affordable && !c.sequential {
				b.rule(rule)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	pairs.force(b.forced)
	if size := summary(m, nil, costs); size.Terms <= limit && size.steps <= stepsPerTerm*limit {
		return pairs, nil
	}
	switch size := summary(m, pairs, estimateRules(m, machine, pairs)); {
	case size.Terms > limit:
		return nil, refusal(size, size.Terms, "terms", limit)
	case size.steps > stepsPerTerm*limit:
		size.Largest = size.slowest
		return nil, refusal(size, size.steps, "steps to write", stepsPerTerm*limit)
	}
	return pairs, nil
}

func (b *builder) build(swaps []symmetry.Swap) {
	b.out = &writer{}
	for a := atom(1); a < b.pairs.end; a++ {
		if b.pairs.state[a] == open {
			b.column(a)
		}
	}
	b.sizes()
	// Rules come first, so that goals need no variable for what they forbid.
	for _, rule := range b.model.Rules {
		if rule.Verb.Hard() {
			b.rule(rule)
		}
	}
	b.objectives()
	b.drain()
	b.breakSymmetry(swaps)
	b.finishSequences()
	b.tightenProducts()
	b.writeCuts()
}

// Certain names the pairs that have no variable because every valid assignment has them.
func (f *Form) Certain() []string {
	var names []string
	for a, state := range f.pairs.state {
		if state == present {
			names = append(names, f.pairs.name(atom(a)))
		}
	}
	return names
}

// BreaksSymmetry reports whether the problem may rule out mirror images of its solutions.
func (f *Form) BreaksSymmetry() bool { return len(f.swaps) > 0 }

// Assignment reads the assignment from the values of the variables.
func (f *Form) Assignment(values []int64) ir.Assignment {
	assignment := ir.NewAssignment(f.model)
	next := 0
	for a := atom(1); a < f.pairs.end; a++ {
		state := f.pairs.state[a]
		if state == present || state == open && values[next] != 0 {
			assign, ends := f.pairs.locate(a)
			items := &assignment[assign.Index][ends[ir.GroupSide]]
			*items = append(*items, int32(ends[ir.ItemSide]))
		}
		if state == open {
			next++
		}
	}
	return assignment
}

// Values returns values that keep to every row and stand for a, or for a mirror
// image of it that costs the same. The objectives then equal a's costs. It
// reports false if a is not valid, or is out of the scope.
func (f *Form) Values(a ir.Assignment) ([]int64, bool) {
	truths := make([]int64, int(f.pairs.end)+len(f.nodes))
	truths[0] = 1
	for index, groups := range symmetry.Leader(f.model, f.swaps, a) {
		for group, items := range groups {
			for _, item := range items {
				pair, listed := f.pairs.atom(holder{f.model.Assigns[index], ir.GroupSide, group}, int(item))
				if !listed {
					return nil, false
				}
				truths[pair] = 1
			}
		}
	}
	for a, state := range f.pairs.state {
		if state != open && truths[a] != bit(state == present) {
			return nil, false
		}
	}
	for i, n := range f.nodes {
		truths[int(f.pairs.end)+i] = n.evaluate(truths)
	}
	values := make([]int64, len(f.atoms))
	for v, a := range f.atoms {
		values[v] = truths[a]
	}
	return values, f.Problem.Check(values) == nil
}
