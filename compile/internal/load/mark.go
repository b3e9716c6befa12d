package load

import (
	"iter"
	"strings"

	"asgc/compile/internal/table"
)

// decimalMark decides the decimal mark for a numeral such as 1,234, or returns 0.
func (p *parser) decimalMark(text string, n numeral) byte {
	mark := n.digits[n.point]
	proven, both := p.provenMark()
	switch {
	case proven != 0:
	case both && mark == ',':
		return 0
	case p.typ.Whole && n.exponent == 0 && (mark == ',' || p.semicolons):
		// A whole number has no decimals, unless the column is formatted to show three.
		if !p.semicolons && !p.tabs || !p.allEndInZeros() {
			return otherMark(mark)
		}
		return 0
	case mark == '.' && !p.semicolons:
		proven = '.'
	case mark == ',' && p.semicolons:
		p.warn(complain("%s is read with a decimal comma, as is usual between semicolons", table.Quote(text)).
			advise("settle it with --decimal comma or --decimal point"))
		return ','
	}
	if mark == '.' && proven == ',' && p.loader.decimal == 0 && !p.typ.Whole && !p.semicolons {
		p.warn(complain("the point in %s is read as separating thousands, since other cells have a decimal comma", table.Quote(text)).
			advise("write every number in the same way"))
	}
	p.trustPoints = proven == '.'
	return proven
}

// findMark returns the decimal mark by the column, else the options, else the table.
func (p *parser) findMark() (mark byte, both bool) {
	mark, both = markIn(p.column)
	switch {
	case mark != 0:
		return mark, false
	case p.loader.decimal != 0 || both:
		return p.loader.decimal, both
	}
	mark, _ = markIn(p.neighbours)
	return mark, false
}

// findZeros reports whether every number in the column ends in a mark and three zeros.
func (p *parser) findZeros() bool {
	for text := range p.column {
		if n, ok := scanNumeral(text); ok && (n.point == len(n.digits) || n.digits[n.point+1:] != "000") {
			return false
		}
	}
	return true
}

// markIn returns the decimal mark that some cells prove, or 0, and whether they prove both.
func markIn(cells iter.Seq[string]) (mark byte, both bool) {
	for text := range cells {
		if own := markOf(text); own != 0 && mark != 0 && own != mark {
			return 0, true
		} else if own != 0 {
			mark = own
		}
	}
	return mark, false
}

// markOf returns the decimal mark that one cell proves, or 0.
func markOf(text string) byte {
	if _, doubt, ok := plainNumber(text); ok {
		if doubt || strings.IndexByte(text, '.') < 0 {
			return 0
		}
		return '.'
	}
	if n, ok := scanNumeral(text); ok {
		return n.mark
	}
	return 0
}
