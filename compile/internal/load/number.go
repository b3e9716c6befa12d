package load

import (
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

const (
	places  = 6                // that a decimal keeps
	largest = int64(1e18)      // numerator
	spacers = " '\u2019\u066c" // what separates thousands, beside points and commas
)

// largestPercentage is the most that a number beside percentages is suspected of being one. Shares seldom pass twice the whole.
const largestPercentage = 200

var powersOfTen = [places + 1]int64{1, 10, 100, 1e3, 1e4, 1e5, 1e6}

func isMark(c byte) bool  { return c == '.' || c == ',' }
func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

// otherMark returns ',' for '.' and '.' for ','.
func otherMark(mark byte) byte { return '.' + ',' - mark }

// plainNumber is the fast path, for a short number with no more than a minus
// sign and a decimal point. It is in doubt about one such as 1.234.
func plainNumber(text string) (value ir.Value, doubt, ok bool) {
	const mostDigits = 12
	digits := strings.TrimPrefix(text, "-")
	var n int64
	point := 0
	for ; point < len(digits) && isDigit(digits[point]); point++ {
		n = 10*n + int64(digits[point]-'0')
	}
	if point == 0 || point > mostDigits {
		return value, false, false
	}
	kept := 0
	if point < len(digits) {
		fraction := digits[point+1:]
		if digits[point] != '.' || !isDigits(fraction) {
			return value, false, false
		}
		for ; kept < min(len(fraction), places); kept++ {
			n = 10*n + int64(fraction[kept]-'0')
		}
		if len(fraction) > places && fraction[places] >= '5' {
			n++
		}
		doubt = couldBeThousands(digits, point)
	}
	return decimal(n, kept, len(digits) < len(text)), doubt, true
}

// decimal returns n with some places, over the least power of ten.
func decimal(n int64, kept int, negative bool) ir.Value {
	for ; kept > 0 && n%10 == 0; kept-- {
		n /= 10
	}
	if negative {
		n = -n
	}
	return ir.Value{N: n, D: powersOfTen[kept]}
}

// couldBeThousands reports whether the only mark in some digits may separate thousands.
func couldBeThousands(digits string, mark int) bool {
	return len(digits)-mark == 4 && 1 <= mark && mark <= 3 && digits[0] != '0'
}

// A numeral is a number as a person or a spreadsheet writes it.
type numeral struct {
	negative bool
	digits   string // with their separators
	point    int    // the offset of the decimal mark, or len(digits)
	exponent int
	mark     byte // the decimal mark that this numeral proves to be in use, or 0
	doubt    bool // the mark at point may separate thousands instead
}

// narrow replaces the full-width digits and marks that East Asian keyboards type.
func narrow(text string) string {
	return strings.Map(func(r rune) rune {
		if '！' <= r && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}, text)
}

// scanNumeral takes a number apart. It may have a sign or accountants'
// brackets, a currency symbol, a per cent sign and an exponent.
func scanNumeral(text string) (n numeral, ok bool) {
	trim := func(text string) string {
		return strings.TrimFunc(text, func(r rune) bool { return r == ' ' || unicode.Is(unicode.Sc, r) })
	}
	if text = trim(narrow(text)); strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
		n.negative, text = true, text[1:len(text)-1]
	} else {
		for _, sign := range []string{"-", "+", "\u2212", "\u2013"} {
			if rest, signed := strings.CutPrefix(text, sign); signed {
				n.negative, text = sign != "+", rest
				break
			}
		}
	}
	if rest, percent := strings.CutSuffix(text, "%"); percent {
		n.exponent, text = -2, rest
	}
	n.digits = trim(text)
	e := strings.IndexAny(n.digits, "eE")
	if e >= 0 {
		exponent, err := strconv.ParseInt(n.digits[e+1:], 10, 16)
		if err != nil {
			return n, false
		}
		n.digits, n.exponent = n.digits[:e], n.exponent+int(exponent)
	}
	n.findPoint(e >= 0)
	whole, fraction := n.digits[:n.point], n.digits[min(n.point+1, len(n.digits)):]
	return n, whole != "" && isGrouped(whole) && (fraction == "" || isDigits(fraction)) || whole == "" && isDigits(fraction)
}

func (n *numeral) findPoint(scientific bool) {
	n.point = strings.LastIndexAny(n.digits, ".,")
	if n.point < 0 {
		n.point = len(n.digits)
		return
	}
	n.mark = n.digits[n.point]
	switch whole := n.digits[:n.point]; {
	case strings.IndexByte(whole, n.mark) >= 0:
		n.point, n.mark = len(n.digits), otherMark(n.mark)
	case !scientific && isDigits(whole) && couldBeThousands(n.digits, n.point):
		n.mark, n.doubt = 0, true
	}
}

// isGrouped reports whether text is digits, perhaps in threes or, as in India,
// in twos before the last three.
func isGrouped(text string) bool {
	first := strings.IndexFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	if first < 0 {
		return true
	}
	rest := text[first:]
	end := strings.IndexAny(rest, "0123456789")
	if first == 0 || first > 3 || text[0] == '0' || end < 0 {
		return false
	}
	separator := rest[:end]
	if separator != "." && separator != "," && (!strings.Contains(spacers, separator) || len([]rune(separator)) > 1) {
		return false
	}
	for rest = rest[end:]; ; {
		group, after, more := strings.Cut(rest, separator)
		if !isDigits(group) || len(group) != 3 && (len(group) != 2 || !more || separator != ",") {
			return false
		}
		if rest = after; !more {
			return true
		}
	}
}

// value rounds the numeral to six places, halves away from zero. It fails if that is too large.
func (n numeral) value() (ir.Value, bool) {
	digits, scale := n.digits, -n.exponent
	if n.point < len(digits) {
		digits = digits[:n.point+1+len(strings.TrimRight(digits[n.point+1:], "0"))]
		scale += len(digits) - n.point - 1
	}
	keep := -max(scale-places, 0)
	for i := range len(digits) {
		if isDigit(digits[i]) {
			keep++
		}
	}
	var total uint64
	for i := 0; i < len(digits) && keep >= 0 && total <= uint64(largest); i++ {
		if c := digits[i]; isDigit(c) {
			if keep--; keep >= 0 {
				total = 10*total + uint64(c-'0')
			} else if c >= '5' {
				total++
			}
		}
	}
	for ; scale < 0 && total != 0 && total <= uint64(largest); scale++ {
		total *= 10
	}
	return decimal(int64(total), min(max(scale, 0), places), n.negative), total <= uint64(largest)
}

func (p *parser) number(text string, kind table.Kind) (ir.Value, *complaint) {
	value, doubt, ok := plainNumber(text)
	if !ok || doubt && kind != table.Number && !p.trustPoints {
		var c *complaint
		if value, c = p.unusualNumber(text, kind); c != nil {
			return value, c
		}
	}
	if kind == table.Number && p.table != nil && p.table.Percent(p.at.row, p.at.column) {
		p.see(percentage, strconv.FormatFloat(float64(100*value.N)/float64(value.D), 'f', -1, 64)+"%")
	} else if ok && p.seen[barePercentage].text == "" && value.Float() > 1 && value.Float() <= largestPercentage {
		p.see(barePercentage, text)
	}
	if p.typ.Whole && value.D != 1 {
		return value, complain("got %s, want a whole number", table.Quote(text)).advise("round it, or declare the type as number")
	}
	return value, nil
}

func (p *parser) unusualNumber(text string, kind table.Kind) (ir.Value, *complaint) {
	n, ok := scanNumeral(text)
	if !ok {
		if rank, ok := ordinal(text); ok {
			return ir.Int(rank), nil
		}
		return ir.Value{}, p.notANumber(text, kind)
	}
	p.seeUnit(text)
	if n.doubt && kind != table.Number {
		switch mark := n.digits[n.point]; p.decimalMark(text, n) {
		case 0:
			return ir.Value{}, complain("%s could be %s or %s", table.Quote(text),
				n.digits[:n.point]+n.digits[n.point+1:], n.digits[:n.point]+" and "+n.digits[n.point+1:]+" thousandths").
				advise("say which is the decimal mark with --decimal point or --decimal comma").once()
		case otherMark(mark):
			n.point = len(n.digits)
		}
	}
	value, ok := n.value()
	if !ok {
		return value, complain("%s is too large", table.Quote(text)).advise("a number may have 18 digits, those after the point included")
	}
	return value, nil
}

// seeUnit notes a per cent sign or a currency symbol.
func (p *parser) seeUnit(text string) {
	symbol := func(text string) string {
		return strings.TrimFunc(text, func(r rune) bool { return !unicode.Is(unicode.Sc, r) })
	}
	if strings.ContainsAny(text, "%％") {
		p.see(percentage, text)
	} else if own := symbol(text); own != "" {
		if p.see(currency, text); own != symbol(p.seen[currency].text) {
			p.see(otherCurrency, text)
		}
	}
}

func (p *parser) notANumber(text string, kind table.Kind) *complaint {
	c := p.mismatch(text)
	if duration := durationPattern.FindStringSubmatch(text); duration != nil {
		minutes := 60*integer(duration[1]) + integer(duration[2])
		c.advise("for a length of time write %.6g (hours) or %d (minutes)", float64(minutes)/60, minutes)
		if kind == table.Moment {
			c.hint += "; in the spreadsheet, multiply the column by 24 for hours, and format it as a number"
		}
	} else if kind == table.Moment {
		c.advise("the spreadsheet holds a date or a time here, so format the cell as a number and type it again")
	}
	return c
}

var (
	durationPattern = regexp.MustCompile(`^(\d{1,5}):([0-5]\d)(?::00)?$`)
	ordinalPattern  = regexp.MustCompile(`(?i)^(?:(\d{1,4})(?:st|nd|rd|th|\.?[ºª]|er|ère|ème)|([a-z]{5,7}))(?: (?:choice|preference|pick|place))?$`)
	ordinalWords    = strings.Fields("first second third fourth fifth sixth seventh eighth ninth tenth")
)

// ordinal returns the rank in an answer such as "2nd" or "Second choice".
func ordinal(text string) (int64, bool) {
	match := ordinalPattern.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	if match[1] != "" {
		return int64(integer(match[1])), true
	}
	rank := slices.Index(ordinalWords, strings.ToLower(match[2])) + 1
	return int64(rank), rank > 0
}

// unify gives values one denominator.
func unify(values []ir.Value) *complaint {
	den, mixed := int64(1), false
	for _, v := range values {
		if v.D != den && !v.Blank() {
			if mixed = true; den%v.D != 0 {
				den = ir.LCM(den, v.D)
			}
		}
	}
	for i := 0; mixed && i < len(values); i++ {
		v := values[i]
		if v.D == den || v.Blank() {
			continue
		}
		factor := den / v.D
		if high, low := bits.Mul64(uint64(max(v.N, -v.N)), uint64(factor)); den == 0 || high != 0 || low > uint64(largest) {
			return complain("%g is too large to stand beside the decimals of the other values", v.Float()).
				advise("round those, or use a larger unit")
		}
		values[i] = ir.Value{N: v.N * factor, D: den}
	}
	return nil
}
