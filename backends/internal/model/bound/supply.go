package bound

import (
	"context"
	"fmt"
	"math"
	"slices"

	"asgc/compile/ir"
)

// A supply is the fewest and most seats that some members fill in all.
type supply struct{ least, most int }

// charge returns the most that the seats can be worth at a price, and their number.
func (s supply) charge(price float64) (worth, seats float64) {
	if price > 0 {
		return price * float64(s.most), float64(s.most)
	}
	return price * float64(s.least), float64(s.least)
}

// A shape is the owners that have the same sizes and costs.
type shape struct {
	owners  float64
	allowed []bool // by size
	costs   [][]int64
}

// A market is a family with its classes' supplies turned into prices. Whatever
// the prices, each owner's cheapest set at those prices, less what the supplies
// are worth, is a bound (a Lagrangian relaxation).
type market struct {
	shapes   []*shape
	supplies []supply // of all members, and then of each class
	members  []int    // in each class
	grain    int64    // divides every cost
	steepest float64  // the greatest range of a shape's costs
	work     int      // of one call of value

	least  [][]float64 // scratch space: by class and size, the least cost so far
	choice [][]int
}

func (f *family) bound(ctx context.Context) float64 {
	m := f.market()
	const maxWork = 40_000_000
	n := len(m.supplies)
	steps := min(120*n*n, maxWork/(m.work+n*n))
	best := maximise(ctx, n, 2*m.steepest*math.Sqrt(float64(n))+1, max(steps, 1), m.value)
	grain := float64(max(m.grain, 1))
	return math.Ceil(best/grain) * grain
}

func (f *family) market() *market {
	model, role := f.model, f.model.Role(f.role)
	m := &market{supplies: make([]supply, f.classes+1), members: make([]int, f.classes)}
	for member, class := range f.classOf {
		least, most := degree(model, f.role.Other(), int32(member))
		for _, s := range []*supply{&m.supplies[0], &m.supplies[class+1]} {
			s.least, s.most = s.least+least, s.most+most
		}
		m.members[class]++
	}
	shapes := map[string]*shape{}
	fewest, stride := 0, int64(0) // every total size is fewest plus a multiple of stride
	var key []byte
	for owner, costs := range f.costs {
		least, most := degree(model, f.role, int32(owner))
		allowed := make([]bool, most+1)
		for size := least; size <= most; size++ {
			if allowed[size] = role.Per != "" || role.Sizes[owner].Allows(size); allowed[size] {
				stride = ir.GCD(stride, int64(size-least))
			}
		}
		fewest, key = fewest+least, fmt.Append(key[:0], allowed, costs)
		if shapes[string(key)] == nil {
			shapes[string(key)] = m.addShape(allowed, costs)
		}
		shapes[string(key)].owners++
	}
	if all := &m.supplies[0]; stride > 1 && all.most >= fewest {
		all.most -= (all.most - fewest) % int(stride)
		all.least = fewest - int(stride*ir.FloorDiv(int64(fewest-all.least), stride))
	}
	for range f.classes + 1 {
		m.least, m.choice = append(m.least, make([]float64, model.Widest(f.role)+1)), append(m.choice, make([]int, model.Widest(f.role)+1))
	}
	return m
}

func (m *market) addShape(allowed []bool, costs [][]int64) *shape {
	s := &shape{allowed: allowed, costs: slices.Clone(costs)}
	for len(s.costs) < len(m.supplies) {
		s.costs = append(s.costs, nil)
	}
	span := 0.0
	for i, table := range s.costs {
		if table == nil {
			s.costs[i] = make([]int64, len(allowed))
		}
		for _, cost := range s.costs[i] {
			m.grain = ir.GCD(m.grain, cost)
		}
		span += float64(slices.Max(s.costs[i])) - float64(slices.Min(s.costs[i]))
	}
	m.shapes, m.steepest = append(m.shapes, s), max(m.steepest, span)
	m.work += len(m.supplies) * len(allowed) * (len(allowed) + 1) / 2
	return s
}

// value returns the bound at some prices, and sets its slope in each.
func (m *market) value(prices, slopes []float64) float64 {
	total, magnitude := 0.0, 0.0
	for i, s := range m.supplies {
		worth, seats := s.charge(prices[i])
		total, slopes[i], magnitude = total-worth, -seats, magnitude+math.Abs(worth)
	}
	for _, s := range m.shapes {
		cost := s.owners * m.cheapestSet(s, prices, slopes)
		total, magnitude = total+cost, magnitude+math.Abs(cost)+s.owners*m.steepest
	}
	const roundingError = 1e-12 // far more than the sums can gather
	return total - roundingError*magnitude
}

// cheapestSet returns the least cost of a shape's set at the prices, and adds its
// counts to the slopes.
func (m *market) cheapestSet(s *shape, prices, slopes []float64) float64 {
	for size := range s.allowed {
		m.least[0][size] = math.Inf(1)
	}
	m.least[0][0] = 0
	for class, members := range m.members {
		before, costs := m.least[class], s.costs[class+1]
		for size := range s.allowed {
			least, choice := math.Inf(1), 0
			for count := range min(size, members) + 1 {
				if cost := before[size-count] + float64(costs[count]) + prices[class+1]*float64(count); cost < least {
					least, choice = cost, count
				}
			}
			m.least[class+1][size], m.choice[class+1][size] = least, choice
		}
	}
	least, chosen := math.Inf(1), 0
	for size, allowed := range s.allowed {
		if cost := m.least[len(m.members)][size] + float64(s.costs[0][size]) + prices[0]*float64(size); allowed && cost < least {
			least, chosen = cost, size
		}
	}
	slopes[0] += s.owners * float64(chosen)
	for class := len(m.members); class > 0; class-- {
		slopes[class] += s.owners * float64(m.choice[class][chosen])
		chosen -= m.choice[class][chosen]
	}
	return least
}
