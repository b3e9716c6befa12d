package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"asgc/backends"
	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/compile/eval"
	"asgc/compile/ir"
	"asgc/lang"
	"asgc/lang/ast"
)

// A Param is a parameter's field.
type Param struct {
	Name  string `json:"name"`
	Value string `json:"value"` // as set in the page, or ""
	Usual string `json:"usual"` // its value while the field is empty, if that is known
}

// A Rule is the switch of a rule or goal, and the field of a goal's weight.
type Rule struct {
	Name   string `json:"name"`
	Verb   string `json:"verb"`
	Goal   bool   `json:"goal"`
	Off    bool   `json:"off"`
	Weight string `json:"weight"` // as set in the page, or ""
	Usual  string `json:"usual"`  // the weight as the model writes it
}

// fields returns what can be set in a model, which need not compile.
func fields(file *lang.File, settings saved.Settings) (params []Param, rules []Rule) {
	if file == nil {
		return nil, nil
	}
	tree := file.Syntax()
	for _, statement := range tree.Statements {
		switch s := statement.(type) {
		case *ast.Param:
			params = append(params, Param{Name: s.Name.Text, Value: settings.Set[s.Name.Text]})
		case *ast.Rule:
			name, verb := s.Name.Value, s.Verb.Text
			rule := Rule{Name: name, Verb: verb, Off: settings.Off[name], Weight: settings.Weights[name], Usual: "1"}
			rule.Goal = verb != ir.Require.String() && verb != ir.Forbid.String()
			if s.Weight != nil {
				rule.Usual = tree.Source(s.Weight)
			}
			if verb != "show" {
				rules = append(rules, rule)
			}
		}
	}
	return params, rules
}

// declared returns the settings whose names the model has.
func declared(file *lang.File, settings saved.Settings) saved.Settings {
	kept := saved.Settings{}.Plus(saved.Settings{})
	params, rules := fields(file, settings)
	for _, param := range params {
		if value, set := settings.Set[param.Name]; set {
			kept.Set[param.Name] = value
		}
	}
	for _, rule := range rules {
		if weight, set := settings.Weights[rule.Name]; set && rule.Goal {
			kept.Weights[rule.Name] = weight
		}
		if rule.Off {
			kept.Off[rule.Name] = true
		}
	}
	return kept
}

// composed returns settings with their names in the Unicode form that models have.
func composed(s saved.Settings) saved.Settings {
	return saved.Settings{Set: composedKeys(s.Set), Weights: composedKeys(s.Weights), Off: composedKeys(s.Off)}
}

func composedKeys[T string | bool](byName map[string]T) map[string]T {
	out := map[string]T{}
	for name, value := range byName {
		out[norm.NFC.String(name)] = value
	}
	return out
}

// fields returns the scene's fields, each parameter with the value that the model and its tables give it.
func (s *scene) fields() ([]Param, []Rule) {
	params, rules := fields(s.latest.file, s.state.Settings)
	if s.working == nil {
		return params, rules
	}
	m := s.working.model.Checked()
	for i, param := range params {
		at := slices.IndexFunc(m.Params, func(p ir.Param) bool { return p.Name == param.Name })
		if _, set := s.working.applied.Set[param.Name]; at >= 0 && !set {
			params[i].Usual = paramText(m, m.Params[at])
		}
	}
	return params, rules
}

func paramText(m *ir.Model, p ir.Param) string {
	set := p.Type
	set.Set = true // one value prints as a set of one does
	return eval.Reading{Members: p.Values}.Text(m, set)
}

// A Setting is one field or switch, as the page changes it.
type Setting struct {
	Kind  string `json:"kind"` // "set", "weight", "off" or "on"; or "reset", for all of them
	Name  string `json:"name"`
	Value string `json:"value"` // "" gives a field its usual value
}

// apply returns settings with the change made, and what it does in words.
func (c Setting) apply(old saved.Settings) (saved.Settings, string, error) {
	s, value := old.Plus(saved.Settings{}), strings.TrimSpace(c.Value)
	put := func(values map[string]string, what string) string {
		if delete(values, c.Name); value == "" {
			return "reset " + what
		}
		values[c.Name] = value
		return "set " + what + " to " + value
	}
	switch c.Kind {
	case "set":
		return s, put(s.Set, c.Name), nil
	case "weight":
		return s, put(s.Weights, fmt.Sprintf("the weight of “%s”", c.Name)), nil
	case "off":
		s.Off[c.Name] = true
		return s, fmt.Sprintf("switch off “%s”", c.Name), nil
	case "on":
		delete(s.Off, c.Name)
		return s, fmt.Sprintf("switch on “%s”", c.Name), nil
	case "reset":
		return saved.Settings{}, "reset the settings", nil
	}
	return s, "", fmt.Errorf("there is no kind of setting %q", c.Kind)
}

// Set changes a parameter, a weight or a switch. It refuses a value that cannot be read.
func (w *Workspace) Set(revision int, change Setting) error {
	return w.edit(revision, func(next *scene) error {
		settings, label, err := change.apply(next.state.Settings)
		if err != nil {
			return err
		}
		next.state = next.state.With(label, next.state.Plan, settings)
		stamp := w.stamp
		w.rebuild(w.ctx, next)
		for _, d := range next.latest.diagnostics {
			if d.File == fmt.Sprintf("--%s %q", change.Kind, change.Name) && !d.Warning {
				w.stamp, d.File = stamp, change.Name // the files that were just read are not taken over
				return d
			}
		}
		return nil
	})
}

// longestSearch is the longest time limit, in seconds: a day.
const longestSearch = 24 * 60 * 60

// SetSearch changes how searches are run.
func (w *Workspace) SetSearch(revision int, search saved.Search) error {
	if err := checkSearch(search); err != nil {
		return err
	}
	return w.edit(revision, func(next *scene) error {
		next.state.Search = search
		return nil
	})
}

func checkSearch(search saved.Search) error {
	if names := backends.Names(); !slices.Contains(names, cmp.Or(search.Backend, names[0])) {
		return fmt.Errorf("there is no back end %q", search.Backend)
	}
	if search.Seconds < 0 || search.Seconds > longestSearch {
		return errors.New("the time limit must be positive, and at most a day")
	}
	return nil
}

// flagsOf returns the flags that make some settings, as words.
func flagsOf(s saved.Settings) []string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(s.Set)) {
		words = append(words, "--set", name+"="+s.Set[name])
	}
	for _, name := range slices.Sorted(maps.Keys(s.Weights)) {
		words = append(words, "--weight", name+"="+s.Weights[name])
	}
	for _, name := range slices.Sorted(maps.Keys(s.Off)) {
		words = append(words, "--off", name)
	}
	return words
}
