package search

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"asgc/backends/internal/search/moves"
)

// offVariable lists mechanisms that a search is to do without, so that their worth can be measured.
const offVariable = "ASGC_SEARCH_OFF"

// The mechanisms that are neither moves nor strategies.
const (
	multilevel = "multilevel"
	growing    = "growing"
	surcharges = "surcharges"
	tolls      = "tolls"
	squeezing  = "squeezing"
)

// switchable has, by their methods, the names of the strategies that can be switched off.
var switchable = map[string]string{
	byReheating: "reheating",
	byLoosening: "loosening",
	byEjection:  "pool",
	byRotation:  "rotation",
}

// switches are the names of the mechanisms that are off.
type switches []string

func (s switches) isOff(mechanism string) bool { return slices.Contains(s, mechanism) }

func readSwitches() (switches, error) {
	off := strings.FieldsFunc(os.Getenv(offVariable), func(r rune) bool { return r == ',' })
	for _, name := range off {
		known := append(moves.Mechanisms(), multilevel, growing, surcharges, tolls, squeezing)
		if known = slices.AppendSeq(known, maps.Values(switchable)); !slices.Contains(known, name) {
			slices.Sort(known)
			return nil, fmt.Errorf("%s: got %q, want some of %s", offVariable, name, strings.Join(known, ", "))
		}
	}
	return off, nil
}
