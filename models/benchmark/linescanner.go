package main

import (
	"fmt"
	"slices"
	"strings"
)

// A lineScanner is a scanner for the formats whose lines come in a fixed order.
// It hands out the words of one line at a time, and its error names that line.
type lineScanner struct {
	scanner
	lines []string
	line  int                    // the number of the current line, from 1
	skip  func(line string) bool // true of a line that holds no record
}

func newLineScanner(text string, skip func(line string) bool) *lineScanner {
	return &lineScanner{lines: slices.Collect(strings.Lines(text)), skip: skip}
}

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

// advance moves to the next record, and reports whether there is one. It is an
// error if the current one has words left.
func (s *lineScanner) advance() bool {
	if s.scanner.finish() != nil {
		return false
	}
	for s.line < len(s.lines) {
		line := s.lines[s.line]
		s.line++
		if !s.skip(line) {
			s.scanner = scanner{words: strings.Fields(line), unit: "line"}
			return true
		}
	}
	return false
}

// next moves to a record that must be there, and reports whether all is well.
func (s *lineScanner) next(what string) bool {
	if !s.advance() {
		s.fail("the file ends in %s", what)
	}
	return s.err == nil
}

// heading moves to a record that must begin with the keyword.
func (s *lineScanner) heading(keyword string) {
	if !s.advance() {
		s.fail("the file ends before %q", keyword)
	}
	if words := s.take(1, "a heading"); words != nil && words[0] != keyword {
		s.fail("got %q, want %q", words[0], keyword)
	}
}

// finish returns the first error. Anything but white space that is left is one.
func (s *lineScanner) finish() error {
	for s.advance() {
		if s.left() > 0 {
			s.fail("got %q, want the end of the file", s.words[0])
		}
	}
	if s.err != nil {
		return fmt.Errorf("line %d: %w", max(s.line, 1), s.err)
	}
	return nil
}
