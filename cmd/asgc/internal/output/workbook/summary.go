package workbook

import (
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A page is the rows of a sheet of small tables. An empty row divides its parts.
type page struct {
	styles styles
	rows   [][]any
}

func (b *book) summary(s *view.Solution, compared *text.Comparison) {
	p := &page{styles: b.styles}
	p.add(excelize.Cell{StyleID: b.styles.title, Value: b.title})
	word, detail := view.Verdict(s.Result)
	p.fact("Status", word+": "+detail)
	if s.Result.Backend != "check" {
		p.fact("Back end", s.Result.Backend+", "+view.Seconds(s.Result.Seconds))
	}
	if s.Assignment != nil {
		p.fact("To edit", fmt.Sprintf("Change the sheet %q, then run asgc check.", byGroup))
		p.sides(s)
	}
	p.goals(s)
	for _, sheet := range s.FigureSheets(func(*ir.Entity) bool { return false }) {
		p.sheet(sheet)
	}
	p.broken(s.Result.Broken)
	if compared != nil {
		p.backEnds(compared)
	}
	b.page(summary, p, 14, 14, 14, 14, 14, 14)
}

// alternatives adds a sheet that says how each further plan differs from the first.
func (b *book) alternatives(s *view.Solution) {
	if len(s.Result.Alternatives) == 0 {
		return
	}
	_, err := b.file.NewSheet(others)
	b.try(err)
	p := &page{styles: b.styles}
	p.add(excelize.Cell{StyleID: b.styles.title, Value: others})
	for i, alternative := range s.Result.Alternatives {
		p.add()
		p.add(excelize.Cell{StyleID: b.styles.label, Value: view.AlternativeInWords(i, alternative)})
		for _, sheet := range view.ChangeSheets(s.Model, alternative.Changes) {
			p.sheet(sheet)
		}
	}
	b.page(others, p, widestColumn/2, widestColumn/2)
}

// page writes a page as a sheet, given the widths of the columns after the first.
func (b *book) page(name string, p *page, widths ...float64) {
	b.try(b.file.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	out := b.stream(name, append([]float64{p.firstWidth()}, widths...))
	if out == nil {
		return
	}
	for r, row := range p.rows {
		b.try(out.SetRow("A"+strconv.Itoa(r+1), row))
	}
	b.try(out.Flush())
}

func (p *page) add(cells ...any) { p.rows = append(p.rows, cells) }

func (p *page) fact(label, text string) {
	p.add(excelize.Cell{StyleID: p.styles.label, Value: label}, text)
}

// table starts a part. Its columns after the first hold figures.
func (p *page) table(headings ...string) {
	row := []any{excelize.Cell{StyleID: p.styles.header, Value: headings[0]}}
	for _, heading := range headings[1:] {
		row = append(row, excelize.Cell{StyleID: p.styles.figureHeader, Value: heading})
	}
	p.add()
	p.add(row...)
}

func (p *page) row(name string, figures ...any) {
	row := []any{excelize.Cell{StyleID: p.styles.wrapped, Value: name}}
	for _, figure := range figures {
		row = append(row, excelize.Cell{StyleID: p.styles.figure, Value: figure})
	}
	p.add(row...)
}

func (p *page) sheet(sheet view.Sheet) {
	p.table(sheet.Headings...)
	for _, texts := range sheet.Rows {
		p.row(texts[0])
		row := &p.rows[len(p.rows)-1]
		for i, text := range texts[1:] {
			cell := excelize.Cell{StyleID: p.styles.figure, Value: text}
			if number, err := strconv.ParseFloat(text, 64); err == nil && sheet.Numeric != nil && sheet.Numeric[i+1] && len(text) <= mostDigits {
				cell.Value = number
			}
			*row = append(*row, cell)
		}
	}
}

// firstWidth returns a width for the first column, whose longer names wrap.
func (p *page) firstWidth() float64 {
	widest := 16
	for _, row := range p.rows[1:] {
		if len(row) > 0 {
			widest = max(widest, layout.Width(fmt.Sprint(row[0].(excelize.Cell).Value))+2)
		}
	}
	return float64(min(widest, widestColumn))
}

// sides says, for each side of each assign, how many members its owners hold.
func (p *page) sides(s *view.Solution) {
	p.table("Sizes", "count", "with none", "fewest", "most", "in all")
	sets := eval.NewSets(s.Model, s.Assignment)
	for _, assign := range s.Model.Assigns {
		for _, side := range []ir.Side{ir.GroupSide, ir.ItemSide} {
			role := &assign.Roles[side]
			none, fewest, most, total := 0, ir.Unlimited, 0, 0
			for owner := range role.Owner.Len() {
				size := len(sets.Members(assign, side, int32(owner)))
				fewest, most, total = min(fewest, size), max(most, size), total+size
				if size == 0 {
					none++
				}
			}
			p.row(role.String(), role.Owner.Len(), none, min(fewest, most), most, total)
		}
	}
}

func (p *page) goals(s *view.Solution) {
	for i, goal := range s.Goals() {
		if i == 0 {
			p.table("Goal", "aim", "value", "priority")
		}
		p.row(goal.Name, goal.Verb.String(), goal.Value, goal.Priority)
	}
}

func (p *page) broken(breaches []backends.Breach) {
	for _, breach := range breaches {
		p.table("Broken rule", "times")
		p.row(breach.Rule, breach.Count)
		for _, c := range breach.Cases {
			if c.Text != "" {
				p.row("    " + c.Text)
			}
		}
	}
}

func (p *page) backEnds(c *text.Comparison) {
	table := c.Table()
	p.table(table[0]...)
	for _, texts := range table[1:] {
		figures := make([]any, len(texts)-1)
		for i, text := range texts[1:] {
			figures[i] = text
			if number, err := strconv.ParseFloat(text, 64); err == nil {
				figures[i] = number
			}
		}
		p.row(texts[0], figures...)
	}
	for _, row := range c.Rows {
		if row.Err != nil {
			p.fact(row.Backend, row.Err.Error())
		}
	}
}
