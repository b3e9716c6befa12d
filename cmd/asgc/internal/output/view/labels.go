package view

import (
	"slices"
	"strconv"
	"strings"

	"asgc/compile/ir"
)

// mostLabelFields is the most fields that a label shows beside an id.
const mostLabelFields = 3

// A Labelling says what to call each entity of the types that are assigned.
type Labelling map[*ir.Entity][]string

// NewLabelling labels the items and groups of a model.
func NewLabelling(m *ir.Model) Labelling {
	all := Labelling{}
	for _, assign := range m.Assigns {
		for _, role := range assign.Roles {
			if all[role.Owner] == nil {
				all[role.Owner] = Labels(m, role.Owner, "")
			}
		}
	}
	return all
}

// Of returns the labels of some entities.
func (l Labelling) Of(entity *ir.Entity, indices []int32) []string { return Pick(l[entity], indices) }

// Pick returns the texts at some indices.
func Pick(texts []string, indices []int32) []string {
	picked := make([]string, len(indices))
	for i, index := range indices {
		picked[i] = texts[index]
	}
	return picked
}

// Labels returns what to call each entity. Where the ids are only the rows'
// numbers, each is followed by the first few fields that it takes to tell the
// rows apart, as in "5 (Bar, 10:00)". The field named shown stands in a heading.
func Labels(m *ir.Model, entity *ir.Entity, shown string) []string {
	if !isNumbered(entity) {
		return entity.IDs
	}
	words, keys := make([][]string, entity.Len()), make([]string, entity.Len())
	if at := slices.IndexFunc(entity.Fields, func(f *ir.Field) bool { return f.Name == shown }); at >= 0 {
		for i := range keys {
			keys[i] = FieldText(m, entity.Fields[at], i)
		}
	}
	taken := 0
	for _, field := range entity.Fields {
		if field.Name == shown || !Describes(field) {
			continue
		}
		for i := range words {
			if text := FieldText(m, field, i); text != "" {
				words[i], keys[i] = append(words[i], text), keys[i]+"\x00"+text
			}
		}
		if taken++; taken == mostLabelFields || len(slices.Compact(slices.Sorted(slices.Values(keys)))) == len(keys) {
			break
		}
	}
	all := slices.Clone(entity.IDs)
	for i := range all {
		if words[i] != nil {
			all[i] += " (" + strings.Join(words[i], ", ") + ")"
		}
	}
	return all
}

// isNumbered reports whether the ids of a table are the numbers of its rows, in any order.
func isNumbered(entity *ir.Entity) bool {
	if entity.Whole != nil {
		entity = entity.Whole
	}
	return !entity.Generated && !slices.ContainsFunc(entity.IDs, func(id string) bool {
		number, err := strconv.Atoi(id)
		return err != nil || number < 1 || number > entity.Len()
	})
}

// Describes reports whether a field's value, without its name, helps to say which entity is meant.
func Describes(field *ir.Field) bool {
	return field.Name != "id" && !field.Type.Set && field.Type.Kind != ir.KindNumber && field.Type.Kind != ir.KindBool
}
