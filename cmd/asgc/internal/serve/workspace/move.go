package workspace

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"asgc/backends"
	"asgc/cmd/asgc/internal/output/view"
	"asgc/cmd/asgc/internal/serve/saved"
	"asgc/compile/ir"
)

// A Spot is a name or a place on the board, by indices. Its Group is view.None
// for the names that are in no group, and its Item for a place as a whole.
type Spot struct {
	Assign int   `json:"assign"`
	Group  int32 `json:"group"`
	Item   int32 `json:"item"`
}

var errNoSpot = errors.New("the board has no such place")

// has reports whether the model has a spot's assign, group and item.
func (s *scene) has(spot Spot) bool {
	if s.working == nil || spot.Assign < 0 || spot.Assign >= len(s.assigned) {
		return false
	}
	roles := &s.assign(spot).Roles
	return spot.Group >= view.None && int(spot.Group) < roles[ir.GroupSide].Owner.Len() &&
		spot.Item >= view.None && int(spot.Item) < roles[ir.ItemSide].Owner.Len()
}

// shows reports whether a spot is a name where it stands.
func (s *scene) shows(spot Spot) bool {
	return s.has(spot) && spot.Item != view.None && (spot.Group == view.None || holds(s.assigned, spot))
}

func (s *scene) assign(spot Spot) *ir.Assign { return s.working.model.Checked().Assigns[spot.Assign] }

func holds(a ir.Assignment, spot Spot) bool {
	if spot.Group == view.None || spot.Item == view.None {
		return false
	}
	_, found := slices.BinarySearch(a[spot.Assign][spot.Group], spot.Item)
	return found
}

// alike reports whether two assigns put the same type of item in the same type of group.
func alike(a, b *ir.Assign) bool {
	return a.Roles[ir.ItemSide].Owner == b.Roles[ir.ItemSide].Owner && a.Roles[ir.GroupSide].Owner == b.Roles[ir.GroupSide].Owner
}

func (s *scene) pair(spot Spot) saved.Pair {
	assign := s.assign(spot)
	return saved.Pair{Assign: assign.Name(), Group: assign.Roles[ir.GroupSide].Owner.IDs[spot.Group], Item: assign.Roles[ir.ItemSide].Owner.IDs[spot.Item]}
}

// itemName and groupName return what the board calls a spot's item and group.
func (s *scene) itemName(spot Spot) string {
	return s.working.label(s.assign(spot).Roles[ir.ItemSide].Owner, spot.Item)
}

func (s *scene) groupName(spot Spot) string {
	return s.working.label(s.assign(spot).Roles[ir.GroupSide].Owner, spot.Group)
}

func (b *build) label(entity *ir.Entity, index int32) string {
	return strings.TrimSpace(view.Prefix(entity, entity.IDs[index]) + " " + b.labels[entity][index])
}

// edits returns what it takes to put a name at a target: in that place, or in
// exchange for that name. An error says why it cannot go there.
func (s *scene) edits(name, target Spot) ([]backends.Edit, error) {
	switch {
	case !s.shows(name) || !s.has(target) || target.Item != view.None && !s.shows(target) || !alike(s.assign(name), s.assign(target)):
		return nil, errNoSpot
	case name.Group == target.Group && (name.Assign == target.Assign || name.Group == view.None) || name.Item == target.Item:
		return nil, fmt.Errorf("%s is there already", s.itemName(name))
	case holds(s.pinned, target):
		return nil, fmt.Errorf("%s is pinned", s.itemName(target))
	}
	var edits []backends.Edit
	for _, way := range [][2]Spot{{name, target}, {target, name}} {
		from, to := way[0], way[1]
		if to.Item = from.Item; from.Item == view.None {
			continue
		}
		if holds(s.assigned, to) {
			return nil, fmt.Errorf("%s is already in %s", s.itemName(to), s.groupName(to))
		} else if holds(s.forbidden, to) {
			return nil, fmt.Errorf("%s is barred from %s", s.itemName(to), s.groupName(to))
		}
		if from.Group != view.None {
			edits = append(edits, backends.Edit{Assign: from.Assign, Item: from.Item, Group: from.Group})
		}
		if to.Group != view.None {
			edits = append(edits, backends.Edit{Assign: to.Assign, Item: to.Item, Group: to.Group, Add: true})
		}
	}
	return edits, nil
}

func (s *scene) moveInWords(name, target Spot) string {
	switch {
	case target.Item != view.None:
		return fmt.Sprintf("swap %s with %s", s.itemName(name), s.itemName(target))
	case target.Group == view.None:
		return fmt.Sprintf("take %s out of %s", s.itemName(name), s.groupName(name))
	case name.Group == view.None:
		return fmt.Sprintf("put %s in %s", s.itemName(name), s.groupName(target))
	}
	return fmt.Sprintf("move %s to %s", s.itemName(name), s.groupName(target))
}

// Move puts a name at a target, whatever rules that breaks. Its pin goes with it.
func (w *Workspace) Move(revision int, name, target Spot) error {
	return w.edit(revision, func(s *scene) error {
		edits, err := s.edits(name, target)
		if err != nil {
			return err
		}
		plan := s.state.Plan.Plus(saved.Plan{})
		for _, edit := range edits {
			pair := s.pair(Spot{edit.Assign, edit.Group, edit.Item})
			if !edit.Add {
				delete(plan.Assigned, pair)
				delete(plan.Pinned, pair)
			} else if plan.Assigned[pair] = true; edit.Item == name.Item && holds(s.pinned, name) {
				plan.Pinned[pair] = true
			}
		}
		s.step(s.moveInWords(name, target), plan)
		return nil
	})
}

// Mark does one of these to a name in a group, or if the spot has no item to all
// the names there: "pin", "unpin", "bar" (it is taken out, and kept out), "allow".
func (w *Workspace) Mark(revision int, action string, spot Spot) error {
	return w.edit(revision, func(s *scene) error {
		if !s.has(spot) || spot.Group == view.None {
			return errNoSpot
		}
		pairs, who := saved.Pairs{}, "everyone"
		if spot.Item != view.None {
			pairs[s.pair(spot)], who = true, s.itemName(spot)
		} else {
			for _, item := range s.assigned[spot.Assign][spot.Group] {
				pairs[s.pair(Spot{spot.Assign, spot.Group, item})] = true
			}
		}
		plan, where := s.state.Plan, s.groupName(spot)
		switch action {
		case "pin":
			s.step("pin "+who+" in "+where, plan.Plus(saved.Plan{Assigned: pairs, Pinned: pairs}).Minus(saved.Plan{Forbidden: pairs}))
		case "unpin":
			s.step("unpin "+who+" in "+where, plan.Minus(saved.Plan{Pinned: pairs}))
		case "bar":
			s.step("bar "+who+" from "+where, plan.Minus(saved.Plan{Assigned: pairs, Pinned: pairs}).Plus(saved.Plan{Forbidden: pairs}))
		case "allow":
			s.step("allow "+who+" in "+where, plan.Minus(saved.Plan{Forbidden: pairs}))
		default:
			return fmt.Errorf("there is no mark %q", action)
		}
		return nil
	})
}

// Act does something to the whole plan: "undo", "redo", "clear" (all but the
// pinned names), "unpin" (and lift every bar), "forget" (the pairs that no longer
// fit the data), or "adopt" (the plan that the last search offers).
func (w *Workspace) Act(revision int, action string) error {
	return w.edit(revision, func(s *scene) error {
		switch plan := s.state.Plan; action {
		case "undo":
			s.state = s.state.Undo()
		case "redo":
			s.state = s.state.Redo()
		case "clear":
			plan.Assigned = plan.Pinned
			s.step("clear the board", plan)
		case "unpin":
			s.step("remove all pins", saved.Plan{Assigned: plan.Assigned})
		case "forget":
			s.step("forget the places that no longer fit", plan.Minus(s.misfit))
		case "adopt":
			if s.outcome == nil || s.outcome.plan == nil {
				return errors.New("the last search found no plan")
			}
			s.adopt("take the plan that was found", s.outcome)
		default:
			return fmt.Errorf("there is no action %q", action)
		}
		return nil
	})
}

// adopt puts the plan of a search on the board, and drops the pins that it does not keep.
func (s *scene) adopt(label string, o *outcome) {
	if o.general && !o.Failed {
		s.solved = o
	}
	old, assigned := s.state.Plan, o.plan
	s.step(label, saved.Plan{Assigned: assigned, Pinned: old.Pinned.Minus(old.Pinned.Minus(assigned)), Forbidden: old.Forbidden.Minus(assigned)})
}
