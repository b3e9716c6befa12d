package main

import (
	"testing"

	"asgc/compile"
)

const mediansFile = "3\t2\t\r\n -3 0 10 4\r\n 0 4 10 5\r\n 0 6.50 10 2\r\n"

func TestMedians(t *testing.T) {
	two := compile.Assignments{"Block.served": {"B0": {"B0"}, "B1": {"B1", "B2"}}}
	wantValue(t, "medians", reader(medians("cpmp", known{}).read).must(t, mediansFile), two, 2)
	data := reader(medians("other", known{}).read).must(t, mediansFile)
	wantValue(t, "medians", data, two, 2.5)
	one := compile.Assignments{"Block.served": {"B1": {"B0", "B1", "B2"}}}
	wantBreach(t, "medians", data, one, "capacity")
	three := compile.Assignments{"Block.served": {"B0": {"B0"}, "B1": {"B1"}, "B2": {"B2"}}}
	wantBreach(t, "medians", data, three, "few centres")
}

func TestMediansFaults(t *testing.T) {
	read := reader(medians("", known{}).read)
	read.wantTruncationsRefused(t, mediansFile)
	read.wantFaults(t, mediansFile, []fault{
		{"3\t2", "3\t4", `line 1: word 2, the number of centres: got "4"`},
		{"3\t2", "2\t2", `line 4: got "0", want the end of the file`},
		{"6.50", "6,50", `line 4: word 2, in a block's position: got "6,50", want a number`},
		{"10 5", "10", "line 3: the line ends in a demand"},
		{"10 5", "-10 5", `line 3: word 3, a capacity: got "-10"`},
	})
}
