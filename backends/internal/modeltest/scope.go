package modeltest

import (
	"fmt"
	"slices"
)

// A variable is a bound name. It stands for an entity or, failing that, for a
// value of a category.
type variable struct {
	name     string
	entity   *entity
	category string
}

// A scope is what an expression may use where it stands. It is passed by value.
type scope struct {
	variables []variable
	subject   *entity // the type of $entity and $entities
	depth     int     // how many more branches may nest
	bindings  int     // about how often the expression is evaluated, at most
	data      bool    // it must not depend on an assign
}

// maxBindings keeps nested loops quick to evaluate and small to ground.
var maxBindings = map[Size]int{Tiny: 100, Medium: 1500}

func (s scope) with(v variable) scope {
	s.variables = append(slices.Clip(s.variables), v)
	return s
}

// recent picks a variable that keep accepts, favouring those bound last.
func (w *world) recent(s scope, keep func(variable) bool) (variable, bool) {
	var found []variable
	for _, v := range slices.Backward(s.variables) {
		if keep(v) {
			found = append(found, v)
		}
	}
	if found == nil {
		return variable{}, false
	}
	return found[min(w.rng.IntN(len(found)), w.rng.IntN(len(found)))], true
}

// someEntity returns a bound entity or, if there is none, one named by its id.
func (w *world) someEntity(s scope) phrase {
	if v, ok := w.recent(s, func(v variable) bool { return v.entity != nil }); ok {
		return phrase{v.name, v.entity}
	}
	return w.named(pick(w, w.entities))
}

// entityOf returns a bound entity of one type or, if there is none, one named by its id.
func (w *world) entityOf(s scope, e *entity) phrase {
	if v, ok := w.recent(s, func(v variable) bool { return v.entity == e }); ok {
		return phrase{v.name, e}
	}
	return w.named(e)
}

func (w *world) named(e *entity) phrase {
	return phrase{fmt.Sprintf("%s[%q]", e.name, pick(w, e.ids)), e}
}

// drawSubject picks a type of entity, mostly one that a bound name holds sets of.
func (w *world) drawSubject(s scope) *entity {
	near := w.someEntity(s).entity
	choices := []*entity{near, pick(w, w.entities)}
	for _, l := range w.links {
		for side, owner := range l.owners {
			if member := l.owners[1-side]; owner == near {
				choices = append(choices, member, member, member, member)
			}
		}
	}
	return pick(w, choices)
}

// clauses draws one or more clauses, and returns the scope inside them.
func (w *world) clauses(s scope, count int) (text string, inner scope, ok bool) {
	for i := range count {
		s.subject = w.drawSubject(s)
		category := pick(w, []string{"entities", "entities", "entities", "entities", "entities", "wholes", "texts"})
		if len(s.variables) == 0 && w.chance(85) {
			category = "all"
		}
		clause, next, fits := w.clause(s, category)
		if !fits {
			return text, s, i > 0
		}
		if i > 0 {
			text += ", "
		}
		text, s = text+clause, next
	}
	return text, s, true
}

// clause draws a clause over a set of the given category.
func (w *world) clause(s scope, category string) (text string, inner scope, ok bool) {
	member := variable{entity: s.subject}
	members := len(s.subject.ids)
	if category == "wholes" || category == "texts" {
		member, members = variable{category: map[string]string{"wholes": "small", "texts": "text"}[category]}, 4
	}
	walk, names := "%s", 1
	switch roll := w.rng.IntN(100); {
	case roll < 14:
		walk, names, members = "pairs(%s)", 2, members*(members+1)/2
	case roll < 24:
		walk, names = "consecutive(%s)", 2
	}
	if s.bindings*members > maxBindings[w.size] {
		return "", s, false
	}
	set, ok := w.expand(category, s.shallower(w.between(0, 1)))
	if !ok {
		return "", s, false
	}
	s.bindings *= members
	for i := range names {
		member.name = w.fresh("v")
		s = s.with(member)
		text += []string{"", ", "}[i] + member.name
	}
	text += " in " + fmt.Sprintf(walk, set.text)
	if w.chance(30) {
		text += " if " + w.must("condition", s.shallower(1))
	}
	return text, s, true
}

func (s scope) shallower(levels int) scope {
	s.depth = max(0, s.depth-levels)
	return s
}
