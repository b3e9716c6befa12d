package browsertest

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Point waits for the element that an expression gives to be there and enabled, scrolls to it, and returns its middle.
func (b Tab) Point(element string) (x, y float64) {
	b.Helper()
	b.Await(`(e => Boolean(e) && !e.disabled)(`+element+`)`, "true")
	_, err := fmt.Sscanf(b.Value(`(e => {
		e.scrollIntoView({block: "nearest", inline: "nearest"});
		const box = e.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})(`+element+`)`), "%g|%g", &x, &y)
	b.Must(err)
	return x, y
}

// Click clicks an element with the mouse.
func (b Tab) Click(element string) {
	b.Helper()
	b.Do(chromedp.MouseClickXY(b.Point(element)))
}

// Press clicks the first button or link whose text starts so.
func (b Tab) Press(text string) {
	b.Helper()
	b.Click(Named("button, a", text))
}

// Type presses keys. Unlike chromedp.KeyEvent, it lets the page keep a key from typing its character, as a real one does.
func (b Tab) Type(keys string) {
	b.Helper()
	for _, key := range keys {
		events := kb.Encode(key)
		down, up := *events[0], *events[len(events)-1]
		if events[1].Type == kb.KeyChar {
			down.Text = events[1].Text
		}
		for _, event := range []input.DispatchKeyEventParams{down, up} {
			_, err := chromedp.Call(b.Browser, input.DispatchKeyEvent, event)
			b.Must(err)
		}
	}
}

// Drag drags one element over another with the mouse, and returns the function that lets go.
func (b Tab) Drag(from, to string) (drop func()) {
	b.Helper()
	x, y := b.Point(from)
	b.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	x, y = b.Point(to)
	b.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y, chromedp.ButtonLeft))
	return func() {
		b.Helper()
		b.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	}
}

// Swipe drags one element to another with a finger.
func (b Tab) Swipe(from, to string) {
	b.Helper()
	const steps = 5 // a browser tells a drag from a tap by its first few
	touch := func(kind input.DispatchTouchEventType, points ...*input.TouchPoint) {
		_, err := chromedp.Call(b.Browser, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: append([]*input.TouchPoint{}, points...)})
		b.Must(err)
	}
	toX, toY := b.Point(to)
	x, y := b.Point(from)
	touch(input.DispatchTouchEventTypeTouchStart, &input.TouchPoint{X: x, Y: y})
	for step := 1.0; step <= steps; step++ {
		touch(input.DispatchTouchEventTypeTouchMove, &input.TouchPoint{X: x + (toX-x)*step/steps, Y: y + (toY-y)*step/steps})
	}
	touch(input.DispatchTouchEventTypeTouchEnd)
}

// Download clicks an element, and returns the path of the file that the browser then saves under a name.
func (b Tab) Download(element, name string) string {
	b.Helper()
	folder := b.TempDir()
	_, err := chromedp.CallBrowser(b.Browser, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	b.Must(err)
	b.Click(element)
	path := filepath.Join(folder, name)
	for deadline := time.Now().Add(patience); ; time.Sleep(pollInterval) {
		// The browser gives the file its name once it is whole.
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return path
		} else if time.Now().After(deadline) {
			b.Fatalf("%s was not downloaded: %v", name, err)
		}
	}
}
