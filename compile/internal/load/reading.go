package load

import (
	"slices"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// String returns a type as a model declares it.
func (t Type) String() string {
	name := [...]string{"bool", "number", "text", "date", "time", "datetime", ""}[t.Kind]
	switch {
	case t.Kind == ir.KindEntity:
		name = t.Entity.Name
	case t.Whole && t.Kind == ir.KindNumber:
		name = "int"
	}
	switch {
	case t.Set:
		return "set of " + name
	case t.Optional:
		return name + "?"
	}
	return name
}

// reading says how a sheet was understood, given how many rows were read and the use of each column.
func (s *sheet) reading(rows int, uses map[int]string) ir.Reading {
	out := ir.Reading{Source: s.Source, Rows: rows}
	for row := s.top; row <= s.header && row < s.Len() && !s.Headed; row++ {
		out.Header = append(out.Header, s.Number(row))
	}
	written := map[int]bool{}
	for row := s.header; row < min(s.Len(), s.header+sampleRows); row++ {
		for column := range s.Width(row) {
			if s.name(column) == "" && s.Cell(row, column) != "" {
				written[column] = true
			}
		}
	}
	for column, left := 0, len(written); column < len(s.names) || left > 0; column++ {
		if written[column] {
			left--
		}
		if s.name(column) != "" || written[column] {
			out.Columns = append(out.Columns, ir.ColumnUse{Letters: table.Letters(column), Header: s.name(column), Use: uses[column]})
		}
	}
	for row := range s.top {
		out.Skipped = append(out.Skipped, ir.SkippedRow{Number: s.Number(row), Why: "above the header"})
	}
	for _, skip := range s.skipped {
		out.Skipped = append(out.Skipped, ir.SkippedRow{Number: s.Number(skip.row), Why: skip.why})
	}
	slices.SortFunc(out.Skipped, func(a, b ir.SkippedRow) int { return a.Number - b.Number })
	return out
}

func (ros *roster) reading(e *Entity) ir.Reading {
	uses := map[int]string{}
	for _, column := range ros.ids {
		uses[column] = "id"
	}
	for i, field := range e.Fields {
		for _, column := range ros.columns[i] {
			if field.Name == "id" {
				continue
			}
			if uses[column] != "" {
				uses[column] += ", "
			}
			uses[column] += field.Name + ": " + field.Type.String()
		}
	}
	out := ros.sheet.reading(len(ros.rows), uses)
	out.Entity = e.Into
	return out
}

func (mr *matrixReader) reading(rows int) ir.Reading {
	uses, value := map[int]string{}, mr.matrix.Type.String()
	for _, column := range mr.first {
		uses[column] = "id of " + mr.ids[0].entity.Name
	}
	if mr.grid {
		value += " for each " + mr.ids[1].entity.Name
	} else {
		uses[mr.second] = "id of " + mr.ids[1].entity.Name
	}
	for _, column := range mr.values {
		uses[column] = value
	}
	out := mr.sheet.reading(rows, uses)
	out.Matrix, out.Grid = mr.matrix.Into, mr.grid
	return out
}
