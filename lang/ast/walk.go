package ast

import "slices"

// Inspect calls visit on node and then, if that returns true, on each of its
// descendants. Names that declare or select something are visited too.
func Inspect(node Node, visit func(Node) bool) {
	if visit(node) {
		for _, child := range children(node) {
			Inspect(child, visit)
		}
	}
}

func children(node Node) []Node {
	switch n := node.(type) {
	case *Param:
		return slices.Concat(present(n.Name), present(n.Type), present(n.Default))
	case *Entity:
		return slices.Concat(present(n.Name), present(n.From), present(n.OrderedBy), present(n.Except...),
			present(n.Fields...), present(n.Rows), present(n.Clauses...))
	case *Field:
		return slices.Concat(present(n.Name), present(n.Type), present(n.Default), present(n.From), present(n.More...))
	case *Type:
		return slices.Concat(present(n.Name), present(n.Member))
	case *Matrix:
		return slices.Concat(present(n.Name, n.Row, n.Column), present(n.Type), present(n.Default),
			present(n.From, n.Question), present(n.Except...), present(n.Rows))
	case *Let:
		return slices.Concat(present(n.Name), present(n.Parameters...), present(n.Body))
	case *Assign:
		return slices.Concat(present(n.Item, n.Group), present(n.Sides[:]...))
	case *Side:
		return slices.Concat(present(n.Owner, n.Name), present(n.Size, n.Per))
	case *Rule:
		return slices.Concat(present(n.Name), present(n.Weight), present(n.Priority), present(n.Clauses...), present(n.Body))
	case *Bad:
		return present(n.Name)
	case *Clause:
		return slices.Concat(present(n.Names...), present(n.Set, n.If))
	}
	return operands(node)
}

func operands(node Node) []Node {
	switch n := node.(type) {
	case *Paren:
		return present(n.Inner)
	case *Unary:
		return present(n.Operand)
	case *Binary:
		return present(n.Left, n.Right)
	case *If:
		return present(n.Condition, n.Then, n.Else)
	case *Select:
		return slices.Concat(present(n.Owner), present(n.Field))
	case *Index:
		return slices.Concat(present(n.Target), present(n.Keys...))
	case *Call:
		return slices.Concat(present(n.Function), present(n.Arguments...), present(n.Clauses...))
	case *Set:
		return slices.Concat(present(n.Members...), present(n.Clauses...))
	}
	return nil
}

// present returns the nodes that are not nil.
func present[T interface {
	comparable
	Node
}](nodes ...T) []Node {
	var missing T
	var out []Node
	for _, node := range nodes {
		if node != missing {
			out = append(out, node)
		}
	}
	return out
}
