package layout

import (
	"slices"
	"strings"
)

// gutter is the number of cells between two columns.
const gutter = 2

// A Cell is a sequence of pieces, shown with a space between them. A line may
// break between two pieces, but never inside one.
type Cell []string

// Text returns a cell that stays on one line.
func Text(text string) Cell { return Cell{Plain(text)} }

// Words returns a cell that may break at any space.
func Words(text string) Cell { return strings.Fields(Plain(text)) }

// List returns a cell of names with commas between them.
func List(names []string) Cell {
	cell := make(Cell, len(names))
	for i, name := range names {
		cell[i] = Plain(name)
		if i < len(names)-1 {
			cell[i] += ","
		}
	}
	return cell
}

// Lines fills lines of at most width cells, or one line if width is 0. A piece
// that is wider gets a line to itself.
func (c Cell) Lines(width int) []string {
	var lines []string
	start, used := 0, 0
	for i, piece := range c {
		size := Width(piece)
		if i > start && width > 0 && used+size > width {
			lines = append(lines, strings.Join(c[start:i], " "))
			start, used = i, 0
		}
		used += size + 1
	}
	return append(lines, strings.Join(c[start:], " "))
}

// A Column is a table's heading and how the cells below it are aligned.
type Column struct {
	Heading string
	Right   bool
}

// A Table is rows of cells under headings. Each row has a cell for each column.
type Table struct {
	Columns []Column
	Rows    [][]Cell
}

// extent is the range of useful widths of a column.
type extent struct{ least, most int }

// Write lays the table out, wrapping cells to keep within the style's width
// where that is possible. Nothing is ever cut off.
func (t *Table) Write(out *strings.Builder, style Style) {
	widths := fit(t.extents(), style.Width)
	headings := make([]Cell, len(t.Columns))
	rules := make([]Cell, len(t.Columns))
	for i, column := range t.Columns {
		headings[i] = Text(column.Heading)
		rules[i] = Cell{strings.Repeat("-", widths[i])}
	}
	t.writeRow(out, headings, widths, style)
	t.writeRow(out, rules, widths, Style{})
	for _, row := range t.Rows {
		t.writeRow(out, row, widths, Style{})
	}
}

// Fitting returns how many of the leading columns fit in width, if no cell is
// wrapped to less than narrowest. A width of 0 is no limit.
func (t *Table) Fitting(width, narrowest int) int {
	used := -gutter
	for i, e := range t.extents() {
		if used += gutter + max(e.least, min(e.most, narrowest)); width > 0 && used > width {
			return i
		}
	}
	return len(t.Columns)
}

func (t *Table) extents() []extent {
	extents := make([]extent, len(t.Columns))
	for i, column := range t.Columns {
		size := Width(Plain(column.Heading))
		extents[i] = extent{size, size}
	}
	for _, row := range t.Rows {
		for i, cell := range row {
			total := -1
			for _, piece := range cell {
				size := Width(piece)
				total += size + 1
				extents[i].least = max(extents[i].least, size)
			}
			extents[i].most = max(extents[i].most, total)
		}
	}
	return extents
}

// fit narrows the widest columns first, until the table fits in limit cells.
func fit(extents []extent, limit int) []int {
	widths := make([]int, len(extents))
	capAt := func(ceiling int) (total int) {
		for i, e := range extents {
			widths[i] = max(e.least, min(e.most, ceiling))
			total += widths[i] + gutter
		}
		return total - gutter
	}
	if limit <= 0 {
		capAt(slices.MaxFunc(extents, func(a, b extent) int { return a.most - b.most }).most)
		return widths
	}
	ceiling := limit
	for capAt(ceiling) > limit && ceiling > 0 {
		ceiling--
	}
	return widths
}

// writeRow writes as many lines as the row's tallest cell has, in bold if the style has color.
func (t *Table) writeRow(out *strings.Builder, row []Cell, widths []int, style Style) {
	lines := make([][]string, len(row))
	height := 0
	for i, cell := range row {
		lines[i] = cell.Lines(widths[i])
		height = max(height, len(lines[i]))
	}
	for line := range height {
		owed := 0 // spaces are written only before text, so that no line ends in one
		for i, column := range t.Columns {
			text := ""
			if line < len(lines[i]) {
				text = lines[i][line]
			}
			spare := widths[i] - Width(text)
			if column.Right {
				owed, spare = owed+spare, 0
			}
			if text != "" {
				out.WriteString(strings.Repeat(" ", owed))
				out.WriteString(style.Bold(text))
				owed = 0
			}
			owed += spare + gutter
		}
		out.WriteByte('\n')
	}
}

// Hang writes label and then cell, whose further lines are indented.
func Hang(out *strings.Builder, label string, cell Cell, style Style) {
	const indent = "  "
	width := style.Width
	if width > 0 {
		width = max(width-len(indent), 1)
	}
	lines := append(Text(label), cell...).Lines(width)
	out.WriteString(strings.Join(lines, "\n"+indent))
	out.WriteByte('\n')
}
