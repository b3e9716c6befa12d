package workspace

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/calendar"
	"asgc/cmd/asgc/internal/output/html"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/cmd/asgc/internal/output/workbook"
)

// pinsKind is the one download that is not the plan.
const pinsKind = "pins"

// A format is a kind of download.
type format struct {
	kind, ending string
	write        func(io.Writer, *view.Solution) error // nil for the pins
}

// The endings keep a download that is saved beside the model from being taken for one of its tables.
var formats = []format{
	{"workbook", "-plan.xlsx", workbook.Write},
	{"report", "-plan.html", html.Write},
	{"csv", "-plan.csv", text.CSVFile},
	{"calendar", "-plan.ics", calendar.Write},
	{pinsKind, "-pins.csv", nil},
}

// A Download is a file that can be had, unless there is a reason why not.
type Download struct {
	Kind   string `json:"kind"`
	Name   string `json:"name"`
	Reason string `json:"reason,omitempty"`
}

func (w *Workspace) downloads(s *scene) []Download {
	var list []Download
	for _, f := range formats {
		download := Download{Kind: f.kind, Name: w.title() + f.ending}
		if err := s.offers(f.kind); err != nil {
			download.Reason = err.Error()
		}
		list = append(list, download)
	}
	return list
}

// offers returns why a kind of download cannot be had, or nil.
func (s *scene) offers(kind string) error {
	switch err := cmp.Or(s.sound(), s.scoreFailure); {
	case err != nil:
		return err
	case kind == pinsKind && !s.hasPins():
		return errors.New("nothing is pinned")
	case kind != pinsKind && s.blank():
		return errors.New("there is no plan yet")
	case kind == "calendar":
		return calendar.Check(s.checked.Model)
	}
	return nil
}

func (s *scene) hasPins() bool {
	return len(s.state.Plan.Pinned)+len(s.state.Plan.Forbidden) > len(s.misfit.Pinned)+len(s.misfit.Forbidden)
}

// Download returns a file's content. With a person's id it holds only that person's part of the plan.
func (w *Workspace) Download(kind, person string) ([]byte, error) {
	at := slices.IndexFunc(formats, func(f format) bool { return f.kind == kind })
	if at < 0 {
		return nil, fmt.Errorf("there is no download %q", kind)
	}
	s := w.scene.Load()
	if err := s.offers(kind); err != nil {
		return nil, err
	}
	var content bytes.Buffer
	err := guard(func() error {
		solution := s.solution()
		if kind == pinsKind {
			return text.PinsFile(&content, solution.Model, s.pinned, s.forbidden)
		}
		if person != "" {
			who, err := view.FindPerson(solution.Model, person)
			if err != nil {
				return errors.New(strings.TrimPrefix(err.Error(), "--for: "))
			}
			solution = solution.Only(who)
		}
		return formats[at].write(&content, solution)
	})
	return content.Bytes(), err
}

// command returns the command line that solves the model as the page would.
func (w *Workspace) command(s *scene) string {
	path := w.path
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	words := []string{"asgc", "solve", path}
	add := func(flag, value string) {
		if value != "" {
			words = append(words, flag, value)
		}
	}
	for _, data := range w.options.Data {
		add("--data", data)
	}
	add("--date-order", w.options.DateOrder)
	add("--decimal", w.options.Decimal)
	add("--encoding", w.options.Encoding)
	if w.options.Strict {
		words = append(words, "--strict")
	}
	words = append(words, flagsOf(s.working.applied)...)
	search := s.state.Search
	if search.Backend != backends.Names()[0] {
		add("--backend", search.Backend)
	}
	if search.Seconds > 0 {
		add("--time-limit", view.Number(search.Seconds)+"s")
	}
	if search.Seed != nil && *search.Seed != defaultSeed {
		add("--seed", strconv.FormatUint(uint64(*search.Seed), 10))
	}
	if s.hasPins() {
		add("--pin", w.title()+formats[len(formats)-1].ending)
	}
	for i, word := range words {
		words[i] = quoted(word, runtime.GOOS == "windows")
	}
	return strings.Join(words, " ")
}

// quoted returns a word as a shell takes it: that of Unix, or else those of Windows.
func quoted(word string, windows bool) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./=:+", r) && (!windows || r != '\\')
	}
	switch {
	case !strings.ContainsFunc(word, special):
		return word
	case windows:
		return `"` + strings.ReplaceAll(word, `"`, `""`) + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
