package load

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	// totalWords label a total wherever they stand in a cell.
	totalWords = strings.Fields("total totals subtotal subtotals summe zwischensumme gesamt gesamtsumme insgesamt totaal totale totaux totales " +
		"razem итого всего 合計 合计 总计 小計 합계")
	// summaryWords do so only by themselves or beside figures that bear them out, since names have them too.
	summaryWords = strings.Fields("sum sums count average avg mean overall altogether somme suma soma durchschnitt moyenne")
	// wholeWords need the figures in any case, but then a sum of two is no chance.
	wholeWords = strings.Fields("all everyone everybody combined together both whole number headcount alle tous todos")
	// totalFillers may stand beside either.
	totalFillers = strings.Fields("grand sub sous of all the in")
)

// additions bounds the cells that are added up in one table, in which every row might look like a total.
const additions = 10_000_000

// isTotal reports whether a row sums up others. Its label is in a column, or is "".
func (j *judge) isTotal(at int, label string, column int, nameless bool) bool {
	row, last := int(j.rows[at]), at == len(j.rows)-1
	total, summary := hasWord(label, totalWords), hasWord(label, summaryWords)
	if !total && !summary {
		// Under any other label it takes the figures, and the place and shape of a total.
		endsSection := last || !j.spaced && j.followsGap(at+1) || j.divided && j.isLone(int(j.rows[at+1]))
		hollow := slices.ContainsFunc(j.worded, func(other int) bool { return other != column }) && !j.fills(row, j.worded, column)
		needed := tellingSums
		if hasWord(label, wholeWords) {
			needed = allSums
		}
		return (endsSection || hollow || nameless) && (label != "" || nameless) && !j.fills(row, j.worded, column) &&
			!j.continuesSeries(at, column) && j.addsUp(at) >= needed
	}
	// A total has no team or town of its own, as a person has.
	described := j.fills(row, j.worded, column)
	// "Average hours per person" has a header in it, as "Count Basie" has not.
	if j.saysOnlyTotal(label) || !described && hasWord(label, j.names) {
		return last || !described || j.addsUp(at) > noSum
	}
	hollow := slices.ContainsFunc(j.usual, func(other int) bool { return j.Cell(row, other) == "" })
	return total && !described && (hollow || strings.Contains(label, ":") || last && j.exceeds(at)) || (total || !described) && j.addsUp(at) > noSum
}

// saysOnlyTotal reports whether a label has nothing but the words for a total and those of the header.
func (s *sheet) saysOnlyTotal(label string) bool {
	says := false
	for word := range wordsOf(label) {
		own := isAmong(word, totalWords) || isAmong(word, summaryWords)
		if says = says || own; !own && !isAmong(word, totalFillers) && !isAmong(word, s.names) {
			return false
		}
	}
	return says
}

// headsTotals reports whether a grid's header, which is no id, stands over the totals of its rows.
func (s *sheet) headsTotals(header string) bool {
	return hasWord(header, totalWords) || s.saysOnlyTotal(header)
}

// continuesSeries reports whether a row's label is made like the one above, as R3 is like R2 and C like B.
func (j *judge) continuesSeries(at, column int) bool {
	if at == 0 || column == noColumn {
		return false
	}
	stem := func(row int32) string {
		text := strings.TrimRightFunc(j.Cell(int(row), column), unicode.IsDigit)
		if word := text[strings.LastIndexByte(text, ' ')+1:]; utf8.RuneCountInString(word) == 1 {
			return strings.TrimSuffix(text, word)
		}
		return text
	}
	return stem(j.rows[at]) == stem(j.rows[at-1])
}

// figure returns the number in a cell, and whether it is one; a tick counts as 1. A number such as 1,234 is taken as whole: a guess does no harm here.
func (j *judge) figure(at, column int) (float64, bool) {
	text := j.Cell(int(j.rows[at]), column)
	if value, doubt, ok := plainNumber(text); ok && !doubt {
		return value.Float(), true
	}
	n, ok := scanNumeral(text)
	if ticked, _ := truthOf(text); !ok && ticked {
		return 1, false
	} else if !ok {
		return 0, false
	}
	if n.doubt {
		n.point = len(n.digits)
	}
	value, ok := n.value()
	return value.Float(), ok
}

// exceeds reports whether a row's figures are all larger than those above them, as those of a total that is out of date are.
func (j *judge) exceeds(at int) bool {
	for column := range min(j.Width(int(j.rows[at])), widestSpan) {
		own, ok := j.figure(at, column)
		for above := max(at-sampleRows, 0); ok && above < at; above++ {
			if other, _ := j.figure(above, column); other >= own && other > 0 {
				return false
			}
		}
	}
	return true
}

// Evidence is how far a row's figures are the sums of those above it.
type evidence uint8

const (
	noSum evidence = iota
	someSums
	allSums     // every figure is one
	tellingSums // and chance would hardly give them
)

func (j *judge) addsUp(at int) evidence {
	sums, others, telling := 0, 0, false
	for column := range min(j.Width(int(j.rows[at])), widestSpan) {
		total, ok := j.figure(at, column)
		if !ok || total == 0 {
			continue
		}
		if terms, tells := j.sumsTo(at, column, total); terms > 1 {
			sums, telling = sums+1, telling || tells
		} else if terms == 0 {
			others++
		}
	}
	switch {
	case sums == 0:
		return noSum
	case others > 0:
		return someSums
	case sums == 1 && !telling:
		return allSums
	}
	return tellingSums
}

// sumsTo returns how many figures above a row, in its section or in the whole table, add
// up to a total, or 0. They are telling unless they go as 2, 2, 4 or 1, 2, 3 do.
func (j *judge) sumsTo(at, column int, total float64) (terms int, telling bool) {
	const tolerance = 0.006 // a sum may be shown to two places
	var sum, nearest float64
	for above := at - 1; above >= 0 && sum <= total+tolerance && j.steps > 0; above-- {
		j.steps--
		value, _ := j.figure(above, column)
		if j.breaks[above] {
			continue
		}
		if value != 0 {
			if sum, terms = sum+value, terms+1; terms == 1 {
				nearest = value
			}
		}
		startsSection := above == 0 || j.breaks[above-1] || !j.spaced && j.followsGap(above)
		if startsSection && math.Abs(sum-total) <= tolerance {
			return terms, terms > 2 || 2*nearest != total && 3*nearest != 2*total
		}
	}
	return 0, false
}
