package cnf

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// values holds 1, -1 or 0 for each variable: true, false or open.
type values []int8

func (v values) of(l Lit) int8 {
	if l < 0 {
		return -v[-l]
	}
	return v[l]
}

func (v values) set(l Lit) { v[l.Var()] = int8(l / Lit(l.Var())) }

// propagate applies unit propagation, and reports false on a conflict.
func (v values) propagate(f *Formula) bool {
	for changed := true; changed; {
		changed = false
		for clause := range f.Clauses() {
			if slices.ContainsFunc(clause, func(l Lit) bool { return v.of(l) > 0 }) {
				continue
			}
			open := slices.IndexFunc(clause, func(l Lit) bool { return v.of(l) == 0 })
			if open < 0 {
				return false
			}
			if !slices.ContainsFunc(clause, func(l Lit) bool { return v.of(l) == 0 && l != clause[open] }) {
				v.set(clause[open])
				changed = true
			}
		}
	}
	return true
}

// complete returns a model that extends v, or nil if there is none.
func (v values) complete(f *Formula) Model {
	if !v.propagate(f) {
		return nil
	}
	open := Lit(slices.Index(v[1:], 0) + 1)
	if open == 0 {
		model := make(Model, len(v))
		for i, value := range v {
			model[i] = value > 0
		}
		return model
	}
	for _, l := range []Lit{-open, open} {
		branch := slices.Clone(v)
		branch.set(l)
		if model := branch.complete(f); model != nil {
			return model
		}
	}
	return nil
}

// eachChoice visits every way to choose a number below each of the counts.
func eachChoice(counts []int, visit func([]int)) {
	choice := make([]int, len(counts))
	for {
		visit(choice)
		i := 0
		for ; i < len(counts) && choice[i] == counts[i]-1; i++ {
			choice[i] = 0
		}
		if i == len(counts) {
			return
		}
		choice[i]++
	}
}

func randomLadders(random *rand.Rand, f *Formula) []ladder {
	parts := make([]ladder, 1+random.IntN(5))
	step := []int64{1, 3, 20, 1 << 55}[random.IntN(4)]
	for i := range parts {
		heights := []int64{1 + random.Int64N(step)}
		for random.IntN(3) == 0 && len(heights) < 3 {
			heights = append(heights, heights[len(heights)-1]+1+random.Int64N(step))
		}
		if parts[i] = f.newLadder(heights); random.IntN(2) == 0 {
			parts[i] = parts[i].flipped()
		}
	}
	return parts
}

// checkLimit tries every value of the parts. If the encoding is to propagate,
// raising the parts to those values must rule out each rung that no longer fits.
func checkLimit(t *testing.T, f *Formula, parts []ladder, most int64, propagates bool) {
	t.Helper()
	var counts []int
	for _, part := range parts {
		counts = append(counts, len(part)+1)
	}
	eachChoice(counts, func(choice []int) {
		raised, exact, sum := make(values, f.size.Vars+1), make(values, f.size.Vars+1), int64(0)
		for i, part := range parts {
			sum += part.at(choice[i]).value
			for n, r := range part {
				if exact.set(-r.lit); n < choice[i] {
					raised.set(r.lit)
					exact.set(r.lit)
				}
			}
		}
		if got := exact.complete(f) != nil; got != (sum <= most) {
			t.Fatalf("%v at most %d, at rungs %v: got satisfiable = %v", parts, most, choice, got)
		}
		if !propagates || sum > most || !raised.propagate(f) {
			return
		}
		for i, part := range parts {
			for _, r := range part {
				if sum-part.at(choice[i]).value+r.value > most && raised.of(r.lit) >= 0 {
					t.Fatalf("%v at most %d, at rungs %v: %d is not ruled out", parts, most, choice, r.lit)
				}
			}
		}
	})
}

func TestEachEncodingOnEveryValue(t *testing.T) {
	const ample = 1 << 20
	for name, write := range map[string]func(*Formula, limit){
		"totaliser": func(f *Formula, l limit) { f.totaliser(l, ample) },
		"diagram":   func(f *Formula, l limit) { f.diagram(l, ample) },
		"adders":    (*Formula).adders,
		"chosen":    (*Formula).encode,
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			for range 400 {
				var f Formula
				parts := randomLadders(random, &f)
				most := random.Int64N(sumOfTops(parts))
				if rest, ok := f.simplify(limit{parts: slices.Clone(parts), most: most}); ok {
					write(&f, rest)
				}
				checkLimit(t, &f, parts, most, name != "adders")
			}
		})
	}
}

func booleans(f *Formula, weights ...int64) []ladder {
	var parts []ladder
	for _, weight := range weights {
		parts = append(parts, f.newLadder([]int64{weight}))
	}
	return parts
}

func TestEveryCardinality(t *testing.T) {
	for n := 1; n <= 9; n++ {
		for most := int64(-1); most <= int64(n); most++ {
			var f Formula
			parts := booleans(&f, slices.Repeat([]int64{1}, n)...)
			f.AtMost(Sum{parts: parts}, most)
			checkLimit(t, &f, parts, most, true)
		}
	}
}

func TestShapesAreRecognised(t *testing.T) {
	for _, c := range []struct {
		name             string
		weights          []int64
		most             int64
		newVars, clauses int
	}{
		{"always true", []int64{1, 2, 3}, 6, 0, 0},
		{"clause", []int64{4, 5, 6}, 12, 0, 1},
		{"implications", []int64{1, 1, 1, 3}, 3, 0, 3},
		{"pairwise", []int64{7, 7, 7, 7}, 13, 0, 6},
		{"pairwise under a condition", []int64{1, 1, 1, 1, 100}, 101, 0, 6},
		{"sequential", slices.Repeat([]int64{1}, 20), 1, 18, 55},
	} {
		var f Formula
		f.AtMost(Sum{parts: booleans(&f, c.weights...)}, c.most)
		if got := f.Size(); got.Vars != len(c.weights)+c.newVars || got.Clauses != c.clauses {
			t.Errorf("%s: got %+v, want %d new variables and %d clauses", c.name, got, c.newVars, c.clauses)
		}
	}
}

func TestManyLargeWeightsGetAdders(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var f Formula
	var parts []ladder
	for range 60 {
		parts = append(parts, booleans(&f, 1+random.Int64N(1<<30))...)
	}
	l := limit{parts: parts, most: sumOfTops(parts) / 2}
	f.AtMost(Sum{parts: parts}, l.most)
	if got, want := f.Size().Clauses, adderClauses(l)+100; got > want {
		t.Errorf("got %d clauses, want at most %d", got, want)
	}
	for range 20 {
		v, sum := make(values, f.size.Vars+1), int64(0)
		for _, part := range parts {
			if v.set(-part[0].lit); random.IntN(2) == 0 {
				v.set(part[0].lit)
				sum += part.top()
			}
		}
		if got := v.complete(&f) != nil; got != (sum <= l.most) {
			t.Errorf("%d at most %d: got %v", sum, l.most, got)
		}
	}
}
