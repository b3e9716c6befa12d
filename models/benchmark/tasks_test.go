package main

import (
	"testing"

	"asgc/compile"
)

const tasksFile = `# made up: size = 3
Type = 1
Jobs = 3
  0  10
  5  15
 10  20
Qualifications = 3
  3:  2 0 1
  0:
  1:  1
`

func TestTasks(t *testing.T) {
	data := reader(readTasks).must(t, tasksFile)
	wantValue(t, "tasks", data, compile.Assignments{"Worker.tasks": {"W0": {"J0", "J2"}, "W2": {"J1"}}}, 2)
	wantBreach(t, "tasks", data, compile.Assignments{"Worker.tasks": {"W0": {"J0", "J2"}, "W1": {"J1"}}}, "qualified")
	wantBreach(t, "tasks", data, compile.Assignments{"Worker.tasks": {"W0": {"J0", "J1", "J2"}}}, "no overlap")
}

func TestTasksFaults(t *testing.T) {
	read := reader(readTasks)
	read.wantTruncationsRefused(t, tasksFile)
	read.wantFaults(t, tasksFile, []fault{
		{"Type = 1", "Type = 2", `line 2: word 2, the type: got "2"`},
		{"Jobs = 3", "Jobs = 2", `line 6: got "10", want "Qualifications"`},
		{"Jobs = 3", "Jobs = 4", `line 7: word 1, a task's start: got "Qualifications"`},
		{"5  15", "5  4", `line 5: word 2, a task's end: got "4"`},
		{"2 0 1", "2 0 3", `line 8: word 4, a worker's tasks: got "3", want a whole number from 0 to 2`},
		{"2 0 1", "2 0", "line 8: the line ends in a worker's tasks"},
		{"0:", "0: 2", `line 9: word 2: got "2", want the end of the line`},
	})
}
