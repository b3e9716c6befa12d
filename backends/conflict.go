package backends

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"asgc/backends/internal/explain/conflict"
	"asgc/backends/internal/explain/counting"
	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/model/words"
	"asgc/backends/internal/search"
	"asgc/compile/eval"
	"asgc/compile/ir"
)

// A Conflict is rules, sizes and pins that are proved unable to hold together.
type Conflict struct {
	Reason string        `json:"reason"` // a proof by counting, in words, or ""
	Parts  []Requirement `json:"parts"`
	// Minimal says that every part is Needed, and Narrowest that every case of
	// each is too. Either is false if that could not be settled in time.
	Minimal   bool `json:"minimal"`
	Narrowest bool `json:"narrowest"`
	// Several says that the cases are those of several conflicts among the same parts.
	Several bool `json:"several,omitempty"`
	// Others are the further conflicts that were found once the culprits of this one
	// were set aside. They have no Others themselves.
	Others []*Conflict `json:"others,omitempty"`
}

// A Requirement is one part of a conflict.
type Requirement struct {
	Rule   string `json:"rule"`   // as in a Breach
	Kind   string `json:"kind"`   // "rule", "sizes" or "pin"
	Cases  []Case `json:"cases"`  // those that take part; empty if all do, but for a pin
	Needed bool   `json:"needed"` // proved: without it, the other parts can all hold
	Text   string `json:"text"`   // the rule and its cases, in words
}

// briefPatience returns how long Solve looks for a conflict. A proof by counting
// says much already. Either way, each question may take as long as the proof did.
func briefPatience(result *Result, proof *counting.Proof) time.Duration {
	const afterCount, afterSolver, questions = time.Second, 6 * time.Second, 3
	asking := time.Duration(questions * result.Seconds * float64(time.Second))
	if proof != nil {
		return afterCount + asking
	}
	return afterSolver + asking
}

func solvers(options Options) conflict.Solvers {
	return conflict.Solvers{
		Search:     search.Method{Kind: search.Tabu},
		Exhaustive: newExhaustive(options, nil),
		SAT:        newSAT(options, nil),
		MIP:        newMIP(options, nil),
		Seed:       options.Seed,
	}
}

// within returns a context that ends after patience, or early enough to put
// what was found into words before ctx does.
func within(ctx context.Context, patience time.Duration) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); limited {
		left := time.Until(deadline)
		patience = min(patience, left-min(20*time.Millisecond+left/20, 300*time.Millisecond))
	}
	return context.WithTimeout(ctx, patience)
}

// blame adds the conflicts to the result of an infeasible problem, and returns them.
func (p *problem) blame(ctx context.Context, result *Result, proof *counting.Proof, patience time.Duration) []*conflict.Conflict {
	ctx, cancel := within(ctx, patience)
	defer cancel()
	began := time.Now()
	found, err := solvers(p.options).Find(ctx, p.pinned, proof)
	if err != nil {
		result.Warnings = append(result.Warnings, fmt.Sprintf("the search for a conflict ended on an internal error: %v", err))
	}
	result.Conflict = p.conflict(found[0])
	for _, other := range found[1:] {
		result.Conflict.Others = append(result.Conflict.Others, p.conflict(other))
	}
	result.Seconds += time.Since(began).Seconds()
	return found
}

func (p *problem) conflict(found *conflict.Conflict) *Conflict {
	c := &Conflict{Minimal: !slices.Contains(found.Needed, false), Narrowest: found.Narrowest, Several: found.Several}
	for i, part := range found.Parts {
		c.Parts = append(c.Parts, p.requirement(part))
		c.Parts[i].Needed = found.Needed[i]
	}
	// That a pinned pair is needed, and is not to be had, says less than the parts do.
	if found.Proof != nil && !found.Proof.Hasty && !p.isPin(found.Proof.Parts[0]) {
		c.Reason = found.Proof.Reason()
	}
	return c
}

func (p *problem) isPin(part variant.Part) bool {
	return part.Rule != nil && !slices.Contains(p.model.Checked().Rules, part.Rule)
}

func (p *problem) requirement(part variant.Part) Requirement {
	var r Requirement
	switch {
	case part.Rule == nil:
		r.Kind, r.Rule = "sizes", words.Side(part.Role())
	case p.isPin(part):
		r.Kind, r.Rule = "pin", part.Rule.Name
	default:
		r.Kind, r.Rule = "rule", part.Rule.Name
	}
	names, cases := part.Names(), part.Listed(p.pinned)
	if r.Cases = []Case{}; part.Cases != nil || r.Kind == "pin" {
		for _, c := range cases {
			r.Cases = append(r.Cases, bindingCase(p.pinned, bind(names, c)))
		}
	}
	switch r.Text = fmt.Sprintf(`the %s "%s"`, r.Kind, r.Rule); {
	case r.Kind == "pin":
		r.Text = r.Rule + ": " + pinsInWords(names, cases)
	case len(cases) > 0:
		r.Text += ", for " + casesInWords(p.pinned, names, cases, part.Cases == nil)
	}
	return r
}

func bind(names []*ir.Var, c variant.Case) eval.Binding {
	binding := make(eval.Binding, len(c))
	for i, value := range c {
		binding[i] = eval.Bound{Var: names[i], Value: value}
	}
	return binding
}

// pinsInWords takes cases that are a group and an item, or an item alone.
func pinsInWords(names []*ir.Var, cases []variant.Case) string {
	phrases := make([]string, len(cases))
	for i, c := range cases {
		var ends []string
		for k, name := range slices.Backward(names) {
			ends = append(ends, words.One(name.Type.Entity, int32(c[k].N)))
		}
		phrases[i] = strings.Join(ends, " in ")
	}
	return words.List(phrases)
}

func casesInWords(m *ir.Model, names []*ir.Var, cases []variant.Case, all bool) string {
	if entity := names[0].Type.Entity; len(names) == 1 && entity != nil {
		indices := make([]int32, len(cases))
		for i, c := range cases {
			indices[i] = int32(c[0].N)
		}
		return words.Some(entity, indices)
	}
	if all && len(cases) > 3 {
		return fmt.Sprintf("all of its %d cases", len(cases))
	}
	phrases := make([]string, len(cases))
	for i, c := range cases {
		phrases[i] = "(" + bindingCase(m, bind(names, c)).Text + ")"
	}
	return words.List(phrases)
}
