package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
	"asgc/backends/internal/search/cacheline"
)

// counters holds the counts of a lift.Counters.
type counters struct {
	*lift.Counters
	cells   []counter
	touched []int32 // the cells that the move in hand changes
}

type counter struct{ count, pending int16 }

func newCounters(c *lift.Counters) counters {
	return counters{Counters: c, cells: make([]counter, c.Cells), touched: cacheline.Slice[int32](0)}
}

func (c *counters) bump(at int, change int32) {
	c.cells[at].pending += int16(change)
	c.touched = append(c.touched, int32(at))
}

// settle charges for what has been bumped.
func (s *State) settle(c *counters) {
	change, table := int64(0), c.Tables[0]
	for _, at := range c.touched {
		cell := &c.cells[at]
		if c.Class != nil {
			table = c.Tables[c.Class[at]]
		}
		change += table[cell.count+cell.pending] - table[cell.count]
		if s.keeping {
			cell.count += cell.pending
		}
		cell.pending = 0
	}
	s.Work, c.touched = s.Work+int64(1+len(c.touched)/2), c.touched[:0]
	s.charge(c.Account, change)
}

// isOver reports whether a count would cost less if it were lower.
func (c *counters) isOver(at int) bool {
	count, table := c.cells[at].count, c.Tables[0]
	if c.Class != nil {
		table = c.Tables[c.Class[at]]
	}
	return count > 0 && table[count-1] < table[count] && (count > 1 || len(table) < 3 || table[2] <= table[1])
}

// A tally prices a lift.Tally.
type tally struct {
	counters
	role    lift.Role
	entries [][]lift.Entry
	owners  int
}

func (s *State) runTally(k *tally, move Move) {
	if s.isIdle(k.Account) {
		return
	}
	for i := range move {
		if owner, member, ok := move[i].on(k.role); ok {
			for _, entry := range k.entries[member] {
				k.bump(int(entry.Column)*k.owners+int(owner), move[i].Sign*int32(entry.Weight))
			}
		}
	}
	s.settle(&k.counters)
}

func (s *State) tallyFaults(k *tally, faults []Fault) []Fault {
	for owner, members := range s.Roles[k.role].Members {
		isOver := func(entry lift.Entry) bool { return k.isOver(int(entry.Column)*k.owners + owner) }
		for _, member := range members {
			if slices.ContainsFunc(k.entries[member], isOver) {
				faults = append(faults, Fault{Site: lift.Site{Role: k.role, Owner: int32(owner)}, Member: member, Account: k.Account, Node: -1})
			}
		}
		s.Work += int64(len(members))
	}
	return faults
}

func (s *State) runCounters(move Move) {
	for _, k := range s.meetings {
		s.runMeetings(k, move)
	}
	for _, k := range s.tallies {
		s.runTally(k, move)
	}
}
