package saved

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// seated returns a plan that has some guests at one table, and the first of them pinned.
func seated(table string, guests ...string) Plan {
	plan := Plan{Assigned: Pairs{}, Pinned: Pairs{{"Table.guests", table, guests[0]}: true}}
	for _, guest := range guests {
		plan.Assigned[Pair{"Table.guests", table, guest}] = true
	}
	return plan
}

func same(a, b State) bool {
	return maps.Equal(a.Plan.Assigned, b.Plan.Assigned) && maps.Equal(a.Plan.Pinned, b.Plan.Pinned) && a.Settings.Equal(b.Settings)
}

func TestStepsAreUndoneAndRedoneFromTheFile(t *testing.T) {
	states := []State{{}}
	for _, plan := range []Plan{seated("Oak", "Ann", "Bo"), seated("Oak", "Bo", "Cy"), seated("Elm", "Ann")} {
		last := states[len(states)-1]
		states = append(states, last.With("step", plan, Settings{Set: map[string]string{"n": strconv.Itoa(len(states) / 2)}}))
	}
	model := filepath.Join(t.TempDir(), "m.asg")
	if err := FileOf(model).Write(states[3]); err != nil {
		t.Fatal(err)
	}
	read, err := FileOf(model).Read()
	if err != nil {
		t.Fatal(err)
	}
	s := *read
	for _, want := range []int{2, 1, 0, 0} {
		if s = s.Undo(); !same(s, states[want]) {
			t.Errorf("undoing to %d: got %+v", want, s)
		}
	}
	for _, want := range []int{1, 2, 3, 3} {
		if s = s.Redo(); !same(s, states[want]) {
			t.Errorf("redoing to %d: got %+v", want, s)
		}
	}
	if s = s.Undo(); len(s.With("nothing", s.Plan, s.Settings).Undone) != 1 || len(s.With("other", Plan{}, s.Settings).Undone) != 0 {
		t.Error("only a step that changes something may drop those to redo")
	}
}

func TestTheOldestStepsAreForgotten(t *testing.T) {
	var s State
	for i := range mostSteps + 10 {
		s = s.With(strconv.Itoa(i), seated("Oak", strconv.Itoa(i)), Settings{})
	}
	if len(s.Done) != mostSteps || s.Done[0].Label != "10" {
		t.Errorf("got %d steps from %s", len(s.Done), s.Done[0].Label)
	}
	crowd := make([]string, mostPairs+1)
	for i := range crowd {
		crowd[i] = strconv.Itoa(i)
	}
	if after := s.With("crowd", seated("Hall", crowd...), Settings{}); len(after.Done) != 1 || !same(after.Undo(), s) {
		t.Errorf("got %d steps, want the one that is over the limit, and it undone", len(after.Done))
	}
}

func TestAFileThatIsNotUnderstoodIsLeftAlone(t *testing.T) {
	for content, want := range map[string]string{
		"":                                 "line 1",
		"{\n\"version\": 1,\n\"plan\" 3}":  "line 3",
		`{"plan": {}}`:                     `no "version"`,
		"{\"caf\xe9\": 1}":                 "not in UTF-8",
		`[1]`:                              `no "version"`,
		`{"version": 2, "plan": "new"}`:    "a newer asgc wrote it",
		`{"version": 1, "plans": {}}`:      `"plans"`,
		`{"version": 1, "done": "undone"}`: "done",
	} {
		file := FileOf(filepath.Join(t.TempDir(), "m.asg"))
		if err := os.WriteFile(file.Path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := file.Read(); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), file.Path) {
			t.Errorf("%q: got %v, want the path and %q", content, err, want)
		}
		refusal := file.Write(State{})
		if after, _ := os.ReadFile(file.Path); refusal == nil || string(after) != content {
			t.Errorf("%q was replaced", content)
		}
	}
}

func TestAnotherWritersStateIsReadBeforeItIsReplaced(t *testing.T) {
	model := filepath.Join(t.TempDir(), "m.asg")
	mine, theirs := FileOf(model), FileOf(model)
	err := mine.Write(State{Plan: seated("Oak", "Ann")})
	_, unread := theirs.Read()
	if err := errors.Join(err, unread, theirs.Write(State{Plan: seated("Elm", "Bo")})); err != nil {
		t.Fatal(err)
	}
	if mine.Write(State{}) == nil {
		t.Fatal("the other's state was replaced unseen")
	}
	if got, err := mine.Read(); err != nil || !same(*got, State{Plan: seated("Elm", "Bo")}) {
		t.Fatalf("got %+v and %v", got, err)
	}
	if again, err := mine.Read(); again != nil || err != nil || mine.Write(State{}) != nil {
		t.Errorf("got %+v and %v, want no news and the file free to write", again, err)
	}
}
