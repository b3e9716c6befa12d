package main

import (
	"fmt"
	"strings"
)

// readUmpires reads a Traveling Umpire Problem: "nTeams=N;"; "dist=", and a line
// of distances for each team; "opponents=", and a line for each round of a
// double round robin. Brackets are only decoration. The gaps are the problem's
// q1 and q2, which the file does not have.
func readUmpires(text string, venueGap, teamGap int) (tables, error) {
	text = strings.NewReplacer("[", " ", "]", " ", "=", " ", ";", " ").Replace(text)
	s := newLineScanner(text, isBlank)
	s.heading("nTeams")
	n := s.count("teams")
	if n%2 != 0 {
		s.fail("got %d teams, want an even number", n)
	}
	t := tables{"games": {{"id", "round", "home", "away"}}}
	teams := t.addIDs("teams", "T", n)
	s.heading("dist")
	var miles []int
	for row := 0; row < n && s.next("the distances"); row++ {
		for range n {
			miles = append(miles, s.amount("a distance"))
		}
	}
	s.heading("opponents")
	for round := 1; round <= 2*(n-1) && s.next("the rounds"); round++ {
		for home, away := range readOpponents(s, n) {
			if away > 0 {
				t.add("games", fmt.Sprintf("R%d-%d", round, home+1), whole(round), teams[home], teams[away-1])
			}
		}
	}
	if err := s.finish(); err != nil {
		return nil, err
	}
	t.addIDs("umpires", "U", n/2)
	t.addGrid("miles", teams, teams, func(row, column int) string { return whole(miles[row*n+column]) })
	t.setParam("venue_gap", venueGap)
	t.add("params", "team_gap", whole(teamGap))
	return t, nil
}

// readOpponents takes a round's line. It has each team's opponent, counted from
// 1, and negated if the team plays away.
func readOpponents(s *lineScanner, teams int) []int {
	opponents := make([]int, teams)
	for i := range opponents {
		opponents[i] = s.whole(-teams, teams, "an opponent")
	}
	for i, opponent := range opponents {
		team, other := i+1, max(opponent, -opponent)
		if other == 0 || other == team {
			s.fail("got the opponent %d for team %d, want another team", opponent, team)
			break
		}
		want := team
		if opponent > 0 {
			want = -team
		}
		if got := opponents[other-1]; got != want {
			s.fail("got the opponent %d for team %d, want %d to agree with team %d", got, other, want, team)
		}
	}
	return opponents
}
