package compile_test

import (
	"fmt"
	"testing"

	"asgc/compile"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A condition that is data narrows the ranges of what it guards, however it is spelled.
func TestGuardsNarrowRanges(t *testing.T) {
	const model = `
		entity Item for n in 1..%d
		entity Group for n in 1..%d
		assign Item to Group { Item.groups: 1, Group.items: any }
		let gap(i, g) = abs(i.n - g.n)
		maximize "near" for i in Item, g in i.groups%s`
	for _, goal := range []string{
		": if gap(i, g) in 1..5 then 2^(5 - gap(i, g)) else 0",
		": if gap(i, g) >= 1 and gap(i, g) <= 5 then 2^(5 - gap(i, g)) else 0",
		": if gap(i, g) == 0 or gap(i, g) > 5 then 0 else 2^(5 - gap(i, g))",
		": if gap(i, g) not in {1, 2, 3, 4, 5} then 0 else 2^(5 - gap(i, g))",
		": if 5 < gap(i, g) then 0 else if gap(i, g) != 0 then 2^(5 - gap(i, g)) else 0",
		" if gap(i, g) in 1..5: 2^(5 - gap(i, g))",
		": sum(2^(5 - d) for d in {gap(i, g)} if d > 0 and d < 6)",
	} {
		source := fmt.Sprintf(model, 4, 9, goal)
		m := mustCompile(t, source, compile.Options{})
		verify(t, m, source)
		// The gaps are 0, 1, 5 and 4.
		if got := eval.Score(m, ir.Assignment{{{0}, {}, {1}, {}, {}, {}, {}, {2, 3}, {}}}).Values[0]; got != ir.Int(16+1+2) {
			t.Errorf("%s: got %v, want 19", goal, got)
		}
		large := mustCompile(t, fmt.Sprintf(model, 1000, 2000, goal), compile.Options{})
		if got, want := large.Rules[0].Body.Range, (ir.Range{High: 16, Den: 1}); got != want {
			t.Errorf("%s: got the range %v, want %v", goal, got, want)
		}
	}
}

// What a guard has narrowed keeps its whole range elsewhere.
func TestGuardsEndWithTheirBranch(t *testing.T) {
	for _, goal := range []string{
		"both(i.n - g.n)", "(if i.n < 3 then twice(i.n) else 0) + twice(i.n)", "twice(i.n) + (if i.n < 3 then twice(i.n) else twice(i.n))",
		"(if i.n < 3 then upto(i.n) else 0) + upto(i.n)", "if i.n < 3 or g.n < 3 then twice(i.n) else twice(g.n)",
		"if i.age < 3 then 0 else i.n", "if i.n < i.age then 0 else twice(i.n)", "if count(g.items) > 1 and i.n < 3 then 0 else twice(i.n)",
	} {
		source := `
			entity Item { n: int, age: int? } rows """
			n,age
			1,
			2,5
			7,3
			"""
			entity Group for n in 1..4
			assign Item to Group { Item.groups: 1, Group.items: any }
			let twice(x) = 2 * x
			let upto(x) = sum(k for k in 1..x)
			let both(x) = (if x > 0 then x * x else -x) + x
			minimize "g" for i in Item, g in i.groups: ` + goal
		verify(t, mustCompile(t, source, compile.Options{}), source)
	}
}
