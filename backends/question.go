package backends

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"asgc/backends/internal/model/variant"
	"asgc/backends/internal/model/words"
	"asgc/compile/ir"
	"asgc/lang"
)

// The names of the rules that stand for a question.
const (
	askedInName  = "asked for"
	askedOutName = "asked to end"
	askedAnyName = "asked to have a place"
)

// A question is about an item, and perhaps a group.
type question struct {
	assign      *ir.Assign
	item, group int32 // group is -1 if there is none
}

// newQuestion resolves Why and Not. It returns nil if nothing is asked.
func newQuestion(m *ir.Model, o ExplainOptions) (*question, error) {
	if o.Why == "" {
		if o.Not != "" || o.Assign != "" {
			return nil, errors.New("a question about a group or an assign needs an item to ask about")
		}
		return nil, nil
	}
	assigns, err := assignsNamed(m, o.Assign)
	if err != nil {
		return nil, err
	}
	if assigns, err = having(assigns, ir.ItemSide, o.Why); err == nil && o.Not != "" {
		assigns, err = having(assigns, ir.GroupSide, o.Not)
	}
	if err != nil {
		return nil, err
	}
	if len(assigns) > 1 {
		return nil, fmt.Errorf("%q could be in %s; say which assign is meant", o.Why, words.List(assignNames(assigns)))
	}
	q := &question{assigns[0], indexOf(assigns[0].Roles[ir.ItemSide].Owner, o.Why), -1}
	if o.Not != "" {
		q.group = indexOf(q.assign.Roles[ir.GroupSide].Owner, o.Not)
	}
	return q, nil
}

func assignNames(assigns []*ir.Assign) []string {
	names := make([]string, len(assigns))
	for i, assign := range assigns {
		names[i] = assign.Name()
	}
	return names
}

// assignsNamed returns the assign that has a side of that name, or all if it is "".
func assignsNamed(m *ir.Model, name string) ([]*ir.Assign, error) {
	named := slices.DeleteFunc(slices.Clone(m.Assigns), func(a *ir.Assign) bool {
		return name != "" && a.Name() != name && a.Roles[ir.ItemSide].String() != name
	})
	if len(named) == 0 {
		return nil, fmt.Errorf("there is no assign %q; the model has %s", name, words.List(assignNames(m.Assigns)))
	}
	return named, nil
}

// having returns those of the assigns that have an id on one side.
func having(assigns []*ir.Assign, side ir.Side, id string) ([]*ir.Assign, error) {
	var found []*ir.Assign
	var types, ids []string
	for _, assign := range assigns {
		entity := assign.Roles[side].Owner
		if indexOf(entity, id) >= 0 {
			found = append(found, assign)
		} else if !slices.Contains(types, entity.Name) {
			types, ids = append(types, entity.Name), append(ids, entity.IDs...)
		}
	}
	if found != nil {
		return found, nil
	}
	message := fmt.Sprintf("there is no %s %q", strings.Join(types, " or "), id)
	if hint := lang.Hint(id, ids); hint != "" {
		message += "; " + hint
	} else if len(ids) > 0 {
		message += fmt.Sprintf("; give its id, such as %q", ids[0])
	}
	return nil, errors.New(message)
}

func indexOf(entity *ir.Entity, id string) int32 {
	return int32(slices.Index(entity.IDs, strings.TrimSpace(id)))
}

// answer solves the problem again with what is asked as a rule, and with the
// changes from a as its last goal. It also returns the question in words.
func (q *question) answer(ctx context.Context, e entry, p problem, a ir.Assignment) (string, *Result, error) {
	var text string
	var err error
	if p.pinned, text, err = q.impose(p.pinned, a); err != nil {
		return "", nil, err
	}
	p.options.Start, p.options.Keep, p.options.Target = nil, nil, nil
	p.keeping, p.start = variant.KeepLast(p.pinned, a), a
	work, stop := context.WithCancel(ctx)
	defer stop()
	if _, limited := ctx.Deadline(); !limited && p.options.MaxMoves == 0 {
		defer time.AfterFunc(explainingTime, stop).Stop()
	}
	result, proof, failure := e.solveProblem(work, &p)
	if result != nil && result.Status == Infeasible {
		p.blame(ctx, result, proof, timeLeft(ctx, explainingTime))
	}
	return text, result, failure
}

func (q *question) impose(m *ir.Model, a ir.Assignment) (*ir.Model, string, error) {
	groupType, item := q.assign.Roles[ir.GroupSide].Owner, words.One(q.assign.Roles[ir.ItemSide].Owner, q.item)
	var groups []int32
	for group, items := range a[q.assign.Index] {
		if slices.Contains(items, q.item) {
			groups = append(groups, int32(group))
		}
	}
	in := func(groups ...int32) ir.Assignment {
		pairs := ir.NewAssignment(m)
		for _, group := range groups {
			pairs[q.assign.Index][group] = []int32{q.item}
		}
		return pairs
	}
	switch {
	case slices.Contains(groups, q.group):
		return nil, "", fmt.Errorf("%s is in %s already", item, words.One(groupType, q.group))
	case q.group >= 0:
		return variant.Demand(m, askedInName, ir.Require, in(q.group)), item + " in " + words.One(groupType, q.group), nil
	case groups == nil:
		return variant.Employ(m, askedAnyName, q.assign, int(q.item)), item + " in some " + words.Noun(groupType), nil
	}
	return variant.Demand(m, askedOutName, ir.Forbid, in(groups...)), item + " out of " + words.Some(groupType, groups), nil
}
