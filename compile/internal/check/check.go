package check

import (
	"fmt"
	"slices"

	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang"
	"asgc/lang/ast"
)

// The limits on a model once its lets are expanded.
const (
	maxSize  = 100_000   // the nodes of one expression
	maxSteps = 1_000_000 // the nodes of the whole model
	maxDepth = 3000      // the nodes on one path; the parser allows fewer
	maxNames = 100       // the names that are bound at once
)

// maxDeclarations bounds the statements other than rules, with fields counted
// in, since a spelling hint compares a name with all the others.
const maxDeclarations = 2000

// maxFailures is the number of errors after which checking gives up. Far fewer
// are shown, and each costs a look at all names for its hint.
const maxFailures = 300

type checker struct {
	Program
	report   *report.List
	declared map[string]*declaration
	names    []string // of the declarations, in order
	entities map[*ir.Entity]*Entity
	lets     []*let
	calls    []*ast.Call // the lets being expanded, outermost first
	probe    *probe      // nil unless an editor asks about a name
	showing  bool        // a figure is being checked
	steps    int
	depth    int
	failures int
}

// A declaration is what a name stands for. None of its pointers is set if its
// statement has a syntax error.
type declaration struct {
	name   *ast.Name
	param  *Param
	entity *Entity
	matrix *Matrix
	let    *let
}

// Check checks the model of the list, and adds its errors there.
func Check(list *report.List) *Program { return &run(list, nil).Program }

func run(list *report.List, p *probe) *checker {
	c := &checker{report: list, probe: p, declared: map[string]*declaration{}, entities: map[*ir.Entity]*Entity{}}
	statements := list.File.Syntax().Statements
	if excess := pastLimit(statements); excess != nil {
		c.fail(excess, "keep long lists in tables", "the model has more than the limit of %d declarations and fields", maxDeclarations)
		return c
	}
	for _, statement := range statements {
		c.declare(statement)
	}
	// Every type and field must be known before the first expression is checked.
	for _, entity := range c.Entities {
		c.declareFields(entity)
	}
	for _, matrix := range c.Matrices {
		c.declareMatrix(matrix)
	}
	for _, statement := range statements {
		if assign, ok := statement.(*ast.Assign); ok {
			c.declareAssign(assign)
		}
	}
	c.define()
	c.rules(statements)
	c.figures(statements)
	for _, let := range c.lets {
		c.checkAlone(let)
	}
	return c
}

// pastLimit returns the statement with which a model passes maxDeclarations, or nil.
func pastLimit(statements []ast.Statement) ast.Statement {
	count := 0
	for _, statement := range statements {
		switch s := statement.(type) {
		case *ast.Rule:
		case *ast.Entity:
			count += 1 + len(s.Fields)
		default:
			count++
		}
		if count > maxDeclarations {
			return statement
		}
	}
	return nil
}

// WarnOfUnused adds a warning for each parameter that nothing uses.
func (p *Program) WarnOfUnused(list *report.List) {
	for _, param := range p.Params {
		if !param.Used && !p.partial {
			list.Warn(param.Syntax.Name, "setting it changes nothing", "the parameter %q is never used", param.Syntax.Name.Text)
		}
	}
}

func (c *checker) declare(statement ast.Statement) {
	switch s := statement.(type) {
	case *ast.Param:
		if d := c.introduce(s.Name); d != nil {
			d.param = &Param{Syntax: s}
			c.Params = append(c.Params, d.param)
		}
	case *ast.Entity:
		if d := c.introduce(s.Name); d != nil {
			d.entity = &Entity{Syntax: s, Into: &ir.Entity{Name: s.Name.Text}, members: map[string]member{}}
			c.Entities = append(c.Entities, d.entity)
			c.entities[d.entity.Into] = d.entity
		}
	case *ast.Matrix:
		if d := c.introduce(s.Name); d != nil {
			d.matrix = &Matrix{Syntax: s}
			c.Matrices = append(c.Matrices, d.matrix)
		}
	case *ast.Let:
		if d := c.introduce(s.Name); d != nil {
			d.let = &let{syntax: s}
			c.lets = append(c.lets, d.let)
		}
	case *ast.Bad:
		c.partial = true
		if s.Name != nil && c.declared[s.Name.Text] == nil {
			c.introduce(s.Name)
		}
	}
}

// introduce returns a new declaration of the name, or nil if it is taken.
func (c *checker) introduce(name *ast.Name) *declaration {
	if earlier := c.declared[name.Text]; earlier != nil {
		c.fail(name, "give one of them another name", "%q is already declared on line %d", name.Text, c.report.Line(earlier.name))
		return nil
	}
	d := &declaration{name: name}
	c.declared[name.Text] = d
	c.names = append(c.names, name.Text)
	return d
}

// define checks the expressions of all declarations.
func (c *checker) define() {
	for _, param := range c.Params {
		c.defineParam(param, param.Syntax.Name)
	}
	for _, entity := range c.Entities {
		c.generate(entity, entity.Syntax.Name)
		c.defineFields(entity)
	}
	for _, matrix := range c.Matrices {
		if syntax := matrix.Syntax.Default; syntax != nil && !matrix.Broken {
			matrix.Default = c.defaultOf(syntax, matrix.Type)
			matrix.Broken = matrix.Default == nil
		}
	}
	for _, assign := range c.Assigns {
		c.defineRole(assign, ir.ItemSide)
		c.defineRole(assign, ir.GroupSide)
	}
}

// fail records an error and returns nil, which stands for a faulty expression.
// An error inside a let also says which call led there.
func (c *checker) fail(at ast.Node, hint, format string, values ...any) *Expr {
	if c.failures++; c.failures > maxFailures {
		return nil
	}
	message, span := fmt.Sprintf(format, values...), at.Where()
	if len(c.calls) > 0 {
		if call := c.calls[0]; span.Start < call.Start || span.End > call.End {
			message += fmt.Sprintf(" (in the call of %s on line %d)", call.Function.Text, c.report.Line(call))
		}
	}
	c.report.Error(at, hint, "%s", message)
	return nil
}

func (c *checker) hint(word string, candidates []string) string {
	if c.failures >= maxFailures {
		return ""
	}
	return lang.Hint(word, candidates)
}

// node makes an operation, or returns nil if an operand is faulty.
func (c *checker) node(at ast.Node, op ir.Op, t ir.Type, args ...*Expr) *Expr {
	return c.finish(&Expr{Span: at.Where(), Op: op, Type: t, Args: args})
}

// finish works out what an expression inherits from its parts, and applies the limits.
func (c *checker) finish(e *Expr) *Expr {
	if slices.Contains(e.Args, nil) {
		return nil
	}
	e.Decided, e.lone, e.size, e.depth = e.Op == ir.OpAssigned, e.Op == opOnly, 1, 1
	inherit := func(part *Expr) {
		if part != nil {
			e.Decided, e.lone = e.Decided || part.Decided, e.lone || part.lone
			e.size += part.size
			e.depth = max(e.depth, part.depth+1)
		}
	}
	for _, arg := range e.Args {
		inherit(arg)
	}
	for _, clause := range e.Clauses {
		inherit(clause.Set)
		inherit(clause.If)
	}
	// Like the bound name that it becomes, only(…) is data inside its loop and makes that loop decided.
	if e.Op == opOnly {
		e.Decided = e.Args[0].Args[0].Decided
	} else if e.lone && len(e.Clauses) > 0 {
		e.Decided = true
	}
	switch {
	case e.size > maxSize:
		return c.fail(e, tooLargeHint, "with its lets written out, this expression passes the limit of %d terms", maxSize)
	case e.depth > maxDepth:
		return c.tooDeep(e)
	}
	return e
}

const tooLargeHint = "a let that uses another one twice doubles the size"

func (c *checker) tooDeep(at ast.Node) *Expr {
	return c.fail(at, "", "with its lets written out, this expression is nested deeper than the limit of %d levels", maxDepth)
}

// spend counts the nodes that checking makes, and reports whether they are within the limit.
func (c *checker) spend(at ast.Node, nodes int) bool {
	within := c.steps <= maxSteps
	c.steps += nodes
	if within && c.steps > maxSteps {
		if len(c.calls) > 0 {
			at = c.calls[0]
		}
		c.fail(at, tooLargeHint, "with its lets written out, the model passes the limit of %d terms", maxSteps)
	}
	return c.steps <= maxSteps
}

func (c *checker) newVar(name string, t ir.Type) *ir.Var {
	c.Slots++
	return &ir.Var{Name: name, Type: t, Slot: c.Slots - 1}
}

func (c *checker) variable(at ast.Node, v *ir.Var) *Expr {
	return c.finish(&Expr{Span: at.Where(), Op: ir.OpVar, Type: v.Type, Var: v})
}

func (c *checker) constant(at ast.Node, t ir.Type, v ir.Value) *Expr {
	return c.finish(&Expr{Span: at.Where(), Op: ir.OpConst, Type: t, Value: v})
}
