package load

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// An edit changes a workbook.
type edit func(t testing.TB, book *excelize.File)

func workbookOf(t testing.TB, edits ...edit) string {
	t.Helper()
	book := excelize.NewFile()
	for _, change := range edits {
		change(t, book)
	}
	buffer, err := book.WriteToBuffer()
	must(t, err)
	return buffer.String()
}

// sheetOf adds a sheet of text cells, from lines with commas.
func sheetOf(name, text string) edit {
	return func(t testing.TB, book *excelize.File) {
		_, err := book.NewSheet(name)
		must(t, err)
		for i, line := range strings.Split(text, "\n") {
			cells := strings.Split(line, ",")
			must(t, book.SetSheetRow(name, fmt.Sprint("A", i+1), &cells))
		}
	}
}

// cellOf sets a cell of the sheet "a", with a built-in or a custom format.
func cellOf[Value any, Format int | string](cell string, value Value, format Format) edit {
	return func(t testing.TB, book *excelize.File) {
		var style excelize.Style
		switch format := any(format).(type) {
		case int:
			style.NumFmt = format
		case string:
			style.CustomNumFmt = &format
		}
		id, err := book.NewStyle(&style)
		must(t, err)
		must(t, book.SetCellValue("a", cell, value))
		must(t, book.SetCellStyle("a", cell, cell, id))
	}
}

func merged(first, last string) edit {
	return func(t testing.TB, book *excelize.File) { must(t, book.MergeCell("a", first, last)) }
}

func formula(cell, text string) edit {
	return func(t testing.TB, book *excelize.File) { must(t, book.SetCellFormula("a", cell, text)) }
}

func hidden(sheet string) edit {
	return func(t testing.TB, book *excelize.File) { must(t, book.SetSheetVisible(sheet, false)) }
}

func in1904(t testing.TB, book *excelize.File) {
	must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
}

// typedJudges is cleanJudges as a spreadsheet holds it, under a merged title.
func typedJudges() []edit {
	at := func(month time.Month, day, hour, minute int) time.Time {
		return time.Date(2026, month, day, hour, minute, 0, 0, time.UTC)
	}
	return []edit{
		sheetOf("a", "Judges\n\n"+cleanJudges), merged("A1", "H1"),
		cellOf("A5", 7, "000"), cellOf("A6", 12, 2), cellOf("B4", true, 0), cellOf("B5", false, 0),
		cellOf("C4", 1234.5, 3), cellOf("C5", 0.25, 9), cellOf("C6", -2, `#,##0.00 "days";[Red]-#,##0.00`), cellOf("D4", 1200, "[$€-407] #,##0"),
		cellOf("E4", at(1, 5, 9, 30), 22), cellOf("E5", at(2, 13, 14, 0), "dd/mm/yyyy"), cellOf("E6", at(3, 1, 0, 15), `[$-409]mmm d\, yy h:mm AM/PM`),
	}
}

func renamed(name string) edit {
	return func(t testing.TB, book *excelize.File) { must(t, book.SetSheetName("a", name)) }
}

func TestAWorkbookEqualsTheCleanFile(t *testing.T) {
	named := workbookOf(t, append(typedJudges(), renamed("Head Judges"), sheetOf("Notes", "hello"))...)
	for name, c := range map[string]struct {
		data  files
		paths []string
	}{
		"as the path":     {files{"cup.xlsx": named}, []string{"cup.xlsx"}},
		"in the folder":   {files{"cup.xlsx": named, "~$cup.xlsx": named}, nil},
		"named and alone": {files{"head_judges.xlsx": workbookOf(t, append(typedJudges(), sheetOf("old", "x"), hidden("old"))...)}, nil},
		"called CSV":      {files{"head_judges.csv": named}, nil},
		"from 1904":       {files{"head_judges.xlsx": workbookOf(t, append([]edit{in1904}, typedJudges()...)...)}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, c.data, Options{Paths: c.paths})
			f.expect(t, f.loadJudges(), loadedJudges, "")
		})
	}
}

func TestWorkbookCells(t *testing.T) {
	cases := []struct {
		typ        string
		edits      []edit
		want, says string
	}{
		{"date", []edit{cellOf("B2", 46053, 14)}, "r|2026-01-31", ""},
		{"date", []edit{in1904, cellOf("B2", 46053, 14)}, "r|2030-02-01", ""},
		{"date", []edit{cellOf("B2", 46053, 0)}, "", "this is a plain number, so give the cell a date or time format"},
		{"date", []edit{sheetOf("a", "id,x\nr\ns,13/01/2026"), cellOf("B2", 46143, 14)}, "r|2026-05-01\ns|2026-01-13", "may have swapped day and month"},
		{"date", []edit{sheetOf("a", "id,x\nr\ns,13/01/2026"), cellOf("B2", 46053, 14)}, "r|2026-01-31\ns|2026-01-13", ""},
		{"text", []edit{cellOf("B2", 46053, "mmm yy")}, "r|2026-01-31", ""},
		{"time", []edit{cellOf("B2", 0.604166666666, 20)}, "r|14:30", ""},
		{"time", []edit{in1904, cellOf("B2", 0.5, 18)}, "r|12:00", ""},
		{"time", []edit{cellOf("B2", 1.0625, "[h]:mm")}, "r|25:30", ""},
		{"datetime", []edit{cellOf("B2", 46053.99999999, 22)}, "r|2026-02-01 00:00", ""},
		{"int", []edit{cellOf("B2", 46053, 16)}, "", "the spreadsheet holds a date or a time here"},
		{"number", []edit{cellOf("B2", 1.234, 0)}, "r|1.234", ""},
		{"text", []edit{cellOf("B2", 0.30000000000000004, 0)}, "r|0.3", ""},
		{"text", []edit{cellOf("B2", "a_x000D_\nb", 0)}, "r|a\nb", ""},
		{"int?", []edit{formula("B2", "1+1")}, "", `a.xlsx, sheet "a", row 2, column "x": the formula was saved without its result`},
		{"int?", []edit{formula("C2", "1+1")}, "r|", ""},
		{"text", []edit{sheetOf("a", "id,x\nr,top\ns\nt,own"), merged("B2", "B3")}, "r|top\ns|top\nt|own", ""},
		{"text", []edit{sheetOf("a", "id,x,,y\nr,1,2,3"), merged("B1", "C1")}, "r|1", ""},
		{"text", []edit{sheetOf("a", "id,About,\n,x,y\nr,1,2"), merged("A1", "A2"), merged("B1", "C1")}, "r|1", ""},
		{"text", []edit{sheetOf("a", "id,x,Place,\n,,east,north\nr,1,2,3"), merged("A1", "A2"), merged("B1", "B2"), merged("C1", "D1")}, "r|1", ""},
		{"int?", []edit{func(t testing.TB, book *excelize.File) { must(t, book.SetRowVisible("a", 2, false)) }}, "r|", "row 2: warning: hidden rows are read"},
		{"int?", []edit{renamed("b"), sheetOf("c", "id,x")}, "", `both the sheets "b" and "c" hold a table; name the one to read "a"`},
		{"int?", []edit{renamed("b"), sheetOf("c", "Fill in by Friday")}, "r|", ""},
		{"number", []edit{sheetOf("a", "id,x\nr\ns"), cellOf("B2", 0.8, 9), cellOf("B3", 50, 0)}, "r|0.8\ns|50", `"50" is read as it stands, but "80%"`},
		{"time", []edit{cellOf("B2", 9.3, 0)}, "", "write a colon between the hours and the minutes"},
		{"time", []edit{cellOf("B2", 0.5, 0)}, "", "give the cell a date or time format"},
		{"text", []edit{sheetOf("a", "id,x\nr,top\nYear 7\ns,own\nt,own"), merged("B2", "B3")}, "r|top\nYear 7|top\ns|own\nt|own", ""},
		{"set of int", []edit{sheetOf("a", "id,x\nr,1,2"), merged("B1", "C1")}, "r|{1 2}", ""},
	}
	for _, c := range cases {
		t.Run(c.typ+c.want, func(t *testing.T) {
			f := newFixture(t, files{"a.xlsx": workbookOf(t, append([]edit{sheetOf("a", "id,x\nr")}, c.edits...)...)}, Options{})
			f.expect(t, f.load(f.declare("A", "a", "x: "+c.typ)), c.want, c.says)
		})
	}
}

func TestASheetAndAFileOfOneName(t *testing.T) {
	f := newFixture(t, files{"a.csv": "id\n", "cup.xlsx": workbookOf(t, sheetOf("A", "id"))}, Options{})
	f.expect(t, f.load(f.declare("A", "a")), "", `both a.csv and cup.xlsx, sheet "A" could be the table "a"`)
}

// editInLibreOffice opens a workbook, runs Basic statements on its "sheets", and saves it.
func editInLibreOffice(t *testing.T, path, statements string) {
	t.Helper()
	if _, err := exec.LookPath("soffice"); err != nil && os.Getenv("CI") == "true" {
		t.Fatal("LibreOffice is not installed")
	} else if err != nil {
		t.Skip("LibreOffice is not installed")
	}
	// A profile that is marked as set up keeps the macro library it is given.
	profile := files{
		"user/registrymodifications.xcu": `<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Setup/Office">` +
			`<prop oor:name="ooSetupInstCompleted" oor:op="fuse"><value>true</value></prop></item></oor:items>`,
		"user/basic/script.xlc": `<library:libraries xmlns:library="http://openoffice.org/2000/library">` +
			`<library:library library:name="Standard" library:link="false"/></library:libraries>`,
		"user/basic/Standard/script.xlb": `<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard">` +
			`<library:element library:name="Test"/></library:library>`,
		"user/basic/Standard/Test.xba": `<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Test" script:language="StarBasic">
			Sub Edit
			Dim options(0) As New com.sun.star.beans.PropertyValue
			options(0).Name = "Hidden" : options(0).Value = True
			book = StarDesktop.loadComponentFromURL(ConvertToURL("` + path + `"), "_blank", 0, options())
			sheets = book.Sheets
			` + statements + `
			book.calculateAll() : book.store() : book.close(True)
			End Sub</script:module>`,
	}.write(t)
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	profileURL := "file:///" + strings.TrimPrefix(filepath.ToSlash(profile), "/")
	command := exec.CommandContext(ctx, "soffice", "-env:UserInstallation="+profileURL, "--headless", "--norestore", "macro:///Standard.Test.Edit")
	command.WaitDelay = time.Second
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("soffice: %v\n%s", err, output)
	}
}

func TestAWorkbookThatLibreOfficeHasEdited(t *testing.T) {
	const solved = "Match,Judge\n1-2,007\n1-2,=1+1\nM2,Ann"
	folder := files{"cup.xlsx": workbookOf(t, append(typedJudges(),
		cellOf("D5", 99, 0), formula("D6", "D4*12.5"), formula("G5", `IF(B5,"x","")`), renamed("head_judges"),
		sheetOf("faulty", "id,x\nr"), sheetOf(byGroup, solved), sheetOf(byItem, solved), sheetOf(asSolved, solved), hidden(asSolved),
	)...)}.write(t)
	path := filepath.Join(folder, "cup.xlsx")
	editInLibreOffice(t, path, `
		judges = sheets.getByName("head_judges")
		judges.getCellRangeByName("D5").Value = 3
		judges.getCellRangeByName("F6").Formula = "=PROPER(""oslo"")"
		judges.Rows.insertByIndex(4, 1)
		judges.Columns.insertByIndex(0, 1)
		sheets.getByName("faulty").getCellRangeByName("B2").Formula = "=1/0"
		sheets.getByName("By group").getCellRangeByName("B4").String = "Bo"`)

	f := fixtureIn(t, folder, Options{})
	f.expect(t, f.loadJudges(), loadedJudges, "")
	f.expect(t, f.load(f.declare("A", "faulty", "x: text")), "", `row 2, column "x": the cell holds the formula error "#DIV/0!"`)
	f = fixtureIn(t, folder, Options{})
	f.expect(t, f.readSolution("cup.xlsx", SolutionOptions{}, panel), "1-2:007 1-2:=1+1 M2:Bo", "")
}
