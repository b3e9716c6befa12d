package lower

import (
	"slices"
	"strings"

	"asgc/compile/eval"
	"asgc/compile/internal/load"
	"asgc/compile/ir"
)

// What generated entities may take together: each value counts valueBytes, and
// each id rowBytes more than its length.
const (
	generatedBytes = 400 << 20
	valueBytes     = 16
	rowBytes       = 100
)

// generate makes the rows of an entity that is declared with "for".
func (l *lowerer) generate(e *entity) bool {
	defer l.scope()()
	clauses, ok := l.clauses(e.Clauses)
	if !ok || !l.affordable(e.Syntax.Name, "generating "+e.Into.Name, maxEvaluated, clauses) {
		return false
	}
	into := e.Into
	into.Generated = true
	var cells []*ir.Value
	for _, f := range e.Fields {
		if f.Var != nil {
			into.Fields = append(into.Fields, &ir.Field{Name: f.Name, Owner: into, Type: f.Type.Type})
			cells = append(cells, l.measure.Machine.Cell(f.Var))
		}
	}
	parts := make([]string, len(cells))
	loop := l.measure.Machine.Loop(clauses, func() bool {
		for i, field := range into.Fields {
			field.Values, parts[i] = append(field.Values, *cells[i]), eval.Format(l.model, field.Type, *cells[i])
		}
		id := strings.Join(parts, "-")
		into.IDs = append(into.IDs, id)
		l.room -= rowBytes + len(id) + valueBytes*len(cells)
		return into.Len() <= load.MaxEntityRows && l.room >= 0
	})
	return l.catching(func() { loop() }) && l.withinLimits(e) && l.identify(e)
}

func (l *lowerer) withinLimits(e *entity) bool {
	switch name := e.Syntax.Name; {
	case e.Into.Len() > load.MaxEntityRows:
		l.report.Error(name, "", "%s has more than the limit of %d rows", name.Text, load.MaxEntityRows)
	case l.room < 0:
		l.report.Error(name, "", "with %s, the generated entities pass the limit of %d MB", name.Text, generatedBytes>>20)
	default:
		return true
	}
	return false
}

// identify gives a generated entity its field id and its order.
func (l *lowerer) identify(e *entity) bool {
	into := e.Into
	ids := &ir.Field{Name: "id", Owner: into, Type: ir.Type{Kind: ir.KindText}, Values: make([]ir.Value, into.Len())}
	seen := make(map[int64]bool, into.Len())
	for i, id := range into.IDs {
		ids.Values[i] = l.text(id)
		if seen[ids.Values[i].N] {
			l.report.Error(e.Syntax.Name, `an id joins the values with "-"; change one of the values`, "two rows of %s get the id %q", into.Name, id)
			return false
		}
		seen[ids.Values[i].N] = true
	}
	into.Fields = append(into.Fields, ids)
	if key := slices.IndexFunc(into.Fields, func(f *ir.Field) bool { return f.Name == e.spec.OrderedBy }); key >= 0 {
		order := l.loader.Order(into.Fields[key].Values, into.Fields[key].Type.Kind)
		into.IDs = permuted(into.IDs, order)
		for _, field := range into.Fields {
			field.Values = permuted(field.Values, order)
		}
	}
	return l.ctx.Err() == nil
}

func permuted[T string | ir.Value](values []T, order []int) []T {
	out := make([]T, len(values))
	for i, from := range order {
		out[i] = values[from]
	}
	return out
}
