package backends

import (
	"fmt"
	"slices"
	"testing"
)

// culprits returns the text of each part of each conflict, for a model with as many papers as reviewers.
func culprits(t *testing.T, size int, rest string) (c *Conflict, texts []string) {
	t.Helper()
	model := compiled(t, fmt.Sprintf(`entity Paper for number in 1..%[1]d
		entity Reviewer for number in 1..%[1]d
		%[2]s`, size, rest))
	p, err := newProblem(model, Options{})
	if err != nil {
		t.Fatal(err)
	}
	result := &Result{}
	p.blame(t.Context(), result, nil, 6*explainingTime)
	for _, each := range append([]*Conflict{result.Conflict}, result.Conflict.Others...) {
		texts = append(texts, partsOf(&Result{Conflict: each})...)
	}
	return result.Conflict, texts
}

func TestConflictsNameEveryCulpritAtAnySize(t *testing.T) {
	const plain = "assign Reviewer to Paper { Reviewer.papers: at most 4, Paper.reviewers: 3 }\n"
	sizes := func(test string) (assign, text string) {
		side := "Reviewer.papers: 2..(if " + test + " then 1 else 4)"
		return "assign Reviewer to Paper { " + side + ", Paper.reviewers: 3 }\n", `the sizes "` + side + `", for `
	}
	oneBad, oneText := sizes("number == 7")
	threeBad, threeText := sizes("number in {2, 7, 9}")
	const expert = `require "expert" for p in Paper: any(r.number < 4 * p.number and p.number != 3 and p.number != 8 for r in p.reviewers)`
	for name, c := range map[string]struct {
		rest string
		want []string
	}{
		"one size":    {oneBad, []string{oneText + "reviewer 7"}},
		"three sizes": {threeBad, []string{threeText + "3 reviewers (2, 7 and 9)"}},
		"data alone":  {plain + `require "short" for p in Paper: p.number != 4 and p.number != 6`, []string{`the rule "short", for 2 papers (4 and 6)`}},
		"no expert":   {plain + expert, []string{`the rule "expert", for 2 papers (3 and 8)`}},
		"two kinds":   {oneBad + expert, []string{oneText + "reviewer 7", `the rule "expert", for 2 papers (3 and 8)`}},
		"a rule against a size": {
			plain + `require "many" for p in Paper: count(p.reviewers) >= (if p.number in {5, 6} then 4 else 1)`,
			[]string{`the sizes "Paper.reviewers: 3", for 2 papers (5 and 6)`, `the rule "many", for 2 papers (5 and 6)`},
		},
		"a ban": {
			plain + `forbid "ban" for p in Paper, r in p.reviewers: p.number in {1, 9} and r.number > 2`,
			[]string{`the sizes "Paper.reviewers: 3", for 2 papers (1 and 9)`, `the rule "ban", for 2 papers (1 and 9)`},
		},
	} {
		for _, size := range []int{10, 200, 1500} {
			if _, got := culprits(t, size, c.rest); !slices.Equal(got, c.want) {
				t.Errorf("%s among %d: got %q, want %q", name, size, got, c.want)
			}
		}
	}
	if c, _ := culprits(t, 200, oneBad); !c.Narrowest || c.Several {
		t.Errorf("got %+v for one culprit, want the narrowest conflict", c)
	}
	if c, _ := culprits(t, 200, threeBad); !c.Minimal || c.Narrowest || !c.Several {
		t.Errorf("got %+v for three culprits, want several conflicts in one", c)
	}
}

func TestConflictsThatNoCountShowsAreAllFound(t *testing.T) {
	_, got := culprits(t, 6, `assign Reviewer to Paper { Reviewer.papers: any, Paper.reviewers: 2 }
		require "odd" for p in Paper if p.number in {2, 5}: count(p.reviewers) % 2 == 1`)
	if want := []string{`the sizes "Paper.reviewers: 2", for 2 papers (2 and 5)`, `the rule "odd", for 2 papers (2 and 5)`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
