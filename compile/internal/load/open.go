package load

import (
	"errors"
	"slices"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
)

// open returns a table, or nil after recording why not. Where its file has
// several parts that could be meant, fits tells which; it may be nil.
func (l *Loader) open(t Table, fits func(*table.Table) bool) *table.Table {
	found, err := l.fetch(t)
	if found.Path != "" && !slices.Contains(l.files, found.Path) {
		l.files = append(l.files, found.Path)
	}
	if missing, ok := errors.AsType[table.MissingError](err); ok {
		if len(l.badPaths) > 0 {
			return nil
		}
		err = missing.Diagnostic
	}
	if fits != nil {
		if chosen := l.choose(found.Choices, fits); chosen != nil {
			found.Table, err = chosen, nil
		}
	}
	if err != nil {
		l.fail(err, t.Pos)
		return nil
	}
	for _, warning := range found.Warnings {
		l.record(Problem{Diagnostic: warning})
	}
	return l.accept(found.Table)
}

// choose returns the only table, or the only one that fits, or nil. It names
// the others, unless they are plainly notes.
func (l *Loader) choose(tables []*table.Table, fits func(*table.Table) bool) *table.Table {
	fitting := tables
	if len(tables) > 1 {
		fitting = slices.DeleteFunc(slices.Clone(tables), func(t *table.Table) bool { return !fits(t) })
	}
	if len(fitting) != 1 {
		return nil
	}
	for _, t := range tables {
		if t != fitting[0] && isTabular(t) {
			l.passedOver = append(l.passedOver, t)
		}
	}
	return fitting[0]
}

// isTabular tells a table from a page of notes, by its having two rows of several cells.
func isTabular(t *table.Table) bool {
	wide := 0
	for row := 0; row < t.Len() && wide < 2; row++ {
		if t.Filled(row) > 1 {
			wide++
		}
	}
	return wide == 2
}

// accept returns a table as it is to be read, and records its warnings. It
// returns nil after recording a problem.
func (l *Loader) accept(t *table.Table) *table.Table {
	if filled, known := l.accepted[t]; known {
		return filled
	}
	filled, err := l.reader.FillDittos(t)
	if l.accepted[t] = filled; err != nil {
		l.fail(err, ir.Pos{})
		return nil
	}
	for _, warning := range filled.Warnings {
		l.record(Problem{Diagnostic: warning})
	}
	return filled
}

// CheckSheets warns of the sheets that lost to another of their file, and that no other declaration has read.
func (l *Loader) CheckSheets() {
	for _, t := range l.passedOver {
		if l.accepted[t] == nil {
			r := l.newReport(t)
			r.add(nowhere, "", complain("this table is not read, since it lacks the columns that the model wants").
				advise("to be sure of the right one, give that the name of the file").asWarning())
			l.submit(r)
		}
	}
}
