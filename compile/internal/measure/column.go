package measure

import (
	"maps"
	"slices"

	"asgc/compile/ir"
)

// A column sums up the values of a field or a matrix.
type column struct {
	ir.Range
	parts  [][]ir.Value // all the values
	blanks bool
	size   size // of a field's sets
}

func summarize(parts ...[]ir.Value) *column {
	c := &column{Range: whole(0, 0), parts: parts}
	var low, high ir.Value
	for _, part := range parts {
		for _, v := range part {
			switch {
			case v.Blank():
				c.blanks = true
				continue
			case low.Blank():
				low, high = v, v
			case v.Compare(low) < 0:
				low = v
			case v.Compare(high) > 0:
				high = v
			}
			if v.D != 1 && c.Den%v.D != 0 {
				c.Den = ir.LCM(c.Den, v.Reduced().D)
			}
		}
	}
	if !low.Blank() {
		c.Low, c.High = low.Float(), high.Float()
		c.Range = settled(c.Range)
	}
	return c
}

func (m *Measurer) field(field *ir.Field) *column {
	if c := m.fields[field]; c != nil {
		return c
	}
	parts := field.Sets
	if !field.Type.Set {
		parts = [][]ir.Value{field.Values}
	}
	c := summarize(parts...)
	for i, set := range field.Sets {
		n := float64(len(set))
		if i == 0 || n < c.size.least {
			c.size.least = n
		}
		c.size.most = max(c.size.most, n)
		c.size.typical += n / float64(len(field.Sets))
	}
	c.size.likely = c.size.most
	m.fields[field] = c
	return c
}

func (m *Measurer) matrix(matrix *ir.Matrix) *column {
	if m.matrices[matrix] == nil {
		values := matrix.Cells
		if values == nil {
			values = slices.Collect(maps.Values(matrix.Sparse))
			if len(values) < matrix.Rows.Len()*matrix.Columns.Len() {
				values = append(values, matrix.Default)
			}
		}
		m.matrices[matrix] = summarize(values)
	}
	return m.matrices[matrix]
}
