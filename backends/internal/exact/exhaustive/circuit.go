package exhaustive

import (
	"sort"

	"asgc/compile/ir"
)

// A wire is scale times a gate's value plus shift. A constant has scale 0.
type wire struct {
	gate         int32
	scale, shift int64
}

func constant(n int64) wire { return wire{shift: n} }

// The truth values. A condition is a wire that is 0 or 1.
var no, yes = constant(0), constant(1)

func (w wire) negated() wire { return wire{w.gate, -w.scale, -w.shift} }

func not(w wire) wire { return wire{w.gate, -w.scale, 1 - w.shift} }

// An operation is what a gate does with its inputs.
type operation uint8

const (
	opInput    operation = iota // none
	opSum                       // any number
	opMax                       // one or more
	opPositive                  // one; the gate is 1 if it is above 0, else 0
	opChoose                    // a condition, the value if it holds, the value if not
	opProduct                   // two
	opRising                    // one, through a function that never decreases
)

// An interval is the whole numbers from low to high.
type interval struct{ low, high int64 }

func (i interval) fixed() bool { return i.low == i.high }

func (i interval) misses(other interval) bool { return i.high < other.low || other.high < i.low }

// far is beyond the magnitude of every wire, and twice it still fits in an int64.
const far = 2 * ir.MaxScaled

type gate struct {
	op       operation
	queued   bool
	inputs   []wire
	function func(int64) int64 // for opRising
	readers  []int32           // the gates that have this one as an input
}

// A circuit holds gates and, for each, an interval that contains its value in
// every wanted assignment that agrees with the decisions made.
type circuit struct {
	gates     []gate // gate 0 is a placeholder for constants
	intervals []interval
	trail     []change
	queues    [2]queue // of narrow gates and of wide ones, which wait
	failed    bool     // an interval has become empty
}

// A change is a gate's interval before it was narrowed.
type change struct {
	gate int32
	was  interval
}

type queue struct {
	gates []int32
	next  int
}

func (c *circuit) interval(w wire) interval {
	i := c.intervals[w.gate]
	if w.scale < 0 {
		i.low, i.high = i.high, i.low
	}
	return interval{i.low*w.scale + w.shift, i.high*w.scale + w.shift}
}

// narrow keeps a wire from low to high.
func (c *circuit) narrow(w wire, low, high int64) {
	now := c.interval(w)
	if low <= now.low && now.high <= high {
		return
	}
	if low, high = max(low, now.low), min(high, now.high); low > high {
		c.failed = true
		return
	}
	if w.scale < 0 {
		w, low, high = w.negated(), -high, -low
	}
	low, high = low-w.shift, high-w.shift
	if w.scale != 1 {
		if low, high = -ir.FloorDiv(-low, w.scale), ir.FloorDiv(high, w.scale); low > high {
			c.failed = true
			return
		}
	}
	c.trail = append(c.trail, change{w.gate, c.intervals[w.gate]})
	c.intervals[w.gate] = interval{low, high}
	c.enqueue(w.gate)
	for _, reader := range c.gates[w.gate].readers {
		c.enqueue(reader)
	}
}

func (c *circuit) enqueue(index int32) {
	const wide = 24
	if g := &c.gates[index]; !g.queued && g.op != opInput {
		g.queued = true
		q := &c.queues[min(1, len(g.inputs)/wide)]
		q.gates = append(q.gates, index)
	}
}

// propagate narrows intervals until nothing follows, and reports whether none
// is empty. Wide intervals can shrink each other by one at a time, so it may
// stop early, which costs only pruning.
func (c *circuit) propagate() bool {
	for budget := 20*len(c.gates) + 100; !c.failed && budget > 0; budget-- {
		q := &c.queues[0]
		if q.next == len(q.gates) {
			if q = &c.queues[1]; q.next == len(q.gates) {
				break
			}
		}
		index := q.gates[q.next]
		q.next++
		c.revise(index)
	}
	for i := range c.queues {
		q := &c.queues[i]
		for _, index := range q.gates[q.next:] {
			c.gates[index].queued = false
		}
		q.gates, q.next = q.gates[:0], 0
	}
	return !c.failed
}

// undo restores the intervals to when the trail had that length.
func (c *circuit) undo(length int) {
	for i := len(c.trail) - 1; i >= length; i-- {
		c.intervals[c.trail[i].gate] = c.trail[i].was
	}
	c.trail, c.failed = c.trail[:length], false
}

// revise narrows a gate by its inputs, and its inputs by it.
func (c *circuit) revise(index int32) {
	g := &c.gates[index]
	reach := c.reach(g)
	c.narrow(wire{gate: index, scale: 1}, reach.low, reach.high)
	g.queued = false // only now, since its own narrowing gives it nothing new to do
	if want := c.intervals[index]; want != reach && !c.failed {
		c.pushDown(g, want, reach)
	}
}

// reach returns the values that a gate's inputs allow it.
func (c *circuit) reach(g *gate) interval {
	first := c.interval(g.inputs[0])
	switch g.op {
	case opSum:
		for _, w := range g.inputs[1:] {
			i := c.interval(w)
			first = interval{first.low + i.low, first.high + i.high}
		}
		return first
	case opMax:
		for _, w := range g.inputs[1:] {
			i := c.interval(w)
			first = interval{max(first.low, i.low), max(first.high, i.high)}
		}
		return first
	case opPositive:
		return interval{min(max(first.low, 0), 1), min(max(first.high, 0), 1)}
	case opChoose:
		if first.fixed() {
			return c.interval(g.inputs[2-first.low])
		}
		a, b := c.interval(g.inputs[1]), c.interval(g.inputs[2])
		return interval{min(a.low, b.low), max(a.high, b.high)}
	case opProduct:
		second := c.interval(g.inputs[1])
		p, q, r, s := first.low*second.low, first.low*second.high, first.high*second.low, first.high*second.high
		return interval{min(p, q, r, s), max(p, q, r, s)}
	default:
		return interval{g.function(first.low), g.function(first.high)}
	}
}

// pushDown narrows the inputs of a gate that must stay within want.
func (c *circuit) pushDown(g *gate, want, reach interval) {
	first := g.inputs[0]
	switch g.op {
	case opSum:
		up, down := want.high-reach.low, reach.high-want.low
		for _, w := range g.inputs {
			if i := c.interval(w); i.high-i.low > min(up, down) {
				c.narrow(w, i.high-down, i.low+up)
			}
		}
	case opMax:
		c.pushDownMax(g.inputs, want)
	case opPositive:
		if want.low == 1 {
			c.narrow(first, 1, far)
		} else {
			c.narrow(first, -far, 0)
		}
	case opChoose:
		for branch := range int64(2) {
			if c.interval(g.inputs[1+branch]).misses(want) {
				c.narrow(first, branch, branch)
			}
		}
		if condition := c.interval(first); condition.fixed() {
			c.narrow(g.inputs[2-condition.low], want.low, want.high)
		}
	case opRising:
		i := c.interval(first)
		firstAbove := func(limit int64) int64 {
			return i.low + int64(sort.Search(int(i.high-i.low+1), func(n int) bool { return g.function(i.low+int64(n)) > limit }))
		}
		c.narrow(first, firstAbove(want.low-1), firstAbove(want.high)-1)
	}
}

func (c *circuit) pushDownMax(inputs []wire, want interval) {
	var support wire // an input that can reach want
	supports := 0
	for _, w := range inputs {
		if c.interval(w).high >= want.low {
			support = w
			supports++
		}
		c.narrow(w, -far, want.high)
	}
	if supports == 1 {
		c.narrow(support, want.low, far)
	}
}
