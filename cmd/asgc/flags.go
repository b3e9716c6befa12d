package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v3"

	"asgc/lang"
)

// A flagValue parses a flag each time that it is given.
type flagValue struct {
	parse   func(string) error
	choices []string // for shell completion; without any, file names are offered
}

func (v *flagValue) Set(text string) error { return v.parse(text) }
func (v *flagValue) String() string        { return "" }
func (v *flagValue) Get() any              { return nil }

// newFlag returns a flag that takes a value. A word of the usage in back quotes
// stands for that value in the help.
func newFlag(name, usage string, parse func(string) error, choices ...string) cli.Flag {
	return &cli.GenericFlag{Name: name, Usage: usage, Value: &flagValue{parse, choices}, HideDefault: true}
}

var errEmpty = errors.New("it is empty")

func textFlag(name, usage string, into *string, suggestions ...string) cli.Flag {
	return newFlag(name, usage, func(text string) error {
		if *into = text; text == "" {
			return errEmpty
		}
		return nil
	}, suggestions...)
}

// listFlag may repeat. Its values may hold commas.
func listFlag(name, usage string, into *[]string) cli.Flag {
	return newFlag(name, usage, func(text string) error {
		if *into = append(*into, text); text == "" {
			return errEmpty
		}
		return nil
	})
}

func choiceFlag(name, usage string, into *string, choices ...string) cli.Flag {
	return newFlag(name, usage, func(text string) error {
		*into = text
		return checkChoice(text, choices)
	}, choices...)
}

func checkChoice(text string, choices []string) error {
	if slices.Contains(choices, text) {
		return nil
	}
	return errors.New(withHint("want "+oneOf(choices), lang.Hint(text, choices)))
}

func oneOf(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// pairFlag takes name=value and may repeat. The index function finds the "="
// that divides them, since one of the two may hold another.
func pairFlag(name, usage string, into *map[string]string, index func(text, sign string) int) cli.Flag {
	return newFlag(name, usage, func(text string) error {
		at := index(text, "=")
		if at <= 0 {
			return errors.New("want name=value")
		}
		if *into == nil {
			*into = map[string]string{}
		}
		(*into)[strings.TrimSpace(text[:at])] = text[at+1:]
		return nil
	})
}

// countFlag takes a positive whole number, which may be written as 1e6.
func countFlag[T int | int64](name, usage string, into *T) cli.Flag {
	return newFlag(name, usage, func(text string) error {
		n, err := strconv.ParseFloat(text, 64)
		if err != nil || n < 1 || n > 1<<53 || n != math.Trunc(n) {
			return errors.New("want a whole number, at least 1")
		}
		*into = T(n)
		return nil
	})
}

func numberFlag(name, usage string, into **float64) cli.Flag {
	return newFlag(name, usage, func(text string) error {
		n, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
			return errors.New("want a number")
		}
		*into = &n
		return nil
	})
}

// durationFlag takes a positive time. A bare number is seconds.
func durationFlag(name, usage string, into *time.Duration) cli.Flag {
	return newFlag(name, usage, func(text string) error {
		if seconds, err := strconv.ParseFloat(text, 64); err == nil {
			text = fmt.Sprintf("%.9fs", seconds)
		}
		duration, err := time.ParseDuration(text)
		if err != nil || duration <= 0 {
			return errors.New("want a positive time, such as 10s, 2m or 0.5")
		}
		*into = duration
		return nil
	})
}
