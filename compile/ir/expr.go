package ir

// An Op is an operation on an Expr's Args.
type Op uint8

// Leaves and look-ups. A look-up on a blank gives a blank, or an empty set.
const (
	OpConst    Op = iota // Value
	OpConstSet           // Members; also the set of all entities of a type
	OpVar                // Var
	OpField              // Args[0].Field
	OpLookup             // Matrix[Args[0], Args[1]]
	OpByID               // the entity of Type whose id is the text or number Args[0], which is data
	OpAssigned           // the set that Args[0] owns on Side of Assign

	// Conditions. They are never blank, and take a blank operand as false.
	// OpAnd, OpOr and OpIf evaluate from the left and no further than needed.

	OpKnown // the scalar Args[0] is not blank
	OpNot
	OpAnd // any number of Args
	OpOr  // any number of Args
	OpEq  // two scalars, false if either is blank; or two sets, whatever their order
	OpLt  // false if either is blank; never on text
	OpLe  // false if either is blank; never on text
	OpIn  // the scalar Args[0] is in the set Args[1]

	OpIf // Args[0] chooses Args[1] or Args[2], which may be sets or blank

	// Arithmetic, on numbers, conditions, dates and times alike. It is exact:
	// the compiler writes OpRound6 wherever the language rounds. A blank
	// operand is a fault.

	OpNeg
	OpAdd
	OpSub
	OpMul
	OpDiv // Args[1] is data
	OpMod // Args[1] is data; the result has its sign
	OpPow // Args[1] is data, and whole and not negative if Args[0] is decided
	OpAbs
	OpCeil
	OpFloor
	OpRound    // to a whole number, halves away from zero
	OpRound6   // to six places, halves away from zero; a blank stays blank
	OpLeast    // of the Args that are not blank, or 0
	OpGreatest // of the Args that are not blank, or 0

	// Functions of data. The first three round to six places, as does OpPow
	// with an exponent that is not whole. The others map a blank to a blank.

	OpSqrt
	OpHypot
	OpHaversine
	OpDateOf  // of a datetime
	OpTimeOf  // of a datetime
	OpWeekday // of a date: 1 for Monday to 7
	OpWeek    // of a date: the ISO week

	// Functions of data that count from 1.

	OpPosition // of Args[0] in the list Args[1].Field; one past its end if it is not there
	OpLottery  // of the entity Args[0] in the shuffle that the number Args[1] fixes

	// Sets.

	OpRange      // the whole numbers from Args[0] to Args[1], which are data
	OpSetOf      // the scalar Args, with set Args spliced in; also union
	OpIntersect  // the members of Args[0] that are in Args[1]
	OpDifference // the members of Args[0] that are not in Args[1]
	OpCollect    // {Args[0] for Clauses}
	OpSize       // the number of members of Args[0]

	// Aggregates of the scalar Args[0] over Clauses. They skip blanks. Over
	// nothing, OpAll is true and the others are 0.

	OpSum
	OpMean // exact; the compiler wraps it in OpRound6 if the number of terms is decided
	OpMin
	OpMax
	OpAny
	OpAll
)

// An Expr is a typed expression. Subexpressions and clauses may be shared.
//
// A set has no blanks and no repeats, and its members are in lowest terms.
// Entities stand in ascending order, other members in order of first appearance.
//
// Several forms of the language have no Op of their own:
//
//	a implies b         Or(Not(a), b)
//	a != b, a > b       Not(Eq(a, b)), Lt(b, a)
//	a | b               SetOf(a, b)
//	count(x for …)      Sum(1 for …), or Sum(Known(x) for …) if x may be blank
//	distinct(e for …)   Size(Collect(e for …))
//	spread(e for …)     Sub(Max(e for …), Min(e for …))
//	meetings(a, b)      Size(Intersect(Assigned(a), Assigned(b)))
//	together(a, b)      Lt(0, meetings(a, b))
type Expr struct {
	Op       Op
	Type     Type
	Decided  bool // it contains OpAssigned, in Args or in Clauses
	Optional bool // it may be blank, given the actual data
	Range    Range
	Pos      Pos

	Args    []*Expr
	Clauses []Clause
	Value   Value
	Members []Value
	Var     *Var
	Field   *Field
	Matrix  *Matrix
	Assign  *Assign
	Side    Side
}

// A Range covers every value that a scalar, or a member of a set, can take
// under any assignment, whether or not that keeps to the sizes. The one exception
// is a rule that would otherwise be refused for overflow: its ranges, and its
// level's bound, assume that no decided set has more than 64 members and also
// more than twice the most that its side's sizes allow.
//
// Under a condition that is data, a range covers only the bindings that get past it.
//
// Every value times Den is whole. Den is 0 where no useful common denominator
// exists, which happens only inside data and directly below an OpRound6: a
// goal's weight and body, and every other operand of a decided expression,
// have one. The Den of a decided sum, difference, choice or aggregate is a
// multiple of its operands' Den, and that of a product of their product.
type Range struct {
	Low, High float64
	Den       int64
}

// A Var is a name bound by a clause.
type Var struct {
	Name string
	Type Type
	Slot int // differs from that of every other Var of the model
}

// A Walk is a way to go through a set.
type Walk uint8

// The walks. WalkEach binds one name, the others two.
const (
	WalkEach        Walk = iota
	WalkPairs            // each unordered pair once, the earlier member first
	WalkConsecutive      // each member with the next
)

// A Clause binds names to the members of a set, and keeps the bindings for
// which If is true. If may be nil. Either of Set and If may be decided.
type Clause struct {
	Vars []*Var
	Walk Walk
	Set  *Expr
	If   *Expr
}
