package workspace

import (
	"errors"
	"fmt"
	"testing"

	"asgc/cmd/asgc/internal/output/view"
)

func TestMovesSwapsAndPins(t *testing.T) {
	d := seated(t)
	d.want(d.verdict(), "feasible: objective 0")
	d.must(d.Mark(d.revision(), "pin", d.spot("Ann")))
	d.refuses(d.move("Bo", "Ann"), "Ann is pinned")
	d.must(d.move("Ann", "Bo"))
	d.want(d.plan(), "Oak: Bo Cy, Elm: Ann* Di")
	d.want(fmt.Sprint(d.Page().Broken), "[{feud once [{Guest Ann, Guest Di  [[0 0] [0 3]]}] 0}]")

	d.must(d.Mark(d.revision(), "bar", d.spot("Di")))
	d.refuses(d.move("Di", "Elm"), "Di is barred from Elm")
	d.must(d.move("Cy", "Di")) // a name on the bench takes the place
	d.must(d.move("Ann", ""))
	d.want(d.plan()+"; "+d.Page().Undo, "Oak: Bo Di, Elm:; take Ann out of Elm")

	d.must(d.Mark(d.revision(), "pin", d.spot("Oak")))
	d.must(d.move("Ann", "Oak"))
	d.must(d.Act(d.revision(), "clear"))
	d.want(d.plan(), "Oak: Bo* Di*, Elm:")
	for range 7 {
		d.must(d.Act(d.revision(), "undo"))
	}
	d.want(d.plan()+"; "+d.Page().Redo, "Oak: Ann* Cy, Elm: Bo Di; swap Ann with Bo")
}

func TestPricesAreInTheModelsWords(t *testing.T) {
	d := seated(t)
	d.must(d.Set(d.revision(), Setting{"set", "seats", "2"}))
	for _, c := range []struct{ name, target, want string }{
		{"Ann", "Elm", "{ [2] [colleagues +2] [{feud Guest Ann, Guest Di feud 0} " +
			"{Table.guests: at most seats Table Elm would have 3, want at most 2 would have 3, want at most 2 0}] []}"},
		{"Ann", "Di", "{ [4] [colleagues +4] [] []}"},
		{"Bo", "", "{ [] [] [{Guest.tables: 1 Guest Bo would have 0, want 1 Bo would have 0, want 1 0}] []}"},
		{"Ann", "Cy", "{Ann is there already [] [] [] []}"},
	} {
		quote, err := d.Prices(d.revision(), d.spot(c.name), []Spot{d.spot(c.target)})
		d.must(err)
		d.want(fmt.Sprint(quote.Prices[0]), c.want)
	}
	d.must(d.move("Ann", "Elm"))
	quote, err := d.Prices(d.revision(), d.spot("Ann"), []Spot{d.spot("Oak")})
	d.must(err)
	d.want(fmt.Sprint(*quote), "{[{team sales} {avoids Di}] [{ [-2] [colleagues −2] [] [feud Table.guests: at most seats]}]}")
	causes, err := d.Causes(t.Context(), d.revision())
	d.must(err)
	d.want(causes[0][0].Text+": "+causes[0][0].Value, "Table Elm, Guest Ann, Guest Bo: 2")
}

func TestANamePassesBetweenRoles(t *testing.T) {
	d := newDesk(t, `entity Guest from "guests" {}
entity Table from "tables" {}
assign Guest to Table { Guest.hosting: at most 1, Table.hosts: 1 }
assign Guest to Table { Guest.visiting: at most 1, Table.visitors: 1 }
`)
	d.must(d.move("Ann", "Oak"))
	d.must(d.Move(d.revision(), Spot{0, view.None, 1}, Spot{1, 1, view.None}))
	d.must(d.Move(d.revision(), d.spot("Ann"), Spot{1, 1, 1}))
	d.want(d.plan(), "Oak: Bo, Elm:, Oak:, Elm: Ann")
}

func TestRequestsThatDoNotFitTheBoardChangeNothing(t *testing.T) {
	d := seated(t)
	before, revision := d.read(".dinner.asg.json"), d.revision()
	if err := d.Move(revision-1, d.spot("Ann"), d.spot("Elm")); !errors.Is(err, ErrStale) {
		t.Errorf("got %v, want ErrStale", err)
	}
	for _, spot := range []Spot{{1, 0, 0}, {-1, 0, 0}, {0, 2, 0}, {0, -2, 0}, {0, 0, 4}, {0, 0, -2}, {0, 1, 0}} {
		_, err := d.Prices(revision, d.spot("Cy"), []Spot{spot})
		for _, err := range []error{err, d.Move(revision, spot, d.spot("Elm")), d.Move(revision, d.spot("Cy"), spot)} {
			d.refuses(err, "no such place")
		}
	}
	d.refuses(d.Mark(revision, "pin", Spot{0, 9, 0}), "no such place")
	d.refuses(d.Mark(revision, "glue", d.spot("Ann")), "no mark")
	d.refuses(d.Act(revision, "adopt"), "found no plan")
	d.refuses(d.Start(revision, Order{Mode: "guess"}), "no kind of search")
	d.refuses(d.Set(revision, Setting{"set", "seats", "many"}), `seats: got "many"`)
	d.refuses(d.Set(revision, Setting{"weight", "colleagues", "heavy"}), `colleagues: got "heavy"`)
	if d.want(d.read(".dinner.asg.json"), before); d.revision() != revision {
		t.Error("the page has changed")
	}
}

func TestBenchesOfferEveryNameThatCouldTakeAPlace(t *testing.T) {
	d := newDesk(t, `entity Guest from "guests" {}
entity Table for course in 1..2, number in 1..1
entity Car for number in 1..2
entity Task for number in 1..2
assign Guest to Table { Guest.tables: 1 per course, Table.guests: any }
assign Guest to Car { Guest.cars: 1, Car.riders: any }
assign Guest to Task { Guest.tasks: any, Task.hands: 1 }
`)
	for assign := range 3 {
		d.must(d.Move(d.revision(), Spot{assign, view.None, int32(assign)}, Spot{assign, 0, view.None}))
	}
	var rounds []Round
	for _, section := range d.Page().Board.Sections {
		rounds = append(rounds, section.Rounds...)
	}
	d.want(fmt.Sprint(rounds), "[{course 1 [0] [{0 Not assigned [1 2 3]}]} {course 2 [1] [{0 Not assigned [0 1 2 3]}]} "+
		"{ [0 1] [{1 Not assigned [0 2 3]}]} { [0 1] [{2 Every Guest [0 1 2 3]}]}]")
}
