package modeltest

import (
	"strings"

	"asgc/compile/ir"
)

// Shapes are the rules of real models, each in several spellings, as templates
// of the form "clauses: body". Within them, i and j are the items of the
// first assign, g and h its groups, and x the items of a second assign to the
// same groups. ITEM, GROUP and HELPER are their types; x.posts and g.staff are
// the second assign. "together" and "meetings" need what the language needs.

// wanted are conditions to require or prefer.
var wanted = []string{
	"g in GROUP, i in g.items: not $barred(i, g)",
	"i in ITEM, g in i.groups: not $barred(i, g)",
	"i in ITEM, g in GROUP if $barred(i, g): i not in g.items",
	"i in ITEM, g in GROUP: g in i.groups implies not $barred(i, g)",
	"g in GROUP: all(not $barred(i, g) for i in g.items)",
	"g in GROUP: any($flag(i) for i in g.items)",
	"g in GROUP: count(i for i in g.items if $flag(i)) >= 1",
	"g in GROUP: count(g.items) > 0 implies any($flag(i) for i in g.items)",
	"g in GROUP: sum($level(i) for i in g.items) >= $level(g)",
	"g in GROUP: sum($load(i, g) for i in g.items) <= 4 + 2 * $level(g)",
	"g in GROUP: distinct($kind(i) for i in g.items) == count(g.items)",
	"g in GROUP, i, j in pairs(g.items): not $clash(i, j)",
	"g in GROUP, i, j in pairs(g.items): $bond(i, j) >= 1",
	"g in GROUP, i in g.items, x in g.staff: not $clash(i, x)",
	"g in GROUP, i in g.items: any($bond(i, j) > 1 for j in g.items if j != i)",
	"i in ITEM: together(i, $partner(i, i))",
	"i, j in pairs(ITEM) if $level(i) == $level(j): together(i, j)",
	"i, j in consecutive(ITEM) if $flag(i): i.groups == j.groups",
	"i in ITEM, g, h in consecutive(i.groups): $start(g) + 60 <= $start(h)",
	"i in ITEM, g, h in consecutive(i.groups): not $clash(g, h)",
	"i in ITEM, g, h in pairs(i.groups): $start(g) != $start(h)",
	"i, j in pairs(ITEM): meetings(i, j) <= 1",
	"i, j in pairs(ITEM): meetings(i, j) >= 1",
	"g in GROUP: count(g.items) $equals $few",
	"i in ITEM: count(i.groups) >= $few",
	"g, h in pairs(GROUP): count(g.items & h.items) <= 1",
	"g, h in consecutive(GROUP): count(g.items) >= count(h.items)",
	"i in ITEM, a, b in runs($level(g) for g in i.groups): b - a + 1 in 1..$step(i)",
	"g in GROUP, a, b in runs($level(i) for i in g.items) if a > 0: b > a",
	"i, j in pairs(ITEM) if $clash(i, j): only(i.groups) != only(j.groups)",
	"i, j in consecutive(ITEM): $level(only(i.groups)) <= $level(only(j.groups)) + 1",
	"i, j in consecutive(ITEM) if $flag(i): together(i, j)",
	"i, j in consecutive(ITEM), g in i.groups, h in j.groups: $level(g) <= $level(h) + $level(i)",
	"g in GROUP: sum($level(i) for i in g.items) in 2..4 + $level(g)",
	"g in GROUP: count(g.items) in {0, 2, 3, 5}",
	"g in GROUP: sum($level(i) for i in g.items) <= 3 or count(g.items) >= 3",
}

// unwanted are conditions to forbid or avoid.
var unwanted = []string{
	"g in GROUP, i in g.items: $barred(i, g)",
	"g in GROUP, i in g.items: $barred(i, g)",
	"i in ITEM: any($barred(i, g) for g in i.groups)",
	"g in GROUP, t in {$kind(j) for j in ITEM}: count(i for i in g.items if $kind(i) == t) == 1",
	"g in GROUP, i in g.items, j in g.items if i != j: $clash(i, j)",
	"g in GROUP, i, j in pairs(g.items): $kind(i) == $kind(j)",
	"i, j in pairs(ITEM) if $clash(i, j): together(i, j)",
	"i in ITEM: together(i, $partner(i, x))",
	"i in ITEM, x in HELPER if $clash(i, x): count(i.groups & x.posts) > 0",
	"i in ITEM, g, h in consecutive(i.groups): $kind(g) == $kind(h)",
	"i, j in pairs(ITEM): meetings(i, j) > 1",
	"g in GROUP: count(g.items) == 0",
	"g in GROUP: count(g.items) > 0",
	"g in GROUP: sum($level(i) for i in g.items) in 3..5",
	"i, j in pairs(ITEM) if $clash(i, j), g in i.groups, h in j.groups: $clash(g, h)",
	"g in GROUP: count(g.items) > 0 and count(g.staff) == 0",
	"g in GROUP, a, b in runs($born(i) for i in g.items): b - a >= $few",
	"i in ITEM: $flag(i) and not $flag(only(i.groups))",
}

// amounts are numbers to minimize, maximize or hold within a limit.
var amounts = []string{
	"g in GROUP, i in g.items: $price(i, g)",
	"i in ITEM, g in i.groups: $price(i, g)",
	"g in GROUP: sum($price(i, g) for i in g.items)",
	"i in ITEM, g in GROUP: (i in g.items) * $price(i, g)",
	": sum($price(i, g) for g in GROUP, i in g.items)",
	"g in GROUP: sum($load(i, g) for i in g.items)",
	"g in GROUP: sum($level(i) for i in g.items)",
	"i in ITEM: sum($step(g) for g in i.groups)",
	"g in GROUP: max(0, sum($level(i) for i in g.items) - 4)",
	"g in GROUP: (sum($level(i) for i in g.items) - 3)^2",
	"g in GROUP: abs(sum($delta(i) for i in g.items))",
	"g in GROUP: count(g.items) - distinct($kind(i) for i in g.items)",
	"g in GROUP: count({$club(i) for i in g.items})",
	"i in ITEM: distinct($kind(g) for g in i.groups)",
	"g in GROUP, t in {$kind(j) for j in ITEM}: count(i for i in g.items if $kind(i) == t)^2",
	"g in GROUP, t in {$kind(j) for j in ITEM}: max(0, sum($kind(i) == t for i in g.items) - 1)",
	"h in GROUP: sum(count(g.items) for g in GROUP if $kind(g) == $kind(h))",
	"g in GROUP: max($level(i) for i in g.items)",
	"g in GROUP: min($rate(i) for i in g.items)",
	"g in GROUP: spread($level(i) for i in g.items)",
	"g in GROUP: abs(mean($level(i) for i in g.items) - mean($level(j) for j in ITEM))",
	": max($price(i, g) for i in ITEM, g in i.groups)",
	": min(sum($price(i, g) for g in i.groups) for i in ITEM)",
	": spread(sum($level(i) for i in g.items) for g in GROUP)",
	"g in GROUP, i, j in pairs(g.items): $bond(i, j)",
	"g in GROUP, i, j in pairs(g.items): $bond(i, j)",
	"g in GROUP: sum($bond(i, j) for i, j in pairs(g.items))",
	"g in GROUP, i in g.items, j in g.items if i != j: $bond(i, j)",
	"i, j in pairs(ITEM) if together(i, j): $bond(i, j)",
	"i, j in pairs(ITEM): meetings(i, j) * $bond(i, j)",
	"g in GROUP, i in g.items, x in g.staff: $bond(i, x)",
	"g in GROUP, i in g.items, x in g.staff: $bond(i, x)",
	"i in ITEM, x in HELPER: together(i, x) * $bond(i, x)",
	"g in GROUP, x in g.staff: $price(x, g)",
	"i, j in pairs(ITEM): (meetings(i, j) + $clash(i, j))^2",
	"i in ITEM, g, h in consecutive(i.groups): $bond(g, h)",
	"i in ITEM: sum($bond(g, h) for g, h in consecutive(i.groups) if date($start(g)) == date($start(h)))",
	"g in GROUP, i, j in consecutive(g.items): $bond(i, j)",
	"i in ITEM, t in {$kind(h) for h in GROUP}: max(0, ceil(count(g for g in i.groups if $kind(g) == t)" +
		" - mean(count(g for g in j.groups if $kind(g) == t) for j in ITEM)))",
	"i, j in pairs(ITEM): meetings(i, j)^2",
	"i, j in pairs(ITEM): count(i.groups & j.groups)^2",
	"i, j in pairs(ITEM): max(0, meetings(i, j) - 1)",
	"i, j in pairs(ITEM): count(g for g in GROUP if i in g.items and j in g.items)",
	"i in ITEM, x in HELPER: meetings(i, x)^2",
	": max(meetings(i, j) for i, j in pairs(ITEM))",
	"i in ITEM: distinct(j for g in i.groups, j in g.items)",
	"g in GROUP: count(g.items)^2",
	"g in GROUP: abs(count(g.items) - count(g.staff))",
	"i in ITEM: ceil(abs(count(i.groups) - mean(count(j.groups) for j in ITEM)))",
	"g in GROUP: abs(count(g.items) - mean(count(h.items) for h in GROUP))",
	": spread(count(g.items) for g in GROUP)",
	": variance(count(g.items) for g in GROUP)",
	"g in GROUP: variance($level(i) for i in g.items)",
	"g in GROUP, a, b in runs($level(i) for i in g.items): (b - a + 1)^2",
	"g in GROUP: max(b - a for a, b in runs($level(i) for i in g.items))",
	"i, j in pairs(ITEM): $bond(i, j) * abs($level(only(i.groups)) - $level(only(j.groups)))",
	"i, j in consecutive(ITEM): $level(only(i.groups)) - $delta(only(j.groups))",
	"i, j in pairs(ITEM), g in i.groups, h in j.groups: $bond(i, j) * $bond(g, h)",
	"i in ITEM, g in i.groups, j in ITEM, h in j.groups: $cost(i, j) * $cost(g, h)",
	"i in ITEM, x in HELPER, g in i.groups, h in x.posts: $bond(i, x) * abs($level(g) - $level(h))",
	"i, j in pairs(ITEM): abs(count(g for g in i.groups, h in j.groups if g != h and $kind(g) == $kind(h)) - 1)",
	"i, j in pairs(ITEM): count(g for g in i.groups, h in j.groups if g != h)^2",
}

// macros are data expressions of two entities, written A and B.
var macros = map[string][]string{
	"barred": {
		"$clash(A, B)", "$clash(A, B)", "$clash(B, A)", "($level(A) + 2 < $level(B))",
		"($club(A) in {$kind(B), $club(B)})", "($flag(A) and $kind(B) in $tags(A))",
	},
	"price": {
		"$cost(A, B)", "$cost(A, B)", "$score(A, B)", "($level(A) * $delta(B))",
		"ceil(hypot($level(A) - $level(B), $delta(A)))", "(if $kind(A) == $kind(B) then 1 else 3)",
	},
	"bond": {
		"$cost(A, B)", "$cost(A, B)", "$score(A, B)", "abs($level(A) - $level(B))", "(($kind(A) == $kind(B)) * 2)",
	},
}

// macro draws one of the macros, or $partner(a, b): a field of a that has b's type.
func (w *world) macro(name string, a, b phrase, s scope) (string, bool) {
	if name == "partner" {
		if a.entity.clauses != "" {
			return "", false
		}
		return a.text + "." + w.reference(a.entity, b.entity, pick(w, []string{"main", "spare"})), true
	}
	text, ok := w.fill(strings.NewReplacer("A", a.text, "B", b.text).Replace(pick(w, macros[name])), s)
	if ok && w.chance(20) {
		text = w.lift(text, s)
	}
	return text, ok
}

// A hole's arguments are names, so while a shape is filled these stand for only(…) of i and j.
var (
	soleGroups = strings.NewReplacer("(only(i.groups))", "(SOLEI)", "(only(j.groups))", "(SOLEJ)")
	soleNames  = strings.NewReplacer("SOLEI", "only(i.groups)", "SOLEJ", "only(j.groups)")
)

// shape draws one of the templates that suits the model.
func (w *world) shape(templates []string) draft {
	first, last := w.links[0], w.links[len(w.links)-1]
	s := scope{}
	for name, e := range []*entity{first.group(), first.group(), first.item(), first.item(), last.item()} {
		s = s.with(variable{name: "ghijx"[name : name+1], entity: e})
	}
	types := strings.NewReplacer("ITEM", first.item().name, "GROUP", first.group().name, "HELPER", last.item().name)
	for {
		template := pick(w, templates)
		if !w.suits(template) {
			continue
		}
		filling := s.with(variable{name: "SOLEI", entity: first.group()}).with(variable{name: "SOLEJ", entity: first.group()})
		if !strings.Contains(template, "only(") {
			filling = s
		}
		if text, ok := w.fill(soleGroups.Replace(template), filling); ok {
			clauses, body, _ := strings.Cut(types.Replace(soleNames.Replace(text)), ": ")
			d := draft{clauses: clauses, body: body}
			for _, v := range s.variables {
				if strings.HasPrefix(clauses, v.name+" ") || strings.HasPrefix(clauses, v.name+",") {
					d.scope = d.scope.with(v)
				}
			}
			return d
		}
	}
}

func (w *world) suits(template string) bool {
	first, last := w.links[0], w.links[len(w.links)-1]
	mentions := func(words ...string) bool {
		for _, word := range words {
			if strings.Contains(template, word) {
				return true
			}
		}
		return false
	}
	switch {
	case w.anonymous && strings.Contains(strings.NewReplacer("$few", "", "$equals", "").Replace(template), "$"):
		return false
	case mentions("variance($") && w.size == Tiny: // a SAT solver can take minutes over the square of a rounded mean
		return false
	case mentions("only(") && !first.isSingle(ir.ItemSide):
		return false
	case mentions("HELPER", ".staff", "(i, x)") && (first == last || first.group() != last.group()):
		return false
	}
	return !mentions("together", "meetings") || w.canMeet(first, first)
}
