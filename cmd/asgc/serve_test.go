//go:build unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"asgc/cmd/asgc/internal/browsertest"
)

// startServe runs "asgc serve" in a folder. It returns the address that is printed, the
// one that the browser is asked to open, and a function that presses Ctrl-C.
func startServe(t *testing.T, folder string, args ...string) (printed, opened string, interrupt func()) {
	t.Helper()
	note := filepath.Join(t.TempDir(), "opened")
	must(t, os.WriteFile(note+".sh", []byte("#!/bin/sh\necho \"$1\" >\"$0.tmp\" && mv \"$0.tmp\" \"${0%.sh}\"\n"), 0o700))
	command := exec.CommandContext(t.Context(), "asgc", append([]string{"serve"}, args...)...)
	command.Dir, command.Env = folder, append(os.Environ(), "BROWSER="+note+".sh")
	out, err := command.StdoutPipe()
	must(t, err)
	must(t, command.Start())
	printed, err = bufio.NewReader(out).ReadString('\n')
	must(t, err)
	for deadline := time.Now().Add(patience); opened == ""; time.Sleep(10 * time.Millisecond) {
		text, err := os.ReadFile(note)
		if opened = strings.TrimSpace(string(text)); time.Now().After(deadline) {
			t.Fatal("no browser was opened:", err)
		}
	}
	return strings.TrimSpace(printed), opened, func() {
		must(t, command.Process.Signal(os.Interrupt))
		must(t, command.Wait())
	}
}

func TestServeFromAnExampleToAWorkbook(t *testing.T) {
	b, folder := browsertest.Tab{TB: t, Browser: browsertest.Start(t)}, t.TempDir()
	printed, opened, interrupt := startServe(t, folder)
	if !regexp.MustCompile(`^http://127\.0\.0\.1:\d+/[A-Z2-7]{26}/$`).MatchString(printed) || opened == printed {
		t.Errorf("it printed %s and opened %s; want a token in the first that is not on a command line", printed, opened)
	}
	b.Do(chromedp.EmulateViewport(1280, 900), chromedp.Navigate(opened))
	b.Want(`location.href`, printed)

	b.Click(`all("[data-key=wedding]")[0]`)
	b.Await(`texts(".verdict strong")`, "no plan yet")
	// Without a time limit a busy machine may not get to the proof.
	b.Press("Settings")
	b.Click(`all("#seconds")[0]`)
	// The click misses if the fields above are still being laid out.
	b.Await(`(all("#seconds")[0].focus(), document.activeElement.id)`, "seconds")
	b.Type("60\t")
	b.Press("Hand out")
	b.Await(`texts("#command code")[0]?.includes("--time-limit") === true`, "true")
	b.Press("Board")
	b.Press("Solve")
	b.Await(`texts("#verdict")`, "optimal objective 36")
	const seating = `all("#plan .card").map(card => texts(".chip", card).join())`
	solved := b.Value(seating)

	// Rosa is dragged away from her family.
	rosa := browsertest.Named(".chip", "Rosa Conti")
	home, away := b.Value(rosa+`.closest(".card").dataset.spot`), b.Value(`all("#plan .card").find(card => !card.contains(`+rosa+`)).dataset.spot`)
	tag := `all("[data-spot='` + away + `'] .tag")[0]`
	drop := b.Drag(rosa, tag)
	b.Await(tag+`.textContent.startsWith("✕ parties sit together")`, "true")
	b.Await(`texts(".ghost li small")[0]`, "Guest Rosa Conti, Guest Pablo Conti and 1 more")
	drop()
	b.Await(`texts("#verdict strong")`, "not valid")
	b.Want(rosa+`.closest(".card").dataset.spot`, away)
	b.Want(`texts("li", `+browsertest.Named("#side .fault", "parties sit together")+`)`, "Guest Rosa Conti, Guest Pablo Conti|Guest Rosa Conti, Guest Zoe Conti")

	b.Press("Undo")
	b.Await(`texts("#verdict")`, "optimal objective 36")
	b.Want(seating, solved)

	// This time she is pinned there, so the next plan has her family follow.
	b.Drag(rosa, tag)()
	b.Await(`texts("#verdict strong")`, "not valid")
	b.Click(rosa)
	b.Press("Pin")
	b.Await(`texts(".chip.pinned")`, "Rosa Conti")
	b.Press("Solve")
	b.Await(`/^optimal objective \d+, given the pins$/.test(texts("#verdict"))`, "true")
	b.Want(`all("#plan .chip").filter(e => e.textContent.endsWith("Conti")).map(e => e.closest(".card").dataset.spot)`, away+"|"+away+"|"+away)
	if home == away {
		t.Error("Rosa did not move")
	}
	pinned, objective := b.Value(seating), b.Value(`texts("#verdict")[0].match(/objective \d+/)[0]`)

	b.Press("Hand out")
	workbook := b.Download(`shown("[data-key=workbook]")[0]`, "wedding-plan.xlsx")
	must(t, os.Rename(b.Download(`shown("[data-key=pins]")[0]`, "wedding-pins.csv"), filepath.Join(folder, "wedding-pins.csv")))
	shell := &reader{folder: folder}
	for _, line := range []string{"asgc check wedding/wedding.asg '" + workbook + "'", b.Value(`texts("#command code")`)} {
		if output, status := shell.shell(line); status != 0 || !strings.Contains(output, objective) || strings.Contains(output, "warning") {
			t.Errorf("%s: got exit status %d, want 0 and %s:\n%s", line, status, objective, output)
		}
	}
	b.Want(`texts("#command code")`, "asgc solve wedding/wedding.asg --time-limit 60s --pin wedding-pins.csv")

	// The plan, the pin and the steps to undo outlast the process.
	interrupt()
	b.Await(`texts("#notices .error").some(text => text.includes("has stopped"))`, "true")
	printed, _, interrupt = startServe(t, folder, filepath.Join("wedding", "wedding.asg"))
	b.Do(chromedp.Navigate(printed))
	b.Await(seating, pinned)
	b.Want(`texts(".chip.pinned")`, "Rosa Conti")
	for _, step := range []string{"solve", "pin Rosa", "move Rosa"} {
		b.Await(`all("#undo")[0].title.startsWith("Undo: `+step+`")`, "true")
		b.Press("Undo")
	}
	b.Await(seating, solved)
	interrupt()
}
