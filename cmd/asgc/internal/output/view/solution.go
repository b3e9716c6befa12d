package view

import (
	"asgc/backends"
	"asgc/compile"
	"asgc/compile/ir"
)

// A Solution is a result together with what is needed to show it.
type Solution struct {
	ModelPath  string
	Model      *ir.Model
	Compiled   *compile.Model // may be nil if there is no assignment
	Result     *backends.Result
	Assignment ir.Assignment // nil if the result has none
	Figures    Figures
	// For is the one person to whom Model, Assignment and the rest are cut down, or nil.
	For *Person
}

// NewSolution prepares a result of a model for rendering.
func NewSolution(modelPath string, model *compile.Model, result *backends.Result) (*Solution, error) {
	s := &Solution{ModelPath: modelPath, Model: model.Checked(), Compiled: model, Result: result}
	if result.Assignments == nil {
		return s, nil
	}
	var err error
	if s.Assignment, err = model.Resolve(result.Assignments); err != nil {
		return nil, err
	}
	s.Figures = newFigures(s.Model, s.Assignment)
	return s, nil
}

// A Goal is one of the model's goals, with its value for the assignment.
type Goal struct {
	*ir.Rule
	Priority int
	Value    float64
}

// Goals returns the goals in the order written, or none if there is no assignment.
func (s *Solution) Goals() []Goal {
	var goals []Goal
	for _, rule := range s.Model.Rules {
		if !rule.Verb.Hard() && len(goals) < len(s.Result.Goals) {
			goals = append(goals, Goal{s.Model.AsWritten(rule), s.Model.Levels[rule.Level].Priority, s.Result.Goals[len(goals)].Value})
		}
	}
	return goals
}

// IDs returns the ids of some entities.
func IDs(entity *ir.Entity, indices []int32) []string {
	return Pick(entity.IDs, indices)
}
