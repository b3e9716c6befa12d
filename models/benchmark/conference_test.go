package main

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"asgc/compile"
)

// conferenceSheets is a workbook as text. A # names a sheet, and a semicolon ends a cell.
const conferenceSheets = `#parameters
;;;Weights
;;;Tracks_Sessions|Penalty:;1
;;;Tracks_Rooms|Penalty:;10
;;;Sessions_Rooms|Penalty:;100
;;;Submissions_Sessions|Penalty:;1000
;;;Submissions_Rooms|Penalty:;10000
;;;Submissions_Timezones:;0
#submissions
Name;Track;Length;Order;Zone;Speakers;Attendees;early;late;hall;attic
ants;Bugs;2;;;Bo, Al;;4
bees;Bugs;1;;;Cy

owls;Birds;1;;;Di;;;;;5
#tracks
Name;Chairs
Bugs
Birds;Al
#sessions
Name;Length
early;3
late;2
#rooms
Name
hall
attic
#tracks_sessions|penalty
;late;early
Birds;1;9
Bugs
#tracks_rooms|penalty
;hall;attic
Bugs;2
Birds
#sessions_rooms|penalty
;hall;attic
early;3
late
`

// xlsx turns the text of sheets into the content of an .xlsx file.
func xlsx(t *testing.T, sheets string) string {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	file := excelize.NewFile()
	for _, sheet := range strings.Split(sheets, "#")[1:] {
		lines := strings.Split(sheet, "\n")
		_, err := file.NewSheet(lines[0])
		must(err)
		for row, line := range lines[1:] {
			for column, text := range strings.Split(line, ";") {
				cell, err := excelize.CoordinatesToCellName(column+1, row+1)
				must(err)
				must(file.SetCellDefault(lines[0], cell, text))
			}
		}
	}
	content, err := file.WriteToBuffer()
	must(err)
	must(file.Close())
	return content.String()
}

func TestConference(t *testing.T) {
	data := reader(readConference).must(t, xlsx(t, conferenceSheets))
	valid := compile.Assignments{"Slot.talks": {"early-hall": {"ants", "bees"}, "late-attic": {"owls"}}}
	// One penalty of each kind. That of ants counts twice, for its length.
	wantValue(t, "conference", data, valid, 1*1+10*2+100*3+1000*4*2+10000*5)
	clash := compile.Assignments{"Slot.talks": {"early-hall": {"ants", "bees"}, "early-attic": {"owls"}}}
	wantBreach(t, "conference", data, clash, "in two rooms at once")
	overrun := compile.Assignments{"Slot.talks": {"late-hall": {"ants", "bees"}, "early-attic": {"owls"}}}
	wantBreach(t, "conference", data, overrun, "time")
}

func TestMostSessions(t *testing.T) {
	for trackLength, want := range map[int]int{0: 0, 1: 1, 2: 1, 3: 2, 5: 2, 6: 3, 99: 3} {
		if got := mostSessions(trackLength, []int{4, 2, 3}); got != want {
			t.Errorf("a track of length %d: got %d sessions, want %d", trackLength, got, want)
		}
	}
}

func TestConferenceFaults(t *testing.T) {
	read := reader(func(sheets string) (tables, error) { return readConference(xlsx(t, sheets)) })
	read.wantFaults(t, conferenceSheets, []fault{
		{"#rooms", "#halls", `sheet "rooms": sheet rooms does not exist`},
		{"\nhall\nattic", "", `sheet "rooms": want a header and at least one row`},
		{"\nattic", "\nhall", `sheet "rooms": cell A3: got "hall", want a name that no other row has`},
		{"late;2", "late", `sheet "sessions": cell B3: got "", want a session's length`},
		{"owls;Birds", "owls;Bats", `sheet "submissions": cell B5: got "Bats", want a track`},
		{"Timezones:;0", "Timezones:;1", `sheet "parameters": cell E7: got "1", want 0`},
		{"Tracks_Rooms", "Other", `sheet "parameters": there is no weight "Tracks_Rooms|Penalty"`},
		{"Birds;1;9", "Birds;1;0.5", `sheet "tracks_sessions|penalty": cell C2: got "0.5", want a penalty`},
		{"Birds;1;9\n", "", `sheet "tracks_sessions|penalty": there is no row for "Birds"`},
		{";late;early", ";late", `sheet "tracks_sessions|penalty": there is no column for "early"`},
	})
	content := xlsx(t, conferenceSheets)
	reader(readConference).wantFaults(t, content, []fault{
		{content, "", "want a whole .xlsx workbook"},
		{content, content[:len(content)/2], "want a whole .xlsx workbook"},
	})
}
