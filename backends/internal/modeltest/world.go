package modeltest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A world is a model under construction. Fields, matrices, parameters and lets
// are declared when a rule first uses them.
type world struct {
	rng      *rand.Rand
	size     Size
	entities []*entity
	links    []*link // the first assigns items to groups
	// anonymous models use no data, so their items and groups are interchangeable.
	anonymous    bool
	declarations []string
	declared     map[string]bool
	names        int  // the number of fresh names given out
	decided      bool // set whenever an expression that depends on an assign is drawn
}

func newWorld(rng *rand.Rand, size Size) *world {
	for {
		w := &world{rng: rng, size: size, declared: map[string]bool{}}
		w.anonymous = w.chance(12)
		w.layOut()
		spoiled := w.chance(4)
		if spoiled {
			w.spoil(pick(w, w.links))
		}
		if size != Tiny {
			return w
		}
		if n := w.countAssignments(); n <= TinyLimit && (n >= 12 || spoiled) {
			return w
		}
	}
}

// layOut chooses the entities and the assigns between them.
func (w *world) layOut() {
	items, groups, extras := w.between(3, 6), w.between(2, 3), w.between(2, 3)
	if w.size == Medium {
		items, groups, extras = w.between(8, 20), w.between(3, 6), w.between(3, 7)
	}
	item := w.newEntity("Item", items)
	switch roll := w.rng.IntN(100); {
	case roll < 40:
		w.link(item, w.newEntity("Group", groups))
	case roll < 58:
		w.link(item, w.newRounds("Group", w.between(2, 3), min(groups, 2+int(w.size))))
	case roll < 78:
		group := w.newEntity("Group", groups)
		w.link(item, group)
		w.link(w.newEntity("Helper", extras), group)
	case roll < 84:
		w.link(item, item)
	default:
		group, room := w.newEntity("Group", groups), w.newEntity("Room", extras)
		w.link(item, group)
		second := pick(w, [][2]*entity{{item, room}, {group, room}, {item, group}, {item, item}})
		w.link(second[0], second[1])
	}
}

// countAssignments counts those that keep to the sizes, up to just over TinyLimit.
func (w *world) countAssignments() int {
	total := 1
	for _, l := range w.links {
		n := 0
		for range relations(&l.assign) {
			if n++; n > TinyLimit {
				return n
			}
		}
		total *= n
	}
	return total
}

// declare adds a statement unless one of that name exists, and returns the name.
func (w *world) declare(name string, statement func() string) string {
	if !w.declared[name] {
		w.declared[name] = true
		text := statement()
		w.declarations = append(w.declarations, text)
	}
	return name
}

// param declares a parameter whose default is the given value.
func (w *world) param(kind, value string) string {
	name := w.fresh("p")
	return w.declare(name, func() string {
		return fmt.Sprintf("param %s%s = %s", name, pick(w, []string{"", ": " + kind}), value)
	})
}

// source writes the model with the given rules and goals.
func (w *world) source(rules []string) string {
	var statements []string
	for _, e := range w.entities {
		statements = append(statements, e.statement())
	}
	for _, l := range w.links {
		statements = append(statements, l.statement())
	}
	statements = append(statements, w.declarations...)
	return strings.Join(append(statements, rules...), "\n") + "\n"
}

func (w *world) fresh(prefix string) string {
	w.names++
	return fmt.Sprint(prefix, w.names)
}

func (w *world) chance(percent int) bool { return w.rng.IntN(100) < percent }

func (w *world) between(least, most int) int { return least + w.rng.IntN(most-least+1) }

func pick[T any](w *world, choices []T) T { return choices[w.rng.IntN(len(choices))] }
