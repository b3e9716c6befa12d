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

// A page is the summary's rows. An empty row divides its parts.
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
	p.broken(s.Result.Broken)
	if compared != nil {
		p.backEnds(compared)
	}
	b.try(b.file.SetSheetView(summary, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	out := b.stream(summary, []float64{p.firstWidth(), 14, 14, 14, 14, 14, 14})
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
