package compile_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"asgc/compile"
)

// world has the awkward data: blanks, zeros, negatives, and long and large numbers.
const world = `
entity P { n: int, x: number, age: int?, big: int, mate: P?, likes: set of int, at: datetime, ok: bool? } rows """
id,n,x,age,big,mate,likes,at,ok
a,3,0.5,30,999983,b,1;2,2026-01-05 09:00,yes
b,-7,-1.234567,,1000003,,,2026-01-06 23:59:20,
c,0,2.25,41,2147483647,a,7;0;-2,2025-12-31 00:00,no
"""
entity G for k in 1..2
matrix d[P, P]: number? symmetric default 0.1 rows """
p,q,value
a,b,-3.000001
"""
assign P to G { P.gs: any, G.ps: any }
let twice(v) = v * v - v
`

// A writer makes random expressions that are well typed, though many may fault.
type writer struct {
	*rand.Rand
	names int
}

// forms gives the ways to write a number (N), a condition (C), a P, a set of P
// (S) and a set of numbers (T). A small letter is the same as data, and in a
// form with "for", $ is a new name for a P and @ one for a number.
var forms = map[byte][]string{
	'N': {
		"(N + N)", "(N - N)", "(N * N)", "(N / n)", "(N % n)", "(N ^ 2)", "(N ^ 3)", "(n ^ n)", "-N", "abs(N)", "ceil(N)", "floor(N)",
		"round(N)", "sqrt(n)", "hypot(n, n)", "min(N, N)", "max(N, N, N)", "(if C then N else N)", "count(S)", "count(T)", "C", "twice(N)",
		"sum(N for $ in S)", "mean(N for $ in S if C)", "mean(N for $ in S)", "min(N for $ in S)", "max(N for @ in T)", "spread(N for $ in S)",
		"distinct(N for $ in S)", "sum(N for $, $ in pairs(S))", "sum(N for @, @ in consecutive(T))", "mean(N for @ in T)",
		"P.n", "P.x", "P.age", "P.big", "d[P, P]", "(P.at - P.at)", "(time(p.at) - time(p.at))", "week(p.at)", "(N / 7)", "(N / p.big)",
	},
	'C': {"(N < N)", "(N == N)", "(N >= N)", "(C and C)", "(C or C)", "(not C)", "known(n)", "(N in T)", "(P in S)", "P.ok", "any(C for $ in S)", "(T == T)"},
	'P': {"P.mate", "(if C then P else P)"},
	'S': {"(S | S)", "(S & S)", "(S - S)", "{P, P}", "{P for $ in S if C}", "(if C then S else S)"},
	'T': {"{N, N}", "{N for $ in S}", "P.likes", "(T | T)", "(T & T)", "(T - T)", "(p.n..2)"},
}

func (w *writer) write(kind byte, depth int, data bool, people, numbers []string) string {
	if depth <= 0 || w.IntN(8) == 0 {
		return w.leaf(kind, data, people, numbers)
	}
	form := forms[kind][w.IntN(len(forms[kind]))]
	form = strings.NewReplacer(" in S", " in ¶S", " in T", " in ¶T", "(S))", "(¶S))", "(T))", "(¶T))").Replace(form)
	innerPeople, innerNumbers := people, numbers
	for strings.ContainsAny(form, "$@") {
		at, name := strings.IndexAny(form, "$@"), fmt.Sprint("v", w.names)
		if w.names++; form[at] == '$' {
			innerPeople = append([]string{name}, innerPeople...)
		} else {
			innerNumbers = append([]string{name}, innerNumbers...)
		}
		form = form[:at] + name + form[at+1:]
	}
	return placeholder.ReplaceAllStringFunc(form, func(mark string) string {
		letter, outer := strings.CutPrefix(mark, "¶")
		upper := strings.ToUpper(letter)
		switch {
		case letter[0] == '.':
			return mark
		case outer:
			return w.write(upper[0], depth-1, data, people, numbers)
		}
		return w.write(upper[0], depth-1, data || upper != letter, innerPeople, innerNumbers)
	})
}

var placeholder = regexp.MustCompile(`[¶.]?\b[NCPSTnp]\b`)

func (w *writer) leaf(kind byte, data bool, people, numbers []string) string {
	pick := func(list ...string) string { return list[w.IntN(len(list))] }
	person := pick(people...)
	switch {
	case kind == 'N' && !data && w.IntN(3) == 0:
		return "count(g.ps)"
	case kind == 'N':
		return pick(append([]string{"0", "2", "0.25", "(1 / 3)", "0.000001", person + ".n", person + ".x", person + ".big"}, numbers...)...)
	case kind == 'C':
		return pick("true", person+".ok", "known("+person+".age)", "("+person+".n != 0)")
	case kind == 'P':
		return person
	case kind == 'T':
		return pick("{1, 2.5}", person+".likes")
	case data:
		return "P"
	}
	return pick("g.ps", "g.ps", "P")
}

func randomModel(seed uint64) string {
	w := writer{Rand: rand.New(rand.NewPCG(seed, 0))}
	people := []string{"p"}
	return world + fmt.Sprintf("minimize \"m\" weight %s for g in G, p in %s: %s\n",
		w.write('N', w.IntN(2), true, people, nil), []string{"P", "g.ps"}[seed%2], w.write('N', 2+w.IntN(3), false, people, nil))
}

var randomModels = flag.Uint64("models", 1500, "the number of random models to verify")

func TestRandomModelsKeepThePromisesOfIR(t *testing.T) {
	compiled := uint64(0)
	for seed := range *randomModels {
		source := randomModel(seed)
		m, list := compileText(t, source, compile.Options{})
		if m != nil {
			compiled++
			verify(t, m.Checked(), source)
			onlyWarnings(t, m.Review(t.Context()))
		}
		for _, d := range list {
			if !expectedRefusal.MatchString(d.Message) {
				t.Fatalf("seed %d: %v", seed, d)
			}
		}
	}
	if compiled < *randomModels/3 {
		t.Errorf("only %d of %d models compiled", compiled, *randomModels)
	}
}

var expectedRefusal = regexp.MustCompile(`arithmetic on a blank|division by zero|has no root|could overflow|too large|ruling out`)
