package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// This file reads the formats that are only numbers between white space.

// A scanner hands out a file's words in order. After its first error it hands
// out nothing more.
type scanner struct {
	words []string
	unit  string // what the words make up, for messages: "file" or "line"
	read  int
	err   error
}

func newScanner(text string) *scanner { return &scanner{words: strings.Fields(text), unit: "file"} }

func (s *scanner) left() int { return len(s.words) - s.read }

// fail records an error, unless there is an earlier one.
func (s *scanner) fail(format string, arguments ...any) {
	if s.err == nil {
		s.err = fmt.Errorf(format, arguments...)
	}
}

func (s *scanner) take(count int, what string) []string {
	if s.err == nil && count > s.left() {
		s.err = fmt.Errorf("the %s ends in %s", s.unit, what)
	}
	if s.err != nil {
		return nil
	}
	s.read += count
	return s.words[s.read-count : s.read]
}

// numbers takes several numbers, and leaves them as they are written.
func (s *scanner) numbers(count int, what string) []string {
	words := s.take(count, what)
	for i, word := range words {
		if value, err := strconv.ParseFloat(word, 64); err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			s.err = fmt.Errorf("word %d, in %s: got %q, want a number", s.read-count+i+1, what, word)
			return nil
		}
	}
	return words
}

// number takes a number.
func (s *scanner) number(what string) float64 {
	words := s.numbers(1, what)
	if words == nil {
		return 0
	}
	value, _ := strconv.ParseFloat(words[0], 64) // numbers has checked it
	return value
}

// whole takes a whole number from least to most.
func (s *scanner) whole(least, most int, what string) int {
	words := s.take(1, what)
	if words == nil {
		return 0
	}
	n, err := strconv.Atoi(words[0])
	if err != nil || n < least || n > most {
		s.err = fmt.Errorf("word %d, %s: got %q, want a whole number from %d to %d", s.read, what, words[0], least, most)
		return 0
	}
	return n
}

// count takes the size of something, small enough that two of them multiply safely.
func (s *scanner) count(what string) int { return s.whole(1, math.MaxInt16, "the number of "+what) }

// amount takes a whole number that is not negative, small enough that two of them multiply safely.
func (s *scanner) amount(what string) int { return s.whole(0, math.MaxInt32, what) }

func (s *scanner) finish() error {
	if s.err == nil && s.left() > 0 {
		s.err = fmt.Errorf("word %d: got %q, want the end of the %s", s.read+1, s.words[s.read], s.unit)
	}
	return s.err
}

// readJuries reads: the numbers of theses, teachers and juries; six limits; the
// similarity of theses; the affinity of theses and teachers; each thesis's
// advisor, counted from 1.
func readJuries(text string) (tables, error) {
	s := newScanner(text)
	n, m, juries := s.count("theses"), s.count("teachers"), s.count("juries")
	limits := s.numbers(6, "the limits")
	similarity, affinity := s.numbers(n*n, "the similarities"), s.numbers(n*m, "the affinities")
	advisors := make([]int, n)
	for i := range advisors {
		advisors[i] = s.whole(1, m, "an advisor")
	}
	if err := s.finish(); err != nil {
		return nil, err
	}
	t := tables{"params": {{"name", "value"}, {"juries", strconv.Itoa(juries)}}}
	for i, name := range []string{
		"min_theses", "max_theses", "min_teachers", "max_teachers", "min_similarity", "min_affinity",
	} {
		t.add("params", name, limits[i])
	}
	theses, teachers := t.addIDs("theses", "S", n), t.addIDs("teachers", "T", m)
	t.addColumn("theses", "advisor", func(row int) string { return teachers[advisors[row]-1] })
	t.addGrid("similarity", theses, theses, func(row, column int) string { return similarity[row*n+column] })
	t.addGrid("affinity", theses, teachers, func(row, column int) string { return affinity[row*m+column] })
	return t, nil
}

// readTeams reads an MDGPLIB file: the numbers of people and teams; "ss" or
// "ds"; each team's least and greatest size; then two people, counted from 0,
// and their difference, for every pair.
func readTeams(text string) (tables, error) {
	s := newScanner(text)
	n, teams := s.count("people"), s.count("teams")
	s.take(1, "the kind of sizes")
	sizes := s.numbers(2*teams, "the sizes")
	t := tables{"difference": {{"a", "b", "difference"}}}
	people := t.addIDs("people", "P", n)
	for range n * (n - 1) / 2 {
		a, b, difference := s.whole(0, n-1, "a person"), s.whole(0, n-1, "a person"), s.numbers(1, "the differences")
		if s.err != nil {
			break
		}
		t.add("difference", people[a], people[b], difference[0])
	}
	if err := s.finish(); err != nil {
		return nil, err
	}
	t.addIDs("teams", "G", teams)
	t.addColumn("teams", "min_size", func(row int) string { return sizes[2*row] })
	t.addColumn("teams", "max_size", func(row int) string { return sizes[2*row+1] })
	return t, nil
}

// readJobs reads a generalised assignment problem: the numbers of agents and
// jobs; the costs and then the efforts, agent by agent; the capacities.
func readJobs(text string) (tables, error) {
	s := newScanner(text)
	m, n := s.count("agents"), s.count("jobs")
	cost, effort, capacity := s.numbers(m*n, "the costs"), s.numbers(m*n, "the efforts"), s.numbers(m, "the capacities")
	if err := s.finish(); err != nil {
		return nil, err
	}
	t := tables{}
	jobs, agents := t.addIDs("jobs", "J", n), t.addIDs("agents", "A", m)
	t.addColumn("agents", "capacity", func(row int) string { return capacity[row] })
	t.addGrid("cost", jobs, agents, func(job, agent int) string { return cost[agent*n+job] })
	t.addGrid("effort", jobs, agents, func(job, agent int) string { return effort[agent*n+job] })
	return t, nil
}

// readDesks reads a QAPLIB file: the size, the distances and the flows.
func readDesks(text string) (tables, error) {
	s := newScanner(text)
	n := s.count("desks")
	distance, flow := s.numbers(n*n, "the distances"), s.numbers(n*n, "the flows")
	if err := s.finish(); err != nil {
		return nil, err
	}
	t := tables{}
	people, desks := t.addIDs("people", "P", n), t.addIDs("desks", "D", n)
	t.addGrid("flow", people, people, func(row, column int) string { return flow[row*n+column] })
	t.addGrid("distance", desks, desks, func(row, column int) string { return distance[row*n+column] })
	return t, nil
}
