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
	sweep      Sweep
	still      stillSweeps
}

type sighting struct {
	x, y float64
	id   int32
}

// NewFinder returns a finder for f.
func (f *Field) NewFinder() *Finder { return &Finder{field: f} }

// Around finds the bodies within the radius of the sender, in no fixed order.
func (n *Finder) Around(q *Query) *Sweep {
	if n.field.topSpeed == 0 {
		return n.still.around(n.field, q, n.aroundNow)
	}
	return n.aroundNow(q)
}

func (n *Finder) aroundNow(q *Query) *Sweep {
	f, s := n.field, &n.sweep
	if n.placements != f.placements || math.Abs(q.Time-n.at) > maxStaleness && f.topSpeed > 0 {
		n.rebuild(q.Time)
	}
	*s = Sweep{Heard: s.Heard[:0], Turns: len(n.index)}
	from, slack := f.Predict(q.Sender, q.Time), q.Radius+float64(f.topSpeed*maxStaleness)
	first, _ := slices.BinarySearchFunc(n.index, from.X-slack, func(s sighting, x float64) int {
		return cmp.Compare(s.x, x)
	})
	for _, seen := range n.index[first:] {
		if seen.x > from.X+slack {
			break
		}
		if math.Abs(seen.y-from.Y) > slack || seen.id == q.Sender {
			continue
		}
		to := f.Predict(seen.id, q.Time)
		squared, delay := travel(from.X-to.X, from.Y-to.Y, from.Z-to.Z)
		if squared > q.Radius*q.Radius {
			continue
		}
		s.Offered++
		if power := q.Falloff.At(squared); !(power < q.Floor) {
			s.Heard = append(s.Heard, Listener{q.Time + delay, power, int64(seen.id), uint64(seen.id)})
		}
	}
	return s
}

func (n *Finder) rebuild(now float64) {
	f := n.field
	n.placements, n.at = f.placements, now
	for id := len(n.index); id < len(f.ranks); id++ {
		n.index = append(n.index, sighting{id: int32(id)})
	}
	for i, s := range n.index {
		p := f.Predict(s.id, now)
		n.index[i].x, n.index[i].y = p.X, p.Y
	}
	slices.SortFunc(n.index, func(a, b sighting) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(a.id, b.id)) })
}
