package lsp

import (
	"context"
	"errors"
	"slices"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"asgc/compile"
	"asgc/lang"
	"asgc/lang/ast"
)

// A document is one version of an open model. Offsets count bytes of its text,
// and the protocol's positions count UTF-16 code units.
type document struct {
	uri   protocol.DocumentUri
	text  string
	lines []int // the offset at which each line starts
}

func newDocument(uri protocol.DocumentUri, text string) *document {
	// The parser would drop a byte order mark and so shift every offset. A space
	// of no width is as long in both encodings.
	if rest, marked := strings.CutPrefix(text, "\ufeff"); marked {
		text = "\u200b" + rest
	}
	d := &document{uri: uri, text: text, lines: []int{0}}
	for at := lineEnd(text, 0); at < len(text); at = lineEnd(text, at) {
		if at++; strings.HasPrefix(text[at-1:], "\r\n") {
			at++
		}
		d.lines = append(d.lines, at)
	}
	return d
}

// lineEnd returns the offset at which the line that holds an offset ends.
func lineEnd(text string, at int) int {
	if length := strings.IndexAny(text[at:], "\r\n"); length >= 0 {
		return at + length
	}
	return len(text)
}

func (d *document) line(number int) string {
	return d.text[d.lines[number]:lineEnd(d.text, d.lines[number])]
}

// changed applies edits. The server asks for whole texts, but ranges do no harm.
func (d *document) changed(changes []any) *document {
	for _, change := range changes {
		switch c := change.(type) {
		case protocol.TextDocumentContentChangeEventWhole:
			d = newDocument(d.uri, c.Text)
		case protocol.TextDocumentContentChangeEvent:
			d = newDocument(d.uri, d.text[:d.offset(c.Range.Start)]+c.Text+d.text[d.offset(c.Range.End):])
		}
	}
	return d
}

// offset takes a position past the end of its line, or of the text, as that end.
func (d *document) offset(p protocol.Position) int {
	if p.Line >= protocol.UInteger(len(d.lines)) {
		return len(d.text)
	}
	line, units := d.line(int(p.Line)), protocol.UInteger(0)
	for i, r := range line {
		if units += protocol.UInteger(utf16.RuneLen(r)); units > p.Character {
			return d.lines[p.Line] + i
		}
	}
	return d.lines[p.Line] + len(line)
}

func (d *document) position(offset int) protocol.Position {
	offset = min(offset, len(d.text))
	next, _ := slices.BinarySearch(d.lines, offset+1)
	units := len(utf16.Encode([]rune(d.text[d.lines[next-1]:offset])))
	return protocol.Position{Line: protocol.UInteger(next - 1), Character: protocol.UInteger(units)}
}

func (d *document) rangeOf(span ast.Span) protocol.Range {
	return protocol.Range{Start: d.position(span.Start), End: d.position(span.End)}
}

// diagnostics returns all that shows without the data.
func (d *document) diagnostics(ctx context.Context) []protocol.Diagnostic {
	file, err := lang.Parse(d.uri, []byte(d.text))
	syntax, _ := errors.AsType[lang.Diagnostics](err)
	list := []protocol.Diagnostic{}
	for _, found := range slices.Concat(syntax, compile.Check(ctx, file)) {
		severity := protocol.DiagnosticSeverityError
		if found.Warning {
			severity = protocol.DiagnosticSeverityWarning
		}
		list = append(list, protocol.Diagnostic{
			Range: d.rangeOf(ast.Span{Start: found.Start, End: found.End}), Severity: &severity, Source: new("asgc"),
			Message: lang.Diagnostic{Message: found.Message, Hint: found.Hint}.Error(),
		})
	}
	return list
}

// format returns one edit that covers the lines that change. A model with a
// syntax error gets none, so that formatting on saving never gets in the way.
func (d *document) format() []protocol.TextEdit {
	formatted, err := lang.Format(d.uri, []byte(d.text))
	if err != nil || string(formatted) == d.text {
		return []protocol.TextEdit{}
	}
	before, after := strings.SplitAfter(d.text, "\n"), strings.SplitAfter(string(formatted), "\n")
	span := ast.Span{End: len(d.text)}
	for len(before) > 0 && len(after) > 0 && before[0] == after[0] {
		span.Start += len(before[0])
		before, after = before[1:], after[1:]
	}
	for len(before) > 0 && len(after) > 0 && before[len(before)-1] == after[len(after)-1] {
		span.End -= len(before[len(before)-1])
		before, after = before[:len(before)-1], after[:len(after)-1]
	}
	return []protocol.TextEdit{{Range: d.rangeOf(span), NewText: strings.Join(after, "")}}
}
