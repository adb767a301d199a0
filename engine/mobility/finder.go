package mobility

import (
	"cmp"
	"math"
	"slices"
)

// A Finder finds neighbours in a field of closed forms. It only reads the field, and its answers
// do not depend on what it was asked before, so each goroutine can have its own and go back in time.
type Finder struct {
	field      *Field
	placements uint64
	at         float64
	index      []sighting // by X at that time
}

type sighting struct {
	x, y float64
	id   int32
}

// NewFinder returns a finder for f.
func (f *Field) NewFinder() *Finder { return &Finder{field: f} }

// Around appends to out the bodies within radius of sender, in no fixed order.
func (n *Finder) Around(sender int32, now, radius float64, out []Neighbour) []Neighbour {
	f := n.field
	if n.placements != f.placements || math.Abs(now-n.at) > maxStaleness && !f.Still() {
		n.rebuild(now)
	}
	from, slack := f.Predict(sender, now), radius+float64(f.topSpeed*maxStaleness)
	first, _ := slices.BinarySearchFunc(n.index, from.X-slack, func(s sighting, x float64) int {
		return cmp.Compare(s.x, x)
	})
	for _, s := range n.index[first:] {
		if s.x > from.X+slack {
			break
		}
		if math.Abs(s.y-from.Y) > slack || s.id == sender {
			continue
		}
		to := f.Predict(s.id, now)
		if found := neighbour(s.id, from.X-to.X, from.Y-to.Y, from.Z-to.Z); found.Distance <= radius {
			out = append(out, found)
		}
	}
	return out
}

func (n *Finder) rebuild(now float64) {
	f := n.field
	n.placements, n.at = f.placements, now
	for id := len(n.index); id < len(f.bodies); id++ {
		n.index = append(n.index, sighting{id: int32(id)})
	}
	for i, s := range n.index {
		p := f.Predict(s.id, now)
		n.index[i].x, n.index[i].y = p.X, p.Y
	}
	slices.SortFunc(n.index, func(a, b sighting) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.id, b.id)) })
}
