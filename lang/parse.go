package lang

import (
	"errors"
	"fmt"
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"asgc/lang/ast"
)

// The limits on a model's text.
const (
	maxBytes  = 64 << 20 // tables written with "rows" included
	maxTokens = 200_000
	maxDepth  = 1000
)

// Parse reads a model in UTF-8 or UTF-16. The name is used in diagnostics.
//
// An error is a Diagnostics, with the first fault of each statement that has
// one. The file is returned even then, for editors: such a statement is an
// *ast.Bad in its tree, and the file does not compile.
func Parse(name string, source []byte) (*File, error) {
	if len(source) > maxBytes {
		return newFile(name, "").unreadable(Diagnostic{
			File: name, Message: fmt.Sprintf("the model is larger than the limit of %d MB", maxBytes>>20),
			Hint: "keep large tables in files of their own",
		})
	}
	file := newFile(name, decode(source))
	if at := firstInvalid(file.tree.Text); at >= 0 {
		return file.unreadable(file.At(ast.Span{Start: at, End: at + 1},
			"the model is not text in UTF-8 or UTF-16", "save it as plain text in UTF-8"))
	}
	tokens, comments := scan(file.tree.Text)
	if len(tokens) > maxTokens {
		return file.unreadable(file.At(tokens[maxTokens],
			fmt.Sprintf("the model is longer than the limit of %d words and symbols", maxTokens), "keep long lists in tables"))
	}
	file.tree.Comments = comments
	return file, file.parse(split(tokens)).Err()
}

// unreadable makes the whole file one bad statement.
func (f *File) unreadable(why Diagnostic) (*File, error) {
	f.tree.Statements = []ast.Statement{&ast.Bad{Span: ast.Span{End: len(f.tree.Text)}}}
	return f, Diagnostics{why}
}

func (f *File) parse(statements [][]token) Diagnostics {
	var all Diagnostics
	for len(statements) > 0 {
		tokens := statements[0]
		statements = statements[1:]
		var next *token
		if len(statements) > 0 {
			next = &statements[0][0]
		}
		statement, found := f.statement(tokens, next, len(all) <= MaxDiagnostics)
		all = append(all, found...)
		if statement == nil {
			bad := &ast.Bad{Span: cover(tokens[0], tokens[len(tokens)-1])}
			if len(tokens) > 1 && tokens[1].kind == nameToken && !tokens[0].is("assign") {
				bad.Name = nameOf(tokens[1])
			}
			// A reserved word in mid-line is more likely part of the fault than a new statement.
			for ; len(statements) > 0 && !statements[0][0].firstWord; statements = statements[1:] {
				bad.End = statements[0][len(statements[0])-1].End
			}
			statement = bad
		}
		f.tree.Statements = append(f.tree.Statements, statement)
	}
	return all
}

// statement parses tokens, or returns nil and, if asked to report, why not.
// The token that follows them may be nil.
func (f *File) statement(tokens []token, next *token, report bool) (ast.Statement, Diagnostics) {
	if at := tooDeep(tokens); at >= 0 {
		if !report {
			return nil, nil
		}
		return nil, Diagnostics{f.At(tokens[at],
			fmt.Sprintf("this statement is nested deeper than the limit of %d brackets and operators", maxDepth),
			"use sum, any or a table in place of a long chain")}
	}
	syntax, failed := match(tokens)
	if syntax == nil {
		if !report {
			return nil, nil
		}
		return nil, Diagnostics{f.explain(tokens, failed, next)}
	}
	b := builder{file: f, tokens: tokens}
	statement := b.statement(syntax)
	if len(b.errors) > 0 {
		slices.SortStableFunc(b.errors, func(a, b Diagnostic) int { return a.Start - b.Start })
		return nil, b.errors
	}
	return statement, nil
}

// match runs the grammar. If that fails, it returns nil and the index of the
// first token that does not fit, which is len(tokens) if more were needed.
func match(tokens []token) (syntax *statementSyntax, failed int) {
	stream, err := lexer.Upgrade(&replay{tokens: tokens})
	if err == nil {
		syntax, err = grammar().ParseFromLexer(stream)
	}
	if err == nil {
		return syntax, 0
	}
	if located, ok := errors.AsType[participle.Error](err); ok {
		failed = located.Position().Offset
	}
	return nil, failed
}
