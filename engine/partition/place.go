package partition

import (
	"math"

	"ns2go/engine"
)

// A place orders events across lanes as one queue would.
type place struct {
	engine.Order
	node int32
}

func (p *place) before(other *place) bool {
	if p.Order == other.Order {
		return p.node < other.node
	}
	return p.Before(&other.Order)
}

// startOf returns the place before every event at time t.
func startOf(t float64) place {
	return place{Order: engine.Order{Time: t, Born: math.Inf(-1)}}
}

// lastUnaffected returns a place, not before p, up to which nothing that p schedules can happen.
// It takes in the simultaneous events that were scheduled earlier.
func (p *place) lastUnaffected() place {
	if p.Born == p.Time {
		return *p
	}
	return place{Order: engine.Order{Time: p.Time, Born: p.Time, ParentBorn: math.Inf(-1)}}
}

func next(sim *engine.Simulation) (place, bool) {
	if e := sim.Peek(); e.Order != nil {
		return place{*e.Order, e.Node}, true
	}
	return place{}, false
}

func earlier(a, b place) place {
	if b.before(&a) {
		return b
	}
	return a
}
