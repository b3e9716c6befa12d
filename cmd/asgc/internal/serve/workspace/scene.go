package workspace

import (
	"errors"
	"maps"
	"slices"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/compile/ir"
)

// A scene is the workspace at one moment.
type scene struct {
	revision int
	state    saved.State
	unsaved  error    // why the state is not in its file
	latest   *build   // of the files as they are
	working  *build   // the latest that compiled, or nil
	outcome  *outcome // of the last search, or nil
	solved   *outcome // the last whose plan was adopted and whose status is general, or nil

	// These follow from the state and the working build.
	assigned, pinned, forbidden ir.Assignment
	misfit                      saved.Plan // the pairs whose item, group or assign the model does not have
	checked                     *view.Solution
	scoreFailure                error // why checked has no score
}

var errNoModel = errors.New("the model or its data has errors; mend those first")

// take makes a build the latest. While it has errors, the board goes on with the one before.
func (s *scene) take(b *build) {
	if s.latest = b; b.model != nil {
		s.working = b
	}
}

// sound returns an error unless the board shows the files as they are.
func (s *scene) sound() error {
	if s.latest != s.working {
		return errNoModel
	}
	return nil
}

// score fits the plan to the model, and has it checked.
func (s *scene) score() {
	b := s.working
	if b == nil {
		return
	}
	plan, before := s.state.Plan, s.assigned
	s.assigned, s.misfit.Assigned = b.fit(plan.Assigned)
	s.pinned, s.misfit.Pinned = b.fit(plan.Pinned)
	s.forbidden, s.misfit.Forbidden = b.fit(plan.Forbidden)
	if s.checked != nil && s.checked.Compiled == b.model && sameAssignment(before, s.assigned) {
		return
	}
	s.scoreFailure = guard(func() error {
		result, err := backends.Check(b.model, b.model.Assignments(s.assigned))
		if err == nil {
			s.checked, err = view.NewSolution(b.file.Name(), b.model, result)
		}
		return err
	})
	if s.scoreFailure != nil {
		s.checked = &view.Solution{Model: b.model.Checked(), Result: &backends.Result{Status: backends.Unknown}, Assignment: s.assigned}
	}
}

func sameAssignment(a, b ir.Assignment) bool {
	return slices.EqualFunc(a, b, func(a, b [][]int32) bool { return slices.EqualFunc(a, b, slices.Equal) })
}

// fit returns the pairs that the model has as an assignment, and the others as they are.
func (b *build) fit(pairs saved.Pairs) (ir.Assignment, saved.Pairs) {
	m := b.model.Checked()
	a, misfit, assigns := ir.NewAssignment(m), saved.Pairs{}, map[string]*ir.Assign{}
	for _, assign := range m.Assigns {
		assigns[assign.Name()] = assign
	}
	for pair := range pairs {
		assign := assigns[pair.Assign]
		if assign == nil {
			misfit[pair] = true
			continue
		}
		item, hasItem := b.rows[assign.Roles[ir.ItemSide].Owner][pair.Item]
		if group, hasGroup := b.rows[assign.Roles[ir.GroupSide].Owner][pair.Group]; hasItem && hasGroup {
			a[assign.Index][group] = append(a[assign.Index][group], item)
		} else {
			misfit[pair] = true
		}
	}
	for _, groups := range a {
		for _, items := range groups {
			slices.Sort(items)
		}
	}
	return a, misfit
}

// solution returns the plan with all that is known of it: what a search
// proved, if that still applies, and otherwise just its score.
func (s *scene) solution() *view.Solution {
	o := s.solved
	if o == nil || !o.applies(s) || !maps.Equal(o.plan, s.state.Plan.Assigned) {
		return s.checked
	}
	solved := *s.checked
	solved.Result = o.result
	return &solved
}

// blank reports whether there is no plan to speak of, as before the first search.
func (s *scene) blank() bool {
	return len(s.state.Plan.Assigned) == len(s.misfit.Assigned) && s.solution() == s.checked
}

// step records a change of the plan.
func (s *scene) step(label string, plan saved.Plan) {
	s.state = s.state.With(label, plan, s.state.Settings)
}
