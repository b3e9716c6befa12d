// Package words puts a model's names, ids and numbers into English phrases.
package words

import (
	"fmt"
	"strings"
	"unicode"

	"asgc/compile/ir"
)

// listed is the most names that a list spells out.
const listed = 6

// List joins names as in "Ann, Bo and Cy", and counts those past the first few.
func List(names []string) string {
	if len(names) > listed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:listed-1], ", "), len(names)-listed+1)
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// Count returns a number of entities, as in "1 judge" or "4 matches".
func Count(n int64, entity *ir.Entity) string {
	if n == 1 {
		return "1 " + Noun(entity)
	}
	return fmt.Sprintf("%d %s", n, Plural(entity))
}

// Noun returns an entity's name as running text: "time slot" for TimeSlot.
func Noun(entity *ir.Entity) string {
	var noun strings.Builder
	letters := []rune(entity.Name)
	for i, letter := range letters {
		opensWord := i+1 < len(letters) && unicode.IsUpper(letter) && unicode.IsLower(letters[i+1])
		if opensWord && i > 0 && letters[i-1] != '_' {
			noun.WriteByte(' ')
		}
		if opensWord {
			letter = unicode.ToLower(letter)
		}
		noun.WriteRune(letter)
	}
	return strings.ReplaceAll(noun.String(), "_", " ")
}

// Plural returns the plural of Noun. A name in another script is left as it is.
func Plural(entity *ir.Entity) string {
	noun := Noun(entity)
	if strings.ContainsFunc(noun, func(r rune) bool { return r > unicode.MaxASCII }) {
		return noun
	}
	for _, ending := range [][2]string{
		{"person", "people"}, {"people", "people"}, {"child", "children"}, {"staff", "staff"}, {"sis", "ses"},
		{"ss", "sses"}, {"us", "uses"}, {"s", "s"}, {"x", "xes"}, {"ch", "ches"}, {"sh", "shes"},
		{"ay", "ays"}, {"ey", "eys"}, {"oy", "oys"}, {"uy", "uys"}, {"y", "ies"},
	} {
		if stem, found := strings.CutSuffix(noun, ending[0]); found {
			return stem + ending[1]
		}
	}
	return noun + "s"
}

// Side returns one side of an assign as it is written, such as "Match.panel: {3, 5}".
func Side(role *ir.Role) string {
	text := role.String() + ": " + role.Written
	if role.Per != "" {
		text += " per " + role.Per
	}
	return text
}

// One names an entity, as in "match M7".
func One(entity *ir.Entity, index int32) string { return Noun(entity) + " " + entity.IDs[index] }

// Some names entities: "match M7", "3 judges (Ann, Bo and Cy)" or "the 500 matches".
func Some(entity *ir.Entity, indices []int32) string {
	count := Count(int64(len(indices)), entity)
	switch len(indices) {
	case 1:
		return One(entity, indices[0])
	case entity.Len():
		return "the " + count
	}
	ids := make([]string, len(indices))
	for i, index := range indices {
		ids[i] = entity.IDs[index]
	}
	return fmt.Sprintf("%s (%s)", count, List(ids))
}
