package backends

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"asgc/backends/internal/explain/counting"
	"asgc/backends/internal/model/symmetry"
	"asgc/backends/internal/model/variant"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// mostSolutions bounds Options.Solutions. Each one is a run with a rule for each before it.
const mostSolutions = 100

// differentName is the name of the rule that keeps a plan away from an earlier one.
const differentName = "differs from an earlier plan"

// solveInShare solves a problem in its share of the time, if so many runs are still to come.
// If that finds nothing valid, it has the rest too.
func (e entry) solveInShare(ctx context.Context, p *problem, runs int) (*Result, *counting.Proof, error) {
	if share := timeLeft(ctx, 0) / time.Duration(runs); runs > 1 && share > 0 {
		first, stop := withLimit(ctx, share)
		defer stop()
		if result, proof, err := e.solveProblem(first, p); err != nil || result.Status != Unknown {
			return result, proof, err
		}
	}
	return e.solveProblem(ctx, p)
}

// A plan is one of several valid assignments.
type plan struct {
	assignment ir.Assignment
	report     *eval.Report // in the model that back ends are given, without the rules to differ
}

// withAlternatives solves the problem again and again, each time with a rule to differ from the last answer.
func (e entry) withAlternatives(ctx context.Context, p *problem, first *Result) (*Result, error) {
	began, wanted := time.Now(), p.options.Solutions
	alike, renamed := renameable(ctx, p.solved())
	var plans []plan
	var failure error
	next, result, afresh := *p, first, !e.exact && first.Status != Optimal && p.start == nil
	for result.Status.Valid() {
		a, err := p.model.Resolve(result.Assignments)
		if err != nil {
			return nil, err
		}
		if plans = append(plans, plan{a, eval.Score(p.solved(), a)}); len(plans) == wanted || failure != nil || ctx.Err() != nil {
			break
		}
		if err := next.avoid(a, renamed); err != nil {
			return nil, err
		}
		if afresh {
			if result = e.solveAfresh(ctx, p, &next, wanted-len(plans)); result != nil {
				first.Moves += result.Moves
				continue
			}
			afresh = false
		}
		if result, _, failure = e.solveInShare(ctx, &next, wanted-len(plans)); errors.Is(failure, ErrTooLarge) {
			first.Warnings, result, failure = append(first.Warnings, failure.Error()), &Result{Status: Unknown}, nil
		} else if result == nil {
			return nil, failure
		}
		first.Moves += result.Moves
	}
	if len(plans) < wanted {
		why := "no other was found"
		if result.Status == Infeasible && (p.options.Differ <= 1 || len(renamed) == 0) {
			why = "it is proved that no other differs enough"
		}
		first.Warnings = append(first.Warnings, fmt.Sprintf("got %d of the %d solutions asked for: %s", len(plans), wanted, why))
	}
	p.rank(first, plans, alike)
	first.Seconds += time.Since(began).Seconds()
	return first, failure
}

// solveAfresh solves p with the seed of next, and returns the result if it keeps the rules of
// next too, or else nil. Two searches of a hard problem seldom end near each other, and
// the rules to differ would only slow them.
func (e entry) solveAfresh(ctx context.Context, p, next *problem, runs int) *Result {
	again := *p
	again.options.Seed = next.options.Seed
	// One more share is counted, for the run that has to follow if this one is of no use.
	result, _, err := e.solveInShare(ctx, &again, runs+1)
	if err != nil || !result.Status.Valid() {
		return nil // the next run meets the same failure, and reports it
	}
	if a, err := p.model.Resolve(result.Assignments); err != nil || !eval.Score(next.pinned, a).Valid() {
		return nil
	}
	return result
}

// avoid adds the rule to differ from a.
func (p *problem) avoid(a ir.Assignment, renamed []symmetry.Class) error {
	p.pinned = variant.Differ(p.pinned, differentName, a, renamed, max(p.options.Differ, 1))
	p.options.Seed++
	if p.options.Keep == nil {
		return nil
	}
	return p.keep()
}

// renameable returns the classes of groups whose names mean nothing: those that
// can be exchanged one by one, and those that can be with their whole rounds counted in.
func renameable(ctx context.Context, m *ir.Model) (alike, renamed []symmetry.Class) {
	classes := symmetry.Classes(ctx, m)
	var swaps []symmetry.Swap
	if slices.ContainsFunc(m.Assigns, func(a *ir.Assign) bool { return a.Roles[ir.ItemSide].Blocks > 1 }) {
		swaps = symmetry.Find(ctx, m)
	}
	for _, entity := range m.Entities {
		if isLabel(m, entity) {
			alike = append(alike, symmetry.Joined(entity, nil, classes)...)
			renamed = append(renamed, symmetry.Joined(entity, swaps, classes)...)
		}
	}
	return alike, renamed
}

// isLabel reports whether exchanging two like groups of a type leaves the same plan.
// It does not if they are items too. Nor does it for places that hold one item each
// and that the model calls by name, such as nights on duty: who has which is the whole plan.
func isLabel(m *ir.Model, entity *ir.Entity) bool {
	places := 0
	for _, assign := range m.Assigns {
		if assign.Roles[ir.ItemSide].Owner == entity {
			return false
		}
		if role := &assign.Roles[ir.GroupSide]; role.Owner == entity {
			places += role.Blocks
			if slices.ContainsFunc(role.Sizes, func(s ir.Sizes) bool { return len(s) > 0 && s[len(s)-1].Most > 1 }) {
				places++
			}
		}
	}
	return places > 1 || places == 1 && !symmetry.Named(m, entity)
}

// rank makes the best plan the result's own, and the others its alternatives. A
// search may well find a better one after the first.
func (p *problem) rank(result *Result, plans []plan, alike []symmetry.Class) {
	firstFound := plans[0].report
	slices.SortStableFunc(plans, func(a, b plan) int { return slices.Compare(a.report.Costs, b.report.Costs) })
	best := plans[0].assignment
	if plans[0].report != firstFound {
		result.Levels, result.Goals = nil, nil
		result.setScore(p.model, best, eval.Score(p.pinned, best))
		if result.Bound != nil {
			result.Gap = new(relativeGap(result.Objective, *result.Bound))
		}
		result.Open = openLevel(result.Levels, result.Bounds)
		if p.keeping != nil {
			fewest := result.Changes.Fewest
			result.Changes = p.changes(best)
			result.Changes.Fewest = fewest
		}
	}
	for _, other := range plans[1:] {
		a, alternative := symmetry.Align(p.pinned, alike, other.assignment, best), &Result{Status: Feasible, Backend: result.Backend}
		if result.Status == Optimal && slices.Equal(other.report.Costs, plans[0].report.Costs) {
			alternative.Status = Optimal
		}
		alternative.setScore(p.model, a, eval.Score(p.pinned, a))
		alternative.Changes = changesBetween(p.pinned, best, a)
		result.Alternatives = append(result.Alternatives, alternative)
	}
}
