package main

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A problem is one case: the data for a model, and what is known of it.
type problem struct {
	family string // the name of its model
	name   string
	known
	load func() (tables, error)
}

// known is what is known of a problem. A value of zero is not known.
type known struct {
	seconds   float64 // the time allowed
	published float64 // the best value in print
	optimum   float64 // proved
	solved    bool    // the optimum is known, even if it is zero
	record    float64 // the best value found so far, for a case with none in print; not proved
	rounding  float64 // how far the published value may be from the exact one
	rivals    rivals
}

func (k known) hasOptimum() bool { return k.solved || k.optimum != 0 }

// reachable returns the values that some valid assignment is known to have.
func (k known) reachable() []float64 {
	var values []float64
	if k.hasOptimum() {
		values = append(values, k.optimum)
	}
	for _, value := range []float64{k.published, k.record} {
		if value != 0 {
			values = append(values, value)
		}
	}
	for _, result := range k.rivals.all() {
		if result.valid {
			values = append(values, result.value)
		}
	}
	return values
}

// A variant is a case that takes more than its file to describe.
type variant struct {
	name, file string
	known
	read func(text string) (tables, error)
}

// A folderCase is a case with several files, in a folder of its own.
type folderCase struct {
	name, folder string
	known
	read func(folder string) (tables, error) // its errors name the file
}

// A family is problems that share a model.
type family struct {
	name, title string
	maximize    bool
	generate    func() []problem                  // for a generated family
	read        func(text string) (tables, error) // for one that is read from files
	known       map[string]known                  // by the file's name, without ".txt"
	variants    []variant                         // for one whose cases are listed
	folders     []folderCase                      // for one whose cases have several files
}

var families = []family{
	{name: "judges", title: "Judges for one round", generate: judgesProblems},
	{name: "rounds", title: "Repeated rounds", generate: roundsProblems},
	{name: "referees", title: "Referees for a season", read: readReferees, known: knownReferees},
	{name: "juries", title: "Thesis juries", maximize: true, read: readJuries, known: knownJuries},
	{name: "teams", title: "Diverse teams", maximize: true, read: readTeams, known: knownTeams},
	{name: "jobs", title: "Generalised assignment", read: readJobs, known: knownJobs},
	{name: "nurses", title: "Nurse rosters", read: readNurses, known: knownNurses},
	{name: "exams", title: "Exam timetables", variants: examCases},
	{name: "colouring", title: "Graph colouring", variants: graphCases},
	{name: "qap", title: "Desks, or quadratic assignment", read: readDesks, known: knownDesks},
	{name: "party", title: "The progressive party", variants: partyCases},
	{name: "classes", title: "School classes", generate: planted("classes")},
	{name: "shifts", title: "Shifts", generate: planted("shifts")},
	{name: "wedding", title: "Wedding tables", maximize: true, generate: planted("wedding")},
	{name: "competition", title: "Judges for five rounds", generate: planted("competition")},
	{name: "gates", title: "Airport gates", generate: planted("gates")},
	{name: "wards", title: "Hospital rooms", generate: planted("wards")},
	{name: "school", title: "School timetables", generate: planted("school")},
	{name: "cars", title: "Cars on an assembly line", generate: planted("cars")},
	{name: "tour", title: "A round of houses", generate: planted("tour")},
	{name: "office", title: "Desks near colleagues", generate: planted("office")},
	{name: "racks", title: "Services on servers", generate: planted("racks")},
	{name: "estate", title: "Shares of an estate", generate: planted("estate")},
	{name: "conference", title: "Conference programmes", variants: conferenceCases},
	{name: "cuts", title: "Balanced graph cuts", variants: cutCases},
	{name: "medians", title: "Centres with capacities", variants: medianCases},
	{name: "stable", title: "Stable placements with ties", maximize: true, folders: stableCases},
	{name: "tasks", title: "Tasks for the fewest workers", read: readTasks, known: knownTasks},
	{name: "umpires", title: "Travelling umpires", variants: umpireCases},
}

// defaultSeconds is the time allowed where no other is stated.
const defaultSeconds = 10

// gather lists the generated problems, and those in the folder's subfolders.
func gather(folder string, notes io.Writer) ([]problem, error) {
	if folder != "" {
		if _, err := os.ReadDir(folder); err != nil {
			return nil, fmt.Errorf("--data: %w", err)
		}
	}
	var problems []problem
	for _, f := range families {
		if f.generate != nil {
			problems = append(problems, f.generate()...)
			continue
		}
		found, err := f.list(folder)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			fmt.Fprintf(notes, "leaving out %s: --data names no folder with files in %s/\n", f.name, f.name)
		}
		problems = append(problems, found...)
	}
	return problems, nil
}

// list returns a problem for each of the family's files, the smallest first.
func (f family) list(folder string) ([]problem, error) {
	if folder == "" {
		return nil, nil
	}
	folder = filepath.Join(folder, f.name)
	var problems []problem
	for _, v := range f.variants {
		if _, err := os.Stat(filepath.Join(folder, v.file)); !errors.Is(err, fs.ErrNotExist) {
			problems = append(problems, v.problem(f.name, folder))
		}
	}
	for _, c := range f.folders {
		own := filepath.Join(folder, c.folder)
		if _, err := os.Stat(own); !errors.Is(err, fs.ErrNotExist) {
			load := func() (tables, error) { return c.read(own) }
			problems = append(problems, problem{f.name, c.name, c.known, load})
		}
	}
	if f.read == nil {
		return problems, nil
	}
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	sizes := map[string]int64{}
	for _, entry := range entries {
		name, isText := strings.CutSuffix(entry.Name(), ".txt")
		if !isText {
			continue
		}
		info, err := entry.Info()
		if err != nil {
			return nil, err
		}
		sizes[name] = info.Size()
		problems = append(problems, variant{name, entry.Name(), f.known[name], f.read}.problem(f.name, folder))
	}
	slices.SortStableFunc(problems, func(a, b problem) int { return cmp.Compare(sizes[a.name], sizes[b.name]) })
	return problems, nil
}

func (v variant) problem(family, folder string) problem {
	v.seconds = cmp.Or(v.seconds, defaultSeconds)
	return problem{family, v.name, v.known, func() (tables, error) {
		file := filepath.Join(folder, v.file)
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		t, err := v.read(string(text))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		return t, nil
	}}
}

// tables holds the rows of each table, the header first, by the table's name.
type tables map[string][][]string

func (t tables) add(name string, cells ...string) { t[name] = append(t[name], cells) }

// addIDs adds a table of ids that run from prefix+"1", and returns them.
func (t tables) addIDs(name, prefix string, count int) []string {
	ids := numbered(prefix, count)
	t.add(name, "id")
	for _, id := range ids {
		t.add(name, id)
	}
	return ids
}

// ids returns the first cell of each row below a table's header.
func (t tables) ids(name string) []string {
	var ids []string
	for _, row := range t[name][1:] {
		ids = append(ids, row[0])
	}
	return ids
}

// addColumn adds a column to a table.
func (t tables) addColumn(name, header string, cell func(row int) string) {
	t[name][0] = append(t[name][0], header)
	for row := range len(t[name]) - 1 {
		t[name][row+1] = append(t[name][row+1], cell(row))
	}
}

// addGrid adds a matrix.
func (t tables) addGrid(name string, rows, columns []string, cell func(row, column int) string) {
	t.add(name, append([]string{"id"}, columns...)...)
	for r, id := range rows {
		line := append(make([]string, 0, 1+len(columns)), id)
		for c := range columns {
			line = append(line, cell(r, c))
		}
		t.add(name, line...)
	}
}

func (t tables) write(folder string) error {
	for name, rows := range t {
		file, err := os.Create(filepath.Join(folder, name+".csv"))
		if err != nil {
			return err
		}
		if err := errors.Join(csv.NewWriter(file).WriteAll(rows), file.Close()); err != nil {
			return err
		}
	}
	return nil
}

func numbered(prefix string, count int) []string {
	ids := make([]string, count)
	for i := range ids {
		ids[i] = prefix + strconv.Itoa(i+1)
	}
	return ids
}
