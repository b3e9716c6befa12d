package linear

import (
	"bufio"
	"io"
	"strconv"
)

// A Style says how a file names things and shows its objective.
type Style struct {
	Column func(Var) string // must be unique and legal in the format
	Row    func(int) string // likewise; the halves of a two-sided row get "_low" and "_high"

	// Unit divides the objective, whose numbers may then be rounded. If it is
	// negative the file maximises.
	Unit int64
}

// Plain is the style for solvers: variable 7 is x7, row 7 is r7, and the
// objective stands as it is.
var Plain = Style{
	Column: func(v Var) string { return "x" + strconv.Itoa(int(v)) },
	Row:    func(i int) string { return "r" + strconv.Itoa(i) },
	Unit:   1,
}

// Number formats n/s.Unit.
func (s Style) Number(n int64) string {
	if n%s.Unit == 0 {
		return strconv.FormatInt(n/s.Unit, 10)
	}
	return strconv.FormatFloat(float64(n)/float64(s.Unit), 'f', -1, 64)
}

// dense returns the coefficient of each of n variables.
func (o Objective) dense(n int) []int64 {
	costs := make([]int64, n)
	for _, term := range o.Terms {
		costs[term.Var] = term.Coefficient
	}
	return costs
}

// lineWidth is where lines wrap. Some readers stop at 255 characters.
const lineWidth = 100

// WriteLP writes the problem with one objective in the CPLEX LP format.
//
// The objective lists every variable, so a reader numbers its columns as the
// problem does. The format has no empty rows, so a problem without variables
// gets one, fixed at 0.
func (p *Problem) WriteLP(w io.Writer, objective Objective, style Style) error {
	out := lpWriter{Writer: bufio.NewWriter(w), style: style, variables: p.Variables}
	if len(p.Variables) == 0 {
		out.variables = []Variable{{}}
	}
	for v := range out.variables {
		out.columns = append(out.columns, style.Column(Var(v)))
	}
	out.objective(objective)
	out.line("Subject To")
	for i, row := range p.Rows {
		out.row(style.Row(i), row)
	}
	out.bounds()
	out.list("Binary", func(v Variable) bool { return v.Binary() && !v.Continuous })
	out.list("General", func(v Variable) bool { return !v.Binary() && !v.Continuous })
	out.line("End")
	out.line("")
	return out.Flush()
}

type lpWriter struct {
	*bufio.Writer
	style     Style
	variables []Variable
	columns   []string
	width     int // of the line so far
}

// line ends the present line, if there is one, and starts another.
func (w *lpWriter) line(start string) {
	if w.width > 0 {
		w.put("\n")
	}
	w.width = 0
	w.put(start)
}

func (w *lpWriter) put(parts ...string) {
	for _, part := range parts {
		n, _ := w.WriteString(part) // Flush reports the error
		w.width += n
	}
}

// word adds text that a line break may precede.
func (w *lpWriter) word(parts ...string) {
	if w.width > lineWidth {
		w.line("  ")
	}
	w.put(parts...)
}

func (w *lpWriter) term(number, column string) {
	sign := " +"
	if number[0] == '-' {
		sign, number = " -", number[1:]
	}
	switch {
	case column == "":
		w.word(sign, " ", number)
	case number == "1":
		w.word(sign, " ", column)
	default:
		w.word(sign, " ", number, " ", column)
	}
}

func (w *lpWriter) objective(o Objective) {
	if w.style.Unit < 0 {
		w.line("Maximize")
	} else {
		w.line("Minimize")
	}
	w.line(" obj:")
	for v, cost := range o.dense(len(w.columns)) {
		w.term(w.style.Number(cost), w.columns[v])
	}
	if o.Constant != 0 {
		w.term(w.style.Number(o.Constant), "")
	}
}

func (w *lpWriter) row(name string, row Row) {
	switch {
	case row.Low == row.High:
		w.inequality(name, row.Terms, " = ", row.Low)
	case row.Low != NoLow && row.High != NoHigh:
		w.inequality(name+"_low", row.Terms, " >= ", row.Low)
		w.inequality(name+"_high", row.Terms, " <= ", row.High)
	case row.Low != NoLow:
		w.inequality(name, row.Terms, " >= ", row.Low)
	case row.High != NoHigh:
		w.inequality(name, row.Terms, " <= ", row.High)
	}
}

func (w *lpWriter) inequality(name string, terms []Term, sense string, limit int64) {
	w.line(" " + name + ":")
	for _, term := range terms {
		w.term(strconv.FormatInt(term.Coefficient, 10), w.columns[term.Var])
	}
	if len(terms) == 0 {
		w.term("0", w.columns[0])
	}
	w.put(sense, strconv.FormatInt(limit, 10))
}

func (w *lpWriter) bounds() {
	w.line("Bounds")
	for i, v := range w.variables {
		if !v.Binary() || v.Continuous {
			w.line(" ")
			w.put(strconv.FormatInt(v.Low, 10), " <= ", w.columns[i], " <= ", strconv.FormatInt(v.High, 10))
		}
	}
}

func (w *lpWriter) list(heading string, wanted func(Variable) bool) {
	started := false
	for i, v := range w.variables {
		if !wanted(v) {
			continue
		}
		if !started {
			w.line(heading)
			w.line(" ")
			started = true
		}
		w.word(" ", w.columns[i])
	}
}
