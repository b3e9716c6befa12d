package state

import (
	"slices"

	"asgc/backends/internal/model/lift"
)

// meetings prices a lift.Meeting.
type meetings struct {
	counters
	roles   [2]lift.Role
	near    [2][][]lift.Entry
	columns int
}

func newMeetings(m *lift.Model, meeting *lift.Meeting) *meetings {
	k := &meetings{newCounters(&meeting.Counters), meeting.Roles, meeting.Near, m.Owners(meeting.Roles[1].Other())}
	if k.near[0] == nil {
		// In a plain meeting each owner is near itself alone.
		own := make([]lift.Entry, m.Owners(k.roles[0]))
		k.near[0] = make([][]lift.Entry, len(own))
		for owner := range own {
			own[owner], k.near[0][owner] = lift.Entry{Column: int32(owner), Weight: 1}, own[owner:owner+1]
		}
		k.near[1] = k.near[0]
	}
	return k
}

// cell returns the counter for a member of roles[0] and one of roles[1], or -1.
func (k *meetings) cell(a, b int32) int {
	if k.roles[0] == k.roles[1] {
		if a == b {
			return -1
		}
		a, b = min(a, b), max(a, b)
	}
	return int(a)*k.columns + int(b)
}

func (k *meetings) meet(a, b, change int32) {
	if at := k.cell(a, b); at >= 0 {
		k.bump(at, change)
	}
}

func (s *State) runMeetings(k *meetings, move Move) {
	if s.isIdle(k.Account) {
		return
	}
	for i := range move {
		if owner, member, ok := move[i].on(k.roles[0]); ok {
			for _, near := range k.near[0][owner] {
				change := move[i].Sign * int32(near.Weight)
				for _, other := range s.Roles[k.roles[1]].Members[near.Column] {
					k.meet(member, other, change)
				}
				for _, op := range companions(k.roles, move, i) {
					if o, other, ok := op.on(k.roles[1]); ok && o == near.Column {
						k.meet(member, other, change*op.Sign)
					}
				}
			}
		}
		if owner, member, ok := move[i].on(k.roles[1]); ok && k.roles[0] != k.roles[1] {
			for _, near := range k.near[1][owner] {
				for _, other := range s.Roles[k.roles[0]].Members[near.Column] {
					k.meet(other, member, move[i].Sign*int32(near.Weight))
				}
			}
		}
	}
	s.settle(&k.counters)
}

func (s *State) meetingFaults(k *meetings, faults []Fault) []Fault {
	for owner, members := range s.Roles[k.roles[0]].Members {
		for _, near := range k.near[0][owner] {
			others := s.Roles[k.roles[1]].Members[near.Column]
			for _, member := range members {
				at := slices.IndexFunc(others, func(other int32) bool { return k.areOver(member, other) })
				if at < 0 {
					continue
				}
				faults = append(faults, k.faultAt(0, int32(owner), member))
				if k.roles[0] != k.roles[1] {
					faults = append(faults, k.faultAt(1, near.Column, others[at]))
				}
			}
			s.Work += int64(len(members) * len(others) / 2)
		}
	}
	return faults
}

// areOver reports whether two members meet too often.
func (k *meetings) areOver(a, b int32) bool {
	at := k.cell(a, b)
	return at >= 0 && k.isOver(at)
}

func (k *meetings) faultAt(side int, owner, member int32) Fault {
	return Fault{Site: lift.Site{Role: k.roles[side], Owner: owner}, Member: member, Account: k.Account, Node: -1}
}
