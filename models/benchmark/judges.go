package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
)

// The judges cases follow the recipe and sizes of Lamghari and Ferland (2007),
// whose own instances are not public. Each is built around a hidden assignment
// that meets a counting bound, so its optimum is known.

// A contestKind says what makes a judges case hard.
type contestKind struct {
	name    string
	allFive bool // there are enough judges for every panel to have five
	repeats bool // some panels have to repeat a field of expertise
}

var contestKinds = []contestKind{{"P1", false, false}, {"P2", true, true}, {"P3", false, true}}

var contestSizes = []struct {
	matches int
	seconds float64
}{{15, 0.1}, {50, 0.1}, {150, 0.25}, {500, 1}, {5000, 10}}

var expertises = []string{"accounting", "finance", "marketing", "operations", "people", "strategy"}

// A contest is the outline of a judges case: how many judges of each field
// there are, and how many sit on each panel in the hidden assignment.
type contest struct {
	seats  []int // for each match
	supply []int // for each of expertises
	fives  int   // the number of panels of five
	seed   uint64
}

func judgesProblems() []problem {
	var problems []problem
	for _, size := range contestSizes {
		for index, kind := range contestKinds {
			c := newContest(kind, size.matches, uint64(index))
			load := func() (tables, error) {
				t, _ := c.tables()
				return t, nil
			}
			facts := known{seconds: size.seconds, optimum: c.optimum()}
			problems = append(problems, problem{"judges", fmt.Sprint(kind.name, "-", size.matches), facts, load})
		}
	}
	return problems
}

func newContest(kind contestKind, matches int, seed uint64) *contest {
	rng := rand.New(rand.NewPCG(seed, uint64(matches)))
	c := &contest{fives: matches, seed: rng.Uint64()}
	spare := rng.IntN(matches/25 + 2)
	if !kind.allFive {
		// One spare judge is too few to turn another panel of three into five.
		c.fives, spare = matches-1-rng.IntN(matches-matches*6/10), rng.IntN(2)
	}
	c.seats = append(slices.Repeat([]int{5}, c.fives), slices.Repeat([]int{3}, matches-c.fives)...)
	rng.Shuffle(matches, func(i, j int) { c.seats[i], c.seats[j] = c.seats[j], c.seats[i] })
	for c.supply == nil || (c.leastRepeats() > 0) != kind.repeats {
		var urn []int
		for field := range expertises {
			share := 1
			if kind.repeats {
				share = []int{1, 2, 3, 5}[rng.IntN(4)]
			}
			urn = append(urn, slices.Repeat([]int{field}, share)...)
		}
		c.supply = make([]int, len(expertises))
		for range total(c.seats) + spare {
			c.supply[urn[rng.IntN(len(urn))]]++
		}
	}
	return c
}

// leastRepeats is the counting bound. The k commonest fields can fill k seats of
// a panel without a repeat, and the other fields as many as they have judges.
func (c *contest) leastRepeats() int {
	supply := slices.Sorted(slices.Values(c.supply))
	repeats := 0
	for k := range len(supply) + 1 {
		left := -total(supply[:len(supply)-k])
		for _, seats := range c.seats {
			left += max(0, seats-k)
		}
		repeats = max(repeats, left)
	}
	return repeats
}

func (c *contest) optimum() float64 { return float64(c.leastRepeats() - 5*len(c.seats)*c.fives) }

// hiddenPanels returns the fields on each panel, and last those of the spare
// judges. Each panel takes the fields with most judges left, once each; the
// seats that remain go to whoever does.
func (c *contest) hiddenPanels(rng *rand.Rand) [][]int {
	left, panels := slices.Clone(c.supply), make([][]int, len(c.seats)+1)
	fields := rng.Perm(len(left))
	for match, seats := range c.seats {
		slices.SortStableFunc(fields, func(a, b int) int { return left[b] - left[a] })
		for _, field := range fields[:seats] {
			if left[field] > 0 {
				panels[match] = append(panels[match], field)
				left[field]--
			}
		}
	}
	var rest []int
	for field, count := range left {
		rest = append(rest, slices.Repeat([]int{field}, count)...)
	}
	rng.Shuffle(len(rest), func(i, j int) { rest[i], rest[j] = rest[j], rest[i] })
	for match, seats := range c.seats {
		empty := seats - len(panels[match])
		panels[match], rest = append(panels[match], rest[:empty]...), rest[empty:]
	}
	panels[len(c.seats)] = rest
	return panels
}

// tables returns the case's data, and the judges of each match in the hidden assignment.
func (c *contest) tables() (tables, map[string][]string) {
	rng := rand.New(rand.NewPCG(c.seed, 0))
	universities, matches := numbered("U", max(10, len(c.seats)/5)), numbered("M", len(c.seats))
	other := func(taken ...string) string {
		for {
			if university := universities[rng.IntN(len(universities))]; !slices.Contains(taken, university) {
				return university
			}
		}
	}
	// Judges are numbered in random order, so that the table gives nothing away.
	numbers, extraLeads := rng.Perm(total(c.supply)), rng.IntN(11)
	t := tables{"matches": {{"id", "home", "away"}}, "judges": make([][]string, 1+len(numbers))}
	t["judges"][0] = []string{"id", "lead", "expertise", "degree", "faculty"}
	hidden := map[string][]string{}
	for match, fields := range c.hiddenPanels(rng) {
		home, away, lead, seated := "", "", -1, match < len(matches)
		if seated {
			home, lead = other(), rng.IntN(len(fields))
			away = other(home)
			t.add("matches", matches[match], home, away)
		}
		for seat, field := range fields {
			row := numbers[0] + 1
			numbers = numbers[1:]
			id, leads := fmt.Sprint("J", row), strconv.FormatBool(seat == lead || row <= extraLeads)
			t["judges"][row] = []string{id, leads, expertises[field], other(home, away), other(home, away)}
			if seated {
				hidden[matches[match]] = append(hidden[matches[match]], id)
			}
		}
	}
	return t, hidden
}

func total(numbers []int) int {
	sum := 0
	for _, n := range numbers {
		sum += n
	}
	return sum
}
