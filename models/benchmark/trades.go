package main

import (
	"fmt"
	"slices"
)

// This file plants an airport, a hospital and a school. Each hidden plan costs 0.

type stand struct {
	name           string
	pier, position int
}

func (g stand) walk(h stand) int {
	if g.pier == h.pier {
		return 50 * max(g.position-h.position, h.position-g.position)
	}
	return 200 + 50*(g.position+h.position)
}

// plantGates hides a day on which the gates are taken three quarters of the time,
// and no connection is a long walk. Each flight feeds up to three others.
func plantGates(p *planting, count int) {
	type flight struct {
		name            string
		gate            stand
		arrives, leaves int
		wide            bool
	}
	const pierLength, opens, closes, turnaround, stroll = 10, 6 * 60, 23 * 60, 15, 300
	var flights []flight
	p.add("gates", "name", "pier", "position", "wide")
	p.add("flights", "name", "arrives", "leaves", "wide")
	for i, name := range numbered("G", count) {
		gate, wide := stand{name, i / pierLength, i%pierLength + 1}, p.chance(0.4)
		p.add("gates", name, whole(gate.pier), whole(gate.position), yesNo(wide))
		for at := opens + p.between(0, 30); at < closes; {
			f := flight{name: "F" + whole(len(flights)+1), gate: gate, arrives: at, leaves: at + p.between(40, 130)}
			f.wide = wide && p.chance(0.5) && !slices.ContainsFunc(flights, func(other flight) bool {
				return other.wide && gate.walk(other.gate) == 50 && other.arrives < f.leaves && f.arrives < other.leaves
			})
			flights, at = append(flights, f), f.leaves+turnaround+p.between(0, 25)
			p.add("flights", f.name, whole(f.arrives), whole(f.leaves), yesNo(f.wide))
			p.place(f.name, name)
		}
	}
	p.shuffleRows("flights")
	p.add("connections", "inbound", "outbound", "passengers")
	for _, inbound := range flights {
		onward := slices.DeleteFunc(slices.Clone(flights), func(f flight) bool {
			wait := f.leaves - inbound.arrives
			return f == inbound || wait < 45 || wait > 300 || inbound.gate.walk(f.gate) > stroll
		})
		for _, outbound := range some(p, 3, onward) {
			p.add("connections", inbound.name, outbound.name, whole(p.between(1, 20)))
		}
	}
}

// plantWards hides four weeks in which about four beds in five are taken, and every
// patient is in the right department, with others of the same sex and like age.
func plantWards(p *planting, rooms int) {
	const nights, ageGap = 28, 30
	departments, equipment := numbered("department", 6), []string{"oxygen", "telemetry", "lift"}
	p.add("params", "name", "value")
	p.add("params", "nights", whole(nights))
	p.add("rooms", "name", "beds", "department", "equipment")
	p.add("patients", "name", "first", "last", "sex", "age", "department", "needs")
	for i, room := range numbered("R", rooms) {
		beds, department, has := pick(p, 1, 2, 2, 4, 4), departments[i%len(departments)], some(p, p.between(0, 3), equipment)
		p.add("rooms", room, whole(beds), department, setCell(has))
		for from := 1; from <= nights; {
			to, sex, youngest := min(nights, from+p.between(5, 16)), pick(p, "f", "m"), p.between(18, 65)
			for range beds {
				for first := from + p.between(0, 1); first <= to; {
					last, name := min(to, first+p.between(0, 8)), "P"+whole(len(p.tables["patients"]))
					p.add("patients", name, whole(first), whole(last), sex, whole(youngest+p.between(0, ageGap)), department, setCell(some(p, pick(p, 0, 0, 1), has)))
					p.place(name, room)
					first = last + 1 + pick(p, 0, 0, 1, 2)
				}
			}
			from = to + 1
		}
	}
	p.shuffleRows("patients")
}

// plantSchool hides a week in which no class has a teacher twice in a day. Each teacher
// may work just the days and the daily load of that week, and is away in half the other periods.
func plantSchool(p *planting, count int) {
	const days, hours, ownTeachers = 5, 6, 10
	classes, teachers := p.addIDs("classes", "C", count), numbered("T", count*3/2)
	own, busy := map[string][]string{}, map[string][]string{}
	for _, class := range classes {
		own[class] = some(p, ownTeachers, teachers)
	}
	loads := map[string][days]int{}
	p.add("lessons", "id", "class", "teacher")
	var periods []string
	for day := range days {
		for hour, row := range teachDay(p, classes, own, hours) {
			period := fmt.Sprintf("%d-%d", day+1, hour+1)
			periods = append(periods, period)
			for i, teacher := range row {
				lesson, load := "L"+whole(len(p.tables["lessons"])), loads[teacher]
				load[day]++
				loads[teacher], busy[teacher] = load, append(busy[teacher], period)
				p.add("lessons", lesson, classes[i], teacher)
				p.place(lesson, period)
			}
		}
	}
	p.shuffleRows("lessons")
	p.add("teachers", "id", "away", "days", "most_in_a_day")
	for _, teacher := range teachers {
		free, load := without(periods, busy[teacher]), loads[teacher]
		most := slices.Max(load[:])
		worked := len(slices.DeleteFunc(load[:], func(n int) bool { return n == 0 }))
		p.add("teachers", teacher, setCell(some(p, len(free)/2, free)), whole(worked), whole(most))
	}
}

// teachDay returns, for each hour, a different teacher for each class. It begins
// an hour again if it gets stuck, and the day if that keeps happening.
func teachDay(p *planting, classes []string, own map[string][]string, hours int) [][]string {
	const patience = 500
	var rows [][]string
	for tries := 0; len(rows) < hours; tries++ {
		if tries%patience == 0 {
			rows = nil
		}
		row := make([]string, len(classes))
		for _, i := range p.random.Perm(len(classes)) {
			free := without(own[classes[i]], row)
			for _, earlier := range rows {
				free = without(free, earlier[i:i+1])
			}
			if len(free) == 0 {
				break
			}
			row[i] = pick(p, free...)
		}
		if !slices.Contains(row, "") {
			rows = append(rows, row)
		}
	}
	return rows
}
