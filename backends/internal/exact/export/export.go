package export

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/exact/linear"
	"asgc/compile/ir"
)

// A Format is a kind of file. Its value is the usual extension.
type Format string

// The formats.
const (
	LP   Format = "lp"
	MPS  Format = "mps"
	CNF  Format = "cnf"
	WCNF Format = "wcnf"
)

// Formats lists the formats.
var Formats = []Format{LP, MPS, CNF, WCNF}

// Options adjust an export.
type Options struct {
	KeepSymmetry bool // keep every valid assignment, not one of each set of mirror images
}

// Write writes m in a format. Comments at the top say how the file's objective
// relates to the model's goals. A model that is too large gives a
// *run.TooLargeError, before anything is written.
func Write(ctx context.Context, w io.Writer, m *ir.Model, format Format, options Options) error {
	if !slices.Contains(Formats, format) {
		return fmt.Errorf("got the format %q, want lp, mps, cnf or wcnf", format)
	}
	e := exporter{out: bufio.NewWriter(w), format: format}
	if format == CNF {
		rulesOnly := *m
		rulesOnly.Levels = nil
		rulesOnly.Rules = slices.DeleteFunc(slices.Clone(m.Rules), func(r *ir.Rule) bool { return !r.Verb.Hard() })
		if len(m.Levels) > 0 {
			e.note("The goals are left out, since CNF has no objective. WCNF has them.")
		}
		m = &rulesOnly
	}
	form, err := ground.Build(ctx, m, ground.Options{Backend: e.backend(), Names: true, KeepSymmetry: options.KeepSymmetry})
	if err != nil {
		return err
	}
	e.model, e.problem = m, form.Problem
	e.describe(form)
	if format == LP || format == MPS {
		err = e.writeProgram()
	} else {
		err = e.writeClauses(ctx)
	}
	if err != nil {
		return err
	}
	return e.out.Flush()
}

type exporter struct {
	out     *bufio.Writer
	format  Format
	model   *ir.Model
	problem *linear.Problem
	notes   []string // the comments at the top
}

// backend returns the back end that solves what the format holds.
func (e *exporter) backend() string {
	if e.format == LP || e.format == MPS {
		return "mip"
	}
	return "sat"
}

func (e *exporter) note(format string, args ...any) {
	e.notes = append(e.notes, fmt.Sprintf(format, args...))
}

func (e *exporter) describe(form *ground.Form) {
	for _, assign := range e.model.Assigns {
		group, item := assign.Roles[ir.GroupSide].Owner.Name, assign.Roles[ir.ItemSide].Owner.Name
		e.note("%s(g,i) is 1 if %s g holds %s i.", assign.Name(), group, item)
	}
	e.note("A pair without a variable is 0, unless it is listed here as fixed at 1.")
	for _, name := range form.Certain() {
		e.note("Fixed at 1: %s", name)
	}
	if form.BreaksSymmetry() {
		e.note("Rows named symmetry rule out assignments that only mirror others.")
	}
}

// comment writes one line of comment.
func (e *exporter) comment(text string) {
	fmt.Fprintf(e.out, "%s %s\n", map[Format]string{LP: `\`, MPS: "*", CNF: "c", WCNF: "c"}[e.format], oneLine(text))
}

func (e *exporter) writeNotes() {
	for _, note := range e.notes {
		e.comment(note)
	}
}

func (e *exporter) writeProgram() error {
	objective, err := e.objective()
	if err != nil {
		return err
	}
	if e.format == LP && objective.Constant != 0 { // some readers drop a bare constant
		one := linear.Var(len(e.problem.Variables))
		e.problem.Variables = append(e.problem.Variables, linear.Variable{Name: "constant", Low: 1, High: 1, Continuous: true})
		objective = linear.Objective{Terms: append(objective.Terms, linear.Term{Var: one, Coefficient: objective.Constant})}
	}
	style := readable(e.problem)
	if levels := e.model.Levels; len(levels) == 1 {
		style.Unit = levels[0].Den
		switch {
		case levels[0].Maximize && e.format == LP:
			style.Unit = -style.Unit
		case levels[0].Maximize:
			e.note("The objective is the model's, negated: this file minimises.")
		}
	}
	e.writeNotes()
	if e.format == LP {
		return e.problem.WriteLP(e.out, objective, style)
	}
	return e.problem.WriteMPS(e.out, objective, style)
}
