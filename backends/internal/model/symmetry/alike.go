package symmetry

import (
	"context"
	"slices"

	"asgc/compile/ir"
)

// A Class is two or more entities of one type, in order, that the model cannot tell apart.
type Class struct {
	Entity  *ir.Entity
	Members []int
}

// Classes returns the classes of the types that are assigned. Unlike Find, it
// is quick for hundreds of thousands of entities. Once ctx ends, it returns what it has.
func Classes(ctx context.Context, m *ir.Model) []Class {
	u := observe(m)
	var found []Class
	for _, entity := range m.Entities {
		if !u.pinned[entity] && assigned(m, entity) {
			found = append(found, u.classes(ctx, entity)...)
		}
	}
	return slices.DeleteFunc(found, func(c Class) bool { return len(c.Members) < 2 })
}

// Named reports whether the model picks out some of the entities, as Night[1] does.
func Named(m *ir.Model, entity *ir.Entity) bool { return len(observe(m).constants[entity]) > 0 }

func (u *usage) classes(ctx context.Context, entity *ir.Entity) []Class {
	var classes []Class
	p, byPrint := u.profileOf(entity), map[uint64][]int{}
	for i := 0; i < entity.Len() && ctx.Err() == nil; i++ {
		candidates := byPrint[p.prints[i]]
		candidates = candidates[max(len(candidates)-maxTries, 0):]
		at := slices.IndexFunc(candidates, func(c int) bool {
			other, check := classes[c].Members[0], u
			if !p.related[i] && !p.related[other] {
				check = p.own
			}
			return check.preserves(newSwap(entity, []int{other}, []int{i}))
		})
		if at >= 0 {
			classes[candidates[at]].Members = append(classes[candidates[at]].Members, i)
		} else {
			byPrint[p.prints[i]], classes = append(byPrint[p.prints[i]], len(classes)), append(classes, Class{entity, []int{i}})
		}
	}
	return classes
}

// A profile sums up, in one pass over the data, what a model reads of each entity of a type.
type profile struct {
	entity  *ir.Entity
	prints  []uint64 // equal for interchangeable entities, and seldom for others
	related []bool   // a sparse matrix or a reference mentions it
	own     *usage   // all that there is to check of two entities that are not related
}

func (u *usage) profileOf(entity *ir.Entity) *profile {
	p := &profile{entity, make([]uint64, entity.Len()), make([]bool, entity.Len()), new(*u)}
	p.own.fields, p.own.matrices = map[*ir.Field]fieldUse{}, map[*ir.Matrix]bool{}
	for _, e := range u.model.Entities {
		for number, field := range e.Fields {
			if use := u.fields[field]; use != 0 {
				p.addField(uint64(number), field, use)
			}
		}
	}
	for field, use := range u.fields {
		if !slices.Contains(field.Owner.Fields, field) { // a variant has added it
			p.addField(0, field, use)
		}
	}
	for matrix := range u.matrices {
		p.addMatrix(matrix)
	}
	for _, assign := range u.model.Assigns {
		for _, role := range assign.Roles {
			for i := 0; role.Owner == entity && i < entity.Len(); i++ {
				for _, span := range role.Sizes[i] {
					p.note(i, uint64(span.Least), uint64(span.Most))
				}
			}
		}
	}
	return p
}

// note adds a fact to an entity's print. The order of the facts does not matter.
func (p *profile) note(index int, fact ...uint64) {
	var hash uint64
	for _, n := range fact {
		hash = mix(hash, n)
		hash ^= hash >> 29 // so that sums of different facts seldom agree
	}
	p.prints[index] += hash
}

// code stands for a value in a fact. Entities of the profile's type all look alike, since a swap may rename them.
func (p *profile) code(entity *ir.Entity, v ir.Value) uint64 {
	if v = v.Reduced(); entity == p.entity {
		return uint64(v.D)
	}
	return mix(uint64(v.N), uint64(v.D))
}

func (p *profile) addField(number uint64, field *ir.Field, use fieldUse) {
	owns, refers := field.Owner == p.entity, field.Type.Entity == p.entity && use == byValue
	if owns && !refers {
		p.own.fields[field] = use
	}
	shared := map[ir.Value]int{}
	for i := 0; owns && use == byEquality && i < len(field.Values); i++ {
		shared[field.Values[i].Reduced()]++
	}
	for row := 0; (owns || refers) && row < field.Owner.Len(); row++ {
		for place, v := range valuesOf(field, row) {
			if field.Lists == nil {
				place = 0
			}
			switch {
			case v.Blank() || !owns:
			case use == byValue:
				p.note(row, number, uint64(place), p.code(field.Type.Entity, v))
			case shared[v.Reduced()] > 1: // a value that nobody shares is as good as any other such
				p.note(row, number, p.code(nil, v))
			}
			if refers && !v.Blank() {
				p.note(int(v.N), number, p.code(field.Owner, ir.Int(int64(row))), uint64(place), 1)
				if p.related[v.N] = true; owns {
					p.related[row] = true
				}
			}
		}
	}
}

func valuesOf(field *ir.Field, row int) []ir.Value {
	switch {
	case field.Lists != nil:
		return field.Lists[row]
	case field.Type.Set:
		return field.Sets[row]
	}
	return field.Values[row : row+1]
}

func (p *profile) addMatrix(matrix *ir.Matrix) {
	if matrix.Type.Entity == p.entity {
		p.own.matrices[matrix] = true
	}
	if matrix.Rows != p.entity && matrix.Columns != p.entity {
		return
	}
	// The diagonal of a matrix over one entity is often stored though it is the same for all.
	columns, ownDiagonal := matrix.Columns.Len(), matrix.Rows == matrix.Columns
	add := func(cell int, v ir.Value) {
		row, column := cell/columns, cell%columns
		if matrix.Cells == nil && v.Reduced() == matrix.Default.Reduced() {
			return
		}
		value, relates := p.code(matrix.Type.Entity, v), !ownDiagonal || row != column || v.Reduced() != matrix.At(0, 0).Reduced()
		if matrix.Rows == p.entity {
			p.note(row, p.code(matrix.Columns, ir.Int(int64(column))), value)
			p.related[row] = p.related[row] || relates
		}
		if matrix.Columns == p.entity {
			p.note(column, p.code(matrix.Rows, ir.Int(int64(row))), value, 1)
			p.related[column] = p.related[column] || relates
		}
	}
	for cell, v := range matrix.Cells {
		add(cell, v)
	}
	for cell, v := range matrix.Sparse {
		add(int(cell), v)
	}
	for i := 0; ownDiagonal && i < columns; i++ {
		p.related[i] = p.related[i] || matrix.At(i, i).Reduced() != matrix.At(0, 0).Reduced()
	}
}
