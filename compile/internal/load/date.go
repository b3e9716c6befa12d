package load

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"time"

	"asgc/compile/internal/table"
)

// A dateOrder says how to read a date such as 05/01/26.
type dateOrder uint8

const (
	unknownOrder dateOrder = iota
	dayFirst
	monthFirst
	yearFirst
)

var dateOrders = map[string]dateOrder{
	"dmy": dayFirst, "day-first": dayFirst, "mdy": monthFirst, "month-first": monthFirst, "ymd": yearFirst, "year-first": yearFirst,
}

// monthNames has English, German, French, Spanish, Italian, Portuguese and Dutch.
var monthNames = [12]string{
	"january januar jänner janvier enero gennaio janeiro januari",
	"february februar février fevrier febrero febbraio fevereiro februari",
	"march märz mrz mars marzo março maart mrt",
	"april avril abril aprile",
	"may mai mayo maggio maio mei",
	"june juni juin junio giugno junho",
	"july juli juillet julio luglio julho",
	"august août aout agosto augustus",
	"september septembre septiembre settembre setembro",
	"october oktober octobre octubre ottobre outubro",
	"november novembre noviembre novembro",
	"december dezember décembre decembre diciembre dicembre dezembro",
}

const (
	weekdayNames = "monday tuesday wednesday thursday friday saturday sunday"
	fillerWords  = " st nd rd th of the de er 年 月 日 년 월 일 "
)

var (
	datePiece      = regexp.MustCompile(`\d+|\pL+`)
	dateCharacters = regexp.MustCompile(`^[\d\pL][\d\pL ,./'-]*$`)
)

// abbreviates reports whether word has at least three letters and begins one of some names.
func abbreviates(word, names string) bool {
	return len(word) >= 3 && strings.Contains(" "+names, " "+word)
}

// monthOf returns the one month that a word may name, or 0.
func monthOf(word string) int {
	found := 0
	for i, names := range monthNames {
		if abbreviates(word, names) {
			if found != 0 {
				return 0
			}
			found = i + 1
		}
	}
	return found
}

// A writtenDate is the parts of a date: three numbers, or two and a month's name.
type writtenDate struct {
	numbers []string
	month   int
}

func scanDate(text string) (d writtenDate, ok bool) {
	if len(text) == 8 && isDigits(text) && "1900" <= text && text < "2200" {
		return writtenDate{numbers: []string{text[:4], text[4:6], text[6:]}}, true
	}
	if len(text) > 64 || !dateCharacters.MatchString(text) {
		return d, false
	}
	for _, piece := range datePiece.FindAllString(strings.ToLower(text), -1) {
		switch {
		case isDigits(piece):
			d.numbers = append(d.numbers, piece)
		case d.month == 0 && monthOf(piece) != 0:
			d.month = monthOf(piece)
		case !abbreviates(piece, weekdayNames) && !strings.Contains(fillerWords, " "+piece+" "):
			return d, false
		}
	}
	odd := slices.ContainsFunc(d.numbers, func(n string) bool { return len(n) == 3 || len(n) > 4 })
	return d, !odd && len(d.numbers) == 3-min(d.month, 1)
}

// looksLikeDate also takes a date without its year, such as 2-Jan.
func looksLikeDate(text string) bool {
	d, ok := scanDate(text)
	return ok && len(text) > 5 || d.month != 0 && len(d.numbers) == 1
}

// proves returns the order that a date can only be in, if it says anything of the others.
func (d writtenDate) proves() dateOrder {
	if d.month != 0 || len(d.numbers[0]) == 4 {
		return unknownOrder
	}
	switch first, second := integer(d.numbers[0]), integer(d.numbers[1]); {
	case 12 < first && first <= 31 && second <= 12:
		return dayFirst
	case 12 < second && second <= 31 && first <= 12:
		return monthFirst
	}
	return unknownOrder
}

// An orderProof is a cell that proves each order, or "".
type orderProof struct{ dayFirst, monthFirst string }

func proveOrder(cells iter.Seq[string]) (proof orderProof) {
	for text := range cells {
		rest, _ := cutClock(text)
		if d, ok := scanDate(rest); ok && d.proves() == dayFirst {
			proof.dayFirst = cmp.Or(proof.dayFirst, text)
		} else if ok && d.proves() == monthFirst {
			proof.monthFirst = cmp.Or(proof.monthFirst, text)
		}
	}
	return proof
}

func (proof orderProof) order() dateOrder {
	switch {
	case proof.dayFirst != "" && proof.monthFirst == "":
		return dayFirst
	case proof.monthFirst != "" && proof.dayFirst == "":
		return monthFirst
	}
	return unknownOrder
}

// findOrder returns the order of the column's dates by the column itself, else
// the options, else the table.
func (p *parser) findOrder() (dateOrder, *complaint) {
	proof := proveOrder(p.column)
	switch {
	case proof.dayFirst != "" && proof.monthFirst != "":
		return unknownOrder, complain("the column has the day first in %s but the month first in %s",
			table.Quote(proof.dayFirst), table.Quote(proof.monthFirst)).advise("write the dates as 2026-01-31").once()
	case proof.order() != unknownOrder:
		return proof.order(), nil
	case p.loader.dateOrder == dayFirst || p.loader.dateOrder == monthFirst:
		return p.loader.dateOrder, nil
	}
	return proveOrder(p.neighbours).order(), nil
}

// day returns the day that a written date means.
func (p *parser) day(text string, d writtenDate) (time.Time, *complaint) {
	numbers, last := d.numbers, len(d.numbers)-1
	year, month, day := numbers[last], d.month, integer(numbers[0])
	switch {
	case len(numbers[0]) == 4 || p.loader.dateOrder == yearFirst && len(year) <= 2:
		year, day = numbers[0], integer(numbers[last])
		month = cmp.Or(month, integer(numbers[1]))
	case month == 0:
		month = integer(numbers[1])
		order, c := p.provenOrder()
		if c == nil && order == unknownOrder && day != month && max(day, month) <= 12 {
			c = complain("%s could have the day or the month first", table.Quote(text)).
				advise("say which with --date-order dmy or --date-order mdy, or write the dates as 2026-01-31").once()
		}
		if c != nil {
			return time.Time{}, c
		}
		if order == monthFirst {
			day, month = month, day
		}
	}
	t := time.Date(fullYear(year), time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if len(year) == 1 || t.Day() != day || int(t.Month()) != month {
		return t, complain("%s is not a day in the calendar", table.Quote(text))
	}
	if len(year) == 2 && p.loader.dateOrder == unknownOrder {
		p.warn(complain("%s is read as %s", table.Quote(text), t.Format(time.DateOnly)).
			advise("write years with four digits, or give --date-order"))
	}
	return t, nil
}

// fullYear puts a year of two digits between 1969 and 2068, as POSIX does.
func fullYear(digits string) int {
	year := integer(digits)
	if len(digits) == 2 {
		return 1969 + (year+31)%100
	}
	return year
}
