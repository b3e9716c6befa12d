package ast

// A Symbol is something that a name can stand for, as an editor shows it.
type Symbol struct {
	Name     string
	Kind     SymbolKind
	Detail   string // its declaration or type, in the language's own notation
	About    string // a sentence or two, or ""
	Declared Span   // the name that declares it; empty for what is built in
}

// A SymbolKind says what a symbol is.
type SymbolKind uint8

// The kinds of symbol.
const (
	BoundSymbol SymbolKind = iota // bound by a clause, or a let's parameter
	FieldSymbol
	SideSymbol // of an assign
	ParamSymbol
	EntitySymbol
	MatrixSymbol
	ValueSymbol    // a let without parameters
	FunctionSymbol // a let with parameters, or a built-in function
	TypeSymbol     // a built-in type
)
