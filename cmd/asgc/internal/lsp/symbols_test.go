package lsp

import (
	"io/fs"
	"slices"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"asgc/lang"
	"asgc/models"
)

// declarations follow the text under test, so that mending it moves them.
const declarations = `
# How many seats there are.
param seats = 3
entity Judge {
  lead: bool
  école: text?  # where they *studied*
}
entity Match { home: text, chair: Judge }
entity Day for number in 1..2
matrix fit[Judge, Match]: int
assign Judge to Match { Judge.matches: at most 1, Match.panel: seats }
let label(x) = x.id
let both = label(Judge["a"]) == label(Match["b"])
`

// open returns a document, and the offset that ‸ marks in its text.
func open(text string) (*document, int) {
	return newDocument("file:///m.asg", strings.Replace(text, "‸", "", 1)), strings.Index(text, "‸")
}

func labelsAt(text string) []string {
	d, at := open(text)
	var labels []string
	for _, item := range d.complete(at) {
		labels = append(labels, item.Label)
	}
	return labels
}

func TestCompletionOfFields(t *testing.T) {
	const judge, match = "lead école id matches", "home chair id panel"
	for text, want := range map[string]string{
		`require "a" for j in Judge: j.‸`:                         judge,
		`require "a" for j in Judge: j.le‸ad`:                     judge,
		`require "a" for m in Match: m.chair.é‸`:                  judge,
		`require "a" for m in Match, j in m.‸`:                    match,
		`require "a" for m in Match if m.‸`:                       match,
		`require "a" for m in Match: any(j.‸ for j in m.panel)`:   judge,
		`require "a" for m in Match: any(j.‸ for j in m.panel`:    judge,
		`require "a" for m in Match: any(j.‸ for j in m.panel if`: judge,
		`require "a" for m in Match: (fit[m.chair, {m.‸ # (`:      match,
		`require "a" for m in Match: if m.‸`:                      match,
		`require "a" for m in Match: max(1, if true then m.‸`:     match,
		`require "a" for m in Match: m.‸ == == )`:                 match,
		`require "😀" for a, b in pairs(Judge):` + "\r\n  b.‸ and": judge,
		`minimize "a" weight j.‸ for j in Judge: 1`:               judge,
		`show "a" for j in Judge: j.‸`:                            judge,
		`show "a" for j in Judge: only(j.matches).‸`:              match,
		`minimize "a" priority j.‸ for j in Judge: 1`:             judge,
		`require "a": Match["M1"].‸`:                              match,
		`let f(x) = x.‸` + "\n" + `require "a": f(Match["M1"])`:   match,
		`let f(x) = x.‸`:                                         judge + " home chair panel number",
		`require "a" for d in Day: d.‸`:                          "id number",
		`require "a" for j in Judge: j.lead.‸`:                   "",
		`assign Day to Match { Day.ms: any, Match.days: chair.‸`: judge,
		`assign Day to Match { Day.ms: 1 per chair.‸`:            judge,
		`entity Slot ordered by ‸ { start: time }`:               "start id",
		`assign ‸`:               "Judge Match Day",
		`matrix m[Judge, ‸`:      "Judge Match Day",
		`entity Slot { start: ‸`: "Slot Judge Match Day bool date datetime int number text time set of list of",
		`require "j.‸`:           "",
		`# j.‸`:                  "",
		`param p = 1.‸`:          "",
		`let na‸ = 1`:            "",
		"entity E {} rows \"\"\"\nid\nj.‸\n\"\"\"": "",
	} {
		if got := strings.Join(labelsAt(text+declarations), " "); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestCompletionOfNames(t *testing.T) {
	for text, want := range map[string]string{
		`require "a" for m in Match, j in m.panel: ‸`:      "j m seats Judge Match Day fit both label abs",
		`require "a" for m in Match: sum(in‸ for j in Day`: "j m seats",
		`require "a" for m in ‸`:                           "seats Judge",
		`require "a" for n in 1..‸`:                        "seats Judge",
		`require "a": cou‸(Judge) > 1`:                     "label abs all",
		`assign Day to Match { Day.ms: ‸, Match.ds: 1 }`:   "id number seats",
		"param p = 1\nreq‸":                                "param entity matrix let assign require",
	} {
		if got := strings.Join(labelsAt(text+declarations), " "); !strings.HasPrefix(got, want) {
			t.Errorf("%s\ngot  %s\nwant %s …", text, got, want)
		}
	}
}

func TestHoverAndDefinition(t *testing.T) {
	for _, c := range []struct{ text, hover, declared string }{
		{`require "a" for j in Judge: j.éc‸ole`, "Judge.école: text?|where they \\*studied\\*", "école: text?"},
		{`require "a" for j in Judge: (j.‸lead and`, "Judge.lead: bool", "lead: bool"},
		{`require "a" for m in Match: m.panel‸`, "Match.panel: set of Judge|Decided by the assignment. Its size: seats.", "panel: seats"},
		{`require "a" for m in Match, j in m.panel: ‸j.lead`, "j: Judge", "j in m.panel"},
		{`require "a" for ‸m in Match: true`, "m: Match", "m in Match"},
		{`require "a" for seats in Day: ‸seats.number`, "seats: Day", "seats in Day"},
		{`require "a": se‸ats > 1`, "param seats = 3|How many seats there are.", "seats = 3"},
		{`require "a" for d in Day: d.num‸ber`, "Day.number: number", "number in 1..2"},
		{`require "a" for m in Match: ‸fit[m.chair, m]`, "matrix fit[Judge, Match]: int", "fit[Judge"},
		{`require "a": ‸label(1)`, "let label(x) = x.id", "label(x)"},
		{`entity E { day: D‸ay }`, "entity Day for number in 1..2", "Day for"},
		{`entity E { se‸ats: int }`, "E.seats: int", "seats: int"},
		{"let f(x) = ‸x.id\nlet g = f(Day[1]) == f(Match[1])", "x: Day or Match", "x) = x.id\nlet g"},
		{`require "a" for round in 1..2: ‸round(round)`, "round(x)|The nearest whole number, with halves away from zero.", ""},
		{`require "a": nob‸ody`, "", ""},
		{`require "se‸ats": true`, "", ""},
	} {
		d, at := open(c.text + declarations)
		got := ""
		if hover := d.hover(at); hover != nil {
			got = strings.NewReplacer("```asg\n", "", "\n```", "", "\n\n", "|").Replace(hover.Contents.(protocol.MarkupContent).Value)
		}
		if got != c.hover {
			t.Errorf("%s\ngot the hover %q, want %q", c.text, got, c.hover)
		}
		want := []protocol.Location{}
		if c.declared != "" {
			want = append(want, protocol.Location{URI: d.uri, Range: d.rangeOf(wordAt(d.text, strings.Index(d.text, c.declared)))})
		}
		if got := d.definition(at); !slices.Equal(got, want) {
			t.Errorf("%s\ngot the definition %v, want %v", c.text, got, want)
		}
	}
}

func TestEveryBuiltInFunctionIsDescribed(t *testing.T) {
	d, at := open(`require "a": ‸f(1)`)
	items := slices.DeleteFunc(d.complete(at), func(item protocol.CompletionItem) bool { return *item.Kind != protocol.CompletionItemKindFunction })
	if i := slices.IndexFunc(items, func(item protocol.CompletionItem) bool { return item.Documentation == nil }); i >= 0 || len(items) < 20 {
		t.Errorf("got %d functions, and no description of number %d", len(items), i)
	}
}

// TestTypingTheExamples stops after each dot of a rule, with the rest of the rule not yet written.
func TestTypingTheExamples(t *testing.T) {
	for _, example := range models.Examples() {
		source, err := fs.ReadFile(example.Files, example.Name+".asg")
		if err != nil {
			t.Fatal(err)
		}
		text := string(source)
		file, _ := lang.Parse("", source)
		for at := 1; at < len(text); at++ {
			statement, field := statementAt(file, at), wordAt(text, at)
			if text[at-1] != '.' || text[at-2] == '.' || statement == nil || isNumber(text, field) || field.Start == field.End {
				continue
			}
			if span := statement.Where(); !strings.HasPrefix(text[span.Start:], "assign") {
				if want := text[at:field.End]; !slices.Contains(labelsAt(text[:at]+"‸"+text[span.End:]), want) {
					t.Errorf("%s: %q is not offered after\n%s", example.Name, want, text[span.Start:at])
				}
			}
		}
	}
}

// FuzzDocument asserts that no text and no place makes a request fail, and that positions convert both ways.
func FuzzDocument(f *testing.F) {
	f.Add("\ufeffrequire \"😀\" for j in Judge:\r\n any(j.\r"+declarations, uint8(1), uint8(8))
	f.Add("entity A { a: } rows \"\"\"\n\x00", uint8(0), uint8(14))
	f.Add("entity A for x in A ordered by entity A ordered by x {}", uint8(0), uint8(52))
	f.Fuzz(func(t *testing.T, text string, line, character uint8) {
		d := newDocument("file:///m.asg", strings.ToValidUTF8(text, "\ufffd")) // as decoding JSON does
		at := d.offset(protocol.Position{Line: uint32(line), Character: uint32(character)})
		if back := d.offset(d.position(at)); back != at {
			t.Errorf("got the offset %d back as %d", at, back)
		}
		for _, question := range questions {
			question(d, at)
		}
		d.diagnostics(t.Context())
	})
}
