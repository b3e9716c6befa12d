package load

import (
	"iter"
	"slices"
	"strings"
	"sync"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// A parser reads the cells of one column or matrix as values of a type.
type parser struct {
	loader *Loader
	typ    Type
	table  *table.Table // or nil
	ids    *index       // for an entity type

	// excuse, if it is set, may let a set do without a member that is at fault.
	excuse func(*complaint) bool

	// What settles a cell in doubt. The cells are walked only when one is.
	column, neighbours iter.Seq[string]
	semicolons, tabs   bool // the file's delimiter
	provenMark         func() (mark byte, both bool)
	allEndInZeros      func() bool
	provenOrder        func() (dateOrder, *complaint)
	pointsAreColons    func() bool
	phrases            func() *phrasebook // for a set

	// What the cells so far have shown.
	at          cell // the one being read
	seen        [styles]sighting
	trustPoints bool // 1.234 is a decimal
	zone        string
	warning     *complaint // not yet collected
	warned      bool
}

// newParser returns a parser for cells of t, which may be nil. Its column is
// all the cells that it will be given, and its neighbours those of the same
// sort in the table; both hold only what was written as text.
func (l *Loader) newParser(typ Type, t *table.Table, column, neighbours iter.Seq[string]) *parser {
	p := &parser{loader: l, typ: typ, table: t, column: column, neighbours: neighbours}
	if typ.Set {
		p.column, p.phrases = membersIn(column), sync.OnceValue(func() *phrasebook { return newPhrasebook(column) })
	}
	if typ.Kind == ir.KindEntity {
		p.ids = l.index(typ.Entity)
	}
	p.semicolons, p.tabs = t != nil && t.Delimiter == ';', t != nil && t.Delimiter == '\t'
	p.provenMark, p.allEndInZeros, p.provenOrder = sync.OnceValues(p.findMark), sync.OnceValue(p.findZeros), sync.OnceValues(p.findOrder)
	p.pointsAreColons = sync.OnceValue(p.findPointedClocks)
	return p
}

func noCells(func(string) bool) {}

// textCells walks the cells that were written as text in some rows, and in some ascending columns.
func (l *Loader) textCells(t *table.Table, rows []int32, columns ...int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i, row := range rows {
			if i%256 == 0 && l.ctx.Err() != nil {
				return
			}
			for _, column := range columns {
				if column >= t.Width(int(row)) {
					break
				}
				if text := t.Cell(int(row), column); text != "" && t.Kind(int(row), column) == table.Text && !yield(text) {
					return
				}
			}
		}
	}
}

// warn keeps the first warning about the column.
func (p *parser) warn(c *complaint) {
	if !p.warned {
		p.warning, p.warned = c.asWarning(), true
	}
}

// tell reports what the parser had to say of the cell it was last given.
func (p *parser) tell(r *report, row int, column string, c *complaint) {
	r.add(row, column, p.warning)
	r.add(row, column, c)
	p.warning = nil
}

var (
	// noAnswers are the ways to say that there is no value, or no member.
	noAnswers = strings.Split("NA|N/A|n.a.|NaN|null|none|nil|nobody|no one|no-one|noone|nothing|not applicable|no answer|no preference|no preferences|-|--|–|—", "|")
	// anyAnswers say so only of a single value. Of a set they may mean every member.
	anyAnswers = strings.Split("any|either|don't mind|don’t mind|don't care|don’t care|no opinion", "|")
)

// isEmpty reports whether a cell holds no value. Where anything but a text may
// be blank, the usual ways to say so count too.
func (p *parser) isEmpty(text string) bool { return text == "" || p.typ.Optional && p.saysBlank(text) }

// saysBlank reports whether a cell says that it has no value, and is not a value itself.
func (p *parser) saysBlank(text string) bool {
	if p.typ.Kind == ir.KindText || isDigit(text[0]) || !isAmong(text, noAnswers) && (p.typ.Set || !isAmong(text, anyAnswers)) {
		return false
	}
	_, isTruth := truthOf(text)
	return (p.ids == nil || !p.ids.has(text)) && (p.typ.Kind != ir.KindBool || !isTruth)
}

// empty returns the value of an empty cell where there is no default.
func (p *parser) empty() (ir.Value, *complaint) {
	switch {
	case p.typ.Optional:
		return ir.Value{}, nil
	case p.typ.Kind == ir.KindBool:
		return ir.Truth(false), nil
	}
	return ir.Value{}, complain("the cell is empty, want %s", p.wanted()).
		advise("fill it in, or give the field a default (= …) or let it be blank (?)")
}

// scalar parses a cell that is not empty.
func (p *parser) scalar(text string, kind table.Kind) (ir.Value, *complaint) {
	value, c := p.parse(text, kind)
	if c != nil && !p.typ.Set && p.saysBlank(text) {
		c.advise("to read it as a blank, put ? after the type")
	}
	return value, c
}

func (p *parser) parse(text string, kind table.Kind) (ir.Value, *complaint) {
	if kind >= table.List || text[0] == '#' {
		if c := unusable(text, kind); c != nil {
			return ir.Value{}, c
		}
	}
	switch p.typ.Kind {
	case ir.KindNumber:
		return p.number(text, kind)
	case ir.KindText:
		return p.loader.intern(text), nil
	case ir.KindBool:
		return p.truth(text)
	case ir.KindEntity:
		if i, ok := p.ids.find(text); ok {
			return ir.Int(int64(i)), nil
		}
		return ir.Value{}, p.ids.unknown(text)
	}
	return p.moment(text, kind)
}

// formulaErrors are what spreadsheets export in place of a formula's result.
var formulaErrors = strings.Fields("#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #NV #WERT! #BEZUG! #VALEUR!")

// unusable complains of a cell that holds no single value of any type.
func unusable(text string, kind table.Kind) *complaint {
	switch {
	case kind == table.Failed || strings.HasPrefix(text, "#") && slices.Contains(formulaErrors, text):
		return complain("the cell holds the formula error %s", table.Quote(text)).advise("mend the formula, or type a value")
	case kind == table.Uncomputed:
		return complain("the formula was saved without its result").
			advise("open the workbook in a spreadsheet program and save it again").once()
	case kind == table.List:
		return complain("got an array, want a single value")
	case kind == table.Nested:
		return complain("got %s, want a single value or an array of them", text)
	}
	return nil
}

func (p *parser) wanted() string {
	switch {
	case p.typ.Kind == ir.KindEntity:
		return "the id of one " + p.typ.Entity.Name
	case p.typ.Whole && p.typ.Kind == ir.KindNumber:
		return "a whole number"
	}
	return map[ir.Kind]string{
		ir.KindBool: "yes or no", ir.KindNumber: "a number", ir.KindText: "text", ir.KindDate: "a date such as 2026-01-31",
		ir.KindTime: "a time such as 14:30", ir.KindDateTime: "a date and time such as 2026-01-31 14:30",
	}[p.typ.Kind]
}

func (p *parser) mismatch(text string) *complaint {
	return complain("got %s, want %s", table.Quote(text), p.wanted())
}

// values parses a cell that is not empty as one value, or as the members of a set.
func (p *parser) values(text string, kind table.Kind) ([]ir.Value, *complaint) {
	if p.typ.Set {
		return p.appendSet(nil, text, kind)
	}
	value, c := p.scalar(text, kind)
	return []ir.Value{value}, c
}

// Parse reads a text from outside any table, such as a --set value, as one
// value or as the members of a set. The error is a lang.Diagnostic without a place.
func (l *Loader) Parse(text string, typ Type) ([]ir.Value, error) {
	text = table.Clean(text)
	p := l.newParser(typ, nil, slices.Values([]string{text}), noCells)
	switch {
	case typ.Set && text == "":
		return nil, nil
	case typ.Optional && p.isEmpty(text):
		return []ir.Value{{}}, nil
	case typ.Kind == ir.KindText && !typ.Set:
		return []ir.Value{l.intern(text)}, nil
	case text == "":
		return nil, p.mismatch(text).diagnostic()
	}
	values, c := p.values(text, table.Text)
	if c != nil {
		return nil, c.diagnostic()
	}
	if p.warning != nil {
		l.record(Problem{Diagnostic: p.warning.diagnostic()})
	}
	return values, nil
}
