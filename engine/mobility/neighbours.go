package mobility

import (
	"math"
	"slices"

	"ns2go/engine/propagation"
)

// minimumDelay stands in for the delay between two bodies at one spot.
const minimumDelay = 2 * 0x1p-52

// A Neighbour is a body that a signal is offered to.
type Neighbour struct {
	Distance float64
	Delay    float64 // of the signal
	ID       int32
}

// Around appends to out the bodies within a box of that half-width around sender, and looks at
// them. They come outward from the sender by X, lower side first.
//
// As in ns-2 the box is tested against positions up to a second old. A field of closed forms
// needs a Finder instead.
func (f *Field) Around(sender int32, now, radius float64, out []Neighbour) []Neighbour {
	f.land(now)
	if !f.sorted {
		f.sort()
	}
	from := &f.bodies[sender]
	centreX, centreY := from.x, from.y
	f.refresh(now)
	found := f.inBox(from.rank, centreX, centreY, min(radius, math.MaxFloat64))
	if len(found) == 0 {
		return out
	}
	f.advance(sender, now)
	x, y, z := from.x, from.y, from.z
	first := len(out)
	out = slices.Grow(out, len(found))[:first+len(found)]
	fresh := out[first:]
	for i, id := range found {
		to := &f.bodies[id]
		f.advance(id, now)
		fresh[i] = neighbour(id, x-to.x, y-to.y, z-to.z)
	}
	return out
}

func neighbour(id int32, dx, dy, dz float64) Neighbour {
	distance := math.Sqrt(float64(dx*dx) + float64(dy*dy) + float64(dz*dz))
	delay := distance / propagation.LightSpeed
	if delay == 0 {
		delay = minimumDelay
	}
	return Neighbour{distance, delay, id}
}

// inBox walks the index both ways from a rank. It writes every id and keeps those in range,
// because a branch on Y could not be predicted.
func (f *Field) inBox(rank int32, x, y, radius float64) []int32 {
	xs := f.xs
	ys, ids := f.ys[:len(xs)], f.ids[:len(xs)]
	if cap(f.found) < len(xs) {
		f.found = make([]int32, len(xs))
	}
	found, n := f.found[:len(xs)], 0
	left, right, bottom, top := x-radius, x+radius, y-radius, y+radius
	if xs[rank] >= left {
		for r := int(rank) - 1; r > 0 && xs[r] >= left; r-- {
			found[n] = ids[r]
			n += count(ys[r] >= bottom) & count(ys[r] <= top)
		}
	}
	for r := int(rank) + 1; r < len(xs)-1 && xs[r] <= right; r++ {
		found[n] = ids[r]
		n += count(ys[r] >= bottom) & count(ys[r] <= top)
	}
	return found[:n]
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
