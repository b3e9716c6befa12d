package lang

import (
	"fmt"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"

	"asgc/lang/ast"
)

// A builder turns what the grammar matched in one statement into the tree.
type builder struct {
	file   *File
	tokens []token
	errors Diagnostics
}

func (b *builder) fail(at ast.Node, message, hint string) {
	if len(b.errors) <= MaxDiagnostics {
		b.errors = append(b.errors, b.file.At(at, message, hint))
	}
}

func (b *builder) token(t lexer.Token) token { return b.tokens[t.Pos.Offset] }

func (b *builder) span(e extent) ast.Span {
	return cover(b.tokens[e.Pos.Offset], b.tokens[e.EndPos.Offset-1])
}

func cover(first, last ast.Node) ast.Span {
	return ast.Span{Start: first.Where().Start, End: last.Where().End}
}

func nameOf(t token) *ast.Name { return &ast.Name{Span: t.Span, Text: norm.NFC.String(t.text)} }

func (b *builder) name(t *lexer.Token) *ast.Name {
	if t == nil {
		return nil
	}
	return nameOf(b.token(*t))
}

func (b *builder) text(t *lexer.Token) *ast.String {
	if t == nil {
		return nil
	}
	value := strings.ReplaceAll(t.Value[1:len(t.Value)-1], `""`, `"`)
	return &ast.String{Span: b.token(*t).Span, Value: norm.NFC.String(value)}
}

func (b *builder) texts(list []*textSyntax) []*ast.String {
	var out []*ast.String
	for _, t := range list {
		out = append(out, b.text(&t.Text))
	}
	return out
}

// question returns the text after a matrix's table, or nil.
func (b *builder) question(texts []*ast.String) *ast.String {
	if len(texts) == 0 {
		return nil
	}
	if len(texts) > 1 {
		b.fail(texts[1], "a matrix reads one table, and one question in it", `write from "table", "question"`)
	}
	return texts[0]
}

func (b *builder) block(t *lexer.Token) *ast.Block {
	if t == nil {
		return nil
	}
	span := b.token(*t).Span
	content := t.Value[len(tripleQuote) : strings.LastIndexAny(t.Value, "\r\n")+1]
	end := span.Start + len(tripleQuote) + len(content)
	if first := lineLength(content); strings.TrimSpace(content[:first]) == "" {
		content = strings.TrimPrefix(strings.TrimPrefix(content[first:], "\r"), "\n")
	}
	return &ast.Block{Span: span, Content: ast.Span{Start: end - len(content), End: end}}
}

func (b *builder) statement(s *statementSyntax) ast.Statement {
	whole := cover(b.tokens[0], b.tokens[len(b.tokens)-1])
	switch {
	case s.Param != nil:
		return &ast.Param{Span: whole, Name: b.name(&s.Param.Name), Type: b.typeOf(s.Param.Type), Default: b.expr(s.Param.Default)}
	case s.Entity != nil:
		return b.entity(whole, s.Entity)
	case s.Matrix != nil:
		m, options := s.Matrix, b.options(s.Matrix.Options)
		return &ast.Matrix{
			Span: whole, Name: b.name(&m.Name), Row: b.name(&m.Row), Column: b.name(&m.Column), Type: b.typeOf(m.Type),
			Symmetric: options.flag, Default: options.value, From: options.from, Question: b.question(options.more),
			Selection: options.Selection, Rows: b.block(m.Rows),
		}
	case s.Let != nil:
		let := &ast.Let{Span: whole, Name: b.name(&s.Let.Name), Body: b.expr(s.Let.Body)}
		for _, parameter := range s.Let.Parameters {
			let.Parameters = append(let.Parameters, b.name(&parameter.Name))
		}
		return let
	case s.Assign != nil:
		a := s.Assign
		return &ast.Assign{
			Span: whole, Item: b.name(&a.Item), Group: b.name(&a.Group),
			Body: cover(b.token(a.Open), b.token(a.Close)), Sides: [2]*ast.Side{b.side(a.First), b.side(a.Second)},
		}
	}
	r, options := s.Rule, b.options(s.Rule.Options)
	return &ast.Rule{
		Span: whole, Verb: b.name(&r.Verb), Name: b.text(&r.Name), Weight: options.value, Priority: options.priority,
		Clauses: b.clauses(r.Clauses), Body: b.expr(r.Body),
	}
}

func (b *builder) entity(whole ast.Span, e *entitySyntax) *ast.Entity {
	head := b.options(e.Options)
	entity := &ast.Entity{
		Span: whole, Name: b.name(&e.Name), From: b.text(e.From), OrderedBy: head.order, Selection: head.Selection,
		Rows: b.block(e.Rows), Clauses: b.clauses(e.Clauses),
	}
	if entity.Clauses == nil {
		entity.Body = cover(b.token(e.Open), b.token(e.Close))
	}
	for _, f := range e.Fields {
		options := b.options(f.Options)
		entity.Fields = append(entity.Fields, &ast.Field{
			Span: b.span(f.extent), Name: b.name(&f.Name), Type: b.typeOf(f.Type), Default: options.value,
			From: options.from, More: options.more,
		})
	}
	return entity
}

// options holds the parts of a statement or field that may come in any order.
type options struct {
	value    ast.Expr // a default or a weight
	from     *ast.String
	more     []*ast.String // the texts after the first that "from" lists
	order    *ast.Name
	priority ast.Expr
	flag     bool
	ast.Selection
}

func (b *builder) options(list []*optionSyntax) options {
	var out options
	seen := map[string]bool{}
	for _, option := range list {
		word := b.tokens[option.Pos.Offset]
		if seen[word.text] {
			b.fail(word, fmt.Sprintf("%q is given twice", word.text), "keep one")
		}
		seen[word.text] = true
		switch {
		case option.Value != nil:
			out.value = b.expr(option.Value)
		case option.From != nil:
			texts := b.texts(option.From)
			out.from, out.more = texts[0], texts[1:]
		case option.Except != nil:
			out.Except = b.texts(option.Except)
		case option.Order != nil:
			out.order = b.name(option.Order)
		case option.KeepLast:
			out.KeepLast = true
		case option.Priority != nil:
			out.priority = b.expr(option.Priority)
		default:
			out.flag = true
		}
	}
	return out
}

func (b *builder) typeOf(t *typeSyntax) *ast.Type {
	if t == nil {
		return nil
	}
	list := t.Member != nil && b.tokens[t.Pos.Offset].is("list")
	return &ast.Type{Span: b.span(t.extent), Name: b.name(t.Name), Optional: t.Optional, Member: b.typeOf(t.Member), List: list}
}

func (b *builder) side(s *sideSyntax) *ast.Side {
	side := &ast.Side{
		Span: b.span(s.extent), Owner: b.name(&s.Owner), Name: b.name(&s.Name),
		Sizes: b.span(s.Sizes.extent), Size: b.expr(s.Sizes.Size), Per: b.expr(s.Per),
	}
	switch {
	case side.Size == nil:
		side.Quantifier = ast.Any
	case s.Sizes.Bound == "most":
		side.Quantifier = ast.AtMost
	case s.Sizes.Bound == "least":
		side.Quantifier = ast.AtLeast
	}
	return side
}

func (b *builder) clauses(list []*clauseSyntax) []*ast.Clause {
	var out []*ast.Clause
	for _, c := range list {
		clause := &ast.Clause{Span: b.span(c.extent), Names: []*ast.Name{b.name(&c.First)}, Set: b.expr(c.Set), If: b.expr(c.If)}
		if c.Second != nil {
			clause.Names = append(clause.Names, b.name(c.Second))
		}
		out = append(out, clause)
	}
	return out
}

func (b *builder) exprs(list []*exprSyntax) []ast.Expr {
	var out []ast.Expr
	for _, e := range list {
		if e != nil {
			out = append(out, b.expr(e))
		}
	}
	return out
}

func (b *builder) elements(list *listSyntax) []ast.Expr {
	return b.exprs(append([]*exprSyntax{list.First}, list.More...))
}

// postfix builds an operand without its prefixes.
func (b *builder) postfix(o *operandSyntax) ast.Expr {
	e := b.primary(o.Primary)
	for _, suffix := range o.Suffixes {
		span := cover(e, b.span(suffix.extent))
		if suffix.Field != nil {
			e = &ast.Select{Span: span, Owner: e, Field: b.name(suffix.Field)}
		} else {
			e = &ast.Index{Span: span, Target: e, Keys: b.exprs(suffix.Keys)}
		}
	}
	return e
}

func (b *builder) primary(p *primarySyntax) ast.Expr {
	span := b.span(p.extent)
	switch {
	case p.Arguments != nil:
		return &ast.Call{Span: span, Function: b.name(p.Name), Arguments: b.elements(p.Arguments), Clauses: b.clauses(p.Arguments.Clauses)}
	case p.Name != nil:
		return b.name(p.Name)
	case p.Inner != nil:
		return &ast.Paren{Span: span, Inner: b.expr(p.Inner)}
	case p.Members != nil:
		return &ast.Set{Span: span, Members: b.elements(p.Members), Clauses: b.clauses(p.Members.Clauses)}
	case p.Condition != nil:
		return &ast.If{Span: span, Condition: b.expr(p.Condition), Then: b.expr(p.Then), Else: b.expr(p.Else)}
	case p.Literal.Type == numberToken:
		return &ast.Number{Span: span, Text: p.Literal.Value}
	case p.Literal.Type == stringToken:
		return b.text(p.Literal)
	}
	return &ast.Bool{Span: span, Value: p.Literal.Value == "true"}
}
