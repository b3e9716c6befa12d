package load

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"asgc/compile/ir"
)

const (
	panel    = "Judge.matches Match.panel"
	reserves = "Judge.standby Match.reserves"
	clerks   = "Clerk.matches Match.clerks"
	peers    = "Judge.reviews Judge.reviewers"
	rooms    = "Match.rooms Room.matches"
)

// model takes assigns such as panel.
func (f *fixture) model(assigns ...string) *ir.Model {
	f.generate("Judge", "Ann", "Bo", "007", "=1+1", "'=1+1", "Lee, Cy", "12")
	f.generate("Match", "1-2", "M2")
	f.generate("Clerk", "Ann", "Di")
	f.generate("Room", "R")
	m := &ir.Model{}
	for i, written := range assigns {
		assign := &ir.Assign{Index: i}
		for side, role := range strings.Fields(written) {
			owner, name, _ := strings.Cut(role, ".")
			assign.Roles[side] = ir.Role{Owner: f.entityNamed(owner), Name: name}
		}
		m.Assigns = append(m.Assigns, assign)
	}
	return m
}

// describe writes pairs as group:item, forbidden ones as group!item, and a slash between assigns.
func describe(m *ir.Model, s *Solution) string {
	if s == nil {
		return ""
	}
	var assigns []string
	for i, assign := range m.Assigns {
		var pairs []string
		for k, a := range []ir.Assignment{s.Assigned, s.Forbidden} {
			for group, items := range a[i] {
				for _, item := range items {
					pairs = append(pairs, assign.Roles[ir.GroupSide].Owner.IDs[group]+":!"[k:k+1]+assign.Roles[ir.ItemSide].Owner.IDs[item])
				}
			}
		}
		assigns = append(assigns, strings.Join(pairs, " "))
	}
	if s.Dropped != nil {
		assigns = append(assigns, fmt.Sprint(s.Dropped))
	}
	return strings.Join(assigns, "/")
}

func (f *fixture) readSolution(name string, options SolutionOptions, assigns ...string) string {
	m := f.model(assigns...)
	return describe(m, f.ReadSolution(m, filepath.Join(f.folder, name), options))
}

func TestEveryFormOfASolutionEqualsTheCleanOne(t *testing.T) {
	const clean = "Match,Judge\n1-2,Ann\n1-2,007\nM2,'=1+1\nM2,12\n"
	const asJSON = `{"status": "optimal", "assignments": {"Match.panel": {"1-2": ["007", "Ann"], "M2": ["=1+1", "12"]}}}`
	for name, text := range map[string]string{
		"clean.csv":    clean,
		"columns.csv":  "Spring Cup\n\nJudge.lead; JUDGE ;match;Match.home\r\nno;ann;1-2;X\r\n;007;1-2\r\n;12.0;m2\r\n;'=1+1;M2\r\n",
		"wide.tsv":     encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), swap(clean, ",", "\t")),
		"bare.csv":     swap(clean, "'", ""),
		"sets.csv":     "match,panel\n1-2,\"Ann, 007\"\nM2,12; '=1+1\n",
		"byitem.csv":   "judge,matches\nAnn,1-2\n007,1-2\n12,M2\n=1+1,M2\n",
		"general.csv":  swap(clean, "Match,Judge", "group,item"),
		"clean.json":   asJSON,
		"extension":    asJSON,
		"edited.json":  "\ufeff" + swap(asJSON, `"12"`, "12", "Match.panel", "match.Panel", "Ann", " ann"),
		"items.json":   `{"assignments": {"Judge.matches": {"Ann": "1-2", "007": ["1-2"], "12": ["M2"], "=1+1": ["M2"], "Bo": null}}}`,
		"single.xlsx":  workbookOf(t, sheetOf("Plan", swap(clean, "'", ""))),
		"notes.xlsx":   workbookOf(t, sheetOf("Read me", "Ask the judge"), sheetOf("Plan", swap(clean, "'", ""))),
		"merged.xlsx":  workbookOf(t, sheetOf("a", "Match,Judge\n1-2,Ann\n,007\nM2,=1+1\n,12"), merged("A2", "A3"), merged("A4", "A5")),
		"summary.xlsx": workbookOf(t, sheetOf("Summary", "status,optimal"), sheetOf(byGroup, swap(clean, "'", ""))),
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, files{name: text}, Options{})
			f.expect(t, f.readSolution(name, SolutionOptions{}, panel), "1-2:Ann 1-2:007 M2:=1+1 M2:12", "")
		})
	}
}

func TestSolutions(t *testing.T) {
	var strict SolutionOptions
	lenient, pins := SolutionOptions{Lenient: true}, SolutionOptions{Pins: true}
	one, two := []string{panel}, []string{panel, clerks}
	cases := []struct {
		name       string
		assigns    []string
		options    SolutionOptions
		text       string
		want, says string
	}{
		{"one group type", two, strict, "Match,Judge,Clerk\nM2,Ann,\nM2,,Ann\n1-2,,\n1-2,Bo,Di\n", "1-2:Bo M2:Ann/1-2:Di M2:Ann", ""},
		{"the same types", []string{panel, reserves}, strict, "Match,Match.panel,Match.reserves\nM2,Ann,\nM2,,Bo\n", "M2:Ann/M2:Bo", ""},
		{"the same types, untold", []string{panel, reserves}, strict, "Match,Judge\nM2,Ann\n", "", "no column \"Match.panel\"\nno column \"Match.reserves\""},
		{"a type to itself", []string{peers}, strict, "Judge.reviewers,Judge\nAnn,Bo\n", "Bo:Ann", ""},
		{"a chain", []string{panel, rooms}, strict, "Match,Room,Judge,Room.matches\nM2,,Ann,\n,R,,1-2\n", "M2:Ann/R:1-2", ""},
		{"a chain by hand", []string{panel, rooms}, strict, "Room,Match,Judge\nR,M2,Ann\n,1-2,Bo\n", "1-2:Bo M2:Ann/R:M2", ""},
		{"apostrophes and commas", one, strict, "Match,Judge\nM2,''=1+1\nM2,\"Lee, Cy\"\n", "M2:'=1+1 M2:Lee, Cy", ""},
		{"unknown ids", one, strict, "Match,Judge\nM2,Anm\n02-Jan,7\nM2,\"Lee, Di\"\n", "", `s, row 2, column "Judge": there is no Judge "Anm"; did you mean "Ann"?` +
			"\nspreadsheets turn ids such as \"1-2\" into dates\ndrop leading zeros\nno Judge \"Lee, Di\""},
		{"gone", one, lenient, "Match,Judge\nM2,Zed\nM9,Bo\nM2,Ann\n1-2,Zed\n", "M2:Ann/map[Match.panel:map[1-2:[Zed] M2:[Zed] M9:[Bo]]]",
			"warning: there is no Judge \"Zed\", so its pairs are dropped\nwarning: there is no Match \"M9\""},
		{"twice", one, strict, "Match,Judge\nM2,Ann\nM2,ann\n", "M2:Ann", `row 3, column "Judge": warning: "ann" in "M2" is listed twice`},
		{"no group", one, strict, "Match,Judge\nM2,Ann\n,Bo\n", "M2:Ann", `row 3, column "Match": warning: the cell is empty, so "Bo" is in no group`},
		{"no column", two, strict, "Match,Judge\nM2,Ann\n", "", `there is no column "Clerk"`},
		{"no column, leniently", two, lenient, "Match,Judge\nM2,Ann\n", "M2:Ann/", `warning: there is no column "Clerk"`},
		{"another file altogether", one, lenient, "a,b\n1,2\n", "", "no column \"Match\"\nno column \"Judge\""},
		{"empty", one, strict, "", "", "the table is empty"},
		{"pins", two, pins, "Match,Judge,Forbidden\nM2,Ann,\nM2,Bo,x\n1-2,Bo,no\n", "1-2:Bo M2:Ann M2!Bo/", ""},
		{"pins at odds", one, pins, "Match,Judge,forbidden\nM2,Ann,\nM2,Ann,yes\nM2,Bo,maybe\n", "", "both fixed and forbidden\ngot \"maybe\""},
		{"pins with a slip", one, pins, "Match,Judge,forbiden\nM2,Ann,yes\n", "", `did you mean "forbiden"?`},
		{"pins with another header", one, pins, "Match,Judge,Judge.lead,Note,never\nM2,Ann,yes,ask,yes\n", "M2:Ann", `column "never": warning: the column is not read`},
		{"items in the next cell", one, strict, "Match,Judge,,\nM2,Ann,Bo,ask\n", "M2:Ann", `column "C": warning: the column is not read; to add "Bo"`},
		{"ditto for the group", one, strict, "Match,Judge\nM2,Ann\n\",Bo\n", "M2:Ann M2:Bo", "the ditto mark in column A"},
		{"JSON pins under another key", one, pins, `{"assignments": {}, "never": {"Match.panel": {"M2": ["Bo"]}}}`, "", `warning: the key "never" is ignored`},
		{"pins as a start", one, lenient, "Match,Judge,forbidden\nM2,Ann,yes\nM2,Bo\n", "M2:Bo", "warning: forbidden pairs count only with --pin"},
		{"JSON pins", two, pins, `{"forbidden": {"Match.clerks": {"M2": ["Di"]}}}`, "/M2!Di", ""},
		{"JSON pins with a slip", one, pins, `{"assignments": {}, "forbiden": {}}`, "", `warning: the key "forbiden" is ignored; did you mean "forbidden"?`},
		{"JSON without an assign", two, strict, `{"assignments": {"Match.panel": {"M2": ["Bo"]}}}`, "M2:Bo/", "warning: nothing is given for Match.clerks"},
		{"JSON with unknown names", one, strict, `{"assignments": {"Match.pannel": {}, "Match.panel": {"M3": [], "M2": ["Anm"]}}}`, "",
			"did you mean \"Match.panel\"?\nno Match \"M3\"\n" + `s, "Match.panel", "M2": there is no Judge "Anm"`},
		{"JSON with an old assign", one, lenient, `{"assignments": {"Old.x": {"G": ["I"]}, "Match.panel": {}}}`, "/map[Old.x:map[G:[I]]]", "warning: the model has no assign"},
		{"JSON with a group twice", one, strict, `{"assignments": {"Match.panel": {"M2": ["Ann"], "M2": ["Bo"]}}}`, "", `the key "M2" appears twice`},
		{"JSON of no answer", one, lenient, `{"status": "infeasible", "assignments": null}`, "", `the file has no "assignments"`},
		{"JSON of another shape", one, strict, `{"assignments": {"Match.panel": [["Ann"]]}}`, "", "want an object"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			f := newFixture(t, files{"s": c.text}, Options{})
			f.expect(t, f.readSolution("s", c.options, c.assigns...), c.want, c.says)
		})
	}
}

func TestAnEditInTheByItemSheetIsNotLost(t *testing.T) {
	const solved, moved, fewer = "Match,Judge\nM2,Ann\nM2,Bo", "Match,Judge\nM2,Ann\n1-2,Bo", "Match,Judge\nM2,Ann"
	const unedited = "Judge,Match\n12,\nbo,M2\nAnn,M2"
	for name, c := range map[string]struct{ groups, items, original, want, says string }{
		"no edit":         {solved, unedited, solved, "M2:Ann M2:Bo", ""},
		"by group":        {moved, unedited, solved, "1-2:Bo M2:Ann", ""},
		"both":            {moved, moved, solved, "1-2:Bo M2:Ann", ""},
		"by item":         {solved, moved, solved, "", "\"Bo\" in \"M2\" is in \"By group\" but not in this sheet\n" + `sheet "By item", row 3: "Bo" in "1-2" is in this sheet but not in "By group"`},
		"removed by item": {solved, fewer, solved, "", "but not in this sheet"},
		"both, unalike":   {fewer, moved, solved, "", "is in this sheet but not"},
		"no original":     {fewer, unedited, "", "", "or delete this sheet"},
		"only by item":    {"", unedited, solved, "M2:Ann M2:Bo", ""},
	} {
		t.Run(name, func(t *testing.T) {
			edits := []edit{sheetOf(byItem, c.items)}
			if c.groups != "" {
				edits = append(edits, sheetOf(byGroup, c.groups))
			}
			if c.original != "" {
				edits = append(edits, sheetOf(asSolved, c.original), hidden(asSolved))
			}
			f := newFixture(t, files{"s.xlsx": workbookOf(t, edits...)}, Options{})
			f.expect(t, f.readSolution("s.xlsx", SolutionOptions{Lenient: true}, panel), c.want, c.says)
		})
	}
}
