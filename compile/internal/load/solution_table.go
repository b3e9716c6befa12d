package load

import (
	"slices"
	"strings"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

// A pairSheet is a table with one row for each (item, group) pair.
type pairSheet struct {
	*sheet
	loader    *Loader
	model     *ir.Model
	report    *report
	columns   [][2]int // for each assign and side; noColumn on both if it is left out
	forbidden int
}

var forbiddenHeaders = []string{"forbidden", "forbid"}

// sideHeaders returns the headers under which the ids of one side of an assign
// may stand, the one that asgc writes before those that people might.
func sideHeaders(m *ir.Model, assign *ir.Assign, side ir.Side) []string {
	entity, members := assign.Roles[side].Owner, &assign.Roles[side.Other()]
	twin := assign.Roles[ir.ItemSide].Owner == assign.Roles[ir.GroupSide].Owner
	fieldIsUnique := true
	for _, other := range m.Assigns {
		if other != assign {
			twin = twin || other.Roles[side].Owner == entity && other.Roles[side.Other()].Owner == members.Owner ||
				other.Roles[side.Other()].Owner == entity && other.Roles[side].Owner == members.Owner
			fieldIsUnique = fieldIsUnique && other.Roles[ir.ItemSide].Name != members.Name && other.Roles[ir.GroupSide].Name != members.Name
		}
	}
	var headers []string
	if side == ir.ItemSide {
		headers = append(headers, assign.Name())
	}
	if side == ir.GroupSide || !twin {
		headers = append(headers, entity.Name, entity.Name+" id", entity.Name+" name", entity.Name+"s")
	}
	if fieldIsUnique && (side == ir.ItemSide || !twin) {
		headers = append(headers, members.Name)
	}
	if len(m.Assigns) == 1 {
		headers = append(headers, [...]string{ir.ItemSide: "item", ir.GroupSide: "group"}[side])
	}
	return headers
}

// openPairs finds the columns of a table. It returns nil if they are of no use.
func (x *resolver) openPairs(t *table.Table) (*pairSheet, *report) {
	wanted := slices.Clone(forbiddenHeaders)
	for _, assign := range x.model.Assigns {
		wanted = slices.Concat(wanted, sideHeaders(x.model, assign, ir.ItemSide), sideHeaders(x.model, assign, ir.GroupSide))
	}
	s, r := x.loader.openSheet(t, wanted)
	if s == nil {
		return nil, x.report
	}
	ps := &pairSheet{sheet: s, loader: x.loader, model: x.model, report: r, forbidden: s.column(r, false, forbiddenHeaders...)}
	for _, assign := range x.model.Assigns {
		group := s.column(r, true, sideHeaders(x.model, assign, ir.GroupSide)...)
		items := slices.DeleteFunc(sideHeaders(x.model, assign, ir.ItemSide), func(header string) bool {
			return slices.Equal(s.matches(header), []int{group})
		})
		ps.columns = append(ps.columns, [2]int{ir.ItemSide: s.column(r, true, items...), ir.GroupSide: group})
	}
	if ps.checkColumns(x.SolutionOptions); r.errors > 0 {
		return nil, r
	}
	return ps, r
}

func (ps *pairSheet) used() []int {
	used := []int{ps.forbidden}
	for _, columns := range ps.columns {
		used = append(used, columns[:]...)
	}
	return used
}

// checkColumns reports the columns that are missing. A partial solution needs those of only one assign.
func (ps *pairSheet) checkColumns(options SolutionOptions) {
	complete := func(columns [2]int) bool { return !slices.Contains(columns[:], noColumn) }
	partial := (options.Lenient || options.Pins) && slices.ContainsFunc(ps.columns, complete)
	used := ps.used()
	for i, assign := range ps.model.Assigns {
		for _, side := range []ir.Side{ir.GroupSide, ir.ItemSide} {
			if ps.columns[i][side] != noColumn {
				continue
			}
			headers := sideHeaders(ps.model, assign, side)
			name := headers[0]
			if slices.Contains(headers, assign.Roles[side].Owner.Name) {
				name = assign.Roles[side].Owner.Name
			}
			c := ps.missing(name, used)
			if c.warning = partial; !options.Pins || !partial || lang.Hint(name, ps.spare(used)) != "" {
				ps.report.add(ps.headerRow(), "", c)
			}
		}
		if !complete(ps.columns[i]) {
			ps.columns[i] = [2]int{noColumn, noColumn}
		}
	}
	// A slip in this header would fix the very pairs that were to be forbidden.
	spare := slices.DeleteFunc(ps.spare(used), func(name string) bool { return strings.Contains(name, ".") })
	if hint := lang.Hint("forbidden", spare); options.Pins && ps.forbidden == noColumn && hint != "" {
		ps.report.add(ps.header, "", complain(`there is no column "forbidden"`).advise("%s", hint))
	}
}

// warnOfIgnored names the columns that are not read but may change what a row means:
// those with more items in them and, among pins, any that is no remark or entity's field.
func (ps *pairSheet) warnOfIgnored(pins bool) {
	judged := map[int]bool{}
	for _, column := range ps.used() {
		judged[column] = true
	}
	for row := ps.header + 1; row < min(ps.Len(), ps.header+sampleRows); row++ {
		for column := range ps.Width(row) {
			text := ps.Cell(row, column)
			if text == "" || judged[column] || ps.holdsRemarks(column) || ps.isField(ps.name(column)) {
				continue
			}
			_, isTruth := truthOf(text)
			c := complain("the column is not read").asWarning()
			switch {
			case !isDigits(text) && ps.isItem(text) && (ps.name(column) == "" || strings.ContainsAny(ps.name(column), "0123456789")):
				c.advise("to add %s to the group, give it a row of its own, or write the ids in one cell with semicolons between them", table.Quote(text))
			case pins && (ps.name(column) != "" || isTruth && !isDigits(text)):
				c.message += ", so it has no say in which pairs are fixed"
				c.advise(`to forbid the pairs that it marks, head it "forbidden"; if it is a remark, head it "note"`)
			default:
				continue
			}
			judged[column] = true
			ps.report.add(row, ps.label(column), c)
		}
	}
}

// isField reports whether a header is like "Judge.lead", which asgc writes for people to read.
func (ps *pairSheet) isField(header string) bool {
	owner, _, dotted := strings.Cut(header, ".")
	return dotted && slices.ContainsFunc(ps.model.Assigns, func(a *ir.Assign) bool {
		return strings.EqualFold(a.Roles[ir.ItemSide].Owner.Name, owner) || strings.EqualFold(a.Roles[ir.GroupSide].Owner.Name, owner)
	})
}

func (ps *pairSheet) isItem(text string) bool {
	return slices.ContainsFunc(ps.model.Assigns, func(a *ir.Assign) bool { return ps.loader.index(a.Roles[ir.ItemSide].Owner).has(text) })
}

// each visits the table's pairs. An item without a group has a pair whose group is "".
func (ps *pairSheet) each(visit func(pair)) {
	truths := ps.loader.newParser(Type{Type: ir.Type{Kind: ir.KindBool}}, ps.Table, noCells, noCells)
	gaps := false
	for k, row := range ps.body(ps.report, ps.used()) {
		if ps.report.stop(k) {
			return
		}
		p := pair{row: int(row)}
		if text := ps.Cell(p.row, ps.forbidden); text != "" {
			truths.at = cell{p.row, ps.forbidden}
			value, c := truths.scalar(text, ps.Kind(p.row, ps.forbidden))
			truths.tell(ps.report, p.row, ps.name(ps.forbidden), c)
			p.forbidden = value.True()
		} else {
			gaps = true
		}
		for p.assign = range ps.columns {
			ps.eachInRow(p, visit)
		}
	}
	truths.review(ps.report, ps.sheet, gaps)
}

func (ps *pairSheet) eachInRow(p pair, visit func(pair)) {
	columns := ps.columns[p.assign]
	var ids [2][]string
	for side, column := range columns {
		ids[side], p.columns[side] = ps.idsIn(p.row, column, ps.model.Assigns[p.assign].Roles[side].Owner), ps.name(column)
	}
	if len(ids[ir.ItemSide]) > 1 && len(ids[ir.GroupSide]) > 1 {
		ps.report.add(p.row, "", complain("the row has both several items and several groups").advise("give each group a row of its own"))
		return
	}
	if ids[ir.GroupSide][0] == "" && (ids[ir.ItemSide][0] == "" || ps.servesAnother(p.row, columns[ir.ItemSide])) {
		return
	}
	for _, p.ids[ir.GroupSide] = range ids[ir.GroupSide] {
		for _, p.ids[ir.ItemSide] = range ids[ir.ItemSide] {
			visit(p)
		}
	}
}

// servesAnother reports whether some assign has a use for the ids in a cell.
func (ps *pairSheet) servesAnother(row, column int) bool {
	return slices.ContainsFunc(ps.columns, func(other [2]int) bool {
		return other[ir.GroupSide] == column || other[ir.ItemSide] == column && ps.Cell(row, other[ir.GroupSide]) != ""
	})
}

// idsIn returns the ids in a cell, which is split as that of a set is, or else just "".
func (ps *pairSheet) idsIn(row, column int, entity *ir.Entity) []string {
	text, kind := ps.Cell(row, column), ps.Kind(row, column)
	if c := unusable(text, kind); c != nil {
		ps.report.add(row, ps.name(column), c)
		return []string{""}
	}
	index := ps.loader.index(entity)
	separators := separatorsOf(text, kind, func(text string) bool {
		// "Lee, Ann" is one unknown id rather than two, if neither half is known.
		first, rest := cutMember(text, ",;\n")
		return index.has(ps.unescape(text, index)) || !strings.ContainsAny(text, ";\n") && !index.has(first) && !index.has(rest)
	})
	var ids []string
	for text != "" {
		var id string
		if id, text = cutMember(text, separators); id != "" {
			ids = append(ids, ps.unescape(id, index))
		}
	}
	if len(ids) == 0 {
		return []string{""}
	}
	return ids
}

// unescape removes the apostrophe that keeps a spreadsheet from taking text in
// a CSV file for a formula. A workbook needs none, but may have been made from such a file.
func (ps *pairSheet) unescape(id string, index *index) string {
	bare := strings.TrimLeft(id, "'")
	if bare == id || bare == "" || !strings.ContainsAny(bare[:1], "=+-@") ||
		index.has(id) && (ps.Delimiter == 0 || !index.has(id[1:])) {
		return id
	}
	return id[1:]
}
