package load

import "asgc/compile/internal/table"

// A style is a way to write a value that another way in the same column casts doubt on.
type style uint8

const (
	cross style = iota // x
	tick
	yesWord
	noWord
	percentage     // 80%
	barePercentage // 80, a number of the size that percentages have
	halfDay        // 2:30 PM
	openHour       // 2:30, which could be in either half
	currency       // the first symbol in the column
	otherCurrency
	styles
)

// A cell is a place in a table.
type cell struct{ row, column int }

// A sighting is the first cell in a style. Its text is "" if there is none.
type sighting struct {
	cell
	text string
}

func (p *parser) see(s style, text string) {
	if p.seen[s].text == "" {
		p.seen[s] = sighting{p.at, text}
	}
}

// review reports the styles that disagree, once all the cells have been read.
// Gaps says whether some of them were empty.
func (p *parser) review(r *report, s *sheet, gaps bool) {
	// The message has a verb for the cell in doubt and one for the other.
	clash := func(doubted, other style, warning bool, message, hint string) bool {
		a, b := p.seen[doubted], p.seen[other]
		if a.text == "" || b.text == "" {
			return false
		}
		c := complain(message, table.Quote(a.text), table.Quote(b.text)).advise("%s", hint)
		c.warning = warning
		r.add(a.row, s.label(a.column), c)
		return true
	}
	switch {
	case clash(cross, tick, false, "beside ticks such as %[2]s, an x could mean yes or no", "write yes and no"):
	case gaps || p.seen[noWord].text != "":
		clash(cross, yesWord, true, "%s is read as yes, but beside %s it could mean no", "write yes and no")
	default:
		clash(cross, yesWord, false, "beside %[2]s, an x could mean yes or no", "write yes and no")
	}
	clash(barePercentage, percentage, true, "%s is read as it stands, but %s in the same column as a fraction of 1",
		"write all the numbers with a per cent sign, or none")
	clash(openHour, halfDay, true, "%s is read as before noon, but other times say which half of the day they are in, as %s does", "add AM or PM")
	clash(otherCurrency, currency, true, "%s is in another currency than %s, and neither is converted", "write all the amounts in one")
}
