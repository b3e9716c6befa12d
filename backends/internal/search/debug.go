package search

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"asgc/backends/internal/search/cooling"
	"asgc/backends/internal/search/moves"
)

var debug, _ = strconv.Atoi(os.Getenv("DBG"))
var began = time.Now()
var offs = strings.Split(os.Getenv("ASGC_SEARCH_OFF"), ",")

func isOff(name string) bool { return slices.Contains(offs, name) }
func (t *team) debugRound(results []result) {
	if debug <= 0 {
		return
	}
	fmt.Fprintf(os.Stderr, "round %d %.2fs:", t.round, time.Since(began).Seconds())
	for _, r := range results {
		if r.best != nil {
			fmt.Fprintf(os.Stderr, " [%.12s %.2f: %d %v]", r.name, r.share, r.best.faults, r.best.costs)
		}
	}
	fmt.Fprintln(os.Stderr)
}
func (a *annealer) debugAnneal(c, r cooling.Range) {
	if debug < 2 || a.index > 0 {
		return
	}
	total := 1.0
	work, made, top := map[moves.Kind]float64{}, map[moves.Kind]int64{}, map[moves.Kind]int{}
	var kinds []moves.Kind
	for i, o := range a.mix.Operators {
		if _, ok := work[o.Kind]; !ok {
			kinds = append(kinds, o.Kind)
			top[o.Kind] = i
		}
		work[o.Kind] += float64(a.mix.Spent[i])
		made[o.Kind] += a.mix.Made[i]
		total += float64(a.mix.Spent[i])
		if a.mix.Spent[i] > a.mix.Spent[top[o.Kind]] {
			top[o.Kind] = i
		}
	}
	fmt.Fprintf(os.Stderr, "  %.3g %.3g work %.3g:", c, r, total)
	for _, k := range kinds {
		fmt.Fprintf(os.Stderr, " %.2s.%.5s%s %.0f%% %d", k.Bundle, k.Placing, map[bool]string{true: "+"}[k.Closure], 100*work[k]/total, made[k])
		if work[k] > total/10 {
			fmt.Fprintf(os.Stderr, "%.4s", a.mix.Operators[top[k]].Aims())
		}
		fmt.Fprint(os.Stderr, ";")
	}
	fmt.Fprintln(os.Stderr)
	a.mix.Made, a.mix.Spent = [2000]int64{}, [2000]int64{}
}

var lastTrace int

func (a *annealer) trace(t float64, b *cooling.Budget) {
	if debug != 4 || b.Left().Time == 0 {
		return
	}
	if k := int(b.Progress() * 12); k == lastTrace {
		return
	} else {
		lastTrace = k
	}
	s := a.state
	fmt.Fprintf(os.Stderr, "T%.3g %v", t, s.Costs())
	for _, r := range a.penalties.rules[s.Model.Levels():] {
		w, n := 0.0, 0.0
		for i := r.from; i < r.to; i++ {
			w += math.Log(s.Weights[i] * s.Model.Accounts[i].Unit / t)
			n += float64(s.Amounts[i]) / s.Model.Accounts[i].Unit
		}
		fmt.Fprintf(os.Stderr, " %.1f@%.2g", n, math.Exp(w/float64(r.to-r.from)))
	}
	fmt.Fprint(os.Stderr, " | ")
}
