package modeltest

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A draft is the clauses and body of a rule or goal.
type draft struct {
	clauses, body string
	scope         scope // names that the clauses bind, for the weight
}

func (d draft) statement(verb, name, options string) string {
	if d.clauses != "" {
		options += " for " + d.clauses
	}
	return fmt.Sprintf("%s %q%s:\n  %s", verb, name, options, d.body)
}

// draw drafts a rule from the shapes or, as often, from a category of the grammar.
func (w *world) draw(shapes []string, category string) draft {
	if w.anonymous || w.chance(50) {
		return w.shape(shapes)
	}
	for {
		w.decided = false
		clauses, s, _ := w.clauses(scope{depth: 1, bindings: 1}, pick(w, []int{0, 1, 1, 1, 2, 2}))
		s.depth, s.subject = pick(w, []int{1, 2, 2, 3}), w.drawSubject(s)
		if body := w.must(category, s); w.decided || w.chance(3) {
			return draft{clauses, body, s}
		}
	}
}

func (w *world) goal(levels bool) string {
	verb := pick(w, []string{"minimize", "minimize", "minimize", "maximize", "maximize", "prefer", "avoid"})
	var d draft
	switch {
	case verb == "prefer", verb == "maximize" && w.chance(15):
		d = w.draw(wanted, "condition")
	case verb == "avoid":
		d = w.draw(unwanted, "condition")
	default:
		d = w.draw(amounts, pick(w, []string{"whole", "whole", "whole", "number", "number", "condition", "maybe"}))
	}
	options := w.weight(d.scope)
	if levels && w.chance(70) {
		options += fmt.Sprint(" priority ", w.between(-1, 2))
	}
	return d.statement(verb, w.fresh("goal "), options)
}

func (w *world) weight(s scope) string {
	switch roll := w.rng.IntN(100); {
	case roll < 55:
		return ""
	case roll < 80 || w.anonymous:
		return " weight " + pick(w, []string{"2", "3", "10", "0.5", "1 / 3", "-1", "-2.5", "0", "2 * count(Item)"})
	case roll < 84:
		return " weight " + w.param("number", "1.5")
	}
	text, _ := w.fill(pick(w, []string{"$level(#)", "$delta(#)", "$rate(#)", "1 + $step(#)"}), s)
	return " weight " + text
}

// A candidate is a rule that may go into the model.
type candidate struct {
	draft
	name string
	verb string // "require" or "forbid"; or "max" or "min" for an amount that is to be held within a limit
}

// trial returns a statement that shows how the hidden assignment fares: the rule
// itself or, for a limit, a goal whose value is the tightest limit that it keeps.
func (c candidate) trial() string {
	if c.verb == "require" || c.verb == "forbid" {
		return c.statement(c.verb, c.name, "")
	}
	extreme := draft{body: c.body}
	if c.clauses != "" {
		extreme.body = fmt.Sprintf("%s(%s for %s)", c.verb, c.body, c.clauses)
	}
	return extreme.statement("minimize", c.name, "")
}

// limit writes the rule that the amount goes no further than value, give or take slack.
func (w *world) limit(c candidate, value, slack float64) string {
	comparisons, bound := [2]string{"<=", ">"}, math.Ceil(value*100)/100+slack
	if c.verb == "min" {
		comparisons, bound = [2]string{">=", "<"}, math.Floor(value*100)/100-slack
	}
	spelling := pick(w, []int{0, 0, 0, 1})
	written := strconv.FormatFloat(math.Round(bound*100)/100, 'f', -1, 64)
	c.body = fmt.Sprintf("%s %s %s", c.body, comparisons[spelling], written)
	return c.statement([2]string{"require", "forbid"}[spelling], c.name, "")
}

func (w *world) candidate() candidate {
	c := candidate{name: w.fresh("rule "), verb: pick(w, []string{"require", "require", "forbid", "max", "min"})}
	switch c.verb {
	case "require":
		c.draft = w.draw(wanted, "condition")
	case "forbid":
		c.draft = w.draw(unwanted, "condition")
	default:
		c.draft = w.draw(amounts, pick(w, []string{"whole", "number"}))
	}
	return c
}

// spareDrafts is how many more rules, and goals, are drawn than are needed.
const spareDrafts = 2

// statements draws the rules and goals, tries them out, and keeps the most
// telling. Should the compiler refuse one, they all go into the model as they
// were tried, so that the caller meets the same refusal.
func (w *world) statements() []string {
	ruleCount := pick(w, []int{0, 1, 1, 1, 2, 2, 3})
	goalCount := pick(w, []int{0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4})
	fitted, levels := w.chance(78), w.chance(30)
	var candidates []candidate
	var trials, rules, goals []string
	for i := range ruleCount + spareDrafts {
		candidates = append(candidates, w.candidate())
		trials = append(trials, candidates[i].trial())
	}
	for range goalCount + spareDrafts {
		trials = append(trials, w.goal(levels))
	}
	m, err := build(w.source(trials))
	if err != nil {
		return trials
	}
	hidden := eval.Score(m, w.hiddenAssignment(m)).Values
	for _, i := range w.tellingFirst(m) {
		switch {
		case i >= len(candidates):
			goals = append(goals, trials[i])
		case !m.Rules[i].Verb.Hard() && fitted:
			rules = append(rules, w.limit(candidates[i], hidden[i].Float(), pick(w, []float64{0, 0, 1})))
		case !m.Rules[i].Verb.Hard():
			rules = append(rules, w.limit(candidates[i], hidden[i].Float(), -1))
		case !fitted || !hidden[i].True():
			rules = append(rules, trials[i])
		}
	}
	return slices.Concat(rules[:min(ruleCount, len(rules))], goals[:goalCount], w.extras(levels))
}

// extras draws the statements that do not become exactly one rule: a figure, and
// a goal whose priority depends on its binding.
func (w *world) extras(levels bool) []string {
	var extras []string
	if w.chance(15) {
		extras = append(extras, w.shape(amounts).statement("show", w.fresh("figure "), ""))
	}
	if levels && !w.anonymous && w.chance(40) {
		d := w.shape([]string{"i in ITEM, g in i.groups: $price(i, g)"})
		extras = append(extras, d.statement("minimize", w.fresh("goal "), " priority lottery("+pick(w, []string{"i", "g"})+", 1) % 2"))
	}
	return extras
}

// tellingFirst returns the indices of the rules. In most tiny models, where many
// a rule has the same value under every assignment, such rules come last.
func (w *world) tellingFirst(m *ir.Model) []int {
	order := w.rng.Perm(len(m.Rules))
	if w.size != Tiny || w.chance(10) {
		return order
	}
	const samples = 12
	var first []ir.Value
	constant, all := slices.Repeat([]int{1}, len(order)), w.countAssignments()
	for a := range Assignments(m) {
		if w.rng.IntN(all) >= samples {
			continue
		}
		values := eval.Score(m, a).Values
		if first == nil {
			first = values
		}
		for i, value := range values {
			if value.Compare(first[i]) != 0 {
				constant[i] = 0
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return constant[a] - constant[b] })
	return order
}
