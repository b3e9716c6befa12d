package modeltest

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
)

// The templates of flows. $2 is a whole number from 0 to 2, $n one that suits the
// size of a group, and $x a positive decimal.

// flowCounts are counts that nest, as "clauses: count".
var flowCounts = []string{
	"g in Group: count(g.items)",
	"g in Group: count(i for i in Item if g in i.groups)",
	"g in Group: sum(1 for i in g.items)",
	"i in Item: count(i.groups)",
	"i in Item: sum(i in g.items for g in Group)",
	"g in Group, k in 0..2: count(i for i in g.items if i.kind == k)",
	"g in Group: count(g.items & {i for i in Item if i.kind < 2})",
	"g in Group: sum(i.kind == 0 for i in g.items) + count(i for i in g.items if i.kind == 1)",
	"i in Item, d in {g.day for g in Group}: count(g for g in i.groups if g.day == d)",
	"i in Item: count(g for g in Group if g.day == 1 and i in g.items)",
	"b in 0..2: sum(count(g.items) for g in Group if g.boss == b)",
	"b in 0..2: count(i for i in Item, g in i.groups if g.boss == b)",
	"b in 0..2: count(i for g in Group if g.boss == b, i in g.items)",
	"b in {2}: sum(count(g.items) for g in Group if g.boss < b)",
	"k in 0..2: count(i for g in Group, i in g.items if i.kind == k)",
	"k in {0}: sum(count(i.groups) for i in Item)",
}

// flowLimits and flowCosts are a verb and a body, in which # is a count.
var (
	flowLimits = []string{
		"require: # <= $n + 1", "forbid: # > $n + 1", "require: # >= $1", "require: # in $1..$n + 2", "require: 2 * # < 2 * $n + 3",
		"require: abs(# - $n) <= 2", "forbid: # < $1 or # > $n + 2", "require: # * 0.5 <= $n + $x",
	}
	flowCosts = []string{
		"minimize: #^2", "minimize: (# - $x)^2", "minimize: abs(# - $n)", "minimize: max(0, # - $n)", "minimize: # * (# - 1) / 2",
		"maximize: min(#, $n)", "maximize: -#^3", "minimize: max(# - $n, 2 * ($n - #))", "avoid: # == 0", "prefer: # >= 1",
		"minimize: if # > 1 then $x * (# - 1) else 0", "maximize: $x * #",
	}
)

// flowRules and flowGoals are the other parts of flows, as "verb: clauses: body".
var (
	flowRules = []string{
		"forbid: g in Group, i in g.items: bid[i, g] == 1",
		"require: i in Item, g in i.groups: g in i.wishes or g.day == 0",
		"require: i in Item if i.n == 2: Group[\"1\"] in i.groups",
		"forbid: g in Group if g.n == 2: Item[\"1\"] in g.items",
		"require: g in Group: any(i.kind < 2 for i in g.items)",
		"require: g in Group: distinct(i.kind for i in g.items) == count(g.items)",
		"forbid: i in Item, g, h in pairs(i.groups): g.day == h.day",
	}
	flowGoals = []string{
		"maximize: g in Group, i in g.items: bid[i, g]",
		"minimize: i in Item: sum(bid[i, g] * i.share + g.n for g in i.groups)",
		"maximize: i in Item, g in Group: (g in i.groups) * (bid[i, g] == 2)",
		"minimize: i in Item, g in i.groups: position(g, i.wishes)",
		"maximize: k in {$2}: count(i for i in Item, g in i.groups if position(g, i.wishes) == k + 1)",
		"minimize: i in Item, g in i.groups: i.n * g.n * $9 % 7 - 3",
		"prefer: i in Item, g in i.wishes: i in g.items",
		"maximize: g in Group: distinct(i.kind for i in g.items)",
		"avoid: g in Group, i, j in pairs(g.items): i.kind == j.kind",
		"maximize: i in Item: i.share * count(i.groups)",
	}
	// choiceRules and choiceGoals need items with at most one group.
	choiceRules = []string{
		"require: i in Item: sum(position(g, i.wishes) for g in i.groups) <= 2 + $1",
		"require: b in 0..2: count(i for i in Item if any(g.boss == b for g in i.groups)) <= $n + 1",
		"require: i in Item if i.n < 3: max(bid[i, g] + g.day for g in i.groups) > 0",
	}
	choiceGoals = []string{
		"minimize: i in Item: (sum(bid[i, g] for g in i.groups) - 1)^2",
		"prefer: i in Item: sum(position(g, i.wishes) for g in i.groups) == 1",
		"prefer: i in Item: any(g in i.wishes for g in i.groups)",
		"maximize: i in Item: min(g.n * i.share for g in i.groups)",
	}
	// peakGoals are each a level of their own.
	peakGoals = []string{
		"minimize: k in {0}: max(count(g.items) for g in Group)",
		"maximize: k in {0}: min(count(g.items) for g in Group)",
		"minimize: k in {0}: max(position(g, i.wishes) for i in Item, g in i.groups)",
	}
)

// A flowWriter writes one random flow.
type flowWriter struct {
	*rand.Rand
	strings.Builder
	items, groups int
	statements    int
}

// FlowSource returns a random model that is a min-cost flow, in random words. A
// Tiny one suits BruteForce. It may have no valid assignment.
func FlowSource(seed uint64, size Size) string {
	w := &flowWriter{Rand: rand.New(rand.NewPCG(seed, 2+uint64(size)))}
	if w.items, w.groups = 3+w.IntN(2), 2+w.IntN(2); size == Medium {
		w.items, w.groups = 12+w.IntN(30), 6+w.IntN(14)
	}
	w.writeTables()
	rules, goals := flowRules, flowGoals
	if w.writeAssign() {
		rules, goals = append(choiceRules, rules...), append(choiceGoals, goals...)
	}
	for range w.IntN(3) {
		w.write(w.part(rules, flowLimits), 0)
	}
	levels := []int{1, 1, 2, 3, 10}[w.IntN(5)]
	for range levels + w.IntN(3) {
		w.write(w.part(goals, flowCosts), 2*w.IntN(levels))
	}
	if w.IntN(5) == 0 {
		w.write(w.pick(peakGoals...), 2*w.IntN(levels+1)-1)
	}
	return w.String()
}

func (w *flowWriter) pick(options ...string) string { return options[w.IntN(len(options))] }

func (w *flowWriter) writeTables() {
	fmt.Fprintf(w, "entity Group { n: int, day: int, boss: int } rows \"\"\"\nid,n,day,boss\n")
	for n := 1; n <= w.groups; n++ {
		fmt.Fprintf(w, "%d,%[1]d,%d,%d\n", n, n%2, w.IntN(3))
	}
	fmt.Fprintf(w, "\"\"\"\nentity Item { n: int, kind: int, share: number, wishes: list of Group } rows \"\"\"\nid,n,kind,share,wishes\n")
	for n := 1; n <= w.items; n++ {
		fmt.Fprintf(w, "%d,%[1]d,%d,%s,%d; %d\n", n, w.IntN(3), w.fill("$x"), 1+w.IntN(w.groups), 1+w.IntN(w.groups))
	}
	fmt.Fprintf(w, "\"\"\"\nmatrix bid[Item, Group]: number default %s rows \"\"\"\nitem,group,bid\n", w.pick("0", "0", "3", "-1.5"))
	for n := 1; n <= w.items; n++ {
		for _, group := range w.Perm(w.groups)[:1+w.IntN(2)] {
			fmt.Fprintf(w, "%d,%d,%s\n", n, 1+group, w.pick("1", "2", "2", "5", "-1", "0.25"))
		}
	}
	w.WriteString("\"\"\"\n")
}

// writeAssign reports whether an item has at most one group.
func (w *flowWriter) writeAssign() bool {
	own := w.pick("1", "1", "at most 1", "at most 1", "1..2", "at most 2", "2", "1 per day", "at most 1 per day")
	sides := [2]string{
		"Item.groups: " + own,
		"Group.items: " + w.fill(w.pick("any", "at least 1", "at most $n + 2", "1..2 * $n + 2", "at most n + $n", "at most $n + 1 per kind")),
	}
	if w.IntN(2) == 0 {
		fmt.Fprintf(w, "assign Item to Group { %s, %s }\n", sides[0], sides[1])
	} else {
		fmt.Fprintf(w, "assign Group to Item { %s, %s }\n", sides[1], sides[0])
	}
	return strings.HasSuffix(own, "1")
}

// part returns one of the statements, or one of the shapes with a count in it.
func (w *flowWriter) part(statements, shapes []string) string {
	if w.IntN(2) == 0 {
		return w.pick(statements...)
	}
	clauses, count, _ := strings.Cut(w.pick(flowCounts...), ": ")
	verb, body, _ := strings.Cut(w.pick(shapes...), ": ")
	return verb + ": " + clauses + ": " + strings.ReplaceAll(body, "#", "("+count+")")
}

func (w *flowWriter) write(statement string, priority int) {
	verb, rest, _ := strings.Cut(w.fill(statement), ": ")
	w.statements++
	if fmt.Fprintf(w, "%s \"%d\"", verb, w.statements); verb != "require" && verb != "forbid" {
		fmt.Fprintf(w, " priority %d weight %s", priority, w.pick("1", "1", "3", "0.5", "1000"))
	}
	fmt.Fprintf(w, " for %s\n", rest)
}

var flowBlank = regexp.MustCompile(`\$.`)

// fill gives each blank one value throughout a template.
func (w *flowWriter) fill(template string) string {
	values := map[string]string{"$x": w.pick("0.5", "1", "1.25", "2.1"), "$n": strconv.Itoa(w.IntN(2 + w.items/w.groups))}
	return flowBlank.ReplaceAllStringFunc(template, func(blank string) string {
		if values[blank] == "" {
			values[blank] = strconv.Itoa(w.IntN(int(blank[1]-'0') + 1))
		}
		return values[blank]
	})
}
