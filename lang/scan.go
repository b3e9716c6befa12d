package lang

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"asgc/lang/ast"
)

const tripleQuote = `"""`

// A scanner cuts text into tokens and comments. It never stops at a fault, but
// makes a badToken of it.
type scanner struct {
	text     string
	at       int
	newLine  bool
	tokens   []token
	comments []ast.Span
}

// scan stops early once there are more than maxTokens.
func scan(text string) (tokens []token, comments []ast.Span) {
	s := scanner{text: text, newLine: true}
	for s.at < len(text) && len(s.tokens) <= maxTokens {
		s.step()
	}
	return s.tokens, s.comments
}

func (s *scanner) step() {
	rest := s.text[s.at:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b':
		s.newLine = s.newLine || r == '\n' || r == '\r'
		s.at += size
	case r == '#':
		s.comments = append(s.comments, ast.Span{Start: s.at, End: s.at + lineLength(rest)})
		s.at += lineLength(rest)
	case startsWord(r):
		s.word(rest[:wordLength(rest)])
	case isDigit(rest, 0):
		s.number(rest)
	case strings.HasPrefix(rest, tripleQuote) && s.follows("rows"):
		s.block(rest)
	case r == '"':
		s.quoted(rest)
	default:
		s.symbol(rest, r)
	}
}

func (s *scanner) emit(kind lexer.TokenType, length int) {
	span := ast.Span{Start: s.at, End: s.at + length}
	s.tokens = append(s.tokens, token{Span: span, kind: kind, text: s.text[span.Start:span.End], firstWord: s.newLine})
	s.at, s.newLine = span.End, false
}

func (s *scanner) refuse(length int, problem, hint string) {
	s.emit(badToken, length)
	last := &s.tokens[len(s.tokens)-1]
	last.problem, last.hint = problem, hint
}

func (s *scanner) follows(text string) bool {
	return len(s.tokens) > 0 && s.tokens[len(s.tokens)-1].is(text)
}

func (s *scanner) word(word string) {
	switch {
	case s.follows("."):
		s.emit(memberToken, len(word))
	case slices.Contains(reservedWords, word):
		s.emit(reservedToken, len(word))
	default:
		s.emit(nameToken, len(word))
	}
}

func (s *scanner) number(rest string) {
	length := digits(rest, 0)
	if date := dateLength(rest); date > 0 {
		s.refuse(date, "a date needs date() and quotes", fmt.Sprintf("write date(%q)", rest[:date]))
		return
	}
	if after := rest[length:]; strings.HasPrefix(after, ".") && !strings.HasPrefix(after, "..") {
		if !isDigit(after, 1) {
			s.refuse(length+1, "a decimal needs digits on both sides of its point", "write "+rest[:length]+".0")
			return
		}
		length += 1 + digits(after, 1)
	}
	if r, _ := utf8.DecodeRuneInString(rest[length:]); startsWord(r) {
		length += wordLength(rest[length:])
		s.refuse(length, fmt.Sprintf("%s is neither a number nor a name", brief(rest[:length])),
			"write a number with digits only, and * to multiply")
		return
	}
	s.emit(numberToken, length)
}

func (s *scanner) quoted(rest string) {
	for i := 1; i < len(rest) && rest[i] != '\n' && rest[i] != '\r'; i++ {
		if rest[i] != '"' {
			continue
		}
		if !strings.HasPrefix(rest[i+1:], `"`) {
			s.emit(stringToken, i+1)
			return
		}
		i++
	}
	line, hint := rest[:lineLength(rest)], `end it with " on the same line`
	switch {
	case strings.ContainsAny(line, "“”„"):
		hint = `end it with a straight quote ("), not a curly one`
	case strings.Contains(line, `\"`):
		hint = `a quote inside a text is doubled: ""`
	case strings.HasPrefix(line, tripleQuote):
		hint = `a table in triple quotes comes after the word "rows"`
	}
	s.refuse(len(line), "this text has no closing quote", hint)
}

func (s *scanner) block(rest string) {
	for at := lineLength(rest); at < len(rest); at += lineLength(rest[at:]) {
		at++
		line := rest[at : at+lineLength(rest[at:])]
		after, closes := strings.CutPrefix(strings.TrimLeft(line, " \t"), tripleQuote)
		if tail := strings.TrimSpace(after); closes && (tail == "" || strings.HasPrefix(tail, "# ")) {
			s.emit(blockToken, at+len(line)-len(after))
			return
		}
	}
	s.refuse(len(tripleQuote), "these rows never end", `end them with """ alone on its line`)
	s.at = len(s.text)
}

// misspelled lists symbols of other languages, each before any that it starts with.
var misspelled = []struct{ text, hint string }{
	{"&&", `write "and"`}, {"||", `write "or"`}, {"===", `write "=="`}, {"!==", `write "!="`}, {"<>", `write "!="`},
	{"=>", `write ">=" to compare, or "implies"`}, {"=<", `write "<="`}, {"->", `write "implies"`}, {"**", `write "^"`},
	{"//", `a comment starts with "#"; to divide and round down, write floor(a / b)`}, {"/*", `a comment starts with "#"`},
	{"...", `write ".."`}, {";", "statements need no separator"},
	{"≤", `write "<="`}, {"≥", `write ">="`}, {"≠", `write "!="`}, {"×", `write "*"`}, {"÷", `write "/"`},
	{"−", `write "-"`}, {"–", `write "-"`}, {"—", `write "-"`}, {"…", `write ".."`}, {"∈", `write "in"`},
}

// closers gives, for each mark that people open a text with, those that may close it.
var closers = map[rune]string{
	'“': `”“"`, '”': `”"`, '„': `“”"`, '«': "»", '‘': "’'", '’': "’'", '\'': "'’", '`': "`",
}

func (s *scanner) symbol(rest string, r rune) {
	for _, wrong := range misspelled {
		if strings.HasPrefix(rest, wrong.text) {
			s.refuse(len(wrong.text), fmt.Sprintf("%q is not part of the language", wrong.text), wrong.hint)
			return
		}
	}
	switch {
	case len(rest) > 1 && slices.Contains([]string{"==", "!=", "<=", ">=", ".."}, rest[:2]):
		s.emit(symbolToken, 2)
	case r == '.' && isDigit(rest, 1):
		length := 1 + digits(rest, 1)
		s.refuse(length, "a decimal needs digits on both sides of its point", "write 0"+rest[:length])
	case strings.ContainsRune("()[]{},:.?=<>+-*/%^&|", r):
		s.emit(symbolToken, 1)
	case r == '!':
		s.refuse(1, `"!" is not part of the language`, `write "not"`)
	case closers[r] != "":
		s.wrongQuotes(rest, r)
	default:
		s.refuse(utf8.RuneLen(r), fmt.Sprintf("the character %q (%U) is not part of the language", r, r), "")
	}
}

// wrongQuotes refuses a whole quoted text, so that its words are not read as statements.
func (s *scanner) wrongQuotes(rest string, open rune) {
	length := utf8.RuneLen(open)
	if end := strings.IndexAny(rest[length:], closers[open]+"\r\n"); end >= 0 {
		length += end
		if r, size := utf8.DecodeRuneInString(rest[length:]); r != '\r' && r != '\n' {
			length += size
		}
	} else {
		length = len(rest)
	}
	hint := `write straight double quotes: "`
	if open >= utf8.RuneSelf {
		hint = `write straight double quotes ("); word processors turn them into curly ones`
	}
	s.refuse(length, fmt.Sprintf("a text cannot start with %c", open), hint)
}

func startsWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.Is(unicode.Nl, r) }

// wordLength counts the joiners U+200C and U+200D in, which Persian and Indic words need.
func wordLength(text string) int {
	for i, r := range text {
		if !startsWord(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) && r != '\u200c' && r != '\u200d' {
			return i
		}
	}
	return len(text)
}

func lineLength(text string) int {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return end
	}
	return len(text)
}

func isDigit(text string, at int) bool { return at < len(text) && '0' <= text[at] && text[at] <= '9' }

func digits(text string, from int) int {
	count := 0
	for isDigit(text, from+count) {
		count++
	}
	return count
}

// dateLength returns the length of a leading date such as 2026-01-05, or 0.
func dateLength(text string) int {
	at := digits(text, 0)
	if at != 4 {
		return 0
	}
	for range 2 {
		count := digits(text, at+1)
		if count < 1 || count > 2 || text[at] != '-' {
			return 0
		}
		at += 1 + count
	}
	return at
}

// brief quotes text for a message, cut to a readable length.
func brief(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return fmt.Sprintf("%q", text)
}
