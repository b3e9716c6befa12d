package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"
)

// This file plants the example models at real size.

// plantClasses hides classes of 26 with 12 girls, three pupils who need support, equal
// reading totals and a friend for everyone. Each pupil's two other friends are drawn from the whole year.
func plantClasses(p *planting, classes int) {
	const size, girls, supported, meanScore = 26, 12, 3, 100
	pupils := numbered("P", classes*size)
	isGirl := func(pupil int) bool { return pupil%size < girls }
	alike := func(pupil, class int) string {
		for {
			if other := class*size + p.random.IntN(size); other != pupil && isGirl(other) == isGirl(pupil) {
				return pupils[other]
			}
		}
	}
	p.add("params", "name", "value")
	p.add("params", "classes", whole(classes))
	p.add("pupils", "name", "gender", "reading", "support", "friends", "apart_from")
	for class := range classes {
		own, scores, excess := pupils[class*size:][:size], make([]int, size), 0
		for i := range scores {
			scores[i] = meanScore + int(math.Round(15*p.random.NormFloat64()))
			excess += scores[i] - meanScore
		}
		for ; excess != 0; excess -= cmp.Compare(excess, 0) {
			scores[p.random.IntN(size)] -= cmp.Compare(excess, 0)
		}
		support := some(p, supported, own)
		for i, name := range own {
			pupil := class*size + i
			friends := slices.Compact(slices.Sorted(slices.Values([]string{
				alike(pupil, class), alike(pupil, p.random.IntN(classes)), alike(pupil, p.random.IntN(classes)),
			})))
			var apart []string
			if p.chance(0.15) {
				apart = without(some(p, 2, pupils), slices.Concat(own, friends))
			}
			gender := map[bool]string{true: "girl", false: "boy"}[isGirl(pupil)]
			p.add("pupils", name, gender, whole(scores[i]), yesNo(slices.Contains(support, name)), setCell(friends), setCell(apart))
			p.place(name, whole(class+1))
		}
	}
	p.shuffleRows("pupils")
}

// plantShifts hides four weeks in which everyone works just their contract, on kinds of shift that they like.
func plantShifts(p *planting, workers int) {
	type kind struct {
		name         string
		start, hours int
	}
	const days, workersForSite, rest = 28, 20, 11
	kinds := []kind{{"early", 6, 8}, {"late", 14, 7}, {"night", 22, 9}}
	date := func(day int) string { return time.Date(2027, 3, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly) }
	shifts := map[string][]string{}
	p.add("workers", "name", "hours", "leave", "dislikes")
	for _, worker := range numbered("W", workers) {
		likes, load := some(p, pick(p, 1, 2, 2, 3), kinds), pick(p, 0.5, 0.8, 0.8)
		hours, free, leave, dislikes := 0, 0, []string(nil), []string(nil)
		for day := range days {
			if k := pick(p, likes...); p.chance(load) && 24*day+k.start >= free {
				name := fmt.Sprintf("%d-%s-%d", day, k.name, p.random.IntN(workers/workersForSite))
				shifts[name] = []string{name, k.name, fmt.Sprintf("%s %02d:00", date(day), k.start), whole(k.hours)}
				hours, free = hours+k.hours, 24*day+k.start+k.hours+rest
				p.place(worker, name)
			} else if p.chance(0.4) {
				leave = append(leave, date(day))
			}
		}
		for _, k := range kinds {
			if !slices.Contains(likes, k) {
				dislikes = append(dislikes, k.name)
			}
		}
		p.add("workers", worker, whole(hours), setCell(leave), setCell(dislikes))
	}
	names, seniors := slices.Sorted(maps.Keys(shifts)), map[string]bool{}
	slices.SortStableFunc(names, func(a, b string) int { return len(p.hidden[a]) - len(p.hidden[b]) })
	p.add("shifts", "name", "kind", "start", "hours", "needs")
	for _, name := range names {
		if crew := p.hidden[name]; !slices.ContainsFunc(crew, func(worker string) bool { return seniors[worker] }) {
			seniors[pick(p, crew...)] = true
		}
		p.add("shifts", append(shifts[name], whole(len(p.hidden[name])))...)
	}
	p.addColumn("workers", "senior", func(row int) string { return yesNo(seniors[p.tables["workers"][row+1][0]]) })
}

// plantWedding hides full tables at each of which all guests have the same three interests.
func plantWedding(p *planting, count int) {
	const shared = 3
	topics, seats, total := numbered("topic", 10), make([]int, count), 0
	for table := range seats {
		seats[table] = pick(p, 8, 10, 12)
		total += seats[table]
	}
	guests := numbered("G", total)
	waiting := guests
	p.add("tables", "name", "seats")
	p.add("guests", "name", "party", "child", "interests", "avoids")
	for i, table := range numbered("T", count) {
		p.add("tables", table, whole(seats[i]))
		p.hidden[table], waiting = waiting[:seats[i]], waiting[seats[i]:]
		interests, rows, children := setCell(some(p, shared, topics)), [][]string(nil), 0
		for left := p.hidden[table]; len(left) > 0; {
			party := left[:min(len(left), pick(p, 1, 1, 2, 2, 2, 3, 4, 5))]
			left = left[len(party):]
			p.optimum += float64(shared * len(party) * len(left))
			children += max(0, len(party)-2)
			for at, guest := range party {
				var avoids []string
				if p.chance(0.1) {
					avoids = without(some(p, 3, guests), p.hidden[table])
				}
				rows = append(rows, []string{guest, "with " + party[0], yesNo(at >= 2), interests, setCell(avoids)})
			}
		}
		for _, row := range rows {
			if children == 1 {
				row[2] = "no"
			}
			p.add("guests", row...)
		}
	}
	p.shuffleRows("guests")
}

// plantCompetition hides five rounds in which no judge sees a team or a colleague twice.
func plantCompetition(p *planting, matches int) {
	const rounds = 5
	teams, judges := p.addIDs("teams", "T", 2*matches), numbered("J", matches*7/2)
	leads, seen, absent := judges[:matches*6/5], map[string][]string{}, map[string][]string{}
	p.add("matches", "id", "round", "home", "away")
	for round := 1; round <= rounds; {
		order := some(p, len(teams), teams)
		panels, idle := seatRound(order, some(p, len(leads), leads), some(p, len(judges), judges[len(leads):]), seen)
		for i, panel := range panels {
			id := fmt.Sprintf("%d-%d", round, i)
			p.add("matches", id, whole(round), order[2*i], order[2*i+1])
			p.hidden[id] = panel
			for _, judge := range panel {
				seen[judge] = slices.Concat(seen[judge], panel, order[2*i:2*i+2])
			}
		}
		for _, judge := range idle {
			if p.chance(0.8) {
				absent[judge] = append(absent[judge], whole(round))
			}
		}
		round += min(len(panels), 1)
	}
	p.add("judges", "name", "lead", "conflicts", "absent")
	for i, judge := range judges {
		p.add("judges", judge, yesNo(i < len(leads)), setCell(without(some(p, len(teams)/5, teams), seen[judge])), setCell(absent[judge]))
	}
}

// seatRound gives each two teams a lead and two others who have seen none of
// them, and returns those left over. It returns nothing if it gets stuck.
func seatRound(teams, leads, others []string, seen map[string][]string) (panels [][]string, idle []string) {
	for match := range slices.Chunk(teams, 2) {
		met := slices.Clone(match)
		for _, pool := range []*[]string{&leads, &others, &others} {
			at := slices.IndexFunc(*pool, func(judge string) bool { return len(without(met, seen[judge])) == len(met) })
			if at < 0 {
				return nil, nil
			}
			met = append(met, (*pool)[at])
			*pool = slices.Delete(*pool, at, at+1)
		}
		panels = append(panels, met[2:])
	}
	return panels, slices.Concat(leads, others)
}
