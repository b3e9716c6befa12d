package backends_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"asgc/backends"
	"asgc/compile"
	"asgc/lang"
)

const chores = `
entity Person { tidy: int } rows """
name,tidy
Ann,3
Bo,1
Cy,2
"""
entity Room { mess: int } rows """
name,mess
kitchen,9
hall,1
bath,4
"""

assign Person to Room {
  Person.rooms: 1
  Room.cleaners: 1
}

forbid "allergy" for r in Person["Ann"].rooms: r.id == "kitchen"
maximize "cleanliness" for r in Room, p in r.cleaners: p.tidy * r.mess
`

func compileChores() *compile.Model {
	file, err := lang.Parse("chores.asg", []byte(chores))
	if err != nil {
		log.Fatal(err)
	}
	model, err := compile.Compile(context.Background(), file, compile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return model
}

func Example() {
	ctx := context.Background()
	file, err := lang.Parse("chores.asg", []byte(chores))
	if err != nil {
		log.Fatal(err)
	}
	model, err := compile.Compile(ctx, file, compile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := backends.Solve(ctx, model, backends.Options{TimeLimit: 30 * time.Second})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	fmt.Println(result.Assignments["Room.cleaners"])
	// Output:
	// optimal 31
	// map[bath:[Ann] hall:[Bo] kitchen:[Cy]]
}

func ExampleCheck() {
	result, err := backends.Check(compileChores(), compile.Assignments{
		"Room.cleaners": {"kitchen": {"Ann"}, "bath": {"Bo", "Cy"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, breach := range result.Broken {
		for _, c := range breach.Cases {
			fmt.Printf("%s: %s\n", breach.Rule, c.Text)
		}
	}
	// Output:
	// Room.cleaners: 1: Room hall has 0, want 1
	// Room.cleaners: 1: Room bath has 2, want 1
	// allergy: Room kitchen
}

func ExampleCompare() {
	table, err := backends.Compare(context.Background(), compileChores(), backends.CompareOptions{
		Backends: []string{"exhaustive", "tabu"},
		Runs:     2,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range table.Rows {
		fmt.Printf("%s: %v, %d of %d runs\n", row.Backend, row.Best.Objective, row.Hits, len(row.Runs))
	}
	// Output:
	// exhaustive: 31, 1 of 1 runs
	// tabu: 31, 2 of 2 runs
}
