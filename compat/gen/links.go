package gen

import (
	"cmp"
	"math"
	"slices"
)

// A leg is a stretch of time over which a node's velocity is constant.
type leg struct {
	start, end     float64
	from, velocity point
}

func (l *leg) at(time float64) point { return l.from.after(l.velocity, time-l.start) }

// legs covers all time from zero on.
func (t *track) legs() []leg {
	legs := []leg{{from: t.origin}}
	for _, trip := range t.trips {
		arrival := trip.start + trip.seconds()
		legs[len(legs)-1].end = trip.start
		legs = append(legs, leg{trip.start, arrival, trip.from, trip.velocity()}, leg{start: arrival, from: trip.to})
	}
	legs[len(legs)-1].end = math.Inf(1)
	return legs
}

// A linkChange is two nodes coming into range, or leaving it.
type linkChange struct {
	time float64
	a, b int32
	up   bool
}

// linkChanges returns the changes in time order. Links that exist from the start come up at zero.
func linkChanges(tracks []track, reach, duration float64) []linkChange {
	legs := make([][]leg, len(tracks))
	for i := range tracks {
		legs[i] = tracks[i].legs()
	}
	var changes []linkChange
	for a := range legs {
		for b := a + 1; b < len(legs); b++ {
			encounters(legs[a], legs[b], reach, duration, func(time float64, up bool) {
				changes = append(changes, linkChange{time, int32(a), int32(b), up})
			})
		}
	}
	slices.SortStableFunc(changes, func(x, y linkChange) int { return cmp.Compare(x.time, y.time) })
	return changes
}

func encounters(first, second []leg, reach, duration float64, change func(time float64, up bool)) {
	linked := false
	become := func(time float64, up bool) {
		if up != linked {
			linked = up
			change(time, up)
		}
	}
	for now := 0.0; now < duration; {
		for first[0].end <= now {
			first = first[1:]
		}
		for second[0].end <= now {
			second = second[1:]
		}
		until := min(first[0].end, second[0].end, duration)
		enter, leave := withinReach(first[0].at(now).minus(second[0].at(now)), first[0].velocity.minus(second[0].velocity), reach)
		become(now, enter <= 0 && leave > 0)
		if enter > 0 && now+enter < until {
			become(now+enter, true)
		}
		if leave > 0 && now+leave < until {
			become(now+leave, false)
		}
		now = until
	}
}

// withinReach returns from when to when a steadily moving point is within reach of the origin.
// Both are infinite if it never is.
func withinReach(position, velocity point, reach float64) (enter, leave float64) {
	a, b, c := velocity.dot(velocity), position.dot(velocity), position.dot(position)-float64(reach*reach)
	discriminant := float64(b*b) - float64(a*c)
	switch {
	case a == 0 && c < 0:
		return math.Inf(-1), math.Inf(1)
	case a == 0 || discriminant <= 0:
		return math.Inf(1), math.Inf(1)
	}
	root := math.Sqrt(discriminant)
	return (-b - root) / a, (-b + root) / a
}
