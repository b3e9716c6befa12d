package prices

// A chain is a search for displacements: the first item leaves its home, and each
// item goes to a group from which it displaces the next. The last displaces
// nobody, or takes the first one's place. No group comes twice, so the prices of
// the links add up exactly.
type chain struct {
	links     []link
	visited   []bool // by group
	first     int32
	home      int32
	threshold float64 // a whole chain must cost less
	allowance float64 // and a part of one less than this
	leaving   float64 // the change at home if nobody comes
	priced    int64
}

const (
	maxLinks  = 6
	maxPriced = 1000 // links, in one search
)

type link struct{ item, group int32 }

// findChain looks, depth first, for a chain that costs less than the threshold.
//
// A part of a chain is followed only if it is under the threshold itself, but for
// what can be won back at home. That loses little, because a cycle that gains has
// a starting point from which all its parts gain.
func (w *Walker) findChain(item int32, threshold float64) (price float64, found bool) {
	c, home := &w.chain, w.at[item]
	c.links, c.first, c.home, c.priced = c.links[:0], item, home, 1
	c.threshold, c.allowance = threshold, threshold+w.energy[home]
	c.leaving = w.energyAfter(home, -1, item) - w.energy[home]
	return w.extend(item, -w.extra[int(item)*w.groups+int(home)])
}

// extend finds a place for an item that the chain so far has displaced.
func (w *Walker) extend(item int32, sofar float64) (price float64, found bool) {
	c := &w.chain
	for _, o := range w.options[item] {
		price = sofar + o.extra
		if price >= c.allowance || c.priced > maxPriced {
			break
		}
		if c.visited[o.group] || o.group == w.at[item] {
			continue
		}
		c.priced++
		c.links = append(c.links, link{item, o.group})
		if o.group == c.home {
			price += w.energyAfter(c.home, item, c.first) - w.energy[c.home]
			found = price < c.threshold
		} else {
			price, found = w.enter(item, o.group, price-w.energy[o.group])
		}
		if found {
			return price, true
		}
		c.links = c.links[:len(c.links)-1]
	}
	return 0, false
}

// enter ends the chain with the item in the group, or goes on with one of its members.
func (w *Walker) enter(item, group int32, sofar float64) (price float64, found bool) {
	c := &w.chain
	if price = sofar + w.energyAfter(group, item, -1) + c.leaving; price < c.threshold {
		return price, true
	}
	members := w.members[group]
	if len(c.links) == maxLinks {
		return 0, false
	}
	c.visited[group] = true
	at := int(w.random.Below(len(members)))
	for tries := min(len(members), 64); tries > 0 && !found; tries-- {
		if at++; at == len(members) {
			at = 0
		}
		member := members[at]
		c.priced++
		if part := sofar + w.energyAfter(group, item, member) - w.extra[int(member)*w.groups+int(group)]; part < c.allowance {
			price, found = w.extend(member, part)
		}
	}
	c.visited[group] = false
	return price, found
}

func (w *Walker) makeChain() {
	c := &w.chain
	for _, l := range c.links {
		w.remove(l.item)
		w.put(l.item, l.group)
	}
	for _, l := range c.links {
		w.energy[l.group] = w.energyAfter(l.group, -1, -1)
	}
	w.energy[c.home] = w.energyAfter(c.home, -1, -1)
	w.noteBest()
}
