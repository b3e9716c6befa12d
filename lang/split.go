package lang

import "slices"

// split cuts tokens into statements, each starting at a word such as "entity",
// and marks the words that start fields.
func split(tokens []token) [][]token {
	var statements [][]token
	start, braces := 0, 0
	for i := range tokens {
		t := &tokens[i]
		var next token
		if i+1 < len(tokens) {
			next = tokens[i+1]
		}
		// No field is followed by a text, so this is a rule after an unfinished "x.".
		if t.kind == memberToken && next.kind == stringToken && t.firstWord && slices.Contains(verbs, t.text) {
			t.kind = reservedToken
		}
		// No name is followed by a text either, so "show" needs no reserving.
		figure := t.text == "show" && next.kind == stringToken && (t.kind == nameToken || t.firstWord)
		if figure {
			t.kind = reservedToken
		}
		switch {
		case t.is("{"):
			braces++
		case t.is("}"):
			braces--
		case braces > 0 && next.is(":") && t.isWord() && t.kind != memberToken && tokens[start].is("entity"):
			t.kind = labelToken
		case i > start && (figure || t.is(statementWords...)):
			statements = append(statements, tokens[start:i])
			start, braces = i, 0
		}
	}
	if start < len(tokens) {
		statements = append(statements, tokens[start:])
	}
	return statements
}

// A level is the state of one pair of brackets while depth is measured.
type level struct {
	operators int // in the current list element
	inner     int // the deepest brackets in the current list element
	deepest   int // of the earlier list elements
}

// tooDeep returns the index of the token at which a statement's tree may pass
// maxDepth, or -1. Every bracket and every operator counts as one level, since
// a chain of operators builds a tree as deep as it is long.
func tooDeep(tokens []token) int {
	levels := []level{{}}
	open := 0 // the brackets still open, and the operators in them
	for i, t := range tokens {
		top := &levels[len(levels)-1]
		switch {
		case t.is("(", "[", "{"):
			top.operators++
			levels = append(levels, level{})
			open++
		case t.is(")", "]", "}") && len(levels) > 1:
			open -= top.operators
			levels = levels[:len(levels)-1]
			outer := &levels[len(levels)-1]
			outer.inner = max(outer.inner, top.deepest, top.operators+top.inner)
		case t.is(",") || t.kind == labelToken:
			open -= top.operators
			*top = level{deepest: max(top.deepest, top.operators+top.inner)}
		case t.kind == symbolToken || t.is("if", "not", "and", "or", "implies", "in", "of"):
			top.operators++
			open++
		}
		if open+levels[len(levels)-1].inner > maxDepth {
			return i
		}
	}
	return -1
}
