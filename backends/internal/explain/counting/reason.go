package counting

import (
	"fmt"
	"math"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/model/words"
)

// name returns a requirement as it stands in a sentence.
func name(r variant.Requirement) string {
	if r.Rule == nil {
		return `"` + words.Side(r.Role()) + `"`
	}
	return `"` + r.Rule.Name + `"`
}

// Reason returns the proof in a sentence or two.
func (p *Proof) Reason() string {
	if p.Shortage == nil {
		return name(p.Parts[0].Requirement) + " cannot hold, whatever is assigned."
	}
	return p.need() + " " + p.lack()
}

func (p *Proof) need() string {
	s := p.Shortage
	owner, member := p.Assign.Roles[s.Side].Owner, p.Assign.Roles[s.Side.Other()].Owner
	subject := name(p.Parts[0].Requirement)
	switch {
	case len(s.Owners) == 1:
		return fmt.Sprintf("%s needs %s for %s.", subject, words.Count(s.Needed, member), words.Some(owner, s.Owners))
	case s.Each > 0:
		return fmt.Sprintf("%s needs %s for each of %s: %d places in all.", subject, words.Count(s.Each, member), words.Some(owner, s.Owners), s.Needed)
	}
	return fmt.Sprintf("%s needs %s for %s: %d places in all.", subject, words.Plural(member), words.Some(owner, s.Owners), s.Needed)
}

func (p *Proof) lack() string {
	s, limit, banning := p.Shortage, "", p.Parts[1:]
	member := p.Assign.Roles[s.Side.Other()].Owner
	if p.Limited {
		limit, banning = " under "+name(banning[0].Requirement), banning[1:]
	}
	opening := "But"
	if len(banning) > 0 {
		names := make([]string, len(banning))
		for i, part := range banning {
			names[i] = name(part.Requirement)
		}
		opening = "But given " + words.List(names) + ","
	}
	switch {
	case s.Own && p.Limited:
		return fmt.Sprintf("But %s allows only %d.", name(p.Parts[1].Requirement), s.Filled)
	case s.Own:
		return fmt.Sprintf("But it also allows only %d.", s.Filled)
	case p.Overload > 0:
		return fmt.Sprintf("%s even at their lightest, these come to %g%% more than %s can take%s.",
			opening, max(math.Round((p.Overload-1)*1e4)/100, 0.01), words.Some(member, s.Members), limit)
	case len(s.Members) == 0:
		return fmt.Sprintf("%s no %s qualifies.", opening, words.Noun(member))
	case len(s.Members) == member.Len() && len(s.Members) > 1:
		return fmt.Sprintf("%s %s can fill only %d%s.", opening, words.Some(member, s.Members), s.Filled, limit)
	case len(s.Members) == 1:
		return fmt.Sprintf("%s only %s qualifies, and can fill just %d%s.", opening, words.Some(member, s.Members), s.Filled, limit)
	}
	return fmt.Sprintf("%s only %s qualify, and they can fill just %d%s.", opening, words.Some(member, s.Members), s.Filled, limit)
}
