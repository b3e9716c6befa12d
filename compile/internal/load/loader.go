package load

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/text/encoding"

	"asgc/compile/internal/table"
	"asgc/compile/ir"
	"asgc/lang"
)

// The limits that docs/limits.md states, beside those of package table.
const (
	MaxEntityRows = 1_000_000
	MaxValues     = 40_000_000 // in all fields and matrices; each takes 16 bytes
)

// A Loader loads the data of one model. Its methods are for one goroutine.
// Those that return false have recorded a problem, unless the context has ended.
type Loader struct {
	ctx       context.Context
	dateOrder dateOrder
	decimal   byte // the decimal mark that the options name, or 0
	reader    *table.Reader
	catalog   *table.Catalog
	badPaths  []error

	mutex   sync.Mutex
	tables  map[Table]func() (table.Found, error)
	indices map[*ir.Entity]*index
	room    atomic.Int64 // how many more values may be stored

	rosters    map[*ir.Entity]*roster
	failed     map[*ir.Entity]bool
	params     *paramTable
	accepted   map[*table.Table]*table.Table // see accept
	passedOver []*table.Table                // see choose
	readings   []ir.Reading

	texts    []string
	textIDs  map[string]int64
	files    []string
	problems []Problem
}

// New returns a Loader. Bad options are among its Problems.
func New(ctx context.Context, options Options) *Loader {
	l := &Loader{
		ctx:    ctx,
		tables: map[Table]func() (table.Found, error){}, indices: map[*ir.Entity]*index{},
		rosters: map[*ir.Entity]*roster{}, failed: map[*ir.Entity]bool{}, textIDs: map[string]int64{},
		accepted: map[*table.Table]*table.Table{},
	}
	l.room.Store(MaxValues)
	l.reader = table.NewReader(ctx, table.DefaultLimits, l.applyOptions(options))
	l.catalog, l.badPaths = table.NewCatalog(l.reader, options.Paths)
	l.catalog.Confined = options.Confined
	for _, err := range l.badPaths {
		l.fail(err, ir.Pos{})
	}
	return l
}

func (l *Loader) applyOptions(options Options) (page encoding.Encoding) {
	check := func(ok bool, flag, got, want string) {
		if !ok && got != "" {
			l.record(Problem{Diagnostic: lang.Diagnostic{File: flag, Message: fmt.Sprintf("got %q, want %s", got, want)}})
		}
	}
	var ok bool
	l.dateOrder, ok = dateOrders[strings.ToLower(options.DateOrder)]
	check(ok, "--date-order", options.DateOrder, "dmy, mdy or ymd")
	l.decimal, ok = map[string]byte{"point": '.', ".": '.', "comma": ',', ",": ','}[strings.ToLower(options.Decimal)]
	check(ok, "--decimal", options.Decimal, "point or comma")
	if options.Encoding != "" {
		page, ok = table.CodePage(options.Encoding)
		check(ok, "--encoding", options.Encoding, "a code page such as windows-1252, windows-1251 or shift_jis")
	}
	return page
}

// Prefetch reads tables in parallel. Any problem is reported when the table is used.
func (l *Loader) Prefetch(tables ...Table) {
	jobs := make([]job, len(tables))
	for i, t := range tables {
		jobs[i].run = func() { _, _ = l.fetch(t) }
	}
	runAll(jobs)
}

// fetch reads a table once. It is safe for concurrent use.
func (l *Loader) fetch(t Table) (table.Found, error) {
	t.Pos = ir.Pos{}
	l.mutex.Lock()
	read, known := l.tables[t]
	if !known {
		read = sync.OnceValues(func() (table.Found, error) {
			if !t.Inline {
				return l.catalog.Find(t.Name)
			}
			rows, err := l.reader.Inline(t.File, t.Text, t.Line)
			return table.Found{Table: rows}, err
		})
		l.tables[t] = read
	}
	l.mutex.Unlock()
	return read()
}

// fail records an error of package table. That of a context is left to the caller.
func (l *Loader) fail(err error, pos ir.Pos) {
	if d, ok := errors.AsType[lang.Diagnostic](err); ok {
		if d.File != "" {
			pos = ir.Pos{}
		}
		l.record(Problem{d, pos})
	}
}

func (l *Loader) record(problem Problem) {
	if !slices.Contains(l.problems, problem) {
		l.problems = append(l.problems, problem)
	}
}

// Problems returns the errors and warnings so far, in order.
func (l *Loader) Problems() []Problem { return l.problems }

// Files returns the paths of the files whose tables were used.
func (l *Loader) Files() []string { return l.files }

// Readings says how the tables so far were understood.
func (l *Loader) Readings() []ir.Reading { return l.readings }

// UnusedPaths warns of the data paths that have given no table so far.
func (l *Loader) UnusedPaths() []lang.Diagnostic { return l.catalog.Unused() }

// Text returns the value of a text, which is cleaned as cells are.
func (l *Loader) Text(text string) ir.Value { return l.intern(table.Clean(text)) }

func (l *Loader) intern(text string) ir.Value {
	id, known := l.textIDs[text]
	if !known {
		id = int64(len(l.texts))
		l.textIDs[text], l.texts = id, append(l.texts, text)
	}
	return ir.Int(id)
}

// Texts returns the texts so far, which text values index.
func (l *Loader) Texts() []string { return l.texts }

// reserve counts values against MaxValues.
func (l *Loader) reserve(r *report, values int) bool {
	if l.room.Add(-int64(values)) < 0 {
		r.add(nowhere, "", complain("the fields and matrices together hold more than the limit of %d values", MaxValues))
		return false
	}
	return true
}

// A job is a piece of loading. One that interns texts is serial.
type job struct {
	run    func()
	serial bool
}

// runAll runs the serial jobs in order, and the others in parallel beside them.
func runAll(jobs []job) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	group.Go(func() error {
		for _, j := range jobs {
			if j.serial {
				j.run()
			}
		}
		return nil
	})
	for _, j := range jobs {
		if !j.serial {
			group.Go(func() error {
				j.run()
				return nil
			})
		}
	}
	_ = group.Wait() // No job returns an error.
}
