package table

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func (t *Table) cells() [][]string {
	var rows [][]string
	for row := range t.Len() {
		var cells []string
		for column := range t.Width(row) {
			cells = append(cells, t.Cell(row, column))
		}
		rows = append(rows, cells)
	}
	return rows
}

func readFile(t *testing.T, reader *Reader, name, content string) (*Table, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	file, err := reader.Open(path, name)
	if err != nil {
		return nil, err
	}
	return file.Only("")
}

// pack makes a workbook of one sheet from the XML inside its parts.
func pack(sheet, shared, styles string) string {
	const relation = `Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/`
	const space = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	const list = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, part := range [][2]string{
		{"_rels/.rels", list + `<Relationship Id="a" ` + relation + `officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/_rels/workbook.xml.rels", list + `<Relationship Id="a" ` + relation + `worksheet" Target="/xl/worksheets/sheet1.xml"/>` +
			`<Relationship Id="b" ` + relation + `sharedStrings" Target="sharedStrings.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook` + space + ` xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">` +
			`<sheets><sheet name="a" sheetId="1" r:id="a"/></sheets></workbook>`},
		{"xl/worksheets/sheet1.xml", "<worksheet" + space + ">" + sheet + "</worksheet>"},
		{"xl/SharedStrings.xml", "<sst" + space + ">" + shared + "</sst>"},
		{"xl/styles.xml", "<styleSheet" + space + ">" + styles + "</styleSheet>"},
	} {
		// Writing to a buffer cannot fail.
		writer, _ := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
		_, _ = writer.Write([]byte(part[1]))
	}
	_ = archive.Close()
	return out.String()
}

func TestCSVAgreesWithTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	pieces := []string{"a", "b c", ",", ";", `"`, "x\ny", "é", "1", "'", "|"}
	for range 2000 {
		rows := [][]string{{"id", "x", "y"}}
		for range random.IntN(4) {
			row := []string{"r", "", ""}
			for range random.IntN(8) {
				row[random.IntN(3)] += pieces[random.IntN(len(pieces))]
			}
			rows = append(rows, row)
		}
		var text strings.Builder
		writer := csv.NewWriter(&text)
		writer.Comma, writer.UseCRLF = rune(",;\t"[random.IntN(3)]), random.IntN(2) == 0
		if err := writer.WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		got, err := NewReader(t.Context(), DefaultLimits, nil).Inline("a", text.String(), 1)
		if err != nil || !slices.EqualFunc(got.cells(), rows, slices.Equal) {
			t.Fatalf("%q: got %v, %v", text.String(), got, err)
		}
	}
}

func TestCodePagesAreGuessedOrNamed(t *testing.T) {
	for _, c := range [][2]string{
		{"windows-1252", "José,Müller,François,Søren,Åsa,O’Neil,€5"}, {"windows-1252", "Zoë"}, {"windows-1252", "Þórður,Guðrún"},
		{"windows-1252", "João,Conceição"}, {"windows-1250", "Łukasz,Wiśniewski,Żak"}, {"windows-1250", "Dvořák,Šťastný,Černý"},
		{"windows-1254", "Işık,Çağrı,Gül"}, {"windows-1257", "Jānis,Bērziņš,Kalniņš"}, {"macintosh", "José,Müller"},
		{"windows-1251", "Иванов,Петрова,Ольга"}, {"windows-1253", "Γιώργος,Μαρία,Παπαδόπουλος"}, {"windows-1255", "דוד,שרה,כהן,לוי"},
		{"windows-1256", "محمد,فاطمة,عبد الله"}, {"cp932", "田中太郎,佐藤花子"}, {"cp936", "王伟,张敏,李娜"}, {"cp950", "陳怡君,林志明"}, {"cp949", "김민수,이지은"},
	} {
		page, _ := CodePage(c[0])
		data, err := page.NewEncoder().Bytes([]byte("id\n" + c[1]))
		if err != nil {
			t.Fatal(err)
		}
		if text, warnings, err := decode("a", data, nil); text != "id\n"+c[1] || len(warnings) != 1 {
			t.Errorf("%s guessed: got %q, %v, %v", c[0], text, warnings, err)
		}
		if text, warnings, err := decode("a", data, page); text != "id\n"+c[1] || len(warnings) != 0 {
			t.Errorf("%s named: got %q, %v, %v", c[0], text, warnings, err)
		}
		if text, _, err := decode("a", []byte(c[1]), page); text != c[1] {
			t.Errorf("%s named for UTF-8: got %q, %v", c[0], text, err)
		}
	}
}

func TestSheetsOfOtherPrograms(t *testing.T) {
	sheet := `<sheetData><x:row><x:c t="inlineStr"><x:is><x:r><x:t>a</x:t></x:r><x:r><x:t>b</x:t></x:r></x:is></x:c>
		<c t="s"><v>1</v></c><c r="D1" t="d"><v>2026-01-31T00:00:00</v></c><c><f>1+1</f><v/></c><c t="str"><f>""</f><v></v></c>
		<c s="99"><v>1E-3</v></c></x:row></sheetData>`
	shared := `<si><t/></si><si><t>田中</t><rPh><t>タナカ</t></rPh></si>`
	got, err := readFile(t, NewReader(t.Context(), DefaultLimits, nil), "a.xlsx", pack(sheet, shared, ""))
	if err != nil {
		t.Fatal(err)
	}
	if text := strings.Join(got.cells()[0], "|"); text != "ab|田中||2026-01-31T00:00:00|=…||0.001" || got.Kind(0, 4) != Uncomputed {
		t.Errorf("got %s", text)
	}
}

var smallLimits = Limits{FileBytes: 40_000, JSONBytes: 1000, UnpackedBytes: 20_000, TotalBytes: 30_000, Rows: 100, Columns: 150, Cells: 5000}

func TestBadFilesAndLimits(t *testing.T) {
	one := `<row><c t="s"><v>0</v></c></row>`
	for _, c := range []struct{ name, content, says string }{
		{"a.csv", strings.Repeat("x", 40_001), "the file is larger than the limit of 40000 bytes"},
		{"a.csv", strings.Repeat("x", 30_001), "the data files together are larger than the limit of 30000 bytes"},
		{"a.csv", strings.Repeat("x\n", 101), "more than the limit of 100 rows"},
		{"a.csv", strings.Repeat("x,", 150), "more than the limit of 150 columns"},
		{"a.csv", strings.Repeat(strings.Repeat("x,", 99)+"\n", 51), "more than the limit of 5000 cells"},
		{"a.json", "[" + strings.Repeat("1,", 200) + "1]", "more than the limit of 100 rows"},
		{"a.xlsx", pack("", strings.Repeat("<si/>", 101), ""), "100 different texts"},
		{"a.xlsx", pack(strings.Repeat(`<mergeCell ref="A1:A2"/>`, 101), "", ""), "100 merged cells"},
		{"a.json", "[" + strings.Repeat("1,", 500) + "1]", "the limit of 1000 bytes for JSON"},
		{"a.xlsx", pack(strings.Repeat(" ", 20_000), "", ""), "unpacked, the workbook is larger than the limit of 20000 bytes"},
		{"a.xlsx", pack(`<row><c r="XFD1"><v>1</v></c></row>`, "", ""), "5000 cells"},
		{"a.xlsx", pack(one+`<mergeCell ref="A1:XFD1048576"/>`, "<si><t>x</t></si>", ""), "5000 cells"},
		{"a.xlsx", pack(strings.Repeat(one, 50), "<si><t>"+strings.Repeat("x", 1000)+"</t></si>", ""), "the table's text is larger than the limit"},
		{"a.xlsx", pack(one, "", ""), "refers to a missing text"},
		{"a.xlsx", pack(`<row r="2"/><row r="1"/>`, "", ""), "out of order"},
		{"a.xlsx", pack(`<c><v>1</v></c>`, "", ""), "out of order"},
		{"a.xlsx", pack(`<row><row/></row>`, "", ""), "out of order"},
		{"a.xlsx", pack(`<row><c><v>1</v></c></orw>`, "", ""), "out of order"},
		{"a.xlsx", pack("<row><c", "", ""), "the file is damaged"},
		{"a.xlsx", pack("", "", ""), "the workbook is empty"},
		{"a.xlsx", pack(one, "", "")[:500], "the file is damaged"},
		{"a.xlsx", "id,x\n", "is not an .xlsx workbook"},
	} {
		if _, err := readFile(t, NewReader(t.Context(), smallLimits, nil), c.name, c.content); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("got %v, want %s", err, c.says)
		}
	}
}

func TestAnEndedContextStopsReading(t *testing.T) {
	for name, content := range map[string]string{"a.csv": "x\n", "a.json": "[1]", "a.xlsx": pack("<row/>", "", "")} {
		ctx, cancel := context.WithCancel(t.Context())
		file, err := NewReader(ctx, DefaultLimits, nil).parse(name, filepath.Ext(name), []byte(content))
		if cancel(); err == nil {
			_, err = file.Only("")
		}
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
