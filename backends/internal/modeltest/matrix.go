package modeltest

import (
	"fmt"
	"strings"
)

// A matrixKind is a kind of matrix that any two entities can be given.
type matrixKind struct {
	kind   string
	values []string // the first is the default, where there is one
	// hidden, if set, is the value for every pair that the hidden assignment
	// brings together, so that a rule can rest on the matrix and be kept.
	hidden string
}

var matrixKinds = map[string]matrixKind{
	"cost":  {kind: "int", values: []string{"0", "1", "2", "3", "5", "8", "9", "-2"}},
	"load":  {kind: "int", values: []string{"1", "2", "3", "4", "6"}},
	"score": {kind: "number", values: []string{"0", "0.5", "1.25", "2.1", "3", "0.125", "-1.5"}},
	"clash": {kind: "bool", values: []string{"false", "false", "true"}, hidden: "false"},
}

// matrix declares a matrix unless it exists, and returns its name. Its table is
// a grid or a list, whole or with a default, and may be half of a symmetric one.
func (w *world) matrix(kindName string, rows, columns *entity) string {
	name := kindName + rows.name + columns.name
	return w.declare(name, func() string {
		kind := matrixKinds[kindName]
		symmetric, sparse := rows == columns && w.chance(70), w.chance(35)
		head := fmt.Sprintf("matrix %s[%s, %s]: %s", name, rows.name, columns.name, kind.kind)
		if symmetric {
			head += " symmetric"
		}
		if sparse {
			head += " default " + kind.values[0]
		}
		list, grid := []string{"first,second,value"}, []string{"id," + strings.Join(columns.ids, ",")}
		for r, row := range rows.ids {
			grid = append(grid, row)
			for c, column := range columns.ids {
				value := pick(w, kind.values)
				if kind.hidden != "" && w.hiddenTogether(rows, r, columns, c) {
					value = kind.hidden
				}
				grid[r+1] += "," + value
				if omit := (symmetric && c < r) || (sparse && len(list) > 1 && w.chance(60)); !omit {
					list = append(list, row+","+column+","+value)
				}
			}
		}
		if symmetric || sparse || w.chance(20) {
			return head + " " + rowsBlock(list)
		}
		return head + " " + rowsBlock(grid)
	})
}

// hiddenTogether reports whether, in the hidden assignment, one of two entities
// holds the other or a group holds both.
func (w *world) hiddenTogether(a *entity, i int, b *entity, j int) bool {
	for _, l := range w.links {
		if (l.item() == a && l.group() == b && l.hidden[i][j]) || (l.item() == b && l.group() == a && l.hidden[j][i]) {
			return true
		}
		for _, other := range w.links {
			if l.item() != a || other.item() != b || l.group() != other.group() {
				continue
			}
			for g := range l.group().ids {
				if l.hidden[i][g] && other.hidden[j][g] {
					return true
				}
			}
		}
	}
	return false
}
