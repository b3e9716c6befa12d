package workspace

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"asgc/cmd/asgc/internal/output/view"
)

// patience only ends a test that hangs; nothing here is timed.
const patience = time.Minute

const dinner = `param seats = 3
entity Guest from "guests" { team: text, avoids: set of Guest }
entity Table from "tables" {}
assign Guest to Table { Guest.tables: 1, Table.guests: at most seats }
forbid "feud" for g in Guest, h in g.avoids: together(g, h)
avoid "colleagues" weight 2 for t in Table, a, b in pairs(t.guests): a.team == b.team
show "teams" for t in Table: distinct(g.team for g in t.guests)
`

const guests = "name,team,avoids\nAnn,sales,Di\nBo,sales,\nCy,legal,\nDi,legal,\n"

// A desk is a workspace under test. Its methods go by names, and end the test on any failure.
type desk struct {
	*testing.T
	*Workspace
	folder string
}

// newDesk opens a model beside the dinner's tables.
func newDesk(t *testing.T, model string) *desk {
	t.Helper()
	d := &desk{T: t, folder: t.TempDir()}
	d.write("dinner.asg", model)
	d.write("guests.csv", guests)
	d.write("tables.csv", "name\nOak\nElm\n")
	return d.open("dinner.asg", Options{})
}

// seated is newDesk with Ann and Cy at Oak, and Bo and Di at Elm.
func seated(t *testing.T) *desk {
	t.Helper()
	d := newDesk(t, dinner)
	for _, place := range [][2]string{{"Ann", "Oak"}, {"Cy", "Oak"}, {"Bo", "Elm"}, {"Di", "Elm"}} {
		d.must(d.move(place[0], place[1]))
	}
	return d
}

// open opens another workspace in the desk's folder.
func (d *desk) open(name string, options Options) *desk {
	d.Helper()
	options.Threads = 1
	w, err := Open(d.Context(), filepath.Join(d.folder, name), options)
	d.must(err)
	d.Cleanup(func() { _ = w.Close() }) // the tests that care call it themselves
	return &desk{d.T, w, d.folder}
}

func (d *desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *desk) refuses(err error, want string) {
	d.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		d.Errorf("got the error %v, want %q", err, want)
	}
}

func (d *desk) want(got, want string) {
	d.Helper()
	if got != want {
		d.Errorf("got  %s\nwant %s", got, want)
	}
}

// write saves a file as a spreadsheet program does, by putting a new one in its place.
func (d *desk) write(name, content string) {
	d.Helper()
	draft := filepath.Join(d.folder, ".draft")
	d.must(os.WriteFile(draft, []byte(content), 0o600))
	d.must(os.Rename(draft, filepath.Join(d.folder, name)))
}

func (d *desk) read(name string) string {
	d.Helper()
	content, err := os.ReadFile(filepath.Join(d.folder, name))
	d.must(err)
	return string(content)
}

func (d *desk) revision() int { return d.scene.Load().revision }

// await waits for news after which a condition holds.
func (d *desk) await(holds func(News, *Page) bool) *Page {
	d.Helper()
	for timeout := time.After(patience); ; {
		news, more := d.News()
		if page := d.Page(); holds(news, page) {
			return page
		}
		select {
		case <-more:
		case <-timeout:
			d.Fatalf("it never came about; the page is %+v", d.Page())
		}
	}
}

// search runs a search to its end.
func (d *desk) search(order Order) *Outcome {
	d.Helper()
	d.must(d.Start(d.revision(), order))
	return d.await(func(n News, _ *Page) bool { return n.Progress == nil }).Outcome
}

// spot returns where a guest stands, or the place of a table, or for "" the bench.
func (d *desk) spot(name string) Spot {
	board := d.Page().Board
	assign := board.Assigns[0]
	item := int32(slices.Index(board.Types[assign.Items].IDs, name))
	if item == view.None {
		return Spot{Group: int32(slices.Index(board.Types[assign.Groups].IDs, name)), Item: view.None}
	}
	return Spot{Group: int32(slices.IndexFunc(assign.Members, func(items []int32) bool { return slices.Contains(items, item) })), Item: item}
}

func (d *desk) move(name, target string) error {
	return d.Move(d.revision(), d.spot(name), d.spot(target))
}

// plan returns each group's names, with a star on those that are pinned.
func (d *desk) plan() string {
	var groups []string
	board := d.Page().Board
	for index, assign := range board.Assigns {
		for group, items := range assign.Members {
			words := []string{board.Types[assign.Groups].IDs[group] + ":"}
			for _, item := range items {
				if words = append(words, board.Types[assign.Items].IDs[item]); slices.Contains(assign.Pinned, Spot{index, int32(group), item}) {
					words[len(words)-1] += "*"
				}
			}
			groups = append(groups, strings.Join(words, " "))
		}
	}
	return strings.Join(groups, ", ")
}

func (d *desk) verdict() string {
	verdict := d.Page().Verdict
	return verdict.Word + ": " + verdict.Detail
}
