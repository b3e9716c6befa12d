package main

import (
	"fmt"
	"slices"
	"strings"
)

// partSlackPercent is how far a part may be above the even size: the loosest class in Walshaw's archive.
const partSlackPercent = 5

// readCuts reads a graph of Walshaw's archive: the numbers of nodes and edges,
// and then a line for each node with its neighbours, counted from 1. The line
// of a node without neighbours is blank. A % starts a line of comment.
func readCuts(text string, parts int) (tables, error) {
	s := newLineScanner(text, func(line string) bool { return strings.HasPrefix(line, "%") })
	s.next("the numbers of nodes and edges")
	headLine := s.line
	n, edges := s.count("nodes"), s.amount("the number of edges")
	neighbours, lines := make([][]int, n), make([]int, n)
	for node := 0; node < n && s.next("the lists of neighbours"); node++ {
		neighbours[node], lines[node] = readNeighbours(s, node, n), s.line
	}
	if err := s.finish(); err != nil {
		return nil, err
	}
	t := tables{"edges": {{"a", "b"}}}
	nodes := t.addIDs("nodes", "N", n)
	for a := range nodes {
		for _, b := range neighbours[a] {
			if !slices.Contains(neighbours[b], a) {
				return nil, fmt.Errorf("line %d: node %d lacks node %d, which lists it", lines[b], b+1, a+1)
			}
			if a < b {
				t.add("edges", nodes[a], nodes[b])
			}
		}
	}
	if got := len(t["edges"]) - 1; got != edges {
		return nil, fmt.Errorf("line %d: the number of edges is %d, but the lists have %d", headLine, edges, got)
	}
	evenSize := (n + parts - 1) / parts
	t.setParam("parts", parts)
	t.add("params", "most", whole(evenSize*(100+partSlackPercent)/100))
	return t, nil
}

// readNeighbours takes the line of one of n nodes. The node and the result are counted from 0.
func readNeighbours(s *lineScanner, node, n int) []int {
	var neighbours []int
	for s.err == nil && s.left() > 0 {
		other := s.whole(1, n, "a neighbour") - 1
		switch {
		case other == node:
			s.fail("node %d is its own neighbour", node+1)
		case slices.Contains(neighbours, other):
			s.fail("got the neighbour %d twice", other+1)
		}
		neighbours = append(neighbours, other)
	}
	return neighbours
}
