package workbook

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

const (
	headerColor  = "1F3A5F"
	dividerColor = "9AA7B5"
	textFormat   = 49 // the built-in "@": what is typed in, such as 007, stays text

	// portraitWidth is how many characters fit across an upright page.
	portraitWidth = 90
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
	left, right := &excelize.Alignment{Horizontal: "left"}, &excelize.Alignment{Horizontal: "right"}
	header := func(alignment *excelize.Alignment) int {
		return add(excelize.Style{
			Font: &excelize.Font{Bold: true, Color: "FFFFFF"}, Alignment: alignment,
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
		figure:  add(excelize.Style{Alignment: &excelize.Alignment{Horizontal: "right", Indent: 1}}),
		date:    moment("yyyy-mm-dd"), clock: moment("[hh]:mm"), dateAndTime: moment("yyyy-mm-dd hh:mm"),
		title:   add(excelize.Style{Font: &excelize.Font{Bold: true, Size: 16, Color: headerColor}}),
		label:   add(excelize.Style{Font: &excelize.Font{Bold: true}}),
		divider: divider,
	}
}

// setUpPrinting fits a sheet of that many characters across to the width of a
// page. The paper is left to the printer.
func (b *book) setUpPrinting(sheet string, width float64) {
	orientation := "portrait"
	if width > portraitWidth {
		orientation = "landscape"
	}
	b.try(b.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.try(b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0)}))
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
