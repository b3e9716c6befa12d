// Package audit looks through the data for what types cannot show: the faults
// that some assignment could run into, and rules that are probably mistakes.
//
// Each question becomes a search for a binding. Decided sets are relaxed to all
// their possible members, and decided conditions are taken both ways, which
// leaves clauses and conditions that are data.
package audit
