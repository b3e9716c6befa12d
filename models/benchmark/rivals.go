package main

// rivals has what two other solvers reached on a case, in one run each within
// the case's time limit, on two cores.
type rivals struct {
	program rivalResult // a C++ program of under 100 lines for that one problem, on one thread
	cpsat   rivalResult // CP-SAT 9.6, with 8 workers
}

// rivalNames are the headings for the results of rivals.all.
var rivalNames = []string{"Short program", "CP-SAT"}

func (r rivals) all() []rivalResult { return []rivalResult{r.program, r.cpsat} }

// A rivalResult is what one rival reached. The zero value says that it was not measured.
type rivalResult struct {
	measured, valid bool
	value           float64
}

// nothingValid is the result of a rival that ran, and found no valid assignment.
var nothingValid = rivalResult{measured: true}

func reached(value float64) rivalResult {
	return rivalResult{measured: true, valid: true, value: value}
}

func (r rivalResult) cell() string {
	switch {
	case !r.measured:
		return ""
	case !r.valid:
		return "none"
	}
	return number(r.value)
}
