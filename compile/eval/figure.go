package eval

import (
	"slices"
	"strings"

	"asgc/compile/ir"
)

// A Reading is a figure's value for one binding of its keys.
type Reading struct {
	Keys    Binding
	Value   ir.Value   // blank if it cannot be worked out, as after a division by zero
	Members []ir.Value // in place of Value, if the figure is a set
}

// Readings evaluates each of the model's figures.
func Readings(m *ir.Model, a ir.Assignment) [][]Reading {
	if len(m.Figures) == 0 {
		return nil
	}
	x := NewMachine(m)
	x.Use(NewSets(m, a))
	all := make([][]Reading, len(m.Figures))
	for i, figure := range m.Figures {
		var visit func(clauses []ir.Clause)
		visit = func(clauses []ir.Clause) {
			if len(clauses) == 0 {
				all[i] = append(all[i], x.reading(figure))
				return
			}
			// A binding whose condition or set cannot be worked out is left out.
			clause, holds := clauses[0], func() ir.Value { return ir.Truth(true) }
			if clause.If != nil {
				holds = x.Scalar(clause.If)
			}
			_ = Catch(func() {
				x.walk(clause, x.Set(clause.Set), func() bool {
					_ = Catch(func() {
						if holds().True() {
							visit(clauses[1:])
						}
					})
					return true
				})()
			})
		}
		visit(figure.Clauses)
	}
	return all
}

func (x *Machine) reading(figure *ir.Figure) Reading {
	var r Reading
	for _, key := range figure.Keys {
		r.Keys = append(r.Keys, Bound{key, *x.Cell(key)})
	}
	_ = Catch(func() { // a fault leaves the value blank
		if figure.Body.Type.Set {
			r.Members = slices.Clone(x.Set(figure.Body)())
		} else {
			r.Value = x.Scalar(figure.Body)().Reduced()
		}
	})
	return r
}

// Text returns the value, which has the given type, as users write it.
func (r Reading) Text(m *ir.Model, t ir.Type) string {
	if !t.Set {
		return Format(m, t, r.Value)
	}
	members := make([]string, len(r.Members))
	for i, member := range r.Members {
		members[i] = Format(m, t.Member(), member)
	}
	return strings.Join(members, "; ")
}
