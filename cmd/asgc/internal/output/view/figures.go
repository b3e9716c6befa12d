package view

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// Figures are what a model shows, arranged for printing.
type Figures struct {
	// Columns are the figures that have one value for each item, or each group, of a type.
	Columns map[*ir.Entity][]*ir.Field
	Tables  []FigureTable // the others
}

// A FigureTable holds the figures that bind the same names to the same values.
type FigureTable struct {
	Keys    []*ir.Var
	Rows    []eval.Binding
	Figures []*ir.Field // each has a value for each row, and no Owner
}

func newFigures(m *ir.Model, a ir.Assignment) Figures {
	f, labelled := Figures{Columns: map[*ir.Entity][]*ir.Field{}}, NewLabelling(m)
	for i, readings := range eval.Readings(m, a) {
		figure := m.Figures[i]
		if len(figure.Keys) == 1 && labelled[figure.Keys[0].Type.Entity] != nil {
			entity := figure.Keys[0].Type.Entity
			byRow := make([]eval.Reading, entity.Len())
			for _, reading := range readings {
				byRow[reading.Keys[0].Value.N] = reading
			}
			f.Columns[entity] = append(f.Columns[entity], asField(figure, entity, byRow))
			continue
		}
		if len(figure.Keys) == 0 && len(readings) != 1 {
			readings = []eval.Reading{{}} // it asks for the only member of a set that has none, or several
		}
		at := slices.IndexFunc(f.Tables, func(t FigureTable) bool { return t.takes(figure, readings) })
		if at < 0 {
			at, f.Tables = len(f.Tables), append(f.Tables, FigureTable{Keys: figure.Keys})
			for _, reading := range readings {
				f.Tables[at].Rows = append(f.Tables[at].Rows, reading.Keys)
			}
		}
		f.Tables[at].Figures = append(f.Tables[at].Figures, asField(figure, nil, readings))
	}
	return f
}

func (t FigureTable) takes(figure *ir.Figure, readings []eval.Reading) bool {
	sameValue := func(a, b eval.Bound) bool { return a.Value == b.Value }
	return slices.EqualFunc(t.Keys, figure.Keys, func(a, b *ir.Var) bool { return a.Name == b.Name && a.Type == b.Type }) &&
		slices.EqualFunc(t.Rows, readings, func(row eval.Binding, r eval.Reading) bool { return slices.EqualFunc(row, r.Keys, sameValue) })
}

func asField(figure *ir.Figure, owner *ir.Entity, readings []eval.Reading) *ir.Field {
	field := &ir.Field{Name: figure.Name, Owner: owner, Type: figure.Body.Type}
	for _, reading := range readings {
		if field.Type.Set {
			field.Sets = append(field.Sets, reading.Members)
		} else {
			field.Values = append(field.Values, reading.Value)
		}
	}
	return field
}

// ShownText is FieldText for people rather than programs: a condition is yes or no.
func ShownText(m *ir.Model, field *ir.Field, index int) string {
	if field.Type == (ir.Type{Kind: ir.KindBool}) && !field.Values[index].Blank() {
		return YesNo(field.Values[index].True())
	}
	return FieldText(m, field, index)
}

// A Sheet is a small table of texts. The first cell of a row names it.
type Sheet struct {
	Headings []string
	Rows     [][]string
	Numeric  []bool // for each column, or nil: it holds numbers
}

func isNumeric(field *ir.Field) bool { return field.Type == ir.Type{Kind: ir.KindNumber} }

// Sheet returns the table as texts. Figures that bind nothing get a row each.
func (t FigureTable) Sheet(m *ir.Model) Sheet {
	if len(t.Keys) == 0 {
		sheet := Sheet{Headings: []string{"Figure", "value"}, Numeric: []bool{false, !slices.ContainsFunc(t.Figures, func(f *ir.Field) bool { return !isNumeric(f) })}}
		for _, figure := range t.Figures {
			sheet.Rows = append(sheet.Rows, []string{figure.Name, ShownText(m, figure, 0)})
		}
		return sheet
	}
	sheet := Sheet{Rows: make([][]string, len(t.Rows))}
	for k, key := range t.Keys {
		heading, text := key.Name, func(v ir.Value) string { return eval.Format(m, key.Type, v) }
		if entity := key.Type.Entity; entity != nil {
			labels := Labels(m, entity, "")
			heading, text = entity.Name, func(v ir.Value) string { return labels[v.N] }
		}
		sheet.add(heading, false, func(row int) string { return text(t.Rows[row][k].Value) })
	}
	sheet.addFigures(m, t.Figures)
	return sheet
}

func (s *Sheet) add(heading string, numeric bool, cell func(row int) string) {
	s.Headings, s.Numeric = append(s.Headings, heading), append(s.Numeric, numeric)
	for row := range s.Rows {
		s.Rows[row] = append(s.Rows[row], cell(row))
	}
}

func (s *Sheet) addFigures(m *ir.Model, figures []*ir.Field) {
	for _, figure := range figures {
		s.add(figure.Name, isNumeric(figure), func(row int) string { return ShownText(m, figure, row) })
	}
}

// FigureSheets returns every figure as a table, but for the columns of the types that are shown elsewhere.
func (s *Solution) FigureSheets(shown func(*ir.Entity) bool) []Sheet {
	var sheets []Sheet
	for _, entity := range s.Model.Entities {
		if columns := s.Figures.Columns[entity]; columns != nil && !shown(entity) {
			sheet, labels := Sheet{Rows: make([][]string, entity.Len())}, Labels(s.Model, entity, "")
			sheet.add(entity.Name, false, func(row int) string { return labels[row] })
			sheet.addFigures(s.Model, columns)
			sheets = append(sheets, sheet)
		}
	}
	for _, table := range s.Figures.Tables {
		sheets = append(sheets, table.Sheet(s.Model))
	}
	return slices.DeleteFunc(sheets, func(sheet Sheet) bool { return len(sheet.Rows) == 0 })
}
