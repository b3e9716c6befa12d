package workspace

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/compile"
)

func TestThePlanFollowsTheTablesAsFarAsItFits(t *testing.T) {
	d := seated(t)
	d.must(d.Mark(d.revision(), "pin", d.spot("Bo")))
	d.write("guests.csv", "name,team,avoids\nEd,legal,\nDi,legal,\nCy,legal,\nAnn,sales,Di\n")
	page := d.await(func(_ News, p *Page) bool { return p.Misfits != "" })
	d.want(d.plan()+"; "+page.Misfits, "Oak: Cy Ann, Elm: Di; Bo in Elm")
	d.must(d.move("Ed", "Elm"))

	// While a table cannot be read the board stays, but nothing is solved or handed out from it.
	d.write("guests.csv", "name,teem,avoids\nAnn,sales,\n")
	page = d.await(func(_ News, p *Page) bool { return !p.Sound })
	d.want(d.plan()+"; "+page.Verdict.Word, "Oak: Cy Ann, Elm: Ed Di; errors")
	_, err := d.Download("csv", "")
	d.refuses(err, "has errors")
	d.refuses(d.Start(d.revision(), Order{Mode: Solve}), "has errors")

	d.write("guests.csv", guests)
	page = d.await(func(_ News, p *Page) bool { return p.Sound })
	d.want(d.plan()+"; "+page.Misfits, "Oak: Ann Cy, Elm: Bo* Di; Ed in Elm")
	d.must(d.Act(d.revision(), "forget"))
	d.want(d.Page().Misfits, "")
}

func TestAModelThatLacksATableOrAValueComesToLife(t *testing.T) {
	d := newDesk(t, "param size: int\nentity Cook from \"staff/cooks\" {}\nassign Cook to Cook { Cook.a: size, Cook.b: any }\n")
	if page := d.Page(); page.Board != nil || len(page.Diagnostics) != 2 {
		t.Fatalf("got %+v", page)
	}
	d.must(d.Set(d.revision(), Setting{"set", "size", "1"}))
	d.must(os.Mkdir(filepath.Join(d.folder, "staff"), 0o700))
	d.write("staff/cooks.txt", "name\nAnn\n")
	d.want(d.await(func(_ News, p *Page) bool { return p.Sound }).Verdict.Word, "no plan yet")
	d.write("staff/cooks.txt", "name\nAnn\nBo\n")
	d.want(d.await(func(_ News, p *Page) bool { return p.Facts[0].Value == "2" }).Board.Types[0].IDs[1], "Bo")
}

func TestSettingsOutlastARestartAndYieldToFlags(t *testing.T) {
	d := seated(t)
	d.want(fmt.Sprint(d.Page().Params, d.Page().Rules), "[{seats  3}] [{feud forbid false false  1} {colleagues avoid true false  2}]")
	d.must(d.Set(d.revision(), Setting{"set", "seats", "1"}))
	d.must(d.Set(d.revision(), Setting{"off", "feud", ""}))
	d.want(d.verdict(), "not valid: 1 rule broken")
	d.must(d.Close())
	d = d.open("dinner.asg", Options{Options: compile.Options{Set: map[string]string{"seats": "2"}}})
	d.want(fmt.Sprint(d.verdict(), d.Page().Rules[0].Off), "feasible: objective 0true")

	// A setting whose name has left the model does no harm.
	d.write("dinner.asg", strings.ReplaceAll(dinner, "feud", "quarrel"))
	if page := d.await(func(_ News, p *Page) bool { return p.Rules[0].Name == "quarrel" }); !page.Sound {
		t.Error(page.Diagnostics)
	}
}

func TestTwoWorkspacesOfOneModelLoseNoEdit(t *testing.T) {
	first := seated(t)
	second := first.open("dinner.asg", Options{})
	seen := second.revision()
	first.must(first.move("Bo", "Oak"))
	if err := second.Move(seen, second.spot("Cy"), second.spot("Elm")); !errors.Is(err, ErrStale) {
		t.Errorf("got %v, want ErrStale", err)
	}
	second.must(second.move("Cy", "Elm"))
	first.await(func(_ News, p *Page) bool { return p.Undo == "move Cy to Elm" })
	first.want(first.plan(), "Oak: Ann Bo, Elm: Cy Di")
}

func TestAStateThatCannotBeSavedIsReported(t *testing.T) {
	d := seated(t)
	d.write(".dinner.asg.json", "notes of my own")
	d.must(d.move("Bo", "Oak"))
	d.want(d.plan()+"; "+d.read(".dinner.asg.json"), "Oak: Ann Bo Cy, Elm: Di; notes of my own")
	if trouble := d.Page().Trouble; len(trouble) != 1 || !strings.Contains(trouble[0], "not being saved") {
		t.Errorf("got %q", trouble)
	}
	d.refuses(d.Close(), "another program has changed")
}

func TestSavingTheModel(t *testing.T) {
	windows := func(text string) string { return byteOrderMark + strings.ReplaceAll(text, "\n", "\r\n") }
	d := newDesk(t, windows(dinner))
	editor := d.Editor()
	d.want(editor.Text, dinner)
	draft := saved.Draft{Text: dinner + `require "é😀" for g in Guest: g.tem == "x"` + "\n", Base: editor.Digest}
	found, err := d.CheckDraft(t.Context(), draft)
	d.must(err)
	d.want(fmt.Sprint(found), `[{false line 8 Guest has no field "tem" did you mean "team"? 8 32 3}]`)

	// The draft outlasts a restart, during which the file changes.
	d.must(d.KeepDraft(&draft))
	d.must(d.Close())
	theirs := windows(dinner + "# from an editor\n")
	d.write("dinner.asg", theirs)
	d = d.open("dinner.asg", Options{})
	if err := d.SaveModel(*d.Editor().Draft); !errors.Is(err, ErrChangedOnDisk) {
		t.Errorf("got %v, want ErrChangedOnDisk", err)
	}
	d.want(d.read("dinner.asg")+d.Editor().Draft.Text, theirs+draft.Text)

	draft.Base = d.Editor().Digest
	d.must(d.SaveModel(draft))
	if d.want(d.read("dinner.asg"), windows(draft.Text)); d.Page().Drafted || d.Page().Sound {
		t.Error("want the draft gone, and its error in the page")
	}
}

func TestAnEditKeepsTheLineEnds(t *testing.T) {
	for _, text := range []string{"a\nb\n", "a\r\nb\r\n", "a\rb\r", byteOrderMark + "a\nb"} {
		if s := sourceOf([]byte(text)); string(s.replaced(s.text()).data) != text || !strings.HasPrefix(s.text(), "a\nb") {
			t.Errorf("%q is edited as %q and saved as %q", text, s.text(), s.replaced(s.text()).data)
		}
	}
}

func TestAModelInAnotherEncodingIsNotRewritten(t *testing.T) {
	d := newDesk(t, "# caf\xe9\n"+dinner)
	d.refuses(d.SaveModel(saved.Draft{Text: dinner, Base: d.Editor().Digest}), "not in UTF-8")
	if d.want(d.read("dinner.asg"), "# caf\xe9\n"+dinner); d.Editor().ReadOnly == "" {
		t.Error("the editor is not read-only")
	}
}

func TestTablesShowWarningsOnTheirCells(t *testing.T) {
	d := newDesk(t, dinner)
	d.write("guests.csv", "Our dinner\n\nname,Team,avoids,phone\nAnn,sales,Di,1\nBo,legal,,2\nCy,legal,,3\nDi,Sales,,4\n")
	d.await(func(_ News, p *Page) bool { return len(p.Diagnostics) > 0 })
	table := d.Data(1).Tables[0]
	d.want(fmt.Sprint(table.Summary, table.Notes), "4 rows from guests.csv[header: row 3 skipped: row 1 (above the header) not read: phone]")
	if len(table.Rows) != 2 || len(table.Diagnostics) != 1 {
		t.Fatalf("got %+v, want the first row and the one with the warning", table)
	}
	if row := table.Rows[1]; row.Cells[2] != "Sales" || len(row.Marks) != 1 || !strings.Contains(row.Marks[2][0], "only in case") {
		t.Errorf("got %+v", row)
	}
	if strict := d.open("dinner.asg", Options{Strict: true}); strict.Page().Sound {
		t.Error("--strict lets the warning pass")
	}
}

func TestOnlyTheStateIsWritten(t *testing.T) {
	d := seated(t)
	d.search(Order{Mode: Solve})
	_, err := d.Download("workbook", "")
	d.must(errors.Join(err, d.Close()))
	entries, err := os.ReadDir(d.folder)
	d.must(err)
	var names []string
	for _, entry := range entries {
		names = append(names, filepath.Base(entry.Name()))
	}
	d.want(fmt.Sprint(names)+d.read("dinner.asg")+d.read("guests.csv"), "[.dinner.asg.json dinner.asg guests.csv tables.csv]"+dinner+guests)
}
