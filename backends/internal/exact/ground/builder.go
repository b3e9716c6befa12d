package ground

import (
	"context"
	"fmt"

	"asgc/backends/internal/run"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A builder grounds one model. Its methods panic with a stop or an overflow
// when they cannot go on; see attempt.
type builder struct {
	ctx     context.Context
	model   *ir.Model
	options Options
	machine *eval.Machine
	pairs   *pairTable

	nodes     []node
	families  []family
	interned  map[string]atom
	products  map[[2]literal]atom // the conjunctions of two literals
	counts    map[string]affine   // see recount
	choices   map[string][]member
	bends     map[atom]bend
	sequences map[string]*sequence
	ordered   []*sequence // the same, oldest first
	forbidden []atom      // the arcs that rules forbid
	key       []byte      // scratch space

	owned  map[holder]*set
	memos  map[*ir.Expr]*memo
	depth  int // the number of bound names that the present expression may vary with
	part   *part
	out    *writer   // nil while only forced pairs are sought
	forced []literal // the pairs that rules force, found while out is nil

	steps, stored int64
}

// A part is a piece of the model that rows and nodes come from.
type part struct {
	kind, name string
}

func (p *part) String() string {
	if p.kind == "assign" {
		return "assign " + p.name
	}
	return fmt.Sprintf("%s %q", p.kind, p.name)
}

func rulePart(rule *ir.Rule) *part {
	if rule.Verb.Hard() {
		return &part{"rule", rule.Name}
	}
	return &part{"goal", rule.Name}
}

func newBuilder(ctx context.Context, m *ir.Model, options Options, machine *eval.Machine, pairs *pairTable) *builder {
	return &builder{
		ctx: ctx, model: m, options: options, machine: machine, pairs: pairs,
		families:  pairs.families(),
		interned:  map[string]atom{},
		products:  map[[2]literal]atom{},
		counts:    map[string]affine{},
		choices:   map[string][]member{},
		bends:     map[atom]bend{},
		sequences: map[string]*sequence{},
		owned:     map[holder]*set{},
		memos:     map[*ir.Expr]*memo{},
	}
}

// A node is an atom that is a function of earlier ones.
type node struct {
	definition
	low, high int64
	part      *part
	families  [2]familyID
	settled   bool    // a rule fixes this 0-or-1 node,
	value     literal // to always or never
	spent     bool    // a clause has taken it in whole; see clause
}

// A definition says what a node is.
type definition interface {
	// evaluate returns the true value, given those of all earlier atoms.
	evaluate(values []int64) int64
	// hold writes the rows that keep the node on one side of its true value.
	hold(b *builder, self atom, s side)
	// describe returns a word for the variable's name, and whether the rows do
	// their job even if the variable is not whole.
	describe() (word string, continuous bool)
}

// node returns a's node, or nil for a pair. The pointer holds until the next newNode.
func (b *builder) node(a atom) *node {
	if a < b.pairs.end {
		return nil
	}
	return &b.nodes[a-b.pairs.end]
}

func (b *builder) definition(a atom) definition {
	if n := b.node(a); n != nil {
		return n.definition
	}
	return nil
}

// newNode adds a node that stores about size terms.
func (b *builder) newNode(d definition, low, high int64, size int) atom {
	b.store(size + 1)
	b.nodes = append(b.nodes, node{definition: d, low: low, high: high, part: b.part})
	return b.pairs.end + atom(len(b.nodes)-1)
}

// intern returns the node of the given kind and operands, and calls create if
// there is none yet.
func (b *builder) intern(kind byte, operands []affine, create func() atom) atom {
	b.key = append(b.key[:0], kind)
	for _, operand := range operands {
		b.key = operand.appendKey(b.key)
	}
	a, ok := b.interned[string(b.key)]
	if !ok {
		key := string(b.key)
		a = create()
		b.interned[key] = a
	}
	return a
}

// stepsPerTerm is how much more work than output the limit allows. Most
// bindings of many rules leave nothing behind.
const stepsPerTerm = 20

// spend counts work, and now and then looks whether the context has ended.
func (b *builder) spend(steps int) {
	const interval = 1 << 12
	before := b.steps
	b.steps += int64(steps)
	if before/interval == b.steps/interval {
		return
	}
	if err := b.ctx.Err(); err != nil {
		panic(stop{err})
	}
	if limit := stepsPerTerm * b.options.limit(); b.steps > limit {
		b.refuse(fmt.Sprintf("writing it out takes more than the limit of %d steps", limit))
	}
}

// store counts terms that stay in memory. A term of a row is often also one of
// a node, hence the factor.
func (b *builder) store(terms int) {
	b.spend(terms)
	if b.stored += int64(terms); b.stored > 3*b.options.limit() {
		b.refuseTerms()
	}
}

func (b *builder) refuseTerms() {
	b.refuse(fmt.Sprintf("its linear form passes the limit of %d terms", b.options.limit()))
}

func (b *builder) refuse(detail string) { panic(stop{b.tooLarge(detail)}) }

func (b *builder) tooLarge(detail string) error {
	return &run.TooLargeError{Backend: b.options.Backend, Part: b.part.String(), Detail: detail}
}

// A stop is the panic that ends grounding with an error.
type stop struct{ err error }

// attempt calls work, and returns the error that stopped it.
func (b *builder) attempt(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			err = cause.err
		case overflow:
			err = b.tooLarge("its linear form needs numbers past the limit of 2^62")
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}
