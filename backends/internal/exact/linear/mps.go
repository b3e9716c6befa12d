package linear

import (
	"bufio"
	"fmt"
	"io"
)

// WriteMPS writes the problem with one objective in the free MPS format.
// Readers disagree on how to ask for a maximum, so style.Unit must be positive.
func (p *Problem) WriteMPS(w io.Writer, objective Objective, style Style) error {
	out := bufio.NewWriter(w)
	// FREE is for COIN-OR's reader, which otherwise takes short lines for the fixed format.
	out.WriteString("NAME asgc FREE\nROWS\n N obj\n")
	rows := make([]string, len(p.Rows))
	for i, row := range p.Rows {
		rows[i] = style.Row(i)
		sense, _ := row.sense()
		fmt.Fprintf(out, " %c %s\n", sense, rows[i])
	}
	columns := make([]string, len(p.Variables))
	for v := range columns {
		columns[v] = style.Column(Var(v))
	}
	out.WriteString("COLUMNS\n")
	p.writeColumns(out, objective, style, rows, columns)
	out.WriteString("RHS\n")
	if objective.Constant != 0 {
		fmt.Fprintf(out, " RHS obj %s\n", style.Number(-objective.Constant))
	}
	for i, row := range p.Rows {
		if _, limit := row.sense(); limit != 0 {
			fmt.Fprintf(out, " RHS %s %d\n", rows[i], limit)
		}
	}
	out.WriteString("RANGES\n")
	for i, row := range p.Rows {
		if sense, _ := row.sense(); sense == 'G' && row.High != NoHigh {
			fmt.Fprintf(out, " RANGE %s %d\n", rows[i], row.High-row.Low)
		}
	}
	out.WriteString("BOUNDS\n")
	for i, v := range p.Variables {
		if v.Low != 0 {
			fmt.Fprintf(out, " LO BOUND %s %d\n", columns[i], v.Low)
		}
		fmt.Fprintf(out, " UP BOUND %s %d\n", columns[i], v.High)
	}
	out.WriteString("ENDATA\n")
	return out.Flush()
}

// sense returns a row's type in MPS, and its right-hand side.
func (r Row) sense() (rune, int64) {
	switch {
	case r.Low == r.High:
		return 'E', r.Low
	case r.Low != NoLow:
		return 'G', r.Low
	case r.High != NoHigh:
		return 'L', r.High
	}
	return 'N', 0
}

func (p *Problem) writeColumns(out *bufio.Writer, objective Objective, style Style, rows, columns []string) {
	type entry struct {
		row         int
		coefficient int64
	}
	entries := make([][]entry, len(columns))
	for i, row := range p.Rows {
		for _, term := range row.Terms {
			entries[term.Var] = append(entries[term.Var], entry{i, term.Coefficient})
		}
	}
	costs := objective.dense(len(columns))
	whole := false
	mark := func(next bool) {
		switch {
		case next && !whole:
			out.WriteString(" MARKER 'MARKER' 'INTORG'\n")
		case whole && !next:
			out.WriteString(" MARKER 'MARKER' 'INTEND'\n")
		}
		whole = next
	}
	for v, column := range columns {
		mark(!p.Variables[v].Continuous)
		if costs[v] != 0 || len(entries[v]) == 0 {
			fmt.Fprintf(out, " %s obj %s\n", column, style.Number(costs[v]))
		}
		for _, e := range entries[v] {
			fmt.Fprintf(out, " %s %s %d\n", column, rows[e.row], e.coefficient)
		}
	}
	mark(false)
}
