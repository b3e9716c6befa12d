package ir

// A Reading says how a table was understood. It has an Entity or a Matrix,
// or neither if it is the table of parameters.
type Reading struct {
	Entity *Entity
	Matrix *Matrix

	Source  string
	Grid    bool  // the matrix is a grid rather than a list
	Header  []int // the numbers of the header's rows; none if the format has no such row
	Columns []ColumnUse
	Rows    int // how many were read
	Skipped []SkippedRow
}

// A ColumnUse is what became of one column.
type ColumnUse struct {
	Letters, Header string
	Use             string // such as "level: int"; "" if the column is ignored
}

// A SkippedRow is a row that has text but was not read.
type SkippedRow struct {
	Number int
	Why    string // such as "a title"
}
