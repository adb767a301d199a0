package mobility

import (
	"math"
	"slices"
)

// columns hold the bodies in order of their last known X, between two sentinels, so that those
// near a sender lie together. Bodies with equal X keep the order in which they got there, which
// decides who hears a frame first.
//
// The float columns are cut from one block, in this order, which sweep_amd64.s relies on.
type columns struct {
	x, y, z      []float64
	dirX, dirY   []float64
	destX, destY []float64
	speed        []float64
	updated      []float64
	was          []float64 // X before the last sweep or landing
	arrival      []float64 // of the last sweep, unless a flight has it

	block  []float64
	stride int
	ids    []int32
}

const (
	floatColumns = 11
	// overrun is how far a vector step may go past the last rank.
	overrun = 4
)

func (c *columns) floats() [floatColumns]*[]float64 {
	return [...]*[]float64{
		&c.x, &c.y, &c.z, &c.dirX, &c.dirY, &c.destX, &c.destY, &c.speed, &c.updated, &c.was, &c.arrival,
	}
}

// add puts a body at the origin just before the upper sentinel, and returns its rank.
func (c *columns) add(id int32) int32 {
	if len(c.ids) == 0 {
		c.ids = []int32{-1, -1}
	}
	rank := len(c.ids) - 1
	c.ids = slices.Grow(append(c.ids[:rank], id, -1), overrun)
	if len(c.ids)+overrun > c.stride {
		// An odd number of cache lines keeps the columns out of each other's cache sets.
		c.stride = (len(c.ids)*3/16 + 2 | 1) * 8
		c.block = make([]float64, floatColumns*c.stride)
		for i, column := range c.floats() {
			old := *column
			*column = c.block[i*c.stride:][:c.stride:c.stride]
			copy(*column, old)
		}
	}
	c.x[0], c.x[rank], c.x[rank+1] = math.Inf(-1), 0, math.Inf(1)
	return int32(rank)
}

// stepFrom goes a distance along a body's heading, stopping each axis at the destination.
func (c *columns) stepFrom(rank int, x, y, distance float64) (float64, float64) {
	return along(x, c.dirX[rank], c.destX[rank], distance), along(y, c.dirY[rank], c.destY[rank], distance)
}

func along(at, direction, destination, distance float64) float64 {
	at += float64(direction * distance)
	if (at-destination)*direction > 0 {
		return destination
	}
	return at
}

// step brings a body up to time t, and leaves it at its rank.
func (c *columns) step(rank int, t float64) {
	c.x[rank], c.y[rank] = c.stepFrom(rank, c.x[rank], c.y[rank], c.speed[rank]*(t-c.updated[rank]))
	c.updated[rank] = t
}

// stepThrough is step for each of times in turn.
func (c *columns) stepThrough(rank int, times []float64) {
	x, y, speed, updated := c.x[rank], c.y[rank], c.speed[rank], c.updated[rank]
	dirX, dirY := c.dirX[rank], c.dirY[rank]
	for _, t := range times {
		distance := speed * (t - updated)
		x += float64(dirX * distance)
		y += float64(dirY * distance)
		updated = t
	}
	// An axis that has passed its destination never comes back, so it can be stopped afterwards.
	c.x[rank], c.y[rank] = c.stepFrom(rank, x, y, 0)
	c.updated[rank] = updated
}

func (c *columns) moving(rank int) bool {
	return c.speed[rank] != 0 && (c.x[rank] != c.destX[rank] || c.y[rank] != c.destY[rank])
}
