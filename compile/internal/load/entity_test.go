package load

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"asgc/compile/ir"
	"asgc/lang"
)

func TestEntityTables(t *testing.T) {
	cases := []struct{ name, text, fields, want, says string }{
		{"no rows", "id,x\n", "x: int", "", ""},
		{"empty file", "", "x: int", "", "a.csv: the table is empty"},
		{"numbered", "Title\n\nx,y\n5,6\n\n7,8\n", "x: int", "1|5\n2|7", ""},
		{"no header", "Ann\nBo\n", "", "1", `row 1: warning: no column is headed "id" or "name"`},
		{"ids under another header", "A ID,x\n7,5\n", "x: int", "1|5", "declare `id: text from \"A ID\"`"},
		{"a label in the title", "Name:,Spring Cup\nid\na\n", "", "a", ""},
		{"id before name", "name,id\nAnn,7\n", "name: text", "7|Ann", ""},
		{"named id", "id,E-mail\n1,a@b\n", "id: text from email", "a@b", ""},
		{"named id missing", "id,mail\n1,a@b\n", "id: text from email", "", `row 1: there is no column "email"; did you mean "mail"?`},
		{"default", "id,x\na,\nb,2\n", "x: int = 9,y: text = none,z: set of int = 1;2", "a|9|none|{1 2}\nb|2|none|{1 2}", ""},
		{"default hides a slip", "id,levle\na,1\n", "level: int = 9", "a|9", `warning: there is no column "level", so its cells count as empty; did you mean "levle"?`},
		{"missing columns", "id,degre,x\na,1,z\n", "degree: text?,size: int,x: int", "", `no column "degree"; did you mean "degre"? Name it with` + "\n" + `no column "size"; the header has "id", "degre", "x"` + "\n" + `row 2, column "x": got "z"`},
		{"empty cell", "id,x\na,\n", "x: text", "", `a.csv, row 2, column "x": the cell is empty, want text`},
		{"two headers", "id,Level,level\na,1,2\n", "level: int", "", `both column B ("Level") and column C ("level") could be "level"`},
		{"two headers, one named", "id,Level,level\na,1,2\n", "x: int from level", "a|2", ""},
		{"two unused headers", "id,note,note\na,1,2\n", "", "a", ""},
		{"same id", "id\n1\nb\n1.0\n", "", "", `row 4, column "id": the id "1" is also that of row 2`},
		{"empty id", "id,x\n,1\n", "", "", `row 2, column "id": the id is empty`},
		{"ids that only look alike", "id\n007\n7\n1.0\n1.10\n1.1\n1.000\nann\nAnn\n", "", "007\n7\n1.0\n1.10\n1.1\n1.000\nann\nAnn", ""},
		{"lost zeros", "id,boss\n007,7\n", "boss: A", "", `there is no A "7" in a.csv; did you mean "007"? Spreadsheets drop leading zeros`},
		{"a thousand is not one", "id,boss\n1,\"1,000\"\n", "boss: A", "", `there is no A "1,000"`},
		{"case in doubt", "id,boss\nann,Ann\nAnn,ANN\n", "boss: A", "", `row 3, column "boss": "ANN" could be any A of "ann", "Ann"`},
		{"id with a comma in a set", "id,with\n\"Lee, Ann\",\"Lee, Ann\"\nBo,\"Bo; Lee, Ann\"\n", "with: set of A", "Lee, Ann|{Lee, Ann}\nBo|{Lee, Ann Bo}", ""},
		{"stranger in a set", "id,with\nAnn,Zed\nBo,Ann;Zed\n", "with: set of A", "Ann|{}\nBo|{Ann}", "row 2, column \"with\": warning: there is no A \"Zed\" in a.csv, so it is left out of the set\nrow 3"},
		{"slip in a set", "id,with\nAnn,Bo\nBo,Anm\n", "with: set of A", "", `did you mean "Ann"?`},
		{"only strangers in sets", "id,with\nAnn,Zed\n", "with: set of A", "", `"with": there is no A "Zed"`},
		{"many strangers in a set", "id,with\nAnn,Ann;" + strings.Join(numbered("Z", 21), ";"), "with: set of A", "", strings.Repeat("warning\n", 20) + `"with": there is no A "Z21"`},
		{"comma without quotes", "id,x\nLee, Ann,3\nBo,4\n", "x: text", "", "row 2: the row has 3 cells, but the header has 2"},
		{"comma without quotes before an empty cell", "id,x\nLee, Ann,\nBo,4\n", "x: text?", "Lee|Ann\nBo|4", "row 2: warning: the row has 3 cells"},
		{"every row ends in a comma", "id,x\nAnn,3,\nBo,4,\n", "x: int", "Ann|3\nBo|4", ""},
		{"full-width reference", "id,boss\nA1,Ａ１\n", "boss: A", "A1|A1", ""},
		{"one column with commas", "name\nLee, Ann\nDay, Bo\n", "", "Lee, Ann\nDay, Bo", "row 2: warning: the header has one column"},
		{"sets do not make semicolons the delimiter", "id,x\na,1;2;3\nb,4;5;6\nc,7;8;9\n", "x: set of int", "a|{1 2 3}\nb|{4 5 6}\nc|{7 8 9}", ""},
		{"quotes", "id,x\n\"a \"\"b\"\"\",\"1\n2\"\n\"Bud\" Lee,5'10\"\n", "x: text", "a \"b\"|1\n2\n\"Bud\" Lee|5'10\"", ""},
		{"rows count as a spreadsheet does", "id,x\n\"a\nb\",1\n\nc,z\n", "x: int", "", "row 4"},
		{"unclosed quote", "id,x\na,\"1\nb,2\n", "", "", "row 2: the quote that opens the cell in column B is not closed"},
		{"unclosed quote before another", "id,x\na,\"1\nb,\"2\"\n", "", "", "row 2: the quote that opens"},
		{"formula error", "id,x\na,#N/A\nb,#1\n", "x: text?", "", `row 2, column "x": the cell holds the formula error "#N/A"`},
		{"total", "id,x\na,1\nTotal,1\n", "x: int", "a|1\nTotal|1", `row 3, column "id": warning: "Total" is read as an id`},
		{"rounded id", "id\n1.23457E+15\n", "", "1.23457E+15", "a spreadsheet has rounded"},
		{"binary", "\x89PNG\x00\x01\x02\x03\x00\x00\xff", "", "", "the file is not text"},
		{"stray byte", "id\nJosé\nZo\xeb\n", "", "", `row 3: "Zo\xeb" is not valid in UTF-8`},
		{"x beside ticks", "id,x\na,✓\nb,x\n", "x: bool", "", "an x could mean yes or no"},
		{"blank condition", "id,x\na,\nb,no\n", "x: bool?", "a|\nb|false", ""},
		{"NA is a text", "id,x\na,NA\n", "x: text?", "a|NA", ""},
		{"dates by the next column", "id,a,b\nr,01/02/2026,13/02/2026\n", "a: date,b: date", "r|2026-02-01|2026-02-13", ""},
		{"marks by the next column", "id;a;b\nr;1.234;2,5\n", "a: number,b: number", "r|1234|2.5", ""},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f := newFixture(t, files{"a.csv": c.text}, Options{})
			fields := strings.FieldsFunc(c.fields, func(r rune) bool { return r == ',' })
			f.expect(t, f.load(f.declare("A", "a", fields...)), c.want, c.says)
		})
	}
}

func TestJSONTables(t *testing.T) {
	for _, c := range []struct{ text, want, says string }{
		{`["a", 2]`, "a|\n2|", ""},
		{`[]`, "", ""},
		{`{"count": 1, "page": {"n": 1}, "data": [{"id": "a", "x": 1}]}`, "a|1", ""},
		{`[["id", "x"], ["a", 1.234]]`, "a|1.234", ""},
		{`{"c": {"x": 1}, "b": {}}`, "c|1\nb|", ""},
		{`[{"id": "a", "x": 1, "x": 2}]`, "", `row 1: the key "x" appears twice`},
		{`[{"id": "a"}, "b"]`, "", "row 2: this row is not shaped like the first"},
		{`[{"id": "a", "x": [1]}, {"id": "b", "x": {}}]`, "", "row 1, column \"x\": got an array\nrow 2, column \"x\": got {…}"},
		{"[\n\"a\",\n]", "", "line 3: the file is not valid JSON: invalid character ']' looking for beginning of value; remove the comma"},
		{`[“a”]`, "", "write straight double quotes"},
		{`7`, "", "not a table"},
		{strings.Repeat("[", 100_000), "", "exceeded max depth"},
	} {
		t.Run(fmt.Sprintf("%.30s", c.text), func(t *testing.T) {
			f := newFixture(t, files{"a.json": c.text}, Options{})
			f.expect(t, f.load(f.declare("A", "a", "x: number?")), c.want, c.says)
		})
	}
}

func TestOrderedBy(t *testing.T) {
	data := files{
		"b.csv": "id\nlow\nhigh\n",
		"a.csv": "id,n,t,b,with\nM10,2,é,high,M2;M10\nM2,,Z,low,\nM3,1.5,a,high,\nM1,2,,low,M3\n",
	}
	for by, want := range map[string]string{"n": "M3 M10 M1 M2", "t": "M3 M10 M2 M1", "b": "M2 M1 M10 M3", "id": "M1 M2 M3 M10"} {
		f := newFixture(t, data, Options{})
		a := f.declare("A", "a", "n: number?", "t: text?", "b: B", "with: set of A")
		a.OrderedBy = by
		f.load(f.declare("B", "b"), a)
		f.expect(t, strings.Join(a.Into.IDs, " "), want, "")
		m1 := slices.Index(a.Into.IDs, "M1")
		if with := a.Into.Fields[3]; f.format(with.Type, with.Sets[m1]...) != "M3" || a.Into.Rows[m1] != 5 {
			t.Errorf("by %s, the fields and rows do not follow the ids", by)
		}
	}
}

func TestAFailedEntityCausesNoFurtherErrors(t *testing.T) {
	f := newFixture(t, files{"a.csv": "id,b,x\na,b1,no\n", "m.csv": ",b1\na,1\n"}, Options{})
	f.load(f.declare("B", "b"), f.declare("A", "a", "b: B", "x: int"))
	f.expect(t, f.loadMatrix(f.declareMatrix("m", "A", "B", "int")), "", "there is no table \"b\"\ngot \"no\"")
}

func TestOneBadColumnDoesNotHideAnother(t *testing.T) {
	text := "x,y\n" + strings.Repeat("bad,1\n", 500) + "1,worse\n"
	f := newFixture(t, files{"a.csv": text}, Options{})
	f.load(f.declare("A", "a", "x: int", "y: int"))
	shown := f.Problems()[:lang.MaxDiagnostics]
	if len(f.Problems()) > 2*lang.MaxDiagnostics || !strings.Contains(shown[len(shown)-1].Message, "worse") {
		t.Errorf("got\n%s", f.messages())
	}
}

func TestAColumnHasOneDenominator(t *testing.T) {
	f := newFixture(t, files{"a.csv": "x,y,z\n1.0,2,\n2.00,0.25,0.5\n"}, Options{})
	a := f.declare("A", "a", "x: number", "y: number", "z: number = 0")
	a.Fields[2].Default = []ir.Value{{N: 1, D: 3}}
	f.load(a)
	f.expect(t, fmt.Sprint(a.Into.Fields[0].Values, a.Into.Fields[1].Values, a.Into.Fields[2].Values),
		"[{1 1} {2 1}] [{200 100} {25 100}] [{10 30} {15 30}]", "")
}

func TestTextsAndProblemsKeepTheirOrder(t *testing.T) {
	folder := files{"a.csv": "id,s,t,x,y\na,p,q,no,no\nb,q,r,1,no\n", "b.csv": "id,s,x\nc,z,no\n"}.write(t)
	for range 20 {
		f := fixtureIn(t, folder, Options{})
		a, b := f.declare("A", "a", "s: text", "t: set of text", "x: int", "y: int"), f.declare("B", "b", "s: text", "x: int")
		f.Prefetch(a.Table, b.Table)
		f.load(a, b)
		f.expect(t, strings.Join(f.Texts(), ""), "pqrabzc", "row 2, column \"x\"\nrow 2, column \"y\"\nrow 3, column \"y\"\nb.csv")
	}
}

func TestAnEndedContextStopsLoading(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	l := New(ctx, Options{Paths: []string{files{"a.csv": "x\n1\n"}.write(t)}})
	f := &fixture{Loader: l, entities: map[string]*ir.Entity{}}
	a := f.declare("A", "a", "x: int")
	if !f.IDs(a) {
		t.Fatal(f.messages())
	}
	cancel()
	if f.Fields(a) || len(f.Problems()) > 0 {
		t.Errorf("loading went on, or blamed the data: %s", f.messages())
	}
}

func TestTooManyValues(t *testing.T) {
	f := newFixture(t, files{"a.csv": "x,y\n1,2\n3,4\n"}, Options{})
	f.room.Store(1)
	f.expect(t, f.load(f.declare("A", "a", "x: int")), "", "more than the limit of 40000000 values")
}

func TestParams(t *testing.T) {
	for _, c := range []struct{ file, text, want, says string }{
		{"other.csv", "", "", ""},
		{"Params.csv", "Settings\nName;Value\nMax Size;4\nrate;1,5\ndays;\"1;2\"\nunset;\n", "4,1.5,1 2", ""},
		{"all.json", `{"params": {"max_size": 4, "rate": 1.500, "days": [1, 2], "unset": null}}`, "4,1.5,1 2", ""},
		{"params.csv", "name,value\nmax_size,4.5\nrat,1\n", "", "row 2, column \"value\": got \"4.5\", want a whole number\nwarning: the model has no param \"rat\"; did you mean \"rate\"?"},
		{"params.csv", "name,value\nrate,1\nrate,2\n", "", `row 3, column "name": "rate" is also set in row 2`},
		{"params.csv", "", "", "the table is empty"},
		{"all.json", `{"params": {"rate": 1,}}`, "", "it may be in a file that was passed over: all.json, line 1"},
		{"params.csv", "rate,1\n", "", "no column \"name\"\nno column \"value\""},
	} {
		f := newFixture(t, files{c.file: c.text}, Options{})
		var got []string
		names := []string{"max_size", "rate", "days", "unset"}
		for i, written := range []string{"int", "number", "set of int", "int"} {
			if values, found, ok := f.Param(names[i], f.typeOf(written)); found && ok {
				got = append(got, f.format(f.typeOf(written).Type, values...))
			}
		}
		f.CheckParams(names)
		f.expect(t, strings.Join(got, ","), c.want, c.says)
	}
}

func TestANameInATableWithoutIDsSaysWhichColumnToDeclare(t *testing.T) {
	for _, order := range []string{"", "subject"} {
		f := newFixture(t, files{"t.csv": "Subject,Full name\nMaths,Ms Fox\nArt,Dr Chen\n", "r.csv": "id,teacher\na,Dr Chen\nb,Ms Fox\nc,9\n"}, Options{})
		teachers := f.declare("Teacher", "t", "subject: text")
		teachers.OrderedBy = order
		f.expect(t, f.load(teachers, f.declare("Request", "r", "teacher: Teacher")), "",
			"each Teacher is known by its number; declare `id: text from \"Full name\"`\nthere is no Teacher \"9\"")
	}
}

func TestATableOfAnotherNameSaysHowToNameIt(t *testing.T) {
	f := newFixture(t, files{"Teachers.csv": "name\nAnn\n"}, Options{})
	f.expect(t, f.load(f.declare("Teacher", "Teacher")), "", "did you mean \"Teachers\"? Name it with `from")
}

func TestASetOutlivesOneWhoSharesASurname(t *testing.T) {
	f := newFixture(t, files{"p.csv": "name,avoids\nNia Berg,Ivo Lind\nIvo Lind,Kai Berg\n"}, Options{})
	f.expect(t, f.load(f.declare("P", "p", "avoids: set of P")), "Nia Berg|{Ivo Lind}\nIvo Lind|{}", "left out of the set")
}
