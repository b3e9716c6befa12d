package lift

import (
	"cmp"
	"slices"

	"asgc/compile/ir"
)

// A meeting is the number of owners that hold both of two members.
type meeting struct {
	roles   [2]Role
	members [2]*ir.Expr
	guards  []step       // that the members are not blank
	near    [2][][]Entry // see Meeting
	most    int          // its greatest value
}

// meetingOf returns e as a meeting, however it is spelled, or nil.
func (b *builder) meetingOf(e *ir.Expr) *meeting {
	if !e.Decided || e.Op != ir.OpSize && e.Op != ir.OpSum {
		return nil
	}
	m, ok := b.meetings[e]
	if !ok {
		m = b.meetingAmong(expander{builder: b, purpose: inProbe}.value(term{}, e))
		b.meetings[e] = m
	}
	return m
}

func (b *builder) meetingAmong(terms []term) *meeting {
	if len(terms) != 1 || terms[0].negative {
		return nil
	}
	p, ok := pairOf(terms[0])
	if !ok || p.neighbours {
		return nil
	}
	steps, idle := withoutIdle(terms[0].steps, p.owner, p.members[:]...)
	other := func(s step) bool { return s.factor == nil || s.factor.Op != ir.OpKnown }
	if !idle || slices.ContainsFunc(steps, other) {
		return nil
	}
	return &meeting{roles: p.roles, members: p.members, guards: steps, most: b.mostMeetings(p.roles)}
}

// mostMeetings returns the greatest value of a meeting.
func (b *builder) mostMeetings(roles [2]Role) int {
	return min(b.Widest(roles[0].Other()), b.Widest(roles[1].Other()))
}

// meetsOnce reports whether e is a meeting that is never above 1.
func (b *builder) meetsOnce(e *ir.Expr) bool {
	m := b.meetingOf(e)
	return m != nil && m.most <= 1
}

// lowerMeeting gives a meeting a node for each pair that it is asked about.
func (b *builder) lowerMeeting(m *meeting) lowering {
	first, second := b.machine.Scalar(m.members[0]), b.machine.Scalar(m.members[1])
	var result form
	run := b.enumerate(m.guards, b.tick, func(ir.Value) {
		result = b.met(m.roles, int32(first().N), int32(second().N))
	})
	return func() form {
		result = whole(0)
		run()
		return result
	}
}

type partnersKey struct {
	roles   [2]Role
	members [2]int32
}

func (b *builder) met(roles [2]Role, first, second int32) form {
	if roles[0] == roles[1] {
		if sizes := b.Role(roles[0].Other()); first == second && sizes.Per == "" && slices.Equal(sizes.Sizes[first], exactlyOne) {
			return whole(1)
		}
		if first == second {
			owners := make([]weighted, b.Owners(roles[0]))
			for i := range owners {
				owners[i] = weighted{int32(i), ir.Int(1)}
			}
			return b.summed(roles[0].Other(), first, b.rowOf(roles[0].Other(), owners))
		}
		first, second = min(first, second), max(first, second)
	}
	b.uses(KernelMeetings)
	key := partnersKey{roles, [2]int32{first, second}}
	node, ok := b.partners[key]
	if !ok {
		node = b.source(Site{roles[0].Other(), first}, span{0, float64(b.mostMeetings(roles))}, 1)
		b.partners[key], b.drafts[node].partner = node, Site{roles[1].Other(), second}
	}
	return output(node, 1)
}

// finishPartners stores the pairs whose nodes live. place maps drafts to nodes.
func (b *builder) finishPartners(place []int32) {
	byRoles := map[[2]Role]*Partners{}
	for key, node := range b.partners {
		if place[node] < 0 {
			continue
		}
		p := byRoles[key.roles]
		if p == nil {
			p = &Partners{Roles: key.roles}
			p.Of[0] = make([][]Partner, b.Owners(key.roles[0].Other()))
			if p.Of[1] = p.Of[0]; key.roles[0] != key.roles[1] {
				p.Of[1] = make([][]Partner, b.Owners(key.roles[1].Other()))
			}
			byRoles[key.roles], b.Partners = p, append(b.Partners, p)
		}
		for i, member := range key.members {
			p.Of[i][member] = append(p.Of[i][member], Partner{key.members[1-i], place[node]})
		}
	}
	slices.SortFunc(b.Partners, func(p, q *Partners) int { return slices.Compare(p.Roles[:], q.Roles[:]) })
	for _, p := range b.Partners {
		for _, list := range slices.Concat(p.Of[:]...) {
			slices.SortFunc(list, func(a, b Partner) int { return cmp.Compare(a.Member, b.Member) })
		}
	}
}
