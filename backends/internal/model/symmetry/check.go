package symmetry

import (
	"slices"

	"asgc/compile/ir"
)

// preserves reports whether the swap leaves all data that the model reads as it is.
func (u *usage) preserves(s Swap) bool {
	for _, assign := range u.model.Assigns {
		for _, role := range assign.Roles {
			if role.Owner == s.Entity && !s.all(func(m move) bool { return slices.Equal(role.Sizes[m.from], role.Sizes[m.to]) }) {
				return false
			}
		}
	}
	for _, role := range u.rolesOver(s.Entity) {
		label := func(i int) ir.Value { return ir.Value{N: int64(role.Block[i]), D: int64(min(role.Block[i]+1, 1))} }
		if !s.keepsClasses(label) {
			return false
		}
	}
	for _, members := range u.constants[s.Entity] {
		if !s.all(func(m move) bool { return holds(members, m.from) == holds(members, m.to) }) {
			return false
		}
	}
	for matrix := range u.matrices {
		if !s.keepsMatrix(matrix) {
			return false
		}
	}
	for field, use := range u.fields {
		if !s.keepsField(field, use) {
			return false
		}
	}
	return true
}

func (s Swap) all(test func(move) bool) bool {
	return !slices.ContainsFunc(s.moved, func(m move) bool { return !test(m) })
}

func holds(entities []ir.Value, index int) bool {
	_, found := slices.BinarySearchFunc(entities, ir.Int(int64(index)), ir.Value.Compare)
	return found
}

// value returns what becomes of a value of the given type, in lowest terms.
func (s Swap) value(t ir.Type, v ir.Value) ir.Value {
	if t.Kind != ir.KindEntity || v.Blank() {
		return v.Reduced()
	}
	return ir.Int(int64(s.Image(t.Entity, int(v.N))))
}

// keepsClasses reports whether entities with equal labels still have equal
// labels after the swap, and those with blank ones blank ones.
func (s Swap) keepsClasses(label func(int) ir.Value) bool {
	if s.all(func(m move) bool { return label(m.from) == label(m.to) }) {
		return true
	}
	renamed := map[ir.Value]ir.Value{}
	consistent := func(m move) bool {
		from, to := label(m.from), label(m.to)
		earlier, ok := renamed[from]
		renamed[from] = to
		return from.Blank() == to.Blank() && (!ok || earlier == to)
	}
	if !s.all(consistent) {
		return false
	}
	for i := range s.Entity.Len() {
		if _, touched := renamed[label(i)]; touched && !consistent(move{i, s.Image(s.Entity, i)}) {
			return false
		}
	}
	return true
}

func (s Swap) keepsField(field *ir.Field, use fieldUse) bool {
	if use == byEquality {
		return field.Owner != s.Entity || s.keepsClasses(func(i int) ir.Value { return field.Values[i].Reduced() })
	}
	keeps := func(m move) bool {
		if !field.Type.Set {
			return s.value(field.Type, field.Values[m.from]) == field.Values[m.to].Reduced()
		}
		if field.Lists != nil {
			return slices.EqualFunc(field.Lists[m.from], field.Lists[m.to], func(a, b ir.Value) bool { return s.value(field.Type, a) == b })
		}
		from, to := field.Sets[m.from], field.Sets[m.to]
		if field.Type.Entity != s.Entity {
			return slices.Equal(from, to)
		}
		return len(from) == len(to) &&
			!slices.ContainsFunc(from, func(v ir.Value) bool { return !holds(to, s.Image(s.Entity, int(v.N))) })
	}
	return s.keepsRows(field.Owner, field.Type.Entity == s.Entity, keeps)
}

// keepsRows tests each entity of a type that the swap moves, and if its data
// refers to swapped entities, the others too.
func (s Swap) keepsRows(entity *ir.Entity, refers bool, keeps func(move) bool) bool {
	if entity == s.Entity && !s.all(keeps) {
		return false
	}
	for i := 0; refers && i < entity.Len(); i++ {
		if !keeps(move{i, s.Image(entity, i)}) {
			return false
		}
	}
	return true
}

func (s Swap) keepsMatrix(matrix *ir.Matrix) bool {
	refers := matrix.Type.Entity == s.Entity
	cell := func(row, column move) bool {
		return s.value(matrix.Type, matrix.At(row.from, column.from)) == matrix.At(row.to, column.to).Reduced()
	}
	return s.keepsRows(matrix.Rows, refers || matrix.Columns == s.Entity, func(row move) bool {
		return s.keepsRows(matrix.Columns, refers || row.from != row.to, func(column move) bool { return cell(row, column) })
	})
}
