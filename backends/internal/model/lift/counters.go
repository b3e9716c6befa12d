package lift

import (
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/ir"
)

const (
	// maxCounters is the most counters that may each have a table of their own.
	maxCounters = 30_000_000
	// maxCount is the most that a counter may have to hold. It has 16 bits.
	maxCount = 1 << 14
)

// Counters are many small counts, each of which adds a function of itself to one account.
type Counters struct {
	Account int32
	Cells   int       // the number of counters
	Class   []int32   // by counter, an index into Tables; nil if all take Tables[0]
	Tables  [][]int64 // by the count; 0 at none
}

// Least returns the least that the counters can add.
func (c *Counters) Least() float64 {
	least := make([]float64, len(c.Tables))
	for class, table := range c.Tables {
		least[class] = float64(slices.Min(table))
	}
	if c.Class == nil {
		return float64(c.Cells) * least[0]
	}
	total := 0.0
	for _, class := range c.Class {
		total += least[class]
	}
	return total
}

// A counterWriter gathers the tables of Counters, keeping each different one once.
type counterWriter struct {
	*builder
	counters *Counters
	classes  map[string]int32
	sum      []int64
}

// newCounterWriter opens an account for the counters if the rule is hard. Their
// class 0 adds nothing.
func (b *builder) newCounterWriter(c *Counters, rule *ir.Rule, amount *ir.Expr, most int) *counterWriter {
	if c.Account = int32(rule.Level); rule.Verb.Hard() {
		c.Account = b.newAccount(float64(amount.Range.Den), nowhere)
	}
	w := &counterWriter{builder: b, counters: c, classes: map[string]int32{}}
	w.classOf(make([]int64, most+1))
	return w
}

// tabulator returns a function that works out what one binding adds for each
// count, given the product of its steps. The result holds until the next call.
func (w *counterWriter) tabulator(function *ir.Expr, count *ir.Var, den int64, s scale) func(product ir.Value) []int64 {
	value, cell := w.machine.Scalar(function), w.machine.Cell(count)
	table := make([]int64, len(w.counters.Tables[0]))
	return func(product ir.Value) []int64 {
		for n := range table {
			*cell = ir.Int(int64(n))
			switch v := value(); {
			case v.N == 0:
				table[n] = 0
			case s.den == 0:
				table[n] = v.Scaled(den)
			default:
				table[n] = s.of(multiply(product, v))
			}
		}
		return table
	}
}

func (w *counterWriter) classOf(table []int64) int32 {
	w.key = appendKey(w.key[:0], table...)
	class, ok := w.classes[string(w.key)]
	if !ok {
		class = int32(len(w.counters.Tables))
		w.classes[string(w.key)], w.counters.Tables = class, append(w.counters.Tables, slices.Clone(table))
	}
	return class
}

// plus returns the class that adds a table, less its first value, to another class.
func (w *counterWriter) plus(class int32, table []int64) int32 {
	w.sum = append(w.sum[:0], w.counters.Tables[class]...)
	for n, v := range table {
		w.sum[n] += v - table[0]
	}
	return w.classOf(w.sum)
}

// unify drops the classes if all the counters that are in use have the same.
func (c *Counters) unify(inUse func(at int) bool) {
	sole := int32(-1)
	for at, class := range c.Class {
		if !inUse(at) {
			continue
		}
		if sole >= 0 && class != sole {
			return
		}
		sole = class
	}
	if c.Class != nil {
		c.Class, c.Tables = nil, c.Tables[max(sole, 0):][:1]
	}
}

// countsIn returns e with count in place of each part that isCount accepts. It
// returns nil unless that leaves nothing decided.
func (b *builder) countsIn(e *ir.Expr, count *ir.Var, isCount func(*ir.Expr) bool) *ir.Expr {
	function := expr.Replace(e, func(part *ir.Expr) *ir.Expr {
		switch {
		case !part.Decided:
			return part
		case part.Op == ir.OpAny && isCount(expr.Sum(part.Args[0], part.Clauses)):
			return expr.Positive(expr.Variable(count))
		case (part.Op == ir.OpSum || part.Op == ir.OpSize) && isCount(part):
			return expr.Variable(count)
		}
		return nil
	})
	if function.Decided {
		return nil
	}
	return function
}
