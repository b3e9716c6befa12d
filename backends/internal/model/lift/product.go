package lift

import (
	"math"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	// maxProductCells bounds the cells of all of one product's tables.
	maxProductCells = 1 << 22
	// maxExactFloat bounds a product's gains, so that float64 holds them exactly.
	maxExactFloat = 1 << 51
)

// A Product adds, for every two linked owners, the link's weight times a table's
// value for each member of the one with each member of the other: the flow
// between two people times the distance between their desks. An owner that is
// linked with itself counts each unordered pair of its members once.
type Product struct {
	Roles   [2]Role
	Account int32
	Links   [2][][]Link // by owner in either role, ordered by Other; each link stands at both its ends
	Tables  [][]float64 // whole numbers, by a member of the link's owner and a member of its Other
	Least   float64     // 0 if no link times a cell of its table is negative
}

// A separation is a term with two memberships, whose loops fall into those that
// choose the two owners and those that choose their two members.
type separation struct {
	roles           [2]Role
	owners, members [2]*ir.Expr
	outer, inner    []step
}

// separate returns the term as a separation, if it is one.
func (b *builder) separate(t term) (separation, bool) {
	if t.rest != nil || t.chain != nil || len(t.atoms) != 2 {
		return separation{}, false
	}
	for side := range ir.Side(2) {
		var p separation
		for i, a := range t.atoms {
			p.roles[i], p.owners[i], p.members[i] = RoleOf(a.assign, side), a.ends[side], a.ends[side.Other()]
		}
		members := [2]int{b.Owners(p.roles[0].Other()), b.Owners(p.roles[1].Other())}
		small := 2*members[0]*members[1] <= maxProductCells &&
			max(b.Owners(p.roles[0])*members[0], b.Owners(p.roles[1])*members[1]) <= MaxGains
		if small && p.divide(t.steps) {
			return p, true
		}
	}
	return separation{}, false
}

// divide makes inner the steps that bind the members or depend on them.
func (p *separation) divide(steps []step) bool {
	inner := freeIn(nil, p.members[:]...)
	for _, s := range factored(steps) {
		if expr.Mentions(s.expr(), inner...) || slices.ContainsFunc(s.loop.Vars, func(v *ir.Var) bool { return slices.Contains(inner, v) }) {
			p.inner, inner = append(p.inner, s), append(inner, s.loop.Vars...)
		} else {
			p.outer = append(p.outer, s)
		}
	}
	return len(p.members[0].Free()) > 0 && len(p.members[1].Free()) > 0 &&
		!expr.Mentions(p.owners[0], inner...) && !expr.Mentions(p.owners[1], inner...)
}

// factored splits each factor that is itself a product.
func factored(steps []step) []step {
	var out []step
	var add func(e *ir.Expr)
	add = func(e *ir.Expr) {
		switch {
		case e.Op == ir.OpMul || e.Op == ir.OpAnd:
			for _, arg := range e.Args {
				add(arg)
			}
		case e.Op == ir.OpNeg:
			add(expr.Whole(-1))
			add(e.Args[0])
		case e.Op == ir.OpDiv && !expr.IsConstant(e.Args[0], 1):
			add(e.Args[0])
			add(expr.Arithmetic(ir.OpDiv, expr.One, e.Args[1]))
		case e.Op == ir.OpIf && expr.IsConstant(e.Args[2], 0):
			add(e.Args[0])
			add(e.Args[1])
		default:
			out = append(out, step{factor: e})
		}
	}
	for _, s := range steps {
		if s.factor == nil {
			out = append(out, s)
		} else {
			add(s.factor)
		}
	}
	return out
}

// inputsOf returns the largest scalars in e that use no name but those that are given.
func (b *builder) inputsOf(e *ir.Expr, given []*ir.Var) []func() ir.Value {
	if !e.Type.Set && !slices.ContainsFunc(e.Free(), func(v *ir.Var) bool { return !slices.Contains(given, v) }) {
		return []func() ir.Value{b.machine.Scalar(e)}
	}
	var inputs []func() ir.Value
	e.Children(func(child *ir.Expr) { inputs = append(inputs, b.inputsOf(child, given)...) })
	return inputs
}

// placeProduct adds a rule's term if it is a separation with few different tables.
func (b *builder) placeProduct(t term, rule *ir.Rule, s scale) bool {
	p, ok := b.separate(t)
	if !ok {
		return false
	}
	w := &productWriter{builder: b, separation: p, kernel: &Product{Roles: p.roles}, hard: s.den == 0, known: map[string]int32{}}
	// Separating moves factors out from under their guards, so they may fault.
	if fault := eval.Catch(func() { ok = w.write(s) }); fault != nil || !ok {
		if !b.canGround(t, nil) {
			panic(errTooLarge)
		}
		return false
	}
	if len(w.kernel.Tables) > 0 {
		if w.kernel.Account = int32(rule.Level); w.hard {
			w.kernel.Account = b.newAccount(1, nowhere)
		}
		b.Products = append(b.Products, w.kernel)
	}
	b.uses(KernelProduct)
	return true
}

// A productWriter gathers the links and tables of a Product.
type productWriter struct {
	*builder
	separation
	kernel *Product
	hard   bool
	known  map[string]int32 // tables, by their cells
	cells  int              // that have been worked out
}

// A factorTable is what the inner steps give for one binding of the outer ones.
type factorTable struct {
	unit    ir.Value // of its cells; 0 if they all are
	indices [2]int32 // of it and of its transpose
	own     int32    // of its form for an owner's link with itself, or -1 until that is needed
}

func (w *productWriter) write(s scale) bool {
	k := w.kernel
	k.Links[0] = make([][]Link, w.Owners(w.roles[0]))
	if k.Links[1] = k.Links[0]; w.roles[0] != w.roles[1] {
		k.Links[1] = make([][]Link, w.Owners(w.roles[1]))
	}
	var inputs []func() ir.Value
	for _, step := range w.inner {
		inputs = append(inputs, w.inputsOf(step.expr(), boundBy(w.outer))...)
	}
	tables, first, second := map[string]*factorTable{}, w.machine.Scalar(w.owners[0]), w.machine.Scalar(w.owners[1])
	var key []byte
	w.enumerate(w.outer, w.tick, func(weight ir.Value) {
		key = appendValues(key[:0], inputs)
		table := tables[string(key)]
		if table == nil && w.cells <= maxProductCells {
			table = w.tabulate()
			tables[string(key)] = table
		}
		if table != nil && table.unit.N != 0 {
			w.link(int32(first().N), int32(second().N), s.of(multiply(weight, table.unit)), table)
		}
	})()
	return w.cells <= maxProductCells && w.finish()
}

func (w *productWriter) tabulate() *factorTable {
	rows, columns := w.Owners(w.roles[0].Other()), w.Owners(w.roles[1].Other())
	row, column := w.machine.Scalar(w.members[0]), w.machine.Scalar(w.members[1])
	var found []weighted
	w.enumerate(w.inner, w.tick, func(v ir.Value) {
		if w.hard {
			v = ir.Int(1)
		}
		found = append(found, weighted{int32(int(row().N)*columns + int(column().N)), v.Reduced()})
	})()
	den, common := int64(1), int64(0)
	for _, f := range found {
		den = commonDen(form{den: den}, form{den: f.weight.D})
	}
	whole := make([]int64, rows*columns)
	for _, f := range found {
		whole[f.member] += times(f.weight.N, den/f.weight.D)
	}
	for _, n := range whole {
		common = ir.GCD(common, n)
	}
	if w.cells += 2 * len(whole); common == 0 {
		return &factorTable{}
	}
	cells, transposed := make([]float64, len(whole)), make([]float64, len(whole))
	for at, n := range whole {
		cells[at], transposed[at%columns*rows+at/columns] = float64(n/common), float64(n/common)
	}
	return &factorTable{ir.Value{N: common, D: den}, [2]int32{w.indexOf(cells), w.indexOf(transposed)}, -1}
}

func (w *productWriter) indexOf(cells []float64) int32 {
	w.key = w.key[:0]
	for _, cell := range cells {
		w.key = appendKey(w.key, int64(cell))
	}
	index, ok := w.known[string(w.key)]
	if !ok {
		index = int32(len(w.kernel.Tables))
		w.known[string(w.key)], w.kernel.Tables = index, append(w.kernel.Tables, cells)
	}
	return index
}

func (w *productWriter) link(a, b int32, weight int64, table *factorTable) {
	links := &w.kernel.Links
	if w.roles[0] != w.roles[1] || a != b {
		links[0][a] = append(links[0][a], Link{b, table.indices[0], weight})
		links[1][b] = append(links[1][b], Link{a, table.indices[1], weight})
		return
	}
	if table.own < 0 {
		cells, members := slices.Clone(w.kernel.Tables[table.indices[0]]), w.Owners(w.roles[0].Other())
		for at, cell := range w.kernel.Tables[table.indices[1]] {
			if at/members != at%members {
				cells[at] += cell
			}
		}
		table.own = w.indexOf(cells)
	}
	links[0][a] = append(links[0][a], Link{a, table.own, weight})
}

// finish merges links that are alike, and reports whether every gain will be exact.
func (w *productWriter) finish() bool {
	k := w.kernel
	spans := make([]span, len(k.Tables))
	for i, table := range k.Tables {
		spans[i] = span{slices.Min(table), slices.Max(table)}
	}
	widest := float64(max(w.Widest(w.roles[0]), w.Widest(w.roles[1])))
	for _, byOwner := range k.Links {
		for owner, links := range byOwner {
			slices.SortFunc(links, compareLinks)
			merged, reach := links[:0], 0.0
			for _, link := range links {
				weight, cells := float64(link.Weight), spans[link.Table]
				if reach += math.Abs(weight) * cells.reach() * widest; min(weight*cells.low, weight*cells.high) < 0 {
					k.Least = math.Inf(-1)
				}
				if last := len(merged) - 1; last >= 0 && compareLinks(merged[last], link) == 0 {
					merged[last].Weight += link.Weight
				} else {
					merged = append(merged, link)
				}
			}
			if byOwner[owner] = merged; reach > maxExactFloat {
				return false
			}
		}
	}
	return true
}
