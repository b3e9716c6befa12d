package load

import (
	"asgc/compile/ir"
	"asgc/lang"
)

// Options say where the data is, and settle what it cannot tell by itself.
type Options struct {
	Paths     []string // folders, workbooks, and JSON or CSV files
	DateOrder string   // "dmy", "mdy", "ymd" or ""
	Decimal   string   // "point", "comma" or ""
	Encoding  string   // the code page of files that are not Unicode, or ""
	Confined  bool     // no table may lie outside the folders of Paths
}

// A Table says where a declaration's rows are.
type Table struct {
	Name string // the text after "from", or else the declared name
	Pos  ir.Pos // of that name

	Inline bool   // the rows stand in the model
	Text   string // the rows block
	File   string // the model's file
	Line   int    // the line on which Text starts
}

// A Type is a type as declared.
type Type struct {
	ir.Type
	Whole    bool // int rather than number
	Optional bool
	List     bool // a set that keeps its order
}

// A Field is a declared field.
type Field struct {
	Name       string
	Type       Type
	Column     string     // the text after "from", or ""
	More       []string   // the further columns after that
	Default    []ir.Value // one value, or the members of a set
	HasDefault bool
	Pos        ir.Pos
}

// An Entity is the declaration of an entity that is read from a table.
type Entity struct {
	Into      *ir.Entity // with its Name set
	Table     Table
	Fields    []Field
	OrderedBy string // a field, "id" or ""
	InPlan    bool   // it is a side of an assign, so a plan shows its ids
	Selection
}

// A Selection says which rows of a table count.
type Selection struct {
	Except   []string // the ids or labels of the rows to leave out
	KeepLast bool     // of several rows with one id, the last counts
}

// A Matrix is the declaration of a matrix.
type Matrix struct {
	Into       *ir.Matrix // with its Name, Rows and Columns set
	Table      Table
	Type       Type
	Symmetric  bool
	Default    ir.Value
	HasDefault bool
	Question   string // the part of a form's export to read, or ""
	Selection
}

// A Problem is an error or a warning.
type Problem struct { //nolint:errname // It is never passed as an error.
	lang.Diagnostic
	Pos ir.Pos // the declaration at fault, if the problem lies in no file
}
