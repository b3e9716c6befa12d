package html_test

import (
	"bytes"
	"context"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// A tab is a page in headless Chromium. Its methods end the test on any failure.
type tab struct {
	*testing.T
	ctx context.Context
}

// newBrowser starts Chromium. Only as root does chromedp turn its sandbox off.
func newBrowser(t *testing.T) context.Context {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal("Chromium is not installed")
	} else if err != nil {
		t.Skip("Chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	limited, stop := context.WithTimeout(context.WithoutCancel(t.Context()), 5*time.Minute)
	allocator, release := chromedp.NewExecAllocator(limited, options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(func() {
		closeTab()
		release()
		stop()
	})
	return ctx
}

// open loads what write writes, from a file, and checks what holds for every report.
func (b tab) open(write func(io.Writer) error) {
	b.Helper()
	var page bytes.Buffer
	path := filepath.Join(b.TempDir(), "report.html")
	b.must(write(&page))
	b.must(os.WriteFile(path, page.Bytes(), 0o600))
	if bytes.Contains(page.Bytes(), []byte("ZgotmplZ")) {
		b.Error("the template refused one of the page's own values")
	}
	b.do(chromedp.EmulateViewport(360, 740), chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
	b.want(`document.documentElement.className`, "scripted")
	b.want(`performance.getEntriesByType("resource").map(r => r.name)`, "")
	b.want(`document.documentElement.scrollWidth`, "360") // nothing sticks out on a phone
	b.want(`all("nav a").filter(a => !document.querySelector(a.hash)).map(a => a.hash)`, "")
}

func (b tab) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.must(chromedp.Do(b.ctx, actions...))
}

// value evaluates JavaScript, and joins a list with "|". It may call all(selector),
// shown(selector) for the elements that are displayed, and texts(selector) for their text.
func (b tab) value(expression string) string {
	b.Helper()
	got, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](`{
		const all = (selector, root = document) => [...root.querySelectorAll(selector)];
		const shown = (selector, root) => all(selector, root).filter(e => e.checkVisibility());
		const texts = (selector, root) => shown(selector, root).map(e => e.textContent.trim());
		[`+expression+`].flat().join("|") }`))
	b.must(err)
	return got
}

func (b tab) want(expression, want string) {
	b.Helper()
	if got := b.value(expression); got != want {
		b.Errorf("%s\ngot  %.500s\nwant %.500s", expression, got, want)
	}
}

// search types a query in place of the one before.
func (b tab) search(query string) {
	b.Helper()
	b.value(`all("#search")[0].select()`)
	b.do(chromedp.SendKeys(chromedp.CSS("#search"), "\b"+query))
}
