package lower

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"asgc/compile/internal/load"
	"asgc/compile/ir"
	"asgc/lang"
)

// changes are Changes whose names are all known.
type changes struct {
	set     map[string]string
	weights map[string]ir.Value
	off     map[string]bool
}

func (l *lowerer) readChanges(wanted Changes) {
	l.changes = changes{set: map[string]string{}, weights: map[string]ir.Value{}, off: map[string]bool{}}
	var params, rules, goals []string
	for _, p := range l.program.Params {
		params = append(params, p.Syntax.Name.Text)
	}
	for _, rule := range l.program.Rules {
		if rules = append(rules, rule.Syntax.Name.Value); !rule.Verb.Hard() {
			goals = append(goals, rule.Syntax.Name.Value)
		}
	}
	for _, written := range slices.Sorted(maps.Keys(wanted.Set)) {
		if name, ok := l.among(params, written, "--set", "parameter"); ok {
			l.changes.set[name] = wanted.Set[written]
		}
	}
	for _, written := range slices.Sorted(maps.Keys(wanted.Weights)) {
		if slices.Contains(rules, written) && !slices.Contains(goals, written) {
			l.report.Add(lang.Diagnostic{
				File: "--weight", Message: fmt.Sprintf("%q is a hard rule, which has no weight", written), Hint: "to drop it, use --off",
			})
		} else if name, ok := l.among(goals, written, "--weight", "goal"); ok {
			if values, ok := l.parse("--weight", name, wanted.Weights[written], load.Type{Type: numberType}); ok {
				l.changes.weights[name] = values[0]
			}
		}
	}
	for _, written := range wanted.Off {
		if name, ok := l.among(rules, written, "--off", "rule or goal"); ok {
			l.changes.off[name] = true
		}
	}
}

// among finds a name that an option gives, or reports that the model has none such.
func (l *lowerer) among(names []string, written, option, kind string) (string, bool) {
	const mostListed = 8
	name := norm.NFC.String(written)
	if slices.Contains(names, name) {
		return name, true
	}
	hint := lang.Hint(name, names)
	if hint == "" && len(names) > 0 && len(names) <= mostListed {
		quoted := make([]string, len(names))
		for i, other := range names {
			quoted[i] = strconv.Quote(other)
		}
		hint = "it has " + strings.Join(quoted, ", ")
	}
	l.report.Add(lang.Diagnostic{File: option, Message: fmt.Sprintf("the model has no %s %q", kind, name), Hint: hint})
	return "", false
}

// parse reads the value that an option gives a name: the members of a set, or exactly one scalar.
func (l *lowerer) parse(option, name, text string, t load.Type) ([]ir.Value, bool) {
	values, err := l.loader.Parse(text, t)
	if err == nil && !t.Set && (len(values) == 0 || values[0].Blank()) {
		if values = []ir.Value{{}}; !t.Optional {
			err = errors.New("the value is empty")
		}
	}
	if err != nil {
		d := diagnosticOf(err)
		d.File = fmt.Sprintf("%s %q", option, name)
		l.report.Add(d)
	}
	return values, err == nil
}

// diagnosticOf keeps the hint of an error from the loader apart from its message.
func diagnosticOf(err error) lang.Diagnostic {
	if d, ok := errors.AsType[lang.Diagnostic](err); ok {
		return d
	}
	return lang.Diagnostic{Message: err.Error()}
}
