package lower

import (
	"fmt"
	"slices"

	"asgc/compile/internal/check"
	"asgc/compile/internal/load"
	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang/ast"
)

type param struct {
	task
	values []ir.Value // one scalar, or the members of a set
}

type entity struct {
	*check.Entity
	spec                  load.Entity
	ids, defaults, fields task
}

type matrix struct {
	*check.Matrix
	spec           load.Matrix
	defaults, read task
}

// readData works out every declaration that is data. Tables that nothing needed
// earlier are read together, which is done in parallel.
func (l *lowerer) readData() {
	l.loader.Prefetch(l.declare()...)
	var names []string
	for _, p := range l.program.Params {
		if values, ok := l.param(p); ok {
			l.model.Params = append(l.model.Params, ir.Param{Name: p.Syntax.Name.Text, Type: p.Type.Type, Values: values})
		}
		names = append(names, p.Syntax.Name.Text)
	}
	l.loader.CheckParams(names)
	for _, e := range l.program.Entities {
		l.prepareFields(l.entities[e.Into])
	}
	for _, m := range l.program.Matrices {
		l.prepareMatrix(l.matrices[m])
	}
	var entities []*load.Entity
	var matrices []*load.Matrix
	var tasks []*task
	for _, declared := range l.program.Entities {
		if e := l.entities[declared.Into]; e.defaults.ok && !e.fields.started && e.Clauses == nil {
			entities, tasks = append(entities, &e.spec), append(tasks, &e.fields)
		}
	}
	for _, declared := range l.program.Matrices {
		if m := l.matrices[declared]; m.defaults.ok && !m.read.started {
			matrices, tasks = append(matrices, &m.spec), append(tasks, &m.read)
		}
	}
	ok := l.loader.Fields(entities...)
	ok = l.loader.Matrices(matrices...) && ok
	for _, t := range tasks {
		*t = task{started: true, finished: true, ok: ok}
	}
	l.model.Texts = l.loader.Texts()
}

// declare sets up what is to be read, and returns the tables.
func (l *lowerer) declare() (tables []load.Table) {
	l.params, l.entities, l.matrices = map[*check.Param]*param{}, map[*ir.Entity]*entity{}, map[*check.Matrix]*matrix{}
	for _, p := range l.program.Params {
		l.params[p] = &param{}
	}
	for _, declared := range l.program.Entities {
		e := &entity{Entity: declared, spec: l.entitySpec(declared)}
		l.entities[e.Into], l.model.Entities = e, append(l.model.Entities, e.Into)
		if e.Syntax.Clauses == nil && !e.Broken {
			tables = append(tables, e.spec.Table)
		}
	}
	for _, declared := range l.program.Matrices {
		m, syntax := &matrix{Matrix: declared}, declared.Syntax
		if l.matrices[declared] = m; m.Broken {
			continue
		}
		m.spec = load.Matrix{
			Into:  &ir.Matrix{Name: syntax.Name.Text, Rows: m.Rows.Into, Columns: m.Columns.Into},
			Table: l.table(syntax.Name, syntax.From, syntax.Rows), Type: load.Type(m.Type), Symmetric: syntax.Symmetric,
			Selection: selection(syntax.Selection),
		}
		if syntax.Question != nil {
			m.spec.Question = syntax.Question.Value
		}
		l.model.Matrices, tables = append(l.model.Matrices, m.spec.Into), append(tables, m.spec.Table)
	}
	return tables
}

func (l *lowerer) entitySpec(e *check.Entity) load.Entity {
	spec := load.Entity{Into: e.Into, Table: l.table(e.Syntax.Name, e.Syntax.From, e.Syntax.Rows), Selection: selection(e.Syntax.Selection)}
	spec.InPlan = slices.ContainsFunc(l.program.Assigns, func(a *check.Assign) bool { return a.Roles[0].Owner == e || a.Roles[1].Owner == e })
	if e.Syntax.OrderedBy != nil {
		spec.OrderedBy = e.Syntax.OrderedBy.Text
	}
	for _, f := range e.Fields {
		if f.Syntax == nil {
			continue
		}
		field := load.Field{Name: f.Name, Type: load.Type(f.Type), HasDefault: f.Default != nil, Pos: report.Pos(f.Syntax.Name)}
		if f.Syntax.From != nil {
			field.Column, field.More = f.Syntax.From.Value, textsOf(f.Syntax.More)
		}
		spec.Fields = append(spec.Fields, field)
	}
	return spec
}

func selection(s ast.Selection) load.Selection {
	return load.Selection{Except: textsOf(s.Except), KeepLast: s.KeepLast}
}

func textsOf(literals []*ast.String) []string {
	var texts []string
	for _, literal := range literals {
		texts = append(texts, literal.Value)
	}
	return texts
}

func (l *lowerer) table(name *ast.Name, from *ast.String, rows *ast.Block) load.Table {
	t := load.Table{Name: name.Text, Pos: report.Pos(name)}
	switch {
	case rows != nil:
		file := l.report.File
		t.Inline, t.Text, t.File, t.Line = true, file.Syntax().Source(rows.Content), file.Name(), l.report.Line(rows.Content)
	case from != nil:
		t.Name, t.Pos = from.Value, report.Pos(from)
	}
	return t
}

// param returns a parameter's value, or the members of its set.
func (l *lowerer) param(declared *check.Param) ([]ir.Value, bool) {
	p, name := l.params[declared], declared.Syntax.Name
	ok := l.once(&p.task, name, func() (ok bool) {
		if declared.Broken || !l.hasIDs(declared.Type.Entity) {
			return false
		}
		if text, given := l.changes.set[name.Text]; given {
			p.values, ok = l.parse("--set", name.Text, text, load.Type(declared.Type))
			return ok
		}
		var found bool
		switch p.values, found, ok = l.loader.Param(name.Text, load.Type(declared.Type)); {
		case found || !ok:
		case declared.Default != nil:
			p.values, ok = l.defaultOf(declared.Default, declared.Type)
		case declared.Type.Optional:
			p.values = []ir.Value{{}}
		default:
			l.report.Error(name, fmt.Sprintf(`pass --set %s=…, add it to the table "params", or give it a default`, name.Text),
				"the parameter %q has no value", name.Text)
			return false
		}
		return ok
	})
	return p.values, ok
}

// hasIDs reads or generates the ids of an entity, which may be nil.
func (l *lowerer) hasIDs(into *ir.Entity) bool {
	if into == nil {
		return true
	}
	e := l.entities[into]
	return l.once(&e.ids, e.Syntax.Name, func() bool {
		switch {
		case e.Broken:
			return false
		case e.Clauses != nil:
			return l.generate(e)
		}
		key := slices.IndexFunc(e.spec.Fields, func(f load.Field) bool { return f.Name == e.spec.OrderedBy })
		if key >= 0 && e.Fields[key].Type.Entity != into && !l.hasIDs(e.Fields[key].Type.Entity) {
			return false
		}
		return (key < 0 || l.fillDefault(e, key)) && l.loader.IDs(&e.spec)
	})
}

// fillDefault works out the default of a declared field, if it has one.
func (l *lowerer) fillDefault(e *entity, index int) (ok bool) {
	field := e.Fields[index]
	if field.Default == nil {
		return true
	}
	e.spec.Fields[index].Default, ok = l.defaultOf(field.Default, field.Type)
	return ok
}

// referable reports whether the loader can take references to an entity, which
// may be nil. It can if it has tried to read the ids, even in vain.
func (l *lowerer) referable(into *ir.Entity) bool {
	return l.hasIDs(into) || into.Source != "" && l.entities[into].ids.finished
}

// prepareFields works out all that reading an entity's fields needs.
func (l *lowerer) prepareFields(e *entity) bool {
	return l.once(&e.defaults, e.Syntax.Name, func() bool {
		ok := l.referable(e.Into)
		for i, field := range e.spec.Fields {
			ok = l.referable(field.Type.Entity) && l.fillDefault(e, i) && ok
		}
		return ok
	})
}

// field returns a field with its values, or nil.
func (l *lowerer) field(declared *check.Field) *ir.Field {
	e := l.entities[declared.Owner.Into]
	ok := l.hasIDs(e.Into) && (e.Clauses != nil ||
		l.once(&e.fields, e.Syntax.Name, func() bool { return l.prepareFields(e) && l.loader.Fields(&e.spec) }))
	if !ok {
		return nil
	}
	return e.Into.Fields[slices.IndexFunc(e.Into.Fields, func(f *ir.Field) bool { return f.Name == declared.Name })]
}

// prepareMatrix works out all that reading a matrix needs.
func (l *lowerer) prepareMatrix(m *matrix) bool {
	return l.once(&m.defaults, m.Syntax.Name, func() bool {
		if m.Broken || !l.hasIDs(m.Rows.Into) || !l.hasIDs(m.Columns.Into) || !l.hasIDs(m.Type.Entity) {
			return false
		}
		if m.Default == nil {
			return true
		}
		values, ok := l.defaultOf(m.Default, m.Type)
		if ok {
			m.spec.Default, m.spec.HasDefault = values[0], true
		}
		return ok
	})
}

// matrix returns a matrix with its values, or nil.
func (l *lowerer) matrix(declared *check.Matrix) *ir.Matrix {
	m := l.matrices[declared]
	if !l.once(&m.read, m.Syntax.Name, func() bool { return l.prepareMatrix(m) && l.loader.Matrices(&m.spec) }) {
		return nil
	}
	return m.spec.Into
}
