package check

import (
	"asgc/compile/ir"
	"asgc/lang/ast"
)

// A Program is a model whose names and types are checked, before any data.
type Program struct {
	Params   []*Param
	Entities []*Entity
	Matrices []*Matrix
	Assigns  []*Assign
	Rules    []*Rule
	Figures  []*Figure
	Moments  []*Expr // each OpParse of a literal
	Slots    int     // every Var.Slot is below this
	partial  bool    // a statement that may declare or use something could not be checked
}

// A Type is the type that a parameter, field or matrix declares.
type Type struct {
	ir.Type
	Whole    bool // int rather than number
	Optional bool
	List     bool // a set that keeps its order
}

// A Param is a parameter. Default is nil if there is none or if it is Broken.
type Param struct {
	Syntax  *ast.Param
	Type    Type
	Default *Expr
	Used    bool
	Broken  bool
	state   progress
}

// An Entity is a type of thing. Into has only its Name, and is there for types to point at.
type Entity struct {
	Syntax  *ast.Entity
	Into    *ir.Entity
	Fields  []*Field // those without an error; id is among them
	Clauses []Clause // if it is generated
	Broken  bool     // its rows cannot be found
	members map[string]member
	state   progress
}

// A member is what follows a dot: a field, one side of an assign, or neither
// if its declaration has an error.
type member struct {
	field  *Field
	assign *Assign
	side   ir.Side
}

// A Field is a column of an entity.
type Field struct {
	Name    string
	Owner   *Entity
	Type    Type
	Syntax  *ast.Field // nil if it is generated, or an id that is not declared
	Default *Expr
	Var     *ir.Var // if it is generated: the name that gives its values
}

// A Matrix gives a value for each pair.
type Matrix struct {
	Syntax        *ast.Matrix
	Rows, Columns *Entity
	Type          Type
	Default       *Expr
	Broken        bool
}

// An Assign is an unknown relation.
type Assign struct {
	Syntax *ast.Assign
	Roles  [2]Role
	Broken bool // its sizes have an error
}

// A Role is one side of an assign. Size is an expression of Self, which stands
// for the owner, and Per one of Member. Either may be nil.
type Role struct {
	Syntax       *ast.Side
	Owner        *Entity
	Self, Member *ir.Var
	Size, Per    *Expr
}

// A Rule is a hard rule or a goal. Weight and Priority are nil if none is written.
type Rule struct {
	Syntax  *ast.Rule
	Verb    ir.Verb
	Clauses []Clause
	Body    *Expr
	Weight  *Expr
	Broken  bool

	Priority   *Expr
	Priorities *Expr // with Priority: the set of the values that it can take
	Literal    *Rule // the rule as written, if Clauses and Body restate it
}

// A Figure is a value that is reported. See ir.Figure.
type Figure struct {
	Syntax  *ast.Rule
	Keys    []*ir.Var
	Clauses []Clause
	Body    *Expr
}

// Operations that stand for data, and so never reach an ir.Model.
const (
	OpParam    ir.Op = 200 + iota // Param
	OpEntities                    // the set of all of Entity
	OpText                        // the literal Text
	OpParse                       // the date or time that the text Args[0] spells
	opOnly                        // the member of Args[0]; see only.go
)

// An Expr is an ir.Expr that refers to declarations, since there is no data yet.
// It has no OpRound6, which depends on the data. Subexpressions may be shared.
type Expr struct {
	ast.Span
	Op      ir.Op
	Type    ir.Type
	Decided bool
	Args    []*Expr
	Clauses []Clause

	Value  ir.Value
	Text   string
	Var    *ir.Var
	Param  *Param
	Entity *Entity
	Field  *Field
	Matrix *Matrix
	Assign *Assign
	Side   ir.Side

	// Original is set where a let or its parameter is used by name. It is the
	// same expression at the place where it is written.
	Original *Expr

	// What only the data can tell, and lowering has to check.
	Single bool // it is an OpAssigned whose size must be exactly 1
	Whole  bool // it is the values of runs(…), which must be whole

	runs    *runs   // for runs(…), which is otherwise like pairs(…)
	lone    bool    // it has an opOnly, in its own loops or outside them
	walk    ir.Walk // not WalkEach for pairs(…) and consecutive(…), whose set this is
	untyped bool    // it is {}, which fits any type of set
	size    int     // its nodes, with shared ones counted each time
	depth   int
}

// A Clause is an ir.Clause before data.
type Clause struct {
	Vars []*ir.Var
	Walk ir.Walk
	Set  *Expr
	If   *Expr

	run *runClause // if it binds the last end of a run, and the clause before it the first
}

// progress marks declarations that are checked on demand, to find cycles.
type progress uint8

const (
	waiting progress = iota
	started
	finished
)
