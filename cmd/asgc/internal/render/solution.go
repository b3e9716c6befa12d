package render

import (
	"asgc/backends"
	"asgc/compile"
	"asgc/compile/ir"
)

// A Solution is a result together with what is needed to show it.
type Solution struct {
	ModelPath  string
	Model      *ir.Model
	Result     *backends.Result
	Assignment ir.Assignment // nil if the result has none
}

// NewSolution prepares a result of a model for rendering.
func NewSolution(modelPath string, model *compile.Model, result *backends.Result) (*Solution, error) {
	s := &Solution{ModelPath: modelPath, Model: model.Checked(), Result: result}
	if result.Assignments == nil {
		return s, nil
	}
	var err error
	s.Assignment, err = model.Resolve(result.Assignments)
	return s, err
}

func idsOf(entity *ir.Entity, indices []int32) []string {
	ids := make([]string, len(indices))
	for i, index := range indices {
		ids[i] = entity.IDs[index]
	}
	return ids
}
