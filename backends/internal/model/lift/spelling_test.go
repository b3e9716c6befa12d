package lift_test

import (
	"fmt"
	"slices"
	"testing"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/modeltest"
)

const (
	panels = `
		entity Judge for n in 1..30
		entity Match for n in 1..6
		assign Judge to Match { Judge.matches: at most 1, Match.panel: {3, 5} }
		let field(j) = j.n % 4
		let lead(j) = j.n % 5 == 0
		let clash(j, m) = j.n % 7 == m.n
	`
	teams = `
		entity Person for n in 1..24
		entity Team for n in 1..4
		assign Person to Team { Person.teams: 1, Team.members: 5..7 }
		let gap(a, b) = a.n * b.n % 11
	`
	juries = `
		entity Thesis for n in 1..12
		entity Teacher for n in 1..6
		entity Jury for n in 1..3
		assign Thesis to Jury { Thesis.juries: 1, Jury.theses: 4 }
		assign Teacher to Jury { Teacher.juries: 1, Jury.teachers: 2 }
		let advisor(t) = Teacher[t.n % 6 + 1]
	`
	rounds = `
		entity Player for n in 1..12
		entity Flight for day in 1..4, n in 1..3
		assign Player to Flight { Player.flights: 1 per day, Flight.players: 4 }
	`
	referees = `
		entity Referee for n in 1..5
		entity Game for n in 1..20
		assign Referee to Game { Referee.games: any, Game.crew: 1..2 }
		let drive(r, g, h) = (r.n + g.n * h.n) % 9
	`
)

// Each list says one thing in several ways.
var spellings = []struct {
	declarations, want string
	rules              []string
}{
	{panels, "[admissibility]", []string{
		`forbid "r" for m in Match, j in m.panel: clash(j, m)`,
		`forbid "r" for j in Judge, m in j.matches: clash(j, m)`,
		`require "r" for m in Match: all(not clash(j, m) for j in m.panel)`,
		`forbid "r" for m in Match: any(clash(j, m) for j in m.panel)`,
		`forbid "r" for j in Judge, m in Match if clash(j, m): j in m.panel`,
		`require "r" for j in Judge, m in Match: m in j.matches implies not clash(j, m)`,
		`require "r" for m in Match: count(j for j in m.panel if clash(j, m)) == 0`,
		`require "r": sum(clash(j, m) for m in Match, j in m.panel) < 1`,
		`require "r" for m in Match: count(m.panel & {j for j in Judge if clash(j, m)}) <= 0`,
	}},
	{panels, "[tally]", []string{
		`require "r" for m in Match: any(lead(j) for j in m.panel)`,
		`require "r" for m in Match: count(j for j in m.panel if lead(j)) >= 1`,
		`require "r" for m in Match: sum(lead(j) for j in m.panel) > 0`,
		`forbid "r" for m in Match: all(not lead(j) for j in m.panel)`,
		`require "r" for m in Match: any(j in m.panel for j in Judge if lead(j))`,
		`require "r" for m in Match: count({j for j in m.panel if lead(j)}) != 0`,
	}},
	{panels, "[tally]", []string{
		`maximize "g" for m in Match: distinct(field(j) for j in m.panel)`,
		`maximize "g" for m in Match: count({field(j) for j in m.panel})`,
		`maximize "g" for m in Match, f in 0..3: any(field(j) == f for j in m.panel)`,
		`maximize "g": sum(min(1, count(j for j in m.panel if field(j) == f)) for m in Match, f in 0..3)`,
		`minimize "g" for m in Match, f in 0..3: max(0, count(j for j in m.panel if field(j) == f) - 1)`,
		`prefer "g" for f in 0..3, m in Match: f in {field(j) for j in m.panel}`,
	}},
	{teams, "[pair sum]", []string{
		`maximize "g" for t in Team, a, b in pairs(t.members): gap(a, b)`,
		`maximize "g" for a, b in pairs(Person) if together(a, b): gap(a, b)`,
		`maximize "g" for a, b in pairs(Person): together(a, b) * gap(a, b)`,
		`maximize "g" for a, b in pairs(Person): gap(a, b) * meetings(a, b)`,
		`maximize "g" for a, b in pairs(Person): if a.teams == b.teams then gap(a, b) else 0`,
		`maximize "g": sum(gap(a, b) for t in Team, a in t.members, b in t.members if a.n < b.n)`,
		`maximize "g" for a in Person, t in a.teams, b in t.members if a != b: gap(a, b) / 2`,
		`maximize "g" for t in Team, a, b in pairs(Person): (a in t.members) * (b in t.members) * gap(a, b)`,
		`prefer "g" weight gap(a, b) for a, b in pairs(Person): together(a, b)`,
		`maximize "g" for t in Team, a, b in pairs(t.members): gap(a, b) - 1
		 maximize "h" for t in Team: count(pairs(t.members))`,
	}},
	{teams, "[sum]", []string{
		`minimize "g" for t in Team, p in t.members: gap(p, t)`,
		`minimize "g" for p in Person: sum(gap(p, t) for t in p.teams)`,
		`minimize "g" for p in Person, t in Team: (p in t.members) * gap(p, t)`,
		`avoid "g" weight gap(p, t) for p in Person, t in Team: t in p.teams`,
	}},
	{teams, "[sum]", []string{
		`require "r" for t in Team: sum(1 + gap(p, t) for p in t.members) <= 30`,
		`forbid "r" for t in Team: 30 < sum(1 + gap(p, t) for p in Person if t in p.teams)`,
		`require "r": all(sum((1 + gap(p, t)) * (p in t.members) for p in Person) <= 30 for t in Team)`,
		`require "r": max(sum(1 + gap(p, t) for p in t.members) for t in Team) <= 30`,
	}},
	{juries, "[pair sum]", []string{
		`forbid "r" for t in Thesis: together(t, advisor(t))`,
		`forbid "r" for j in Jury, t in j.theses: advisor(t) in j.teachers`,
		`require "r" for j in Jury, p in j.teachers, t in j.theses: advisor(t) != p`,
		`require "r" for t in Thesis: count(t.juries & advisor(t).juries) == 0`,
		`require "r" for t in Thesis: t.juries != advisor(t).juries`,
	}},
	{rounds, "[meetings]", []string{
		`minimize "g" for a, b in pairs(Player): meetings(a, b)^2`,
		`minimize "g": sum(meetings(a, b) * meetings(b, a) for a, b in pairs(Player))`,
		`minimize "g" for a in Player, b in Player if a.n < b.n: count(a.flights & b.flights)^2`,
		`minimize "g" for a, b in pairs(Player): count(f for f in Flight if a in f.players and b in f.players)^2`,
		`minimize "g" for a, b in pairs(Player): count(f for f in a.flights if b in f.players)^2`,
		`minimize "g" for a, b in pairs(Player): (meetings(a, b)^2 - meetings(a, b)) / 2`,
		`maximize "g" for a, b in pairs(Player): together(a, b)`,
		`prefer "g" for a, b in pairs(Player): any(b in f.players for f in a.flights)`,
	}},
	{rounds, "[meetings]", []string{
		`require "r" for a, b in pairs(Player): meetings(a, b) <= 1`,
		`forbid "r" for a in Player, b in Player if a != b: meetings(a, b) >= 2`,
		`require "r": max(meetings(a, b) for a, b in pairs(Player)) <= 1`,
	}},
	{referees, "[sequence]", []string{
		`minimize "g" for r in Referee, g, h in consecutive(r.games): drive(r, g, h)`,
		`minimize "g" for r in Referee: sum(drive(r, g, h) for g, h in consecutive(r.games))`,
		`maximize "g": -sum(drive(r, g, h) for r in Referee, g, h in consecutive(r.games))`,
		`minimize "g" for r in Referee, g, h in consecutive({x for x in Game if r in x.crew}): drive(r, g, h)`,
		`minimize "g" for r in Referee, day in 0..4, g, h in consecutive({x for x in r.games if floor(x.n / 5) == day}): drive(r, g, h)`,
	}},
}

func TestSpellingsGiveOnePlan(t *testing.T) {
	for _, c := range spellings {
		first := ""
		for i, rule := range c.rules {
			m, err := lift.Build(t.Context(), modeltest.Compile(t, c.declarations+rule))
			if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprint(slices.Compact(slices.Concat(m.Kernels...))); got != c.want {
				t.Errorf("%s\n\tgot kernels %s, want %s", rule, got, c.want)
			}
			if i == 0 {
				first = shape(m)
			} else if got := shape(m); got != first {
				t.Errorf("%s\n\tgot  %s\n\twant %s", rule, got, first)
			}
		}
	}
}

// shape describes all that decides how long a move takes to price.
func shape(m *lift.Model) string {
	text := fmt.Sprintf("%d nodes, %d edges, %d accounts, %d sequences", len(m.Graph.Nodes), len(m.Graph.Edges), len(m.Accounts), len(m.Sequences))
	for _, r := range m.Relations {
		text += fmt.Sprintf(", %d barred", r.Forbidden.Count())
		for _, linear := range r.Linear {
			text += fmt.Sprintf(", %d weights", len(linear.Cells))
		}
	}
	for _, pair := range m.Pairs {
		text += fmt.Sprintf(", %d pair weights on %v", len(pair.Cells), pair.Roles)
	}
	for _, meeting := range m.Meetings {
		text += fmt.Sprintf(", %d tables of meetings", len(meeting.Tables))
	}
	for _, sums := range m.Sums {
		text += fmt.Sprintf(", %d columns and %d rows", sums.Columns, len(slices.Concat(sums.Own...)))
	}
	return text
}
