package lang_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"asgc/lang"
	"asgc/lang/ast"
)

// FuzzParse asserts that any input gives a tree whose spans nest, and errors
// that lie inside the text and say what was wanted.
func FuzzParse(f *testing.F) {
	paths, err := filepath.Glob("../models/*/*.asg")
	if err != nil || len(paths) == 0 {
		f.Fatalf("no example models: %v", err)
	}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		// Short inputs let the fuzzer try many more of them.
		for paragraph := range bytes.SplitSeq(source, []byte("\n\n")) {
			f.Add(paragraph)
		}
	}
	f.Add([]byte("\xff\xfel\x00e\x00t\x00 \x00"))
	f.Add([]byte("entity A { in: set of int = {1,} } rows \"\"\"\r\nid\r\n\"\"\"\rlet é = “x” && 2026-01-05 - .5"))
	f.Fuzz(func(t *testing.T, source []byte) {
		file, err := lang.Parse("fuzz.asg", source)
		tree, bad := file.Syntax(), false
		for _, statement := range tree.Statements {
			checkSpans(t, statement, ast.Span{End: len(tree.Text)})
			_, isBad := statement.(*ast.Bad)
			bad = bad || isBad
		}
		list, _ := errors.AsType[lang.Diagnostics](err)
		if bad != (len(list) > 0) || len(list) > lang.MaxDiagnostics+1 {
			t.Fatalf("got %d errors, and a bad statement: %t", len(list), bad)
		}
		for _, d := range list {
			if d.Error() == "" || d.Start > d.End || d.End > len(tree.Text) || d.Message[len(d.Message)-1] == ' ' {
				t.Errorf("got the malformed diagnostic %#v", d)
			}
		}
	})
}

func checkSpans(t *testing.T, node ast.Node, outer ast.Span) {
	t.Helper()
	span := node.Where()
	if span.Start < outer.Start || span.End > outer.End || span.Start >= span.End {
		t.Fatalf("%T at %v is empty or not inside %v", node, span, outer)
	}
	ast.Inspect(node, func(child ast.Node) bool {
		if child != node {
			checkSpans(t, child, span)
		}
		return child == node
	})
}
