package lsp

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"asgc/compile"
	"asgc/lang"
	"asgc/lang/ast"
)

var (
	expressionWords = strings.Fields("for in if then else and or not implies true false")
	otherWords      = strings.Fields(`param entity matrix let assign require forbid prefer avoid minimize maximize show
		from ordered by except keep last rows symmetric default to per weight priority`)
)

var completionKinds = [...]protocol.CompletionItemKind{
	ast.BoundSymbol: protocol.CompletionItemKindVariable, ast.FieldSymbol: protocol.CompletionItemKindField,
	ast.SideSymbol: protocol.CompletionItemKindProperty, ast.ParamSymbol: protocol.CompletionItemKindConstant,
	ast.EntitySymbol: protocol.CompletionItemKindClass, ast.MatrixSymbol: protocol.CompletionItemKindStruct,
	ast.ValueSymbol: protocol.CompletionItemKindValue, ast.FunctionSymbol: protocol.CompletionItemKindFunction,
	ast.TypeSymbol: protocol.CompletionItemKindTypeParameter,
}

// symbolsAt returns the name that a word is, or nil, and what could stand in its place.
func symbolsAt(file *lang.File, word ast.Span) (name *ast.Name, symbols []ast.Symbol) {
	if statement := statementAt(file, word.Start); statement != nil {
		ast.Inspect(statement, func(node ast.Node) bool {
			if n, ok := node.(*ast.Name); ok && n.Span == word {
				name = n
			}
			return name == nil
		})
	}
	if name == nil {
		return nil, nil
	}
	return name, compile.Symbols(file, name)
}

// complete lists all that may stand at an offset, nearest first. Editors narrow it to what is typed.
func (d *document) complete(at int) []protocol.CompletionItem {
	items, word := []protocol.CompletionItem{}, wordAt(d.text, at)
	before := d.text[:word.Start]
	afterDot := strings.HasSuffix(before, ".") && !strings.HasSuffix(before, "..")
	if _, inProse := unclosed(d.text[:at]); inProse || isNumber(d.text, word) {
		return items
	}
	// The word so far may be empty or reserved, so a name that is neither takes its place.
	const placeholder = "__"
	hole := ast.Span{Start: word.Start, End: word.Start + len(placeholder)}
	file, _ := mended(before+placeholder+d.text[word.End:], hole)
	name, symbols := symbolsAt(file, hole)
	listed := map[string]bool{placeholder: true, "_": true}
	add := func(item protocol.CompletionItem) {
		if !listed[item.Label] {
			item.SortText = new(fmt.Sprintf("%05d", len(items)))
			items, listed[item.Label] = append(items, item), true
		}
	}
	for _, symbol := range symbols {
		item := protocol.CompletionItem{Label: symbol.Name, Kind: &completionKinds[symbol.Kind], Detail: new(firstLine(symbol.Detail))}
		if symbol.About != "" {
			item.Documentation = symbol.About
		}
		add(item)
	}
	var words []string
	switch {
	case afterDot:
	case name == nil:
		words = slices.Concat(otherWords, expressionWords)
	case slices.ContainsFunc(symbols, func(s ast.Symbol) bool { return s.Kind == ast.TypeSymbol }):
		words = []string{"set of", "list of"}
	case slices.ContainsFunc(symbols, func(s ast.Symbol) bool { return s.Kind == ast.FunctionSymbol && s.Name != placeholder }):
		words = expressionWords
	}
	for _, word := range words {
		add(protocol.CompletionItem{Label: word, Kind: new(protocol.CompletionItemKindKeyword)})
	}
	return items
}

// isNumber reports whether a word is a number, or follows one's point.
func isNumber(text string, word ast.Span) bool {
	if word.Start == word.End && strings.HasSuffix(text[:word.Start], ".") {
		word = wordAt(text, word.Start-1)
	}
	return word.Start < word.End && unicode.IsDigit(rune(text[word.Start]))
}

func firstLine(text string) string {
	if end := lineEnd(text, 0); end < len(text) {
		return text[:end] + " …"
	}
	return text
}

// meanings returns the word at an offset and what it stands for. A field in a
// let that is called with several types has several meanings.
func (d *document) meanings(at int) (word ast.Span, found []ast.Symbol) {
	word = wordAt(d.text, at)
	file, inserted := mended(d.text, word)
	name, symbols := symbolsAt(file, word)
	isField := func(s ast.Symbol) bool { return s.Kind == ast.FieldSymbol || s.Kind == ast.SideSymbol }
	for _, symbol := range symbols {
		if symbol.Name != name.Text || found != nil && (!isField(symbol) || !isField(found[0])) {
			continue
		}
		if shift := inserted.End - inserted.Start; symbol.Declared.Start >= inserted.End {
			symbol.Declared = ast.Span{Start: symbol.Declared.Start - shift, End: symbol.Declared.End - shift}
		}
		found = append(found, symbol)
	}
	return word, found
}

func (d *document) definition(at int) []protocol.Location {
	places := []protocol.Location{}
	_, symbols := d.meanings(at)
	for _, symbol := range symbols {
		if symbol.Declared != (ast.Span{}) {
			places = append(places, protocol.Location{URI: d.uri, Range: d.rangeOf(symbol.Declared)})
		}
	}
	return places
}

func (d *document) hover(at int) *protocol.Hover {
	word, symbols := d.meanings(at)
	if symbols == nil {
		return nil
	}
	var parts []string
	for _, symbol := range symbols {
		parts = append(parts, "```asg\n"+symbol.Detail+"\n```", symbol.About, markdown(d.commentOn(symbol)))
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return &protocol.Hover{
		Contents: protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: strings.Join(parts, "\n\n")},
		Range:    new(d.rangeOf(word)),
	}
}

// commentOn returns the comment at the end of the line that declares a symbol,
// or else the comments directly above that line.
func (d *document) commentOn(symbol ast.Symbol) string {
	if symbol.Kind == ast.BoundSymbol || symbol.Declared == (ast.Span{}) {
		return ""
	}
	words := func(comment string) string { return strings.TrimSpace(strings.TrimLeft(comment, "# \t")) }
	number := int(d.position(symbol.Declared.Start).Line)
	line := d.line(number)
	for i := range len(line) {
		if line[i] != '#' {
			continue
		}
		if _, inString := unclosed(line[:i]); !inString {
			return words(line[i:])
		}
	}
	var above []string
	for number--; number >= 0 && strings.HasPrefix(strings.TrimSpace(d.line(number)), "#"); number-- {
		above = append(above, words(d.line(number)))
	}
	slices.Reverse(above)
	return strings.Join(above, " ")
}

// markdown keeps a comment's punctuation from being taken for markup.
func markdown(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<>&", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}
