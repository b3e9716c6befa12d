package moves

import (
	"slices"

	"asgc/backends/internal/search/state"
	"asgc/compile/ir"
)

// A field sorts places into lines by one of their values, such as their day or their room.
// Places at the same rank in two lines are twins: where places are a grid, they differ in nothing else.
type field struct {
	lines      [][]int32
	line, rank []int32 // by place
}

// fieldsOf returns the fields of an entity whose values are shared by two or more on average.
func fieldsOf(entity *ir.Entity) (fields []field) {
	for _, column := range entity.Fields {
		f, lineOf := field{}, map[ir.Value]int32{}
		for place, value := range column.Values {
			line, known := lineOf[value]
			if !known {
				line = int32(len(f.lines))
				lineOf[value], f.lines = line, append(f.lines, nil)
			}
			f.line, f.rank = append(f.line, line), append(f.rank, int32(len(f.lines[line])))
			f.lines[line] = append(f.lines[line], int32(place))
		}
		isSame := func(other field) bool { return slices.Equal(other.line, f.line) }
		if len(f.lines) > 1 && 2*len(f.lines) <= entity.Len() && !slices.ContainsFunc(fields, isSame) {
			fields = append(fields, f)
		}
	}
	return fields
}

func (f *field) twin(place, line int32) int32 {
	return state.ElementAt(f.lines[line], int(f.rank[place]))
}

// changeField gives a bundle another value of one field, in all the places that have
// its present value. Each of those trades all that it holds with a place that has the new one.
var changeField = placing{name: "change-field", takesAnyStart: true, fits: func(v *view) bool { return v.fields != nil },
	build: (*view).changeField}

func (v *view) changeField(b bundle, s start) bool {
	f := &v.fields[v.random.Below(len(v.fields))]
	from, to := f.line[s.home], f.line[s.place]
	if from == to {
		return false
	}
	// Empty places displace nobody, but the twins keep all that depends on the other fields.
	empty := v.picks[1][:0]
	if v.random.OneIn(2) {
		for _, place := range f.lines[to] {
			if len(v.places.Members[place]) == 0 {
				empty = append(empty, place)
			}
		}
	}
	v.picks[1] = empty
	_, whole := b.(groups)
	taken := v.picks[2][:0]
	for _, place := range f.lines[from] {
		if v.picks[0] = b.at(place, v.picks[0][:0]); len(v.picks[0]) == 0 && !whole {
			continue
		}
		twin := f.twin(place, to)
		if len(empty) > 0 && !whole && (twin == none || len(v.places.Members[twin]) > 0 || slices.Contains(taken, twin)) {
			twin = v.random.Pick(empty)
		}
		if twin == none || slices.Contains(taken, twin) || !v.trade(groups{v}, place, twin) {
			return false
		}
		taken, empty = append(taken, twin), slices.DeleteFunc(empty, func(place int32) bool { return place == twin })
	}
	v.picks[2] = taken
	v.state.Work += int64(len(f.lines[from]))
	return v.keepsSizes()
}
