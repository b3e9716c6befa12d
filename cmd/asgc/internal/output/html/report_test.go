package html_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"asgc/backends"
	"asgc/cmd/asgc/internal/browsertest"
	"asgc/cmd/asgc/internal/output/html"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile"
	"asgc/lang"
	"asgc/models"
)

var quickly = backends.Options{Backend: "tabu", Seed: 1, Threads: 1, MaxMoves: 50_000}

func compiled(tb testing.TB, path, source string) *compile.Model {
	tb.Helper()
	file, err := lang.Parse(path, []byte(source))
	if err != nil {
		tb.Fatal(err)
	}
	model, err := compile.Compile(tb.Context(), file, compile.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return model
}

func (b tab) show(path string, model *compile.Model, result *backends.Result, err error) *view.Solution {
	b.Helper()
	b.Must(err)
	s, err := view.NewSolution(path, model, result)
	b.Must(err)
	b.open(func(w io.Writer) error { return html.Write(w, s) })
	return s
}

func (b tab) solve(path, source string, options backends.Options) *view.Solution {
	b.Helper()
	model := compiled(b, path, source)
	result, err := backends.Solve(b.Context(), model, options)
	return b.show(path, model, result, err)
}

func (b tab) check(source string, assignments compile.Assignments) {
	b.Helper()
	model := compiled(b, "m.asg", source)
	result, err := backends.Check(model, assignments)
	b.show("m.asg", model, result, err)
}

func TestInABrowser(t *testing.T) {
	browser := browsertest.Start(t)
	run := func(name string, test func(tab)) {
		t.Run(name, func(t *testing.T) { test(tab{browsertest.Tab{TB: t, Browser: browser}}) })
	}
	for _, example := range models.Examples() {
		run(example.Name, func(b tab) { testExample(b, example.Name) })
	}
	run("figures", testFigures)
	run("several assigns", testSeveralAssigns)
	run("search", testSearch)
	run("text stays text", testText)
	run("no assignment", testNoAssignment)
	run("changes", testChanges)
	run("comparison", testComparison)
	run("large", testLarge)
}

// testExample finds every pair by group and by item.
func testExample(b tab, name string) {
	path := filepath.Join("..", "..", "..", "..", "..", "models", name, name+".asg")
	source, err := os.ReadFile(path)
	b.Must(err)
	s := b.solve(path, string(source), quickly)
	if s.Assignment == nil {
		b.Fatalf("got the status %s", s.Result.Status)
	}
	byGroup := b.Value(`shown(".entry.card:not(.idle)").flatMap(c => texts("li", c).map(item => texts("h3 .name", c) + ">" + item))`)
	byItem := b.Value(`shown("tr.entry").flatMap(row => texts(".place .name", row).map(group => group + ">" + texts("th", row)))`)
	for _, listed := range []string{byGroup, byItem} {
		pairs := 0
		for _, groups := range s.Result.Assignments {
			for group, items := range groups {
				for _, item := range items {
					if pairs++; !strings.Contains("|"+listed+"|", "|"+group+">"+item+"|") {
						b.Errorf("%s in %s is not among %s", item, group, listed)
					}
				}
			}
		}
		if got := strings.Count(listed, "|") + 1; got != pairs {
			b.Errorf("got %d pairs, want %d", got, pairs)
		}
	}
	b.Want(`texts("#goals .value").length`, strconv.Itoa(len(s.Result.Goals)))
}

const league = `entity Player { strong: bool } rows """
name,strong
Ann,yes
Anna,no
Zoë,no
Bo,yes
"""
entity Table for day in 1..2, number in 1..2
assign Player to Table { Player.tables: at most 1 per day, Table.players: any }
require "nobody alone" for t in Table: count(t.players) != 1
minimize "repeats" weight 3 for a, b in pairs(Player): max(0, meetings(a, b) - 1)
maximize "strong games" for p in Player if p.strong: count(p.tables)
`

var played = compile.Assignments{"Table.players": {"1-1": {"Ann", "Anna"}, "1-2": {"Zoë"}, "2-1": {"Ann", "Anna", "Bo"}}}

func testFigures(b tab) {
	b.check(league, played)
	b.Want(`texts(".verdict")`, "not valid 1 rule broken")
	b.Want(`texts("#broken h3, #broken li")`, "nobody alone once|Table 1-2")
	b.Want(`texts(".title, .idle li")`, "day 1|Bo|day 2|Zoë")
	b.Want(`texts("#items-0 tr:first-child > *")`, "Player|day 1|day 2|strong|Ann|1-1|2-1|yes")
	b.Want(`texts("#goals :is(.value, li > :first-child, b)")`, "3|Player Ann, Player Anna|3|3|Player Bo|1|Player Ann|2")
	b.Want(`texts("#workloads article:first-child :is(li > :first-child, b)")`, "Ann|2|Anna|2|Zoë|1|Bo|1")
	b.Want(`texts(".key :is(li > :first-child, b)")`, "never|3|once|2|2 times|1")
	b.Want(`shown(".heat tbody tr").map(row => texts("td", row).join())`, ",2,,1|2,,,1|,,,|1,1,,")
	if pdf, err := chromedp.Run(b.Browser, chromedp.PrintToPDF()); err != nil || !bytes.HasPrefix(pdf, []byte("%PDF")) {
		b.Errorf("got %d bytes and %v, want a PDF file", len(pdf), err)
	}
}

func testSeveralAssigns(b tab) {
	b.check(`entity P for n in 1..2
		entity G { day: int? } rows """
		name,day
		cup,1
		friendly,
		"""
		assign P to G { P.plays: at most 1 per day, G.players: any }
		assign P to G { P.watches: any, G.watchers: any }
		assign P to P { P.helps: any, P.helpers: any }`,
		compile.Assignments{"G.players": {"cup": {"1"}, "friendly": {"2"}}, "G.watchers": {"cup": {"2"}}, "P.helpers": {"1": {"2"}}})
	b.Want(`texts(".list h2")`, "By G|By P: helpers|By P: plays|By P: watches|By P: helps")
	b.Want(`texts("#groups-0 :is(h3, h4, li)")`,
		"day 1|cup|players|1|watchers|2|No day|friendly|players|2|watchers")
}

func testSearch(b tab) {
	const entries = `texts(".entry :is(h3, th)")`
	b.check(league, played)
	everything := b.Value(entries)
	b.search("ann")
	b.Want(entries, "Table 1-1|Table 2-1|Ann|Anna")
	b.search("ZOE")
	b.Want(entries, "Table 1-2|Not assigned|Zoë")
	b.Want(`texts(".hit")`, "Zoë|Zoë|Zoë")
	b.search("bo ann")
	b.Want(`texts("#found, .title, h2")`, "1 result for bo ann|By Table|day 2")
	b.search("nobody")
	b.Want(`texts("#found, h2")`, "No results for nobody")
	b.search("")
	b.Want(entries, everything)
	b.Do(chromedp.Click(chromedp.CSS(".round:first-of-type .cards .card:first-child li:first-child")))
	b.Want(entries, "Table 1-1|Table 2-1|Ann")
	b.Do(chromedp.Click(chromedp.CSS(`nav a[href="#goals"]`)))
	b.Want(entries, everything)
}

func testText(b tab) {
	const markup = `</script><img src=x onerror=document.title=1>`
	b.solve(`<b>&amp;.asg`, `entity Judge { note: text } rows """
name,note
<script>,`+markup+`
=1+1,{{.Title}}
`+strings.Repeat("long", 60)+`,"'"""
"""
entity Match for name in {"<!--", "<style>"}
assign Judge to Match { Judge.matches: 1 per name, Match.panel: any }
minimize "`+markup+`" for j in Judge: count(j.matches)`, quickly)
	b.Want(`document.title, texts("h1")`, "<b>&amp;|<b>&amp;")
	b.Want(`all("script, style").length, all("img").length`, "2|0")
	b.Want(`texts("#items-0 tbody tr:nth-child(-n+2) > *")`, "<script>|<!--|<style>|"+markup+"|=1+1|<!--|<style>|{{.Title}}")
	b.Want(`texts("#goals h3 > :first-child")`, markup+" minimize")
	b.search("<script>")
	b.Want(`texts("#found, .hit")`, "3 results for <script>|<script>|<script>|<script>")
}

func testNoAssignment(b tab) {
	b.solve("m.asg", `entity Bird for n in 1..3 entity Hole for n in 1..2
		assign Bird to Hole { Bird.holes: 1, Hole.birds: at most 1 }`, backends.Options{Backend: "exhaustive"})
	b.Want(`texts(".verdict strong, h2, nav")`, "infeasible|Why there is no assignment")
	b.Want(`texts("#conflict li").map(text => text.match(/\w+\.\w+/)[0]).sort()`, "Bird.holes|Hole.birds")
}

func testChanges(b tab) {
	options := quickly
	options.Keep = &compile.Solution{Assignments: played}
	b.solve("m.asg", strings.Replace(league, "!= 1", "!= 1 and count(t.players) <= 3 - (t.number - 1) * 3", 1), options)
	b.Want(`texts("#changes tbody tr > *")`, "Zoë|1-2|-")
}

func testComparison(b tab) {
	model := compiled(b, "m.asg", league)
	table, err := backends.Compare(b.Context(), model, backends.CompareOptions{Options: quickly, Backends: []string{"tabu", "anneal", "exhaustive"}, Runs: 2})
	b.Must(err)
	best, err := view.NewSolution("m.asg", model, table.Best)
	b.Must(err)
	b.open(func(w io.Writer) error {
		return html.WriteComparison(w, &text.Comparison{Comparison: table, Solution: best})
	})
	b.Want(`texts("#back-ends tbody :is(th, td:nth-child(3))")`, "tabu|-4|anneal|-4|exhaustive|-4")
	b.Want(`texts(".legend li:not(.bound)")`, "tabu|anneal|exhaustive")
	b.Want(`all("path").length, new Set(all("path").map(p => getComputedStyle(p).stroke)).size`, "5|3")
	b.Want(`all("path").map(p => p.getBBox()).every(r => r.x >= 0 && r.y >= 0 && r.x + r.width <= 100 && r.y + r.height <= 100)`, "true")
}

// panels returns a model and an assignment with five judges in each match.
func panels(judges int, per string) (string, compile.Assignments) {
	groups := map[string][]string{}
	for judge := range judges {
		match := strconv.Itoa(judge/5 + 1)
		groups[match] = append(groups[match], strconv.Itoa(judge+1))
	}
	return fmt.Sprintf(`entity Judge for number in 1..%d entity Match for number in 1..%d
		assign Judge to Match { Judge.matches: at most 1 %s, Match.panel: 5 }
		minimize "spread" for m in Match: spread(j.number for j in m.panel)`, judges, judges/5, per), compile.Assignments{"Match.panel": groups}
}

func testLarge(b tab) {
	b.check(panels(100, "per number % 2"))
	b.Want(`all(".map img").map(picture => picture.naturalWidth)`, "100")

	const counts = `shown("article.entry").length, shown("tr.entry").length`
	b.check(panels(25_000, ""))
	b.Want(counts, "150|150")
	b.search("24999")
	b.Want(`texts(".entry :is(h3, th)")`, "Match 5000|24999")
	b.search("")
	b.Do(chromedp.Click(chromedp.CSS("#items-0 .more")))
	b.Want(counts, "150|600")

	b.check(panels(1000, ""))
	_, err := chromedp.Call(b.Browser, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	b.Must(err)
	b.Want(counts+`, shown("nav, button").length`, "200|1000|0")
	b.Value(`Object.assign(all("#search")[0], {value: "1"}).dispatchEvent(new Event("input")), dispatchEvent(new Event("beforeprint"))`)
	b.Want(`shown("tr.entry").length`, strconv.Itoa(withAOne(1000)))
}

// withAOne counts the judges of panels whose own number, or whose match's, has the digit 1.
func withAOne(judges int) (count int) {
	for judge := range judges {
		if strings.Contains(fmt.Sprint(judge+1, judge/5+1), "1") {
			count++
		}
	}
	return count
}

func BenchmarkWrite(b *testing.B) {
	source, assignments := panels(25_000, "")
	model := compiled(b, "m.asg", source)
	result, err := backends.Check(model, assignments)
	if err != nil {
		b.Fatal(err)
	}
	s, err := view.NewSolution("m.asg", model, result)
	for err == nil && b.Loop() {
		err = html.Write(io.Discard, s)
	}
	if err != nil {
		b.Fatal(err)
	}
}
