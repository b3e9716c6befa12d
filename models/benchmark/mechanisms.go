package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// searchOffVariable names a mechanism that the search is to do without. backends.Solve reads it as it starts.
const searchOffVariable = "ASGC_SEARCH_OFF"

// The time for a case in the mechanisms table, before --time-scale.
const (
	briefDivisor      = 5 // of the case's own limit, so that the slow cases still get more
	leastBriefSeconds = 1 // with less, reading and compiling would hide the search
	mostBriefSeconds  = 3 // keeps a column to about a minute
)

// representatives has one or two cases of each family: of middle size, and not solved at once.
var representatives = map[string][]string{
	"judges":      {"P3-500"},
	"rounds":      {"5-5-12", "8-4-9"},
	"referees":    {"RA-3-24", "RA-4-32"},
	"juries":      {"data_600"},
	"teams":       {"RanInt_n120_ds_01", "RanReal_n240_ss_01"},
	"jobs":        {"d10100", "e10200"},
	"nurses":      {"Instance4", "Instance10"},
	"exams":       {"yor83"},
	"colouring":   {"DSJC250.5-28", "le450_15c-15"},
	"qap":         {"tai50a"},
	"party":       {"d9"},
	"classes":     {"classes-20"},
	"shifts":      {"workers-100"},
	"wedding":     {"tables-20", "tables-100"},
	"competition": {"matches-500"},
	"gates":       {"gates-20"},
	"wards":       {"rooms-30"},
	"school":      {"forms-24"},
	"cars":        {"cars-200"},
	"tour":        {"houses-100"},
	"office":      {"desks-400"},
	"racks":       {"racks-24"},
	"estate":      {"heirs-40"},
	"conference":  {"GECCO20", "OR60F"},
	"cuts":        {"uk-16"},
	"medians":     {"SJC4a", "u724_030"},
	"stable":      {"WPI2017"},
	"tasks":       {"keb45", "smet5"},
	"umpires":     {"umps14-5-3", "umps16-7-2"},
}

var mechanismName = regexp.MustCompile(`^[a-z]+(-[a-z]+)*$`)

// parseMechanisms splits the value of --without. Only the search knows which names exist.
func parseMechanisms(list string) ([]string, error) {
	if list == "" {
		return nil, nil
	}
	names := strings.Split(list, ",")
	for i, name := range names {
		switch {
		case !mechanismName.MatchString(name):
			return nil, fmt.Errorf("--without: got %q, want lower-case words with hyphens", name)
		case slices.Contains(names[:i], name):
			return nil, fmt.Errorf("--without: got %q twice", name)
		}
	}
	return names, nil
}

// mechanisms prints a figure for each family and one for them all: with
// everything on, and then without each of the mechanisms that --without names.
func (b *bench) mechanisms(ctx context.Context) error {
	header := []string{"Family", "Everything on"}
	for _, name := range b.without {
		header = append(header, "Without "+name)
	}
	t := b.table("The mechanisms: primal gap, and share of the time limit used (lower is better)", header...)
	var familyRows [][]figure
	for _, f := range families {
		var caseRows [][]figure
		for _, p := range b.briefCases(f.name) {
			figures, err := b.compareMechanisms(ctx, p)
			if err != nil {
				return err
			}
			caseRows = append(caseRows, figures)
		}
		if len(caseRows) > 0 {
			means := columnMeans(caseRows)
			familyRows = append(familyRows, means)
			t.figureRow(f.name, means)
		}
	}
	if len(familyRows) > 0 {
		t.figureRow("All", columnMeans(familyRows))
	}
	return nil
}

func (t *table) figureRow(name string, figures []figure) {
	cells := []string{name}
	for _, f := range figures {
		cells = append(cells, f.String())
	}
	t.row(cells...)
}

// briefCases returns a family's representatives, or else the cases that --only chose.
func (b *bench) briefCases(family string) []problem {
	problems := b.inFamily(family)
	if b.handPicked || len(problems) == 0 {
		return problems
	}
	var cases []problem
	for _, name := range representatives[family] {
		if i := slices.IndexFunc(problems, func(p problem) bool { return p.name == name }); i >= 0 {
			cases = append(cases, problems[i])
		} else {
			fmt.Fprintf(b.notes, "leaving out %s: --data has no file for it in %s/\n", name, family)
		}
	}
	return cases
}

func (k known) briefSeconds() float64 {
	return min(max(k.seconds/briefDivisor, leastBriefSeconds), mostBriefSeconds)
}

// compareMechanisms returns a problem's figure with everything on, and then one without each mechanism.
func (b *bench) compareMechanisms(ctx context.Context, p problem) ([]figure, error) {
	var variants []trials
	for _, off := range append([]string{""}, b.without...) {
		err := withSearchOff(off, func() error {
			all, err := b.measure(ctx, p, p.briefSeconds(), b.options())
			variants = append(variants, all...)
			return err
		})
		if err != nil && off != "" {
			return nil, fmt.Errorf("without %s: %w", off, err)
		}
		if err != nil {
			return nil, err
		}
	}
	return p.figures(variants, p.briefSeconds()*b.scale), nil
}

// withSearchOff calls solve with one mechanism off, or with none if the name is
// empty, whatever the environment said. Then it puts the environment back.
func withSearchOff(name string, solve func() error) error {
	before := os.Getenv(searchOffVariable)
	if err := setSearchOff(name); err != nil {
		return err
	}
	err := solve()
	return errors.Join(err, setSearchOff(before))
}

func setSearchOff(name string) error {
	if name == "" {
		return os.Unsetenv(searchOffVariable)
	}
	return os.Setenv(searchOffVariable, name)
}
