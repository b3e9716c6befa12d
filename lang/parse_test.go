package lang_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"asgc/lang"
	"asgc/lang/ast"
)

func mustParse(t *testing.T, source string) *ast.File {
	t.Helper()
	file, err := lang.Parse("model.asg", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return file.Syntax()
}

// grouped writes an expression with brackets around each operation.
func grouped(file *ast.File, e ast.Expr) string {
	switch n := e.(type) {
	case *ast.Unary:
		return fmt.Sprintf("[%s %s]", n.Operator, grouped(file, n.Operand))
	case *ast.Binary:
		return fmt.Sprintf("[%s %s %s]", grouped(file, n.Left), n.Operator, grouped(file, n.Right))
	case *ast.If:
		return fmt.Sprintf("[if %s then %s else %s]", grouped(file, n.Condition), grouped(file, n.Then), grouped(file, n.Else))
	}
	return file.Source(e)
}

func TestPrecedence(t *testing.T) {
	for _, want := range []string{
		"[a implies [b implies [c or [d and [not [e == f]]]]]]",
		"[a not in [b .. [[c + [d * e]] | [f & g]]]]",
		"[[- [a.b ^ [c ^ [- d]]]] * f(x)]",
		"[[2 ^ [- 1]] * 3]",
		"[[[a - b] - [- [- c]]] < d]",
		"[[not [not a]] and b]",
		"[if a then b else [if c then d else [e + 1]]]",
		"[x.in in x.if]",
	} {
		file := mustParse(t, "let x = "+strings.NewReplacer("[", "", "]", "").Replace(want))
		if got := grouped(file, file.Statements[0].(*ast.Let).Body); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOptionsOfATable(t *testing.T) {
	file := mustParse(t, `
		entity keep from "t" keep last ordered by except except "a", "b" { id: text from "c", "d", last: int from "e", keep: int }
		matrix last[keep, keep]: int default keep keep last from "t", "q" except "f"`)
	e, m := file.Statements[0].(*ast.Entity), file.Statements[1].(*ast.Matrix)
	if !e.KeepLast || e.OrderedBy.Text != "except" || len(e.Except) != 2 || len(e.Fields) != 3 || len(e.Fields[0].More) != 1 || len(e.Fields[1].More) != 0 {
		t.Errorf("got %+v", e)
	}
	if !m.KeepLast || file.Source(m.Default) != "keep" || m.From.Value != "t" || m.Question.Value != "q" || m.Except[0].Value != "f" {
		t.Errorf("got %+v", m)
	}
}

func TestWordsAreSpecialOnlyWhereExpected(t *testing.T) {
	file := mustParse(t, `
		entity from from "t" ordered by by { from: text from "a" require: set of set = {} rows: int = 3 in: bool }
		assign per to any { per.at: at most at per per any.any: any }
		minimize "m" weight weight priority -2 for priority in set: count.let`)
	var fields []string
	for _, field := range file.Statements[0].(*ast.Entity).Fields {
		fields = append(fields, file.Source(field))
	}
	if want := []string{`from: text from "a"`, "require: set of set = {}", "rows: int = 3", "in: bool"}; !slices.Equal(fields, want) {
		t.Errorf("got %q, want %q", fields, want)
	}
	sides := file.Statements[1].(*ast.Assign).Sides
	if file.Source(sides[0]) != "per.at: at most at per per" || sides[0].Quantifier != ast.AtMost || sides[1].Quantifier != ast.Any {
		t.Errorf("got %+v and %+v", sides[0], sides[1])
	}
	if rule := file.Statements[2].(*ast.Rule); file.Source(rule.Weight) != "weight" || file.Source(rule.Priority) != "-2" {
		t.Errorf("got %+v", rule)
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	const source = "# née\nentity É {} rows \"\"\"\nid\n#1\n  \"\"\" # end\nlet x = é +\n"
	encodings := map[string]func(string) (string, error){
		"UTF-8":                unicode.UTF8.NewEncoder().String,
		"UTF-8 with a mark":    unicode.UTF8BOM.NewEncoder().String,
		"UTF-16LE with a mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String,
		"UTF-16BE with a mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String,
		"UTF-16LE":             unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String,
		"UTF-16BE":             unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String,
	}
	for name, encode := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			encoded, err := encode(strings.ReplaceAll(source, "\n", end))
			if err != nil {
				t.Fatal(err)
			}
			file, err := lang.Parse("m.asg", []byte(encoded))
			tree := file.Syntax()
			got := []string{tree.Source(tree.Comments[0]), tree.Source(tree.Comments[1]), tree.Source(tree.Statements[0].(*ast.Entity).Rows.Content), err.Error()}
			want := []string{
				"# née", "# end", "id" + end + "#1" + end,
				"m.asg:6:12: got the end of the statement, want a value\n   6 | let x = é +\n     |            ^",
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s, %q: got %q", name, end, got)
			}
		}
	}
}

func TestRefusedWhole(t *testing.T) {
	const many = 60_000
	for name, test := range map[string]struct{ source, want string }{
		"a code page":      {"let a = 1\n# n\xe9e", "m.asg:2:4: the model is not text in UTF-8"},
		"parentheses":      {"let a = " + strings.Repeat("(", 100_000), "deeper than the limit of 1000"},
		"calls":            {"let a = " + strings.Repeat("f(", many), "deeper than the limit"},
		"sums":             {"let a = " + strings.Repeat("1 + ", many), "deeper than the limit"},
		"minus signs":      {"let a = " + strings.Repeat("-", many), "deeper than the limit"},
		"fields":           {"let a = b" + strings.Repeat(".c", many), "deeper than the limit"},
		"indices":          {"let a = b" + strings.Repeat("[1]", many), "deeper than the limit"},
		"choices":          {"let a = " + strings.Repeat("if a then b else ", many/2), "deeper than the limit"},
		"types":            {"param a: " + strings.Repeat("set of ", many), "deeper than the limit"},
		"chains in chains": {"let a = " + strings.Repeat("(", 100) + "1" + strings.Repeat(strings.Repeat("+1", 100)+", 1)", 100), "deeper than the limit"},
		"tokens":           {strings.Repeat("let a = 1\n", many), "longer than the limit of 200000"},
	} {
		_, err := lang.Parse("m.asg", []byte(test.source))
		if list, _ := errors.AsType[lang.Diagnostics](err); len(list) != 1 || !strings.Contains(err.Error(), test.want) || len(err.Error()) > 700 {
			t.Errorf("%s: got %.500v, want %s", name, err, test.want)
		}
	}
}

func TestLongButShallowIsAccepted(t *testing.T) {
	mustParse(t, "let a = {"+strings.Repeat("b.c + 1, ", 3000)+"}  let d = "+strings.Repeat("(", 900)+"1"+strings.Repeat(")", 900))
}

func TestRendering(t *testing.T) {
	file, _ := lang.Parse("m.asg", []byte("\n\t審査.degre # \x1b"))
	for want, d := range map[string]lang.Diagnostic{
		"m.asg:2:5: no field\n   2 |  審査.degre #  \n     |       ^^^^^ a hint": file.At(ast.Span{Start: 9, End: 14}, "no field", "a hint"),
		`a.csv, row 2: warning: odd; a hint`:                                   {Warning: true, File: "a.csv", Place: "row 2", Message: "odd", Hint: "a hint"},
	} {
		if got := d.Error(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestHint(t *testing.T) {
	candidates := []string{"degree", "faculty", "id", "conflict of interest", "x", "Nia Berg", "Ivo Müller"}
	for word, want := range map[string]string{
		"degre": "degree", "dgeree": "degree", "ID": "id", "conflict": "conflict of interest", "y": "", "quality": "", "": "",
		"Nai Burg": "Nia Berg", "NiaBerg": "Nia Berg", "Ivo Mueller": "Ivo Müller", "Kai Berg": "", "Jo Müller": "",
	} {
		if want != "" {
			want = fmt.Sprintf("did you mean %q?", want)
		}
		if got := lang.Hint(word, candidates); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}
