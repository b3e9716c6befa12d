package html

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const (
	casesShown = 8  // for each goal
	mostOwners = 24 // that get a bar each
	namesShown = 8  // under a bar that stands for several owners
)

// A chart is bars under a heading. Without bars its note says it all.
type chart struct {
	Heading, Note string
	Bars          []bar
}

// A bar's Width is a percentage of the longest in its chart.
type bar struct {
	Label, Value, Names string
	Width               int
	Color               string // if not the usual one
	amount              float64
}

func (c *chart) add(label string, amount float64) *bar {
	c.Bars = append(c.Bars, bar{Label: label, Value: view.Number(amount), amount: math.Abs(amount)})
	return &c.Bars[len(c.Bars)-1]
}

// scaled gives the bars their widths. Only zero has none.
func (c chart) scaled() chart {
	longest := math.SmallestNonzeroFloat64
	for _, b := range c.Bars {
		longest = max(longest, b.amount)
	}
	for i := range c.Bars {
		c.Bars[i].Width = int(math.Ceil(100 * (c.Bars[i].amount / longest)))
	}
	return c
}

// A goal is its value, and a chart of the cases that do it most harm.
type goal struct {
	chart
	Aim, Value string
}

func goals(s *view.Solution, details []backends.GoalDetail) []goal {
	var list []goal
	for i, g := range s.Goals() {
		c, aim, worst := chart{Heading: g.Name}, g.Verb.String(), details[i].Worst
		if len(s.Model.Levels) > 1 {
			aim += ", priority " + strconv.Itoa(g.Priority)
		}
		for _, share := range worst[:min(len(worst), casesShown)] {
			c.add(share.Text, share.Value)
		}
		switch {
		case len(worst) == 0 && g.Value == 0 && g.Verb != ir.Maximize:
			c.Note = "It costs nothing."
		case len(worst) == 0:
			c.Note = "It is measured over the whole assignment."
		case g.Verb == ir.Maximize:
			c.Note = "These add least:"
		case len(worst) > casesShown:
			c.Note = "These cost most:"
		default:
			c.Note = "It comes from:"
		}
		list = append(list, goal{c.scaled(), aim, view.Number(g.Value)})
	}
	return list
}

// workloads charts how many members the owners on each side hold.
func workloads(m *ir.Model, sets eval.Sets) []chart {
	var charts []chart
	for _, assign := range m.Assigns {
		for side := range ir.Side(2) {
			role, bySize := &assign.Roles[side], map[int][]string{}
			for owner, id := range role.Owner.IDs {
				size := len(sets.Members(assign, side, int32(owner)))
				bySize[size] = append(bySize[size], id)
			}
			if len(bySize) > 0 {
				charts = append(charts, workload(role, bySize))
			}
		}
	}
	return charts
}

func workload(role *ir.Role, bySize map[int][]string) chart {
	sizes, owner := slices.Sorted(maps.Keys(bySize)), role.Owner.Name
	fewest, most := sizes[0], sizes[len(sizes)-1]
	c := chart{Heading: role.Name + " per " + owner, Note: fmt.Sprintf("From %d to %d.", fewest, most)}
	if fewest == most {
		c.Note = fmt.Sprintf("%s: always %d.", c.Heading, most)
		return c
	}
	for _, size := range slices.Backward(sizes) {
		ids := bySize[size]
		if role.Owner.Len() > mostOwners || most == 1 {
			c.add(fmt.Sprintf("%s with %d", owner, size), float64(len(ids))).Names = someOf(ids)
			continue
		}
		for _, id := range ids {
			c.add(strings.TrimSpace(view.Prefix(role.Owner, id)+" "+id), float64(size))
		}
	}
	return c.scaled()
}

func someOf(ids []string) string {
	if len(ids) > namesShown {
		return fmt.Sprintf("%s and %d more", strings.Join(ids[:namesShown-1], ", "), len(ids)-namesShown+1)
	}
	return strings.Join(ids, ", ")
}
