package load

import (
	"slices"
	"strings"

	"asgc/compile/ir"
)

// What a header may call the parts of a name, and a name or the like.
var (
	firstNameHeaders = strings.Fields("firstname first givenname forename vorname prénom prenom nombre nome voornaam")
	lastNameHeaders  = strings.Fields("lastname last surname familyname nachname name nom apellido apellidos cognome achternaam")
	codeWords        = strings.Fields("id no nr number code")
	namingWords      = strings.Fields("name names who id email mail username title nom nombre nome naam")
)

// idChoices returns the columns, or pairs of them, that could give a table
// without ids its ids, the likeliest first.
func (ros *roster) idChoices(entity *ir.Entity) [][]int {
	headed := func(keys []string) int {
		return slices.IndexFunc(ros.keys, func(key string) bool { return slices.Contains(keys, key) })
	}
	var pair, named, others [][]int
	if first, last := headed(firstNameHeaders), headed(lastNameHeaders); first >= 0 && last >= 0 {
		pair = [][]int{{first, last}}
	}
	for column, header := range ros.names[:min(len(ros.names), widestSpan)] {
		switch {
		case namesType(header, entity):
			named = slices.Insert(named, 0, []int{column})
		case ros.holdsRemarks(column) || !ros.tellsApart(column):
		case hasWord(header, namingWords):
			named = append(named, []int{column})
		default:
			others = append(others, []int{column})
		}
	}
	return slices.Concat(pair, named, others)
}

// tellsApart reports whether a column has other words in nearly every row. Numbers
// and long texts do too, under a header that says that they are names or codes.
func (ros *roster) tellsApart(column int) bool {
	rows, seen := sample(ros.rows), map[string]bool{}
	named, coded := hasWord(ros.name(column), namingWords), hasWord(ros.name(column), codeWords)
	for i, row := range rows {
		text := ros.Cell(int(row), column)
		if isWordy(text) && (named || !isSentence(text)) || coded && isDigits(text) && integer(text) != i+1 {
			seen[text] = true
		}
	}
	// Some send a form twice, and some leave their name out.
	return len(rows) > 0 && 4*len(seen) >= 3*len(rows)
}

// declareID says how to make some columns the id.
func (ros *roster) declareID(columns []int) string {
	var headers []string
	for _, column := range columns {
		if ros.name(column) == "" {
			return "head column " + ros.label(column) + ` "name"`
		}
		headers = append(headers, ros.name(column))
	}
	return "declare `id: text from " + modelText(headers...) + "`"
}

// idHint says how to give a table ids.
func (ros *roster) idHint(entity *ir.Entity) string {
	if choices := ros.idChoices(entity); len(choices) > 0 {
		return ros.declareID(choices[0])
	}
	return "pick a column with `id: text from \"…\"`"
}

// doubtNumbering warns where the table seems to have ids, though not under a header that says so.
func (ros *roster) doubtNumbering(e *Entity) *complaint {
	c := complain(`no column is headed "id" or "name", so each %s is known by its number`, e.Into.Name).asWarning()
	used := ros.used()
	if spare := ros.spare(used); len(used) == 0 && len(spare) > 0 && len(ros.names) == 1 && !namesType(spare[0], e.Into) {
		return c.advise("if this row is the header, %s; if not, add a header", ros.declareID([]int{0}))
	}
	for _, columns := range ros.idChoices(e.Into) {
		// A plan shows the fields that tell numbered rows apart, so a name among them is not lost.
		if slices.ContainsFunc(columns, func(column int) bool { return slices.Contains(used, column) }) {
			if hasWord(ros.name(columns[0]), namingWords) {
				break
			}
		} else if e.InPlan || len(used) == 0 || namesType(ros.name(columns[0]), e.Into) {
			return c.advise("to see names instead, %s", ros.declareID(columns))
		}
	}
	if len(used) == 0 && len(ros.spare(used)) > 0 {
		return c.advise("if this row is the header, %s; if not, add a header", ros.idHint(e.Into))
	}
	return nil
}

// columnsWith returns the columns that would give some row a name as its id, or
// nil. A number is no name: it may stand in any column by chance.
func (ros *roster) columnsWith(entity *ir.Entity, name string) []int {
	const most = 10_000 // rows to look at
	if name == "" || isDigits(name) {
		return nil
	}
	choices := ros.idChoices(entity)
	for column := range min(len(ros.names), widestSpan) {
		choices = append(choices, []int{column, column + 1})
	}
	for _, columns := range choices {
		for _, row := range ros.rows[:min(len(ros.rows), most)] {
			text, _ := ros.joined(int(row), columns)
			if strings.EqualFold(text, name) && ros.Cell(int(row), columns[0]) != "" && ros.Cell(int(row), columns[len(columns)-1]) != "" {
				return columns
			}
		}
	}
	return nil
}
