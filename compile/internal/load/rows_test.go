package load

import (
	"strings"
	"testing"
)

// A sheetCase is a file, the fields that are read from it, and the rows and problems that this gives.
type sheetCase struct{ name, text, fields, want, says string }

// run joins the rows with spaces. Adjust may change the declaration, and may be nil.
func (c sheetCase) run(t *testing.T, adjust func(*Entity)) {
	t.Run(c.name, func(t *testing.T) {
		f := newFixture(t, files{"a.csv": c.text}, Options{})
		e := f.declare("A", "a", strings.FieldsFunc(c.fields, func(r rune) bool { return r == ',' })...)
		for i := range e.Fields {
			headers := strings.Split(e.Fields[i].Column, " + ")
			e.Fields[i].Column, e.Fields[i].More = headers[0], headers[1:]
		}
		if adjust != nil {
			adjust(e)
		}
		f.expect(t, swap(f.load(e), "\n", " "), c.want, c.says)
	})
}

func TestRowsThatAreNoEntities(t *testing.T) {
	const total, heading, note = "looks like a total", "looks like a heading", "looks like a note"
	for _, c := range []sheetCase{
		{"total under any label", "name,h\nAnn,3\nBo,4\nEveryone,7\n", "", "Ann Bo Everyone", total + "; if it is, delete the row, or add `except \"Everyone\"`"},
		{"total that is out of date", "name,h\nAnn,3\nBo,4\nTotal so far,9\n", "", "Ann Bo Total so far", total},
		{"total on top", "name,team,h\nTotal,,7\nAnn,Art,3\nBo,Law,4\n", "", "Total Ann Bo", total},
		{"subtotals", "name,h\nAnn,3\nBo,4\nJuniors total,7\nCy,1\nDi,1\nSeniors total,2\nAll,9\n", "", "Ann Bo Juniors total Cy Di Seniors total All", "row 4\nrow 7\nrow 8"},
		{"total that lacks a field", "name,team,h\nAnn,Art,3\nBo,Law,4\nWhole school,,7\nCy,Art,1\n", "team: text", "Ann|Art Bo|Law Cy|Art", total + ", so the row is left out"},
		{"total without a label", "name,h\nAnn,3\nBo,4\n,7\n", "h: int", "Ann|3 Bo|4", "row 4: warning: the row " + total},
		{"total with decimal commas", "name;h\nAnn;1.000,5\nBo;4\nAlle;1.004,5\n", "", "Ann Bo Alle", total},
		{"count under a list", "name\nAnn\nBo\nTotal: 2\n", "", "Ann Bo Total: 2", total},
		{"total that is no value", "name,in\nAnn,x\nBo,x\nCount,2\n", "in: bool", "", total + "\nwant yes or no; the row looks like a total, so delete the row"},
		{"two halves under a word for the whole", "name,h\nAnn,3\nBo,3\nCombined,6\n", "", "Ann Bo Combined", total},
		{"average", "name,hours\nAnn,3\nBo,5\nAverage hours each,4\n", "", "Ann Bo Average hours each", total},
		{"count of ticks", "name,in\nAnn,x\nBo,x\nCy,x\nPresent,3\n", "", "Ann Bo Cy Present", total},
		{"key", "name,in\nAnn,x\nBo,\nx = drives,\n(2 so far),\n", "", "Ann Bo x = drives (2 so far)", note + "\n" + note},
		{"short note in a table without ids", "Who,in,Todo\nAnn,x,\n,,milk\n,,keys\n", "in: bool", "1|true", note + "\n" + note},
		{"sections over optional cells", "name,team\nEarly shift,\nAnn,Art\nLate shift,\nBo,Law\n", "team: text?", "Early shift| Ann|Art Late shift| Bo|Law", heading + "\n" + heading},
		{"a no without a name", "name,in\nAnn,yes\n,no\n", "in: bool", "Ann|true", "the row has no name and no box ticked"},
		{"second row of a header", "Name,,age\nFirst,Last,\nAnn,Lee,3\nBo,Wu,4\n", "age: int", "Ann|3 Bo|4", "looks like part of the header"},
		{"footnote", "name,in\nAnn,x\nBo,\n* leaves early,\n", "in: bool", "Ann|true Bo|false * leaves early|false", note},
		{"sentence", "name,h\nAnn,3\nPlease ask the office before changing this,\nBo,4\n", "h: int", "Ann|3 Bo|4", note + ", so the row is left out"},
		{"note after a gap", "name,h\nAnn,3\nBo,4\nCy,5\n,\nAsk Pat,\n", "h: int", "Ann|3 Bo|4 Cy|5", note},
		{"note in a column of its own", "name,h,Notes\nAnn,3,\n,,keys\n", "h: int", "Ann|3", ""},
		{"sections", "name,team\nJuniors,\nAnn,Art\nSeniors,\nBo,Law\n", "team: text", "Ann|Art Bo|Law", heading + "\n" + heading},
		{"one section", "name,team\nYear 7,\nAnn,Art\nBo,Law\n", "team: text?", "Year 7| Ann|Art Bo|Law", heading},
		{"drawn heading", "name\nAnn\nBo\n--- Reserves ---\nCy\n", "", "Ann Bo --- Reserves --- Cy", heading},
		{"heading in capitals", "name,team\nAnn,Art\nRESERVES,\nBo,Law\n", "team: text", "Ann|Art Bo|Law", heading},
		{"heading or a forgotten cell", "name,team\nAnn,Art\nOthers,\nBo,Law\n", "team: text", "", "if the row is only a heading or a note, delete the row, or add `except \"Others\"`"},
		{"unticked boxes", "name,in,h\nAnn,TRUE,1\n,FALSE,0\nBo,FALSE,0\n,FALSE,0\n", "in: bool", "Ann|true Bo|false", ""},
		{"unticked boxes without ids", "Who,in\nAnn,TRUE\n,FALSE\n,FALSE\n", "in: bool", "1|true", "row 3: warning: the row has no name and no box ticked"},
		{"numbered blanks", "id,name,in\n1,Ann,TRUE\n2,,FALSE\n", "in: bool", "1|true 2|false", "an unused line; if it is, delete the row, or add `except \"2\"`"},
		{"ticked box without an id", "name,in\nAnn,TRUE\n,TRUE\n", "in: bool", "", "the id is empty"},
	} {
		c.run(t, nil)
	}
}

func TestRowsThatOnlyResembleThem(t *testing.T) {
	for name, text := range map[string]string{
		"1, 2, 3":             "name,h\nAnn,1\nBo,2\nCy,3\n",
		"2, 2, 4":             "name,h\nAnn,2\nBo,2\nCy,4\n",
		"a series":            "name,h\nRoom 1,10\nRoom 2,15\nRoom 3,5\nRoom 4,30\n",
		"letters":             "name,h\nA,3\nB,4\nC,7\n",
		"a sum with a team":   "name,team,h\nAnn,Art,3\nBo,Law,4\nCy,Art,7\n",
		"a sum in the middle": "name,h\nAnn,3\nBo,4\nCy,7\nDi,1\n",
		"one sum of two":      "name,h,age\nAnn,3,30\nBo,4,40\nCy,7,20\n",
		"a firm":              "name,town,h\nShell,Ayr,3\nTotal,Ely,4\nEsso,Rye,5\n",
		"names":               "name,h\nCount Basie,3\nTotal Recall,4\nMean Girls,2\nDim Sum,1\n",
		"answers not given":   "name,avoids\nAnn,\nBo,Ann\nCy,\nDi,Bo\nIBM,\n",
		"nothing filled in":   "name,team,h\nAnn,Art,3\nBo,,\nCy,Law,5\n",
		"initials":            "name,team,h\nLab,Art,3\nIT,,\nGym,Law,5\n",
		"groups":              "name,host\nGroup 1,\nGroup 2,Ann\nGroup 3,\n",
		"titles":              "name\nTides\nMoons\nOn the use of very long titles\n",
		"spaced out":          "name,team,h\n\nAnn,Art,3\n\nBo,,\n\nCy,Law,5\n",
		"marks":               "name\n#1\n#2\n*NSYNC\n",
	} {
		f := newFixture(t, files{"a.csv": text}, Options{})
		if f.load(f.declare("A", "a")); len(f.Problems()) > 0 {
			t.Errorf("%s: got %s", name, f.messages())
		}
	}
}

func TestExcept(t *testing.T) {
	for _, c := range []sheetCase{
		{"by id", "name,h\nyear 7,\nAnn,3\nTotal,3\n", "h: int", "Ann|3", ""},
		{"by label", "h,Who\n,Year 7\n3,Ann\n3,Total\n", "h: int", "1|3", ""},
		{"in vain", "name\nAnn\nTotal\n", "", "Ann", `there is no row "Year 7" for "except" to leave out`},
	} {
		c.run(t, func(e *Entity) { e.Except = []string{"Total", "Year 7"} })
	}
}

func TestKeepLast(t *testing.T) {
	for _, c := range []sheetCase{
		{"in any case", "name,h\nann,oops\nBo,2\nAnn,3\n", "h: int", "Bo|2 Ann|3", ""},
		{"two columns", "a,b,h\nAnn,Lee,1\nAnn,Wu,2\nAnn,Lee,3\n", "id: text from a + b,h: int", "Ann Wu|2 Ann Lee|3", ""},
		{"without ids", "Email,h\na@b,1\n", "h: int", "", "\"keep last\" needs ids, but no column is headed \"id\" or \"name\"; declare `id: text from \"Email\"`"},
	} {
		c.run(t, func(e *Entity) { e.KeepLast = true })
	}
}

func TestHeadersAndColumns(t *testing.T) {
	for _, c := range []sheetCase{
		{"name over two rows", "name,Free,\n,Mon,Tue\nAnn,x,\n", "Mon: bool,Tue: bool", "Ann|true|false", ""},
		{"more on the upper row", "name,age,Free,\n,,Mon,Tue\nAnn,3,,x\n", "age: int,Tue: bool", "Ann|3|true", ""},
		{"both rows together", ",Mon,,Tue,\nname,am,pm,am,pm\nAnn,,x,x,\n", "mon_pm: bool,tue_pm: bool", "Ann|true|false", ""},
		{"name alone on the upper row", "name,\n,Mon\nAnn,x\n", "Mon: bool", "Ann|true", ""},
		{"commas between semicolons", "name,with\nAnn,\"Ann, Bo; Cy\"\nBo,\nCy,\n", "with: set of A", "Ann|{Ann Bo Cy} Bo|{} Cy|{}", ""},
		{"several ids for one", "name,with\nAnn,Ann; Bo\nBo,Ann\n", "with: A", "", "read by a field of the type `set of A`"},
		{"zone in brackets", "name,at\nAnn,2026-03-14 10:00 (CET)\n", "at: datetime", "Ann|2026-03-14 10:00", ""},
		{"a row of units", "name,h\n,(a week)\nAnn,3\n", "h: int", "Ann|3", ""},
		{"a form's question", "name,Free [Mon],Free [Tue]\nAnn,Yes,No\n", "Mon: bool,Tue: bool", "Ann|true|false", ""},
		{"first and last name", "Last,First,with\nLee,Ann,Ann Wu\nWu,Ann,\n,Bo,\n", "id: text from First + Last,with: A?", "Ann Lee|Ann Wu Ann Wu| Bo|", ""},
		{"half of an id missing", "First,h\nAnn,1\n", "id: text from First + Last", "", `there is no column "Last"`},
		{"date and time", "name,d,t\nAnn,13/1/2026,2pm\n", "at: datetime from d + t", "Ann|2026-01-13 14:00", ""},
		{"set in columns", "name,a,b\nAnn,Bo,Ann;Bo\nBo,,\n", "with: set of A from a + b", "Ann|{Ann Bo} Bo|{}", ""},
		{"set that spills", "name,with,\nAnn,Bo,Ann\nBo,Ann,ask first\n", "with: set of A", "Ann|{Bo} Bo|{Ann}", `row 2, column "C": warning: "Ann" is not read`},
		{"set with and", "name,with\nAnn,\"Bo & Co and Ann\"\nBo,\"Ann, Bo, and Zed\"\nCo,nobody\n", "with: set of A", "Ann|{Ann Bo Co} Bo|{Ann Bo} Co|{}", `there is no A "Zed"`},
		{"ids with commas between commas", "name,with\n\"Lee, Ann\",\"Bo, Lee, Ann\"\nBo,\n", "with: set of A", "Lee, Ann|{Lee, Ann Bo} Bo|{}", ""},
		{"no preference", "name,with\nAny,No preference\nBo,any\nCy,either\n", "with: A?", "Any| Bo|Any Cy|", ""},
		{"times as ids", "name,after\n9:00,\n14:00,09:00\nMon 9am,2 pm\nlate,mon 09:00\n", "after: A?", "9:00| 14:00|9:00 Mon 9am|14:00 late|Mon 9am", ""},
		{"dates as ids", "name,after\n05/01/2026,5/1/2026\n13/01/2026,2026-01-05\n", "after: A", "05/01/2026|05/01/2026 13/01/2026|05/01/2026", ""},
		{"dates as ids, either way round", "name,after\n01/02/2026,\n02/01/2026,2026-01-02\n", "after: A?", "", "say which with --date-order"},
		{"dittos", "name,team,h\nAnn,Art,1\nBo,\",\"\nCy,\",2\nDi,\"a,b\",〃\n", "team: text,h: int", "Ann|Art|1 Bo|Art|1 Cy|Art|2 Di|a,b|2", "row 3: warning: the ditto mark in column B"},
		{"quoted dittos", "name,team\nAnn,Art\nBo,\"\"\"\"\n", "team: text", "Ann|Art Bo|Art", "the ditto mark"},
		{"no dittos", "name,team\nAnn,Art\nBo,\"\nLaw\n\"\nCy,\",\"\n", "team: text", "Ann|Art Bo|Law Cy|,", ""},
	} {
		c.run(t, nil)
	}
}

func TestAPlanOfRowNumbers(t *testing.T) {
	for _, c := range []sheetCase{
		{"first and last name", "Surname,First name,h\nLee,Ann,3\nWu,Ann,4\n", "h: int", "1|3 2|4", "`id: text from \"First name\", \"Surname\"`"},
		{"any header", "h,Helfer\n3,Ann\n4,Bo\n", "h: int", "1|3 2|4", "`id: text from \"Helfer\"`"},
		{"a code", "Student no.,h\n1001,3\n1002,4\n", "h: int", "1|3 2|4", "`id: text from \"Student no.\"`"},
		{"no header", ",h\nAnn,3\nBo,4\n", "h: int", "1|3 2|4", `head column A "name"`},
		{"header on the upper row", "Helfer,Free,\n,Mon,Tue\nAnn,x,\n", "Mon: bool", "1|true", "`id: text from \"Helfer\"`"},
		{"fields that describe", "day,at,Notes\nFri,Bar,wet\nSat,Bar,dry\n", "day: text,at: text", "1|Fri|Bar 2|Sat|Bar", ""},
	} {
		c.run(t, func(e *Entity) { e.InPlan = true })
	}
}
