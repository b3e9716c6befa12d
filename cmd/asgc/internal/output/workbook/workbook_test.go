package workbook_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/cmd/asgc/internal/output/workbook"
	"asgc/compile"
	"asgc/lang"
)

func solution(t *testing.T, source string, assignments compile.Assignments) *view.Solution {
	t.Helper()
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	file, err := lang.Parse("R&D.asg", []byte(source))
	must(err)
	model, err := compile.Compile(t.Context(), file, compile.Options{})
	must(err)
	result, err := backends.Check(model, assignments)
	must(err)
	s, err := view.NewSolution(file.Name(), model, result)
	must(err)
	return s
}

func TestSheets(t *testing.T) {
	s := solution(t, `entity Judge { lead: bool, code: int?, born: date } rows """
		name,lead,code,born
		=1+1,yes,1234567890123456,1899-01-02
		007,no,,1990-05-06
		Idle,no,-3,2000-01-01
		"""
		entity Match { at: time } rows """
		name,at
		M1,09:30
		M2,18:00
		"""
		assign Judge to Match { Judge.matches: at most 1, Match.panel: 2 }
		maximize "=leads" weight 1.5 for m in Match, j in m.panel: j.lead`,
		compile.Assignments{"Match.panel": {"M1": {"=1+1", "007"}}})
	var file bytes.Buffer
	if err := workbook.Write(&file, s); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	// Dates and times are shown as the numbers that they are stored as.
	for sheet, want := range map[string]string{
		"By group": `Match,Judge,Match.at,Judge.lead,Judge.code,Judge.born
			M1,=1+1,0.3958333333333333,yes,1234567890123456,1899-01-02
			M1,007,0.3958333333333333,no,,32999
			M2,,0.75`,
		"By item": `Judge,Match,Match.at,Judge.lead,Judge.code,Judge.born
			=1+1,M1,0.3958333333333333,yes,1234567890123456,1899-01-02
			007,M1,0.3958333333333333,no,,32999
			Idle,,,no,-3,36526`,
		"As solved": "Match,Judge\nM1,=1+1\nM1,007\nM2",
		"Summary": `R&D.asg
			Status,not valid: 1 rule broken
			To edit,Change the sheet "By group", then run asgc check.

			Sizes,count,with none,fewest,most,in all
			Match.panel,2,1,0,2,2
			Judge.matches,3,1,0,1,2

			Goal,aim,value,priority
			=leads,maximize,1.5,0

			Broken rule,times
			Match.panel: 2,1
			    Match M2 has 0, want 2`,
	} {
		rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
		var lines []string
		for _, row := range rows {
			lines = append(lines, strings.Join(row, ","))
		}
		if got := strings.Join(lines, "\n"); err != nil || got != strings.ReplaceAll(want, "\t", "") {
			t.Errorf("%s: got %v\n%s\nwant\n%s", sheet, err, got, want)
		}
	}
}

func TestAnIDThatWouldNotReadBackIsRefused(t *testing.T) {
	for _, id := range []string{"a\x01b", strings.Repeat("x", excelize.TotalCellChars+1)} {
		s := solution(t, `entity A for name in {"`+id+`"} assign A to A { A.x: any, A.y: any }`, compile.Assignments{"A.y": {}})
		var file bytes.Buffer
		if err := workbook.Write(&file, s); err == nil || !strings.Contains(err.Error(), "cannot hold the id") || file.Len() > 0 {
			t.Errorf("got %v and %d bytes, want a refusal", err, file.Len())
		}
	}
}
