package load

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

type files map[string]string

// A fixture is a Loader over some files, with short ways to declare and to print.
type fixture struct {
	*Loader
	folder   string
	entities map[string]*ir.Entity
}

func (f files) write(t testing.TB) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range f {
		path := filepath.Join(folder, name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		must(t, os.WriteFile(path, []byte(content), 0o644))
	}
	return folder
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newFixture(t testing.TB, data files, options Options) *fixture {
	t.Helper()
	return fixtureIn(t, data.write(t), options)
}

// fixtureIn takes the paths in options to be inside folder.
func fixtureIn(t testing.TB, folder string, options Options) *fixture {
	paths := []string{folder}
	if options.Paths != nil {
		paths = nil
	}
	for _, path := range options.Paths {
		paths = append(paths, filepath.Join(folder, path))
	}
	options.Paths = paths
	return &fixture{Loader: New(t.Context(), options), folder: folder, entities: map[string]*ir.Entity{}}
}

func (f *fixture) entityNamed(name string) *ir.Entity {
	if f.entities[name] == nil {
		f.entities[name] = &ir.Entity{Name: name}
	}
	return f.entities[name]
}

func (f *fixture) generate(name string, ids ...string) *ir.Entity {
	e := f.entityNamed(name)
	e.IDs, e.Generated = ids, true
	return e
}

func (f *fixture) typeOf(written string) (typ Type) {
	written, typ.Set = strings.CutPrefix(written, "set of ")
	written, typ.Optional = strings.CutSuffix(written, "?")
	kind, builtIn := map[string]ir.Kind{
		"bool": ir.KindBool, "int": ir.KindNumber, "number": ir.KindNumber, "text": ir.KindText,
		"date": ir.KindDate, "time": ir.KindTime, "datetime": ir.KindDateTime,
	}[written]
	if typ.Kind, typ.Whole = kind, written == "int"; !builtIn {
		typ.Kind, typ.Entity = ir.KindEntity, f.entityNamed(written)
	}
	return typ
}

// declare takes fields such as "level: int = 3" and "id: text from Email".
func (f *fixture) declare(name, from string, fields ...string) *Entity {
	e := &Entity{Into: f.entityNamed(name), Table: Table{Name: from}}
	for _, written := range fields {
		var field Field
		written, field.Column, _ = strings.Cut(written, " from ")
		written, fallback, hasDefault := strings.Cut(written, " = ")
		field.Name, written, _ = strings.Cut(written, ": ")
		if field.Type, field.HasDefault = f.typeOf(written), hasDefault; hasDefault {
			field.Default, _ = f.Parse(fallback, field.Type)
		}
		e.Fields = append(e.Fields, field)
	}
	return e
}

// load loads entities, and returns the last as text, or "" after an error.
func (f *fixture) load(entities ...*Entity) string {
	ok := true
	for _, e := range entities {
		ok = f.IDs(e) && ok
	}
	if !f.Fields(entities...) || !ok {
		return ""
	}
	e := entities[len(entities)-1].Into
	var rows []string
	for i, id := range e.IDs {
		for _, field := range e.Fields {
			if field.Type.Set {
				id += "|{" + f.format(field.Type, field.Sets[i]...) + "}"
			} else if field.Name != "id" {
				id += "|" + f.format(field.Type, field.Values[i])
			}
		}
		rows = append(rows, id)
	}
	return strings.Join(rows, "\n")
}

func (f *fixture) format(typ ir.Type, values ...ir.Value) string {
	var texts []string
	for _, v := range values {
		texts = append(texts, eval.Format(&ir.Model{Texts: f.Texts()}, typ, v))
	}
	return strings.Join(texts, " ")
}

// declareMatrix takes a type such as "int symmetric default 0".
func (f *fixture) declareMatrix(name, rows, columns, written string) *Matrix {
	m := &Matrix{Into: &ir.Matrix{Name: name, Rows: f.entityNamed(rows), Columns: f.entityNamed(columns)}, Table: Table{Name: name}}
	written, fallback, hasDefault := strings.Cut(written, " default ")
	written, m.Symmetric = strings.CutSuffix(written, " symmetric")
	if m.Type, m.HasDefault = f.typeOf(written), hasDefault; hasDefault {
		values, _ := f.Parse(fallback, m.Type)
		m.Default = values[0]
	}
	return m
}

// loadMatrix returns a matrix as text such as "1 2/3 4", or "" after an error.
func (f *fixture) loadMatrix(m *Matrix) string {
	if !f.Matrices(m) {
		return ""
	}
	var rows []string
	for i := range m.Into.Rows.Len() {
		var row []ir.Value
		for j := range m.Into.Columns.Len() {
			row = append(row, m.Into.At(i, j))
		}
		rows = append(rows, f.format(m.Into.Type, row...))
	}
	return strings.Join(rows, "/")
}

func (f *fixture) messages() string {
	var lines []string
	for _, problem := range f.Problems() {
		lines = append(lines, strings.ReplaceAll(problem.Error(), f.folder+string(filepath.Separator), ""))
	}
	return strings.Join(lines, "\n")
}

// expect compares a result, and each problem with one line of says, which it must contain.
func (f *fixture) expect(t *testing.T, got, want, says string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	messages, parts := strings.Split(f.messages(), "\n"), strings.Split(says, "\n")
	ok := len(messages) == len(parts) && (says != "") == (len(f.Problems()) > 0)
	for i := 0; ok && i < len(parts); i++ {
		ok = strings.Contains(messages[i], parts[i])
	}
	if !ok {
		t.Errorf("got the problems\n%s\nwant\n%s", f.messages(), says)
	}
}

func numbered(prefix string, count int) []string {
	ids := make([]string, count)
	for i := range ids {
		ids[i] = fmt.Sprint(prefix, i+1)
	}
	return ids
}
