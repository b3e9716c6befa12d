package check

import (
	"maps"
	"slices"
	"strings"

	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang/ast"
)

// A probe collects what the checker knows at one name. A let's body is checked
// once for each call, so there may be several answers.
type probe struct {
	name   *ast.Name
	scopes []*scope     // in which the name is used or bound
	owners []*ir.Entity // of which it is a field
}

// sees notes the scope of an expression that starts with the probed name.
func (p *probe) sees(syntax ast.Node, s *scope) {
	if p != nil && syntax.Where().Start == p.name.Start {
		p.scopes = append(p.scopes, s)
	}
}

// selects notes the owner of the probed name, if that is a field and the owner is sound.
func (p *probe) selects(field *ast.Name, owner *Expr) {
	if p != nil && field == p.name && owner != nil {
		p.owners = append(p.owners, owner.Type.Member().Entity)
	}
}

// Symbols returns all that a name of the list's model could stand for in its
// place. Where two have one name, the one that the checker takes comes first.
func Symbols(list *report.List, name *ast.Name) []ast.Symbol {
	p := &probe{name: name}
	c := run(list, p)
	switch parent := parentOf(list.File.Syntax(), name).(type) {
	case *ast.Select:
		if parent.Field == name {
			return c.fieldSymbols(p.owners)
		}
	case *ast.Call:
		if parent.Function == name {
			return c.functionSymbols()
		}
	case *ast.Type:
		return append(c.declaredSymbols(ast.EntitySymbol), typeSymbols()...)
	case *ast.Matrix:
		if parent.Row == name || parent.Column == name {
			return c.declaredSymbols(ast.EntitySymbol)
		}
	case *ast.Assign:
		return c.declaredSymbols(ast.EntitySymbol)
	case *ast.Side:
		if parent.Owner == name {
			return c.declaredSymbols(ast.EntitySymbol)
		}
	case *ast.Entity:
		if d := c.declared[parent.Name.Text]; parent.OrderedBy == name && d != nil && d.entity != nil {
			return c.fieldSymbols([]*ir.Entity{d.entity.Into})
		}
	}
	values := c.declaredSymbols(ast.ParamSymbol, ast.EntitySymbol, ast.MatrixSymbol, ast.ValueSymbol)
	all := slices.Concat(c.boundSymbols(p.scopes), values, c.functionSymbols())
	// A name that declares something stands for nothing else.
	for _, symbol := range slices.Concat(all, c.fieldSymbols(nil)) {
		if symbol.Declared == name.Span {
			return []ast.Symbol{symbol}
		}
	}
	return all
}

func parentOf(file *ast.File, name *ast.Name) (parent ast.Node) {
	for _, statement := range file.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			span := node.Where()
			holds := node != name && span.Start <= name.Start && name.End <= span.End
			if holds {
				parent = node
			}
			return holds
		})
	}
	return parent
}

// boundSymbols returns the bound names, innermost first, and then a side's fields.
func (c *checker) boundSymbols(scopes []*scope) []ast.Symbol {
	var symbols []ast.Symbol
	types := map[string][]string{}
	var owners []*ir.Entity
	for _, s := range scopes {
		for ; s != nil; s = s.outer {
			if s.name == "" {
				owners = append(owners, s.owner.Type.Entity)
				continue
			}
			known, listed := types[s.name]
			if !listed {
				symbols = append(symbols, ast.Symbol{Name: s.name, Kind: ast.BoundSymbol, Detail: s.name, Declared: s.declared})
			}
			if s.value != nil && !slices.Contains(known, spell(Type{Type: s.value.Type})) {
				known = append(known, spell(Type{Type: s.value.Type}))
			}
			types[s.name] = known
		}
	}
	for i, symbol := range symbols {
		if known := types[symbol.Name]; known != nil {
			symbols[i].Detail += ": " + strings.Join(known, " or ")
		}
	}
	if owners == nil {
		return symbols
	}
	// Sizes are data, so the decided sets are of no use there.
	return append(symbols, slices.DeleteFunc(c.fieldSymbols(owners), func(s ast.Symbol) bool { return s.Kind == ast.SideSymbol })...)
}

// fieldSymbols returns what may follow a dot after any of the owners, or if
// they are unknown, after any entity.
func (c *checker) fieldSymbols(owners []*ir.Entity) []ast.Symbol {
	var symbols []ast.Symbol
	for _, e := range c.Entities {
		if owners != nil && !slices.Contains(owners, e.Into) {
			continue
		}
		for _, field := range e.Fields {
			symbols = append(symbols, ast.Symbol{
				Name: field.Name, Kind: ast.FieldSymbol, Declared: whereDeclared(field),
				Detail: e.Into.Name + "." + field.Name + ": " + spell(field.Type),
			})
		}
		for _, assign := range c.Assigns {
			for side, role := range assign.Roles {
				if name := role.Syntax.Name; role.Owner == e {
					symbols = append(symbols, ast.Symbol{
						Name: name.Text, Kind: ast.SideSymbol, Declared: name.Span,
						Detail: e.Into.Name + "." + name.Text + ": set of " + assign.Roles[1-side].Owner.Into.Name,
						About:  "Decided by the assignment. Its size: " + strings.Join(strings.Fields(c.sizesAsWritten(role.Syntax)), " ") + ".",
					})
				}
			}
		}
	}
	return symbols
}

func (c *checker) sizesAsWritten(side *ast.Side) string {
	return c.report.File.Syntax().Source(ast.Span{Start: side.Sizes.Start, End: side.End})
}

// whereDeclared returns nothing for an id that the entity does not declare.
func whereDeclared(field *Field) ast.Span {
	if field.Syntax != nil {
		return field.Syntax.Name.Span
	}
	for _, clause := range field.Owner.Syntax.Clauses {
		for _, name := range clause.Names {
			if name.Text == field.Name {
				return name.Span
			}
		}
	}
	return ast.Span{}
}

// declaredSymbols returns the model's declarations of some kinds, in order.
func (c *checker) declaredSymbols(kinds ...ast.SymbolKind) []ast.Symbol {
	var symbols []ast.Symbol
	for _, name := range c.names {
		d := c.declared[name]
		s := ast.Symbol{Name: name, Kind: ast.ValueSymbol, Detail: name, Declared: d.name.Span}
		switch source := c.report.File.Syntax().Source; {
		case d.param != nil:
			s.Kind, s.Detail = ast.ParamSymbol, source(d.param.Syntax)
		case d.entity != nil:
			s.Kind, s.Detail = ast.EntitySymbol, source(withoutRows(d.entity.Syntax.Span, d.entity.Syntax.Body))
		case d.matrix != nil:
			s.Kind, s.Detail = ast.MatrixSymbol, source(withoutRows(d.matrix.Syntax.Span, d.matrix.Syntax.Type.Span))
		case d.let != nil && d.let.syntax.Parameters != nil:
			s.Kind, s.Detail = ast.FunctionSymbol, source(d.let.syntax)
		case d.let != nil:
			s.Detail = source(d.let.syntax)
		}
		if slices.Contains(kinds, s.Kind) {
			symbols = append(symbols, s)
		}
	}
	return symbols
}

// withoutRows cuts a statement after its last part of interest, if it has that part.
func withoutRows(statement, last ast.Span) ast.Span {
	if last.End > 0 {
		statement.End = last.End
	}
	return statement
}

func (c *checker) functionSymbols() []ast.Symbol {
	symbols := c.declaredSymbols(ast.FunctionSymbol)
	for _, name := range slices.Sorted(maps.Keys(builtIns)) {
		symbols = append(symbols, ast.Symbol{Name: name, Kind: ast.FunctionSymbol, Detail: builtIns[name].usage, About: aboutBuiltIns[name]})
	}
	return symbols
}

func typeSymbols() []ast.Symbol {
	var symbols []ast.Symbol
	for _, name := range slices.Sorted(maps.Keys(builtInTypes)) {
		symbols = append(symbols, ast.Symbol{Name: name, Kind: ast.TypeSymbol, Detail: name})
	}
	return symbols
}

// spell returns a type as a model declares it.
func spell(t Type) string {
	name := ""
	if t.Entity != nil {
		name = t.Entity.Name
	}
	for builtIn, candidate := range builtInTypes {
		if candidate.Type == t.Member() && candidate.Whole == t.Whole {
			name = builtIn
		}
	}
	switch {
	case t.List:
		return "list of " + name
	case t.Set:
		return "set of " + name
	case t.Optional:
		return name + "?"
	}
	return name
}

// aboutBuiltIns has a sentence on each built-in function, for editors.
var aboutBuiltIns = map[string]string{
	"count":       "The number of members, or of bindings.",
	"sum":         "The total. It is 0 over nothing.",
	"mean":        "The average. It is 0 over nothing.",
	"min":         "The smallest value. It is 0 over nothing.",
	"max":         "The largest value. It is 0 over nothing.",
	"spread":      "The largest value less the smallest.",
	"variance":    "The mean squared distance from the mean. It is 0 over nothing.",
	"stdev":       "The square root of the variance. On data, or in show.",
	"only":        "The one member of a side whose size is exactly 1.",
	"position":    "The place in a list, from 1. What is not listed is one past the end.",
	"lottery":     "The place, from 1, in a shuffle that the number fixes.",
	"runs":        "The first and the last of each unbroken run of whole numbers or dates.",
	"distinct":    "The number of different values.",
	"any":         "Whether the condition holds at least once.",
	"all":         "Whether the condition always holds. It is true over nothing.",
	"pairs":       "Each unordered pair once, the earlier member first.",
	"consecutive": "Each member with the next one in the set.",
	"meetings":    "The number of groups that hold both.",
	"together":    "Whether some group holds both.",
	"abs":         "The number without its sign.",
	"ceil":        "The number, rounded up.",
	"floor":       "The number, rounded down.",
	"round":       "The nearest whole number, with halves away from zero.",
	"sqrt":        "The square root. On data only.",
	"hypot":       "The length of the line from (0, 0) to (x, y). On data only.",
	"haversine":   "The distance between two places on Earth, in km. On data only.",
	"date":        "A date, from text or from a datetime.",
	"time":        "A time of day, from text or from a datetime.",
	"datetime":    "A date with a time of day.",
	"weekday":     "The day of the week, from 1 for Monday to 7 for Sunday.",
	"week":        "The number of the week, by ISO 8601.",
	"known":       "Whether the value is not blank.",
}
