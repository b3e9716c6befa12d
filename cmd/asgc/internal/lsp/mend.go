package lsp

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"asgc/lang"
	"asgc/lang/ast"
)

// longestMended is the longest statement, in bytes, that mending tries its dozens of parses on.
const longestMended = 4000

// endings are what may finish an expression or a clause, at the end of a
// statement or before a closing bracket.
var endings = []string{"", " _", " in _", " else _", " _ else _", " then _ else _", " _ then _ else _", ", _", " _ in _"}

// wordAt returns the letters and digits around an offset.
func wordAt(text string, at int) ast.Span {
	outside := func(r rune) bool {
		return r != '_' && r != '\u200c' && r != '\u200d' && !unicode.In(r, unicode.L, unicode.Nl, unicode.Nd, unicode.M)
	}
	word := ast.Span{End: len(text)}
	if i := strings.LastIndexFunc(text[:at], outside); i >= 0 {
		_, size := utf8.DecodeRuneInString(text[i:])
		word.Start = i + size
	}
	if i := strings.IndexFunc(text[at:], outside); i >= 0 {
		word.End = at + i
	}
	return word
}

// mended parses a model. If the statement that holds the word has a syntax
// error, it is finished somehow. What is cut off is blanked rather than removed,
// so offsets move only by the span that is inserted.
func mended(text string, word ast.Span) (file *lang.File, inserted ast.Span) {
	file, _ = lang.Parse("", []byte(text))
	bad, ok := statementAt(file, word.Start).(*ast.Bad)
	if !ok || bad.End < word.End || bad.End-bad.Start > longestMended {
		return file, ast.Span{}
	}
	// Keeping more is better, since a generator binds its names after their use.
	for _, cut := range slices.Compact([]int{bad.End, min(lineEnd(text, word.End), bad.End), word.End}) {
		if ending, ok := endingOf(text[bad.Start:cut]); ok {
			file, _ = lang.Parse("", []byte(text[:cut]+ending+strings.Repeat(" ", bad.End-cut)+text[bad.End:]))
			return file, ast.Span{Start: cut, End: cut + len(ending)}
		}
	}
	return file, ast.Span{}
}

func statementAt(file *lang.File, at int) ast.Statement {
	for _, statement := range file.Syntax().Statements {
		if span := statement.Where(); span.Start <= at && at < span.End {
			return statement
		}
	}
	return nil
}

// endingOf returns what makes the start of a statement a whole one.
func endingOf(start string) (string, bool) {
	for _, candidate := range candidates(start) {
		// The new line ends any comment.
		if _, err := lang.Parse("", []byte(start+"\n"+candidate)); err == nil {
			return "\n" + candidate, true
		}
	}
	return "", false
}

// candidates returns the texts that may finish a statement, the likeliest first.
func candidates(start string) []string {
	closers, _ := unclosed(start)
	tail := ": _" // what may be missing once the brackets are closed
	var list []string
	switch words := strings.Fields(strings.ReplaceAll(start, "{", " ")); {
	case len(words) == 0:
	case words[0] == "let":
		tail = " = _"
	case words[0] == "entity":
		tail = " {}"
	case words[0] == "matrix":
		list = []string{"]: int", ", _]: int"}
	case words[0] == "assign":
		// The checker looks into a side only if both name their own types.
		second := ", " + append(words, "_", "_", "_")[3] + "._: 1 }"
		list = []string{strings.TrimSuffix(closers, "}") + second, "._: 1 }", "._: 1" + second, "{ _._: 1" + second, "to _ { _._: 1" + second}
	}
	for _, ending := range endings {
		list = append(list, ending+closers, ending+closers+tail)
		if closers != "" && ending != "" {
			list = append(list, closers+ending, closers+ending+tail)
		}
	}
	return list
}

// unclosed returns the brackets that would close those open at the end of the
// text, and whether that end is in a string, a table or a comment.
func unclosed(text string) (closers string, inProse bool) {
	for at := 0; at < len(text); at++ {
		var end int
		switch c := text[at]; {
		case c == '#':
			if at = lineEnd(text, at); at == len(text) {
				return closers, true
			}
		case strings.HasPrefix(text[at:], `"""`) && strings.HasSuffix(strings.TrimSpace(text[:at]), "rows"):
			if end = tableEnd(text, at); end < 0 {
				return closers, true
			}
			at = end - 1
		case c == '"':
			if end = strings.IndexAny(text[at+1:], "\"\r\n"); end < 0 {
				return closers, true
			}
			at += end + 1
		case c == '(' || c == '[' || c == '{':
			closers = string(")]}"[strings.IndexByte("([{", c)]) + closers
		case closers != "" && c == closers[0]:
			closers = closers[1:]
		}
	}
	return closers, false
}

// tableEnd returns the offset after the quotes that end the table that starts at an offset, or -1.
func tableEnd(text string, at int) int {
	for at = lineEnd(text, at); at < len(text); at = lineEnd(text, at+1) {
		if rest, closes := strings.CutPrefix(strings.TrimLeft(text[at+1:], " \t"), `"""`); closes {
			return len(text) - len(rest)
		}
	}
	return -1
}
