package load

import (
	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// The sheets of a workbook that asgc writes.
const (
	byGroup  = "By group"
	byItem   = "By item"
	asSolved = "As solved" // hidden: the pairs before anyone edited them
)

// readTables reads a CSV file or a workbook, and reports whether x.report tells all that is wrong.
func (x *resolver) readTables(file *table.File) bool {
	t, err := x.mainTable(file)
	if err != nil {
		x.loader.fail(err, ir.Pos{})
		return false
	}
	if t = x.loader.accept(t); t == nil {
		return false
	}
	main, r := x.openPairs(t)
	if x.report = r; main == nil {
		return r.errors > 0
	}
	main.warnOfIgnored(x.Pins)
	pairs := pairSet{}
	main.each(func(p pair) {
		if p.ids[ir.GroupSide] == "" && len(file.Named(byGroup)) >= len(file.Named(byItem)) {
			x.tell(p, ir.GroupSide, complain("the cell is empty, so %s is in no group here", table.Quote(p.ids[ir.ItemSide])).
				advise("write the group in every row").asWarning())
		}
		x.add(p)
		if len(file.Parts) > 1 {
			pairs.add(x, p)
		}
	})
	return r.errors > 0 || len(file.Named(byGroup)) == 0 || x.checkByItem(file, pairs)
}

// mainTable returns the sheet that asgc wrote, or else the only one with the right columns.
func (x *resolver) mainTable(file *table.File) (*table.Table, error) {
	for _, name := range []string{byGroup, byItem} {
		if parts := file.Named(name); len(parts) > 0 {
			return parts[0].Read()
		}
	}
	var fitting []*table.Table
	for _, part := range file.Parts {
		if part.Hidden {
			continue
		}
		t, err := part.Read()
		if err != nil {
			return nil, err
		}
		if sheet, _ := x.openPairs(t); sheet != nil {
			fitting = append(fitting, t)
		}
	}
	if len(fitting) == 1 {
		return fitting[0], nil
	}
	return file.Only("name the one to read " + table.Quote(byGroup))
}

// A pairSet holds pairs regardless of how their ids are spelt, and keeps their order.
type pairSet struct {
	keys  []pair
	pairs map[pair]pair // as written, by key
}

func (s *pairSet) add(x *resolver, p pair) {
	key := pair{assign: p.assign, forbidden: p.forbidden, ids: p.ids}
	for side, id := range p.ids {
		entity := x.model.Assigns[p.assign].Roles[side].Owner
		if id == "" {
			return
		}
		if i, ok := x.loader.index(entity).find(id); ok {
			key.ids[side] = entity.IDs[i]
		}
	}
	if s.pairs == nil {
		s.pairs = map[pair]pair{}
	}
	s.keys, s.pairs[key] = append(s.keys, key), p
}

func (s *pairSet) has(key pair) bool {
	_, ok := s.pairs[key]
	return ok
}

// readSheet returns a sheet's pairs and its report, or nil if it has errors.
func (x *resolver) readSheet(part table.Part) (*pairSet, *report) {
	t, err := part.Read()
	if err != nil {
		x.loader.fail(err, ir.Pos{})
		return nil, nil
	}
	pairs := &pairSet{}
	sheet, r := x.openPairs(t)
	if sheet != nil {
		sheet.each(func(p pair) { pairs.add(x, p) })
	}
	if sheet == nil || r.errors > 0 {
		x.loader.submit(r)
		return nil, nil
	}
	return pairs, x.loader.newReport(t)
}

// checkByItem reports the edits in the by-item sheet that the by-group sheet
// lacks. Without the hidden sheet, every difference might be one.
func (x *resolver) checkByItem(file *table.File, groups pairSet) bool {
	if len(file.Named(byItem)) == 0 {
		return true
	}
	items, r := x.readSheet(file.Named(byItem)[0])
	original := &groups
	if parts := file.Named(asSolved); len(parts) > 0 {
		original, _ = x.readSheet(parts[0])
	}
	if items == nil || original == nil {
		return false
	}
	const remedy = "only %q is read, so make the same change there, or delete this sheet"
	for _, key := range items.keys {
		if p := items.pairs[key]; !original.has(key) && !groups.has(key) && !r.stop(1) {
			r.add(p.row, "", complain("%s is in this sheet but not in %q", p.describe(), byGroup).advise(remedy, byGroup))
		}
	}
	for _, key := range original.keys {
		// A pair that is marked as forbidden here has been reported above.
		marked := key
		marked.forbidden = !key.forbidden
		if !items.has(key) && !items.has(marked) && groups.has(key) && !r.stop(1) {
			r.add(nowhere, "", complain("%s is in %q but not in this sheet", key.describe(), byGroup).advise(remedy, byGroup))
		}
	}
	return x.loader.submit(r)
}
