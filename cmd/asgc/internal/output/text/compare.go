package text

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/layout"
	"asgc/cmd/asgc/internal/output/view"
)

// A Comparison is a table of back ends, and the best that any of them found.
type Comparison struct {
	*backends.Comparison
	Solution *view.Solution // of Comparison.Best
}

// unavailable is the status of a back end that could not run.
const unavailable = "unavailable"

// A comparisonRow is a row as JSON and CSV show it. What does not exist is nil.
type comparisonRow struct {
	Backend    string    `json:"backend"`
	Status     string    `json:"status"`
	Best       *float64  `json:"best"`
	Levels     []float64 `json:"levels"`
	Mean       *float64  `json:"mean"`
	Gap        *float64  `json:"gap"`
	Hits       int       `json:"hits"`
	Runs       int       `json:"runs"`
	TimeToBest *float64  `json:"time_to_best"`
	Note       string    `json:"note"`
}

func rowOf(row backends.Row) comparisonRow {
	shown := comparisonRow{Backend: row.Backend, Status: unavailable, Levels: []float64{}, Gap: row.Gap, Hits: row.Hits, Runs: len(row.Runs)}
	if row.Err != nil {
		shown.Note = row.Err.Error()
	}
	if row.Best == nil {
		return shown
	}
	shown.Status = string(row.Best.Status)
	if row.Best.Status.Valid() {
		shown.Best, shown.Levels, shown.Mean = &row.Best.Objective, orEmpty(row.Best.Levels), &row.Mean
		shown.TimeToBest = new(microseconds(row.TimeToBest))
	}
	return shown
}

// ComparisonText writes a row for each back end, then what is known overall.
func ComparisonText(w io.Writer, c *Comparison, style layout.Style) error {
	p := &page{style: style}
	table, rows := &layout.Table{}, c.Table()
	for i, heading := range rows[0] {
		table.Columns = append(table.Columns, layout.Column{Heading: heading, Right: i >= 2})
	}
	for _, row := range rows[1:] {
		var cells []layout.Cell
		for _, text := range row {
			cells = append(cells, layout.Text(text))
		}
		table.Rows = append(table.Rows, cells)
	}
	p.table(table)
	for _, row := range c.Rows {
		if row.Err != nil {
			layout.Hang(p.paragraph(), row.Backend+":", layout.Words(row.Err.Error()), style)
		}
	}
	p.verdict(c.Best)
	p.WriteByte('\n')
	return p.flush(w)
}

// Table returns the headings, then a row for each back end. All but the first two columns are figures.
func (c *Comparison) Table() [][]string {
	rows := [][]string{{"Back end", "status", "best", "mean", "gap", "hits", "time to best"}}
	for _, row := range c.Rows {
		rows = append(rows, textRow(rowOf(row)))
	}
	return rows
}

func textRow(row comparisonRow) []string {
	best, hits := optional(row.Best, view.Number, "-"), "-"
	if len(row.Levels) > 1 {
		best = view.LevelsInWords(row.Levels)
	}
	if row.Runs > 0 {
		hits = fmt.Sprintf("%d/%d", row.Hits, row.Runs)
	}
	mean := optional(row.Mean, func(mean float64) string {
		if mean == *row.Best {
			return view.Number(mean)
		}
		return strconv.FormatFloat(mean, 'f', 2, 64)
	}, "-")
	return []string{row.Backend, row.Status, best, mean, optional(row.Gap, view.Percent, "-"), hits, optional(row.TimeToBest, view.Seconds, "-")}
}

func optional(value *float64, format func(float64) string, absent string) string {
	if value == nil {
		return absent
	}
	return format(*value)
}

// ComparisonJSON writes what is known overall, and an object for each back end.
func ComparisonJSON(w io.Writer, c *Comparison) error {
	rows := make([]comparisonRow, len(c.Rows))
	for i, row := range c.Rows {
		rows[i] = rowOf(row)
	}
	out := newJSONWriter()
	out.open()
	out.member("status", c.Best.Status)
	out.member("objective", objectiveOf(c.Solution))
	out.member("levels", orEmpty(c.Best.Levels))
	out.member("bound", c.Best.Bound)
	out.member("bounds", orEmpty(c.Best.Bounds))
	out.encoder.SetIndent("  ", "  ")
	out.member("backends", rows)
	out.encoder.SetIndent("", "")
	out.key("assignments")
	out.assignments(c.Solution)
	out.close()
	return out.flush(w)
}

// ComparisonCSV writes a row for each back end. The gap is a fraction, and times are in seconds.
func ComparisonCSV(w io.Writer, c *Comparison) error {
	records := [][]string{{"backend", "status", "best", "mean", "gap", "hits", "runs", "time_to_best", "note"}}
	for _, row := range c.Rows {
		r := rowOf(row)
		records = append(records, []string{
			r.Backend, r.Status, optional(r.Best, view.Number, ""), optional(r.Mean, view.Number, ""), optional(r.Gap, view.Number, ""),
			strconv.Itoa(r.Hits), strconv.Itoa(r.Runs), optional(r.TimeToBest, view.Number, ""), keepAsText(r.Note),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}
