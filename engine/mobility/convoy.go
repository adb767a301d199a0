package mobility

import "math"

// convoys finds bodies that keep the same X as they move, as do those sent one way from one spot.
// They change ranks at every step, so that the very order of the steps decides who hears a frame
// first, and flights cannot take them in bulk.
type convoys struct {
	tracks map[track]convoy
	byID   []track // zero for a body whose X is not changing
	until  float64 // when the last convoy breaks up, at the latest
}

// A track is X against time, rounded far more coarsely than steps can drift.
type track struct {
	velocity, atZero float64
}

type convoy struct {
	bodies int
	until  float64
}

// Abreast reports whether some bodies may be keeping the same X as they move. While they do, each
// arrival of a signal needs its own looks.
func (f *Field) Abreast(now float64) bool { return now < f.convoys.until }

// setOut notes a body's new leg, from x at that time to destination.
func (c *convoys) setOut(id int32, time, x, velocity, destination float64) {
	if missing := int(id) + 1 - len(c.byID); missing > 0 {
		c.byID = append(c.byID, make([]track, missing)...)
	}
	c.leave(id)
	duration := (destination - x) / velocity
	if !(duration > 0) || velocity == 0 {
		return
	}
	if c.tracks == nil {
		c.tracks = map[track]convoy{}
	}
	t := track{math.Round(velocity * 0x1p24), math.Round((x - float64(velocity*time)) * 0x1p12)}
	if t == (track{}) || math.IsNaN(t.atZero) {
		return
	}
	others, until := c.tracks[t], time+duration+maxStaleness
	c.until = max(c.until, min(others.until, until))
	c.tracks[t], c.byID[id] = convoy{others.bodies + 1, max(others.until, until)}, t
}

func (c *convoys) leave(id int32) {
	t := c.byID[id]
	c.byID[id] = track{}
	if others := c.tracks[t]; others.bodies > 1 {
		c.tracks[t] = convoy{others.bodies - 1, others.until}
	} else {
		delete(c.tracks, t)
	}
}
