package lift

import (
	"slices"

	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Model is a lifted model. It does not change, so threads share it.
//
// Kernels add whole numbers to accounts. The first accounts are the levels'
// costs. The next belong to hard rules: they are never negative, and all of
// them are zero exactly when the rules hold. The last are no part of the cost: they belong to guides and surcharges.
type Model struct {
	Source    *ir.Model
	Accounts  []Account
	Relations []Relation // one for each assign
	Sums      []Sums     // one for each Role
	Pairs     []*Pair
	Sequences []*Sequence
	Products  []*Product
	Meetings  []*Meeting
	Tallies   []*Tally
	Partners  []*Partners
	Extremes  []Extreme
	General   []General
	Graph     Graph
	Bonds     []Bond
	Guides    []Guide
	Kernels   [][]Kernel // for each of Source.Rules
	Traits    []Traits   // likewise

	RuleAccounts int // the number of accounts of hard rules
}

// Levels returns the number of accounts that are costs of goals.
func (m *Model) Levels() int { return len(m.Source.Levels) }

// IsRule reports whether an account belongs to a hard rule.
func (m *Model) IsRule(account int) bool { return uint(account-m.Levels()) < uint(m.RuleAccounts) }

// Role returns the declaration of a role.
func (m *Model) Role(r Role) *ir.Role { return &m.Source.Assigns[r.Assign()].Roles[r.Side()] }

// Owners returns the number of owners of a role.
func (m *Model) Owners(r Role) int { return m.Role(r).Owner.Len() }

// Most returns the most members that an owner can hold.
func (m *Model) Most(r Role, owner int32) int {
	role := m.Role(r)
	most := m.Relations[r.Assign()].unblocked[r.Side()]
	if sizes := role.Sizes[owner]; len(sizes) > 0 {
		most += sizes[len(sizes)-1].Most * role.Blocks
	}
	return min(most, m.Owners(r.Other()))
}

// Widest returns the most members that any owner of the role can hold.
func (m *Model) Widest(r Role) int { return m.Relations[r.Assign()].widest[r.Side()] }

// MoverRole returns the role of an assign whose owners a search moves. That is the
// items', unless the groups are both more and smaller.
func (m *Model) MoverRole(assign int) Role {
	items := RoleOf(assign, ir.ItemSide)
	if m.Widest(items) > m.Widest(items.Other()) && m.Owners(items) < m.Owners(items.Other()) {
		return items.Other()
	}
	return items
}

// Partitions reports whether each item of an assign is in exactly one group, and
// each group's sizes are one range.
func (m *Model) Partitions(assign int) bool {
	items, groups := m.Role(RoleOf(assign, ir.ItemSide)), m.Role(RoleOf(assign, ir.GroupSide))
	return holdsExactlyOne(items) && groups.Per == "" && !slices.ContainsFunc(groups.Sizes, func(s ir.Sizes) bool { return len(s) != 1 })
}

var exactlyOne = ir.Sizes{{Least: 1, Most: 1}}

func holdsExactlyOne(role *ir.Role) bool {
	return role.Per == "" && !slices.ContainsFunc(role.Sizes, func(sizes ir.Sizes) bool { return !slices.Equal(sizes, exactlyOne) })
}

// IsLinear reports whether all of a level's cost comes from single (item, group) pairs.
func (m *Model) IsLinear(level int) bool {
	return !slices.ContainsFunc(m.Graph.Nodes, func(n Node) bool { return int(n.Account) == level }) &&
		!slices.ContainsFunc(m.Pairs, func(p *Pair) bool { return Feeds(p.Sinks, level) }) &&
		!slices.ContainsFunc(m.Sequences, func(s *Sequence) bool { return Feeds(s.Sinks, level) }) &&
		!slices.ContainsFunc(m.Products, func(k *Product) bool { return int(k.Account) == level }) &&
		!slices.ContainsFunc(m.Tallies, func(k *Tally) bool { return int(k.Account) == level }) &&
		!slices.ContainsFunc(m.Meetings, func(k *Meeting) bool { return int(k.Account) == level })
}

// Barred returns, for each owner of the role, how many members are inadmissible.
func (m *Model) Barred(r Role) []int32 { return m.Relations[r.Assign()].barred[r.Side()] }

// A Role numbers one side of one assign.
type Role int32

// RoleOf returns the role of an assign's side.
func RoleOf(assign int, side ir.Side) Role { return Role(2*assign + int(side)) }

// Assign returns the index of the role's assign.
func (r Role) Assign() int { return int(r >> 1) }

// Side returns the side that the role's owners are on.
func (r Role) Side() ir.Side { return ir.Side(r & 1) }

// Other returns the role of the opposite side.
func (r Role) Other() Role { return r ^ 1 }

// A Site is one owner's decided set. Its Role is negative if there is none.
type Site struct {
	Role  Role
	Owner int32
}

var nowhere = Site{Role: -1}

// An Account is a running total.
type Account struct {
	Base int64   // its amount apart from what the kernels and the graph add
	Unit float64 // by how much a typical move changes a hard account
	Rule int32   // the index of the rule that opened it
	Node int32   // a graph node that feeds it, or -1
	Site Site    // where its amount arises, if that is one set
}

// A Sink is where a kernel's changes go: an account, or, if it is negative, the
// graph node ^Sink.
type Sink int32

// NoSink marks an owner whose value nothing uses.
const NoSink Sink = -1 << 31

// IsDirect reports whether a kernel's sinks are accounts rather than nodes.
func IsDirect(sinks []Sink) bool { return len(sinks) > 0 && sinks[0] >= 0 }

// Feeds reports whether a kernel's sinks are the account of a level.
func Feeds(sinks []Sink, level int) bool { return len(sinks) > 0 && sinks[0] == Sink(level) }

// A Relation holds what concerns single (item, group) pairs of an assign.
type Relation struct {
	Items, Groups int
	Forbidden     Bits       // by group and item; empty if every pair is admissible
	Required      [][2]int32 // the (item, group) pairs that a hard rule demands
	Linear        []Linear

	unblocked, widest [2]int
	barred            [2][]int32
}

// Admits reports whether the item may be in the group.
func (r *Relation) Admits(item, group int32) bool {
	return r.Forbidden.Words == nil || !r.Forbidden.Has(group, item)
}

// CopyForbidden returns a copy of Forbidden that has a bit for every pair.
func (r *Relation) CopyForbidden() Bits {
	out := NewBits(r.Groups, r.Items)
	copy(out.Words, r.Forbidden.Words)
	return out
}

// A Linear is a cost for each (item, group) pair that is assigned.
type Linear struct {
	Level int
	Weights
}

// Weights gives a number for two entities, a and b, in one of three ways.
type Weights struct {
	Cells            []int64 // indexed by a*StrideA + b*StrideB
	StrideA, StrideB int     // a stride is 0 if that entity makes no difference
	Sparse           map[[2]int32]int64
	Lazy             Lazy
	Slow             bool    // Lazy works each weight out afresh
	Alike            []int32 // for Lazy, by owner: the same number where the weights are the same; nil if they are for all
}

// A Lazy makes a function that works out a weight on a thread's own machine.
type Lazy func(x *eval.Machine) func(owner, a, b int32) int64

// A Pair adds, for each owner, the weight of every member a in Roles[0] with
// every member b in Roles[1]. If the two are one role, the weights are
// symmetric and each unordered pair counts once, as does each member with itself.
//
// All hard rules on the pairs of two roles form one Pair, the conflict graph.
type Pair struct {
	Roles [2]Role
	Sinks []Sink // by owner
	Weights

	// Matrices are by a member of either role and one of the other. They are nil
	// if no table of gains is to be kept.
	Matrices [2]*Matrix
	Unit     int64
	Exact    bool // the matrices are not rounded
	Diagonal bool // they leave out some member's weight with itself

	// Surcharge is, for a conflict graph with matrices, the account of the extra
	// weights that a search puts on single conflicts. Otherwise it is 0.
	Surcharge int32
}

// A Sequence adds, for each owner, the weight of every member with the next.
type Sequence struct {
	Role    Role
	Sinks   []Sink // by owner
	Weights        // lazy
}

// A Meeting counts, for every a in Roles[0] and b in Roles[1], the owners that
// hold both. If the two are one role, that is for a < b. The counter is number
// a*members + b.
type Meeting struct {
	Counters
	Roles [2]Role

	// Near is nil, or makes it a count of encounters: for each owner in either
	// role, the owners whose members its own encounter, and how often.
	Near [2][][]Entry
}

// Partners feeds graph nodes with the number of owners that hold both of a pair.
type Partners struct {
	Roles [2]Role
	Of    [2][][]Partner // for each member in either role, ordered by Member
}

// A Partner is the other one of a pair, and the node that counts their meetings.
type Partner struct{ Member, Node int32 }

// Sums feeds graph nodes with weighted sums over the members of a role's owners.
// Each list of weights is stored in the one of three ways that suits it.
type Sums struct {
	Columns int       // the number of lists that many owners share
	Slots   []int32   // by owner and column: the node, or -1
	Shared  [][]Entry // by member: its weight in each column
	Own     [][]Row   // by owner: full lists of its own
	Taps    [][]Tap   // by member, ordered by owner: short lists
}

// An Entry is a member's weight in one column.
type Entry struct {
	Column int32
	Weight int64
}

// A Row is a weight for every member.
type Row struct {
	Node    int32
	Weights []int64
}

// A Tap is a member's weight with one owner.
type Tap struct {
	Owner, Node int32
	Weight      int64
}

// An Extreme feeds a node with the greatest of Values among an owner's members,
// or 0 if it has none. No value is negative.
type Extreme struct {
	Site   Site
	Node   int32
	Values []int64
}

// A General feeds a node with Den times the value of an expression, which the
// evaluator works out with Vars bound to Values.
type General struct {
	Node   int32
	Expr   *ir.Expr
	Den    int64
	Vars   []*ir.Var
	Values []ir.Value
}

// Traits are what a plan tells of a rule, besides its kernels.
type Traits struct {
	Graded    bool // a breach is measured by its distance from holding
	Conflicts bool // it adds to a conflict graph
	OnDemand  bool // it has weights that are worked out when they are needed, and not all remembered
	Grounded  int  // the combinations of memberships that have nodes of their own
}

// A Kernel names a way to keep part of a rule up to date.
type Kernel string

// The kernels.
const (
	KernelAdmissibility Kernel = "admissibility"
	KernelSum           Kernel = "sum"
	KernelTally         Kernel = "tally"
	KernelPairSum       Kernel = "pair sum"
	KernelProduct       Kernel = "pair product"
	KernelMeetings      Kernel = "meetings"
	KernelEncounters    Kernel = "encounters"
	KernelClassCount    Kernel = "class count"
	KernelSequence      Kernel = "sequence"
	KernelGeneral       Kernel = "general"
)
