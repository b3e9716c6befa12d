package load

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"asgc/lang"
)

const cleanJudges = `id,lead,fee,seats,start,city,mentor,avoids
José,yes,1234.5,1200,2026-01-05 09:30,Zürich,007,12;007
007,no,0.25,3,2026-02-13 14:00,Köln,,
12,yes,-2,15000,2026-03-01 00:15,Oslo,José,José
`

const loadedJudges = `José|true|1234.5|1200|2026-01-05 09:30|Zürich|007|{007 12}
007|false|0.25|3|2026-02-13 14:00|Köln||{}
12|true|-2|15000|2026-03-01 00:15|Oslo|José|{José}`

func (f *fixture) loadJudges() string {
	return f.load(f.declare("Judge", "head_judges",
		"lead: bool", "fee: number", "seats: int", "start: datetime", "city: text", "mentor: Judge?", "avoids: set of Judge"))
}

func swap(text string, oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(text) }

func encode(t *testing.T, page encoding.Encoding, text string) string {
	t.Helper()
	out, err := page.NewEncoder().String(text)
	must(t, err)
	return out
}

func TestEveryFormOfCSVEqualsTheCleanFile(t *testing.T) {
	clean := cleanJudges
	semicolons := swap(clean, "12;007", `"12;007"`, ",", ";")
	tabs := swap(clean, ",", "\t")
	dates := func(a, b, c string) string { return swap(clean, "2026-01-05", a, "2026-02-13", b, "2026-03-01", c) }
	forms := []struct{ name, text, says string }{
		{"clean", clean, ""},
		{"byte-order mark", "\ufeff" + clean, ""},
		{"UTF-16LE", encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), tabs), ""},
		{"UTF-16BE", encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean), ""},
		{"UTF-16 without a mark", encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean), ""},
		{"UTF-32", encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean), ""},
		{"Windows-1252", encode(t, charmap.Windows1252, clean), `row 2: warning: the file is not UTF-8, so it is read as windows-1252, which gives "José"`},
		{"Mac Roman", encode(t, charmap.Macintosh, swap(clean, "\n", "\r")), "read as macintosh"},
		{"semicolons", semicolons, ""},
		{"tabs", tabs, ""},
		{"bars", swap(clean, ",", "|"), ""},
		{"sep line", "sep=;\r\n" + semicolons, ""},
		{"quoted sep line", "\ufeff\"sep=,\"\n" + clean, ""},
		{"CR LF", swap(clean, "\n", "\r\n"), ""},
		{"CR", swap(clean, "\n", "\r"), ""},
		{"CR CR LF", swap(clean, "\n", "\r\r\n"), ""},
		{"no last line end", strings.TrimSpace(clean), ""},
		{"end-of-file byte", clean + "\x1a", ""},
		{"title rows", "Judges; spring, 2026\nName:,Spring Cup\n\n" + clean, ""},
		{"padded title", "Judges, spring;;;;;;;\n;;;;;;;\n" + semicolons, ""},
		{"empty rows", "\n\n" + swap(clean, "\n", "\n,,,,,,,\n \n"), ""},
		{"empty columns", ",," + swap(clean, ",", ",,", "\n", ",,\n,,"), ""},
		{"short rows", swap(clean, "Köln,,", "Köln"), ""},
		{"other columns and notes", swap(clean, "id,", "id,note,,", "José,yes", "José,a,b,yes", "007,no", "007,,,no", "12,yes", "12,,,yes") + ",,see above\n", ""},
		{"padded cells", swap(clean, ",", " ,\u00a0", "\n", "\t\u200b\n "), ""},
		{"padded quotes", `"` + strings.TrimSuffix(swap(clean, ",", `" , "`, "\n", "\"\n\""), `"`), ""},
		{"headers", swap(clean, "id,lead,fee,seats", "ID,Lead?, F-E_E ,Sea ts:"), ""},
		{"name for id", swap(clean, "id,", "Name,"), ""},
		{"decimal commas", swap(semicolons, ".", ","), ""},
		{"decimal commas in quotes", swap(clean, "1234.5", `"1234,5"`, "0.25", `"0,25"`), ""},
		{"thousands with commas", swap(clean, "1234.5", `"1,234.50"`, "1200", `"1,200"`, "15000", `"15,000"`), ""},
		{"thousands with points", swap(semicolons, "1234.5", "1.234,5", "0.25", "0,25", "1200", "1.200", "15000", "15.000"), ""},
		{"thousands with spaces", swap(semicolons, "1234.5", "1\u202f234,5", "0.25", "0,25", "1200", "1\u00a0200", "15000", "15'000"), ""},
		{"formatted numbers", swap(clean, "1234.5", "$1234.50", "0.25", "25%", ",-2", ",(2.00)", "15000", "1.5E+4", ",3,", ",3.0,"), ""},
		{"y and n", swap(clean, "yes", "Y", "no", "n"), ""},
		{"true and false", swap(clean, "yes", "TRUE", "no", "False"), ""},
		{"1 and 0", swap(clean, "yes", "1", "no", "0.0"), ""},
		{"x and empty", swap(clean, "yes", "X", "no", ""), ""},
		{"1.0 in a reference", swap(clean, "12;", "12.0;"), ""},
		{"1.0 in the id", swap(clean, "\n12,", "\n12.0,"), ""},
		{"decomposed", norm.NFD.String(clean), ""},
		{"decomposed reference", swap(clean, ",José", ",Jose\u0301"), ""},
		{"case of a reference", swap(clean, ",José", ",JOSÉ"), ""},
		{"set with commas", swap(clean, "12;007", `"12, 007, 12"`), ""},
		{"set over lines", swap(clean, "12;007", "\"12\r\n007\""), ""},
		{"NA", swap(clean, "Köln,,", "Köln,NA,"), ""},
		{"ISO with T", swap(clean, " 09:30", "T09:30:00Z", " 14:00", "T14:00:00.000Z", " 00:15", "T00:15Z"), ""},
		{"day first", dates("05/01/2026", "13/02/2026", "01/03/2026"), ""},
		{"day first with points", dates("5.1.2026", "13.2.2026", "1.3.2026"), ""},
		{"month first", dates("1/5/2026", "2/13/2026", "3/1/2026"), ""},
		{"short years", dates("1/5/26", "2/13/26", "3/1/26"), `"1/5/26 09:30" is read as 2026-01-05`},
		{"month names", dates("5 Jan 2026", `13-FEB-2026`, "Sunday March 1st 2026"), ""},
		{"12-hour times", swap(clean, "09:30", "9:30 AM", "14:00", "2pm", "00:15", "12:15\u202fa.m."), ""},
		{"repeated header", swap(clean, "\n007,", "\nid,lead,fee,seats,start,city,mentor,avoids\n007,"), "row 3: warning: the row repeats the header"},
	}
	for _, form := range forms {
		t.Run(form.name, func(t *testing.T) {
			f := newFixture(t, files{"head_judges.csv": form.text}, Options{})
			f.expect(t, f.loadJudges(), loadedJudges, form.says)
		})
	}
}

const judgesAsJSON = `[
 {"id": "José", "lead": true, "fee": 1234.500, "seats": 1.2e3, "start": "2026-01-05T09:30", "city": "Z\u00fcrich", "mentor": "007", "avoids": [12, "007"]},
 {"lead": false, "id": "007", "fee": 0.25, "seats": 3, "start": "2026-02-13 14:00", "city": "Köln", "mentor": null, "extra": {"a": 1}},
 {"id": 12.0, "lead": "yes", "fee": "-2", "seats": 15000, "start": "2026-03-01 00:15", "city": "Oslo", "mentor": "José", "avoids": "José"}]`

func TestFindingATable(t *testing.T) {
	tabs, other := swap(cleanJudges, ",", "\t"), "id\nNobody\n"
	cases := []struct {
		name  string
		data  files
		paths []string
		says  string
	}{
		{"case and spaces", files{"Head Judges.CSV": cleanJudges}, nil, ""},
		{"TSV", files{"head-judges.tsv": tabs}, nil, ""},
		{"text", files{"headjudges.txt": tabs}, nil, ""},
		{"two extensions", files{"head_judges.csv.csv": cleanJudges}, nil, ""},
		{"notes and an original beside it", files{"head_judges.csv": cleanJudges, "head_judges.txt": other, "head_judges.ods": other}, nil, ""},
		{"lock files", files{"head_judges.csv": cleanJudges, "~$head_judges.xlsx": "x", ".~lock.head_judges.csv#": "x", "._head_judges.csv": "x"}, nil, ""},
		{"broken neighbours", files{"head_judges.csv": cleanJudges, "a.xlsx": "x", "b.json": "{"}, nil, ""},
		{"JSON array", files{"head_judges.json": "\ufeff" + judgesAsJSON}, nil, ""},
		{"JSON key in a folder", files{"all.json": `{"Head Judges": ` + judgesAsJSON + `}`}, nil, ""},
		{"JSON file as the path", files{"all.json": `{"head_judges": ` + judgesAsJSON + `}`, "head_judges.csv": other}, []string{"all.json"}, ""},
		{"a saved answer is no data", files{"head_judges.csv": cleanJudges, "out.json": `{"assignments": {}, "goals": [], "head_judges": []}`}, nil, ""},
		{"the later path wins", files{"a/head_judges.csv": other, "b/head_judges.csv": cleanJudges}, []string{"a", "b"}, "b/head_judges.csv: warning: this table replaces a/head_judges.csv"},
		{"one path twice", files{"a/head_judges.csv": cleanJudges}, []string{"a", "a/"}, ""},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f := newFixture(t, c.data, Options{Paths: c.paths})
			f.expect(t, f.loadJudges(), loadedJudges, c.says)
			if len(f.Files()) != 1 {
				t.Errorf("got the files %q, want one", f.Files())
			}
		})
	}
}

func TestNamingAFile(t *testing.T) {
	data := files{"a.csv": "id\ncsv\n", "a.tsv": "id\ntsv\n", "more/a.csv": "id\nbelow\n", "b.ods": "PK", "c.xls": "\xd0\xcf\x11\xe0", "teams.csv": "id\n"}
	for _, c := range []struct{ from, want, says string }{
		{"a", "", `both a.csv and a.tsv could be the table "a"`},
		{"A.TSV", "tsv", ""},
		{"more/a", "below", ""},
		{`more\a.csv`, "below", ""},
		{"b", "", "b.ods: .ods files cannot be read; save it as .xlsx"},
		{"c", "", "c.xls: the workbook is in the old .xls format"},
		{"Team", "", `did you mean "teams"?`},
		{"nowhere/a", "", `there is no table "nowhere/a"`},
	} {
		t.Run(c.from, func(t *testing.T) {
			f := newFixture(t, data, Options{})
			f.expect(t, f.load(f.declare("A", c.from)), c.want, c.says)
		})
	}
}

func TestBadOptions(t *testing.T) {
	f := newFixture(t, nil, Options{Paths: []string{"gone"}, DateOrder: "dym", Decimal: "dot", Encoding: "klingon"})
	f.expect(t, f.load(f.declare("A", "a")), "", "--date-order: got \"dym\"\n--decimal\n--encoding\ngone: cannot be read")
}

func TestInlineRowsAreNumberedAsLines(t *testing.T) {
	f := newFixture(t, nil, Options{})
	e := f.declare("A", "A", "x: int")
	e.Table = Table{Inline: true, File: "m.asg", Line: 7, Text: "\n  name, x\n  a, 1\n  b, two\n"}
	f.expect(t, f.load(e), "", `m.asg, row 10, column "x": got "two", want a whole number`)
}

func TestUnusedPaths(t *testing.T) {
	data := files{"a.csv": "id\nold\n", "teams.csv": "id\nold\n", "a (1).csv": "id\nnew\n", "new/a.csv": "id\nnew\n", "new/teems.csv": "id\nnew\n"}
	for path, says := range map[string]string{"a.csv": "", "a (1).csv": "nothing is read from this data path", "new": `"teems" is not read; if it is the table "teams"`} {
		f := newFixture(t, data, Options{Paths: []string{".", path}})
		f.load(f.declare("A", "a"), f.declare("Team", "teams"))
		if got := lang.Diagnostics(f.UnusedPaths()); len(got) != min(len(says), 1) || !strings.Contains(got.Error(), says) {
			t.Errorf("%s: got %q, want %q", path, got.Error(), says)
		}
	}
}

func TestTheSheetWithTheColumnsIsRead(t *testing.T) {
	f := newFixture(t, files{
		"a.xlsx": workbookOf(t, sheetOf("Old", "id,y\nq,1"), sheetOf("New", "id,x\nr,2")),
		"m.xlsx": workbookOf(t, sheetOf("Help", "Fill in,please"), sheetOf("Costs", ",r\nr,5")),
	}, Options{})
	got := f.load(f.declare("A", "a", "x: int")) + " " + f.loadMatrix(f.declareMatrix("m", "A", "A", "int"))
	f.CheckSheets()
	f.expect(t, got, "r|2 5", `a.xlsx, sheet "Old": warning: this table is not read`)
}
