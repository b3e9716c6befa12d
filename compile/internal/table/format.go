package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A format is what a cell's number format says about its meaning.
type format struct {
	date, clock bool
	elapsed     bool // hours go on past 24
	percent     bool
	digits      int // a whole number is padded with zeros to this length
}

// decoration matches the parts of a format code that show no part of the value:
// literals, escapes, padding, and colours, conditions and locales in brackets.
var decoration = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm|a/p`)

func formatOf(style *excelize.Style) format {
	if style.CustomNumFmt == nil {
		return builtInFormat(style.NumFmt)
	}
	code, _, _ := strings.Cut(strings.ToLower(decoration.ReplaceAllString(*style.CustomNumFmt, "")), ";")
	f := format{clock: strings.ContainsAny(code, "hs"), elapsed: strings.Contains(code, "["), percent: strings.Contains(code, "%")}
	f.date = strings.ContainsAny(code, "dy") || strings.Contains(code, "m") && !f.clock && !f.elapsed
	if strings.Trim(code, "0") == "" {
		f.digits = len(code)
	}
	return f
}

// builtInFormat follows ECMA-376 part 1, 18.8.30. Ids from 27 on belong to East Asian and Thai locales.
func builtInFormat(id int) format {
	within := func(low, high int) bool { return low <= id && id <= high }
	switch {
	case within(9, 10):
		return format{percent: true}
	case id == 46 || id == 79:
		return format{clock: true, elapsed: true}
	case within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || id == 78 || id == 80:
		return format{clock: true}
	case within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81):
		return format{date: true}
	}
	return format{}
}

const (
	secondsPerDay = 24 * 60 * 60
	lastSerial    = 2958465 // 9999-12-31
)

// show returns the text of a numeric cell.
func (f format) show(raw string, date1904 bool) (string, Kind) {
	number, err := strconv.ParseFloat(raw, 64)
	kind := Number
	if f.percent {
		kind |= percent
	}
	switch {
	case err != nil || math.IsInf(number, 0) || math.IsNaN(number):
		return raw, Text
	case (f.date || f.clock) && 0 <= number && number <= lastSerial:
		return f.showMoment(number, date1904), Moment
	case strings.Trim(raw, "0123456789") == "":
		return strings.Repeat("0", max(f.digits-len(raw), 0)) + raw, kind
	}
	// Spreadsheets show 15 digits; those beyond are the noise of binary arithmetic.
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'e', 14, 64), 64)
	return strconv.FormatFloat(number, 'f', -1, 64), kind
}

func (f format) showMoment(serial float64, date1904 bool) string {
	seconds := int(math.Round(serial * secondsPerDay))
	days := seconds / secondsPerDay
	// Under a format with no date, a serial of a day or so is a time past midnight.
	if f.elapsed || !f.date && days < 2 || days == 0 && !date1904 {
		return clockText(seconds)
	}
	day, _ := excelize.ExcelDateToTime(float64(days), date1904) // It fails only below zero.
	if seconds%secondsPerDay == 0 && !f.clock {
		return day.Format(time.DateOnly)
	}
	return day.Format(time.DateOnly) + " " + clockText(seconds%secondsPerDay)
}

func clockText(seconds int) string {
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
}
