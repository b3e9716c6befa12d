package eval

import (
	"bytes"
	"crypto/sha256"
	"slices"

	"asgc/compile/ir"
)

func (x *Machine) position(e *ir.Expr) func() ir.Value {
	member, owner, lists := x.Scalar(e.Args[0]), x.Scalar(e.Args[1]), e.Field.Lists
	return func() ir.Value {
		var list []ir.Value
		if v := owner(); !v.Blank() {
			list = lists[v.N]
		}
		at := slices.Index(list, member().Reduced())
		if at < 0 {
			at = len(list)
		}
		return ir.Int(int64(at + 1))
	}
}

// A draw is one shuffle of an entity's rows.
type draw struct {
	entity *ir.Entity
	number ir.Value
}

// lottery gives a blank the first place, so that it never faults. The compiler puts a blank there.
func (x *Machine) lottery(e *ir.Expr) func() ir.Value {
	entrant, number := x.Scalar(e.Args[0]), x.Scalar(e.Args[1])
	return func() ir.Value {
		who, d := entrant(), draw{e.Args[0].Type.Entity, number().Reduced()}
		if who.Blank() {
			return ir.Int(1)
		}
		if x.draws[d] == nil {
			x.draws[d] = drawPlaces(d.entity.IDs, Format(x.model, e.Args[1].Type, d.number))
		}
		return ir.Int(int64(x.draws[d][who.N]))
	}
}

// drawPlaces ranks ids by the SHA-256 of "number:id". The manual promises this
// recipe, so that anyone can check a draw: it must never change.
func drawPlaces(ids []string, number string) []int32 {
	tickets, order := make([][sha256.Size]byte, len(ids)), make([]int, len(ids))
	for i, id := range ids {
		tickets[i], order[i] = sha256.Sum256([]byte(number+":"+id)), i
	}
	slices.SortFunc(order, func(a, b int) int { return bytes.Compare(tickets[a][:], tickets[b][:]) })
	places := make([]int32, len(ids))
	for place, i := range order {
		places[i] = int32(place + 1)
	}
	return places
}
