package export

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"asgc/backends/internal/exact/ground"
	"asgc/backends/internal/exact/linear"
	"asgc/backends/internal/exact/sat/cnf"
	"asgc/backends/internal/modeltest"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

const awkward = `
entity Judge { score: number } rows """
name,score
Zoë Day,1.5
Zoe-Day,2.25
"O'Neil, Jr: <2>",-4
李,3
"""
entity Match for n in 1..2
assign Judge to Match { Judge.matches: at most 1  Match.panel: 1..2 }
require "1st: pinned" : Judge["李"] in Match["1"].panel
require "e1 + inf" for m in Match: sum(j.score for j in m.panel) <= 4.5
maximize "information" for m in Match: 10 + m.n * sum(j.score for j in m.panel) - abs(count(m.panel) - 2)
`

const ranked = awkward + `minimize "first" priority 1: count(Match["2"].panel)`

const constantOnly = `
entity Judge for n in 1..1
entity Match for n in 1..1
assign Judge to Match { Judge.matches: 1  Match.panel: 1 }
minimize "g" for m in Match: 7 * count(m.panel)
`

func text(t *testing.T, m *ir.Model, format Format) string {
	t.Helper()
	var out bytes.Buffer
	if err := Write(t.Context(), &out, m, format, Options{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func needProgram(t *testing.T, name string) {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

func eachModel(t *testing.T, test func(*testing.T, *ir.Model)) {
	sources := []string{awkward, ranked, constantOnly, constantOnly + `forbid "r" for m in Match: count(m.panel) == 1`}
	for seed := range uint64(40) {
		sources = append(sources, modeltest.Source(seed, modeltest.Tiny))
	}
	for i, source := range sources {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Log(source)
			test(t, modeltest.Compile(t, source))
		})
	}
}

// weighed returns the objective of a file with several levels, by its comments.
func weighed(t *testing.T, file string, costs []int64) int64 {
	t.Helper()
	lines := regexp.MustCompile(`(?m)^. +(\d+) \* \(.* ([-+]\d+)\) / (\d+)$`).FindAllStringSubmatch(file, -1)
	if len(lines) != len(costs) {
		t.Fatalf("got %d comments on levels, want %d", len(lines), len(costs))
	}
	var sum int64
	for i, line := range lines {
		sum += number(t, line[1]) * ((costs[len(costs)-1-i] + number(t, line[2])) / number(t, line[3]))
	}
	return sum
}

func number(t *testing.T, word string) int64 {
	t.Helper()
	n, err := strconv.ParseInt(word, 10, 64)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// cbc returns the first line of CBC's solution, such as "Optimal - objective value 3".
func cbc(t *testing.T, file string, format Format) string {
	t.Helper()
	model, solution := filepath.Join(t.TempDir(), "model."+string(format)), filepath.Join(t.TempDir(), "solution")
	if err := os.WriteFile(model, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), "cbc", model, "solve", "solution", solution).CombinedOutput()
	if err != nil || regexp.MustCompile(`(?i)###|[1-9]\d* errors|invalid|bad image`).Match(log) {
		t.Fatalf("cbc complains: %v\n%s\n%s", err, log, file)
	}
	result, err := os.ReadFile(solution)
	if err != nil {
		t.Fatalf("%v\n%s\n%s", err, log, file)
	}
	first, _, _ := strings.Cut(string(result), "\n")
	return first
}

func TestCBCAgrees(t *testing.T) {
	needProgram(t, "cbc")
	eachModel(t, func(t *testing.T, m *ir.Model) {
		costs, _, feasible := modeltest.BruteForce(m)
		for _, format := range []Format{LP, MPS} {
			file := text(t, m, format)
			status, value, _ := strings.Cut(cbc(t, file, format), " - objective value ")
			if feasible != (status == "Optimal") || !feasible && !strings.Contains(strings.ToLower(status), "infeasible") {
				t.Fatalf("%s: got %q, want feasible=%v\n%s", format, status, feasible, file)
			}
			var want float64
			switch {
			case !feasible:
				continue
			case len(costs) > 1:
				want = float64(weighed(t, file, costs))
			case len(costs) == 1 && format == LP:
				want = m.Levels[0].Value(costs[0])
			case len(costs) == 1:
				want = float64(costs[0]) / float64(m.Levels[0].Den)
			}
			if got, err := strconv.ParseFloat(value, 64); err != nil || math.Abs(got-want) > 1e-5+1e-9*math.Abs(want) {
				t.Errorf("%s: got the optimum %s, want %v\n%s", format, value, want, file)
			}
		}
	})
}

// cadical returns the true literals of a model, or false if there is none.
func cadical(t *testing.T, file string) ([]string, bool) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "cadical", "-q")
	command.Stdin = strings.NewReader(file)
	out, err := command.CombinedOutput()
	if code := command.ProcessState.ExitCode(); code != 10 && code != 20 {
		t.Fatalf("cadical complains: %v\n%s", err, out)
	}
	return strings.Fields(string(out)), command.ProcessState.ExitCode() == 10
}

// decode reads an assignment from a model, by the file's comments alone.
func decode(m *ir.Model, file string, literals []string) ir.Assignment {
	chosen := map[string]bool{}
	for _, line := range regexp.MustCompile(`(?m)^c (\d+|Fixed at 1:) (.*)$`).FindAllStringSubmatch(file, -1) {
		chosen[line[2]] = line[1][0] == 'F' || slices.Contains(literals, line[1])
	}
	a := ir.NewAssignment(m)
	for i, assign := range m.Assigns {
		for g, group := range assign.Roles[ir.GroupSide].Owner.IDs {
			for index, item := range assign.Roles[ir.ItemSide].Owner.IDs {
				if chosen[fmt.Sprintf("%s(%s,%s)", assign.Name(), group, item)] {
					a[i][g] = append(a[i][g], int32(index))
				}
			}
		}
	}
	return a
}

func TestCaDiCaLAgreesOnCNF(t *testing.T) {
	needProgram(t, "cadical")
	eachModel(t, func(t *testing.T, m *ir.Model) {
		file := text(t, m, CNF)
		literals, satisfiable := cadical(t, file)
		if _, _, feasible := modeltest.BruteForce(m); satisfiable != feasible {
			t.Fatalf("got satisfiable=%v, want %v", satisfiable, feasible)
		}
		if a := decode(m, file, literals); satisfiable && !eval.Score(m, a).Valid() {
			t.Errorf("the model stands for %v, which is not valid", a)
		}
	})
}

// limited turns WCNF into CNF that allows broken soft clauses up to a weight.
func limited(t *testing.T, file string, weight int64) string {
	t.Helper()
	header := regexp.MustCompile(`(?m)^p wcnf (\d+) (\d+) (\d+)\n`).FindStringSubmatch(file)
	_, body, _ := strings.Cut(file, header[0])
	if got := int64(strings.Count(body, "\n")); got != number(t, header[2]) {
		t.Fatalf("got %d clauses, but the header says %s", got, header[2])
	}
	p := linear.Problem{Variables: slices.Repeat([]linear.Variable{{High: 1}}, int(number(t, header[1])))}
	var hard []string
	costs := make([]int64, len(p.Variables))
	for line := range strings.Lines(body) {
		if clause, ok := strings.CutPrefix(line, header[3]+" "); ok {
			hard = append(hard, clause)
			continue
		}
		words := strings.Fields(line)
		if amount, l := number(t, words[0]), number(t, words[1]); l < 0 {
			costs[-l-1] += amount
		} else {
			costs[l-1], weight = costs[l-1]-amount, weight-amount
		}
	}
	row := linear.Row{Low: linear.NoLow, High: weight}
	for v, cost := range costs {
		if cost != 0 {
			row.Terms = append(row.Terms, linear.Term{Var: linear.Var(v), Coefficient: cost})
		}
	}
	p.Rows = []linear.Row{row}
	encoding, err := cnf.Encode(t.Context(), &p) // which keeps the numbers of the variables
	if err != nil {
		t.Fatal(err)
	}
	for clause := range encoding.Formula.Clauses() {
		hard = append(hard, string(cnf.AppendClause(nil, clause)))
	}
	return fmt.Sprintf("p cnf %d %d\n%s", encoding.Formula.Size().Vars, len(hard), strings.Join(hard, ""))
}

func TestCaDiCaLAgreesOnWCNF(t *testing.T) {
	needProgram(t, "cadical")
	eachModel(t, func(t *testing.T, m *ir.Model) {
		costs, _, feasible := modeltest.BruteForce(m)
		if !feasible || len(costs) == 0 {
			return
		}
		file, optimum := text(t, m, WCNF), costs[0]
		if len(costs) > 1 {
			optimum = weighed(t, file, costs)
		}
		optimum -= number(t, regexp.MustCompile(`soft clauses ([-+]\d+)`).FindStringSubmatch(file)[1])
		literals, satisfiable := cadical(t, limited(t, file, optimum))
		if !satisfiable || !slices.Equal(eval.Score(m, decode(m, file, literals)).Costs, costs) {
			t.Errorf("the weight %d does not give an optimal assignment", optimum)
		}
		if _, satisfiable := cadical(t, limited(t, file, optimum-1)); satisfiable {
			t.Errorf("a weight under %d is possible", optimum)
		}
	})
}

func TestNamesAreReadable(t *testing.T) {
	m := modeltest.Compile(t, awkward)
	file := text(t, m, LP)
	for _, want := range []string{
		"Match.panel(1,Zoe_Day) ", "Match.panel(1,Zoe_Day)#2", "Match.panel(2,O_Neil,_Jr___2_)",
		" _e1___inf_1:", "Fixed at 1: Match.panel(1,李)", "\nMaximize\n",
	} {
		if !strings.Contains(file, want) {
			t.Errorf("%q is missing from\n%s", want, file)
		}
	}
	if got := legal("李" + strings.Repeat("x", 200) + "(a,b)"); !strings.HasPrefix(got, "u674ex") || !strings.HasSuffix(got, "(a,b)") || len(got) > 80 {
		t.Errorf("got %q, want a short name that keeps both ends", got)
	}
}

func TestErrorsComeBeforeAnyOutput(t *testing.T) {
	wide := awkward
	for priority := range 4 {
		wide += fmt.Sprintf("minimize \"p%d\" priority %d for m in Match, j in m.panel: 100000 * j.score + m.n / 7\n", priority, priority+1)
	}
	huge := fmt.Sprintf("entity A for n in 1..%d\nassign A to A { A.to: any  A.from: any }", int(math.Sqrt(ground.DefaultLimit))+1)
	for _, c := range []struct {
		source string
		format Format
		want   string
	}{{awkward, "xml", "want lp, mps, cnf or wcnf"}, {wide, MPS, "one priority at a time"}, {huge, CNF, "assign A.from is too large"}} {
		var out bytes.Buffer
		err := Write(t.Context(), &out, modeltest.Compile(t, c.source), c.format, Options{})
		if err == nil || !strings.Contains(err.Error(), c.want) || out.Len() > 0 {
			t.Errorf("got %v after %d bytes, want an error with %q", err, out.Len(), c.want)
		}
	}
}
