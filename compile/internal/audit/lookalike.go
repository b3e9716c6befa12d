package audit

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"maps"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/cases"

	"asgc/compile/internal/report"
	"asgc/compile/ir"
	"asgc/lang"
)

// A spelling is a text and the first place where it stands: a field, a matrix, or else a literal.
type spelling struct {
	text   int64
	field  *ir.Field
	matrix *ir.Matrix
	index  int64  // the field's entity, or the matrix's cell
	at     ir.Pos // of a literal
}

// A speller finds texts that differ only in case or spaces among those that meet.
type speller struct {
	*Auditor
	// family has, for each text that has a lookalike anywhere, the first of them.
	family map[int64]int64
	// spellings has those texts of each field and matrix, each once.
	spellings map[origin][]spelling
	warned    map[[2]int64]bool
}

// An origin is a field or a matrix.
type origin struct {
	field  *ir.Field
	matrix *ir.Matrix
}

// Lookalikes warns of texts that differ only in case or spaces, within one
// field or matrix, or in those and the literals that some rule compares.
func (a *Auditor) Lookalikes() {
	s := speller{Auditor: a, family: families(a.model.Texts), spellings: map[origin][]spelling{}, warned: map[[2]int64]bool{}}
	if len(s.family) == 0 {
		return
	}
	for _, entity := range a.model.Entities {
		for _, field := range entity.Fields {
			// What is generated repeats texts that are looked at where they stand.
			if field.Type.Kind == ir.KindText && (field.Name != "id" || !entity.Generated) {
				s.compare([]*ir.Expr{{Field: field}})
			}
		}
	}
	for _, matrix := range a.model.Matrices {
		if matrix.Type.Kind == ir.KindText {
			s.compare([]*ir.Expr{{Matrix: matrix}})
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

// families groups the texts that look alike. It goes by a hash of 64 bits, so as to
// keep no second copy of every text; a clash could at worst give a needless warning.
func families(texts []string) map[int64]int64 {
	family, first := map[int64]int64{}, make(map[uint64]int32, len(texts))
	seed := maphash.MakeSeed()
	var key []byte
	for i, text := range texts {
		key = appendLook(key[:0], text, false)
		hash := maphash.Bytes(seed, key)
		if head, known := first[hash]; known {
			family[int64(head)], family[int64(i)] = int64(head), int64(head)
		} else {
			first[hash] = int32(i)
		}
	}
	return family
}

// appendLook appends a text in one case and without spaces, except where they part two
// numbers. Folded says that its letters beyond ASCII are in that case already.
func appendLook(key []byte, text string, folded bool) []byte {
	start := len(key)
	for i := range len(text) {
		switch c := text[i]; {
		case c >= utf8.RuneSelf && !folded:
			return appendLook(key[:start], cases.Fold().String(text), true)
		case 'A' <= c && c <= 'Z':
			key = append(key, c-'A'+'a')
		case c > ' ' || i+1 < len(text) && len(key) > start && isDigit(key[len(key)-1]) && isDigit(text[i+1]):
			key = append(key, max(c, ' '))
		}
	}
	return key
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// sources returns the fields, matrices and constants that a text, or a set of texts, comes from.
func (a *Auditor) sources(e *ir.Expr) []*ir.Expr {
	switch e.Op {
	case ir.OpField, ir.OpLookup, ir.OpConst, ir.OpConstSet:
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

// compare goes through the texts of the fields and matrices, and then the constants.
func (s *speller) compare(sources []*ir.Expr) {
	var data, literals []spelling
	for _, e := range sources {
		if e.Field != nil || e.Matrix != nil {
			data = append(data, s.spellingsIn(origin{e.Field, e.Matrix})...)
			continue
		}
		for _, v := range append([]ir.Value{e.Value}, e.Members...) {
			if _, alike := s.family[v.N]; alike && !v.Blank() {
				literals = append(literals, spelling{text: v.N, at: e.Pos})
			}
		}
	}
	heads := map[int64]spelling{}
	for _, here := range append(data, literals...) {
		first, known := heads[s.family[here.text]]
		pair := [2]int64{min(first.text, here.text), max(first.text, here.text)}
		if !known {
			heads[s.family[here.text]] = here
		} else if first.text != here.text && !s.warned[pair] && len(s.warned) < lang.MaxDiagnostics {
			s.warned[pair] = true
			s.warn(first, here)
		}
	}
}

func (s *speller) spellingsIn(o origin) []spelling {
	found, known := s.spellings[o]
	if known {
		return found
	}
	seen := map[int64]bool{}
	see := func(index int64, values ...ir.Value) {
		for _, v := range values {
			if _, alike := s.family[v.N]; alike && !v.Blank() && !seen[v.N] {
				seen[v.N], found = true, append(found, spelling{text: v.N, field: o.field, matrix: o.matrix, index: index})
			}
		}
	}
	if o.field != nil {
		for row, v := range o.field.Values {
			see(int64(row), v)
		}
		for row, set := range o.field.Sets {
			see(int64(row), set...)
		}
	} else {
		for cell, v := range o.matrix.Cells {
			see(int64(cell), v)
		}
		for _, cell := range slices.Sorted(maps.Keys(o.matrix.Sparse)) {
			see(cell, o.matrix.Sparse[cell])
		}
	}
	s.spellings[o] = found
	return found
}

func (s *speller) warn(first, here spelling) {
	hint := "they count as different values; if they are one, spell them alike"
	if here.field != nil && here.field == first.field && here.field.Name == "id" {
		hint = fmt.Sprintf("each counts as one %s; if they are the same, delete a row, or write `keep last` before the \"{\" to let the later count",
			here.field.Owner.Name)
	}
	other := fmt.Sprintf("%q", s.model.Texts[first.text])
	if first.place() != "" {
		other += " (" + first.place() + ")"
	}
	message := fmt.Sprintf("%q differs from %s only in case or spaces", s.model.Texts[here.text], other)
	if here.place() == "" {
		s.report.Warn(report.Span(here.at), hint, "%s", message)
		return
	}
	s.report.Add(lang.Diagnostic{Warning: true, Place: here.place(), Message: message, Hint: hint})
}

// place names where a spelling stands in the data, and is "" for a literal.
func (s spelling) place() string {
	switch m := s.matrix; {
	case s.field != nil:
		return fieldCell(s.field, int(s.index))
	case m != nil:
		width := int64(m.Columns.Len())
		return fmt.Sprintf("%s, %s[%q, %q]", m.Source, m.Name, m.Rows.IDs[s.index/width], m.Columns.IDs[s.index%width])
	}
	return ""
}

// fieldCell names the place that a field's value for one entity is read from.
func fieldCell(field *ir.Field, index int) string {
	owner := field.Owner
	if owner.Rows == nil {
		return fmt.Sprintf("%s %q, field %q", owner.Name, owner.IDs[index], field.Name)
	}
	return fmt.Sprintf("%s, row %d, column %q", owner.Source, owner.Rows[index], cmp.Or(field.Column, field.Name))
}
