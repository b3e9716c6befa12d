package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/cases"

	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang"
)

// A spelling is a text and the first place where it stands.
type spelling struct {
	text  int64
	field *ir.Field // nil for a literal
	row   int
	at    ir.Pos // of a literal
}

// A speller finds texts that differ only in case or spaces among those that meet.
type speller struct {
	*Auditor
	fold   cases.Caser
	first  map[string]spelling // by folded text
	seen   map[int64]bool
	warned map[[2]int64]bool
}

// lookalikes warns of texts that differ only in case or spaces, within one
// field or in fields and literals that some rule compares.
func (a *Auditor) lookalikes() {
	s := speller{Auditor: a, fold: cases.Fold(), warned: map[[2]int64]bool{}}
	for _, entity := range a.model.Entities {
		for _, field := range entity.Fields {
			if field.Type.Kind == ir.KindText && field.Name != "id" {
				s.compare([]*ir.Expr{{Field: field}})
			}
		}
	}
	for _, rule := range a.model.Rules {
		inspectRule(rule, func(e *ir.Expr) {
			meets := e.Op == ir.OpEq || e.Op == ir.OpIn || e.Op == ir.OpIntersect || e.Op == ir.OpDifference
			if meets && e.Args[0].Type.Kind == ir.KindText && a.ctx.Err() == nil {
				s.compare(slices.Concat(a.sources(e.Args[0]), a.sources(e.Args[1])))
			}
		})
	}
}

// sources returns the fields and constants that a text, or a set of texts, comes from.
func (a *Auditor) sources(e *ir.Expr) []*ir.Expr {
	switch e.Op {
	case ir.OpField, ir.OpConst, ir.OpConstSet:
		return []*ir.Expr{e}
	case ir.OpVar:
		return a.sources(a.SetOf(e.Var))
	}
	var all []*ir.Expr
	for _, arg := range e.Args {
		if arg.Type.Kind == ir.KindText {
			all = append(all, a.sources(arg)...)
		}
	}
	return all
}

// compare goes through the texts of the fields, and then the constants.
func (s *speller) compare(sources []*ir.Expr) {
	s.first, s.seen = map[string]spelling{}, map[int64]bool{}
	for _, e := range sources {
		if e.Field == nil {
			continue
		}
		for row, v := range e.Field.Values {
			s.see(v, spelling{field: e.Field, row: row})
		}
		for row, set := range e.Field.Sets {
			for _, v := range set {
				s.see(v, spelling{field: e.Field, row: row})
			}
		}
	}
	for _, e := range sources {
		for _, v := range append([]ir.Value{e.Value}, e.Members...) {
			s.see(v, spelling{at: e.Pos})
		}
	}
}

func (s *speller) see(v ir.Value, here spelling) {
	if v.Blank() || s.seen[v.N] {
		return
	}
	here.text, s.seen[v.N] = v.N, true
	key := s.fold.String(strings.Join(strings.Fields(s.model.Texts[v.N]), ""))
	first, known := s.first[key]
	if !known {
		s.first[key] = here
		return
	}
	pair := [2]int64{min(first.text, v.N), max(first.text, v.N)}
	if !s.warned[pair] && len(s.warned) < lang.MaxDiagnostics {
		s.warned[pair] = true
		s.warn(first, here)
	}
}

func (s *speller) warn(first, here spelling) {
	const hint = "they count as different values; if they are one, spell them alike"
	other := fmt.Sprintf("%q", s.model.Texts[first.text])
	if first.field != nil {
		other += " (" + fieldCell(first.field, first.row) + ")"
	}
	message := fmt.Sprintf("%q differs from %s only in case or spaces", s.model.Texts[here.text], other)
	if here.field == nil {
		s.report.Warn(report.Span(here.at), hint, "%s", message)
		return
	}
	s.report.Add(lang.Diagnostic{Warning: true, Place: fieldCell(here.field, here.row), Message: message, Hint: hint})
}

// fieldCell names the place that a field's value for one entity is read from.
func fieldCell(field *ir.Field, index int) string {
	owner := field.Owner
	if owner.Rows == nil {
		return fmt.Sprintf("%s %q, field %q", owner.Name, owner.IDs[index], field.Name)
	}
	return fmt.Sprintf("%s, row %d, column %q", owner.Source, owner.Rows[index], cmp.Or(field.Column, field.Name))
}
