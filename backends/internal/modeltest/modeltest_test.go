package modeltest

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

var seeds = flag.Uint64("models", 400, "the number of tiny random models to try")

func TestSourceIsDeterministic(t *testing.T) {
	for seed := range uint64(20) {
		for _, size := range []Size{Tiny, Medium} {
			if first, second := Source(seed, size), Source(seed, size); first != second {
				t.Fatalf("seed %d gave\n%s\nand then\n%s", seed, first, second)
			}
		}
	}
}

// A census records what a series of models holds.
type census struct {
	seen    map[string]bool
	sources strings.Builder
}

func (c *census) note(what string, present bool) { c.seen[what] = c.seen[what] || present }

func (c *census) clauses(clauses []ir.Clause) {
	for _, clause := range clauses {
		c.note(fmt.Sprint("walk ", clause.Walk, " decided ", clause.Set.Decided), true)
		c.note("a decided filter", clause.If != nil && clause.If.Decided)
		c.note("a walk over decided numbers", clause.Set.Decided && clause.Set.Type.Kind == ir.KindNumber)
	}
}

func (c *census) expr(e *ir.Expr) {
	c.note(fmt.Sprint("op ", e.Op), true)
	c.note(fmt.Sprint("decided op ", e.Op), e.Decided)
	c.note(fmt.Sprint("kind ", e.Type.Kind), true)
	c.note("a decided blank", e.Decided && e.Optional)
	c.note("a decided fraction", e.Decided && e.Range.Den > 1)
	choice := e.Op == ir.OpIf && e.Args[0].Decided
	c.note("a choice of sets", choice && e.Type.Set)
	c.note("a choice of entities", choice && !e.Type.Set && e.Type.Kind == ir.KindEntity)
	c.note("a choice of numbers", choice && !e.Type.Set && e.Type.Kind == ir.KindNumber)
	c.clauses(e.Clauses)
	e.Children(c.expr)
}

func (c *census) model(m *ir.Model) {
	c.note("several assigns", len(m.Assigns) > 1)
	c.note("several levels", len(m.Levels) > 1)
	c.note("no goals", len(m.Levels) == 0)
	for _, assign := range m.Assigns {
		c.note("a self-assign", assign.Roles[0].Owner == assign.Roles[1].Owner)
		for side, role := range assign.Roles {
			c.note(fmt.Sprint("per on side ", side), role.Blocks > 1)
			c.note(fmt.Sprint("per with blanks on side ", side), slices.Contains(role.Block, -1))
			c.note(fmt.Sprint("gaps on side ", side), len(role.Sizes[0]) > 1)
			c.note("sizes that differ by owner", !slices.Equal(role.Sizes[0], role.Sizes[1]))
		}
	}
	for _, rule := range m.Rules {
		c.note("verb "+rule.Verb.String(), true)
		c.note("a negative weight", rule.Weight != nil && rule.Weight.Range.Low < 0)
		c.note("a weight with a bound name", rule.Weight != nil && len(rule.Weight.Free()) > 0)
		c.clauses(rule.Clauses)
		(&ir.Expr{Clauses: rule.Clauses, Args: []*ir.Expr{rule.Body}}).Children(c.expr)
	}
}

// expect lists what must turn up even if no model mentions it.
func (c *census) expect() {
	onlyData := []ir.Op{
		ir.OpConst, ir.OpConstSet, ir.OpVar, ir.OpByID, ir.OpKnown, ir.OpRange,
		ir.OpSqrt, ir.OpHypot, ir.OpHaversine, ir.OpDateOf, ir.OpTimeOf, ir.OpWeekday, ir.OpWeek, ir.OpPosition, ir.OpLottery,
	}
	for op := range ir.OpAll + 1 {
		c.note(fmt.Sprint("op ", op), false)
		c.note(fmt.Sprint("decided op ", op), slices.Contains(onlyData, op))
	}
	for kind := range ir.KindEntity + 1 {
		c.note(fmt.Sprint("kind ", kind), false)
	}
	for walk := range ir.WalkConsecutive + 1 {
		c.note(fmt.Sprint("walk ", walk, " decided ", false), false)
		c.note(fmt.Sprint("walk ", walk, " decided ", true), false)
	}
	for verb := range ir.Maximize + 1 {
		c.note("verb "+verb.String(), false)
	}
	for _, pattern := range []string{
		`s: \d+\n`, `s: \d+\.\.\d`, `s: \{`, `s: at most \d`, `s: at most most`, `s: at most p`, `s: at least`, `s: any`,
		`param p\d+: `, `param p\d+ =`, `ordered by`, `int = \d`, `from "The`, `for day in Day`, ` symmetric`, ` default`,
		`let f\d+ =`, `let f\d+\(`, `priority -`, ` implies `, ` not in `, `spread\(`, `distinct\(`, `together\(`,
		`only\(`, `list of`, `runs\(`, `variance\(`, `priority lottery`, `show "`,
	} {
		c.note(pattern, regexp.MustCompile(pattern).MatchString(c.sources.String()))
	}
}

func TestTinyModelsReachEveryConstruct(t *testing.T) {
	c := census{seen: map[string]bool{}}
	var infeasible, constrained, graded uint64
	for seed := range *seeds {
		m, source := Random(t, seed, Tiny)
		c.model(m)
		c.sources.WriteString(source)
		all, valid, costs := 0, 0, map[string]bool{}
		for a := range Assignments(m) {
			all++
			if report := eval.Score(m, a); report.Valid() {
				valid++
				costs[fmt.Sprint(report.Costs)] = true
			}
		}
		if all > TinyLimit {
			t.Fatalf("seed %d has %d assignments, want at most %d:\n%s", seed, all, TinyLimit, source)
		}
		infeasible += uint64(ir.Truth(valid == 0).N)
		constrained += uint64(ir.Truth(valid > 0 && valid < all).N)
		graded += uint64(ir.Truth(len(costs) > 2).N)
	}
	c.expect()
	for what, seen := range c.seen {
		if !seen {
			t.Errorf("no model has: %s", what)
		}
	}
	for _, share := range []struct {
		what         string
		count, least uint64
	}{
		{"are infeasible", infeasible, 10},
		{"have rules that leave some assignments, not all", constrained, 25},
		{"have three or more different costs", graded, 45},
	} {
		percent := 100 * share.count / *seeds
		t.Logf("%d%% %s", percent, share.what)
		if percent < share.least {
			t.Errorf("%d%% of the models %s, want at least %d%%", percent, share.what, share.least)
		}
	}
}

func TestMediumModelsCompile(t *testing.T) {
	for seed := range *seeds / 3 {
		m, source := Random(t, seed, Medium)
		if items := m.Assigns[0].Roles[ir.ItemSide].Owner.Len(); items < 8 {
			t.Fatalf("seed %d has %d items, want at least 8:\n%s", seed, items, source)
		}
	}
}

// TestAssignmentsMissNone compares with every subset of the (item, group) pairs.
func TestAssignmentsMissNone(t *testing.T) {
	for seed := range uint64(80) {
		m, source := Random(t, seed, Tiny)
		sizesOnly := *m
		sizesOnly.Rules, sizesOnly.Levels, sizesOnly.Assigns = nil, nil, m.Assigns[:1]
		items, groups := m.Assigns[0].Roles[0].Owner.Len(), m.Assigns[0].Roles[1].Owner.Len()
		if items*groups > 12 {
			continue
		}
		var got, want []string
		for subset := range 1 << (items * groups) {
			a := ir.NewAssignment(&sizesOnly)
			for pair := range items * groups {
				if subset>>pair&1 == 1 {
					a[0][pair/items] = append(a[0][pair/items], int32(pair%items))
				}
			}
			if eval.Score(&sizesOnly, a).Valid() {
				want = append(want, fmt.Sprint(a))
			}
		}
		for a := range Assignments(&sizesOnly) {
			got = append(got, fmt.Sprint(a))
		}
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Fatalf("got %d assignments, want %d:\n%s", len(got), len(want), source)
		}
	}
}

func TestBruteForce(t *testing.T) {
	const pairing = `
entity Person for number in 1..4
entity Pair for number in 1..2
assign Person to Pair { Person.pairs: 1  Pair.people: 2 }
minimize "gaps" for p in Pair: spread(x.number for x in p.people)
maximize "first pair" priority -1: sum(x.number for x in Pair["1"].people)
`
	costs, best, feasible := BruteForce(Compile(t, pairing))
	if got, want := fmt.Sprint(costs, best, feasible), "[2 -7] [[[2 3] [0 1]]] true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	const apart = `forbid "apart" for x in Person if x.number > 1: together(x, Person["1"])`
	if _, _, feasible := BruteForce(Compile(t, pairing+apart)); feasible {
		t.Error("got a feasible model, want none: person 1 needs a partner")
	}
}
