package main

import (
	"math"
	"slices"
	"strings"
)

// readTasks reads a shift minimisation problem: "Type = 1"; "Jobs = N", and a
// line for each task with its start and end; "Qualifications = M", and a line
// for each worker such as "2: 0 7", which is a count and that many tasks,
// counted from 0. A # starts a line of comment.
func readTasks(text string) (tables, error) {
	text = strings.NewReplacer("=", " ", ":", " ").Replace(text)
	s := newLineScanner(text, func(line string) bool { return isBlank(line) || strings.HasPrefix(line, "#") })
	t := tables{"tasks": {{"id", "start", "end"}}, "workers": {{"id", "can_do"}}}
	s.heading("Type")
	s.whole(1, 1, "the type")
	s.heading("Jobs")
	tasks := s.count("tasks")
	for task := 0; task < tasks && s.next("the tasks"); task++ {
		start := s.amount("a task's start")
		end := s.whole(start, math.MaxInt32, "a task's end")
		t.add("tasks", taskID(task), whole(start), whole(end))
	}
	s.heading("Qualifications")
	workers := s.count("workers")
	for worker := 0; worker < workers && s.next("the qualifications"); worker++ {
		t.add("workers", "W"+whole(worker), setCell(readQualifications(s, tasks)))
	}
	if err := s.finish(); err != nil {
		return nil, err
	}
	return t, nil
}

// readQualifications takes a worker's line, and returns the ids of its tasks in order, once each.
func readQualifications(s *lineScanner, tasks int) []string {
	listed := make([]int, s.whole(0, tasks, "the number of a worker's tasks"))
	for i := range listed {
		listed[i] = s.whole(0, tasks-1, "a worker's tasks")
	}
	slices.Sort(listed)
	var ids []string
	for _, task := range slices.Compact(listed) {
		ids = append(ids, taskID(task))
	}
	return ids
}

func taskID(task int) string { return "J" + whole(task) }
