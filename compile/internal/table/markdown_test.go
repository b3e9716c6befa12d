package table

import (
	"fmt"
	"strings"
	"testing"
)

func TestMarkdownAroundATableIsNoRow(t *testing.T) {
	cell := func(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }
	sheet := "<sheetData><row>" + strings.Join([]string{cell("'''csv"), cell("id") + cell("x"), cell("a") + cell("1"), cell("'''")}, "</row><row>") + "</row></sheetData>"
	const plain = "[[id x] [a 1]]"
	for _, c := range []struct {
		name, content, want string
		lastRow             int
	}{
		{"a.csv", "'''csv\nid,x\na,1\n'''\n", plain, 3},
		{"a.csv", "\ufeff\r\n ''' \r\nid;x\r\na;1\r\n''''", plain, 4},
		{"a.csv", "'''csv,\nid,x\na,1\n''',\n", plain, 3},
		{"a.tsv", "~~~tsv\nid\tx\n~~~\n~~~\na\t1\n~~~\n", plain, 5},
		{"a.csv", "'''\nid\na\n'''\n", "[[id] [a]]", 3},
		{"a.csv", "id|x\n---|:---:\na|1\n", plain, 3},
		{"a.csv", "| id | x |\n| --- | ---: |\n| a | 1 |\n", "[[ id x ] [ a 1 ]]", 3},
		{"a.json", "'''json\n[{\"id\": \"a\", \"x\": 1}]\n'''\n", plain, 1},
		{"a.xlsx", pack(strings.ReplaceAll(sheet, "'", "`"), "", ""), plain, 3},
		// What only looks like markup stays.
		{"a.csv", "id,x\n~~~,1\n---,---\n\"a\n'''\nb\",'''\n", "[[id x] [~~~ 1] [--- ---] [a\n'''\nb ''']]", 4},
	} {
		if c.name != "a.xlsx" {
			c.content = strings.ReplaceAll(c.content, "'", "`")
		}
		got, err := readFile(t, NewReader(t.Context(), DefaultLimits, nil), c.name, c.content)
		if err != nil {
			t.Errorf("%q: %v", c.content, err)
		} else if cells, last := fmt.Sprint(got.cells()), got.Number(got.Len()-1); cells != strings.ReplaceAll(c.want, "'", "`") || last != c.lastRow {
			t.Errorf("%q: got %q, ending in row %d, want %q and %d", c.content, cells, last, c.want, c.lastRow)
		}
	}
}
