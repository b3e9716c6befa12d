package layout

import (
	"strings"
	"testing"
)

func laidOut(t *Table, style Style) string {
	var out strings.Builder
	t.Write(&out, style)
	return out.String()
}

func TestTables(t *testing.T) {
	names := &Table{
		Columns: []Column{{Heading: "Team"}, {Heading: "members"}, {Heading: "n", Right: true}},
		Rows: [][]Cell{
			{Text("東京"), List([]string{"Zoe\u0308", "李明", "Ann Lee"}), Text("3")},
			{Text("a\x1b[2J\nb"), nil, Text("10")},
		},
	}
	for _, test := range []struct {
		name  string
		style Style
		want  string
	}{
		{"unlimited", Style{}, "" +
			"Team     members              n\n" +
			"-------  ------------------  --\n" +
			"東京     Zoe\u0308, 李明, Ann Lee   3\n" +
			"a [2J b                      10\n"},
		{"wrapped", Style{Width: 24}, "" +
			"Team     members       n\n" +
			"-------  -----------  --\n" +
			"東京     Zoe\u0308, 李明,    3\n" +
			"         Ann Lee\n" +
			"a [2J b               10\n"},
		{"too narrow to fit", Style{Width: 3}, "" +
			"Team     members   n\n" +
			"-------  -------  --\n" +
			"東京     Zoe\u0308,      3\n" +
			"         李明,\n" +
			"         Ann Lee\n" +
			"a [2J b           10\n"},
	} {
		if got := laidOut(names, test.style); got != test.want {
			t.Errorf("%s: got\n%swant\n%s", test.name, got, test.want)
		}
	}
}

func TestColorKeepsAlignment(t *testing.T) {
	table := &Table{Columns: []Column{{Heading: "a"}, {Heading: "b"}}, Rows: [][]Cell{{Text("long"), Text("x")}}}
	colored := laidOut(table, Style{Color: true})
	stripped := strings.NewReplacer("\x1b[1m", "", "\x1b[0m", "").Replace(colored)
	if plain := laidOut(table, Style{}); colored == plain || stripped != plain {
		t.Errorf("got %q, want %q with bold headings", colored, plain)
	}
}

func TestCutKeepsWholeCharacters(t *testing.T) {
	for width, want := range []string{"", "e\u0301", "e\u0301", "e\u0301東", "e\u0301東x", "e\u0301東x"} {
		if got := Cut("e\u0301東x", width); got != want {
			t.Errorf("width %d: got %q, want %q", width, got, want)
		}
	}
}
