package main

import (
	"strings"
	"testing"

	"asgc/compile"
)

// cutsFile is a triangle with a tail, and node 4, which has no neighbours.
const cutsFile = "% made up\n5 4\n 2 3\n 1 3\n 1 2 5\n\n 3\n"

func TestCuts(t *testing.T) {
	data := reader(cuts("", 2, known{}).read).must(t, cutsFile)
	wantValue(t, "cuts", data, compile.Assignments{"Part.nodes": {"1": {"N1", "N2", "N4"}, "2": {"N3", "N5"}}}, 2)
	tooLarge := compile.Assignments{"Part.nodes": {"1": {"N1", "N2", "N3", "N5"}, "2": {"N4"}}}
	wantBreach(t, "cuts", data, tooLarge, "Part.nodes")
}

func TestPartsMayBeAboveTheEvenSize(t *testing.T) {
	data := reader(cuts("", 2, known{}).read).must(t, "79 0\n"+strings.Repeat("\n", 79))
	if got, want := strings.Join(data["params"][2], " "), "most 42"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCutsFaults(t *testing.T) {
	read := reader(cuts("", 2, known{}).read)
	read.wantTruncationsRefused(t, cutsFile)
	read.wantFaults(t, cutsFile, []fault{
		{"5 4", "5 6", "line 2: the number of edges is 6, but the lists have 4"},
		{"5 4", "5 4 11", `line 2: word 3: got "11", want the end of the line`},
		{" 2 3", " 2 6", `line 3: word 2, a neighbour: got "6", want a whole number from 1 to 5`},
		{" 2 3", " 2 3 1", "line 3: node 1 is its own neighbour"},
		{" 2 3", " 2 3 2", "line 3: got the neighbour 2 twice"},
		{" 1 3", " 3", "line 4: node 2 lacks node 1, which lists it"},
	})
}
