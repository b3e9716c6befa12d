package load

import (
	"fmt"
	"strings"
	"testing"
)

// matrixFixture has types whose ids are apt to be confused with headers, values and each other.
func matrixFixture(t testing.TB, data files) *fixture {
	f := newFixture(t, data, Options{})
	f.generate("Job", "J1", "J2")
	f.generate("Agent", "North", "South", "West")
	f.generate("Guest", "A", "B", "C")
	f.generate("Seat", "1", "2")
	f.generate("Day", "1", "2")
	f.generate("Hall", "H")
	return f
}

func TestMatrixLayouts(t *testing.T) {
	const (
		grid = ",North,South,West\nJ1,1,2,3\nJ2,4,5,6\n"
		list = "job,agent,cost\nJ1,North,1\nJ1,South,2\nJ1,West,3\nJ2,North,4\nJ2,South,5\nJ2,West,6\n"
		full = "1 2 3/4 5 6"
		half = "0 1 2/1 0 3/2 3 0"
	)
	cases := []struct{ name, types, text, want, says string }{
		{"grid", "Job Agent int", grid, full, ""},
		{"grid with a corner", "Job Agent int", `Job \ Agent` + grid, full, ""},
		{"grid in another order", "Job Agent int", "x;west;NORTH;South\nJ2;6;4;5\nj1;3,0;1;2\n", full, ""},
		{"grid turned", "Job Agent int", ",J1,J2\nNorth,1,4\nSouth,2,5\nWest,3,6\n", full, ""},
		{"grid under titles", "Job Agent int", "Costs\nMade by,Ann,on,Monday\n\n" + grid, full, ""},
		{"grid under a title that is an id", "Job Agent int", "Region:,North\n" + grid, full, ""},
		{"grid among empty columns", "Job Agent int", "Costs\n,,,North,,South,West,\n,,J1,1,,2,3,\n,,J2,4,,5,6,a note\n", full, ""},
		{"grid of one column", "Job Hall int", "job,H\nJ1,1\nJ2,2\n", "1/2", ""},
		{"grid of numbers", "Seat Day int", "seat,1,2\n1.0,1,2\n2.0,2,2\n", "1 2/2 2", ""},
		{"grid turned by its corner", "Seat Day int", "Day \\ Seat,1,2\n1,5,6\n2,7,8\n", "5 7/6 8", ""},
		{"grid of crosses", "Job Agent bool", ",North,South,West\nJ1,x,,\nJ2,,x\n", "true false false/false true false", ""},
		{"grid of ids", "Seat Day Guest", ",1,2\n1,A,B\n2,C,A\n", "A B/C A", ""},
		{"grid with names and notes", "Job Agent int", "id,name,North,South,West,Remarks\nJ1,Mop,1,2,3,\nJ2,Dust,4,5,6,ask Bo\n", full, ""},
		{"grid after notes", "Job Agent int", "Kind,Job,North,South,West\nwet,J1,1,2,3\nwet,J2,4,5,6\n", full, ""},
		{"grid after notes and titles", "Job Agent int", "Costs\n,Kind,,North,South,West\n0,wet,J1,1,2,3\n1,,J2,4,5,6\n", full, ""},
		{"grid after notes, turned", "Job Agent int", "Town,Who,J1,J2\nAyr,North,1,4\nEly,South,2,5\nRye,West,3,6\n", full, ""},
		{"grid after notes, with a slip", "Job Agent int", "Kind,Job,North,South,West\nwet,J9,1,2,3\nwet,J2,4,5,6\n", "", `row 2, column "Job": there is no Job "J9"`},
		{"grid of numbers after notes", "Seat Job int", "Name,Seat,J1,J2\nleft,1,5,6\nright,2,7,8\n", "5 6/7 8", ""},
		{"grid of strangers whose values are ids", "Seat Job int default 0", "Name,J1,J2\nleft,1,6\nright,2,8\n", "", "no Seat \"left\"\nno Seat \"right\""},
		{"list after notes", "Job Agent int default 0", "note,job,agent,value\nhi,J1,West,3\n", "0 0 3/0 0 0", ""},
		{"empty file", "Job Agent int default 0", "", "", "m.csv: the table is empty"},
		{"grid with a slip", "Job Agent int", swap(grid, "South", "Soth"), "", `row 1, column "C": there is no Agent "Soth"; did you mean "South"?`},
		{"narrow grid with a slip", "Job Job int", "job,J1,J22\nJ1,1,2\nJ2,3,4\n", "", `column "C": there is no Job "J22"`},
		{"grid with totals", "Job Agent int", "x,North,South,West,Total\nJ1,1,2,3,6\nJ2,4,5,6,15\nSum,5,7,9,21\n", full, ""},
		{"grid with totals under another label", "Job Agent int", grid + "Both,5,7,9\n", full, `row 4: warning: "Both" looks like a total, so the row is left out`},
		{"grid with a stranger", "Job Agent int", grid + "Both,5,7,8\n", "", `there is no Job "Both"`},
		{"grid in sections", "Job Hall int", "job,H\nWet,\nJ1,1\nDry,\nJ2,2\n", "1/2", "looks like a heading\nlooks like a heading"},
		{"grid with its ids last", "Job Agent int", "West,South,North,job\n3,2,1,J1\n6,5,4,J2\n", full, ""},
		{"grid with a row of units", "Job Agent int", swap(grid, "J1", ",kg,kg,kg\nJ1"), full, ""},
		{"list turned by its ids", "Job Agent int default 0", "where,what,v\nWest,J1,3\n", "0 0 3/0 0 0", ""},
		{"form without answers", "Job Agent int default 0", "When,Email,Q [North],Q [South]\n", "0 0 0/0 0 0", ""},
		{"list with a row of units", "Job Agent int default 0", "a,b,v\n,,kg\nJ1,West,3\n", "0 0 3/0 0 0", ""},
		{"grid with a footnote", "Job Agent int", grid + "* in euros\n", full, `"* in euros" looks like a note`},
		{"grid with unused lines", "Job Hall bool", "job,H\nJ1,TRUE\nJ2,FALSE\n,FALSE\n", "true/false", ""},
		{"grid with a misspelt column of words", "Job Agent bool default no", ",North,Soth\nJ1,x,sure\n", "true false false/false false false", `column "C": warning: there is no Agent "Soth", so the column is not read; did you mean "South"?`},
		{"grid with a longer name for a column", "Job Agent int default 0", ",North,Western\nJ1,1,\n", "1 0 0/0 0 0", `did you mean "West"?`},
		{"grid that lacks a column, with remarks", "Job Agent int default 0", "id,name,North,South,Notes\nJ1,Mop,1,2,ask Bo\n", "1 2 0/0 0 0", ""},
		{"grid with values under no header", "Job Agent int default 0", ",North,,West\nJ1,1,2,3\n", "1 0 3/0 0 0", `column "C": warning: the column has values but no id above it`},
		{"narrow grid of strangers", "Job Agent bool", "job,Up,Down\nJ1,Yes,No\n", "", `row 1: the table is not a grid, since there is no Agent "Up" to head column B, nor a list`},
		{"crosses beside yes", "Job Hall bool", "job,H\nJ1,Y\nJ2,X\n", "", `row 3, column "H": beside "Y", an x could mean yes or no`},
		{"crosses on the diagonal", "Seat Seat bool", ",1,2\n1,x,yes\n2,yes,x\n", "true true/true true", ""},
		{"form", "Job Agent int", "When,Which,Age,Rank [West],Rank [North],Rank [South],Why\n1/2/2026,J1,40,3rd,1st,2nd,so\n1/2/2026,J2,50,6th,4th,5th,\n", full, ""},
		{"form with dashes", "Job Agent int", "Job,Cost - North,Cost - South,Cost - West\nJ1,1,2,3\nJ2,4,5,6\n", full, ""},
		{"form turned", "Job Hall int", "Hall,Q [J1],Q [J2]\nH,1,2\n", "1/2", ""},
		{"form with a slip", "Job Agent int default 0", "Job,Q [North],Q [Soth]\nJ1,1,2\n", "", `column "C": there is no Agent "Soth"; did you mean "South"?`},
		{"form of strangers", "Job Agent int default 0", "When,Who,Q [North],Q [South]\n1/2/2026,Zed,1,2\n", "", `column "Who": there is no Job "Zed"`},
		{"form with two questions", "Job Hall int", "Job,Fun [H],Pay [H]\nJ1,1,2\n", "", "any of the questions \"Fun\", \"Pay\" could be the matrix m; say which with `from \"m\", \"Fun\"`"},
		{"form sent twice", "Job Hall int", "Job,Q [H]\nJ1,1\nJ2,2\nJ1,3\n", "", "unless `keep last` after its type"},
		{"grid under a title like a question", "Job Agent int", "Costs - North,,,\nCosts [North],,,\n" + grid, full, ""},
		{"list with a remark like a question", "Job Agent int default 0", "note,job,agent,value\nask: North,J1,West,3\nask [South],J2,West,4\n", "0 0 3/0 0 4", ""},
		{"grid with a row twice", "Job Agent int", grid + "J1,1,2,3\n", "", `row 4, column "A": "J1" also has row 2`},
		{"grid with a column twice", "Job Agent int", swap(grid, "West", "north"), "", `"north" also heads column B`},
		{"grid without a row", "Job Agent int", swap(grid, "J2,4,5,6\n", ""), "", `there is no row for Job "J2"`},
		{"crosses without a column", "Job Agent bool", ",North,South\nJ1,x,\nJ2,,x\n", "", `there is no column for Agent "West"`},
		{"grid with a hole", "Job Agent int", swap(grid, "5", ""), "", `row 3, column "South": m["J2", "South"] has no value`},
		{"grid with a default", "Job Agent number default 0.5", swap(grid, "5", ""), "1 2 3/4 0.5 6", ""},
		{"grid with blanks", "Job Agent int?", swap(grid, "5", "NA"), "1 2 3/4  6", ""},
		{"grid with a bad cell", "Job Agent int", swap(grid, "5", "five"), "", `row 3, column "South": got "five"`},
		{"grid with a long row", "Job Agent int", swap(grid, "5", "5,5"), "", "row 3: the row has 5 cells, but the header has 4"},
		{"marks by the whole grid", "Job Agent number", ";North;South;West\nJ1;1.000;2;3\nJ2;4;5;6,5\n", "1000 2 3/4 5 6.5", ""},
		{"upper half", "Guest Guest int symmetric", ",A,B,C\nA,,1,2\nB,,,3\nC,,,\n", half, ""},
		{"lower half", "Guest Guest int symmetric", ",A,B\nB,1,-\nC,2,3\n", half, ""},
		{"halves that disagree", "Guest Guest int symmetric", ",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,4,0\n", "", `row 4, column "B": m["C", "B"] has another value in row 3; the matrix is symmetric`},
		{"half of crosses", "Guest Guest bool symmetric", ",A,B,C\nA,,x,\nB,,,\nC,,,\n", "false true false/true false false/false false false", ""},
		{"list", "Job Agent int", list, full, ""},
		{"list under titles", "Job Agent int", "Costs\nMade by,Ann,today\n" + list, full, ""},
		{"list headed by ids", "Guest Guest int symmetric", "a,b,value\nA,B,1\nC,A,2\nB,C,3\n", half, ""},
		{"list headed only by ids", "Guest Guest int symmetric", "a,b,c\nA,B,1\nC,A,2\nB,C,3\n", half, ""},
		{"list of texts", "Guest Guest text symmetric default -", "a,b,note\nA,B,kin\n", "- kin -/kin - -/- - -", ""},
		{"list of numbers", "Seat Day int default 0", "s,d,v\n1,2,1\n2,1,2\n", "0 1/2 0", ""},
		{"list turned by its header", "Seat Day int default 0", "Day ID,Seat ID,v\n1,2,9\n", "0 0/9 0", ""},
		{"list with more columns", "Seat Day int default 0", ",note,M,day,seat,value\n0,hi,7,2,1,8\n", "0 7/0 0", ""},
		{"list with unnamed values", "Job Agent int", "a,b,c,d\nJ1,North,1,2\n", "", `head the column of its values "m" or "value"`},
		{"list of pairs", "Job Agent bool", "job,agent\nJ2,West\n", "false false false/false false true", ""},
		{"list of no pairs", "Job Agent int default 1", "job,agent,value\n", "1 1 1/1 1 1", ""},
		{"list without a header", "Job Agent int default 0", "J1,North,1\nJ2,West,2\n", "", "row 1: the table begins with a pair and its value; add a header row"},
		{"list of numbers without a header", "Seat Day int default 0", "1,1,2\n2,1,2\n", "", "add a header row"},
		{"list of pairs without a header", "Job Agent bool", "J1,North\nJ2,West\n", "", "add a header row"},
		{"list with a slip first", "Job Agent int default 0", "a,b,v\nJ9,North,1\nJ1,West,2\n", "", `row 2, column "a": there is no Job "J9"`},
		{"list with two slips first", "Job Agent int default 0", "a,b,v\nJ9,East,1\nJ1,West,2\n", "", "no Job \"J9\"\nno Agent \"East\""},
		{"list of words with two slips first", "Job Agent bool default no", "a,b,v\nJ9,East,yes\nJ1,West,yes\n", "", "no Job \"J9\"\nno Agent \"East\""},
		{"list of pairs with a slip first", "Job Agent bool", "a,b\nJ9,North\nJ1,West\n", "", `no Job "J9"`},
		{"list of numbers with a slip first", "Seat Day int default 0", "a,b,v\n9,1,2\n1,2,2\n", "", `row 2, column "a": there is no Seat "9"`},
		{"list of pairs with two slips first", "Job Agent bool", "a,b\nJ9,East\nJ1,West\n", "false false true/false false false", "row 2: warning: this row is taken as the header"},
		{"grid of numbers with a slip first", "Seat Day int default 0", ",1,2\n9,1,2\n1,2,2\n", "", `no Seat "9"`},
		{"list without a header, with a slip", "Job Agent int default 0", "J9,North,1\nJ2,West,2\n", "", "add a header row"},
		{"list with the matrix's name over ids", "Seat Seat int default 0", "seat,m,v\n1,2,1\n", "0 1/0 0", ""},
		{"list with a pair twice", "Job Agent int", list + "J1,West,3.0\nJ1,South,7\n", "", `row 9, column "cost": m["J1", "South"] has another value in row 3`},
		{"list with pairs missing", "Guest Agent int", "a,b,v\nA,North,1\n", "", "South\nWest\nNorth\nSouth\nm[\"B\", \"West\"] has no value, and neither have 3 more pairs"},
		{"default on the diagonal", "Guest Guest int default 7", "a,b,v\nA,B,1\n", "7 1 7/7 7 7/7 7 7", ""},
		{"one column", "Job Agent int", "J1\nJ2\n", "", "neither a grid nor a list"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f := matrixFixture(t, files{"m.csv": c.text})
			types := strings.SplitN(c.types, " ", 3)
			f.expect(t, f.loadMatrix(f.declareMatrix("m", types[0], types[1], types[2])), c.want, c.says)
		})
	}
}

func TestMatricesInJSON(t *testing.T) {
	for _, text := range []string{
		`{"J1": {"West": 1.125}, "J2": {"North": 2}}`,
		`[{"cost": 1.125, "job": "J1", "agent": "West"}, {"job": "J2", "agent": "North", "cost": 2}]`,
		`[["a", "b", "value"], ["J1", "West", 1.125], ["J2", "North", 2]]`,
		`[{"id": "J1", "West": 1.125}, {"id": "J2", "North": 2}]`,
	} {
		f := matrixFixture(t, files{"m.json": text})
		f.expect(t, f.loadMatrix(f.declareMatrix("m", "Job", "Agent", "number default 0")), "0 0 1.125/2 0 0", "")
	}
}

func TestALargeMatrixOfFewValuesIsSparse(t *testing.T) {
	f := newFixture(t, files{"m.csv": "a,b,v\nP1,P50000,0.25\nP7,P2,3\n"}, Options{})
	f.generate("P", numbered("P", 50_000)...)
	m := f.declareMatrix("m", "P", "P", "number symmetric default 1")
	f.Matrices(m)
	f.expect(t, fmt.Sprint(len(m.Into.Sparse), m.Into.Cells, m.Into.At(49_999, 0), m.Into.At(1, 6), m.Into.At(3, 3)), "4 [] {25 100} {300 100} {100 100}", "")
	f.Matrices(f.declareMatrix("m", "P", "P", "number symmetric"))
	f.expect(t, "", "", "\n\n\n\nneither have 1249974993 more pairs")
}

func TestALargeGridOfDefaultsIsSparse(t *testing.T) {
	ids := numbered("P", 1500)
	var text strings.Builder
	text.WriteString("," + strings.Join(ids, ",") + "\n")
	for _, id := range ids {
		text.WriteString(id + ",5" + strings.Repeat(",0", len(ids)-1) + "\n")
	}
	f := newFixture(t, files{"m.csv": text.String()}, Options{})
	f.generate("P", ids...)
	m := f.declareMatrix("m", "P", "P", "int default 0")
	f.Matrices(m)
	f.expect(t, fmt.Sprint(len(m.Into.Sparse), m.Into.Cells, m.Into.At(9, 0), m.Into.At(0, 9)), "1500 [] {5 1} {0 1}", "")
}

func TestAMatrixFollowsItsEntity(t *testing.T) {
	const form = "When,First,Last,Age,Rank [H],Free [H]\n1,Ann,Lee,30,1st,yes\n2,Ann,Wu,40,2nd,no\n3,ann,lee,30,3rd,no\n,Total,,70,,\n"
	f := matrixFixture(t, files{"m.csv": form, "other.csv": "Last,First,H\nLee,Ann,9\nWu,Ann,8\nLee,Ann,7\nSam,,1\n"})
	people := f.declare("P", "m", "id: text from First")
	people.Fields[0].More, people.Selection = []string{"Last"}, Selection{Except: []string{"Total"}, KeepLast: true}
	f.load(people)
	rank, free, other := f.declareMatrix("rank", "P", "Hall", "int"), f.declareMatrix("m", "P", "Hall", "bool"), f.declareMatrix("other", "P", "Hall", "int")
	rank.Table.Name, free.Question, other.Selection = "m", "free", Selection{Except: []string{"Sam"}, KeepLast: true}
	f.expect(t, f.loadMatrix(rank)+" "+f.loadMatrix(free)+" "+f.loadMatrix(other), "2/3 false/false 8/7", "")
	free.Question = "Paid"
	f.expect(t, f.loadMatrix(free), "", `there is no question "Paid"; the table has "Rank", "Free"`)
}

func TestAGridUnderSeveralRows(t *testing.T) {
	for ids, header := range map[string]string{
		"Mon am|Mon pm|Tue am":                               "name,Mon,,Tue\n,am,pm,am\n",
		"Mon 9am|Mon 2pm|Tue 9am":                            "Poll\n,Mon,Mon,Tue\nname,09:00,14:00,09:00\n",
		"2026-01-05 09:00|2026-01-05 14:00|2026-01-06 09:00": ",January 2026,,\n,Mon 5,,Tue 6\nname,9:00 AM,2:00 PM,9:00 AM\n",
	} {
		f := newFixture(t, files{"m.csv": header + "Ann,x,,\nBo,,x,x\n"}, Options{})
		f.generate("Slot", strings.Split(ids, "|")...)
		f.load(f.declare("P", "m"))
		f.expect(t, f.loadMatrix(f.declareMatrix("m", "P", "Slot", "bool")), "true false false/false true true", "")
	}
}
