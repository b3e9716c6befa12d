package lang

import (
	"bytes"
	"sort"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"asgc/lang/ast"
)

// A File is a parsed model.
type File struct {
	tree  *ast.File
	lines []int // the offset at which each line starts
}

func newFile(name, text string) *File {
	lines := []int{0}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			lines = append(lines, i+1)
		}
	}
	return &File{tree: &ast.File{Name: name, Text: text}, lines: lines}
}

// Name returns the name that was given to Parse.
func (f *File) Name() string { return f.tree.Name }

// Syntax returns the syntax tree. It is a seam for the compiler and for editor
// tools, and may change between versions.
func (f *File) Syntax() *ast.File { return f.tree }

// At returns an error at a place in the model. The hint may be empty.
func (f *File) At(node ast.Node, message, hint string) Diagnostic {
	span, text := node.Where(), f.tree.Text
	line := sort.SearchInts(f.lines, span.Start+1)
	start, end := f.lines[line-1], len(text)
	if line < len(f.lines) {
		end = f.lines[line]
	}
	return Diagnostic{
		File: f.tree.Name, Message: message, Hint: hint,
		Line: line, Column: utf8.RuneCountInString(text[start:span.Start]) + 1,
		Start: span.Start, End: span.End,
		Source: strings.TrimRight(text[start:end], "\r\n"),
	}
}

// decode returns source in UTF-8 without a byte order mark. UTF-16 is told by
// its mark or, since a model starts with an ASCII character, by a zero byte.
func decode(source []byte) string {
	var order unicode.Endianness
	switch {
	case len(source) < 2 || len(source)%2 == 1:
		return string(bytes.TrimPrefix(source, []byte("\ufeff")))
	case source[0] == 0xff && source[1] == 0xfe, source[0] != 0 && source[1] == 0:
		order = unicode.LittleEndian
	case source[0] == 0xfe && source[1] == 0xff, source[0] == 0 && source[1] != 0:
		order = unicode.BigEndian
	default:
		return string(bytes.TrimPrefix(source, []byte("\ufeff")))
	}
	text, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(source)
	if err != nil {
		return string(source)
	}
	return string(text)
}

// firstInvalid returns the offset of the first byte that is zero or is not UTF-8, or -1.
func firstInvalid(text string) int {
	for i, r := range text {
		if r == 0 || r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd") {
			return i
		}
	}
	return -1
}
