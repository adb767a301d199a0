package mobility

import (
	"math"
	"slices"

	"ns2go/engine/propagation"
)

// minimumDelay stands in for the delay between two bodies at one spot.
const minimumDelay = 2 * 0x1p-52

// A Query asks who is near a sender.
type Query struct {
	Sender int32
	Time   float64
	Radius float64
	// Falloff gives each body's Power. Those with less than Floor are left out of Heard.
	Falloff propagation.Falloff
	Floor   float64
}

// A Sweep is the answer to a Query. It is valid until the field or finder is next used.
type Sweep struct {
	Heard []Listener
	// Offered counts the bodies in range, heard or not.
	Offered int
	// Turns is more than any listener's Turn.
	Turns int
}

// A Listener is a body that a signal reaches. It is four words, as sweep_amd64.s writes them.
type Listener struct {
	Arrival float64 // of a signal sent at the query's time
	Power   float64
	ID      int64
	// Turn sorts the listeners as ns-2 offers them a frame: outward from the sender by X, lower
	// side first.
	Turn uint64
}

// sweepJob is one pass over a window of ranks, which it counts from zero.
type sweepJob struct {
	columns *columns
	window
	now, x, y, z float64
	bottom, top  float64
	falloff      propagation.Falloff
	floor        float64

	arrival     []float64  // set to infinity for a body outside the box
	inBox       []int32    // filled up to boxed
	heard       []Listener // filled up to loud
	boxed, loud int
}

// Around looks at the bodies within a box around the sender, whose half-width is the radius. As in
// ns-2 the box is tested against positions up to a second old. A field of closed forms needs a
// Finder instead.
//
// With unannounced, the field also takes the looks that ns-2 takes when the signal arrives, since
// the caller will have no events there.
func (f *Field) Around(q *Query, unannounced bool) *Sweep {
	if f.topSpeed == 0 {
		return f.still.around(f, q, func(q *Query) *Sweep { return f.aroundNow(q, false) })
	}
	return f.aroundNow(q, unannounced)
}

func (f *Field) aroundNow(q *Query, unannounced bool) *Sweep {
	f.land(q.Time)
	if !f.sorted {
		f.sort()
	}
	rank := int(f.ranks[q.Sender])
	x, y, radius := f.x[rank], f.y[rank], min(q.Radius, math.MaxFloat64)
	f.refresh(q.Time)
	w := f.strip(int(f.ranks[q.Sender]), x-radius, x+radius)
	s, length := &f.sweep, w.end-w.low
	s.Heard, s.Offered, s.Turns = s.Heard[:0], 0, length
	if !f.anyBetween(w, y-radius, y+radius) {
		return s
	}

	was := f.x[w.sender]
	f.step(w.sender, q.Time)
	arrival := f.arrival
	if unannounced {
		arrival = f.inFlight.spare(f.stride).arrival
	}
	s.Heard, f.inBox = slices.Grow(s.Heard, length+overrun), slices.Grow(f.inBox[:0], length+overrun)
	job := sweepJob{
		columns: &f.columns, window: w, now: q.Time, x: f.x[w.sender], y: f.y[w.sender], z: f.z[w.sender],
		bottom: y - radius, top: y + radius, falloff: q.Falloff, floor: q.Floor,
		arrival: arrival[w.low:], inBox: f.inBox[:length+overrun], heard: s.Heard[:length+overrun],
	}
	sweep(&job)
	f.was[w.sender] = was
	s.Heard, s.Offered = s.Heard[:job.loud], job.boxed
	if f.topSpeed > 0 {
		f.moved = w
	}
	if unannounced {
		f.launch(q.Sender, w, f.inBox[:job.boxed])
	}
	return s
}

func (f *Field) anyBetween(w window, bottom, top float64) bool {
	for rank := w.low; rank < w.end; rank++ {
		if rank != w.sender && f.y[rank] >= bottom && f.y[rank] <= top {
			return true
		}
	}
	return false
}

// travel returns the square of a distance and the time that a signal takes over it.
func travel(dx, dy, dz float64) (squared, delay float64) {
	squared = float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
	if squared == 0 {
		return 0, minimumDelay
	}
	return squared, math.Sqrt(squared) / propagation.LightSpeed
}

// The three loops below are where a run with moving nodes spends its time. sweep_amd64.s does the
// same arithmetic four bodies at a time.

// sweepPlain steps the bodies in the box, other than the sender, and measures the way to each.
func sweepPlain(job *sweepJob) {
	c := job.columns
	for rank := job.low; rank < job.end; rank++ {
		i := rank - job.low
		c.was[rank], job.arrival[i] = c.x[rank], math.Inf(1)
		if rank == job.sender || !(c.y[rank] >= job.bottom && c.y[rank] <= job.top) {
			continue
		}
		c.step(rank, job.now)
		squared, delay := travel(job.x-c.x[rank], job.y-c.y[rank], job.z-c.z[rank])
		job.arrival[i] = job.now + delay
		job.inBox[job.boxed] = int32(i)
		job.boxed++
		if power := job.falloff.At(squared); !(power < job.floor) {
			turn := i
			if rank < job.sender {
				turn = job.sender - rank
			}
			job.heard[job.loud] = Listener{job.now + delay, power, int64(c.ids[rank]), uint64(turn)}
			job.loud++
		}
	}
}

// landPlain steps each body from low up to end to its arrival, if that is no later than now, and
// then sets that arrival to infinity. It reports whether any is still to come.
func landPlain(c *columns, arrival []float64, low, end int, now float64) (more bool) {
	for rank := low; rank < end; rank++ {
		c.was[rank] = c.x[rank]
		if t := arrival[rank]; t <= now {
			c.step(rank, t)
			arrival[rank] = math.Inf(1)
		} else if !math.IsInf(t, 1) {
			more = true
		}
	}
	return more
}

// overtakenPlain reports whether some body from low up to end is not to the left of the next,
// where one of the two has moved.
func overtakenPlain(c *columns, low, end int) bool {
	for rank := low; rank < end; rank++ {
		if c.x[rank] >= c.x[rank+1] && (c.x[rank] != c.was[rank] || c.x[rank+1] != c.was[rank+1]) {
			return true
		}
	}
	return false
}
