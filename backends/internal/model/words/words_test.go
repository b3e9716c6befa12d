package words

import (
	"strings"
	"testing"

	"asgc/compile/ir"
)

func TestPlural(t *testing.T) {
	for name, want := range map[string]string{
		"Match": "matches", "Jury": "juries", "Day": "days", "Thesis": "theses", "Person": "people", "Class": "classes",
		"Bus": "buses", "Teams": "teams", "TimeSlot": "time slots", "time_slot": "time slots", "TA": "TAs", "Судья": "судья",
	} {
		if got := Plural(&ir.Entity{Name: name}); got != want {
			t.Errorf("got %q for %s, want %q", got, name, want)
		}
	}
}

func TestList(t *testing.T) {
	for names, want := range map[string]string{
		"a": "a", "a b": "a and b", "a b c d e f": "a, b, c, d, e and f", "a b c d e f g": "a, b, c, d, e and 2 more",
	} {
		if got := List(strings.Fields(names)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
