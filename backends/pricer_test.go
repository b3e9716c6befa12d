package backends

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/compile"
	"asgc/compile/ir"
)

// edited returns a copy of an assignment with some edits made.
func edited(a ir.Assignment, edits []Edit) ir.Assignment {
	a = a.Clone()
	for _, e := range edits {
		items := slices.DeleteFunc(a[e.Assign][e.Group], func(item int32) bool { return item == e.Item })
		if e.Add {
			items = append(items, e.Item)
		}
		a[e.Assign][e.Group] = slices.Sorted(slices.Values(items))
	}
	return a
}

// randomEdits returns one to four edits, each of which changes a.
func randomEdits(random *rand.Rand, m *ir.Model, a ir.Assignment) []Edit {
	var edits []Edit
	for range 1 + random.IntN(4) {
		e := Edit{Assign: random.IntN(len(a))}
		e.Group = random.Int32N(int32(len(a[e.Assign])))
		if items := a[e.Assign][e.Group]; len(items) > 0 && random.IntN(2) == 0 {
			e.Item = items[random.IntN(len(items))]
		} else {
			e.Item = random.Int32N(int32(m.Assigns[e.Assign].Roles[ir.ItemSide].Owner.Len()))
			e.Add = !slices.Contains(items, e.Item)
		}
		edits = append(edits, e)
	}
	return edits
}

// ruleCases returns the cases of each rule among some breaches, or false if they are not all listed.
func ruleCases(m *ir.Model, breaches []Breach) (map[string][]string, bool) {
	all := map[string][]string{}
	for _, breach := range breaches {
		if !slices.ContainsFunc(m.Rules, func(rule *ir.Rule) bool { return rule.Name == breach.Rule }) {
			continue
		}
		if breach.Count > len(breach.Cases) {
			return nil, false
		}
		for _, c := range breach.Cases {
			all[breach.Rule] = append(all[breach.Rule], c.Text)
		}
	}
	return all, true
}

func without(texts, others []string) []string {
	return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return slices.Contains(others, text) })
}

// disagreement says how a price differs from the difference of two calls of Check, or returns nil.
func disagreement(m *ir.Model, price Price, before, after *Result) error {
	near := func(got, from, to float64) bool {
		return math.Abs(got-(to-from)) <= 1e-9*max(1, math.Abs(from), math.Abs(to))
	}
	for i, goal := range after.Goals {
		if !near(price.Goals[i], before.Goals[i].Value, goal.Value) {
			return fmt.Errorf("%q goes from %v to %v, but its price is %v", goal.Name, before.Goals[i].Value, goal.Value, price.Goals[i])
		}
	}
	for i, level := range m.Levels {
		from, to := before.Levels[i], after.Levels[i]
		if level.Maximize {
			from, to = -from, -to
		}
		if !near(price.Costs[i], from, to) {
			return fmt.Errorf("a cost goes from %v to %v, but its price is %v", from, to, price.Costs[i])
		}
	}
	if before.Status.Valid() && after.Status.Valid() != (len(price.Breaks) == 0) {
		return fmt.Errorf("Check finds %v, but the price has %v", after.Broken, price.Breaks)
	}
	was, allBefore := ruleCases(m, before.Broken)
	is, allAfter := ruleCases(m, after.Broken)
	got, allPriced := ruleCases(m, price.Breaks)
	for _, rule := range m.Rules {
		name := rule.Name
		if !allBefore || !allAfter || !allPriced {
			break
		}
		if want := without(is[name], was[name]); !slices.Equal(got[name], want) {
			return fmt.Errorf("%q: got the new breaches %q, want %q", name, got[name], want)
		}
		if mended := without(was[name], is[name]); slices.Contains(price.Mends, name) != (len(mended) > 0) {
			return fmt.Errorf("%q: %q are mended, but the price names %q", name, mended, price.Mends)
		}
	}
	return nil
}

// walk prices random edits, compares each price with Check, and makes every third.
func walk(t *testing.T, source string, seed uint64, steps int) {
	t.Helper()
	model := compiled(t, source)
	m, random, pricer := model.Checked(), rand.New(rand.NewPCG(seed, 0)), NewPricer(model)
	check := func(a ir.Assignment) *Result {
		result, err := Check(model, model.Assignments(a))
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	a := ir.NewAssignment(m)
	for step := range steps {
		if step == steps/2 { // a wholly new assignment, and mostly a valid one
			if solved, err := Solve(t.Context(), model, Options{Backend: "greedy", Threads: 1, MaxMoves: 2000}); err == nil && solved.Status.Valid() {
				a, _ = model.Resolve(solved.Assignments)
			}
		}
		if err := pricer.Use(a); err != nil {
			t.Fatal(err)
		}
		edits := randomEdits(random, m, a)
		price, err := pricer.Price(edits)
		if err == nil {
			err = disagreement(m, price, check(a), check(edited(a, edits)))
		}
		if err != nil {
			t.Fatalf("seed %d, step %d, edits %v: %v\n\n%s", seed, step, edits, err, source)
		}
		if step%3 == 2 {
			a = edited(a, edits)
		}
	}
}

func TestPricesEqualTheDifferenceOfTwoChecks(t *testing.T) {
	for seed := range uint64(120) {
		walk(t, modeltest.Source(seed, modeltest.Medium), seed, 60)
	}
}

// Every case of this goal reads every set, which is more than the pricer keeps notes of.
func TestPricesOfARuleWhoseCasesReadEverything(t *testing.T) {
	walk(t, `
entity Person for number in 1..800
entity Job for number in 1..5
assign Person to Job { Person.jobs: any, Job.people: any }
minimize "uneven" for p in Person: abs(800 * count(p.jobs) - sum(count(q.jobs) for q in Person))
`, 1, 12)
}

func TestPricesOfSizes(t *testing.T) {
	model := compiled(t, `
entity Player for number in 1..5
entity Flight for number in 1..2
assign Player to Flight { Player.flights: at most 1, Flight.players: 3 }
`)
	a, err := model.Resolve(compile.Assignments{"Flight.players": {"1": {"1", "2", "3"}, "2": {"4"}}})
	pricer := NewPricer(model)
	if err != nil || pricer.Use(a) != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		edits         []Edit
		breaks, mends []string
	}{
		"nearer to right": {edits: []Edit{{Item: 4, Group: 1, Add: true}}},
		"too many":        {edits: []Edit{{Item: 4, Group: 0, Add: true}}, breaks: []string{"Flight 1 would have 4, want 3"}},
		"further off":     {edits: []Edit{{Item: 3, Group: 1}}, breaks: []string{"Flight 2 would have 0, want 3"}},
		"a replacement":   {edits: []Edit{{Item: 0, Group: 0}, {Item: 4, Group: 0, Add: true}}},
		"filled": {
			edits:  []Edit{{Item: 4, Group: 1, Add: true}, {Item: 0, Group: 1, Add: true}},
			breaks: []string{"Player 1 would have 2, want at most 1"}, mends: []string{"Flight.players: 3"},
		},
	} {
		price, err := pricer.Price(c.edits)
		var breaks []string
		for _, breach := range price.Breaks {
			breaks = append(breaks, breach.Cases[0].Text)
		}
		if err != nil || !reflect.DeepEqual(breaks, c.breaks) || !reflect.DeepEqual(price.Mends, c.mends) {
			t.Errorf("%s: got %q, %q and %v; want %q and %q", name, breaks, price.Mends, err, c.breaks, c.mends)
		}
	}
}

// BenchmarkPriceOfASwap has two million cases, of which a swap affects four thousand.
func BenchmarkPriceOfASwap(b *testing.B) {
	const players, size, days = 2000, 8, 3
	m := modeltest.Compile(b, fmt.Sprintf(`
entity Player for number in 1..%d
entity Flight for day in 1..%d, number in 1..%d
assign Player to Flight { Player.flights: 1 per day, Flight.players: %d }
minimize "uneven meetings" for a, b in pairs(Player): meetings(a, b)^2
`, players, days, players/size, size))
	a, pricer := ir.NewAssignment(m), &Pricer{model: m}
	for k := range int32(days * players) {
		a[0][k/size] = append(a[0][k/size], k%players)
	}
	err := pricer.Use(a)
	for b.Loop() && err == nil {
		_, err = pricer.Price([]Edit{{Item: 0, Group: 0}, {Item: 0, Group: 125, Add: true}, {Item: 1000, Group: 125}, {Item: 1000, Group: 0, Add: true}})
	}
	if err != nil {
		b.Fatal(err)
	}
}
