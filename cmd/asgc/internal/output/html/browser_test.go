package html_test

import (
	"bytes"
	"io"
	"net/url"
	"os"
	"path/filepath"

	"github.com/chromedp/chromedp"

	"asgc/cmd/asgc/internal/browsertest"
)

// A tab shows reports.
type tab struct{ browsertest.Tab }

// open loads what write writes, from a file, and checks what holds for every report.
func (b tab) open(write func(io.Writer) error) {
	b.Helper()
	var page bytes.Buffer
	path := filepath.Join(b.TempDir(), "report.html")
	b.Must(write(&page))
	b.Must(os.WriteFile(path, page.Bytes(), 0o600))
	if bytes.Contains(page.Bytes(), []byte("ZgotmplZ")) {
		b.Error("the template refused one of the page's own values")
	}
	b.Do(chromedp.EmulateViewport(360, 740), chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
	b.Want(`document.documentElement.className`, "scripted")
	b.Want(`performance.getEntriesByType("resource").map(r => r.name)`, "")
	b.Want(`document.documentElement.scrollWidth`, "360") // nothing sticks out on a phone
	b.Want(`all("nav a").filter(a => !document.querySelector(a.hash)).map(a => a.hash)`, "")
}

// search types a query in place of the one before.
func (b tab) search(query string) {
	b.Helper()
	b.Value(`all("#search")[0].select()`)
	b.Do(chromedp.SendKeys(chromedp.CSS("#search"), "\b"+query))
}
