package main

import "strconv"

// readMedians reads a capacitated p-median problem: the numbers of blocks and
// centres, and then a line for each block with its x, y, capacity and demand.
// The file does not say whether to round distances down.
func readMedians(text string, roundDown bool) (tables, error) {
	s := newLineScanner(text, isBlank)
	s.next("the numbers of blocks and centres")
	n := s.count("blocks")
	t := tables{"blocks": {{"id", "x", "y", "capacity", "demand"}}}
	t.setParam("most", s.whole(1, n, "the number of centres"))
	t.add("params", "whole", strconv.FormatBool(roundDown))
	for block := 0; block < n && s.next("the blocks"); block++ {
		position := s.numbers(2, "a block's position")
		capacity, demand := s.amount("a capacity"), s.amount("a demand")
		if s.err == nil {
			t.add("blocks", "B"+whole(block), position[0], position[1], whole(capacity), whole(demand))
		}
	}
	if err := s.finish(); err != nil {
		return nil, err
	}
	return t, nil
}
