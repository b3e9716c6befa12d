package text

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"slices"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/compile"
	"asgc/compile/ir"
)

// JSON writes a solution as one object, with a line for each key and for each
// group, and the groups in their table's order.
func JSON(w io.Writer, s *view.Solution) error {
	out := newJSONWriter()
	out.open()
	out.solution(s)
	out.close()
	return out.flush(w)
}

// solution writes a solution's members into the open object.
func (j *jsonWriter) solution(s *view.Solution) {
	r := s.Result
	j.member("status", r.Status)
	j.member("backend", r.Backend)
	j.member("objective", objectiveOf(s))
	j.member("levels", orEmpty(r.Levels))
	j.member("bound", r.Bound)
	j.member("seconds", microseconds(r.Seconds))
	j.member("moves", r.Moves)
	j.member("goals", orEmpty(r.Goals))
	j.key("assignments")
	j.assignments(s)
	j.member("gap", r.Gap)
	j.member("bounds", orEmpty(r.Bounds))
	j.member("broken", orEmpty(r.Broken))
	j.member("history", roundedHistory(r.History))
	j.member("warnings", orEmpty(r.Warnings))
	if r.Method != "" {
		j.member("method", r.Method)
	} else {
		j.member("method", (*string)(nil))
	}
	if r.Conflict != nil {
		j.member("conflict", r.Conflict)
	}
	if r.Changes != nil {
		j.member("changes", r.Changes)
	}
	if r.Figures != nil {
		j.member("figures", r.Figures)
	}
	if r.Alternatives != nil {
		j.member("alternatives", alternativesOf(r))
	}
}

// An alternative has the keys of a solution that say something of it, so that it reads back as one.
type alternative struct {
	Status      backends.Status     `json:"status"`
	Objective   float64             `json:"objective"`
	Levels      []float64           `json:"levels"`
	Goals       []backends.Goal     `json:"goals"`
	Assignments compile.Assignments `json:"assignments"`
	Changes     *backends.Changes   `json:"changes"`
	Figures     []backends.Figure   `json:"figures,omitempty"`
}

func alternativesOf(r *backends.Result) []alternative {
	var list []alternative
	for _, a := range r.Alternatives {
		list = append(list, alternative{a.Status, a.Objective, orEmpty(a.Levels), orEmpty(a.Goals), a.Assignments, a.Changes, a.Figures})
	}
	return list
}

// objective is nil without an assignment, unless the model is known to have no goal.
func objectiveOf(s *view.Solution) *float64 {
	if compiled := len(s.Model.Assigns) > 0; s.Assignment != nil || compiled && len(s.Model.Levels) == 0 {
		return &s.Result.Objective
	}
	return nil
}

func (j *jsonWriter) assignments(s *view.Solution) {
	j.open()
	for _, assign := range s.Model.Assigns {
		j.key(assign.Name())
		j.open()
		if s.Assignment != nil {
			for group, items := range s.Assignment[assign.Index] {
				j.member(assign.Roles[ir.GroupSide].Owner.IDs[group], view.IDs(assign.Roles[ir.ItemSide].Owner, items))
			}
		}
		j.close()
	}
	j.close()
}

func roundedHistory(history []backends.Point) []backends.Point {
	history = orEmpty(slices.Clone(history))
	for i := range history {
		history[i].Seconds = microseconds(history[i].Seconds)
	}
	return history
}

// orEmpty makes a nil list print as [] rather than null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// A jsonWriter builds objects whose keys keep their order, which a map's do not.
type jsonWriter struct {
	text    bytes.Buffer
	encoder *json.Encoder
	depth   int
	fresh   bool // the open object has no member yet
	err     error
}

func newJSONWriter() *jsonWriter {
	j := &jsonWriter{}
	j.encoder = json.NewEncoder(&j.text)
	j.encoder.SetEscapeHTML(false)
	return j
}

func (j *jsonWriter) open() {
	j.text.WriteByte('{')
	j.depth, j.fresh = j.depth+1, true
}

func (j *jsonWriter) close() {
	j.depth--
	if !j.fresh {
		j.newLine()
	}
	j.text.WriteByte('}')
	j.fresh = false
}

func (j *jsonWriter) key(name string) {
	if !j.fresh {
		j.text.WriteByte(',')
	}
	j.fresh = false
	j.newLine()
	j.value(name)
	j.text.WriteString(": ")
}

// member writes a key and, on the same line, any value that encoding/json takes.
func (j *jsonWriter) member(name string, value any) {
	j.key(name)
	j.value(value)
}

func (j *jsonWriter) value(value any) {
	if err := j.encoder.Encode(value); err != nil {
		j.err = err
		return
	}
	j.text.Truncate(j.text.Len() - len("\n"))
}

func (j *jsonWriter) newLine() {
	j.text.WriteByte('\n')
	for range j.depth {
		j.text.WriteString("  ")
	}
}

func (j *jsonWriter) flush(w io.Writer) error {
	if j.err != nil {
		return j.err
	}
	j.text.WriteByte('\n')
	_, err := j.text.WriteTo(w)
	return err
}

// microseconds drops the digits of a time that mean nothing.
func microseconds(seconds float64) float64 { return math.Round(seconds*1e6) / 1e6 }
