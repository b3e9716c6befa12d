// Package browsertest drives headless Chromium for the tests of the report and of "asgc serve".
package browsertest

import (
	"context"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

const (
	// These only end a test that hangs; nothing is timed.
	lifetime = 5 * time.Minute
	patience = time.Minute

	pollInterval = 20 * time.Millisecond
)

// Start starts Chromium. If it is missing, the test fails in CI and is skipped elsewhere.
// Only as root does chromedp turn its sandbox off.
func Start(tb testing.TB) context.Context {
	tb.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") == "true" {
		tb.Fatal("Chromium is not installed")
	} else if err != nil {
		tb.Skip("Chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	limited, stop := context.WithTimeout(context.WithoutCancel(tb.Context()), lifetime)
	allocator, release := chromedp.NewExecAllocator(limited, options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	tb.Cleanup(func() {
		closeTab()
		release()
		stop()
	})
	return ctx
}

// A Tab is a page in a browser from Start. Its methods end the test on any failure.
type Tab struct {
	testing.TB
	Browser context.Context
}

// Must ends the test if there is an error.
func (b Tab) Must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// Do runs actions.
func (b Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.Must(chromedp.Do(b.Browser, actions...))
}

// Value evaluates JavaScript, and joins a list with "|". It may call all(selector), shown(selector) for the
// elements that are displayed, texts(selector) for their text, and named(selector, text) for the first with a text.
func (b Tab) Value(expression string) string {
	b.Helper()
	got, err := chromedp.Run(b.Browser, chromedp.Evaluate[string](`{
		const all = (selector, root = document) => [...root.querySelectorAll(selector)];
		const shown = (selector, root) => all(selector, root).filter(e => e.checkVisibility());
		const texts = (selector, root) => shown(selector, root).map(e => e.textContent.trim());
		const named = (selector, text) => shown(selector).find(e => e.textContent.trim().startsWith(text));
		[`+expression+`].flat().join("|") }`))
	b.Must(err)
	return got
}

// Want checks the Value of an expression.
func (b Tab) Want(expression, want string) {
	b.Helper()
	if got := b.Value(expression); got != want {
		b.Errorf("%s\ngot  %.500s\nwant %.500s", expression, got, want)
	}
}

// Await waits until an expression has a Value.
func (b Tab) Await(expression, want string) {
	b.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(pollInterval) {
		got := b.Value(expression)
		if got == want {
			return
		} else if time.Now().After(deadline) {
			b.Fatalf("%s\ngot  %.500s\nwant %.500s\nThe page reads:\n%.3000s", expression, got, want, b.Value(`document.body.innerText`))
		}
	}
}

// Named returns an expression for the first displayed element that matches a selector and whose text starts so.
func Named(selector, text string) string {
	return "named(" + strconv.Quote(selector) + ", " + strconv.Quote(text) + ")"
}
