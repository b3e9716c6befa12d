package modeltest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"asgc/compile/ir"
)

// A phrase is a drawn expression.
type phrase struct {
	text   string
	entity *entity // its type, if it is an entity
}

// must draws from a category that always has a choice.
func (w *world) must(category string, s scope) string {
	for {
		if p, ok := w.expand(category, s); ok {
			return p.text
		}
	}
}

// expand draws what $name stands for. It fails where the scope does not allow it.
func (w *world) expand(name string, s scope) (phrase, bool) {
	if lower := strings.ToLower(name); lower != name {
		name, s.data = lower, true
	}
	c, ok := grammar[name]
	if !ok {
		return w.primitive(name, s)
	}
	if v, ok := w.recent(s, func(v variable) bool { return v.category == name }); ok && w.chance(60) {
		return phrase{text: v.name}, true
	}
	for range 20 {
		inner, templates := s, c.leaves
		if s.depth > 0 && c.branches != nil && w.chance(85) {
			inner, templates = s.shallower(1), c.branches
		}
		if name != "entity" && name != "entities" && name != "choice" {
			inner.subject = w.drawSubject(s)
		}
		if text, ok := w.fill(pick(w, templates), inner); ok {
			if liftable[name] && w.chance(5) {
				text = w.lift(text, s)
			}
			return phrase{text, s.subject}, true
		}
	}
	return phrase{}, false
}

// lift moves an expression into a let, and returns the call. The parameters
// keep the caller's names.
func (w *world) lift(text string, s scope) string {
	words := wordPattern.FindAllString(text, -1)
	var parameters []string
	for _, v := range s.variables {
		if slices.Contains(words, v.name) {
			parameters = append(parameters, v.name)
		}
	}
	call := w.fresh("f")
	if parameters != nil {
		call += "(" + strings.Join(parameters, ", ") + ")"
	}
	return w.declare(call, func() string { return "let " + call + " = " + text })
}

var (
	wordPattern = regexp.MustCompile(`\w+`)
	// A hole is #, $name, or $name(arguments) whose arguments have no brackets.
	holePattern = regexp.MustCompile(`#|\$(\w+)(?:\(([^()]*)\))?`)
)

// fill replaces the holes of a template.
func (w *world) fill(template string, s scope) (string, bool) {
	f := filling{world: w, scope: s, ok: true}
	switch {
	case strings.Contains(template, "$clauses"):
		f.clauses, f.scope, f.ok = w.clauses(s, pick(w, []int{1, 1, 1, 2}))
	case strings.Contains(template, "$over"):
		f.clauses, f.scope, f.ok = w.clause(s, "entities")
	}
	if !f.ok {
		return "", false
	}
	f.scope.subject = s.subject
	f.own = w.someEntity(f.scope)
	text := holePattern.ReplaceAllStringFunc(template, func(hole string) string { return f.hole(hole).text })
	return text, f.ok
}

// A filling is the state of one template while its holes are filled.
type filling struct {
	*world
	scope   scope
	clauses string
	own     phrase // what # stands for
	ok      bool
}

func (f *filling) hole(hole string) phrase {
	match := holePattern.FindStringSubmatch(hole)
	switch {
	case !f.ok:
		return phrase{}
	case match == nil: // a name that the template itself binds
		index := slices.IndexFunc(f.scope.variables, func(v variable) bool { return v.name == hole })
		return phrase{hole, f.scope.variables[index].entity}
	case hole == "#":
		return f.own
	case hole == "$clauses", hole == "$over":
		return phrase{text: f.clauses}
	case match[2] != "":
		return f.call(match[1], strings.Split(match[2], ", "))
	}
	p, ok := f.expand(match[1], f.scope)
	f.ok = ok
	return p
}

// call fills a hole with arguments: an attribute, a matrix or a macro.
// $field(name, e) is an attribute that must be a real field, as e may be blank.
func (f *filling) call(name string, arguments []string) phrase {
	real := name == "field"
	if real {
		name, arguments = arguments[0], arguments[1:]
	}
	first, last := f.hole(arguments[0]), phrase{}
	if len(arguments) == 2 {
		last = f.hole(arguments[1])
	}
	if f.ok = f.ok && (!real || first.entity.clauses == ""); !f.ok {
		return phrase{}
	}
	if _, ok := attributes[name]; ok {
		return phrase{text: f.attribute(first.entity, name, first.text)}
	}
	if _, ok := matrixKinds[name]; ok {
		return phrase{text: fmt.Sprintf("%s[%s, %s]", f.matrix(name, first.entity, last.entity), first.text, last.text)}
	}
	text, ok := f.macro(name, first, last, f.scope)
	f.ok = ok
	return phrase{text: text}
}

// primitive draws the holes that depend on the model's entities and assigns.
func (w *world) primitive(name string, s scope) (phrase, bool) {
	switch name {
	case "it":
		v := s.variables[len(s.variables)-1]
		return phrase{v.name, v.entity}, true
	case "other":
		return w.someEntity(s), true
	case "bound":
		v, ok := w.recent(s, func(v variable) bool { return v.entity == s.subject })
		return phrase{v.name, v.entity}, ok
	case "named":
		return w.named(s.subject), true
	case "all":
		return phrase{text: s.subject.name}, true
	case "main", "spare", "liked", "ranked", "coded":
		return w.referenceTo(name, s)
	case "assigned", "indirect":
		return w.assigned(s, name == "indirect")
	case "sole":
		return w.sole(s)
	case "pair":
		return w.pair(s)
	}
	panic("modeltest: no such hole: $" + name)
}

// referenceTo draws a field that points at the subject.
func (w *world) referenceTo(kind string, s scope) (phrase, bool) {
	owner := w.someEntity(s)
	if owner.entity.clauses != "" {
		return phrase{}, false
	}
	if kind == "coded" {
		field := w.reference(owner.entity, s.subject, "code")
		return phrase{fmt.Sprintf("%s[%s.%s]", s.subject.name, owner.text, field), s.subject}, true
	}
	return phrase{owner.text + "." + w.reference(owner.entity, s.subject, kind), s.subject}, true
}

// assigned draws a decided set of the subject. An indirect one has an owner
// that is blank or is itself decided, at times.
func (w *world) assigned(s scope, indirect bool) (phrase, bool) {
	l, side := pick(w, w.links), w.rng.IntN(2)
	if l.owners[1-side] != s.subject {
		side = 1 - side
	}
	if s.data || l.owners[1-side] != s.subject {
		return phrase{}, false
	}
	owner, ok := w.entityOf(s, l.owners[side]), true
	if indirect {
		s.subject, s.depth = l.owners[side], 1
		owner, ok = w.expand(pick(w, []string{"entity", "spare"}), s)
	}
	w.decided = w.decided || ok
	return phrase{text: owner.text + "." + l.assign.Roles[side].Name}, ok
}

// sole draws only(…) of a side that holds exactly one of the subject.
func (w *world) sole(s scope) (phrase, bool) {
	for _, l := range w.links {
		for side := range ir.Side(2) {
			if !s.data && l.owners[side.Other()] == s.subject && l.isSingle(side) {
				w.decided = true
				return phrase{"only(" + w.entityOf(s, l.owners[side]).text + "." + l.assign.Roles[side].Name + ")", s.subject}, true
			}
		}
	}
	return phrase{}, false
}

// pair draws the two arguments of meetings or together.
func (w *world) pair(s scope) (phrase, bool) {
	a, b := pick(w, w.links), pick(w, w.links)
	if s.data || !w.canMeet(a, b) {
		return phrase{}, false
	}
	first := w.entityOf(s, a.item())
	s.variables = slices.DeleteFunc(slices.Clone(s.variables), func(v variable) bool { return v.name == first.text })
	w.decided = true
	return phrase{text: first.text + ", " + w.entityOf(s, b.item()).text}, true
}

// canMeet reports whether meetings is defined on the items of two assigns.
func (w *world) canMeet(a, b *link) bool {
	shared := len(w.links) == 2 && w.links[0].item() == w.links[1].item()
	return !shared && a.group() == b.group()
}
