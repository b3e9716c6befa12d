package ir

// A Model is a whole problem: data, decisions, rules and goals.
//
// The compiler guarantees that, for every assignment, whether or not it keeps
// to the sizes, no expression faults (arithmetic on a blank, division by zero)
// and that every Level's cost is below MaxScaled in magnitude (but see Range).
type Model struct {
	Params   []Param // in the order written; only for showing, since expressions hold their values
	Entities []*Entity
	Matrices []*Matrix
	Assigns  []*Assign
	Rules    []*Rule   // rules and goals, in the order written
	Figures  []*Figure // in the order written
	Levels   []Level   // highest priority first
	Texts    []string
	Readings []Reading // how each table was understood
	Slots    int       // every Var.Slot is below this

	// Literal has, for each rule that the compiler has restated with other
	// bindings, the rule as written. The two hold, or cost, the same.
	Literal map[*Rule]*Rule
}

// AsWritten returns the form of a rule whose bindings are those of its text.
func (m *Model) AsWritten(rule *Rule) *Rule {
	if literal := m.Literal[rule]; literal != nil {
		return literal
	}
	return rule
}

// A Figure is a value to report for each binding of its clauses. Only the
// evaluator reads it, so its Body may fault, and may apply any function to what
// is decided.
type Figure struct {
	Name    string
	Keys    []*Var // the names that its text binds; Clauses may bind more
	Clauses []Clause
	Body    *Expr
}

// Pairs returns the number of (item, group) pairs in all the assigns.
func (m *Model) Pairs() int64 {
	var total int64
	for _, assign := range m.Assigns {
		total += int64(assign.Roles[ItemSide].Owner.Len()) * int64(assign.Roles[GroupSide].Owner.Len())
	}
	return total
}

// MaxScaled bounds the magnitude of a decided number times its denominator.
// It leaves room to add or subtract a few such values in an int64.
const MaxScaled = 1 << 60

// A Verb says what a rule does with each of its bindings.
type Verb uint8

// The verbs.
const (
	Require Verb = iota
	Forbid
	Prefer
	Avoid
	Minimize
	Maximize
)

// String returns the verb as it is written in a model.
func (v Verb) String() string {
	return [...]string{"require", "forbid", "prefer", "avoid", "minimize", "maximize"}[v]
}

// Hard reports whether the verb makes a rule rather than a goal.
func (v Verb) Hard() bool { return v <= Forbid }

// A Rule is a hard rule or a goal. It applies once for each binding of its
// clauses, and once in all if it has none.
//
// A binding of a goal adds Weight times Body, exactly, to the goal's value;
// for Prefer it adds Weight when Body is not true, and for Avoid when it is.
// A binding of Minimize or Maximize whose Body is blank adds nothing.
type Rule struct {
	Name    string
	Verb    Verb
	Clauses []Clause
	Body    *Expr
	Weight  *Expr // data and never blank; nil for a hard rule
	Level   int   // a goal's index in Model.Levels
	Pos     Pos
}

// A Level is the goals of one priority.
//
// Back ends minimise its cost, a whole number: Den times the sum of its goals'
// values, with Maximize goals subtracted.
type Level struct {
	Priority int
	Maximize bool  // all of its goals are Maximize, so users see the cost negated
	Den      int64 // a multiple of Weight.Range.Den * Body.Range.Den for each goal
}

// Value turns a cost into the number that users see.
func (l Level) Value(cost int64) float64 {
	if l.Maximize {
		cost = -cost
	}
	return float64(cost) / float64(l.Den)
}

// A Pos is a range of bytes in the model's source. It is zero for what the
// compiler adds.
type Pos struct{ Start, End int32 }
