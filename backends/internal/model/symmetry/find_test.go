package symmetry

import (
	"slices"
	"strings"
	"testing"

	"asgc/backends/internal/modeltest"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const world = `
entity Guest { age: int, host: Guest?, friends: set of Guest } rows """
id,age,host,friends
a,30,,b
b,30,,a
c,40,d,
d,40,,
"""
entity Table for day in 1..2, n in 1..2
matrix bond[Guest, Guest]: int symmetric default 0 rows """
x,y,value
a,b,2
"""
matrix debt[Guest, Guest]: int default 0 rows """
x,y,value
a,c,1
b,c,1
a,d,1
b,d,1
"""
matrix view[Guest, Table]: int default 0 rows """
x,y,value
a,1-1,1
"""
assign Guest to Table { Guest.tables: 1 per day  Table.guests: at most 3 }
`

func describe(swaps []Swap) string {
	var words []string
	for _, s := range swaps {
		var parts []string
		for _, m := range s.moved {
			if m.from < m.to {
				parts = append(parts, s.Entity.IDs[m.from]+":"+s.Entity.IDs[m.to])
			}
		}
		words = append(words, strings.Join(parts, ","))
	}
	return strings.Join(words, " ")
}

func TestFind(t *testing.T) {
	const (
		guests = "a:b b:c c:d "
		tables = "1-1:1-2 2-1:2-2 "
		days   = "1-1:2-1,1-2:2-2"
	)
	for goal, want := range map[string]string{
		`for a, b in pairs(Guest): meetings(a, b)^2`:                                                guests + tables + days,
		`for t in Table, g in t.guests: g.age`:                                                      "a:b c:d " + tables + days,
		`for t in Table, g in t.guests: g.id == "a"`:                                                tables + days,
		`for t in Table: Guest["b"] in t.guests`:                                                    "a:c c:d " + tables + days,
		`for t in Table: count({Guest["a"], Guest["c"]} & t.guests)^2`:                              "a:c b:d " + tables + days,
		`for t in Table, g in t.guests: g.host in t.guests`:                                         "a:b " + tables + days,
		`for t in Table, g in t.guests: count(g.friends & t.guests)`:                                "a:b c:d " + tables + days,
		`for t in Table, g, h in pairs(t.guests): bond[g, h]`:                                       "a:b c:d " + tables + days,
		`for t in Table, g, h in pairs(t.guests): abs(g.age - h.age)`:                               "a:b c:d " + tables + days,
		`for t in Table, g, h in pairs(t.guests): g.age - h.age`:                                    tables + days,
		`for t in Table, g, h in pairs(t.guests): debt[g, h]`:                                       tables + days,
		`for t in Table, g, h in pairs(t.guests): debt[g, h] + debt[h, g]`:                          "a:b c:d " + tables + days,
		`for t in Table, g, h in consecutive(t.guests): bond[g, h]`:                                 tables + days,
		`for t in Table, g in t.guests, h in t.guests if g < h: bond[g, h]`:                         tables + days,
		`for t in Table, x, y in pairs({g.age for g in t.guests}): x - y`:                           tables + days,
		`for t in Table, g in t.guests: view[g, t]`:                                                 "b:c c:d 2-1:2-2",
		`weight t.day for t in Table: count(t.guests)^2`:                                            guests + strings.TrimSpace(tables),
		`for t in Table: t.n * count(t.guests)`:                                                     guests + days,
		`for t, u in pairs(Table) if t.day == u.day: count(t.guests) * count(u.guests)`:             guests + tables + days,
		`for t in Table, d in 1..2 if t == Table[if d == 1 then "1-1" else "2-2"]: count(t.guests)`: strings.TrimSpace(guests),
	} {
		t.Run(goal, func(t *testing.T) {
			m := modeltest.Compile(t, world+`minimize "goal" `+goal)
			swaps := Find(t.Context(), m)
			if got := describe(swaps); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
			checkSwaps(t, m, swaps)
		})
	}
}

func TestDifferentSizesAreNotInterchangeable(t *testing.T) {
	m := modeltest.Compile(t, `
		entity Guest for n in 1..1
		entity Table for seats in {2, 3, 4}
		assign Guest to Table { Guest.tables: 1  Table.guests: at most seats % 2 + 1 }`)
	if got := describe(Find(t.Context(), m)); got != "2:4" {
		t.Errorf("got %q, want 2:4", got)
	}
}

// mirrored applies a swap to an assignment.
func mirrored(m *ir.Model, s Swap, a ir.Assignment) ir.Assignment {
	image := ir.NewAssignment(m)
	for i, assign := range m.Assigns {
		for group, items := range a[i] {
			target := &image[i][s.Image(assign.Roles[ir.GroupSide].Owner, group)]
			for _, item := range items {
				*target = append(*target, int32(s.Image(assign.Roles[ir.ItemSide].Owner, int(item))))
			}
			slices.Sort(*target)
		}
	}
	return image
}

func letters(m *ir.Model, a ir.Assignment) string {
	var text []byte
	for _, groups := range newWord(m, a) {
		for _, there := range slices.Concat(groups...) {
			text = append(text, map[bool]byte{false: '0', true: '1'}[there])
		}
	}
	return string(text)
}

// checkSwaps tests that mirror images score the same, and that every assignment
// has one that no swap makes greater. So breaking the symmetry loses no optimum.
func checkSwaps(t *testing.T, m *ir.Model, swaps []Swap) {
	t.Helper()
	if len(swaps) == 0 {
		return
	}
	for a := range modeltest.Assignments(m) {
		want, leader := eval.Score(m, a), Leader(m, swaps, a)
		images := []ir.Assignment{leader}
		for _, s := range swaps {
			images = append(images, mirrored(m, s, a))
			if letters(m, mirrored(m, s, leader)) > letters(m, leader) {
				t.Fatalf("%s makes the leader %v greater", describe([]Swap{s}), leader)
			}
		}
		for _, image := range images {
			if got := eval.Score(m, image); got.Valid() != want.Valid() || !slices.Equal(got.Values, want.Values) {
				t.Fatalf("%v scores %v, but its image %v under %s scores %v", a, want.Values, image, describe(swaps), got.Values)
			}
		}
	}
}

func TestSwapsOfRandomModelsAreSymmetries(t *testing.T) {
	found := 0
	for seed := range uint64(150) {
		m, source := modeltest.Random(t, seed, modeltest.Tiny)
		// A rule by itself reads less data, and so leaves more symmetry.
		for _, rule := range m.Rules {
			single := *m
			single.Rules = []*ir.Rule{rule}
			swaps := Find(t.Context(), &single)
			found += len(swaps)
			if !t.Run(rule.Name, func(t *testing.T) { checkSwaps(t, &single, swaps) }) {
				t.Fatalf("seed %d:\n%s", seed, source)
			}
		}
	}
	if found < 100 {
		t.Errorf("got %d swaps, too few to test anything", found)
	}
}
