package moves

import (
	"fmt"
	"slices"
	"strings"

	"asgc/backends/internal/model/lift"
)

// A bundle is a way to pick movers that the rules tie together.
type bundle interface {
	// choose settles which bundle is meant, around a start. It reports false if there is none.
	choose(s start) bool
	// at appends the movers of that bundle which a place holds.
	at(place int32, movers []int32) []int32
}

// A placing is a way to find new places for a bundle.
type placing struct {
	name  string
	fits  func(*view) bool // nil if it always does
	build func(v *view, b bundle, s start) bool

	takesAnyStart bool // its start need not be a pair that can be added
	thorough      bool // it searches for its move; see NewMix
	small         bool // its moves are quick, and worth a separate operator for each aim
}

// A family is a kind of bundle with the placings that suit it.
type family struct {
	name     string
	phrase   string             // for a plan, with %[1]s for the movers' entity and %[2]s for the places'
	find     func(*view) bundle // nil if the model has no such bundles
	placings []*placing

	keepsRules bool // exchanging it makes no new conflict, so it still moves where little else can
}

// families lists every move. A new bundle or placing needs only its entry here, or in a family.
var families = []*family{&itemFamily, &groupFamily, &classFamily, &windowFamily, &tailFamily, &kempeFamily}

// Mechanisms returns the names of all bundles, placings and aims.
func Mechanisms() []string {
	var names []string
	for _, kind := range Kinds() {
		names = append(names, kind.Bundle, kind.Placing)
	}
	for _, a := range slices.Concat(origins[:], targets[:]) {
		names = append(names, a.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// A Kind is a shape of move.
type Kind struct{ Bundle, Placing string }

// Kinds returns every kind of move.
func Kinds() (kinds []Kind) {
	for _, f := range families {
		for _, p := range f.placings {
			kinds = append(kinds, Kind{f.name, p.name})
		}
	}
	return kinds
}

// An Operator proposes moves of one kind on one assign, with one aim.
type Operator struct {
	Kind
	Role lift.Role // owned by the movers

	view           *view
	family         *family
	bundle         bundle
	placing        *placing
	origin, target *aim
}

// Describe returns the operator's bundle and its placing, in words.
func (o *Operator) Describe() (bundle, placing string) {
	m := o.view.state.Model
	placing = strings.ReplaceAll(o.Placing, "-", " ")
	return fmt.Sprintf(o.family.phrase, m.Role(o.Role).Owner.Name, m.Role(o.Role.Other()).Owner.Name), placing
}

// IsBalancing reports whether the operator begins between places with too many and too few of a class.
func (o *Operator) IsBalancing() bool { return o.origin == &origins[atImbalance] }

// IsRow reports whether the operator stands for all shifts and swaps of a mover, which the search scans with
// state.Rows.
func (o *Operator) IsRow() bool { return o.placing == &rows }

// IsInRow reports whether each of the operator's moves is a single shift or swap.
func (o *Operator) IsInRow() bool { return o.placing == &shift || o.placing == &swap }

// IsSmall reports whether the operator moves a few single items.
func (o *Operator) IsSmall() bool { return o.placing.small }

// IsAimed reports whether the operator begins at anything but a random mover and place.
func (o *Operator) IsAimed() bool {
	return o.origin != &origins[anyMover] || o.target != &targets[anyPlace]
}

// IsAtFault reports whether the operator begins where something is wrong.
func (o *Operator) IsAtFault() bool { return o.origin == &origins[atFault] }

// Operators lists what the model's sizes and rules call for.
func (g *Generator) Operators() []*Operator {
	var all []*Operator
	for _, v := range g.views {
		for _, f := range families {
			if v == nil || g.off(f.name) {
				continue
			}
			b := f.find(v)
			for _, p := range f.placings {
				if b == nil || g.off(p.name) || p.fits != nil && !p.fits(v) {
					continue
				}
				for _, a := range v.aimsFor(p) {
					all = append(all, &Operator{Kind{f.name, p.name}, v.role, v, f, b, p, a[0], a[1]})
				}
			}
		}
	}
	return all
}
