package lang

import (
	"errors"
	"io"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"asgc/lang/ast"
)

// The kinds of token.
const (
	nameToken     lexer.TokenType = iota + 1 // a word that is not reserved
	reservedToken                            // a reserved word
	memberToken                              // any word after a dot
	labelToken                               // any word that starts a field in an entity's braces
	numberToken
	stringToken
	blockToken
	symbolToken
	badToken // text that the scanner has refused
)

// A token is a piece of the source.
type token struct {
	ast.Span
	kind      lexer.TokenType
	text      string
	firstWord bool   // nothing stands before it on its line
	problem   string // for badToken: the message
	hint      string // for badToken: the remedy
}

// is reports whether the token is the given symbol or word, and not a field so named.
func (t token) is(texts ...string) bool {
	return (t.kind == symbolToken || t.kind == reservedToken || t.kind == nameToken) && slices.Contains(texts, t.text)
}

func (t token) isWord() bool { return t.kind >= nameToken && t.kind <= labelToken }

var (
	verbs          = []string{"require", "forbid", "prefer", "avoid", "minimize", "maximize"}
	statementWords = append([]string{"param", "entity", "matrix", "let", "assign"}, verbs...)
	reservedWords  = append([]string{"for", "in", "if", "then", "else", "and", "or", "not", "implies", "true", "false"},
		statementWords...)
)

// definition tells participle the kinds of token. The tokens themselves come
// from a replay, one statement at a time.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": nameToken, "Member": memberToken, "Label": labelToken,
		"Number": numberToken, "String": stringToken, "Block": blockToken,
	}
}

func (definition) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.New("lang: tokens must come from the scanner")
}

// A replay feeds scanned tokens to participle. A position's Offset is the
// token's index, from which its span is found again.
type replay struct {
	tokens []token
	next   int
}

func (r *replay) Next() (lexer.Token, error) {
	at := lexer.Position{Offset: r.next}
	if r.next == len(r.tokens) {
		return lexer.EOFToken(at), nil
	}
	t := r.tokens[r.next]
	r.next++
	// The grammar's literals match by text alone, and must not match a field.
	if t.kind == memberToken || t.kind == labelToken {
		t.text = "." + t.text + ":"
	}
	return lexer.Token{Type: t.kind, Value: t.text, Pos: at}, nil
}
