package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// The files in the folder of one year.
const (
	placesFile = "project_capacity.csv"   // a row for each centre
	likingFile = "student_preference.csv" // a row for each student, and a column for each centre
	meritFile  = "project_preference.csv" // the same, with the centres' scores of the students
)

// scorePlaces is the number of decimal places that asgc keeps. Rounding to it
// ties scores such as 0.68 and 0.6799999999999999, which are meant to be equal.
const scorePlaces = 6

// readStable reads one year of Worcester Polytechnic Institute's students and
// project centres. Its errors name the file.
func readStable(folder string) (tables, error) {
	t := tables{"centres": {{"id", "places"}}, "students": {{"id"}}}
	var centres []string
	err := readCSV(filepath.Join(folder, placesFile), func(s *scanner, isHeader bool) {
		if isHeader {
			s.take(2, "the header")
			return
		}
		centre := takeNewID(s, "centre", centres)
		centres = append(centres, centre)
		t.add("centres", "C"+centre, whole(s.amount("a centre's places")))
	})
	if err != nil {
		return nil, err
	}
	students, err := addScores(t, "liking", filepath.Join(folder, likingFile), centres)
	if err != nil {
		return nil, err
	}
	scored, err := addScores(t, "merit", filepath.Join(folder, meritFile), centres)
	if err != nil {
		return nil, err
	}
	const lacks = "%s: there is no line for the student %s, who is in %s"
	if missing := without(students, scored); len(missing) > 0 {
		return nil, fmt.Errorf(lacks, filepath.Join(folder, meritFile), missing[0], likingFile)
	}
	if missing := without(scored, students); len(missing) > 0 {
		return nil, fmt.Errorf(lacks, filepath.Join(folder, likingFile), missing[0], meritFile)
	}
	for _, student := range students {
		t.add("students", "S"+student)
	}
	return t, nil
}

// addScores adds a file of scores as a matrix, and returns the numbers of its students.
func addScores(t tables, name, file string, centres []string) ([]string, error) {
	var students []string
	err := readCSV(file, func(s *scanner, isHeader bool) {
		if isHeader {
			t.add(name, takeCentres(s, centres)...)
			return
		}
		student := takeNewID(s, "student", students)
		students = append(students, student)
		row := []string{"S" + student}
		for range centres {
			row = append(row, strconv.FormatFloat(s.number("a score"), 'f', scorePlaces, 64))
		}
		t.add(name, row...)
	})
	return students, err
}

// takeCentres takes the header of a file of scores, and returns that of its matrix.
func takeCentres(s *scanner, centres []string) []string {
	if got := s.left() - 1; got != len(centres) {
		s.fail("got %d centres, but %s has %d", got, placesFile, len(centres))
	}
	s.take(1, "the header")
	header := []string{"id"}
	for _, centre := range centres {
		if got := takeNewID(s, "centre", nil); got != centre {
			s.fail("got the centre %s, want %s as in %s", got, centre, placesFile)
		}
		header = append(header, "C"+centre)
	}
	return header
}

// takeNewID takes a whole number that is not among those seen. It may be written as 7 or 7.0.
func takeNewID(s *scanner, kind string, seen []string) string {
	value := s.number("a " + kind)
	id := strconv.FormatFloat(value, 'f', -1, 64)
	switch {
	case value != math.Trunc(value):
		s.fail("got the %s %s, want a whole number", kind, id)
	case slices.Contains(seen, id):
		s.fail("got the %s %s twice", kind, id)
	}
	return id
}

// readCSV hands each row of a file to read, which must take all its cells.
func readCSV(file string, read func(s *scanner, isHeader bool)) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	rows := csv.NewReader(strings.NewReader(string(text)))
	rows.FieldsPerRecord = -1 // the scanner says better what is missing
	line := 1
	for count := 0; ; count++ {
		cells, err := rows.Read()
		switch {
		case errors.Is(err, io.EOF) && count > 1:
			return nil
		case errors.Is(err, io.EOF):
			return fmt.Errorf("%s: line %d: the file ends, want a header and at least one row", file, line)
		case err != nil:
			return fmt.Errorf("%s: %w", file, err)
		}
		line, _ = rows.FieldPos(0)
		s := &scanner{words: cells, unit: "line"}
		read(s, count == 0)
		if err := s.finish(); err != nil {
			return fmt.Errorf("%s: line %d: %w", file, line, err)
		}
	}
}
