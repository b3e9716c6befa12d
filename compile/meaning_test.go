package compile_test

import (
	"slices"
	"strings"
	"testing"

	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const club = `
entity P ordered by joined {
  age: int?, score: number, city: text, mentor: P?, tags: set of text, joined: date, at: datetime, lead: bool?
  in: int = 7
} rows """
name,age,score,city,mentor,tags,joined,at,lead
Cy,40,0.3,Oslo,Ann,b; a,2026-03-01,2026-01-01 00:30,
Ann,30,0.1,Oslo,,a,2025-01-01,2026-01-04 23:30,yes
Bo,,0.2,Rome,Cy,,2025-06-01,2026-01-05 09:00,no
"""
entity G for day in 1..2, side in {"n", "s"}
matrix far[P, P]: int symmetric default 9 rows """
a,b,value
Ann,Bo,4
"""
assign P to G { P.gs: any, G.ps: any }
let ann = P["Ann"]
let bo = P["Bo"]
let cy = P["Cy"]
let first = G["1-n"]
let vacant = G["2-s"]
let older(a, b) = a.age > b.age
let couples = pairs(P)
param third = 1 / 3
`

// clubAssignment puts Ann, Bo and Cy in 1-n, Ann in 1-s, and Ann and Bo in 2-n.
var clubAssignment = ir.Assignment{{{0, 1, 2}, {0}, {0, 1}, {}}}

var meanings = map[string][][2]string{
	"precedence": {
		{"1 + 2 * 3", "7"}, {"10 - 3 - 2", "5"}, {"-2 ^ 2", "-4"}, {"2 ^ 3 ^ 2", "512"}, {"2 ^ -1", "0.5"}, {"12 / 2 * 3", "18"},
		{"false implies false implies false", "1"}, {"true or true and false", "1"}, {"not 1 == 2", "1"}, {"not false and false", "0"},
		{"count(1..2 + 3)", "5"}, {"if true then 1 else 2 + 3", "1"}, {"count({1} | {2} & {3})", "1"}, {"3 not in 1..2", "1"},
	},
	"numbers": {
		{"7 / 2", "3.5"}, {"0.1 + 0.2 <= 0.3", "1"}, {"third * 3 == 1", "1"}, {"third == 0.333333", "0"}, {"-7 % 3", "2"}, {"7 % -3", "-2"},
		{"5.5 % 2", "1.5"}, {"0.0000005 == 0.000001", "1"}, {"0.0000004 == 0", "1"}, {"0.001 * 0.0005 == 0.000001", "1"},
		{"-0.001 * 0.0005 == -0.000001", "1"}, {"third * third == 0.111111", "1"}, {"1 / 0.3 == 3.333333", "1"}, {"0.5 ^ 3", "0.125"},
		{"2 ^ 0.5", "1.414214"}, {"true + true", "2"}, {"(if true then true else 5) + 1", "2"}, {"0 ^ 0", "1"},
		{"sum(count(p.gs) / 3 for p in P) == 2", "1"}, {"sum(1 / p.age for p in P if known(p.age)) == 7 / 120", "1"},
	},
	"functions": {
		{"abs(-2.5)", "2.5"}, {"ceil(-1.5)", "-1"}, {"floor(-1.5)", "-2"}, {"round(2.5)", "3"}, {"round(-2.5)", "-3"},
		{"sqrt(2)", "1.414214"}, {"hypot(3, -4)", "5"}, {"round(haversine(0, 0, 0, 90))", "10008"}, {"min(3, 1, 2)", "1"}, {"max(3, count(first.ps) + 1)", "4"},
		{"meetings(ann, bo)", "2"}, {"together(bo, cy)", "1"}, {"older(cy, ann)", "1"}, {"far[bo, ann] + far[cy, ann]", "13"}, {"ann.in", "7"},
	},
	"aggregates": {
		{"count(P)", "3"}, {"count(p for p in first.ps if p.city == \"Oslo\")", "2"}, {"count(couples)", "3"}, {"count(consecutive(first.ps))", "2"},
		{"sum(p.score for p in first.ps)", "0.6"}, {"mean(count(g.ps) for g in G)", "1.5"}, {"mean(count(p.gs) * count(p.gs) for p in P) == 14 / 3", "1"},
		{"mean(count(p.gs) * count(p.gs) for p in first.ps) == 4.666667", "1"}, {"ceil(mean(p.score * 5 for p in P))", "1"},
		{"min(p.score for p in first.ps)", "0.1"}, {"max(-p.score for p in first.ps)", "-0.1"}, {"spread(count(g.ps) for g in G)", "3"},
		{"distinct(p.city for p in first.ps)", "2"}, {"any(p.lead for p in first.ps)", "1"}, {"all(p.score < 0.3 for p in first.ps)", "0"},
		{"sum(far[a, b] for a, b in couples)", "22"}, {"sum(far[a, b] for a, b in consecutive(first.ps))", "13"},
		{"sum(p.score for p in vacant.ps) + mean(p.score for p in vacant.ps) + min(p.score for p in vacant.ps) + spread(p.score for p in vacant.ps)", "0"},
		{"any(true for p in vacant.ps)", "0"}, {"all(false for p in vacant.ps)", "1"},
	},
	"blanks": {
		{"known(bo.age)", "0"}, {"known(ann.mentor.mentor.city)", "0"}, {"bo.age == bo.age", "0"}, {"bo.age != bo.age", "1"},
		{"bo.age < 1 or bo.age >= 1", "0"}, {"bo.age in 0..99", "0"}, {"bo.age not in 0..99", "1"}, {"not cy.lead", "1"}, {"(true and cy.lead) + 1", "1"},
		{"count(p.age for p in P)", "2"}, {"mean(p.age for p in first.ps)", "35"}, {"count({bo.age, ann.age})", "1"}, {"min(bo.age, 5)", "5"},
		{"count(ann.mentor.gs) + count(ann.mentor.tags)", "0"}, {"distinct(p.mentor for p in P)", "2"}, {"bo.age", "0"},
	},
	"sets": {
		{"count({0, 3..5, 4})", "4"}, {"count(5..1)", "0"}, {"{1, 2} == {2, 1, 1.0}", "1"}, {"first.ps == P", "1"}, {"vacant.ps != {}", "0"},
		{"count(ann.gs - bo.gs)", "1"}, {"count(cy.gs | bo.gs)", "2"}, {"count(cy.tags & ann.tags)", "1"}, {"\"a\" in {}", "0"},
		{"count({p.city for g in G, p in g.ps})", "2"}, {"count(if count(first.ps) > 1 then {} else P)", "0"},
		{"ann < bo and bo < cy", "1"}, {"all(a < b for a, b in pairs({cy, ann, bo}))", "1"}, {"sum(a - b for a, b in consecutive({5, 1, 5, 2}))", "3"},
		{"G[\"2-n\"].day == 2 and first.side == \"n\" and first.id == \"1-n\"", "1"}, {"sum(P[p.id].score for p in P)", "0.6"},
	},
	"dates": {
		{"bo.at - ann.at", "570"}, {"ann.at + 570 == bo.at", "1"}, {"date(bo.at) - date(ann.at)", "1"}, {"ann.joined + 151 == bo.joined", "1"},
		{"time(ann.at) + 60 > time(\"23:59\")", "1"}, {"time(bo.at) == time(\"09:00\")", "1"}, {"weekday(ann.at)", "7"}, {"weekday(date(\"2026-01-05\"))", "1"},
		{"week(bo.at)", "2"}, {"week(date(\"2027-01-01\"))", "53"}, {"datetime(\"2026-01-05 09:00\") == date(bo.at) + time(bo.at)", "1"},
		{"datetime(date(bo.at), time(\"10:00\")) - datetime(date(bo.at))", "600"}, {"max(p.at for p in first.ps) == bo.at", "1"},
		{"spread(p.joined for p in P)", "424"}, {"count(date(\"2026-02-27\")..date(\"2026-03-01\"))", "3"}, {"min(ann.at, cy.at) == cy.at", "1"},
	},
	"names": {
		{"sum(round(round / 2) for round in 1..3)", "4"}, {"sum(third for third in 1..2)", "3"}, {"sum(é + 数 for e\u0301 in 1..2, 数 in {10})", "23"},
		{"count({\"say \"\"hi\"\"\", \"say hi\"})", "2"},
	},
}

func TestMeaning(t *testing.T) {
	for topic, rows := range meanings {
		t.Run(topic, func(t *testing.T) {
			for _, row := range rows {
				m := mustCompile(t, club+`minimize "value": `+row[0], compile.Options{})
				if got := eval.Format(m, ir.Type{Kind: ir.KindNumber}, eval.Score(m, clubAssignment).Values[0]); got != row[1] {
					t.Errorf("%s: got %s, want %s", row[0], got, row[1])
				}
			}
		})
	}
}

// mustCompile also verifies the model.
func mustCompile(t *testing.T, source string, options compile.Options) *ir.Model {
	t.Helper()
	m, list := compileText(t, source, options)
	if m == nil {
		t.Fatal(list)
	}
	verify(t, m.Checked(), source)
	return m.Checked()
}

func TestLevels(t *testing.T) {
	m := mustCompile(t, club+`
		minimize "low" priority -1 weight p.score for p in P: count(p.gs)
		maximize "high" priority 2 weight 0.5: count(first.ps)
		prefer "mixed" weight 3 for g in G: count(g.ps) > 1
		avoid "leads" weight third for g in G, p in g.ps: p.lead
		maximize "subtracted": 2`, compile.Options{})
	var got []float64
	for i, cost := range eval.Score(m, clubAssignment).Costs {
		got = append(got, m.Levels[i].Value(cost))
	}
	if want := []float64{1.5, 6 + 1 - 2, 1}; !slices.Equal(got, want) || !m.Levels[0].Maximize || m.Levels[1].Maximize {
		t.Errorf("got %v in %v, want %v", got, m.Levels, want)
	}
}

func TestSizes(t *testing.T) {
	const most = ir.Unlimited
	for written, want := range map[string]ir.Sizes{
		"any":                                {{Least: 0, Most: most}},
		"day":                                {{Least: 2, Most: 2}},
		"at most 2.5":                        {{Least: 0, Most: 2}},
		"at least day / 3":                   {{Least: 1, Most: most}},
		"day - 5..day":                       {{Least: 0, Most: 2}},
		"{7, 0, 3..5, day + 4}":              {{Least: 0, Most: 0}, {Least: 3, Most: 7}},
		"2..99999999999":                     {{Least: 2, Most: most}},
		"{2 * k for k in 1..2}":              {{Least: 2, Most: 2}, {Least: 4, Most: 4}},
		"if side == \"s\" then 1..2 else {}": {{Least: 1, Most: 2}},
	} {
		m := mustCompile(t, strings.Replace(club, "G.ps: any", "G.ps: "+written, 1), compile.Options{})
		if role := m.Assigns[0].Roles[ir.GroupSide]; !slices.Equal(role.Sizes[3], want) || role.Written != written {
			t.Errorf("%s: got %v, written %q; want %v", written, role.Sizes[3], role.Written, want)
		}
	}
}

func TestPerLeavesBlanksOut(t *testing.T) {
	m := mustCompile(t, strings.Replace(club, "G.ps: any", "G.ps: 1 per mentor # why\n .city", 1), compile.Options{})
	role := m.Assigns[0].Roles[ir.GroupSide]
	if !slices.Equal(role.Block, []int32{-1, 0, 0}) || role.Blocks != 1 || !slices.Equal(role.Labels, []string{"Oslo"}) || role.Per != "mentor .city" {
		t.Errorf("got %+v", role)
	}
}

func TestDeclarationsInAnyOrder(t *testing.T) {
	m := mustCompile(t, `
		entity Slot ordered by k for k in {width, 1}, room in Room if room.seats > 1
		param width = max(r.seats for r in Room)
		entity Room { seats: int = base + 1 } rows """
		id,seats
		A,1
		B,
		"""
		param base = 2`, compile.Options{})
	if got, want := m.Entities[0].IDs, []string{"1-B", "3-B"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// TestRounding pins down where a value is rounded because of its size.
func TestRounding(t *testing.T) {
	const divisors = `entity N for k in 1..top  entity G for k in 1..2  assign N to G { N.gs: 1, G.ns: any }
		param top: int  minimize "m" for n in N: count(n.gs) / n.k`
	for top, want := range map[string]int64{"6": 60, "28": 80313433200, "40": ir.Million} {
		m := mustCompile(t, divisors, compile.Options{Set: map[string]string{"top": top}})
		if got := m.Levels[0].Den; got != want || (m.Rules[0].Body.Op == ir.OpRound6) != (want == ir.Million) {
			t.Errorf("divisors up to %s: got the denominator %d, want %d", top, got, want)
		}
	}
	m := mustCompile(t, divisors+" * 100000000", compile.Options{Set: map[string]string{"top": "28"}})
	if got := m.Levels[0].Den; got != ir.Million {
		t.Errorf("with large numbers: got the denominator %d, want a million", got)
	}
}

func TestRangesAreTight(t *testing.T) {
	for body, want := range map[string]ir.Range{
		"sum(p.at - q.at for p, q in consecutive(first.ps))": {Low: -12540, High: 12540, Den: 1},
		"spread(p.at for p in first.ps)":                     {Low: 0, High: 6270, Den: 1},
		"sum(p.score for p in first.ps)":                     {Low: 0, High: 0.9, Den: 10},
		"(count(first.ps) - 1) ^ 2":                          {Low: 0, High: 4, Den: 1},
		"mean(count(g.ps) for g in G)":                       {Low: 0, High: 3, Den: 4},
		"count(G) * third":                                   {Low: 4.0 / 3, High: 4.0 / 3, Den: 3},
	} {
		if got := mustCompile(t, club+`minimize "m": `+body, compile.Options{}).Rules[0].Body.Range; got != want {
			t.Errorf("%s: got %v, want %v", body, got, want)
		}
	}
}
