package load

import (
	"bytes"
	"slices"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"asgc/compile/ir"
)

// arrange puts an entity's rows in the order of its "ordered by" field.
func (l *Loader) arrange(e *Entity, ros *roster) bool {
	var order []int
	index := slices.IndexFunc(e.Fields, func(f Field) bool { return f.Name == e.OrderedBy })
	switch {
	case e.OrderedBy == "id" && (index < 0 || e.Fields[index].Type.Kind == ir.KindText):
		order = l.orderTexts(e.Into.IDs)
	case index < 0 || e.Fields[index].Type.Set:
		return true // The checker reports this.
	case e.Fields[index].Type.Entity != e.Into && l.failed[e.Fields[index].Type.Entity]:
		return false
	default:
		var key ir.Field
		r := l.newReport(ros.Table)
		if l.readField(r, e, ros, index, &key); r.errors > 0 {
			return l.submit(r)
		}
		order = l.Order(key.Values, e.Fields[index].Type.Kind)
	}
	ids, rows := slices.Clone(e.Into.IDs), slices.Clone(ros.rows)
	for i, from := range order {
		e.Into.IDs[i], ros.rows[i] = ids[from], rows[from]
	}
	delete(l.indices, e.Into)
	return true
}

// Order returns the positions of values from least to greatest, with blanks
// last and ties as they stand. Texts are in the order of a dictionary, in which
// M2 comes before M10.
func (l *Loader) Order(values []ir.Value, kind ir.Kind) []int {
	if kind == ir.KindText {
		texts := make([]string, len(values))
		for i, v := range values {
			if !v.Blank() {
				texts[i] = l.texts[v.N]
			}
		}
		return l.orderTexts(texts)
	}
	return sorted(len(values), func(i int) bool { return values[i].Blank() }, func(a, b int) int { return values[a].Compare(values[b]) })
}

func (l *Loader) orderTexts(texts []string) []int {
	var buffer collate.Buffer
	collator := collate.New(language.Und, collate.Numeric)
	keys := make([][]byte, len(texts))
	for i := 0; i < len(texts) && (i%256 != 0 || l.ctx.Err() == nil); i++ {
		keys[i] = collator.KeyFromString(&buffer, texts[i])
	}
	return sorted(len(texts), func(i int) bool { return texts[i] == "" }, func(a, b int) int { return bytes.Compare(keys[a], keys[b]) })
}

func sorted(count int, blank func(int) bool, compare func(a, b int) int) []int {
	var order, blanks []int
	for i := range count {
		if blank(i) {
			blanks = append(blanks, i)
		} else {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		if c := compare(a, b); c != 0 {
			return c
		}
		return a - b
	})
	return append(order, blanks...)
}
