package lang_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"asgc/lang"
)

// wide makes a name so long that two of them nearly fill a line.
func wide(letter string) string { return strings.Repeat(letter, 40) }

func TestFormat(t *testing.T) {
	long := strings.NewReplacer("AAA", wide("a"), "BBB", wide("b"), "CCC", wide("c"))
	for _, c := range []struct{ name, source, want string }{
		{"nothing", " \n\n", ""},
		{"only comments", "\n  # a  \n\n\n#b", "# a\n\n#b\n"},
		{"spaces", "let f ( a,b )=- a . x^ 2+m [a ,b]*count ( { 1 .. 3 , 5, } )", "let f(a, b) = -a.x^2 + m[a, b] * count({1..3, 5})\n"},
		{"words before brackets", "let x=not(a)and b not   in(c)", "let x = not (a) and b not in (c)\n"},
		{"a field of a number", "let x = 1 .y", "let x = 1 .y\n"},
		{"a statement a line", "param a:int ? =1 param b=2\n\n\n\nparam\nc\n=\n3", "param a: int? = 1\nparam b = 2\n\nparam c = 3\n"},
		{"fields on one line", "entity A{a:int b:set of A,}entity B{\n}", "entity A { a: int, b: set of A }\nentity B {}\n"},
		{"fields spread", "entity A {\n\na:int,if:bool,\n\n\nc:text\n\n}", "entity A {\n  a: int\n  if: bool\n\n  c: text\n}\n"},
		{"fields too long", "entity A { AAA: int, BBB: int, c: int }", "entity A {\n  AAA: int\n  BBB: int\n  c: int\n}\n"},
		{"sides", "assign A to B{A.b:at  most 1 per day,\nB.a:any,}", "assign A to B {\n  A.b: at most 1 per day\n  B.a: any\n}\n"},
		{"a rule on one line", `avoid"a"priority - 1 weight 2 for a,b in pairs(A)if x:y`, "avoid \"a\" priority -1 weight 2 for a, b in pairs(A) if x: y\n"},
		{"figures and lists", `entity A{w:list  of A}let show=1 show"a"for a in A:show avoid"b"priority-k+1 for k in A:x`,
			"entity A { w: list of A }\nlet show = 1\nshow \"a\" for a in A: show\navoid \"b\" priority -k + 1 for k in A: x\n"},
		{"a rule spread", "require \"a\"\nfor a in A: x\nor y", "require \"a\" for a in A:\n  x or y\n"},
		{"a long heading", `require "a" for a in AAA, b in BBB, c in CCC: x`, "require \"a\"\n    for a in AAA,\n        b in BBB,\n        c in CCC:\n  x\n"},
		{"a long chain", "let x = AAA + BBB - CCC", "let x =\n  AAA\n  + BBB\n  - CCC\n"},
		{"a chain in a chain", "let x = AAA and BBB and CCC or d", "let x =\n  AAA\n    and BBB\n    and CCC\n  or d\n"},
		{"a long choice", "let x = if a then AAA else if b then BBB else CCC", "let x =\n  if a then AAA\n  else if b then BBB\n  else CCC\n"},
		{"a long generator", "let x = sum(AAA for a in BBB if CCC)", "let x =\n  sum(AAA\n      for a in BBB if CCC)\n"},
		{"a long list", "let x = {AAA, BBB, CCC, d}", "let x =\n  {AAA, BBB,\n   CCC, d}\n"},
		{"trailing comments", "param a = 1 # x\nparam 名前 = 2#y\nparam c = 3\nparam d = 4      # z", "param a = 1     # x\nparam 名前 = 2  #y\nparam c = 3\nparam d = 4  # z\n"},
		{"comments in braces", "entity A { # a\n# b\nx: int, # c\n# d\n}", "entity A {  # a\n  # b\n  x: int  # c\n  # d\n}\n"},
		{"comments in an expression", "let x = a # a\n\n# b\nor b", "let x =\n  a  # a\n  # b\n  or b\n"},
		{"rows", "entity A{}rows\n\"\"\"\n id , x \n\n# 1\n  \"\"\" # end", "entity A {} rows \"\"\"\n id , x \n\n# 1\n  \"\"\"  # end\n"},
		{"Windows", "\ufeffparam a=1\r\n\r\nparam b=2 # x\r\nparam c=3", "param a = 1\r\n\r\nparam b = 2  # x\r\nparam c = 3\r\n"},
		{"UTF-16", "\xff\xfel\x00e\x00t\x00 \x00\xe9\x00=\x001\x00", "let é = 1\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			want := long.Replace(c.want)
			for _, source := range []string{long.Replace(c.source), want} {
				if got, err := lang.Format("m.asg", []byte(source)); err != nil || string(got) != want {
					t.Errorf("from\n%s\ngot %v\n%s\nwant\n%s", source, err, got, want)
				}
			}
		})
	}
}

func TestFormatRefusesSyntaxErrors(t *testing.T) {
	got, err := lang.Format("m.asg", []byte("param a=1\nlet x = (1"))
	if list, _ := errors.AsType[lang.Diagnostics](err); got != nil || len(list) != 1 || list[0].Line != 2 {
		t.Errorf("got %q and %v, want only an error on line 2", got, err)
	}
}

// FuzzFormat asserts that whatever parses can be formatted, once and for all.
func FuzzFormat(f *testing.F) {
	paths, _ := filepath.Glob("../models/*/*.asg")
	for _, path := range paths {
		source, _ := os.ReadFile(path)
		f.Add(source[max(bytes.LastIndex(source, []byte("\n\n")), 0):])
	}
	f.Add([]byte("entity A { # a\r\n in: set of int = {1,}, } rows \"\"\"\r\nid\r\n\"\"\"\rlet x = 1 # b\n .y"))
	f.Add([]byte("assign A to B { A.b: any # a\n, # b\n\nB.a: 1..2 per x, }"))
	f.Fuzz(func(t *testing.T, source []byte) {
		if _, err := lang.Parse("fuzz.asg", source); err != nil {
			return
		}
		once, err := lang.Format("fuzz.asg", source)
		if err != nil {
			t.Fatal(err)
		}
		if twice, err := lang.Format("fuzz.asg", once); err != nil || !bytes.Equal(once, twice) {
			t.Fatalf("got %q, then %q and %v", once, twice, err)
		}
	})
}
