package highs

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"asgc/backends/internal/exact/linear"
)

// writeStart writes values as a solution file. HiGHS works out the rows itself.
func writeStart(w io.Writer, values []int64) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective 0\n# Columns %d\n", len(values))
	for v, value := range values {
		fmt.Fprintln(out, linear.Plain.Column(linear.Var(v)), value)
	}
	return out.Flush()
}

// conclude takes the native program's solution file. Limited says that it was given a time limit.
func (t *task) conclude(text string, limited bool) error {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	rest, ok := strings.CutPrefix(text, "Model status\n")
	if !ok {
		return fmt.Errorf("cannot read the solution file of HiGHS: got %.40q, want \"Model status\"", text)
	}
	status, _, _ := strings.Cut(rest, "\n")
	var values []float64
	if _, primal, ok := strings.Cut(rest, "# Primal solution values\nFeasible\n"); ok {
		var err error
		if values, _, err = readColumns(primal, len(t.Problem.Variables)); err != nil {
			return err
		}
	}
	switch {
	case status == "Optimal":
		return t.optimal(values)
	case status == "Infeasible" || status == "Primal infeasible or unbounded": // every variable is bounded
		return t.infeasible()
	case values != nil:
		if err := t.improve(values); err != nil {
			return err
		}
	}
	if status == "Time limit reached" && limited || status == "Solution limit reached" && t.Limit.Root {
		return nil
	}
	return fmt.Errorf("HiGHS gave up, with the status %.60q", status)
}

// readColumns reads the first "# Columns N" section of text, and returns what
// follows it. N is negative when only the values other than 0 are listed. If
// there is no whole section yet, values is nil.
func readColumns(text string, columns int) (values []float64, rest string, err error) {
	_, rest, _ = strings.Cut(text, "# Columns ")
	line, rest, whole := strings.Cut(rest, "\n")
	if !whole {
		return nil, "", nil
	}
	count, err := strconv.Atoi(strings.TrimSpace(line))
	if err != nil || count > 0 && count != columns || count < -columns {
		return nil, "", fmt.Errorf("cannot read a solution of HiGHS: got %.40q columns, want %d", line, columns)
	}
	values = make([]float64, columns)
	for range max(count, -count) {
		if line, rest, whole = strings.Cut(rest, "\n"); !whole {
			return nil, "", nil
		}
		if !readColumn(line, values) {
			return nil, "", fmt.Errorf("cannot read a solution of HiGHS: got %.40q, want a variable and its value", line)
		}
	}
	return values, rest, nil
}

func readColumn(line string, values []float64) (ok bool) {
	words := strings.Fields(line)
	if len(words) < 2 {
		return false
	}
	number, named := strings.CutPrefix(words[0], "x")
	v, err := strconv.Atoi(number)
	if !named || err != nil || v < 0 || v >= len(values) {
		return false
	}
	values[v], err = strconv.ParseFloat(words[1], 64)
	return err == nil
}

// checkBanner returns an error if a line of the log announces a release before oldestNative.
func checkBanner(line string) error {
	numbers := func(release string) []int {
		var major, minor, patch int
		if _, err := fmt.Sscanf(release, "%d.%d.%d", &major, &minor, &patch); err != nil {
			return nil
		}
		return []int{major, minor, patch}
	}
	release, isBanner := strings.CutPrefix(line, "Running HiGHS ")
	if !isBanner {
		return nil
	}
	if n := numbers(release); n != nil && slices.Compare(n, numbers(oldestNative)) < 0 {
		return fmt.Errorf("HiGHS %d.%d.%d is too old: asgc needs %s or later", n[0], n[1], n[2], oldestNative)
	}
	return nil
}

// boundInLog finds the dual bound in a row of the progress table, where it
// follows the share of the tree explored, or in the closing report.
func boundInLog(line string) (bound float64, ok bool) {
	const tableColumns = 12 // not counting the letter that may open a row
	words, word := strings.Fields(line), ""
	if len(words) == 3 && words[0] == "Dual" && words[1] == "bound" {
		word = words[2]
	} else if first := len(words) - tableColumns; (first == 0 || first == 1) && strings.HasSuffix(words[first+3], "%") {
		word = words[first+4]
	}
	bound, err := strconv.ParseFloat(word, 64)
	return bound, err == nil
}
