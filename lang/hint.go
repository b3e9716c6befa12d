package lang

import (
	"fmt"
	"strings"
)

// longestHinted bounds the words that are compared, in characters, since a
// comparison takes time in proportion to the product of their lengths.
const longestHinted = 200

// Hint returns a spelling hint such as `did you mean "degree"?` for a word
// that is not among the candidates, or "" if none of them is close.
func Hint(word string, candidates []string) string {
	target := []rune(strings.ToLower(word))
	if len(target) == 0 || len(target) > longestHinted {
		return ""
	}
	// One slip is allowed for every three characters, up to three.
	best, fewest := "", min(len(target)/3, 3)+1
	for _, candidate := range candidates {
		if candidate == word || len(candidate) > 4*longestHinted {
			continue
		}
		other := []rune(strings.ToLower(candidate))
		if max(len(other)-len(target), len(target)-len(other)) >= fewest {
			continue
		}
		if edits := editDistance(target, other); edits < fewest && !differsByAWord(target, other) {
			best, fewest = candidate, edits
		}
	}
	if best == "" {
		best = onlyExtension(strings.ToLower(word), candidates)
	}
	if best == "" || best == word {
		return ""
	}
	return fmt.Sprintf("did you mean %q?", best)
}

// differsByAWord reports whether two names of several words have another word
// in some place, as "Kai Berg" and "Nia Berg" do. That is no slip of the pen.
func differsByAWord(a, b []rune) bool {
	ours, theirs := strings.Fields(string(a)), strings.Fields(string(b))
	if len(ours) < 2 || len(ours) != len(theirs) {
		return false
	}
	for i := range ours {
		word, other := []rune(ours[i]), []rune(theirs[i])
		if editDistance(word, other) > max(1, max(len(word), len(other))/3) {
			return true
		}
	}
	return false
}

// onlyExtension returns the one candidate that contains word, if there is just one.
func onlyExtension(word string, candidates []string) string {
	found := ""
	if len(word) < 3 {
		return found
	}
	for _, candidate := range candidates {
		if candidate != found && strings.Contains(strings.ToLower(candidate), word) {
			if found != "" {
				return ""
			}
			found = candidate
		}
	}
	return found
}

// editDistance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func editDistance(a, b []rune) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, last, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range last {
		last[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			replace := last[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
