package ast

// A Span is a range of bytes in File.Text, from Start up to but not including End.
type Span struct{ Start, End int }

// Where returns the span itself, which makes every struct that embeds one a Node.
func (s Span) Where() Span { return s }

// A Node is any part of the tree.
type Node interface{ Where() Span }

// A File is a whole model.
type File struct {
	Name       string
	Text       string // the source in UTF-8 without a byte order mark; line ends are as written
	Statements []Statement
	Comments   []Span // each from its "#" to the end of its line, in order
}

// Source returns a node as it was written.
func (f *File) Source(node Node) string {
	span := node.Where()
	return f.Text[span.Start:span.End]
}

// A Statement is a *Param, *Entity, *Matrix, *Let, *Assign, *Rule or *Bad.
type Statement interface {
	Node
	statement()
}

// A Param declares a parameter. Type and Default may each be nil.
type Param struct {
	Span
	Name    *Name
	Type    *Type
	Default Expr
}

// An Entity declares a type of thing. It is generated if it has Clauses, and
// then has no Body, Fields or Rows. From, OrderedBy and Rows may be nil.
type Entity struct {
	Span
	Name      *Name
	From      *String
	OrderedBy *Name
	Selection
	Body    Span // the braces
	Fields  []*Field
	Rows    *Block
	Clauses []*Clause
}

// A Selection says which rows of a table count.
type Selection struct {
	Except   []*String // the ids or labels of the rows to leave out
	KeepLast bool      // of several rows with one id, the last counts
}

// A Field declares a column of an entity. Default and From may be nil.
type Field struct {
	Span
	Name    *Name
	Type    *Type
	Default Expr
	From    *String
	More    []*String // the further columns after From
}

// A Type is "set of" or "list of" Member if that is not nil, and otherwise Name.
type Type struct {
	Span
	Name     *Name
	Optional bool // it ends in "?"
	Member   *Type
	List     bool
}

// A Block is a table written in the model. Its span includes the triple quotes.
type Block struct {
	Span
	Content Span // the CSV text
}

// A Matrix declares a value for each pair. Default, From, Question and Rows may be nil.
type Matrix struct {
	Span
	Name        *Name
	Row, Column *Name
	Type        *Type
	Symmetric   bool
	Default     Expr
	From        *String
	Question    *String // the part of a form's export to read
	Selection
	Rows *Block
}

// A Let names a value, or a function if it has Parameters.
type Let struct {
	Span
	Name       *Name
	Parameters []*Name
	Body       Expr
}

// An Assign declares an unknown relation.
type Assign struct {
	Span
	Item, Group *Name
	Body        Span     // the braces
	Sides       [2]*Side // in the order written
}

// A Quantifier says how a side's Size is meant.
type Quantifier uint8

// The quantifiers. With Any a side has no Size.
const (
	Exactly Quantifier = iota
	AtMost
	AtLeast
	Any
)

// A Side names one end of an assign and states its sizes. Per may be nil.
type Side struct {
	Span
	Owner, Name *Name
	Sizes       Span // the quantifier with its Size
	Quantifier  Quantifier
	Size        Expr
	Per         Expr
}

// A Rule is a hard rule, a goal, or with the verb "show" a figure. Weight and Priority may be nil.
type Rule struct {
	Span
	Verb     *Name
	Name     *String
	Weight   Expr
	Priority Expr
	Clauses  []*Clause
	Body     Expr
}

// A Bad stands for a statement with a syntax error. Name is what it seemed to
// declare, or nil.
type Bad struct {
	Span
	Name *Name
}

func (*Param) statement()  {}
func (*Entity) statement() {}
func (*Matrix) statement() {}
func (*Let) statement()    {}
func (*Assign) statement() {}
func (*Rule) statement()   {}
func (*Bad) statement()    {}
