package dimacs

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"asgc/backends/internal/exact/child"
	"asgc/backends/internal/exact/sat/cnf"
)

// A reply is what a solver printed.
type reply struct {
	status string     // from the "s" line, or ""
	model  cnf.Model  // from the "v" lines; variables that they omit are false
	others child.Tail // every line but the "v" lines
}

func readReply(output io.Reader, vars int) (*reply, error) {
	r := &reply{model: make(cnf.Model, vars+1)}
	lines := bufio.NewScanner(output)
	// gini puts a whole model on one line.
	lines.Buffer(nil, 1<<20+vars*len(" -2147483647"))
	for lines.Scan() {
		line := lines.Text()
		if values, ok := strings.CutPrefix(line, "v "); ok {
			if err := r.readValues(values); err != nil {
				return nil, err
			}
			continue
		}
		fmt.Fprintln(&r.others, line)
		if status, ok := strings.CutPrefix(line, "s "); ok {
			if status = strings.TrimSpace(status); r.status != "" && r.status != status {
				return nil, fmt.Errorf("got both %.40q and %.40q", r.status, status)
			}
			r.status = status
		}
	}
	return r, lines.Err()
}

func (r *reply) readValues(text string) error {
	for word := range strings.FieldsSeq(text) {
		n, err := strconv.Atoi(word)
		if err != nil || n >= len(r.model) || n <= -len(r.model) {
			return fmt.Errorf("got %.40q, want a literal of one of %d variables", word, len(r.model)-1)
		}
		r.model[max(n, -n)] = n > 0
	}
	return nil
}
