package table

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"asgc/lang"
)

// A Member is one entry of a JSON object or array. Key is empty in an array.
type Member struct {
	Key   string
	Value json.RawMessage
}

// checkJSON returns text as one valid JSON value, without padding.
func checkJSON(source, text string) (json.RawMessage, error) {
	text = strings.TrimLeft(text, "\ufeff")
	var value json.RawMessage
	err := json.Unmarshal([]byte(text), &value)
	if err == nil {
		return value, nil
	}
	d := fault(source, "", "the file is not valid JSON: %v", err)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at := max(min(int(syntax.Offset), len(text))-1, 0)
		line, _ := locate(text, at)
		d.Place, d.Hint = fmt.Sprintf("line %d", line), jsonHint(text[:at], text[at:])
	}
	return nil, d
}

func jsonHint(before, after string) string {
	begins := func(starts ...string) bool {
		return slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(after, start) })
	}
	switch {
	case begins("“", "”", "‘", "'"):
		return `write straight double quotes (")`
	case begins("]", "}") && strings.HasSuffix(strings.TrimSpace(before), ","):
		return "remove the comma after the last entry"
	case begins("/", "#"):
		return "remove the comment"
	}
	return ""
}

// Members calls visit on each entry of a valid JSON object or array, in order,
// until it returns false. Any other value has no entries.
func Members(value json.RawMessage, visit func(Member) bool) {
	if !IsObject(value) && !IsArray(value) {
		return
	}
	// The value is valid, so the decoder cannot fail.
	decoder := json.NewDecoder(bytes.NewReader(value))
	_, _ = decoder.Token()
	for decoder.More() {
		var member Member
		if IsObject(value) {
			key, _ := decoder.Token()
			member.Key, _ = key.(string)
		}
		if decoder.Decode(&member.Value) != nil || !visit(member) {
			return
		}
	}
}

// IsObject reports whether a JSON value is an object.
func IsObject(value json.RawMessage) bool { return len(value) > 0 && value[0] == '{' }

// IsArray reports whether a JSON value is an array.
func IsArray(value json.RawMessage) bool { return len(value) > 0 && value[0] == '[' }

// JSONCell returns a valid JSON value as a cell.
func JSONCell(value json.RawMessage) (string, Kind) {
	switch value[0] {
	case '"':
		var text string
		_ = json.Unmarshal(value, &text) // The value is a valid string.
		return Clean(text), Text
	case 'n':
		return "", Text
	case 't', 'f':
		return string(value), Text
	case '{':
		return "{…}", Nested
	case '[':
		return jsonList(value)
	}
	return string(value), Number
}

func jsonList(value json.RawMessage) (string, Kind) {
	var list strings.Builder
	nested := false
	Members(value, func(member Member) bool {
		if nested = IsObject(member.Value) || IsArray(member.Value); !nested {
			text, _ := JSONCell(member.Value)
			list.WriteString(text + ListSeparator)
		}
		return !nested
	})
	if nested {
		return "[…]", Nested
	}
	return strings.TrimSuffix(list.String(), ListSeparator), List
}

// readJSON reads an array or object as a table, in which an entry is a row:
//
//	[{"id": "A", "x": 1}]     objects, whose keys are the header
//	[["id", "x"], ["A", 1]]   arrays, the first being the header
//	["A", "B"]                ids
//	{"A": {"x": 1}}           objects by id, which is also a grid
//	{"a": 1}                  names and values
func readJSON(ctx context.Context, budget *budget, source string, value json.RawMessage) (*Table, error) {
	if !IsArray(value) && !IsObject(value) {
		return nil, fault(source, `write an array of objects, such as [{"id": "A"}]`, "this JSON value is not a table")
	}
	r := jsonReader{builder: newBuilder(ctx, budget, source), keyed: IsObject(value), columns: map[string]int{}}
	Members(value, r.survey)
	r.table.Headed = r.shape != '[' || r.keyed
	for column, name := range r.header {
		r.set(column, name, Text)
	}
	r.endRow(0)
	r.number = 0
	if r.err == nil {
		Members(value, r.readRow)
	}
	return r.finish()
}

type jsonReader struct {
	*builder
	keyed   bool // the rows are the entries of an object
	shape   byte // of every row: '{', '[' or, for a single cell, 'v'
	header  []string
	columns map[string]int
	number  int
}

// survey checks a row's shape and adds its keys to the header.
func (r *jsonReader) survey(row Member) bool {
	r.number++
	shape := byte('v')
	if IsObject(row.Value) || IsArray(row.Value) && !r.keyed {
		shape = row.Value[0]
	}
	if r.number == 1 {
		r.begin(shape)
	}
	if shape != r.shape {
		r.fail(r.faultInRow("write every row in the same way", "this row is not shaped like the first"))
	}
	if shape == '{' {
		Members(row.Value, r.addColumn)
	}
	r.fail(r.ctx.Err())
	return r.err == nil && r.number <= r.budget.Rows && len(r.header) <= r.budget.Columns // The builder refuses more.
}

func (r *jsonReader) begin(shape byte) {
	r.shape = shape
	switch {
	case r.keyed && shape == 'v':
		r.header = []string{"name", "value"}
	case r.keyed || shape == 'v':
		r.header = []string{"id"}
	}
}

func (r *jsonReader) addColumn(cell Member) bool {
	if _, known := r.columns[cell.Key]; !known {
		r.columns[cell.Key] = len(r.header)
		r.header = append(r.header, Clean(cell.Key))
	}
	return len(r.header) <= r.budget.Columns
}

func (r *jsonReader) readRow(row Member) bool {
	r.number++
	if r.keyed {
		r.add(Clean(row.Key))
	}
	switch r.shape {
	case '{':
		r.readObject(row.Value)
	case '[':
		Members(row.Value, func(cell Member) bool { return r.put(r.width(), cell.Value) })
	default:
		r.put(r.width(), row.Value)
	}
	r.endRow(r.number)
	return r.err == nil
}

func (r *jsonReader) readObject(object json.RawMessage) {
	var cells []Member
	Members(object, func(cell Member) bool {
		cells = append(cells, cell)
		return len(cells) <= len(r.header) // One more repeats a key.
	})
	slices.SortStableFunc(cells, func(a, b Member) int { return r.columns[a.Key] - r.columns[b.Key] })
	for _, cell := range cells {
		if r.columns[cell.Key] < r.width() {
			r.fail(r.faultInRow("keep one", "the key %s appears twice", Quote(cell.Key)))
		}
		r.put(r.columns[cell.Key], cell.Value)
	}
}

func (r *jsonReader) put(column int, value json.RawMessage) bool {
	text, kind := JSONCell(value)
	r.set(column, text, kind)
	return r.err == nil
}

func (r *jsonReader) faultInRow(hint, format string, args ...any) lang.Diagnostic {
	return faultInRow(r.table.Source, r.number, hint, format, args...)
}
