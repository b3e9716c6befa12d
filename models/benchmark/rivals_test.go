package main

import (
	"regexp"
	"strings"
	"testing"
)

// tinyProblem is the made-up case of jobsFile, whose optimum is 14.
func tinyProblem(name string, facts known) problem {
	facts.seconds = defaultSeconds
	return problem{"jobs", name, facts, func() (tables, error) { return readJobs(jobsFile) }}
}

// tinyBench solves tiny problems to a proof, and prints to out.
func tinyBench(out *strings.Builder, problems ...problem) *bench {
	return &bench{problems: problems, seeds: []uint64{1}, scale: 1, backend: "exhaustive", threads: 1, out: out}
}

func wantMatches(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(text) {
			t.Errorf("got\n%s\nwant a match for %s", text, pattern)
		}
	}
}

func TestRivalColumnsTellNoneFromUnmeasured(t *testing.T) {
	var out strings.Builder
	b := tinyBench(&out,
		tinyProblem("measured", known{rivals: rivals{reached(21), nothingValid}}),
		tinyProblem("unmeasured", known{}))
	if err := b.published(t.Context()); err != nil {
		t.Fatal(err)
	}
	wantMatches(t, out.String(),
		`\| From optimum \| Short program \| CP-SAT \|\n`,
		`\| measured \|.* \| 21 \| none \|\n`,
		`\| unmeasured \|.*\w( \| ){6} \|\n`)
}

func TestColumnsThatNoCaseFillsAreLeftOut(t *testing.T) {
	if got := extraColumns([]problem{{}}); len(got) != 0 {
		t.Errorf("got %v, want no columns", got)
	}
	got := extraColumns([]problem{{}, {known: known{record: 14}}})
	if len(got) != 1 || got[0].heading != "Best so far" {
		t.Errorf("got %v, want only the best value so far", got)
	}
}

func TestProofsAreHeldAgainstAllThatIsKnown(t *testing.T) {
	proof := trial{valid: true, proved: true, value: 100}
	for facts, wrong := range map[known]bool{
		{rivals: rivals{reached(99), nothingValid}}:  true,
		{rivals: rivals{reached(100), nothingValid}}: false,
		{record: 99}:                         true,
		{published: 99.996}:                  true,
		{published: 99.996, rounding: 0.005}: false,
	} {
		if err := tinyProblem("tiny", facts).contradiction(proof); (err != nil) != wrong {
			t.Errorf("%+v: got the error %v, want one: %v", facts, err, wrong)
		}
	}
}
