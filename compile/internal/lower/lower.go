package lower

import (
	"context"

	"asgc/compile/internal/audit"
	"asgc/compile/internal/check"
	"asgc/compile/internal/load"
	"asgc/compile/internal/measure"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang/ast"
)

// Changes are what a user asks to differ from the model's text.
type Changes struct {
	Set     map[string]string
	Weights map[string]string
	Off     []string
}

type lowerer struct {
	ctx     context.Context
	report  *report.List
	program *check.Program
	loader  *load.Loader
	model   *ir.Model
	measure *measure.Measurer
	audit   *audit.Auditor

	changes  changes
	params   map[*check.Param]*param
	entities map[*ir.Entity]*entity
	matrices map[*check.Matrix]*matrix
	assigns  map[*check.Assign]*ir.Assign
	lowered  map[loweredKey]*ir.Expr
	guarded  map[loweredKey]*ir.Expr // those whose ranges hold only under the guards in hand; nil outside guards
	room     int                     // the bytes that generated entities may still take
}

// Lower reads the program's data and returns its model, with an auditor that
// can review it. They are whole only if the list has no error afterwards and ctx
// has not ended.
func Lower(ctx context.Context, list *report.List, program *check.Program, loader *load.Loader, wanted Changes) (*ir.Model, *audit.Auditor) {
	model := &ir.Model{Slots: program.Slots, Literal: map[*ir.Rule]*ir.Rule{}}
	l := &lowerer{
		ctx: ctx, report: list, program: program, loader: loader, model: model, measure: measure.New(model),
		assigns: map[*check.Assign]*ir.Assign{}, lowered: map[loweredKey]*ir.Expr{}, room: generatedBytes,
	}
	l.audit = audit.New(ctx, list, model, l.measure)
	l.readChanges(wanted)
	Moments(list, program, loader)
	l.readData()
	loader.CheckSheets()
	for _, assign := range program.Assigns {
		l.assign(assign)
	}
	l.rules()
	for _, figure := range program.Figures {
		l.figure(figure)
	}
	model.Texts, model.Readings = loader.Texts(), loader.Readings()
	for _, problem := range loader.Problems() {
		d := problem.Diagnostic
		if problem.Pos != (ir.Pos{}) {
			d = list.File.At(report.Span(problem.Pos), problem.Message, problem.Hint)
			d.Warning = problem.Warning
		}
		list.Add(d)
	}
	if !list.Failed() && ctx.Err() == nil {
		l.audit.Lookalikes()
	}
	finished := *model // a review binds more names, and must not change the result
	return &finished, l.audit
}

// Moments reports the literal dates and times that cannot be read. It needs no data.
func Moments(list *report.List, program *check.Program, loader *load.Loader) {
	for _, e := range program.Moments {
		if _, err := loader.Parse(e.Args[0].Text, load.Type{Type: e.Type}); err != nil {
			d := diagnosticOf(err)
			list.Error(e.Args[0], d.Hint, "%s", d.Message)
		}
	}
}

// A task is work that is done once, when it is first needed.
type task struct{ started, finished, ok bool }

// once runs the task unless it has run, and reports whether it succeeded. A
// task that needs itself is an error at the name of what it works out.
func (l *lowerer) once(t *task, name *ast.Name, run func() bool) bool {
	switch {
	case !t.started:
		t.started = true
		t.ok = l.ctx.Err() == nil && run()
		t.finished = true
		l.model.Texts = l.loader.Texts()
	case !t.finished:
		l.report.Error(name, "", "%s is defined in terms of itself", name.Text)
	}
	return t.ok
}

// text returns the value of a text.
func (l *lowerer) text(text string) ir.Value {
	v := l.loader.Text(text)
	l.model.Texts = l.loader.Texts()
	return v
}
