package main

import (
	"testing"

	"asgc/compile"
)

const umpiresFile = `nTeams=4;

dist = [
[ 0  1  2  4 ]
[ 1  0  8 16 ]
[ 2  8  0 32 ]
[ 4 16 32  0 ]
];
opponents=[
[ 2 -1  4 -3]
[ 3  4 -1 -2]
[ 4  3 -2 -1]
[-2  1 -4  3]
[-3 -4  1  2]
[-4 -3  2  1]
];
`

func TestUmpires(t *testing.T) {
	withGaps := func(venueGap, teamGap int) tables {
		return reader(umpires("", venueGap, teamGap, known{}).read).must(t, umpiresFile)
	}
	tours := compile.Assignments{"Umpire.games": {
		"U1": {"R1-1", "R2-2", "R3-1", "R4-4", "R5-3", "R6-4"},
		"U2": {"R1-3", "R2-1", "R3-2", "R4-2", "R5-4", "R6-3"},
	}}
	wantValue(t, "umpires", withGaps(1, 1), tours, (1+1+4+32+32)+(2+1+0+16+32))
	wantBreach(t, "umpires", withGaps(2, 1), tours, "a ground too soon")
	wantBreach(t, "umpires", withGaps(1, 2), tours, "a team too soon")
}

func TestUmpiresFaults(t *testing.T) {
	read := reader(umpires("", 1, 1, known{}).read)
	read.wantTruncationsRefused(t, umpiresFile)
	read.wantFaults(t, umpiresFile, []fault{
		{"nTeams=4", "nTeams=3", "line 1: got 3 teams, want an even number"},
		{"dist", "miles", `line 3: got "miles", want "dist"`},
		{"8 16 ]", "8 ]", "line 5: the line ends in a distance"},
		{"[ 2 -1", "[ 5 -1", `line 10: word 1, an opponent: got "5"`},
		{"[ 2 -1", "[ 0 -1", "line 10: got the opponent 0 for team 1, want another team"},
		{"[ 2 -1", "[ 1 -1", "line 10: got the opponent 1 for team 1, want another team"},
		{"[ 2 -1", "[ 2  1", "line 10: got the opponent 1 for team 2, want -1 to agree with team 1"},
		{"[-4 -3  2  1]\n", "", "line 15: the file ends in the rounds"},
	})
}
