package workbook

import (
	"fmt"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	headerColor  = "1F3A5F"
	dividerColor = "9AA7B5"
	textFormat   = 49 // the built-in "@": what is typed in, such as 007, stays text

	fontFamily = "Calibri" // that of the cells without a style

	// How many characters stay legible across an upright page, and across a turned one.
	portraitWidth, landscapeWidth = 120, 180
	margin                        = 0.5 // inches
)

// styles holds the workbook's numbers for its styles.
type styles struct {
	header, figureHeader     int
	text, wrapped, figure    int
	date, clock, dateAndTime int
	title, label             int
	divider                  int // a conditional style
}

func newStyles(b *book) styles {
	add := func(style excelize.Style) int {
		id, err := b.file.NewStyle(&style)
		b.try(err)
		return id
	}
	left, right := &excelize.Alignment{Horizontal: "left"}, &excelize.Alignment{Horizontal: "right", Indent: 1}
	bold := func(size float64, color string) *excelize.Font {
		return &excelize.Font{Family: fontFamily, Bold: true, Size: size, Color: color}
	}
	header := func(alignment *excelize.Alignment) int {
		return add(excelize.Style{
			Font: bold(11, "FFFFFF"), Alignment: alignment,
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{headerColor}},
		})
	}
	moment := func(format string) int { return add(excelize.Style{CustomNumFmt: &format, Alignment: left}) }
	divider, err := b.file.NewConditionalStyle(&excelize.Style{Border: []excelize.Border{{Type: "top", Style: 1, Color: dividerColor}}})
	b.try(err)
	return styles{
		header: header(left), figureHeader: header(right),
		text:    add(excelize.Style{NumFmt: textFormat}),
		wrapped: add(excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}}),
		figure:  add(excelize.Style{Alignment: right}),
		date:    moment("yyyy-mm-dd"), clock: moment("[hh]:mm"), dateAndTime: moment("yyyy-mm-dd hh:mm"),
		title:   add(excelize.Style{Font: bold(16, headerColor)}),
		label:   add(excelize.Style{Font: bold(11, headerColor)}),
		divider: divider,
	}
}

// setUpPrinting fits a sheet of that many characters across to as few pages'
// width as keeps it legible. The paper is left to the printer.
func (b *book) setUpPrinting(sheet string, width float64) {
	orientation := "portrait"
	if width > portraitWidth {
		orientation = "landscape"
	}
	b.try(b.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	across := int(math.Ceil(width / landscapeWidth))
	b.try(b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: &orientation, FitToWidth: &across, FitToHeight: new(0)}))
	b.try(b.file.SetPageMargins(sheet, &excelize.PageLayoutMarginsOptions{
		Left: new(margin), Right: new(margin), Top: new(margin), Bottom: new(1.5 * margin), Header: new(margin / 2), Footer: new(margin / 2),
	}))
	// In a footer, & starts a code: &A is the sheet, &P the page and &N the pages.
	// The whole has at most 255 characters.
	title := strings.ReplaceAll(fmt.Sprintf("%.50s", b.title), "&", "&&")
	b.try(b.file.SetHeaderFooter(sheet, &excelize.HeaderFooterOptions{OddFooter: "&L" + title + ": &A&R&P / &N"}))
}

// stream starts writing a sheet's rows, after which nothing else about the sheet may change.
func (b *book) stream(sheet string, widths []float64) *excelize.StreamWriter {
	total := 0.0
	for _, width := range widths {
		total += width
	}
	b.setUpPrinting(sheet, total)
	if b.err != nil {
		return nil
	}
	out, err := b.file.NewStreamWriter(sheet)
	if b.try(err); err != nil {
		return nil
	}
	for i, width := range widths {
		b.try(out.SetColWidth(i+1, i+1, width))
	}
	return out
}
