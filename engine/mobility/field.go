// Package mobility moves nodes in straight legs and finds those near a transmitter.
//
// ns-2 adds a step to a node's position whenever something looks at it, so the last bits of a
// position depend on every look so far. Those bits reach the trace: they round a propagation delay
// the other way about once in a long run, and a busy channel carries the shift forward. A Field
// therefore takes the same steps at the same times, unless it is told to use closed forms.
package mobility

import (
	"cmp"
	"math"
	"slices"
)

// A Point is a position in metres.
type Point struct {
	X, Y, Z float64
}

// A Field holds the bodies that share a channel, indexed by their last known X.
type Field struct {
	bodies []body
	legs   []leg

	// The index, in order of X, between two sentinels. Bodies with equal X keep the order in which
	// they got there, which decides who hears a frame first.
	xs, ys []float64
	ids    []int32
	sorted bool

	closedForm bool
	topSpeed   float64 // the highest ever set
	placements uint64  // counts bodies added and placed
	uneven     bool    // some body has left Z = 0

	stale    staleWatch
	inFlight flights
	found    []int32
}

// body is what a step reads and writes.
type body struct {
	x, y         float64
	dirX, dirY   float64
	speed        float64
	updated      float64
	destX, destY float64
	z            float64
	rank         int32
	moving       bool
}

// leg is where a body's present course began.
type leg struct {
	x, y, start float64
}

// NewField returns an empty field. With closedForm, a position depends on the time alone and not
// on who has looked; it then differs from ns-2's by rounding.
func NewField(closedForm bool) *Field {
	return &Field{
		xs:         []float64{math.Inf(-1), math.Inf(1)},
		ys:         []float64{0, 0},
		ids:        []int32{-1, -1},
		closedForm: closedForm,
	}
}

// Add puts a new body at the origin and returns its id. Ids count from zero.
func (f *Field) Add() int32 {
	id, rank := int32(len(f.bodies)), len(f.xs)-1
	f.bodies = append(f.bodies, body{rank: int32(rank)})
	f.legs = append(f.legs, leg{})
	f.xs = slices.Insert(f.xs, rank, 0)
	f.ys = slices.Insert(f.ys, rank, 0)
	f.ids = slices.Insert(f.ids, rank, id)
	f.placements++
	return id
}

// Placements changes whenever a body is added or placed.
func (f *Field) Placements() uint64 { return f.placements }

// Still reports whether no body has ever been given a speed.
func (f *Field) Still() bool { return f.topSpeed == 0 }

// Flat reports whether all bodies have always been at Z = 0.
func (f *Field) Flat() bool { return !f.uneven }

// LastKnown returns where a body was when last looked at, which is what a script reads.
func (f *Field) LastKnown(id int32, now float64) Point {
	if f.closedForm {
		return f.Predict(id, now)
	}
	f.land(now)
	b := &f.bodies[id]
	return Point{b.x, b.y, b.z}
}

// Locate looks at a body and returns where it is.
func (f *Field) Locate(id int32, now float64) Point {
	if f.closedForm {
		return f.Predict(id, now)
	}
	f.land(now)
	f.advance(id, now)
	b := &f.bodies[id]
	return Point{b.x, b.y, b.z}
}

// Predict returns where a body's present leg puts it at time t, without looking at it.
func (f *Field) Predict(id int32, t float64) Point {
	b, from := &f.bodies[id], &f.legs[id]
	x, y := b.stepFrom(from.x, from.y, b.speed*max(0, t-from.start))
	return Point{x, y, b.z}
}

// Place moves a body at once. It keeps its heading, speed and destination.
func (f *Field) Place(id int32, now float64, p Point) {
	b := f.endLeg(id, now)
	b.x, b.y, b.z = p.X, p.Y, p.Z
	f.uneven = f.uneven || p.Z != 0
	f.xs[b.rank], f.ys[b.rank] = p.X, p.Y
	f.placements++
	// ns-2 leaves a placed node at its old rank until it next moves. Frames then miss it, or miss
	// the nodes beyond it, and so they do here.
	f.beginLeg(id)
}

// A Course is a body's present leg.
type Course struct {
	DestX, DestY float64
	DirX, DirY   float64 // a unit vector, or zero
	Speed        float64
}

// Course returns where a body is heading.
func (f *Field) Course(id int32) Course {
	b := &f.bodies[id]
	return Course{b.destX, b.destY, b.dirX, b.dirY, b.speed}
}

// Send starts a body towards a destination and returns the distance to it.
func (f *Field) Send(id int32, now, x, y, speed float64) float64 {
	from := f.Locate(id, now)
	b := f.endLeg(id, now)
	b.destX, b.destY, b.speed = x, y, speed
	b.dirX, b.dirY = x-from.X, y-from.Y
	distance := math.Sqrt(float64(b.dirX*b.dirX) + float64(b.dirY*b.dirY))
	if distance > 0 {
		b.dirX /= distance
		b.dirY /= distance
	}
	f.beginLeg(id)
	return distance
}

// SetSpeed changes a body's speed. As in ns-2, the change counts from the last look.
func (f *Field) SetSpeed(id int32, now, speed float64) {
	f.endLeg(id, now).speed = speed
	f.beginLeg(id)
}

// endLeg returns a body with its last known position stored in it.
func (f *Field) endLeg(id int32, now float64) *body {
	p, b := f.LastKnown(id, now), &f.bodies[id]
	if f.closedForm {
		b.x, b.y, b.updated = p.X, p.Y, now
	}
	return b
}

func (f *Field) beginLeg(id int32) {
	b := &f.bodies[id]
	b.moving = b.speed != 0 && (b.dirX != 0 || b.dirY != 0)
	f.legs[id] = leg{b.x, b.y, b.updated}
	f.topSpeed = max(f.topSpeed, math.Abs(b.speed))
	f.stale.include(b)
}

// stepFrom goes a distance along the body's heading, stopping each axis at the destination.
func (b *body) stepFrom(x, y, distance float64) (float64, float64) {
	x += float64(b.dirX * distance)
	y += float64(b.dirY * distance)
	if (x-b.destX)*b.dirX > 0 {
		x = b.destX
	}
	if (y-b.destY)*b.dirY > 0 {
		y = b.destY
	}
	return x, y
}

// advance brings a body's position up to now.
func (f *Field) advance(id int32, now float64) {
	b := &f.bodies[id]
	since := b.updated
	b.updated = now
	if !b.moving {
		return
	}
	oldX := b.x
	b.x, b.y = b.stepFrom(b.x, b.y, b.speed*(now-since))
	if b.x == b.destX && b.y == b.destY {
		b.moving = false
	}
	near := f.xs[b.rank-1 : b.rank+2]
	near[1], f.ys[b.rank] = b.x, b.y
	if (b.x < near[0] || b.x > near[2] || !f.sorted) && b.x != oldX {
		f.reindex(b)
	}
}

// reindex moves a body past those that it has overtaken.
func (f *Field) reindex(b *body) {
	if !f.sorted {
		f.sort()
		return
	}
	for f.xs[b.rank+1] < b.x {
		f.swap(b.rank, b.rank+1)
	}
	for f.xs[b.rank-1] > b.x {
		f.swap(b.rank, b.rank-1)
	}
}

func (f *Field) swap(i, j int32) {
	f.xs[i], f.xs[j] = f.xs[j], f.xs[i]
	f.ys[i], f.ys[j] = f.ys[j], f.ys[i]
	f.ids[i], f.ids[j] = f.ids[j], f.ids[i]
	f.bodies[f.ids[i]].rank, f.bodies[f.ids[j]].rank = i, j
}

// sort builds the index the first time that it is needed.
func (f *Field) sort() {
	f.sorted = true
	ids := f.ids[1 : len(f.ids)-1]
	slices.SortStableFunc(ids, func(a, b int32) int { return cmp.Compare(f.bodies[a].x, f.bodies[b].x) })
	for i, id := range ids {
		b := &f.bodies[id]
		b.rank = int32(i + 1)
		f.xs[b.rank], f.ys[b.rank] = b.x, b.y
	}
}

// TopSpeed returns the highest speed that any body has been given.
func (f *Field) TopSpeed() float64 { return f.topSpeed }
