package html

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/text"
	"asgc/cmd/asgc/internal/output/view"
)

// earliest is the first moment that the time axis can show, in seconds.
const earliest = 1e-4

// A Plot is the objective over time. Places are percentages of it, from its top left.
type Plot struct {
	Note   string `json:"note"`
	Lines  []line `json:"lines,omitempty"`
	Legend []line `json:"legend,omitempty"`
	Times  []tick `json:"times,omitempty"`
	Values []tick `json:"values,omitempty"`
	Bound  *tick  `json:"bound,omitempty"`

	first, last float64 // the ends of the time axis, as powers of ten
	low, high   float64 // the ends of the objective's axis
}

type tick struct {
	At    string `json:"at"`
	Label string `json:"label"`
}

// A line is one run's best objective. X and Y are its last improvement.
type line struct {
	Backend string `json:"backend"`
	Color   int    `json:"color"` // an index into the style sheet's colours
	Faint   bool   `json:"faint"`
	Path    string `json:"path"`
	X       string `json:"x"`
	Y       string `json:"y"`
}

// A series is one run's improvements, and when it ended.
type series struct {
	backend string
	points  []backends.Point
	end     float64
	faint   bool
}

// PlotSoFar has a line for each back end that has improved the answer. It is nil if there is nothing to plot.
func PlotSoFar(s *view.Solution) *Plot {
	var all []series
	for _, point := range s.Result.History {
		i := slices.IndexFunc(all, func(s series) bool { return s.backend == point.Backend })
		if i < 0 {
			i, all = len(all), append(all, series{backend: point.Backend, end: s.Result.Seconds})
		}
		all[i].points = append(all[i].points, point)
	}
	return plot(s, all)
}

// PlotOfRun is PlotSoFar for a run that has ended. One that never improved gets just a note.
func PlotOfRun(s *view.Solution) *Plot {
	p, history := PlotSoFar(s), s.Result.History
	if p != nil && history[0].Objective == history[len(history)-1].Objective {
		first := history[0]
		return &Plot{Note: fmt.Sprintf("The first valid assignment, found after %s, already had the objective %s.",
			view.Seconds(first.Seconds), view.Number(first.Objective))}
	}
	return p
}

// PlotOfComparison has a line for each run. Those that are not their back end's best are faint.
func PlotOfComparison(c *text.Comparison) *Plot {
	var all []series
	for _, row := range c.Rows {
		for _, run := range row.Runs {
			if len(run.History) > 0 {
				all = append(all, series{row.Backend, run.History, run.Seconds, run != row.Best})
			}
		}
	}
	return plot(c.Solution, all)
}

func plot(s *view.Solution, all []series) *Plot {
	if len(all) == 0 || len(s.Model.Levels) == 0 {
		return nil
	}
	p := &Plot{Note: "Lower is better."}
	if s.Model.Levels[0].Maximize {
		p.Note = "Higher is better."
	}
	if len(s.Model.Levels) > 1 {
		p.Note += " This is the highest priority alone."
	}
	p.scale(all, s.Result.Bound)
	for _, run := range all {
		color := slices.IndexFunc(p.Legend, func(l line) bool { return l.Backend == run.backend })
		if color < 0 {
			color = len(p.Legend)
			p.Legend = append(p.Legend, line{Backend: run.backend, Color: color})
		}
		p.Lines = append(p.Lines, p.line(run, color))
	}
	return p
}

// scale fits the axes to the runs, and to the bound unless that would flatten them.
func (p *Plot) scale(all []series, bound *float64) {
	start, end := math.Inf(1), earliest
	p.low, p.high = math.Inf(1), math.Inf(-1)
	for _, run := range all {
		for _, point := range run.points {
			start, end = min(start, point.Seconds), max(end, point.Seconds, run.end)
			p.low, p.high = min(p.low, point.Objective), max(p.high, point.Objective)
		}
	}
	near := bound != nil && math.Abs(*bound-(p.low+p.high)/2) <= 3*(p.high-p.low)
	if near {
		p.low, p.high = min(p.low, *bound), max(p.high, *bound)
	}
	p.scaleTime(max(start, earliest), end)
	p.scaleValues()
	if near {
		p.Bound = &tick{p.y(*bound), view.Number(*bound)}
	}
}

func (p *Plot) scaleTime(start, end float64) {
	p.first = math.Floor(math.Log10(start))
	p.last = max(math.Log10(end)+0.05, p.first+1)
	for power := p.first; power <= p.last; power++ {
		seconds := math.Pow(10, power)
		label := view.Number(seconds) + " s"
		if power < 0 {
			label = view.Number(1000*seconds) + " ms"
		}
		p.Times = append(p.Times, tick{p.x(seconds), label})
	}
}

// scaleValues leaves a margin, and puts about five ticks at round numbers.
func (p *Plot) scaleValues() {
	margin := (p.high - p.low) / 16
	if least := math.Abs(p.high) * 1e-12; margin <= least {
		margin = max(1, least)
	}
	p.low, p.high = p.low-margin, p.high+margin
	rough := (p.high - p.low) / 6
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough {
			step *= factor
			break
		}
	}
	for n := math.Ceil(p.low / step); n*step <= p.high; n++ {
		p.Values = append(p.Values, tick{p.y(n * step), view.Number(n * step)})
	}
}

func (p *Plot) x(seconds float64) string {
	return fmt.Sprintf("%.2f", 100*(math.Log10(max(seconds, earliest))-p.first)/(p.last-p.first))
}

func (p *Plot) y(objective float64) string {
	return fmt.Sprintf("%.2f", 100*(p.high-objective)/(p.high-p.low))
}

// line draws steps, since the best answer holds until the next one.
func (p *Plot) line(run series, color int) line {
	l := line{Backend: run.backend, Color: color, Faint: run.faint}
	var path strings.Builder
	format := "M%s %s"
	for _, point := range run.points {
		l.X, l.Y = p.x(point.Seconds), p.y(point.Objective)
		fmt.Fprintf(&path, format, l.X, l.Y)
		format = "H%sV%s"
	}
	l.Path = path.String() + "H" + p.x(max(run.end, run.points[len(run.points)-1].Seconds))
	return l
}
