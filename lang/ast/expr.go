package ast

// An Expr is one of the expression nodes of this file.
type Expr interface {
	Node
	expr()
}

// A Name is an identifier. Text is in Unicode's composed form (NFC).
type Name struct {
	Span
	Text string
}

// A Number is a whole or decimal literal, as written.
type Number struct {
	Span
	Text string
}

// A String is a text literal. Value has no quotes, and is in composed form.
type String struct {
	Span
	Value string
}

// A Bool is true or false.
type Bool struct {
	Span
	Value bool
}

// A Paren is an expression in parentheses.
type Paren struct {
	Span
	Inner Expr
}

// A Unary is "-" or "not" with its operand.
type Unary struct {
	Span
	Operator string
	Operand  Expr
}

// A Binary is two operands and an operator such as "+", "and", ".." or "not in".
type Binary struct {
	Span
	Operator    string
	At          Span // of the operator
	Left, Right Expr
}

// An If chooses between two values.
type If struct {
	Span
	Condition, Then, Else Expr
}

// A Select is Owner.Field.
type Select struct {
	Span
	Owner Expr
	Field *Name
}

// An Index is Target[Keys].
type Index struct {
	Span
	Target Expr
	Keys   []Expr
}

// A Call applies a function. With Clauses it has one argument, and the two
// form a generator.
type Call struct {
	Span
	Function  *Name
	Arguments []Expr
	Clauses   []*Clause
}

// A Set is a literal in braces. With Clauses it has one member, and the two
// form a comprehension.
type Set struct {
	Span
	Members []Expr
	Clauses []*Clause
}

// A Clause binds one or two names to the members of a set. If may be nil.
type Clause struct {
	Span
	Names []*Name
	Set   Expr
	If    Expr
}

func (*Name) expr()   {}
func (*Number) expr() {}
func (*String) expr() {}
func (*Bool) expr()   {}
func (*Paren) expr()  {}
func (*Unary) expr()  {}
func (*Binary) expr() {}
func (*If) expr()     {}
func (*Select) expr() {}
func (*Index) expr()  {}
func (*Call) expr()   {}
func (*Set) expr()    {}

// Unparen returns e without the parentheses around it.
func Unparen(e Expr) Expr {
	for {
		paren, ok := e.(*Paren)
		if !ok {
			return e
		}
		e = paren.Inner
	}
}
