package ir

// A Kind is a family of scalar values.
type Kind uint8

// The kinds. The language's int and number are both KindNumber; Range.Den
// tells whether a number is always whole.
const (
	KindBool Kind = iota
	KindNumber
	KindText
	KindDate
	KindTime
	KindDateTime
	KindEntity
)

// A Type is a scalar type or a set of one. Sets do not hold sets.
type Type struct {
	Kind   Kind
	Entity *Entity // for KindEntity
	Set    bool
}

// Member returns the type of a set's members.
func (t Type) Member() Type {
	t.Set = false
	return t
}

// A Param is a parameter with the value that it was given.
type Param struct {
	Name   string
	Type   Type
	Values []Value // one scalar, or the members of a set
}

// An Entity is a type of thing and its table. Rows stand in the entity's own
// order, after any "ordered by", so comparing indices compares entities.
type Entity struct {
	Name      string
	IDs       []string
	Fields    []*Field // as declared; id is among them, as text
	Generated bool     // made by "for", not read from a table
	Source    string   // the file or sheet, for messages
	Rows      []int32  // each entity's row number in Source; nil if generated
	Whole     *Entity  // if this is only some rows of an entity, picked for printing: that entity
}

// Len returns the number of entities.
func (e *Entity) Len() int { return len(e.IDs) }

// A Field is one column of an entity.
type Field struct {
	Name   string
	Owner  *Entity
	Type   Type
	Column string    // the header in Owner.Source, for messages
	Values []Value   // one for each entity, unless Type.Set
	Sets   [][]Value // one for each entity, if Type.Set; in set order, see Expr
	Lists  [][]Value // if it is a list: each of Sets, in the order written
}

// A Matrix gives a value for each pair of entities. It is dense when Cells is
// not nil. Both halves of a symmetric matrix are stored.
type Matrix struct {
	Name          string
	Rows, Columns *Entity
	Type          Type            // a scalar type
	Source        string          // the file or sheet, for messages
	Cells         []Value         // dense: indexed by row*Columns.Len() + column
	Sparse        map[int64]Value // sparse: keyed in the same way
	Default       Value           // sparse: the value of every other pair
}

// At returns the value for a pair.
func (m *Matrix) At(row, column int) Value {
	index := int64(row)*int64(len(m.Columns.IDs)) + int64(column)
	if m.Cells != nil {
		return m.Cells[index]
	}
	if v, ok := m.Sparse[index]; ok {
		return v
	}
	return m.Default
}
