package check

import (
	"fmt"

	"asgc/compile/ir"
	"asgc/lang/ast"
)

// declareAssign adds the two decided sets of an assign to their entities.
func (c *checker) declareAssign(syntax *ast.Assign) {
	assign, sound := &Assign{Syntax: syntax}, true
	wanted := [2]*ast.Name{syntax.Item, syntax.Group}
	swapped := syntax.Item.Text != syntax.Group.Text &&
		syntax.Sides[0].Owner.Text == syntax.Group.Text && syntax.Sides[1].Owner.Text == syntax.Item.Text
	if swapped {
		c.fail(syntax.Sides[0].Owner, "swap the two sides", "the item's side comes first, and the item is %s", syntax.Item.Text)
		wanted, sound = [2]*ast.Name{syntax.Group, syntax.Item}, false
	}
	for i, side := range syntax.Sides {
		owner := c.entityNamed(wanted[i])
		assign.Roles[i] = Role{Syntax: side, Owner: owner}
		switch {
		case owner == nil:
			c.partial, sound = true, false
		case side.Owner.Text != wanted[i].Text:
			c.fail(side.Owner, c.hint(side.Owner.Text, []string{wanted[i].Text}),
				"got %s, want %s: an assign names the item's side and then the group's", side.Owner.Text, wanted[i].Text)
			c.partial, sound = true, false
		case !c.claim(owner, side.Name):
			sound = false
		}
	}
	if !sound {
		return
	}
	for i, role := range assign.Roles {
		role.Owner.members[role.Syntax.Name.Text] = member{assign: assign, side: ir.Side(i)}
	}
	c.Assigns = append(c.Assigns, assign)
}

// defineRole checks the sizes of one side.
func (c *checker) defineRole(assign *Assign, side ir.Side) {
	role, other := &assign.Roles[side], assign.Roles[side.Other()].Owner
	syntax := role.Syntax
	role.Self = c.newVar(role.Owner.Into.Name, entityType(role.Owner))
	role.Member = c.newVar(other.Into.Name, entityType(other))
	if syntax.Size != nil {
		size := c.fixed(c.expr(syntax.Size, &scope{owner: role.Self}), "a size")
		if size != nil && size.Type.Set && syntax.Quantifier == ast.Exactly {
			role.Size = c.want(size, setOf(numberType), " for the sizes")
		} else {
			role.Size = c.want(size, numberType, " for a size")
		}
		assign.Broken = assign.Broken || role.Size == nil
	}
	if syntax.Per != nil {
		role.Per = c.fixed(c.expr(syntax.Per, &scope{owner: role.Member}), `what follows "per"`)
		if role.Per != nil && role.Per.Type.Set {
			role.Per = c.fail(role.Per, "write a rule for each member of the set", `got %s, want a single value after "per"`, describe(role.Per.Type))
		}
		assign.Broken = assign.Broken || role.Per == nil
	}
}

// meetings counts the groups that hold both arguments of the call.
func (c *checker) meetings(call *ast.Call, args []*Expr) *Expr {
	first, second := c.groupsOf(call, args[0]), c.groupsOf(call, args[1])
	if first == nil || second == nil {
		return nil
	}
	if first.Type != second.Type {
		return c.fail(call, "", "%s needs both to be assigned to one type, not to %s and %s",
			call.Function.Text, first.Type.Entity.Name, second.Type.Entity.Name)
	}
	return c.node(call, ir.OpSize, numberType, c.node(call, ir.OpIntersect, first.Type, first, second))
}

// groupsOf returns the groups of an entity that is the item of exactly one assign.
func (c *checker) groupsOf(call *ast.Call, item *Expr) *Expr {
	name := call.Function.Text
	if item.Type.Kind != ir.KindEntity || item.Type.Set {
		return c.fail(item, "", "got %s, want an entity for %s", describe(item.Type), name)
	}
	var found []*Assign
	for _, assign := range c.Assigns {
		if assign.Roles[ir.ItemSide].Owner.Into == item.Type.Entity {
			found = append(found, assign)
		}
	}
	switch {
	case len(found) == 1:
		return c.assigned(item, item, found[0], ir.ItemSide)
	case len(found) == 0 && c.partial:
		return nil
	}
	field := "groups"
	if len(found) > 0 {
		field = found[0].Roles[ir.ItemSide].Syntax.Name.Text
	}
	return c.fail(item, fmt.Sprintf("name the sets, as in count(a.%s & b.%[1]s)", field),
		"%s needs the item of exactly one assign, but %s is the item of %d", name, item.Type.Entity.Name, len(found))
}

func (c *checker) assigned(at ast.Node, owner *Expr, assign *Assign, side ir.Side) *Expr {
	return c.finish(&Expr{
		Span: at.Where(), Op: ir.OpAssigned, Type: setOf(entityType(assign.Roles[side.Other()].Owner)),
		Args: []*Expr{owner}, Assign: assign, Side: side,
	})
}
