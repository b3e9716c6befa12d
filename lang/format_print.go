package lang

import (
	"regexp"
	"strings"
	"sync"
)

const (
	// pageWidth is the column past which a line is broken, if it can be.
	pageWidth = 100
	// deepestAlignment is the last column to which lines are aligned. A group
	// that starts further right is indented instead.
	deepestAlignment = 60
)

var emptyLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\n|\r\n)[ \t]*[\r\n]|\r[ \t]*\r|\r[ \t]+\n`)
})

// A line of output. It is a comment alone if its code is only indentation.
type line struct {
	code, comment string
	width         int // of code
	trailing      bool
}

// A frame is a group that is being printed.
type frame struct {
	last, margin int
	broken       bool
}

// A printer decides where a layout's lines break.
type printer struct {
	*layout
	// For each piece, as if all were on one line: the columns at which it starts
	// and ends, and the number of pieces up to it that follow a comment.
	starts, ends, commented []int

	frames         []frame // the open groups, outermost first
	lines          []line
	code           strings.Builder // of the current line
	margin, column int
}

func (l *layout) print() string {
	p := &printer{layout: l}
	p.measure()
	for i, piece := range l.pieces {
		for len(p.frames) > 0 && p.frames[len(p.frames)-1].last < i {
			p.frames = p.frames[:len(p.frames)-1]
		}
		p.join(i)
		for _, g := range piece.opens {
			p.open(i, g)
		}
		p.write(piece.text)
	}
	return p.finish()
}

func (p *printer) measure() {
	column, commented := 0, 0
	for _, piece := range p.pieces {
		column += len(piece.flatJoint())
		p.starts = append(p.starts, column)
		column += cells(piece.text[:lineLength(piece.text)])
		commented += min(len(piece.comments), 1)
		p.ends, p.commented = append(p.ends, column), append(p.commented, commented)
	}
}

func (p piece) flatJoint() string {
	switch {
	case p.joint == tight:
		return ""
	case p.comma:
		return ", "
	}
	return " "
}

// fits reports whether the pieces from first to last can follow on this line,
// together with those that cannot be parted from them.
func (p *printer) fits(column, first, last int) bool {
	within := func() bool { return column+p.ends[last]-p.starts[first] <= pageWidth }
	for within() && p.pieces[last+1].joint <= tight && len(p.pieces[last+1].comments) == 0 {
		last++
	}
	return within() && p.commented[last] == p.commented[first]
}

func (p *printer) open(first int, g group) {
	f := frame{last: g.last, margin: p.column + g.indent}
	if p.column > deepestAlignment {
		f.margin = min(p.margin+2*step, deepestAlignment+2*step)
	}
	if len(p.frames) == 0 || p.frames[len(p.frames)-1].broken {
		f.broken = g.spread || !p.fits(p.column, first, g.last)
	}
	p.frames = append(p.frames, f)
}

// join writes what goes before a piece: comments, and a space or a new line.
func (p *printer) join(i int) {
	piece, margin, breaks := p.pieces[i], 0, true
	if piece.joint != separation {
		f := p.frames[len(p.frames)-1]
		switch margin, breaks = f.margin, f.broken; piece.joint {
		case space, tight:
			margin, breaks = margin+step, false
		case fill:
			breaks = breaks && !p.fits(p.column+1, i, p.memberEnd(i, f.last))
		}
	}
	if !breaks && len(piece.comments) == 0 {
		p.write(piece.flatJoint())
		return
	}
	p.endLine()
	p.comments(i, margin)
	if piece.joint == closing {
		margin = 0
	}
	p.margin = margin
	p.write(strings.Repeat(" ", margin))
}

// memberEnd returns the last piece of the list's member that starts at first.
func (p *printer) memberEnd(first, listEnd int) int {
	depth := 0
	for i := first; i < listEnd; i++ {
		switch piece := p.pieces[i]; {
		case piece.is("(", "[", "{"):
			depth++
		case piece.is(")", "]", "}"):
			depth--
		case piece.is(",") && depth == 0:
			return i
		}
	}
	return listEnd
}

// comments writes those before a piece, and the empty lines that are kept. A
// comment that shared its line with the piece before still does.
func (p *printer) comments(i, margin int) {
	piece, end := p.pieces[i], 0
	if i > 0 {
		end = p.pieces[i-1].End
	}
	// No empty line opens a file or braces, or stands inside an expression.
	opening := i == 0 || p.pieces[i-1].is("{")
	keepEmptyLine := func(next int) {
		if piece.joint >= entry && !opening && emptyLine().MatchString(p.text[end:next]) {
			p.lines = append(p.lines, line{})
		}
	}
	for _, comment := range piece.comments {
		if end > 0 && !strings.ContainsAny(p.text[end:comment.Start], "\r\n") {
			last := &p.lines[len(p.lines)-1]
			last.comment, last.trailing = p.comment(comment), true
		} else {
			keepEmptyLine(comment.Start)
			p.lines, opening = append(p.lines, line{code: strings.Repeat(" ", margin), comment: p.comment(comment)}), false
		}
		end = comment.End
	}
	if piece.joint != closing && piece.text != "" {
		keepEmptyLine(piece.Start)
	}
}

func (p *printer) write(text string) {
	p.code.WriteString(text)
	if end := strings.LastIndexAny(text, "\r\n"); end >= 0 {
		p.column, text = 0, text[end+1:]
	}
	p.column += cells(text)
}

func (p *printer) endLine() {
	if p.code.Len() > 0 {
		p.lines = append(p.lines, line{code: p.code.String(), width: p.column})
	}
	p.code.Reset()
	p.column = 0
}

// finish joins the lines, and aligns the trailing comments of neighbouring ones.
func (p *printer) finish() string {
	ending := "\n"
	if strings.HasPrefix(p.text[lineLength(p.text):], "\r\n") {
		ending = "\r\n"
	}
	var out strings.Builder
	widest := 0
	for i, l := range p.lines {
		out.WriteString(l.code)
		if l.trailing {
			if i == 0 || !p.lines[i-1].trailing {
				widest = widestCommented(p.lines[i:])
			}
			out.WriteString(strings.Repeat(" ", widest-l.width+step))
		}
		out.WriteString(l.comment + ending)
	}
	return out.String()
}

func widestCommented(lines []line) int {
	widest := 0
	for i := 0; i < len(lines) && lines[i].trailing; i++ {
		widest = max(widest, lines[i].width)
	}
	return widest
}
