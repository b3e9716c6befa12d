package backends

import (
	"fmt"
	"strconv"
	"strings"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/model/words"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Breach is a rule, or the sizes of one side of an assign, that an assignment breaks.
type Breach struct {
	Rule  string `json:"rule"`  // the rule's name, or a side such as "Match.panel: {3, 5}"
	Count int    `json:"count"` // how often it is broken
	Cases []Case `json:"cases"` // the first hundred
}

// A Case is one way in which a rule is broken.
type Case struct {
	Who  map[string]string `json:"who"`  // each name that the rule binds, and its id or value
	Text string            `json:"text"` // the same in words, such as "Match M1, Judge J4"
}

// breaches lists the broken sizes, then the broken rules.
func breaches(m *ir.Model, a ir.Assignment, report *eval.Report) []Breach {
	var list []Breach
	var last *ir.Role
	for _, misfit := range report.Misfits {
		role := &misfit.Assign.Roles[misfit.Side]
		if role != last {
			list, last = append(list, Breach{Rule: words.Side(role)}), role
		}
		list[len(list)-1].add(func() Case { return misfitCase(role, misfit, "has") })
	}
	for _, breach := range report.Breaches {
		list = append(list, ruleBreach(m, a, breach))
	}
	return list
}

// add counts a case, and describes it if it is among the first.
func (b *Breach) add(describe func() Case) {
	if b.Count++; b.Count <= eval.MaxExamples {
		b.Cases = append(b.Cases, describe())
	}
}

func ruleBreach(m *ir.Model, a ir.Assignment, found eval.Breach) Breach {
	breach := Breach{Rule: found.Rule.Name}
	if opened := variant.Opened(m.AsWritten(found.Rule)); opened != found.Rule {
		eval.Bindings(m, a, opened, func(binding eval.Binding, _ ir.Value) {
			breach.add(func() Case { return bindingCase(m, binding) })
		})
		return breach
	}
	breach.Count = found.Count
	for _, binding := range found.Examples {
		breach.Cases = append(breach.Cases, bindingCase(m, binding))
	}
	return breach
}

func bindingCase(m *ir.Model, binding eval.Binding) Case {
	who := make(map[string]string, len(binding))
	parts := make([]string, len(binding))
	for i, bound := range binding {
		value := eval.Format(m, bound.Var.Type, bound.Value)
		who[bound.Var.Name] = value
		if entity := bound.Var.Type.Entity; entity != nil {
			parts[i] = entity.Name + " " + value
		} else {
			parts[i] = bound.Var.Name + " = " + value
		}
	}
	return Case{who, strings.Join(parts, ", ")}
}

func misfitCase(role *ir.Role, misfit eval.Misfit, verb string) Case {
	id := role.Owner.IDs[misfit.Owner]
	who := map[string]string{role.Owner.Name: id}
	text := fmt.Sprintf("%s %s %s %d", role.Owner.Name, id, verb, misfit.Size)
	if role.Per != "" {
		who[role.Per] = role.Labels[misfit.Block]
		text += fmt.Sprintf(" for %s %s", role.Per, role.Labels[misfit.Block])
	}
	return Case{who, text + ", want " + sizesInWords(role.Sizes[misfit.Owner])}
}

func sizesInWords(sizes ir.Sizes) string {
	if len(sizes) == 0 {
		return "a size from an empty range"
	}
	parts := make([]string, len(sizes))
	for i, span := range sizes {
		switch {
		case span.Least == span.Most:
			parts[i] = strconv.Itoa(span.Least)
		case span.Most >= ir.Unlimited:
			parts[i] = fmt.Sprintf("at least %d", span.Least)
		case span.Least == 0:
			parts[i] = fmt.Sprintf("at most %d", span.Most)
		default:
			parts[i] = fmt.Sprintf("%d to %d", span.Least, span.Most)
		}
	}
	return strings.Join(parts, " or ")
}
