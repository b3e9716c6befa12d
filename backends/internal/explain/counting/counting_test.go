package counting

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/modeltest"
	"asgc/compile/ir"
)

var seeds = flag.Uint64("seeds", 400, "the number of random models")

func check(t *testing.T, m *ir.Model) *Proof {
	t.Helper()
	return Check(t.Context(), m, variant.Parts(m))
}

const panels = `
entity Judge { lead: bool, school: text } rows """
id,lead,school
Ann,yes,A
Bo,yes,B
Cy,yes,C
Di,no,A
Ed,no,B
Flo,no,C
Gus,no,D
Hal,no,D
"""
entity Match for number in 1..4
`

func TestReasons(t *testing.T) {
	const pairs = "assign Judge to Match { Judge.matches: at most 1, Match.panel: 1..2 }\n"
	const fewLeads = `"lead" needs 1 judge for each of the 4 matches: 4 places in all. ` +
		`But only 3 judges (Ann, Bo and Cy) qualify, and they can fill just 3 under "Judge.matches: at most 1".`
	for _, c := range []struct{ model, want string }{
		{
			"assign Judge to Match { Judge.matches: at most 1, Match.panel: {3, 5} }",
			`"Match.panel: {3, 5}" needs 3 judges for each of the 4 matches: 12 places in all. ` +
				`But the 8 judges can fill only 8 under "Judge.matches: at most 1".`,
		},
		{
			"assign Judge to Match { Judge.matches: at least 2, Match.panel: at most 3 }",
			`"Judge.matches: at least 2" needs 2 matches for each of the 8 judges: 16 places in all. ` +
				`But the 4 matches can fill only 12 under "Match.panel: at most 3".`,
		},
		{pairs + `require "lead" for m in Match: any(j.lead for j in m.panel)`, fewLeads},
		{pairs + `require "lead" for m in Match: count(j for j in m.panel if j.lead) >= 1`, fewLeads},
		{pairs + `forbid "lead" for m in Match: all(not j.lead for j in m.panel)`, fewLeads},
		{pairs + `require "lead": all(any(m in j.matches for j in Judge if j.lead) for m in Match)`, fewLeads},
		{pairs + `forbid "bystander" for j in Match["1"].panel: j.school == "D"
			require "lead" for m in Match: sum(j.lead for j in m.panel) > 0`, fewLeads},
		{
			pairs + `forbid "leads" for m in Match, j in m.panel: m.number == 2 and j.lead
			require "lead" for m in Match if m.number < 3: any(j.lead for j in m.panel)`,
			`"lead" needs 1 judge for match 2. But given "leads", no judge qualifies.`,
		},
		{
			pairs + `require "many" for m in Match: count(j for j in m.panel if not j.lead) >= (if m.number == 2 then 3 else 0)`,
			`"many" needs 3 judges for match 2. But "Match.panel: 1..2" allows only 2.`,
		},
		{
			pairs + `require "school" for m in Match: any(j.school == "E" for j in m.panel)`,
			`"school" cannot hold, whatever is assigned.`,
		},
		{
			`assign Judge to Match { Judge.matches: 1, Match.panel: any }
			require "time" for m in Match: sum(if j.lead then 6 else 1 for j in m.panel) <= 5`,
			`"Judge.matches: 1" needs 1 match for each of the 8 judges: 8 places in all. ` +
				`But even at their lightest, these come to 15% more than the 4 matches can take under "time".`,
		},
	} {
		proof := check(t, modeltest.Compile(t, panels+c.model))
		if proof == nil {
			t.Errorf("no proof for\n%s", c.model)
		} else if got := proof.Reason(); got != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", c.model, got, c.want)
		}
	}
}

// sound checks by brute force that a proof's own parts have no valid assignment.
func sound(t *testing.T, m *ir.Model, source string) (proved bool) {
	t.Helper()
	proof := check(t, m)
	if proof == nil {
		return false
	}
	if _, _, feasible := modeltest.BruteForce(m); feasible {
		t.Fatalf("%s\nBut this is feasible:\n%s", proof.Reason(), source)
	}
	if m.Pairs() <= 12 {
		if _, _, feasible := modeltest.BruteForce(variant.Only(m, proof.Narrowed(t.Context(), m))); feasible {
			t.Fatalf("%s\nBut those parts are feasible in:\n%s", proof.Reason(), source)
		}
	}
	return true
}

func TestProofsAreSoundOnRandomModels(t *testing.T) {
	proofs := 0
	for seed := range *seeds {
		if m, source := modeltest.Random(t, seed, modeltest.Tiny); sound(t, m, source) {
			proofs++
		}
	}
	if proofs < int(*seeds/100) {
		t.Errorf("got only %d proofs", proofs)
	}
}

// quotaModel returns a model of sizes and bans, and with sums of limits on those too.
func quotaModel(r *rand.Rand, sums bool) string {
	var text strings.Builder
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	text.WriteString("entity A for n in 1..4\nentity B for n in 1..3\n")
	fmt.Fprintf(&text, "assign A to B { A.bs: %s, B.all: %s }\n",
		pick("at most 1", "at most 2", "at most 1 per n % 2", "at most n % 3"), pick("1", "at least 2", "n..4", "1 per n % 2"))
	for i := range r.IntN(3) {
		fmt.Fprintf(&text, "forbid \"ban %d\" for b in B, a in b.all: (%d * a.n + %d * b.n) %% 5 == %d\n", i, r.IntN(5), r.IntN(5), r.IntN(5))
	}
	for i := 0; sums && i < 2; i++ {
		fmt.Fprintf(&text, "%s \"sum %d\" for %s: %s %s %s\n", pick("require", "forbid"), i, pick("x in B", "x in B if x.n > 1"),
			fmt.Sprintf(pick("%s", "abs(%s - 2)", "4 - %s", "max(1, %s)"), pick(
				"sum(a.n for a in x.all)", "sum(a.n / 2 + x.n for a in x.all)", "count(a for a in x.all if a.n > x.n)",
				"count(x.all)", "sum(a.n - 2 for a in x.all)")),
			pick("<", "<=", ">", ">=", "==", "!="), pick("1", "2", "2.5", "4", "x.n"))
	}
	return text.String()
}

// With only least sizes on one side, most on the other and bans, the flow decides feasibility.
func TestTheFlowIsExact(t *testing.T) {
	r, proofs := rand.New(rand.NewPCG(1, 2)), 0
	for range *seeds / 2 {
		source := quotaModel(r, false)
		m := modeltest.Compile(t, source)
		if sound(t, m, source) {
			proofs++
		} else if _, _, feasible := modeltest.BruteForce(m); !feasible {
			t.Fatalf("no proof for\n%s", source)
		}
	}
	if proofs == 0 {
		t.Error("no model was infeasible")
	}
}

func TestLimitsOnSumsAreSound(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range *seeds / 2 {
		source := quotaModel(r, true)
		sound(t, modeltest.Compile(t, source), source)
	}
}

func TestAnEndedContextProvesNothingFalse(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := modeltest.Compile(t, panels+"assign Judge to Match { Judge.matches: at most 1, Match.panel: 2 }")
	if proof := Check(ctx, m, variant.Parts(m)); proof != nil {
		t.Errorf("got %s", proof.Reason())
	}
}

func TestAProofThatWasCutShortSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	l := &ledger{bans: make([]ban, 1)}
	proof := l.withFewestBans(ctx, func([]ban) *Proof {
		if ctx.Err() != nil {
			return nil
		}
		cancel()
		return &Proof{}
	})
	if !proof.Hasty {
		t.Error("a ban that was not tried is said to be needed")
	}
}

const crowd = `entity Judge for n in 1..25000
entity Match for n in 1..5000
assign Judge to Match { Judge.matches: at most 1, Match.panel: {3, 5} }
forbid "conflict" for m in Match, j in m.panel: j.n % 100 == m.n % 100
require "lead" for m in Match: any(j.n <= 5000 for j in m.panel)`

func BenchmarkTotals(b *testing.B) {
	for m := modeltest.Compile(b, crowd); b.Loop(); {
		Totals(m)
	}
}

func BenchmarkCheck(b *testing.B) {
	for m := modeltest.Compile(b, crowd); b.Loop(); {
		Check(b.Context(), m, variant.Parts(m))
	}
}
