package workspace

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"asgc/lang"
)

// A Diagnostic is an error or a warning as the page shows it.
type Diagnostic struct {
	Warning bool   `json:"warning"`
	Where   string `json:"where"`
	Message string `json:"message"`
	Hint    string `json:"hint"`

	// For a place in the model: its line and column, from 1, and its length in that line, all in characters.
	Line   int `json:"line"`
	Column int `json:"column"`
	Length int `json:"length"`
}

func shown(d lang.Diagnostic) Diagnostic {
	out := Diagnostic{Warning: d.Warning, Message: d.Message, Hint: d.Hint, Line: d.Line, Column: d.Column}
	if d.Line == 0 {
		out.Where = strings.Trim(d.File+", "+d.Place, ", ")
		return out
	}
	line := []rune(d.Source)
	rest := string(line[min(max(d.Column-1, 0), len(line)):])
	out.Where, out.Length = "line "+strconv.Itoa(d.Line), utf8.RuneCountInString(rest[:min(max(d.End-d.Start, 0), len(rest))])
	return out
}

func (b *build) shownDiagnostics() []Diagnostic {
	list := []Diagnostic{}
	for _, d := range b.diagnostics {
		list = append(list, shown(d))
	}
	return list
}

// cellPattern matches how the compiler names a row, a column or a cell, after the name of its table.
var cellPattern = regexp.MustCompile(`^(?:, row (\d+))?(?:, column (".*"))?$`)

// A cellName is a place in a table. Its row is 0 and its column "" if it has none.
type cellName struct {
	row    int
	column string
}

// cellOf returns the place in a table that a diagnostic is about, and whether it is about that table.
func cellOf(d Diagnostic, table string) (cellName, bool) {
	rest, found := strings.CutPrefix(d.Where, table)
	if !found || rest != "" && !strings.HasPrefix(rest, ", ") {
		return cellName{}, false
	}
	var cell cellName
	if match := cellPattern.FindStringSubmatch(rest); match != nil {
		// A part that is not there stays zero.
		cell.row, _ = strconv.Atoi(match[1])
		cell.column, _ = strconv.Unquote(match[2])
	}
	return cell, true
}
