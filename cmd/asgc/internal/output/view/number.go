package view

import (
	"fmt"
	"strconv"
	"strings"
)

// Number returns a value to at most six places, never with an exponent.
func Number(value float64) string {
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if _, fraction, _ := strings.Cut(text, "."); len(fraction) > 6 {
		text = strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', 6, 64), "0"), ".")
	}
	if text == "-0" {
		return "0"
	}
	return text
}

// Percent returns a share as a percentage. Only zero is shown as zero.
func Percent(share float64) string {
	switch {
	case share == 0:
		return "0%"
	case share < 0.0001:
		return "<0.01%"
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}

// Seconds returns a time to about three digits, with its unit.
func Seconds(seconds float64) string {
	places := 1
	if seconds < 1 {
		places = 3
	} else if seconds < 10 {
		places = 2
	}
	return strconv.FormatFloat(seconds, 'f', places, 64) + " s"
}

// Count returns a number of things, with the noun in the plural unless there is one.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
