package backends

import (
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Figure is what one "show" of the model reports.
type Figure struct {
	Name   string        `json:"name"`
	Values []FigureValue `json:"values"` // one for each binding of its clauses
}

// A FigureValue is a figure for one binding.
type FigureValue struct {
	Who   map[string]string `json:"who"`   // each name that the figure binds, and its id or value
	Value *float64          `json:"value"` // a number, or a condition as 0 or 1; otherwise nil
	Text  string            `json:"text"`  // any value, as users write it; "" for a blank
}

func figures(m *ir.Model, a ir.Assignment) []Figure {
	var list []Figure
	for i, readings := range eval.Readings(m, a) {
		figure, t := Figure{m.Figures[i].Name, []FigureValue{}}, m.Figures[i].Body.Type
		for _, reading := range readings {
			value := FigureValue{Who: bindingCase(m, reading.Keys).Who, Text: reading.Text(m, t)}
			if !reading.Value.Blank() && (t.Kind == ir.KindNumber || t.Kind == ir.KindBool) {
				value.Value = new(reading.Value.Float())
			}
			figure.Values = append(figure.Values, value)
		}
		list = append(list, figure)
	}
	return list
}
