package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"asgc/backends"
	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/compile"
	"asgc/models"
)

func TestFillAndRepairKeepWhatTheyShould(t *testing.T) {
	d := newDesk(t, dinner)
	d.must(d.move("Ann", "Elm"))
	d.must(d.move("Bo", "Elm"))
	d.search(Order{Mode: Fill})
	if plan := d.plan(); !strings.Contains(plan, "Elm: Ann Bo") || !strings.HasPrefix(d.verdict(), "feasible") {
		t.Errorf("got %s, %s; want Ann and Bo where they were, and no claim that this is best", plan, d.verdict())
	}

	d = seated(t)
	d.must(d.move("Di", "Oak"))
	if o := d.search(Order{Mode: Fill}); !o.Failed || o.Conflict == nil {
		t.Errorf("got %+v, want a conflict", o)
	}
	if d.must(d.Act(d.revision(), "undo")); !d.Page().Outcome.Stale {
		t.Error("the conflict is still shown once its cause has gone")
	}
	d.must(d.Act(d.revision(), "redo"))
	d.must(d.Mark(d.revision(), "pin", d.spot("Di")))
	o := d.search(Order{Mode: Repair})
	d.want(d.plan()+fmt.Sprint(o.Sheets), "Oak: Cy Di*, Elm: Ann Bo[{[Guest leaves joins] [[Ann Oak Elm]]}]")
	d.search(Order{Mode: Improve})
	d.want(d.plan()+"; "+d.verdict(), "Oak: Bo Di*, Elm: Ann Cy; optimal: objective 0, given the pins")
}

func TestAProofLastsOnlyWhileItApplies(t *testing.T) {
	d := seated(t)
	d.must(d.Mark(d.revision(), "pin", d.spot("Ann")))
	d.must(d.move("Bo", "Oak"))
	d.must(d.Mark(d.revision(), "pin", d.spot("Bo")))
	d.search(Order{Mode: Solve})
	proved := d.verdict()
	if !strings.HasPrefix(proved, "optimal") {
		t.Fatal(proved)
	}
	for name, change := range map[string]func() error{
		"a pin less": func() error { return d.Mark(d.revision(), "unpin", d.spot("Bo")) },
		"a weight":   func() error { return d.Set(d.revision(), Setting{"weight", "colleagues", "5"}) },
		"a move":     func() error { return d.move("Bo", "Elm") },
	} {
		if d.must(change()); !strings.HasPrefix(d.verdict(), "feasible") {
			t.Errorf("after %s: got %s", name, d.verdict())
		}
		d.must(d.Act(d.revision(), "undo"))
		d.want(d.verdict(), proved)
	}
}

func TestInfeasibilityIsExplainedAndThePlanStays(t *testing.T) {
	d := seated(t)
	d.must(d.Set(d.revision(), Setting{"set", "seats", "1"}))
	before := d.plan()
	if o := d.search(Order{Mode: Solve}); o.Verdict.Word != "infeasible" || len(o.Conflict.Parts) != 2 || o.Conflict.Reason == "" {
		t.Errorf("got %+v and %+v", o, o.Conflict)
	}
	o := d.search(Order{Mode: Relax})
	d.want(o.Summary+" "+d.plan(), "There is a plan with 2 exceptions, the fewest possible: "+before)
	d.must(d.Act(d.revision(), "adopt"))
	if got := d.Page(); got.Verdict.Word != "not valid" || len(got.Broken) != len(o.Broken) {
		t.Errorf("got %+v, want %+v", got.Broken, o.Broken)
	}
}

func TestAComparisonOffersItsBestPlan(t *testing.T) {
	d := newDesk(t, dinner)
	o := d.search(Order{Mode: Compare, Backends: []string{"exhaustive", "tabu"}, Runs: 2})
	if rows := o.Sheets[0].Rows; len(rows) != 2 || rows[1][0] != "tabu" || rows[1][5] != "2/2" || !d.Page().Blank {
		t.Errorf("got %v, and the plan %s", rows, d.plan())
	}
	d.must(d.Act(d.revision(), "adopt"))
	d.want(d.verdict(), "optimal: objective 0")
}

// No back end proves a plan of this model optimal in a test's time.
const endless = `entity Person for number in 1..120
entity Team for number in 1..6
assign Person to Team { Person.teams: 1, Team.members: 20 }
maximize "mix" for t in Team, a, b in pairs(t.members): (a.number * b.number * 7919) % 101
`

func TestStoppingAndClosingKeepTheBestPlanSoFar(t *testing.T) {
	for _, closing := range []bool{false, true} {
		d := newDesk(t, endless)
		d.must(d.SetSearch(d.revision(), saved.Search{Backend: "tabu", Seconds: 3600}))
		d.must(d.Start(d.revision(), Order{Mode: Solve}))
		d.await(func(n News, _ *Page) bool { return n.Progress.Plot != nil })
		d.refuses(d.Act(d.revision(), "clear"), "a search is running")
		if closing {
			d.must(d.Close())
			d = d.open("dinner.asg", Options{})
		}
		d.Stop()
		d.want(d.await(func(n News, _ *Page) bool { return n.Progress == nil }).Verdict.Word, "feasible")
	}
}

// Each example's files read back as what the board shows.
func TestDownloadsOfEveryExample(t *testing.T) {
	for _, example := range models.Examples() {
		t.Run(example.Name, func(t *testing.T) {
			d := &desk{T: t, folder: t.TempDir()}
			_, err := example.Copy(d.folder)
			d.must(err)
			d = d.open(example.Name+".asg", Options{})
			d.must(d.SetSearch(d.revision(), saved.Search{Backend: "tabu", Seconds: 3600}))
			d.must(d.Start(d.revision(), Order{Mode: Solve}))
			d.await(func(n News, _ *Page) bool { return n.Progress == nil || n.Progress.Plot != nil })
			d.Stop()
			board := d.await(func(n News, _ *Page) bool { return n.Progress == nil }).Board
			for index, assign := range board.Assigns {
				d.must(d.Mark(d.revision(), "pin", Spot{index, 0, -1}))
				last := len(assign.Members) - 1
				d.must(d.Mark(d.revision(), "bar", Spot{index, int32(last), 0}))
			}
			for _, file := range d.Page().Files {
				d.checkDownload(file)
			}
		})
	}
}

func (d *desk) checkDownload(file Download) {
	d.Helper()
	s := d.scene.Load()
	content, err := d.Download(file.Kind, "")
	if file.Reason != "" && file.Kind == "calendar" {
		d.refuses(err, file.Reason)
		return
	}
	path, model := filepath.Join(d.TempDir(), file.Name), s.working.model
	d.must(err)
	d.must(os.WriteFile(path, content, 0o600))
	if opening, known := map[string]string{"report": "<!DOCTYPE html>", "calendar": "BEGIN:VCALENDAR"}[file.Kind]; known {
		d.want(string(content[:len(opening)]), opening)
		return
	}
	read, err := model.ReadSolution(d.Context(), path, compile.SolutionOptions{Pins: file.Kind == pinsKind})
	if d.must(err); len(read.Warnings) > 0 {
		d.Error(read.Warnings)
	}
	if file.Kind == pinsKind {
		d.want(fmt.Sprint(read.Assignments, read.Forbidden), fmt.Sprint(model.Assignments(s.pinned), model.Assignments(s.forbidden)))
		return
	}
	result, err := backends.Check(model, read.Assignments)
	d.must(err)
	d.want(fmt.Sprint(result.Assignments), fmt.Sprint(model.Assignments(s.assigned)))
}

func TestOnePersonsDownload(t *testing.T) {
	d := seated(t)
	content, err := d.Download("csv", "Bo")
	d.must(err)
	d.want(string(content), "Table,Guest,Guest.team,Guest.avoids\nElm,Bo,sales,\n")
	_, err = d.Download("csv", "Anne")
	d.refuses(err, `did you mean "Ann"`)
}

func TestTheCommandHasThePresentSettings(t *testing.T) {
	d := seated(t)
	for _, setting := range []Setting{{"set", "seats", "4"}, {"weight", "colleagues", "0.5"}, {"off", "feud", ""}, {"off", "long gone", ""}} {
		d.must(d.Set(d.revision(), setting))
	}
	d.must(d.SetSearch(d.revision(), saved.Search{Backend: "anneal", Seconds: 2.5, Seed: new(uint32(7))}))
	_, flags, _ := strings.Cut(d.Page().Command, " --")
	d.want(flags, "set seats=4 --weight colleagues=0.5 --off feud --backend anneal --time-limit 2.5s --seed 7")
	d.want(quoted("it's $HOME", false)+quoted(`a "b"`, true)+quoted(`c:\é`, true), `'it'\''s $HOME'"a ""b"""c:\é`)
}
