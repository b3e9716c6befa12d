package table

import (
	"context"
	"strings"
)

// A scanner splits CSV text into cells. It stands in for encoding/csv, which
// takes neither a lone CR as a line end nor padding around a quoted cell, and
// allocates for every row.
type scanner struct {
	text      string
	at        int
	delimiter byte // '\n' for a single column
	misquoted bool // a cell began with a quote but went on after the closing one
	unclosed  bool // a quote was never closed

	// What tells a ditto mark from an opening quote.
	rowStart int
	width    int // of the row above, or 0
	lone     loneQuotes
}

// next returns the next cell, not yet trimmed, and whether it ends its row.
func (s *scanner) next() (cell string, last bool) {
	text, start, delimiter := s.text, s.at, s.delimiter
	for start < len(text) && s.isPadding(text[start]) {
		start++
	}
	if start < len(text) && text[start] == '"' && !s.isDitto(start) {
		if cell, end, ok := s.quoted(start); ok {
			return cell, s.step(end)
		}
	}
	end := start
	for end < len(text) {
		if c := text[end]; c == delimiter || c == '\n' || c == '\r' {
			break
		}
		end++
	}
	return text[start:end], s.step(end)
}

func (s *scanner) isPadding(c byte) bool { return c == ' ' || c == '\t' && s.delimiter != '\t' }

// quoted reads the cell whose opening quote is at start. It declines text such
// as `"Bud" Smith`, whose quotes belong to the cell.
func (s *scanner) quoted(start int) (cell string, end int, ok bool) {
	text := s.text
	for end = start + 1; ; end++ {
		gap := strings.IndexByte(text[end:], '"')
		if gap < 0 {
			s.unclosed = true
			return "", 0, false
		}
		if end += gap + 1; end == len(text) || text[end] != '"' {
			break
		}
	}
	cell = text[start+1 : end-1]
	for end < len(text) && s.isPadding(text[end]) {
		end++
	}
	if end < len(text) && text[end] != s.delimiter && text[end] != '\n' && text[end] != '\r' {
		s.misquoted = true
		s.unclosed = s.unclosed || strings.ContainsAny(cell, "\r\n"+string(rune(s.delimiter)))
		return "", 0, false
	}
	return strings.ReplaceAll(cell, `""`, `"`), end, true
}

// step moves past the delimiter or line end at end, and reports whether the row is over.
func (s *scanner) step(end int) bool {
	s.at = end + 1
	if end == len(s.text) {
		return true
	}
	c := s.text[end]
	if c == '\r' {
		// Text-mode output on Windows turns CR LF into CR CR LF.
		if rest := s.text[s.at:]; strings.HasPrefix(rest, "\n") {
			s.at++
		} else if strings.HasPrefix(rest, "\r\n") {
			s.at += 2
		}
	}
	return c == '\n' || c == '\r'
}

func (s *scanner) done() bool { return s.at >= len(s.text) }

// readCSV reads decoded text whose first line has the given number. A
// delimiter of 0 is to be found out.
func readCSV(ctx context.Context, budget *budget, source, text string, firstRow int, delimiter byte) (*Table, error) {
	text = strings.TrimSuffix(strings.TrimLeft(text, "\ufeff"), "\x1a")
	if declared, rest, ok := cutSepLine(text); ok {
		delimiter, text = declared, rest
	}
	if delimiter == 0 {
		delimiter = findDelimiter(text)
	}
	b := newBuilder(ctx, budget, source)
	b.table.Delimiter = delimiter
	b.reserve(text, delimiter)
	s := scanner{text: text, delimiter: delimiter}
	dirty := !isPlain(text) || strings.IndexByte(text, '"') >= 0 && strings.IndexByte(text, '\r') >= 0
	for number := firstRow; !s.done() && b.err == nil; number++ {
		if s.skipMarkup() {
			continue
		}
		s.rowStart, s.lone = s.at, undecided
		for last := false; !last && b.err == nil; {
			var cell string
			if cell, last = s.next(); dirty {
				cell = Clean(cell)
			} else if n := len(cell); n > 0 && (cell[0] <= ' ' || cell[n-1] <= ' ') {
				cell = strings.TrimSpace(cell)
			}
			if s.unclosed {
				return nil, faultInRow(source, number, `close it, and write a quote inside a quoted cell twice ("")`,
					"the quote that opens the cell in column %s is not closed at the cell's end", Letters(b.width()))
			}
			b.add(cell)
		}
		if b.width() > 1 {
			s.width = b.width()
		}
		b.endRow(number)
	}
	t, err := b.finish()
	if err == nil && delimiter != '\n' && t.hasSingleCellRow() {
		t.unsplit = func() (*Table, error) { return readCSV(ctx, budget, source, text, firstRow, '\n') }
	}
	return t, err
}

// reserve makes room for the cells of text at once.
func (b *builder) reserve(text string, delimiter byte) {
	rows := min(strings.Count(text, "\n")+2, b.budget.Rows)
	cells := min(int64(strings.Count(text, string(rune(delimiter)))+rows), b.budget.Cells)
	b.text.Grow(len(text))
	b.table.bounds = make([]uint32, 1, cells+1)
	b.table.starts = make([]uint32, 1, rows+1)
	b.table.numbers = make([]int32, 0, rows)
}

func (t *Table) hasSingleCellRow() bool {
	for row := range min(t.Len(), sampleRows) {
		if t.Width(row) == 1 {
			return true
		}
	}
	return false
}

// cutSepLine removes a first line such as "sep=;", by which Excel is told the delimiter.
func cutSepLine(text string) (delimiter byte, rest string, ok bool) {
	end := strings.IndexAny(text[:min(len(text), 256)], "\r\n")
	if end < 0 {
		return 0, text, false
	}
	line := strings.TrimPrefix(text[:end], `"`)
	if len(line) < 5 || !strings.EqualFold(line[:4], "sep=") || !isPlain(line) || line[4] == '"' ||
		strings.Trim(line[5:], "\" ,;\t") != "" {
		return 0, text, false
	}
	s := scanner{text: text}
	s.step(end)
	return line[4], text[s.at:], true
}

// How much of a file decides its delimiter.
const (
	sampleRows  = 60
	sampleBytes = 1 << 18
)

// findDelimiter returns the delimiter that splits the most rows, and the most
// evenly. Commas lose a tie, since they are the likeliest to stand inside
// cells without quotes.
func findDelimiter(text string) byte {
	text = text[:min(len(text), sampleBytes)]
	best, bestScore := byte(','), 0
	for _, delimiter := range []byte{'\t', ';', ',', '|'} {
		if score := delimiterScore(text, delimiter); score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

func delimiterScore(text string, delimiter byte) int {
	if strings.IndexByte(text, delimiter) < 0 {
		return 0
	}
	s := scanner{text: text, delimiter: delimiter}
	widths := map[int]int{}
	split, even := 0, 0
	for rows := 0; rows < sampleRows && !s.done() && !s.unclosed; {
		width, filled := 0, 0
		s.misquoted = false
		for last := false; !last && !s.unclosed; width++ {
			var cell string
			if cell, last = s.next(); filled < 2 && Clean(cell) != "" {
				filled++
			}
		}
		if filled == 0 {
			continue
		}
		rows++
		// A tab beside a row's only cell may be mere padding.
		if width > 1 && !s.misquoted && (delimiter != '\t' || filled > 1) {
			widths[width]++
			split, even = split+1, max(even, widths[width])
		}
	}
	return split + even
}
