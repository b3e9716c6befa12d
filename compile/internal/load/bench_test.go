package load

import (
	"fmt"
	"strings"
	"testing"
)

func rosterText(rows int) string {
	var text strings.Builder
	text.WriteString("id,lead,field,fee,start,mentor\n")
	for i := range rows {
		fmt.Fprintf(&text, "J%d,%s,field %d,%d.%02d,2026-01-%02d 09:30,J%d\n", i, []string{"yes", "no"}[i%2], i%7, i%900, i%100, 1+i%28, i/2)
	}
	return text.String()
}

func gridText(rows, columns int) string {
	var text strings.Builder
	text.WriteString("," + strings.Join(numbered("C", columns), ",") + "\n")
	for i, id := range numbered("R", rows) {
		text.WriteString(id)
		for j := range columns {
			fmt.Fprintf(&text, ",%d", (i*31+j*17)%100)
		}
		text.WriteString("\n")
	}
	return text.String()
}

func listText(rows, columns int) string {
	var text strings.Builder
	text.WriteString("a,b,value\n")
	for i := range rows * columns {
		fmt.Fprintf(&text, "R%d,C%d,%d.%03d\n", 1+i/columns, 1+i%columns, i%997, i%991)
	}
	return text.String()
}

func loadRoster(b testing.TB, folder string) {
	f := fixtureIn(b, folder, Options{})
	e := f.declare("J", "a", "lead: bool", "field: text", "fee: number", "start: datetime", "mentor: J")
	if !f.IDs(e) || !f.Fields(e) {
		b.Fatal(f.messages())
	}
}

func loadPairs(b testing.TB, folder string, rows, columns []string) {
	f := fixtureIn(b, folder, Options{})
	f.generate("R", rows...)
	f.generate("C", columns...)
	if !f.Matrices(f.declareMatrix("a", "R", "C", "number")) {
		b.Fatal(f.messages())
	}
}

// BenchmarkLoad reads each shape of table at two sizes, the second with ten times the rows.
func BenchmarkLoad(b *testing.B) {
	run := func(name string, rows int, data func(*testing.B) files, load func(b *testing.B, folder string)) {
		b.Run(fmt.Sprintf("%s/rows=%d", name, rows), func(b *testing.B) {
			folder := data(b).write(b)
			b.ReportAllocs()
			for b.Loop() {
				load(b, folder)
			}
		})
	}
	csv := func(text string) func(*testing.B) files {
		return func(*testing.B) files { return files{"a.csv": text} }
	}
	for _, times := range []int{1, 10} {
		pairs := func(rows, columns int) func(*testing.B, string) {
			rowIDs, columnIDs := numbered("R", rows), numbered("C", columns)
			return func(b *testing.B, folder string) { loadPairs(b, folder, rowIDs, columnIDs) }
		}
		roster := func(b *testing.B, folder string) { loadRoster(b, folder) }
		run("entities", 2500*times, csv(rosterText(2500*times)), roster)
		run("grid", 100*times, csv(gridText(100*times, 1000)), pairs(100*times, 1000))
		run("list", 11_500*times, csv(listText(23*times, 500)), pairs(23*times, 500))
		run("workbook", 2500*times, func(b *testing.B) files {
			return files{"a.xlsx": workbookOf(b, sheetOf("a", rosterText(2500*times)))}
		}, roster)
	}
}

func TestCSVCellsAreNotAllocated(t *testing.T) {
	roster, grid := files{"a.csv": rosterText(5000)}.write(t), files{"a.csv": gridText(150, 200)}.write(t)
	european := files{"a.csv": swap(listText(50, 200), ",", ";", ".", ",")}.write(t)
	rows, columns := numbered("R", 150), numbered("C", 200)
	for name, load := range map[string]func(){
		"entities": func() { loadRoster(t, roster) },
		"grid":     func() { loadPairs(t, grid, rows, columns) },
		"list":     func() { loadPairs(t, european, rows[:50], columns) },
	} {
		if count := testing.AllocsPerRun(1, load); count > 3000 {
			t.Errorf("%s: got %v allocations for 30,000 cells", name, count)
		}
	}
}
