package table

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"asgc/lang"
)

// checkFile reads all of a file, which must give clean cells or a diagnostic that names it.
func checkFile(t *testing.T, extension string, data []byte) {
	file, err := NewReader(t.Context(), smallLimits, nil).parse("file", extension, data)
	reads := []func() (*Table, error){func() (*Table, error) { return nil, err }}
	if err == nil {
		reads[0] = func() (*Table, error) { return file.Only("") }
		for _, part := range file.Parts {
			reads = append(reads, part.Read)
		}
	}
	for _, read := range reads {
		table, err := read()
		if err == nil && table != nil {
			table, err = NewReader(t.Context(), smallLimits, nil).FillDittos(table)
		}
		if d, ok := errors.AsType[lang.Diagnostic](err); ok && strings.HasPrefix(d.File, "file") {
			continue
		} else if err != nil {
			t.Fatalf("got the bare error %v", err)
		}
		for row, cells := range table.cells() {
			for column, cell := range cells {
				if !utf8.ValidString(cell) || table.Kind(row, column) != List && Clean(cell) != cell {
					t.Fatalf("the cell %q is not clean", cell)
				}
			}
			if strings.Join(cells, "") == "" || row > 0 && table.Number(row) <= table.Number(row-1) {
				t.Fatalf("row %d is empty or out of order", row)
			}
		}
	}
}

func FuzzText(f *testing.F) {
	for _, seed := range []string{
		"id,x\r\n\"a\"\"\" , 1\n", "sep=;\na;\"b\nc\"\r", "\xff\xfea\x00\t\x00b\x00", "Jos\xe9\t\xc8\xe2\n", "e\u0301\u00a0,\u200b",
		"a,b\nc,d\ne,\"\n\",\"\n",
		`{"a": [{"id": 1, "x": ["b", null]}], "b": {"c": {"d": true}}}`, `{"a": [["id"], [1.5]], "b": {"c": "\u00e9"}}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkFile(t, "", data) })
}

func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="1" hidden="1"><c r="B1" t="s"><v>0</v></c><c s="1"><f>A1</f><v>46053.5</v></c></row><row><c t="b"><v>1</v></c>`+
		`<c t="inlineStr"><is><t>a_x000D_</t></is></c><c s="0"><v>7</v></c></row><mergeCell ref="B1:B2"/>`,
		`<si><t>a</t><rPh><t>b</t></rPh></si>`,
		`<numFmts><numFmt numFmtId="164" formatCode="[h]:mm;@"/></numFmts><cellXfs><xf numFmtId="14" fontId="0"/><xf numFmtId="164"/></cellXfs>`)
	f.Fuzz(func(t *testing.T, sheet, shared, styles string) {
		checkFile(t, ".xlsx", []byte(pack(sheet, shared, styles)))
	})
}
