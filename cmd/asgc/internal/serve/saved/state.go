package saved

import (
	"maps"
	"slices"
)

// The oldest steps are forgotten beyond mostSteps, or once the steps hold
// mostPairs, so that writing the file after each edit stays quick.
const (
	mostSteps = 500
	mostPairs = 50_000
)

// A State is all that is remembered of one model.
type State struct {
	Plan     Plan     `json:"plan"`
	Settings Settings `json:"settings"`
	Search   Search   `json:"search"`
	Draft    *Draft   `json:"draft,omitempty"`
	Done     []Step   `json:"done,omitempty"`   // the latest last
	Undone   []Step   `json:"undone,omitempty"` // the next to redo last
}

// Settings are the changes to the model that --set, --weight and --off make.
type Settings struct {
	Set     map[string]string `json:"set,omitempty"`
	Weights map[string]string `json:"weights,omitempty"`
	Off     map[string]bool   `json:"off,omitempty"`
}

// Plus returns a copy of the settings in which those of other count.
func (s Settings) Plus(other Settings) Settings {
	return Settings{merged(s.Set, other.Set), merged(s.Weights, other.Weights), merged(s.Off, other.Off)}
}

func merged[T string | bool](a, b map[string]T) map[string]T {
	all := map[string]T{}
	maps.Copy(all, a)
	maps.Copy(all, b)
	return all
}

// Equal reports whether two settings make the same changes.
func (s Settings) Equal(other Settings) bool {
	return maps.Equal(s.Set, other.Set) && maps.Equal(s.Weights, other.Weights) && maps.Equal(s.Off, other.Off)
}

// A Search says how to solve. Its zero values stand for the defaults of "asgc solve".
type Search struct {
	Backend string  `json:"backend,omitempty"`
	Seconds float64 `json:"seconds,omitempty"`
	Seed    *uint32 `json:"seed,omitempty"`
}

// A Draft is an edit of the model that is not in its file yet.
type Draft struct {
	Text string `json:"text"`
	Base string `json:"base"` // the digest of the file that was edited
}

// A Step is one thing that the user did.
type Step struct {
	Label   string    `json:"label"`
	Added   Plan      `json:"added"`
	Removed Plan      `json:"removed"`
	Before  *Settings `json:"before,omitempty"` // these two are nil unless it changed the settings
	After   *Settings `json:"after,omitempty"`
}

// With returns the state after a step to a plan and settings. If they are the present ones, there is no step.
func (s State) With(label string, plan Plan, settings Settings) State {
	step := Step{Label: label, Added: plan.Minus(s.Plan), Removed: s.Plan.Minus(plan)}
	if !settings.Equal(s.Settings) {
		step.Before, step.After = new(s.Settings), &settings
	} else if step.Added.Len()+step.Removed.Len() == 0 {
		return s
	}
	s.Plan, s.Settings, s.Done, s.Undone = plan, settings, trimmed(append(slices.Clip(s.Done), step)), nil
	return s
}

// trimmed returns the latest steps that keep to the limits, and at least one.
func trimmed(steps []Step) []Step {
	pairs := 0
	for i, step := range slices.Backward(steps) {
		pairs += step.Added.Len() + step.Removed.Len()
		if kept := len(steps) - 1 - i; kept == mostSteps || kept > 0 && pairs > mostPairs {
			return steps[i+1:]
		}
	}
	return steps
}

// Undo returns the state before the latest step, if there is one.
func (s State) Undo() State {
	if step, found := transfer(&s.Done, &s.Undone); found {
		s.apply(step.Removed, step.Added, step.Before)
	}
	return s
}

// Redo returns the state after the step that was last undone, if there is one.
func (s State) Redo() State {
	if step, found := transfer(&s.Undone, &s.Done); found {
		s.apply(step.Added, step.Removed, step.After)
	}
	return s
}

// transfer moves the last of some steps to the end of others, without writing to either's array.
func transfer(from, to *[]Step) (step Step, found bool) {
	last := len(*from) - 1
	if last < 0 {
		return Step{}, false
	}
	step = (*from)[last]
	*from, *to = (*from)[:last], append(slices.Clip(*to), step)
	return step, true
}

func (s *State) apply(added, removed Plan, settings *Settings) {
	if s.Plan = s.Plan.Minus(removed).Plus(added); settings != nil {
		s.Settings = *settings
	}
}
