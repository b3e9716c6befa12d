package variant_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/modeltest"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// scatter returns an assignment that pays no heed to the sizes.
func scatter(m *ir.Model, r *rand.Rand) ir.Assignment {
	a := ir.NewAssignment(m)
	for i, assign := range m.Assigns {
		for group := range a[i] {
			for item := range int32(assign.Roles[ir.ItemSide].Owner.Len()) {
				if r.IntN(3) == 0 {
					a[i][group] = append(a[i][group], item)
				}
			}
		}
	}
	return a
}

func forRandomModels(t *testing.T, test func(m *ir.Model, r *rand.Rand) bool) {
	t.Helper()
	for seed := range uint64(200) {
		if m, source := modeltest.Random(t, seed, modeltest.Tiny); !test(m, rand.New(rand.NewPCG(seed, 0))) {
			t.Fatalf("it fails for\n%s", source)
		}
	}
}

// damage is what Soften should count.
func damage(m *ir.Model, a ir.Assignment) (total int64) {
	for _, misfit := range eval.Score(m, a).Misfits {
		total += int64(variant.Distance(misfit))
	}
	for _, rule := range m.Rules {
		if rule.Verb.Hard() {
			eval.Bindings(m, a, variant.Opened(rule), func(eval.Binding, ir.Value) { total++ })
		}
	}
	return total
}

func TestSofteningEverythingCountsTheDamageBeforeTheGoals(t *testing.T) {
	forRandomModels(t, func(m *ir.Model, r *rand.Rand) bool {
		a := scatter(m, r)
		report := eval.Score(variant.Soften(m, variant.Parts(m), true), a)
		return report.Valid() && slices.Equal(report.Costs, append([]int64{damage(m, a)}, eval.Score(m, a).Costs...))
	})
}

func TestSomeCasesAndTheRestMakeUpTheWhole(t *testing.T) {
	forRandomModels(t, func(m *ir.Model, r *rand.Rand) bool {
		parts, a := variant.Parts(m), scatter(m, r)
		for i, part := range parts {
			if some := slices.DeleteFunc(part.Requirement.Cases(m), func(variant.Case) bool { return r.IntN(2) == 0 }); len(some) > 0 {
				parts[i].Cases = some
			}
		}
		rest, inside := variant.Soften(m, parts, false), damage(variant.Only(m, parts), a)
		return eval.Score(rest, a).Costs[0] == inside && inside+damage(rest, a) == damage(m, a)
	})
}

func TestKeepingCountsChangesAndLeavesTheGoalsAlone(t *testing.T) {
	forRandomModels(t, func(m *ir.Model, r *rand.Rand) bool {
		old, a := scatter(m, r), scatter(m, r)
		own, changes := eval.Score(m, a).Costs, int64(len(variant.Changes(old, a)))
		first, last := variant.KeepFirst(m, old), variant.KeepLast(m, old)
		priced, err := variant.KeepPriced(m, old, ir.Value{N: 7, D: 4})
		if err != nil {
			return false
		}
		for _, k := range []*variant.Keeping{first, last, priced} {
			if !slices.Equal(k.Costs(a, eval.Score(k.Model, a).Costs), own) {
				return false
			}
		}
		for fitting := range modeltest.Assignments(m) {
			if int64(len(variant.Changes(old, fitting))) < first.Fewest() {
				return false
			}
		}
		return eval.Score(first.Model, a).Costs[0] == changes && eval.Score(last.Model, a).Costs[len(own)] == changes
	})
}

func TestAPriceThatCouldOverflowIsRefused(t *testing.T) {
	m := modeltest.Compile(t, `entity A for n in 1..3
		assign A to A { A.to: 1, A.from: any }
		minimize "huge" for a in A, b in a.to: 10000000000000 * b.n`)
	if _, err := variant.KeepPriced(m, ir.NewAssignment(m), ir.Value{N: 1, D: ir.Million}); !errors.Is(err, variant.ErrOverflow) {
		t.Errorf("got %v for a fine price", err)
	}
	if _, err := variant.KeepPriced(m, ir.NewAssignment(m), ir.Int(5)); err != nil {
		t.Errorf("got %v for a whole price", err)
	}
}

func TestPinsCountThePairsThatDiffer(t *testing.T) {
	forRandomModels(t, func(m *ir.Model, r *rand.Rand) bool {
		bare, pins, a := variant.Only(m, nil), scatter(m, r), scatter(m, r)
		missing := len(slices.DeleteFunc(variant.Changes(pins, a), func(c variant.Change) bool { return c.Added }))
		present := len(variant.Changes(pins, ir.NewAssignment(m))) - missing
		return damage(variant.Demand(bare, "in", ir.Require, pins), a) == int64(missing) &&
			damage(variant.Demand(bare, "out", ir.Forbid, pins), a) == int64(present)
	})
}
