package backends

import (
	"reflect"
	"testing"

	"asgc/compile"
)

func TestCheckNamesWhoBreaksWhat(t *testing.T) {
	model := compiled(t, `
entity Player for number in 1..3
entity Flight for day in 1..2
assign Player to Flight { Player.flights: at most 1 per day, Flight.players: {0, 2..3} }
require "plays": all(count(p.flights) > 0 for p in Player)
require "daily" for d in 1..2: any(count(f.players) > 0 for f in Flight if f.day == d)
maximize "games" for f in Flight: count(f.players) / 4
`)
	got, err := Check(model, compile.Assignments{"Flight.players": {"1": {"2"}}})
	if err != nil {
		t.Fatal(err)
	}
	want := []Breach{
		{"Flight.players: {0, 2..3}", 1, []Case{{map[string]string{"Flight": "1"}, "Flight 1 has 1, want 0 or 2 to 3"}}},
		{"plays", 2, []Case{{map[string]string{"p": "1"}, "Player 1"}, {map[string]string{"p": "3"}, "Player 3"}}},
		{"daily", 1, []Case{{map[string]string{"d": "2"}, "d = 2"}}},
	}
	if got.Status != Infeasible || got.Objective != 0.25 || !reflect.DeepEqual(got.Broken, want) {
		t.Errorf("got %+v, want objective 0.25 and %+v", got, want)
	}
}
