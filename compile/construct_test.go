package compile_test

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const office = `
entity P { wishes: list of Desk from "Choice *", days: list of int, mate: P?, pay: number, age: int? } rows """
name,Choice 2,Choice 10,Choice 1,days,mate,pay,age
Ann,1,2,3,5; 1; 5; 2,Bo,1000000.5,30
Bo,,2,2,,,1000001.5,
Cy,3,,,4,Ann,1000004,40
"""
entity Desk for n in 1..3
assign P to Desk { P.desks: 1, Desk.ps: any }
let ann = P["Ann"]
let bo = P["Bo"]
let cy = P["Cy"]
let show = 4
let list = show
`

// TestShownValues evaluates figures with Ann and Cy at desk 3, and Bo at desk 1.
func TestShownValues(t *testing.T) {
	for _, c := range [][2]string{
		{"only(ann.desks)", "3"}, {"only(ann.desks).n - only(bo.desks).n", "2"}, {"only(ann.desks) == only(cy.desks)", "true"},
		{"only(bo.desks) != Desk[1]", "false"}, {"sum(only(p.desks).n + 1 for p in P)", "10"}, {"hypot(only(ann.desks).n, 4)", "5"},
		{"count(only(ann.desks).ps)", "2"}, {"count(p for p in P if p != ann and only(p.desks).n > 1)", "1"},
		{"only(ann.mate.desks)", "1"}, {"only(bo.mate.desks)", ""}, {"count(only(p.mate.desks) for p in P)", "2"},
		{"sum(if known(p.mate) then only(p.mate.desks).n * 2 else 100 for p in P)", "108"},
		{"count(p for p in P if only(p.mate.desks) != only(p.desks))", "2"},

		{"{position(d, ann.wishes) for d in Desk}", "2; 3; 1"}, {"position(Desk[2], bo.wishes)", "1"}, {"position(Desk[1], bo.wishes)", "2"},
		{"position(2, ann.days)", "3"}, {"position(2, bo.days)", "1"}, {"position(bo.age, ann.days)", "4"}, {"position(Desk[1], bo.mate.wishes)", "1"},
		{"ann.wishes == Desk", "true"}, {"ann.wishes & cy.wishes", "3"}, {"{10 * a.n + b.n for a, b in consecutive(ann.wishes)}", "12; 31"},
		{"{10 * a.n + b.n for a, b in pairs(ann.wishes) if a.n > 1}", "31; 32"}, {"count(pairs(ann.wishes))", "3"},

		{"variance(x for x in 1..4)", "1.25"}, {"stdev(x for x in {2, 4})", "1"}, {"variance(p.age for p in P)", "25"}, {"variance(x for x in 1..0)", "0"},
		{"variance(p.pay for p in Desk[3].ps)", "3.0625"}, {"stdev(p.pay for p in Desk[3].ps)", "1.75"}, {"variance(count(d.ps) for d in Desk)", "0.666667"},
		{"variance(p.pay for p in Desk[2].ps)", "0"}, {"variance(p.pay for d in Desk, p in d.ps) > 2.16", "true"},

		{"{10 * a + b for a, b in runs(ann.days)}", "12; 55"}, {"count(runs(d.n for d in Desk if count(d.ps) > 0))", "2"},
		{"count(runs(bo.days))", "0"}, {"max(b - a for a, b in runs(p.age for p in P))", "0"},
		{`{b for a, b in runs(date("2026-01-30") + d for d in ann.days)}`, "2026-02-01; 2026-02-04"},

		// The SHA-256 of "7:Ann", "7:Bo" and "7:Cy" begin 07bb, d931 and eaed.
		{"{lottery(p, 7) for p in P}", "1; 2; 3"}, {"lottery(bo.mate, 7)", ""},

		{"1 / count(Desk[3].ps)", "0.5"}, {"1 / count(Desk[2].ps)", ""}, {"list + show", "8"},
	} {
		m := mustCompile(t, office+`show "it": `+c[0], compile.Options{})
		readings := eval.Readings(m, ir.Assignment{{{1}, {}, {0, 2}}})[0]
		if len(readings) != 1 || readings[0].Text(m, m.Figures[0].Body.Type) != c[1] {
			t.Errorf("%s: got %v, want %q", c[0], readings, c[1])
		}
	}
}

func TestASeriesOfColumns(t *testing.T) {
	const model = "entity P { wishes: %s of int from %q } rows \"\"\"\n%s\n\"\"\"\nassign P to P { P.a: any, P.b: any }"
	for _, c := range []struct{ kind, from, table, want string }{
		{"list", "* choice", "name,First choice,Second choice\nAnn,7,3", "[{7 1} {3 1}]"},
		{"list", "Choice *", "Wishes for May\nname,choice_2,CHOICE 1:\nAnn,7,3", "[{3 1} {7 1}]"},
		{"set", "Days*", "name,Days,Days off\nAnn,7,3", "[{7 1}]"},
		{"list", "Days *", "name,Days *,Days off\nAnn,7,3", "[{7 1}]"},
		{"list", "Choice *", "name,Wish 1\nAnn,7", `there is no column "Choice *"`},
		{"list", "Choice *", "name,Choice 1,Choice count\nAnn,7,1", `"Choice count" fits "Choice *"`},
	} {
		m, got := compileText(t, fmt.Sprintf(model, c.kind, c.from, c.table), compile.Options{})
		text := fmt.Sprint(got)
		if m != nil {
			text = fmt.Sprint(m.Checked().Entities[0].Fields[0].Sets, m.Warnings())
		}
		if !strings.Contains(text, c.want) {
			t.Errorf("%q in %q: got %s, want %s", c.from, c.table, text, c.want)
		}
	}
}

func TestAPriorityForEachBinding(t *testing.T) {
	m := mustCompile(t, office+`minimize "rank" priority position(d, p.wishes) for p in P, d in p.desks: 1
maximize "n" priority 1 + 1: 5`, compile.Options{})
	var got []string
	for i, value := range eval.Score(m, ir.Assignment{{{1}, {}, {0, 2}}}).Values {
		got = append(got, fmt.Sprint(m.Rules[i].Name, " at ", m.Levels[m.Rules[i].Level].Priority, ": ", value.N))
	}
	want := []string{"rank (priority 3) at 3: 0", "rank (priority 2) at 2: 1", "rank (priority 1) at 1: 2", "n at 2: 5"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// TestRunsAgreeWithCounting tries every roster of a week and a day, in which day 6 has no duty.
func TestRunsAgreeWithCounting(t *testing.T) {
	days := []int{1, 2, 3, 4, 5, 7, 8, 9}
	const week = `entity P for n in 1..1
entity Duty for day in {1..5, 7..9}
assign P to Duty { P.duties: any, Duty.ps: any }
`
	const clauses = "p in P, a, b in runs(d.day for d in p.duties)"
	truth := func(holds bool) int { return int(ir.Truth(holds).N) }
	for statement, amount := range map[string]func(a, b int) int{
		`require "r" for %s: b - a + 1 in 2..3`:                    func(a, b int) int { return truth(b-a < 1 || b-a > 2) },
		`forbid "r" for %s if a > 1: b - a != 1`:                   func(a, b int) int { return truth(a > 1 && b-a != 1) },
		`require "r" for %s, k in a..b: k != 3 or b - a == 3`:      func(a, b int) int { return truth(a <= 3 && b >= 3 && b-a != 3) },
		`require "r" for %s: false`:                                func(int, int) int { return 1 },
		`prefer "r" weight 2 for %s: b - a < 2`:                    func(a, b int) int { return 2 * truth(b-a >= 2) },
		`avoid "r" weight a for %s: a == b`:                        func(a, b int) int { return a * truth(a == b) },
		`minimize "r" for %s if b != 4: a * b * b`:                 func(a, b int) int { return a * b * b * truth(b != 4) },
		`maximize "r": sum(Duty[b].day - a + k for %s, k in 1..2)`: func(a, b int) int { return 2*(b-a) + 3 },
		`minimize "r" for %s: (b - a) * count(Duty[a].ps)`:         func(a, b int) int { return b - a },
	} {
		m := mustCompile(t, week+fmt.Sprintf(statement, clauses), compile.Options{})
		for roster := range uint(1) << len(days) {
			a, want, byDay := ir.NewAssignment(m), 0, uint(0)
			for i, day := range days {
				if roster>>i&1 == 1 {
					a[0][i], byDay = []int32{0}, byDay|1<<day
				}
			}
			for byDay != 0 {
				first := bits.TrailingZeros(byDay)
				length := bits.TrailingZeros(^(byDay >> first))
				want, byDay = want+amount(first, first+length-1), byDay>>(first+length)<<(first+length)
			}
			got, written := int(eval.Score(m, a).Values[0].N), 0
			eval.Bindings(m, a, m.AsWritten(m.Rules[0]), func(_ eval.Binding, v ir.Value) { written += int(v.N) })
			if written != want || got != want && (!m.Rules[0].Verb.Hard() || got == 0 || want == 0) {
				t.Fatalf("%s, roster %08b: got %d, and %d as written, want %d", statement, roster, got, written, want)
			}
		}
	}
}
