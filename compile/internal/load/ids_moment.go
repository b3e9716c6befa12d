package load

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A momentIndex finds ids that are dates or times, however those are spelt. A
// spreadsheet turns the id 9:00 into 09:00, and 05/01/2026 into a date.
type momentIndex struct {
	places map[string]int32
	order  dateOrder // the one that the options name
}

// newMomentIndex returns nil if the ids are not such. The first few tell.
func newMomentIndex(ids []string, order dateOrder) *momentIndex {
	const telling = 16
	if !slices.ContainsFunc(ids[:min(len(ids), telling)], func(id string) bool { return momentKeys(id, order) != nil }) {
		return nil
	}
	x := &momentIndex{places: map[string]int32{}, order: order}
	order = cmp.Or(proveOrder(slices.Values(ids)).order(), order)
	for i, id := range ids {
		for _, key := range momentKeys(id, order) {
			enter(x.places, key, i)
		}
		if written := momentKeys(id, unknownOrder); written != nil {
			enter(x.places, written[0], i)
		}
	}
	return x
}

// momentKeys returns a key for each moment that a text could spell. Where its day
// and month could be either way round, the first key stands for the two as written.
func momentKeys(text string, order dateOrder) []string {
	if !strings.ContainsAny(text, "0123456789") || isDigits(text) {
		return nil
	}
	rest, c := cutClock(text)
	at := fmt.Sprintf("\x00%d", c.seconds)
	d, isDate := scanDate(rest)
	switch {
	case c.given && !c.valid, !c.given && !isDate:
		return nil
	case !isDate:
		return []string{foldID(rest) + at}
	}
	key := func(year string, month, day int) string { return fmt.Sprint(fullYear(year), month, day) + at }
	numbers, last := d.numbers, len(d.numbers)-1
	first, second := integer(numbers[0]), integer(numbers[1])
	switch order = cmp.Or(d.proves(), order); {
	case len(numbers[0]) == 4:
		return []string{key(numbers[0], cmp.Or(d.month, second), integer(numbers[last]))}
	case d.month != 0:
		return []string{key(numbers[last], d.month, first)}
	case len(numbers[last]) == 1:
		return nil // It numbers a section, as 1.2.3 does.
	case order == dayFirst || first == second:
		return []string{key(numbers[last], second, first)}
	case order == monthFirst:
		return []string{key(numbers[last], first, second)}
	}
	return []string{"?" + key(numbers[last], first, second), key(numbers[last], first, second), key(numbers[last], second, first)}
}

// find returns the position of the id that spells the same moment as a text, or several.
func (x *momentIndex) find(text string) (int32, bool) {
	if x == nil {
		return 0, false
	}
	keys := momentKeys(text, x.order)
	if keys == nil {
		return 0, false
	}
	i, ok := x.places[keys[0]]
	return i, ok
}

// clash reports whether it would take the order of day and month to find a text.
func (x *momentIndex) clash(text string) bool {
	if x == nil {
		return false
	}
	keys := momentKeys(text, x.order)
	return slices.ContainsFunc(keys, func(key string) bool {
		i, ok := x.places[key]
		return ok && (i == several || len(keys) > 1)
	})
}
