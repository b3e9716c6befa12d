package serve

import (
	"context"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"asgc/cmd/asgc/internal/browsertest"
)

// A tab is the page of a site.
type tab struct {
	browsertest.Tab
	site site
}

const (
	seating = `all("#plan .card").map(card => texts(".chip", card).join(" "))`
	verdict = `texts("#verdict")`
	priced  = `shown("#hand[aria-busy=false]").length`
)

// seatedFiles returns dinnerFiles with a saved plan.
func seatedFiles() map[string]string {
	files := dinnerFiles()
	files[".m.asg.json"] = `{"version": 1, "plan": {"assigned": {"Table.guests": {"Oak": ["Ann", "Cy"], "Elm": ["Bo", "Di"]}}}}`
	return files
}

func chip(name string) string { return browsertest.Named(".chip", name) }
func place(name string) string {
	return browsertest.Named("#plan .card", name) + `.querySelector(".tag")`
}
func field(label string) string {
	return `shown("[aria-label='` + label + `']")[0]`
}

// openTab shows a new site. The test fails if the page throws an exception or goes against its security policy.
func openTab(browser context.Context, tb testing.TB, files map[string]string) tab {
	tb.Helper()
	b := tab{browsertest.Tab{TB: tb, Browser: browser}, newSite(tb, files)}
	b.Do(chromedp.EmulateViewport(1280, 900))
	listening, stop := context.WithCancel(browser)
	messages, done := chromedp.Console(listening), make(chan struct{})
	go func() {
		defer close(done)
		for message, err := range messages {
			if err == nil && (message.Type == chromedp.ConsoleException || strings.Contains(message.Text, "Content Security Policy")) {
				tb.Errorf("the page: %s", message.Text)
			}
		}
	}()
	tb.Cleanup(func() {
		stop()
		<-done
	})
	b.Do(chromedp.Navigate(b.site.URL()))
	b.Await(`shown("nav").length`, "1")
	return b
}

// enter types in place of what a field holds, and leaves it.
func (b tab) enter(element, text string) {
	b.Helper()
	b.Click(element)
	b.Value(element + `.select()`)
	b.Type(kb.Backspace + text + kb.Tab)
}

func TestPage(t *testing.T) {
	browser := browsertest.Start(t)
	for name, test := range map[string]func(context.Context, *testing.T){
		"clicks": testClicks, "keyboard": testKeyboard, "touch": testTouch, "layouts": testLayouts, "settings": testSettings,
		"stop": testStop, "editor": testEditor, "tables": testTables, "markup": testMarkupStaysText,
	} {
		t.Run(name, func(t *testing.T) { test(browser, t) })
	}
}

func testClicks(browser context.Context, t *testing.T) {
	b := openTab(browser, t, seatedFiles())
	b.Await(`texts("#plan .card dl")`, "teams 2|teams 2")
	b.Click(chip("Ann"))
	b.Await(priced, "1")
	b.Want(`texts(".tag")`, "|✕ feud|✕ Ann would have 0, want 1")
	b.Want(`all(".chip").map(e => e.dataset.mark ?? "")`, "||✕|▼4")
	b.Want(`texts(".best button")`, "Swap with Di in Elm▼ worse by 4")

	// One click on a target only shows what would happen.
	b.Click(chip("Di"))
	b.Await(`texts(".aim li")`, "▼ worse by 4colleagues +4")
	b.Want(seating, "Ann Cy|Bo Di")
	b.Click(chip("Di"))
	b.Await(verdict, "feasible objective 4")
	b.Want(seating, "Cy Di|Ann Bo")
	b.Click(browsertest.Named("summary", "colleagues"))
	b.Await(`texts(".goals li")`, "Table Oak, Guest Cy, Guest Di2|Table Elm, Guest Ann, Guest Bo2")

	b.Click(chip("Di"))
	b.Click(place("Elm"))
	b.Press("Pin there and repair")
	b.Await(seating, "Ann Cy|Bo Di")
	b.Want(`texts(".chip.pinned")`, "Di")

	b.Await(`texts("#run")`, "Solve")
	b.Click(chip("Bo"))
	b.Press("Unassign")
	b.Await(`texts(".bench .chip.faulty")`, "Bo")
	b.Press("Fill in the rest")
	b.Await(verdict, "feasible objective 0")
	b.Do(chromedp.Reload())
	b.Await(seating, "Ann Cy|Bo Di")
}

func testKeyboard(browser context.Context, t *testing.T) {
	b := openTab(browser, t, seatedFiles())
	const focus = `document.activeElement.ariaLabel`
	b.Type("/CY")
	b.Await(`texts(".chip.hit, #matches")`, "1 result|Cy")
	b.Type(kb.Enter + kb.Enter)
	b.Await(priced, "1")
	b.Type(kb.PageDown)
	b.Want(focus, "Move to Elm: ▼ worse by 2")
	b.Type(kb.Enter)
	b.Await(seating, "Ann|Bo Cy Di")
	b.Want(focus, "Cy, Elm")
	b.Type("p")
	b.Await(focus, "Cy, Elm, pinned")
	b.Type(kb.ArrowLeft + kb.Delete)
	b.Await(seating, "Ann|Cy Di")
	b.Type(kb.ArrowUp + kb.Enter + kb.Escape)
	b.Want(`shown("#hand, .held").length`, "0")
	b.Do(chromedp.KeyEvent("zzz", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	b.Await(seating, "Ann Cy|Bo Di")
	b.Do(chromedp.KeyEvent("y", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	b.Await(seating, "Ann|Bo Cy Di")
}

func testTouch(browser context.Context, t *testing.T) {
	b := openTab(browser, t, seatedFiles())
	b.Do(chromedp.EmulateViewport(360, 900, chromedp.EmulateMobile, chromedp.EmulateTouch))
	tap := func(element string) { b.Do(chromedp.TapXY(b.Point(element))) }
	tap(chip("Cy"))
	b.Await(priced, "1")
	tap(place("Elm"))
	tap(browsertest.Named("#hand .primary", "Move"))
	b.Await(seating, "Ann|Bo Cy Di")
	tap(chip("Bo"))
	b.Await(priced, "1")
	b.Swipe(chip("Bo"), place("Oak"))
	b.Await(seating, "Ann Bo|Cy Di")
	for _, name := range []string{"board", "solve", "data", "model", "hand-out"} {
		b.Value(`location.hash = "` + name + `"`)
		b.Await(`shown("#`+name+`-tab :is(.card, table, #backdrop div)").length > 0`, "true")
		b.Want(`document.documentElement.scrollWidth`, "360") // nothing sticks out on a phone
	}
}

func testLayouts(browser context.Context, t *testing.T) {
	b := openTab(browser, t, map[string]string{"m.asg": `entity Talk {} rows """
name
Bees
Moss
"""
entity Slot for hour in 9..11, room in 1..2
assign Talk to Slot { Talk.slots: 1, Slot.talks: at most 1 }
minimize "late" for s in Slot, t in s.talks: s.hour
`})
	b.Await(`texts(".grid th")`, "hour|room 1|room 2|9|10|11")
	b.Drag(chip("Moss"), `all(".grid td")[3]`)()
	b.Await(`texts(".grid td .chips")`, "|||Moss||")
	b.Press("By Talk")
	b.Click(chip("Moss"))
	b.Await(priced, "1")
	b.Want(`texts(".roster tbody td")`, "||||||▲1|▲1|=|●|▼1|▼1")
	b.Drag(chip("●"), `all(".roster tbody td")[6]`)()
	b.Await(`texts(".goals summary b")`, "9")
}

func testSettings(browser context.Context, t *testing.T) {
	b := openTab(browser, t, seatedFiles())
	b.Press("Settings")
	b.enter(field("seats"), "many")
	b.Await(`texts(".refusal")[0].startsWith('seats: got "many"')`, "true")
	b.enter(field("seats"), "1")
	b.Await(verdict, "not valid 1 rule broken")
	b.Press("Solve afresh")
	b.Await(`texts("#result .cases li").length + " " + texts("#result strong")`, "2 infeasible")
	b.Press("Find the smallest exception")
	b.Await(`texts("#result p").includes("There is a plan with 2 exceptions, the fewest possible:")`, "true")

	b.enter(field("seats"), "")
	b.enter(field("The weight of colleagues"), "-1")
	b.Click(browsertest.Named(".settings label", "feud"))
	b.Await(`all("#undo")[0].title`, "Undo: switch off “feud”")
	b.enter(`all("#runs")[0]`, "1")
	b.Press("Compare")
	b.Await(`texts("#result tbody th")`, "tabu|anneal|genetic|greedy")
	b.Press("Put the best plan on the board")
	b.Await(`texts(".goals summary b")`, "-2")
	b.Press("Hand out")
	b.Await(`texts("#command code")[0]?.endsWith("m.asg --weight colleagues=-1 --off feud")`, "true")
}

func testStop(browser context.Context, t *testing.T) {
	b := openTab(browser, t, map[string]string{
		".m.asg.json": `{"version": 1, "search": {"backend": "tabu", "seconds": 3600}}`,
		"m.asg": `entity Person for number in 1..90
entity Team for number in 1..6
assign Person to Team { Person.teams: 1, Team.members: 15 }
maximize "mix" for t in Team, a, b in pairs(t.members): (a.number * b.number * 7919) % 101
`})
	b.Press("Solve")
	b.Await(`shown(".progress .plot path").length + " " + /tabu, objective \d+/.test(texts(".progress p")[0])`, "1 true")
	b.Press("Stop")
	b.Await(`texts("#verdict strong, #run")`, "feasible|Solve")
	b.Want(`all("#plan .card .chip").length`, "90")
}

func testEditor(browser context.Context, t *testing.T) {
	b := openTab(browser, t, seatedFiles())
	const source = `all("#source")[0].value`
	add := func(text string) {
		b.Click(`shown("#source")[0]`)
		b.Value(`all("#source")[0].setSelectionRange(1e6, 1e6)`)
		b.Type(text)
	}
	b.Press("Model")
	b.Await(source, dinner)
	add(`require "x": seets > 3`)
	b.Await(`texts("#backdrop .wrong, #diagnostics button")`, "seets|line 8")
	b.Do(chromedp.KeyEvent(strings.Repeat(kb.Backspace, 7)+"ats > 3"), chromedp.Reload()) // before the draft is due to be sent
	mine := dinner + `require "x": seats > 3`
	b.Await(source, mine)

	theirs := dinner + "# from an editor\n"
	b.site.write("m.asg", theirs)
	b.Await(`texts(".theirs .doubts")[0]`, "# from an editor")
	if b.Want(`all("#save")[0].disabled`, "true"); b.site.read("m.asg") != theirs {
		t.Error("the file was replaced unseen")
	}
	b.Press("Replace the file with my edit")
	b.Await(verdict, "not valid 1 rule broken")
	if got := b.site.read("m.asg"); got != mine {
		t.Errorf("got the file %q", got)
	}

	// Without an edit in the page, it follows the file.
	b.Await(`all("#discard")[0].disabled`, "true")
	b.site.write("m.asg", dinner)
	b.Await(source, dinner)
	add("# note")
	b.Do(chromedp.KeyEvent("s", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	if b.Await(`all("#discard")[0].disabled`, "true"); b.site.read("m.asg") != dinner+"# note" {
		t.Errorf("got the file %q", b.site.read("m.asg"))
	}
}

func testTables(browser context.Context, t *testing.T) {
	b := openTab(browser, t, seatedFiles())
	b.Press("Data")
	b.Await(`texts("#data-tab h2").map(text => text.split(" ")[0])`, "Guest|Table")
	b.site.write("guests.csv", "name,team,avoids\nAnn,sales,Di\nEd,Sales,\nCy,legal,\nDi,legal,\n")
	b.Await(`all(".marked").map(cell => cell.firstChild.data + cell.parentNode.cells[1].textContent)`, "SalesEd")
	b.Press("Board")
	b.Await(seating, "Ann Cy|Di")
	b.Want(`texts(".bench .chip") + texts("#notices p")[0].includes("Bo in Elm")`, "Edtrue")
}

func testMarkupStaysText(browser context.Context, t *testing.T) {
	const guest, table, rule = "<script>", "<img src=x onerror=document.title=1>", "</script><b id=injected>"
	files := seatedFiles()
	for _, name := range slices.Collect(maps.Keys(files)) {
		files[name] = strings.NewReplacer("Ann", guest, "Elm", table, "feud", rule, "sales", "<i id=injected>").Replace(files[name])
	}
	b := openTab(browser, t, files)
	check := func(selector, text string) {
		t.Helper()
		b.Await(`texts("`+selector+`").some(text => text.includes("`+text+`"))`, "true")
		b.Want(`all("body script, img, #injected").length`, "0")
	}
	check(".chip", guest)
	drop := b.Drag(chip(guest), place(table))
	check(".ghost", rule)
	check("#hand", "<i id=injected>")
	drop()
	check("#side .fault", "Guest "+guest)
	b.Press("Repair")
	check("#side .outcome", table)
	b.Press("Settings")
	check(".settings", rule)
	b.Press("Data")
	check(".data td", guest)
	b.Press("Model")
	check("#backdrop", rule)
	b.Press("Hand out")
	report, err := os.ReadFile(b.Download(`shown("[data-key=report]")[0]`, "m-plan.html"))
	if b.Must(err); !strings.Contains(string(report), "&lt;script&gt;") || strings.Contains(string(report), "<img src=x") {
		t.Error("the report does not escape the names")
	}
	// Even a slip in the page's own code could not turn text into markup.
	b.Want(`(() => { try { document.createElement("p").innerHTML = "<b>" } catch (error) { return error.name } })()`, "TypeError")
}
