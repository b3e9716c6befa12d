package view

import (
	"slices"
	"strings"

	"asgc/backends"
	"asgc/compile/ir"
)

// Heading heads the list of one side of some assigns. If another list goes by
// the same type, it also says what this one holds.
func Heading(m *ir.Model, assigns []*ir.Assign, side ir.Side) string {
	owner, sides := assigns[0].Roles[side].Owner, 0
	for _, assign := range m.Assigns {
		for _, role := range assign.Roles {
			if role.Owner == owner {
				sides++
			}
		}
	}
	if sides == len(assigns) {
		return "By " + owner.Name
	}
	var names []string
	for _, assign := range assigns {
		names = append(names, assign.Roles[side].Name)
	}
	return "By " + owner.Name + ": " + strings.Join(names, ", ")
}

// RoundsOf returns the item side that divides some assigns' groups into rounds:
// that of the first assign that has any.
func RoundsOf(assigns []*ir.Assign) *ir.Role {
	hasRounds := func(assign *ir.Assign) bool { return assign.Roles[ir.ItemSide].Per != "" }
	return &assigns[max(slices.IndexFunc(assigns, hasRounds), 0)].Roles[ir.ItemSide]
}

// bare reports whether text is no more than a number or numbers joined by "-".
func bare(text string) bool { return strings.Trim(text, "0123456789.-") == "" }

// Prefix returns the name of a type if an id alone says little, and otherwise "".
func Prefix(entity *ir.Entity, id string) string {
	if bare(id) {
		return entity.Name
	}
	return ""
}

// RoundTitle returns "round 2", but just "Friday" or a date, which speak for themselves.
func RoundTitle(role *ir.Role, block int) string {
	label := role.Labels[block]
	if bare(label) && strings.LastIndex(label, "-") <= 0 || label == "true" || label == "false" {
		return role.Per + " " + label
	}
	return label
}

// OwnFields returns the fields that say more than an entity's id does.
func OwnFields(entity *ir.Entity) []*ir.Field {
	return slices.DeleteFunc(slices.Clone(entity.Fields), func(f *ir.Field) bool { return entity.Generated || f.Name == "id" })
}

// Tone returns "good", "doubtful" or "bad", which the style sheet colours.
func Tone(status backends.Status) string {
	switch status {
	case backends.Infeasible:
		return "bad"
	case backends.Unknown:
		return "doubtful"
	}
	return "good"
}

// A Fact is a short text under a label.
type Fact struct {
	Label string `json:"label"`
	Value string `json:"value"`
}

// Facts returns an entity's figures and then its own fields, but for blanks and the field named except.
func (s *Solution) Facts(entity *ir.Entity, index int, except string) []Fact {
	var facts []Fact
	fields := slices.DeleteFunc(OwnFields(entity), func(f *ir.Field) bool { return f.Name == except })
	for _, field := range slices.Concat(s.Figures.Columns[entity], fields) {
		if text := ShownText(s.Model, field, index); text != "" {
			facts = append(facts, Fact{field.Name, text})
		}
	}
	return facts
}
