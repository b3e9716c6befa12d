package view

import (
	"fmt"
	"strings"

	"asgc/backends"
)

// ChangesInWords returns the sentence that opens a list of changes.
func ChangesInWords(c *backends.Changes) string {
	if len(c.List) == 0 {
		return "Nothing changes."
	}
	text := Count(c.Count, "change")
	if c.Fewest && c.Count > 0 {
		text += ", the fewest possible"
	}
	if gone := len(c.List) - c.Count; gone > 0 {
		text += ", besides " + Count(gone, "old pair") + " that the data no longer has"
	}
	if someoneMoves(c.List) {
		text += " (a move counts as two: leaving and joining)"
	}
	return text + ":"
}

// someoneMoves reports whether the counted changes have an item both leave and join.
func someoneMoves(changes []backends.Change) bool {
	type step struct {
		assign, item string
		added        bool
	}
	seen := map[step]bool{}
	for _, change := range changes {
		if change.Gone {
			continue
		}
		if seen[step{change.Assign, change.Item, !change.Added}] {
			return true
		}
		seen[step{change.Assign, change.Item, change.Added}] = true
	}
	return false
}

// A Conflict is a conflict in words, in the order of reading. Reason and Closing may be empty.
type Conflict struct {
	Reason, Opening string
	Parts           []string
	Closing         string
}

// ConflictsInWords says what cannot hold together, for a conflict and then for its
// others. It returns nil for nil.
func ConflictsInWords(c *backends.Conflict) []Conflict {
	if c == nil {
		return nil
	}
	const apart = "Apart from that, "
	all := []Conflict{conflictInWords(c)}
	for _, other := range c.Others {
		words := conflictInWords(other)
		if words.Reason != "" { // it begins with a name in quotes
			words.Reason = apart + words.Reason
		} else {
			words.Opening = apart + strings.ToLower(words.Opening)
		}
		all = append(all, words)
	}
	return all
}

// conflictInWords keeps what is proved to play a part apart from what may not.
func conflictInWords(c *backends.Conflict) Conflict {
	words := Conflict{Reason: c.Reason, Opening: "These cannot all hold:"}
	if len(c.Parts) == 1 {
		words.Opening = "This cannot hold, even alone:"
	}
	for _, part := range c.Parts {
		if !part.Needed && c.Reason == "" {
			part.Text += " (may play no part)"
		}
		words.Parts = append(words.Parts, part.Text)
	}
	switch {
	case !c.Minimal && c.Reason != "":
		words.Closing = "The count uses each of them. Whether fewer would conflict too was not settled in time."
	case !c.Minimal:
		words.Closing = "This list could not be made minimal in time. A longer --time-limit with \"asgc explain\" may shorten it."
	case c.Several:
		words.Closing = "These cases make up more than one conflict, so mending one of them may not be enough."
	case !c.Narrowest:
		words.Closing = "Each of them is needed for the conflict, though perhaps not for every case that is named."
	case len(c.Parts) > 1:
		words.Closing = "Without any one of them, the others can hold."
	}
	return words
}

// Verdict returns a result's status and what that means for it.
func Verdict(r *backends.Result) (word, detail string) {
	word, detail = string(r.Status), "every rule holds"
	switch {
	case r.Assignments != nil && len(r.Broken) > 0:
		return "not valid", Count(len(r.Broken), "rule") + " broken"
	case r.Status == backends.Infeasible:
		detail = "it is proved that no assignment keeps every rule"
	case r.Status == backends.Unknown:
		detail = "no valid assignment was found, though there may be one"
	case r.Status == backends.Feasible && r.Open != nil:
		detail = ObjectiveInWords(r.Levels)
		if len(r.Levels) > 1 {
			detail += fmt.Sprintf(", level %d not proved", r.Open.Index+1)
		}
		if r.Open.Gap != nil {
			detail += fmt.Sprintf(", bound %s, gap %s", Number(*r.Open.Bound), Percent(*r.Open.Gap))
		}
	case len(r.Levels) > 0:
		detail = ObjectiveInWords(r.Levels)
	}
	return word, detail
}

// ObjectiveInWords names the objective, or the value of each priority.
func ObjectiveInWords(levels []float64) string { return "objective " + LevelsInWords(levels) }

// Times says how often.
func Times(n int) string {
	if n == 1 {
		return "once"
	}
	return Count(n, "time")
}

// LevelsInWords returns the values of the priorities, highest first.
func LevelsInWords(levels []float64) string {
	values := make([]string, len(levels))
	for i, level := range levels {
		values[i] = Number(level)
	}
	return strings.Join(values, " then ")
}
