package load

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"asgc/compile/ir"
)

var fuzzedTypes = []string{"int", "number?", "bool", "text", "date", "time?", "datetime", "Guest", "set of Guest", "set of number", "set of date"}

// FuzzLoad reads a file as each sort of table and as a solution. It must load or give an error.
func FuzzLoad(f *testing.F) {
	for i, seed := range []string{
		"id,x\nA,1\nB,\"1,234.5\"\n", "Title\n\nname;x\nA;1,5\nB;1.234\n", "id\tx\nA\tyes\nB\t\n", "id,x\nA,\xe9\n", "x\n1/2/26\n13 Jan 2026\n",
		"x\n2:30 pm\n25:00\n", "x\n2026-01-31T09:00Z\n", ",A,B,C\nA,,1,2\nB,1,-,3\n", "a,b,value\nA,B,2\nC,A,\n", "Match,Judge,forbidden\nM2,Ann; Bo,x\n1-2,'=1+1\n",
		`{"a": [{"id": "A", "x": [1, 2.5]}], "assignments": {"Match.panel": {"M2": ["Ann"]}}}`, "name,value\nx,3\n",
		"name,x,y\nYear 7,,\nA,3,a\nB,4,\"\nTotal,7,\n,FALSE,0\n\n* a note here\n", "When,Who,Q [A],Q [B],R - C\n1,A,1st,x,(OK)\n1,A,,Y,\n",
		"name,Free,\n,x,boss\nA,\"B and A, C\",none\n9:00,80%,09:00\n", "x\n9.30\n2026/03/05 9:30 AM CET\n",
	} {
		f.Add(seed, uint8(i))
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		must(t, os.WriteFile(filepath.Join(folder, "a"), []byte(text), 0o644))
		written := fuzzedTypes[int(choice)%len(fuzzedTypes)]
		for _, read := range []func(*fixture) bool{
			func(x *fixture) bool {
				e := x.declare("A", "a", "x: "+written, "boss: A?")
				e.Fields[1].HasDefault, e.OrderedBy = true, []string{"", "x"}[choice/128]
				if e.InPlan = true; choice&64 != 0 {
					e.Selection, e.Fields[0].More = Selection{Except: []string{"Total"}, KeepLast: true}, []string{"y"}
				}
				ok := x.IDs(e)
				if ok = x.Fields(e) && ok; ok && !e.Fields[0].Type.Set {
					checkValues(t, x, e.Fields[0].Type, e.Into.Fields[0].Values)
				}
				return ok
			},
			func(x *fixture) bool {
				options := []string{"", " symmetric"}[choice/128]
				m := x.declareMatrix("a", "Guest", "Guest", strings.TrimPrefix(written, "set of ")+options)
				m.KeepLast = choice&64 != 0
				ok := x.Matrices(m)
				if ok {
					checkValues(t, x, m.Type, m.Into.Cells)
				}
				return ok
			},
			func(x *fixture) bool {
				e := x.declare("A", "a")
				e.KeepLast = choice&64 != 0
				return x.IDs(e) && x.Fields(e) && x.Matrices(x.declareMatrix("a", "A", "Guest", strings.TrimPrefix(written, "set of ")))
			},
			func(x *fixture) bool {
				options := SolutionOptions{Lenient: choice&1 != 0, Pins: choice&2 != 0}
				assigns := []string{panel, peers, rooms}[:1+int(choice/4)%3]
				return x.ReadSolution(x.model(assigns...), filepath.Join(folder, "a"), options) != nil
			},
		} {
			x := fixtureIn(t, folder, Options{Paths: []string{"a"}})
			x.generate("Guest", "A", "B", "C")
			ok, faulty := read(x), false
			for _, problem := range x.Problems() {
				faulty = faulty || !problem.Warning
			}
			if ok == faulty {
				t.Fatalf("got %v with the problems %q", ok, x.messages())
			}
		}
	})
}

// checkValues checks what the rest of the compiler relies on.
func checkValues(t *testing.T, x *fixture, typ Type, values []ir.Value) {
	var den int64
	for _, v := range values {
		limit := map[ir.Kind]int{ir.KindBool: 2, ir.KindText: len(x.Texts()), ir.KindEntity: 3}[typ.Kind]
		switch {
		case v.Blank() && typ.Optional:
			continue
		case v.D <= 0, den != 0 && v.D != den, typ.Whole && v.D != 1, limit > 0 && (v.D != 1 || v.N < 0 || v.N >= int64(limit)):
			t.Fatalf("got %v among %v", v, values)
		}
		den = v.D
	}
}
