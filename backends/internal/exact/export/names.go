package export

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"asgc/backends/internal/exact/linear"
)

// readable returns a style with names from the model: a variable's own, and for
// a row its origin and a number.
func readable(p *linear.Problem) linear.Style {
	taken := names{"obj": 1}
	columns := make([]string, max(len(p.Variables), 1))
	columns[0] = "unused" // see WriteLP
	for i, v := range p.Variables {
		columns[i] = taken.claim(legal(v.Name))
	}
	rows, counts := make([]string, len(p.Rows)), map[string]int{}
	for i, row := range p.Rows {
		counts[row.Origin]++
		rows[i] = taken.claim(legal(row.Origin) + "_" + strconv.Itoa(counts[row.Origin]))
	}
	return linear.Style{
		Column: func(v linear.Var) string { return columns[v] },
		Row:    func(i int) string { return rows[i] },
		Unit:   1,
	}
}

// names counts how often each name has been asked for.
type names map[string]int

// claim returns the name, with a number after it if it has been claimed before.
// No legal name has a "#" of its own.
func (n names) claim(name string) string {
	if n[name]++; n[name] > 1 {
		return name + "#" + strconv.Itoa(n[name])
	}
	return name
}

// maxName leaves room for suffixes within the 100 bytes that COIN-OR reads.
const maxName = 72

// legal turns text into a name that readers of LP and MPS accept. Accents go,
// other letters outside ASCII become their code points, and the rest becomes "_".
func legal(text string) string {
	var out strings.Builder
	for _, r := range norm.NFD.String(text) {
		plain := unicode.IsLetter(r) || unicode.IsDigit(r)
		switch {
		case r < unicode.MaxASCII && (plain || strings.ContainsRune("(),.", r)):
			out.WriteRune(r)
		case plain:
			fmt.Fprintf(&out, "u%04x", r)
		case !unicode.Is(unicode.Mn, r):
			out.WriteByte('_')
		}
	}
	name := out.String()
	if len(name) > maxName { // the ids are at the end
		name = name[:maxName/3] + ".." + name[len(name)-2*maxName/3:]
	}
	if mistakable(name) {
		return "_" + name
	}
	return name
}

// mistakable reports whether a reader could take the start of a name for a
// number or an exponent.
func mistakable(name string) bool {
	name = strings.ToLower(name) + " "
	return !unicode.IsLetter(rune(name[0])) && name[0] != '_' ||
		name[0] == 'e' && (name[1] == 'e' || unicode.IsDigit(rune(name[1]))) ||
		strings.HasPrefix(name, "inf") || strings.HasPrefix(name, "nan")
}

// oneLine keeps a comment from spilling onto the next line, or past the line
// length that readers allow.
func oneLine(text string) string {
	const maxComment = 240
	text = strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
	if len(text) > maxComment {
		return strings.ToValidUTF8(text[:maxComment], "") + "..."
	}
	return text
}
