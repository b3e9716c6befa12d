package ground

import (
	"testing"

	"asgc/backends/internal/modeltest"
)

const smallWorld = `
entity Item { w: int, v: number, tag: text, opt: int?, friend: Item?, likes: set of Item } rows """
id,w,v,tag,opt,friend,likes
a,700,1500.000001,x,3,b,b;c
b,-311,-2000.5,y,,,
c,5,0.000007,x,-2,a,a
d,1024,333.333333,z,0,d,d;a
"""
entity Group for n in 1..2
assign Item to Group { Item.groups: at most 1  Group.items: any }
let load(g) = sum(i.w for i in g.items)
let size(g) = count(g.items)
let pick(g) = if size(g) > 1 then Item["a"] else if size(g) == 1 then Item["b"] else Item["c"]
`

var numbers = []string{
	"load(g) % 7 + load(g) % -3 + load(g) / 4 % 0.75",
	"round(load(g) / 2) + floor(load(g) / 3) - ceil(load(g) / 5)",
	"ceil(abs(size(g) - 1.5)) + abs(2 * size(g) - 5) + floor(5 - abs(load(g)) / 9)",
	"load(g)^2",
	"(size(g) / 3 - 0.7)^2 + (size(g) / 7) * (1 - size(g) / 3)",
	"(size(g) - 2)^3 + size(g) * (size(g) - 1)",
	"load(g) * size(g) + load(g) * load(Group[\"1\"])",
	"mean(i.w for i in g.items) + mean(i.opt for i in g.items)",
	"mean(i.w for i in g.items)^2 / 1000",
	"mean(i.opt for i in g.items)^3",
	"mean(i.w for i in g.items) * 0.123457 + mean(i.opt for i in g.items) / 0.7",
	"mean(i.opt for i in g.items) * mean(i.w for i in Group[\"1\"].items)",
	"min(i.w for i in g.items) + 2 * max(i.opt for i in g.items) + spread(i.w for i in g.items)",
	"max(i.w * size(g) for i in g.items) + min(load(h) for h in Group if size(h) > 0)",
	"max(size(g), load(g), 2) - min(pick(g).opt, size(g))",
	"pick(g).w + count(pick(g).likes & g.items) + count(pick(g).friend.groups)",
	"distinct(load(h) for h in Group) + 3 * distinct(size(h) for h in Group)",
	"sum(n * n for n in {load(h) for h in Group}) + sum(m for m in {mean(i.opt for i in g.items)})",
	"sum(p - 2 * q for p, q in pairs({i.w % 3 for i in g.items} | {size(g), 1}))",
	"sum(p - 2 * q for p, q in consecutive({i.w % 3 for i in g.items} | {size(g), 1}))",
	"sum(p.w * q.w for p, q in consecutive(g.items | {Item[\"c\"]}) if p.tag != q.tag)",
}

var conditions = []string{
	"mean(i.opt for i in g.items) >= 0.333333",
	"mean(i.opt for i in g.items) > 0.333333",
	"mean(i.w for i in g.items) == 131.333333 or mean(-i.w for i in g.items) < -576.333333",
	"mean(i.v for i in g.items) <= -1000.249997",
	"size(g) in {0, 2..3} and load(g) / 2 in 0..600",
	"load(g) in {load(h) + 5 for h in Group} - {1029}",
	"{size(h) for h in Group} == {1, 2}",
	"{i.tag for i in g.items} == {\"x\", \"y\"} or g.items == pick(g).likes",
	"pick(g).opt > 0 and pick(g).tag == \"x\" and pick(g).friend in g.items",
	"pick(g) in (g.items | pick(g).likes) - (Group[\"1\"].items & {Item[\"b\"], Item[\"c\"]})",
	"all(p.w < q.w for p, q in consecutive(g.items))",
	"max(abs(load(g)), 400 * size(g)) <= 800",
}

func TestConstructs(t *testing.T) {
	solver := findHiGHS(t)
	check := func(rules ...string) {
		for _, rule := range rules {
			t.Run(rule, func(t *testing.T) {
				m := modeltest.Compile(t, smallWorld+rule)
				all := everyAssignment(m)
				checkValues(t, m, all)
				checkCheating(t, solver, m, all)
			})
		}
	}
	for _, n := range numbers {
		check(`minimize "n" for g in Group: `+n, `minimize "n" weight -1.5 for g in Group: `+n)
	}
	for _, c := range conditions {
		check(`require "c" for g in Group if g.n == 2: `+c, `forbid "c" for g in Group: `+c,
			`prefer "c" weight 3 - 2 * g.n for g in Group: `+c)
	}
}

// The sums here have too many values to go through, and their products pass 64 bits.
func TestProductsOfSixPlaceNumbers(t *testing.T) {
	solver := findHiGHS(t)
	for _, product := range []string{"value(g) * value(Group[\"1\"])", "value(g)^2", "value(g) * 4321.123457", "value(g) / 0.000017"} {
		m := modeltest.Compile(t, `
			entity Item for n in 1..14
			entity Group for n in 1..2
			assign Item to Group { Item.groups: at most 1  Group.items: any }
			let value(g) = sum(sqrt(i.n * 99991) * (i.n % 3 - 1.0) + sqrt(i.n + 0.5) for i in g.items)
			minimize "product" for g in Group: `+product)
		checkValues(t, m, someAssignments(t, solver, m, 20))
	}
}

func TestLongForms(t *testing.T) {
	solver := findHiGHS(t)
	for _, goal := range []string{
		"sum((count(g.items) - mean(count(h.items) for h in Group))^2 for g in Group)",
		"sum(abs(count(g.items) - mean(count(h.items) for h in Group)) for g in Group)",
		"sum(mean(i.n % 7 - 3 for i in g.items) for g in Group)",
		"sum(max(i.n * 7 % 71 for i in g.items) for g in Group)",
		"sum((i.n * j.n) % 5 for g in Group, i, j in consecutive(g.items) if j.n - i.n < 9)",
		"sum(sum(j.n for j in g.items) for g in Group, i in g.items if i.n < 4)",
		"sum(sum(i.n for i in g.items)^2 for g in Group)",
	} {
		for _, verb := range []string{"minimize", "maximize"} {
			t.Run(verb+" "+goal, func(t *testing.T) {
				m := modeltest.Compile(t, `
					entity Item for n in 1..60
					entity Group for n in 1..3
					assign Item to Group { Item.groups: at most 1  Group.items: {0, 3..25} }
					`+verb+` "goal": `+goal)
				assignments := someAssignments(t, solver, m, 2)
				checkValues(t, m, assignments)
				checkCheating(t, solver, m, assignments)
			})
		}
	}
}
