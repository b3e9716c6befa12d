package lift

import (
	"slices"
	"testing"

	"asgc/backends/internal/model/expr"
	"asgc/backends/internal/modeltest"
	"asgc/compile/ir"
)

// Testing all items at once bars the same pairs as testing each pair.
func TestRowsEqualPairs(t *testing.T) {
	for _, condition := range []string{
		`i.n % 9 == g.n`,
		`i.n % 9 in {g.n, g.n + 2} or g.n in {i.n % 4, i.n % 11}`,
		`not (i.n > 60 implies i.n % 5 != g.n) and g.n > 1`,
		`i.n / 2 in g.n..g.n * 9`,
		`g.n in {k for k in 1..5 if i.n % k == 0}`,
		`i.n * g.n % 7 < 3`,
		`(if i.n % 9 == g.n then 1 else if g.n in {i.n % 4} then 2 else 3) + i.n % 2 > 2`,
		`any(i.n % k == g.n for k in 6..g.n + 6)`,
		`i.n > 5 and 100 / (i.n - 5) < g.n`,
	} {
		m := modeltest.Compile(t, `
			entity Item for n in 1..300
			entity Group for n in 1..5
			assign Item to Group { Item.groups: any, Group.items: any }
			forbid "r" for g in Group, i in g.items: `+condition)
		got, err := Build(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		b := newBuilder(t.Context(), m)
		want := &b.Relations[0]
		want.Forbidden = NewBits(want.Groups, want.Items)
		for _, term := range (expander{builder: b, purpose: inRule}).breach(term{}, expr.Sum(m.Rules[0].Body, m.Rules[0].Clauses)) {
			b.forbidByPairs(term.steps, term.atoms[0], want)
		}
		for item, barred := range got.Barred(RoleOf(0, ir.ItemSide)) {
			for group := range int32(want.Groups) {
				if want.Forbidden.Has(group, int32(item)) {
					barred--
				}
			}
			if barred != 0 {
				t.Errorf("%s: item %d is said to have %d more groups barred than it has", condition, item, barred)
			}
		}
		if want.Forbidden.Count() == 0 || !slices.Equal(got.Relations[0].Forbidden.Words, want.Forbidden.Words) {
			t.Errorf("%s:\ngot  %x\nwant %x", condition, got.Relations[0].Forbidden.Words, want.Forbidden.Words)
		}
	}
}
