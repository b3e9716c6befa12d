package compile

import (
	"context"

	"asgc/compile/internal/load"
	"asgc/compile/ir"
	"asgc/lang"
)

// Assignments lists the items in each group by id. The outer key names an
// assign by its group side, such as "Match.panel", and the inner one is a
// group's id. A group that is left out is empty.
type Assignments map[string]map[string][]string

// SolutionOptions say what a solution is read for. The zero value suits one
// that is to be scored, in which an unknown id is an error.
type SolutionOptions struct {
	// Lenient drops the pairs whose item, group or assign the model does not
	// have, with a warning. It suits a solution from before the data changed.
	Lenient bool
	// Pins lets the file forbid pairs, and leave assigns out.
	Pins bool
}

// A Solution is the content of a solution file.
type Solution struct {
	Assignments Assignments
	Forbidden   Assignments // with Pins
	Dropped     Assignments // with Lenient: the pairs left out, as the file has them; nil if none
	Warnings    lang.Diagnostics
}

// ReadSolution reads a JSON, CSV, TSV or xlsx file. A fault in it gives a
// lang.Diagnostics; if ctx ends first, its error is returned.
func (m *Model) ReadSolution(ctx context.Context, path string, options SolutionOptions) (*Solution, error) {
	loader := load.New(ctx, load.Options{Encoding: m.encoding})
	read := loader.ReadSolution(m.checked, path, load.SolutionOptions(options))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	faults, warnings := solutionProblems(loader)
	if read == nil {
		return nil, faults.Err()
	}
	solution := &Solution{Assignments: m.Assignments(read.Assigned), Dropped: read.Dropped, Warnings: warnings}
	if options.Pins {
		solution.Forbidden = m.Assignments(read.Forbidden)
	}
	return solution, nil
}

// Assignments returns an assignment by ids, with an entry for every group.
// Like Checked, it is a seam inside asgc.
func (m *Model) Assignments(a ir.Assignment) Assignments {
	out := make(Assignments, len(a))
	for i, groups := range a {
		assign := m.checked.Assigns[i]
		groupIDs, itemIDs := assign.Roles[ir.GroupSide].Owner.IDs, assign.Roles[ir.ItemSide].Owner.IDs
		byGroup := make(map[string][]string, len(groups))
		for group, items := range groups {
			ids := make([]string, len(items))
			for k, item := range items {
				ids[k] = itemIDs[item]
			}
			byGroup[groupIDs[group]] = ids
		}
		out[assign.Name()] = byGroup
	}
	return out
}

// Resolve is the inverse of Assignments. Ids match as they do in tables, and
// unknown ones give a lang.Diagnostics.
func (m *Model) Resolve(a Assignments) (ir.Assignment, error) {
	loader := load.New(context.Background(), load.Options{})
	read := loader.Resolve(m.checked, a)
	if read == nil {
		faults, _ := solutionProblems(loader)
		return nil, faults.Err()
	}
	return read.Assigned, nil
}

func solutionProblems(loader *load.Loader) (faults, warnings lang.Diagnostics) {
	for _, problem := range loader.Problems() {
		if problem.Warning {
			warnings = append(warnings, problem.Diagnostic)
		} else {
			faults = append(faults, problem.Diagnostic)
		}
	}
	return faults, warnings
}
