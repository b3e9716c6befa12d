package backends

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/modeltest"
	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
	"asgc/lang"
)

// example compiles an example model, without the table rows that have the given id in their first cell.
func example(t *testing.T, name, without string) *compile.Model {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join("..", "models", name))); err != nil {
		t.Fatal(err)
	}
	tables, _ := filepath.Glob(filepath.Join(folder, "*.csv"))
	for _, table := range tables {
		text, err := os.ReadFile(table)
		rows := slices.DeleteFunc(strings.Split(string(text), "\n"), func(row string) bool { return strings.HasPrefix(row, without+",") })
		if err := errors.Join(err, os.WriteFile(table, []byte(strings.Join(rows, "\n")), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(folder, name+".asg")
	source, unread := os.ReadFile(path)
	file, err := lang.Parse(path, source)
	if err := errors.Join(unread, err); err != nil {
		t.Fatal(err)
	}
	model, err := compile.Compile(t.Context(), file, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// solved skips the test if the back end's solver is missing, except in CI.
func solved(t *testing.T, model *compile.Model, options Options) *Result {
	t.Helper()
	result, err := Solve(t.Context(), model, options)
	if errors.Is(err, ErrSolver) && strings.Contains(err.Error(), "asgc setup highs") && os.Getenv("CI") != "true" {
		t.Skip(err)
	} else if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestEveryBackEndPlansAroundPins(t *testing.T) {
	model := example(t, "rounds", "nobody")
	played := map[string][]string{"1-1": {"1", "5", "9"}, "1-2": {"2", "4", "6"}, "2-3": {"1", "2", "3"}}
	pins := &compile.Solution{
		Assignments: compile.Assignments{"Flight.players": played},
		Forbidden:   compile.Assignments{"Flight.players": {"3-1": {"1"}, "3-2": {"1"}}},
	}
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			result := solved(t, model, Options{Backend: name, Pins: pins, MaxMoves: 300_000, Threads: 1})
			flights := result.Assignments["Flight.players"]
			for flight, want := range played {
				if !slices.Equal(flights[flight], want) {
					t.Errorf("got %v in %s, want %v", flights[flight], flight, want)
				}
			}
			if !slices.Contains(flights["3-3"], "1") || name != "greedy" && result.Objective != 36 {
				t.Errorf("got %v at %v, want player 1 in 3-3 at 36", flights, result.Objective)
			}
		})
	}
}

func TestEveryBackEndNamesAPinThatBreaksARule(t *testing.T) {
	model := compiled(t, `entity Guest for n in 1..6
		entity Table for n in 1..3
		assign Guest to Table { Guest.tables: 1, Table.guests: 2 }
		forbid "bystander" for g in Table["3"].guests: g.n == 6
		forbid "feud" for t in Table, a, b in pairs(t.guests): a.n + b.n == 3`)
	pins := &compile.Solution{Assignments: compile.Assignments{"Table.guests": {"1": {"5"}, "2": {"1", "2"}}}}
	want := []string{`the rule "feud", for table 2`, "pinned: guest 1 in table 2 and guest 2 in table 2"}
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			result := solved(t, model, Options{Backend: name, Pins: pins, Threads: 1})
			if got := partsOf(result); !slices.Equal(got, want) {
				t.Errorf("got %s with %q, want %q", result.Status, got, want)
			}
		})
	}
}

func partsOf(r *Result) (texts []string) {
	if r.Conflict != nil {
		for _, part := range r.Conflict.Parts {
			texts = append(texts, part.Text)
		}
	}
	return texts
}

func TestKeepingChangesNoMoreThanMIPProvesNecessary(t *testing.T) {
	search := Options{Backend: "tabu", Threads: 1, MaxMoves: 400_000}
	whole := example(t, "referees", "nobody")
	old := solved(t, whole, search).Assignments["Game.crew"]
	referees := whole.Checked().Assigns[0].Roles[ir.ItemSide].Owner.IDs
	for _, leaver := range referees[:2] {
		keep := &compile.Solution{Assignments: compile.Assignments{"Game.crew": {}}}
		for game, crew := range old {
			keep.Assignments["Game.crew"][game] = slices.DeleteFunc(slices.Clone(crew), func(id string) bool { return id == leaver })
		}
		model := example(t, "referees", leaver)
		search.Keep = keep
		got, want := solved(t, model, search), solved(t, model, Options{Backend: "mip", Keep: keep})
		if got.Status.Valid() != want.Status.Valid() || want.Changes != nil && (!want.Changes.Fewest || got.Changes.Count != want.Changes.Count) {
			t.Errorf("without %s got %+v, want %+v", leaver, got.Changes, want.Changes)
		}
	}
}

// The user's levels must come back as they are, whichever way changes are counted.
func TestKeepingIsOptimalOnRandomModels(t *testing.T) {
	for seed := range uint64(40) {
		source := modeltest.Source(seed, modeltest.Tiny)
		model := compiled(t, source)
		m := model.Checked()
		old := ir.NewAssignment(m)
		for a := range modeltest.Assignments(m) {
			old = a.Clone()
		}
		keeping, cost := variant.KeepFirst(m, old), float64(seed%2)*0.75
		if cost > 0 {
			keeping, _ = variant.KeepPriced(m, old, ir.Value{N: 3, D: 4})
		}
		want, _, feasible := modeltest.BruteForce(keeping.Model)
		if !feasible {
			continue
		}
		backend := []string{"exhaustive", "sat"}[seed/2%2]
		result := solved(t, model, Options{Backend: backend, Keep: &compile.Solution{Assignments: model.Assignments(old)}, ChangeCost: cost})
		a, unresolved := model.Resolve(result.Assignments)
		checked, err := Check(model, result.Assignments)
		if err := errors.Join(unresolved, err); err != nil {
			t.Fatal(err)
		}
		if result.Status != Optimal || !slices.Equal(eval.Score(keeping.Model, a).Costs, want) || result.Changes.Count != len(variant.Changes(old, a)) ||
			!slices.Equal(result.Levels, checked.Levels) || !slices.Equal(result.Goals, checked.Goals) {
			t.Fatalf("got %+v, want costs of %v and the levels %v for\n%s", result, want, checked.Levels, source)
		}
	}
}

// contest is a judges case with the given condition for being a lead.
func contest(t *testing.T, matches int, lead string) *compile.Model {
	t.Helper()
	return compiled(t, fmt.Sprintf(`entity Judge for n in 1..5 * %[1]d + 10
		entity Match for n in 1..%[1]d
		assign Judge to Match { Judge.matches: at most 1, Match.panel: {3, 5} }
		forbid "conflict of interest" for m in Match, j in m.panel: j.n %% 2 == 0 and m.n == 7
		require "a lead judge" for m in Match: any(%[2]s for j in m.panel)
		maximize "five judges" for m in Match: count(m.panel) == 5`, matches, lead))
}

func TestLargeShortagesAreExplainedByCounting(t *testing.T) {
	for lead, want := range map[string]string{
		"j.n < 500":    "500 places in all. But only 499 judges (1, 2, 3, 4, 5 and 494 more) qualify",
		"j.n % 2 == 0": `"a lead judge" needs 1 judge for match 7. But given "conflict of interest", no judge qualifies.`,
	} {
		x, err := Explain(t.Context(), contest(t, 500, lead), ExplainOptions{Options: Options{Backend: "tabu"}})
		if err != nil {
			t.Fatal(err)
		}
		if c := x.Result.Conflict; c == nil || !strings.Contains(c.Reason, want) || len(c.Parts) != 2 {
			t.Errorf("got %+v, want two parts and %s", c, want)
		}
		if r := x.Relaxation; r == nil || r.Exceptions != 1 || !r.Smallest || len(r.Result.Broken) != 1 {
			t.Errorf("got %+v, want one exception", r)
		}
	}
}

func TestAnInterruptedExplanationClaimsNothing(t *testing.T) {
	p, err := newProblem(contest(t, 3, "j.n < 3"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result := &Result{}
	if p.blame(ctx, result, nil, explainingTime); result.Conflict.Minimal || result.Conflict.Narrowest || len(result.Conflict.Parts) != 4 {
		t.Errorf("got %+v, want all four parts, not minimal", result.Conflict)
	}
}
