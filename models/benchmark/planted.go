package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A planting is a made-up case, built around a hidden assignment that no other beats.
type planting struct {
	tables
	hidden  map[string][]string // the items of each group
	optimum float64
	random  *rand.Rand
}

// A plantedSize is one case of a planted family.
type plantedSize struct {
	size    int
	seconds float64
}

// A planter makes the cases of a family, the same on every run.
type planter struct {
	family, unit string
	role         string // the assign's name in a solution
	plant        func(p *planting, size int)
	sizes        []plantedSize
}

var planters = []planter{
	{"classes", "classes", "Class.pupils", plantClasses, []plantedSize{{4, 2}, {8, 5}, {20, 10}, {80, 30}}},
	{"shifts", "workers", "Shift.staff", plantShifts, []plantedSize{{20, 2}, {100, 10}, {500, 30}}},
	{"wedding", "tables", "Table.guests", plantWedding, []plantedSize{{8, 1}, {20, 3}, {100, 10}}},
	{"competition", "matches", "Match.panel", plantCompetition, []plantedSize{{15, 1}, {150, 2}, {500, 5}}},
	{"gates", "gates", "Gate.flights", plantGates, []plantedSize{{20, 10}, {60, 10}}},
	{"wards", "rooms", "Room.patients", plantWards, []plantedSize{{30, 10}, {120, 10}}},
	{"school", "forms", "Period.lessons", plantSchool, []plantedSize{{8, 10}, {24, 10}}},
	{"cars", "cars", "Slot.cars", plantCars, []plantedSize{{200, 10}}},
	{"tour", "houses", "Stop.houses", plantTour, []plantedSize{{100, 10}}},
	{"office", "desks", "Desk.people", plantOffice, []plantedSize{{400, 10}}},
	{"racks", "racks", "Server.services", plantRacks, []plantedSize{{24, 10}}},
	{"estate", "heirs", "Heir.lots", plantEstate, []plantedSize{{40, 10}}},
}

func (f planter) grow(size int) *planting {
	p := &planting{tables: tables{}, hidden: map[string][]string{}, random: rand.New(rand.NewPCG(uint64(size), uint64(len(f.family))))}
	f.plant(p, size)
	return p
}

// planted returns the generator of a planted family's problems.
func planted(family string) func() []problem {
	f := planters[slices.IndexFunc(planters, func(f planter) bool { return f.family == family })]
	return func() []problem {
		var problems []problem
		for _, s := range f.sizes {
			p := f.grow(s.size)
			facts := known{seconds: s.seconds, optimum: p.optimum, solved: true}
			problems = append(problems, problem{family, fmt.Sprintf("%s-%d", f.unit, s.size), facts, func() (tables, error) { return p.tables, nil }})
		}
		return problems
	}
}

func (p *planting) chance(probability float64) bool { return p.random.Float64() < probability }

func (p *planting) between(least, most int) int { return least + p.random.IntN(most-least+1) }

func (p *planting) place(item, group string) { p.hidden[group] = append(p.hidden[group], item) }

// shuffleRows hides the order in which a table's rows were planted.
func (p *planting) shuffleRows(table string) {
	rows := p.tables[table][1:]
	p.random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
}

func pick[T any](p *planting, choices ...T) T { return choices[p.random.IntN(len(choices))] }

// some returns up to n different choices.
func some[T any](p *planting, n int, choices []T) []T {
	var picked []T
	for _, at := range p.random.Perm(len(choices))[:min(n, len(choices))] {
		picked = append(picked, choices[at])
	}
	return picked
}

func without(list, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(list), func(s string) bool { return slices.Contains(unwanted, s) })
}

func setCell(members []string) string { return strings.Join(members, ";") }

func yesNo(holds bool) string {
	if holds {
		return "yes"
	}
	return "no"
}

func whole(n int) string { return strconv.Itoa(n) }
