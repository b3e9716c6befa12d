package load

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"asgc/compile/internal/table"
)

// A phrasebook is what a column of sets of texts shows of the commas in it.
type phrasebook struct {
	whole      map[string]bool   // the members that have a comma, as seen between semicolons
	count      map[string]int    // how often each piece stands in the column
	pairs      map[[2]string]int // how often one piece follows another after a comma; in the end only the suspects
	semicolons bool
	capitals   int // the different pieces that begin with a capital
}

func newPhrasebook(cells iter.Seq[string]) *phrasebook {
	const most = 10_000 // cells; a form's few options have all shown by then
	b := &phrasebook{whole: map[string]bool{}, count: map[string]int{}, pairs: map[[2]string]int{}}
	read := 0
	for rest := range cells {
		if read++; read > most {
			break
		}
		separators := separatorsOf(rest, table.Text, func(string) bool { return false })
		b.semicolons = b.semicolons || len(separators) > 1
		for before := ""; rest != ""; {
			var piece string
			piece, rest = cutMember(rest, separators)
			b.add(before, piece, separators == ",")
			before = piece
		}
	}
	for pair := range b.pairs {
		if !b.suspects(pair[0], pair[1]) {
			delete(b.pairs, pair)
		}
	}
	return b
}

func (b *phrasebook) add(before, piece string, afterComma bool) {
	if b.count[piece]++; b.count[piece] == 1 && begins(piece, unicode.IsUpper) {
		b.capitals++
	}
	if afterComma {
		b.pairs[[2]string{before, piece}]++
	} else if strings.Contains(piece, ",") {
		b.whole[piece] = true
	}
}

func begins(text string, is func(rune) bool) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return is(first)
}

// suspects reports whether two pieces with a comma between them may be one member.
// They may if they are never apart, and either the second goes on in lower case where
// members begin with capitals, or the column has semicolons to part its members.
func (b *phrasebook) suspects(first, second string) bool {
	together := b.pairs[[2]string{first, second}]
	if first == "" || together != b.count[first] || together != b.count[second] {
		return false
	}
	return b.semicolons || b.capitals > 1 && begins(first, unicode.IsUpper) && begins(second, unicode.IsLower)
}

// doubtCommas warns where a member of a set of texts may go on past its comma.
func (p *parser) doubtCommas(member, rest string) {
	if p.warned || len(p.phrases().pairs) == 0 {
		return
	}
	if next, _ := cutMember(rest, ","); p.phrases().pairs[[2]string{member, next}] > 0 {
		p.warn(complain("%s and %s are read as two members, but may be one with a comma in it", table.Quote(member), table.Quote(next)).
			advise("if they are one, end the cell with a semicolon, or list the options as an entity and declare a set of that; if two, part them with a semicolon"))
	}
}
