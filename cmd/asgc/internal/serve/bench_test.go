package serve

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"asgc/cmd/asgc/internal/browsertest"
	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/models"
)

const crowd = 2000 // people

// rows returns a table with a header and some rows.
func rows(header string, count int, row func(i int) string) string {
	lines := []string{header}
	for i := range count {
		lines = append(lines, row(i))
	}
	return strings.Join(lines, "\n") + "\n"
}

// A crowdCase is an example's model with made-up tables, and a plan that fills its groups in order.
type crowdCase struct {
	example string
	tables  map[string]string
	state   saved.State
}

func crowdCases() []crowdCase {
	random := rand.New(rand.NewPCG(1, 2))
	person := func(i int) string { return "Person " + strconv.Itoa(i+1) }
	plan := func(assign string, rounds int, place func(round, i int) (group, item string)) saved.Plan {
		pairs := saved.Pairs{}
		for k := range rounds * crowd {
			group, item := place(k/crowd, k%crowd)
			pairs[saved.Pair{Assign: assign, Group: group, Item: item}] = true
		}
		return saved.Plan{Assigned: pairs}
	}
	orders := [][]int{random.Perm(crowd), random.Perm(crowd), random.Perm(crowd)}
	return []crowdCase{{
		"wedding", map[string]string{
			"tables.csv": rows("name,seats", crowd/10, func(i int) string { return fmt.Sprintf("T%d,11", i) }),
			"guests.csv": rows("name,party,child,interests,avoids", crowd, func(i int) string {
				party := ""
				if i%10 < 4 {
					party = fmt.Sprint("party ", i/2)
				}
				return fmt.Sprintf("%s,%s,no,topic %d; topic %d,%s", person(i), party, random.IntN(6), 6+random.IntN(6), person((i+10+random.IntN(crowd-20))%crowd))
			}),
		},
		saved.State{Plan: plan("Table.guests", 1, func(_, i int) (string, string) { return fmt.Sprint("T", i/10), person(i) })},
	}, {
		"classes", map[string]string{
			"pupils.csv": rows("name,gender,reading,support,friends,apart_from", crowd, func(i int) string {
				return fmt.Sprintf("%s,%c,%d,%t,%s; %s,", person(i), "fm"[random.IntN(2)], random.IntN(100), i%25 == 0, person((i+1)%crowd), person((i+2+random.IntN(crowd-3))%crowd))
			}),
		},
		saved.State{
			Plan:     plan("Class.pupils", 1, func(_, i int) (string, string) { return strconv.Itoa(1 + i/25), person(i) }),
			Settings: saved.Settings{Set: map[string]string{"classes": strconv.Itoa(crowd / 25)}},
		},
	}, {
		"rounds", map[string]string{"params.csv": "name,value\ngroups,250\nsize,8\ndays,3\n"},
		saved.State{Plan: plan("Flight.players", len(orders), func(day, i int) (string, string) {
			return fmt.Sprintf("%d-%d", day+1, 1+i/8), strconv.Itoa(1 + orders[day][i])
		})},
	}}
}

func (c crowdCase) files(b *testing.B) map[string]string {
	examples := models.Examples()
	model, err := fs.ReadFile(examples[slices.IndexFunc(examples, func(e models.Example) bool { return e.Name == c.example })].Files, c.example+".asg")
	if err != nil {
		b.Fatal(err)
	}
	state, err := json.Marshal(c.state)
	if err != nil {
		b.Fatal(err)
	}
	c.tables["m.asg"], c.tables[".m.asg.json"] = string(model), `{"version": 1, `+string(state[1:])
	return c.tables
}

// pickUp clicks a name, and gives the milliseconds until these have been painted: the first prices, those of
// every place and name in the window, and if it is to wait for them, all. It then swaps the name, and gives the time that takes too.
const pickUp = `(async (index, wait) => {
	const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
	const time = async (began, holds) => {
		while (!holds()) await new Promise((done) => {
			const observer = new MutationObserver(() => done(observer.disconnect()));
			observer.observe(document.body, { attributes: true, subtree: true });
		});
		await frame();
		return performance.now() - began;
	};
	const chips = [...document.querySelectorAll("#plan .card .chip")];
	const chip = chips[index % chips.length];
	chip.scrollIntoView({ block: "center" });
	await frame();
	await frame();
	const inSight = [...document.querySelectorAll("#plan .card, #plan .card .chip")].filter((e) => {
		const { top, bottom } = e.getBoundingClientRect();
		return bottom > 0 && top < innerHeight && !chip.closest(".card").contains(e) && e.textContent !== chip.textContent;
	});
	let began = performance.now();
	chip.click();
	const times = await Promise.all([
		time(began, () => inSight.some((e) => e.dataset.tone)),
		time(began, () => inSight.every((e) => e.dataset.tone)),
		time(began, () => !wait || document.querySelector("#hand").ariaBusy === "false"),
	]);
	began = performance.now();
	inSight.find((e) => e.matches(".chip:not([data-tone=refused])")).click();
	return [...times, await time(began, () => !chip.isConnected)];
})`

// BenchmarkPickUp measures the page in Chromium, with 2,000 people and a window of 1280 by 900.
// Each name is picked up just after the swap before it has been shown.
func BenchmarkPickUp(b *testing.B) {
	browser := browsertest.Start(b)
	for _, c := range crowdCases() {
		b.Run(c.example, func(b *testing.B) {
			page := openTab(browser, b, c.files(b))
			page.Want(`texts("#verdict strong, #notices p")`, "feasible")
			const stride = 487 // a prime, which spreads the names over the board
			measure := func(index int, wait bool) (first, window, all, swap float64) {
				times, err := chromedp.Run(browser, chromedp.Evaluate[[]float64](fmt.Sprintf("%s(%d, %t)", pickUp, index, wait), chromedp.EvalAwaitPromise))
				page.Must(err)
				return times[0], times[1], times[2], times[3]
			}
			cold, _, all, _ := measure(0, true) // the moment the page has opened, when asgc may still be preparing
			var firsts, windows, swaps []float64
			for i := stride; b.Loop(); i += stride {
				first, window, _, swap := measure(i, false)
				firsts, windows, swaps = append(firsts, first), append(windows, window), append(swaps, swap)
			}
			median := func(times []float64) float64 { return slices.Sorted(slices.Values(times))[len(times)/2] }
			for unit, value := range map[string]float64{
				"ns/op": 0, "cold-ms": cold, "all-ms": all, "first-ms": median(firsts), "window-ms": median(windows), "swap-ms": median(swaps),
				"slowest-first-ms": slices.Max(firsts), "slowest-window-ms": slices.Max(windows),
			} {
				b.ReportMetric(value, unit)
			}
		})
	}
}
