package lift

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"asgc/backends/internal/model/expr"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// errTooLarge is the panic with which a lowering gives its rule up to the
// evaluator: the graph would be too large, or a number in it might overflow.
var errTooLarge = errors.New("too large for the graph")

// maxWork is the most bindings that lowering one rule into the graph may visit.
const maxWork = 30_000_000

// A builder holds a model while it is being lifted.
type builder struct {
	*Model
	ctx     context.Context
	machine *eval.Machine
	slots   int

	options   Options
	tallyFrom float64 // the fewest bindings that get a Tally

	// The rule in hand.
	rule    int
	purpose purpose // inRule or inGeneral
	work    int
	repeats float64 // about how often the expression in hand will be lowered
	polls   int

	canonicals map[*ir.Expr]*ir.Expr
	meetings   map[*ir.Expr]*meeting
	lowerings  map[*ir.Expr]lowering
	entities   map[*ir.Entity]*ir.Expr

	drafts    []*draft
	twins     map[string]int32
	rows      [][]*row // by role
	twinRows  map[string]*row
	partners  map[partnersKey]int32
	conflicts map[[2]Role]int32 // the accounts of the conflict graphs
	inverses  map[*ir.Field]*ir.Field
	indices   map[*ir.Matrix]*matrixIndex
	tabulated int    // cells in the functions' tables
	key       []byte // scratch space
}

// Build lifts a model. It fails only if ctx ends.
func Build(ctx context.Context, m *ir.Model) (*Model, error) { return Options{}.Build(ctx, m) }

// Options choose kernels that Build keeps for large models, so that they can be
// tested on small ones.
type Options struct {
	General bool // leave every rule to the evaluator
	Tallies bool // count by class however few the classes are
	Sparse  bool // visit only the exceptions, however few the entities and however many the exceptions
}

// Build lifts the rules one by one. When one turns out not to fit the kernels,
// it starts again with smaller pieces in that one's place.
func (o Options) Build(ctx context.Context, m *ir.Model) (*Model, error) {
	pieces := make([]piece, len(m.Rules))
	for i, rule := range m.Rules {
		pieces[i] = piece{rule, i, o.General}
	}
	for {
		b := newBuilder(ctx, m)
		if b.options = o; o.Tallies {
			b.tallyFrom = 0
		}
		var err error
		at := slices.IndexFunc(pieces, func(p piece) bool {
			err = b.catch(func() { b.place(p) })
			return err != nil
		})
		switch {
		case err == nil:
			b.finish()
			return b.Model, ctx.Err()
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case pieces[at].general:
			return nil, fmt.Errorf("cannot lift %q: %w", pieces[at].Name, err)
		}
		pieces = slices.Replace(pieces, at, at+1, pieces[at].smaller()...)
	}
}

func newBuilder(ctx context.Context, m *ir.Model) *builder {
	b := &builder{
		Model: &Model{Source: m, Relations: make([]Relation, len(m.Assigns)), Kernels: make([][]Kernel, len(m.Rules)), Traits: make([]Traits, len(m.Rules))},
		ctx:   ctx, machine: eval.NewMachine(m), slots: m.Slots,
		canonicals: map[*ir.Expr]*ir.Expr{}, meetings: map[*ir.Expr]*meeting{},
		lowerings: map[*ir.Expr]lowering{}, entities: map[*ir.Entity]*ir.Expr{},
		twins: map[string]int32{}, rows: make([][]*row, 2*len(m.Assigns)),
		twinRows: map[string]*row{}, partners: map[partnersKey]int32{},
		conflicts: map[[2]Role]int32{}, inverses: map[*ir.Field]*ir.Field{}, tallyFrom: minTallied,
		indices: map[*ir.Matrix]*matrixIndex{},
	}
	for range m.Levels {
		b.newAccount(1, nowhere)
	}
	for role := range Role(len(b.rows)) {
		r, side := &b.Relations[role.Assign()], role.Side()
		r.Items, r.Groups = b.Owners(role&^1), b.Owners(role|1)
		for _, block := range b.Role(role).Block {
			if block < 0 {
				r.unblocked[side]++
			}
		}
		for owner := range int32(b.Owners(role)) {
			r.widest[side] = max(r.widest[side], b.Most(role, owner))
		}
	}
	return b
}

// catch turns the panics with which a lowering gives up into errors.
func (b *builder) catch(lower func()) (err error) {
	defer func() {
		if r := recover(); r != nil {
			var fault *eval.FaultError
			err, _ = r.(error)
			if err == nil || !errors.Is(err, errTooLarge) && !errors.As(err, &fault) && b.ctx.Err() == nil {
				panic(r)
			}
		}
	}()
	lower()
	return nil
}

// place adds a piece.
func (b *builder) place(p piece) {
	rule := p.Rule
	if b.rule, b.work, b.repeats, b.purpose = p.index, 0, 1, inRule; p.general {
		b.purpose = inGeneral
	}
	clear(b.lowerings) // each rule is to name its own kernels
	x := expander{builder: b, purpose: b.purpose}
	if rule.Verb.Hard() {
		broken := expr.And(rule.Body)
		if rule.Verb == ir.Require {
			broken = expr.Not(rule.Body)
		}
		for _, t := range x.breach(term{}, expr.Sum(broken, rule.Clauses)) {
			b.placeRule(t, rule)
		}
		return
	}
	for _, t := range x.value(term{negative: rule.Verb == ir.Maximize}, expr.Sum(contribution(rule), rule.Clauses)) {
		b.placeGoal(t, rule)
	}
}

// contribution returns what one binding adds to a goal's value.
func contribution(rule *ir.Rule) *ir.Expr {
	switch body := rule.Body; {
	case rule.Verb == ir.Prefer:
		return expr.Arithmetic(ir.OpMul, rule.Weight, expr.Not(body))
	case rule.Verb == ir.Avoid:
		return expr.Arithmetic(ir.OpMul, rule.Weight, expr.And(body))
	case body.Optional:
		return expr.IfElse(expr.Condition(ir.OpKnown, body), expr.Arithmetic(ir.OpMul, rule.Weight, body), expr.Zero)
	default:
		return expr.Arithmetic(ir.OpMul, rule.Weight, body)
	}
}

func (b *builder) placeGoal(t term, rule *ir.Rule) {
	account, den := int32(rule.Level), b.Source.Levels[rule.Level].Den
	s := scale{den, t.negative}
	p, isPair := pairOf(t)
	switch {
	case isPair:
		b.placePairing(t, p, rule, s)
	case t.rest == nil && len(t.atoms) == 1:
		b.placeLinear(t, rule.Level, s)
	case t.rest == nil && t.isData():
		b.enumerate(t.steps, b.poll, func(v ir.Value) { b.Accounts[account].Base += s.of(v) })()
	case b.placeProduct(t, rule, s), b.placeCounters(t, t.rest, rule, s):
	default:
		b.lowerTerm(t, den, func(f form) {
			if f = f.reduced(); den%f.den != 0 {
				panic(errTooLarge)
			}
			b.post(f.in(den), account)
		})()
	}
}

func (b *builder) placeRule(t term, rule *ir.Rule) {
	if p, isPair := pairOf(t); isPair {
		b.placePairing(t, p, rule, scale{})
		return
	}
	if t.rest == nil && len(t.atoms) == 1 {
		b.forbid(t)
		return
	}
	hint, hinted := b.hint(t)
	amount := expr.One
	if t.rest != nil {
		amount = b.shortfall(t.rest)
		b.Traits[b.rule].Graded = b.Traits[b.rule].Graded || b.isGraded(t.rest)
	}
	if b.placeProduct(t, rule, scale{}) || !hinted && b.placeCounters(t, amount, rule, scale{}) {
		return
	}
	defer b.repeating(t.steps)()
	present, value := b.lowerProduct(term{atoms: t.atoms}), b.lower(amount)
	if b.purpose == inGeneral && amount.Decided {
		value = b.general(amount)
	}
	b.enumerate(t.steps, b.tick, func(ir.Value) {
		if len(t.atoms) == 1 {
			b.noteGrounding(t) // which present does for more
		}
		if f := b.provided(present(), value); !f.isFixed() || f.constant != 0 {
			b.post(f, b.newAccount(b.unitOf(f), nowhere))
			hint()
		}
	})()
}

// placeCounters adds a term that is a function of one count for each of very many bindings.
func (b *builder) placeCounters(t term, amount *ir.Expr, rule *ir.Rule, s scale) bool {
	return t.isData() && t.rest != nil && b.purpose == inRule && (b.placeMeetings(t, amount, rule, s) || b.placeTally(t, amount, rule, s))
}

// hint returns a function that notes, for one binding of a hard term, a pair
// that must be assigned or two items that must be together. It reports whether
// there is anything to note and to act on.
func (b *builder) hint(t term) (note func(), useful bool) {
	if !t.isData() || t.rest == nil || t.rest.Op != ir.OpNot {
		return func() {}, false
	}
	index := func(e *ir.Expr) int32 { return int32(b.machine.Scalar(e)().N) }
	wanted := t.rest.Args[0]
	if count := countTested(wanted); count != nil {
		if m := b.meetingOf(count); m != nil && len(m.guards) == 0 {
			return func() {
				b.Bonds = append(b.Bonds, Bond{{m.roles[0].Other(), index(m.members[0])}, {m.roles[1].Other(), index(m.members[1])}})
			}, b.meetsOnce(count)
		}
	} else if required, ok := (expander{builder: b, purpose: inProbe}).assume(term{}, wanted); ok && wanted.Op == ir.OpIn {
		a := required.atoms[0]
		return b.enumerate(required.steps, b.poll, func(ir.Value) {
			r := &b.Relations[a.assign]
			r.Required = append(r.Required, [2]int32{index(a.ends[0]), index(a.ends[1])})
		}), true
	}
	return func() {}, false
}

func (b *builder) newAccount(unit float64, site Site) int32 {
	b.Accounts = append(b.Accounts, Account{Unit: unit, Rule: int32(b.rule), Node: -1, Site: site})
	return int32(len(b.Accounts) - 1)
}

func (b *builder) newVar(t ir.Type) *ir.Var {
	b.slots++
	return &ir.Var{Type: t, Slot: b.slots}
}

// uses notes that the rule in hand uses a kernel.
func (b *builder) uses(k Kernel) {
	if kernels := &b.Kernels[b.rule]; !slices.Contains(*kernels, k) {
		*kernels = append(*kernels, k)
		slices.Sort(*kernels)
	}
}

// poll ends the build if its context has ended.
func (b *builder) poll() {
	if b.polls++; b.polls&0x3fff == 0 && b.ctx.Err() != nil {
		panic(b.ctx.Err())
	}
}

// tick is poll for work that counts against maxWork.
func (b *builder) tick() { b.spend(1) }

func (b *builder) spend(work int) {
	b.poll()
	if b.work += work; b.work > maxWork && b.purpose != inGeneral {
		panic(errTooLarge)
	}
}
