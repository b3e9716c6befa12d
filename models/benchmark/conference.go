package main

import (
	"fmt"
	"slices"
	"strings"
)

// The columns of a conference's sheets, counted from 0. A row's name is in the first.
const (
	weightNameColumn    = 3 // of "parameters"
	weightColumn        = 4
	sessionLengthColumn = 1 // of "sessions"
	chairsColumn        = 1 // of "tracks"
	trackColumn         = 1 // of "submissions"
	talkLengthColumn    = 2
	speakersColumn      = 5
)

// readConference reads a workbook of Pylyavskyy, Jacko and Kheiri, under the
// rules of their "exact model". That ignores similar tracks, attendees and the order of talks.
func readConference(content string) (tables, error) {
	book, err := openWorkbook(content)
	if err != nil {
		return nil, err
	}
	t := tables{}
	addProgramme(t, book)
	addPenalties(t, book)
	if err := book.finish(); err != nil {
		return nil, err
	}
	return t, nil
}

// addProgramme adds the rooms, sessions, tracks and talks.
func addProgramme(t tables, book *workbook) {
	addSheet := func(table, sheet string) []sheetRow {
		_, rows := book.sheet(sheet)
		t.add(table, "id")
		for _, name := range rowNames(rows) {
			t.add(table, name)
		}
		return rows
	}
	addSheet("rooms", "rooms")
	sessions := addSheet("sessions", "sessions")
	tracks := addSheet("tracks", "tracks")
	talks := addSheet("talks", "submissions")

	var sessionLengths, talkLengths []int
	for _, session := range sessions {
		sessionLengths = append(sessionLengths, session.amount(sessionLengthColumn, "a session's length"))
	}
	trackNames, trackLengths := t.ids("tracks"), map[string]int{}
	for _, talk := range talks {
		track, length := talk.text(trackColumn), talk.amount(talkLengthColumn, "a talk's length")
		if !slices.Contains(trackNames, track) {
			talk.reject(trackColumn, `a track of the sheet "tracks"`)
		}
		talkLengths = append(talkLengths, length)
		trackLengths[track] += length
	}
	t.addColumn("sessions", "length", func(row int) string { return whole(sessionLengths[row]) })
	t.addColumn("tracks", "chairs", func(row int) string { return peopleCell(tracks[row].text(chairsColumn)) })
	t.addColumn("tracks", "most", func(row int) string {
		return whole(mostSessions(trackLengths[trackNames[row]], sessionLengths))
	})
	t.addColumn("talks", "track", func(row int) string { return talks[row].text(trackColumn) })
	t.addColumn("talks", "length", func(row int) string { return whole(talkLengths[row]) })
	t.addColumn("talks", "speakers", func(row int) string { return peopleCell(talks[row].text(speakersColumn)) })
}

// mostSessions returns how many sessions a track may have: as many as it would need if it got the shortest ones.
func mostSessions(trackLength int, sessionLengths []int) int {
	for count, length := range slices.Sorted(slices.Values(sessionLengths)) {
		if trackLength <= 0 {
			return count
		}
		trackLength -= length
	}
	return len(sessionLengths)
}

// peopleCell turns a list such as "Bo, Al" into a set.
func peopleCell(list string) string {
	people := without(strings.Split(list, ", "), []string{""})
	slices.Sort(people)
	return setCell(slices.Compact(people))
}

// A penaltyGrid says where a matrix of the model is in the workbook.
type penaltyGrid struct {
	matrix        string
	rows, columns string // the tables whose ids they have
	sheet, weight string
}

var penaltyGrids = []penaltyGrid{
	{"track_session", "tracks", "sessions", "tracks_sessions|penalty", "Tracks_Sessions|Penalty"},
	{"track_room", "tracks", "rooms", "tracks_rooms|penalty", "Tracks_Rooms|Penalty"},
	{"session_room", "sessions", "rooms", "sessions_rooms|penalty", "Sessions_Rooms|Penalty"},
	{"talk_session", "talks", "sessions", "submissions", "Submissions_Sessions|Penalty"},
	{"talk_room", "talks", "rooms", "submissions", "Submissions_Rooms|Penalty"},
}

// addPenalties adds the matrices, each multiplied by its weight.
func addPenalties(t tables, book *workbook) {
	if weight, row := findWeight(book, "Submissions_Timezones"); weight != 0 {
		row.reject(weightColumn, "0, since the model has no time zones")
	}
	for _, grid := range penaltyGrids {
		grid.add(t, book)
	}
}

// findWeight returns a weight of the sheet "parameters", and its row.
func findWeight(book *workbook, name string) (int, sheetRow) {
	const sheet = "parameters"
	_, rows := book.sheet(sheet)
	for _, row := range rows {
		if strings.EqualFold(strings.TrimSuffix(row.text(weightNameColumn), ":"), name) {
			return row.amount(weightColumn, "a weight"), row
		}
	}
	book.fail(sheet, fmt.Errorf("there is no weight %q", name))
	return 0, sheetRow{}
}

// add adds the matrix. A blank cell is no penalty.
func (g penaltyGrid) add(t tables, book *workbook) {
	weight, _ := findWeight(book, g.weight)
	header, rows := book.sheet(g.sheet)
	down, across := t.ids(g.rows), t.ids(g.columns)
	rowAt := locate(book, g.sheet, "row", down, rowNames(rows))
	columnAt := locate(book, g.sheet, "column", across, header.cells)
	if book.err != nil {
		return
	}
	t.addGrid(g.matrix, down, across, func(r, c int) string {
		row, column := rows[rowAt[r]], columnAt[c]
		if row.text(column) == "" {
			return "0"
		}
		return whole(weight * row.amount(column, "a penalty"))
	})
}

// locate returns the place of each id among the names of a sheet's rows or columns.
func locate(book *workbook, sheet, side string, ids, names []string) []int {
	places := make([]int, len(ids))
	for i, id := range ids {
		places[i] = slices.Index(names, id)
		if places[i] < 0 {
			book.fail(sheet, fmt.Errorf("there is no %s for %q", side, id))
		}
	}
	return places
}
