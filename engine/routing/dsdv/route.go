package dsdv

import "ns2go/engine"

// broken is the metric of a destination that cannot be reached.
const broken = 250

// aWeek holds back the advertising of a route that no update has vouched for.
const aWeek = 7 * 24 * 3600

type route struct {
	seq     uint32
	nextHop int32
	trigger int32 // 1 + its position among the triggers, or 0

	metric, advertisedMetric uint8
	newSeq, newMetric        bool // what the next partial update has to tell

	advertiseFrom float64
	// settling estimates how long after a new sequence number the best route for it arrives.
	settling             float64
	seqHeardAt, chosenAt float64
}

// routeTo returns the route to dst, making a broken one if there is none.
func (r *Router) routeTo(dst int32) *route {
	if rt := r.routes.Find(dst); rt != nil {
		return rt
	}
	now := r.node.Now()
	return r.routes.Add(dst, route{
		nextHop: dst, metric: broken, advertiseFrom: now + aWeek,
		settling: r.Config.InitialSettling, seqHeardAt: now, chosenAt: now,
	})
}

// A timeout is when a neighbour will have been silent for too long. It is put off by every update,
// so its event stays where it is, and moves on when it finds itself early.
type timeout struct {
	due     engine.Order
	event   engine.EventID
	pending bool
}

// heardFrom restarts a neighbour's timeout.
func (r *Router) heardFrom(neighbour int32) {
	t := r.neighbours.Find(neighbour)
	if t == nil {
		if r.routes.Find(neighbour) == nil {
			r.routeTo(neighbour).metric = 1
		}
		t = r.neighbours.Add(neighbour, timeout{})
	}
	before := t.due.Time
	t.due = r.node.Next(float64(float64(r.Config.SilentPeriods) * r.Config.Period))
	if !t.pending || t.due.Time < before {
		r.node.Cancel(t.event)
		r.queueTimeout(neighbour, t)
	}
}

func (r *Router) queueTimeout(neighbour int32, t *timeout) {
	t.event, t.pending = r.node.At(&t.due, r, engine.Event{Kind: timeoutDue, Arg: neighbour}), true
}

func (r *Router) checkTimeout(neighbour int32) {
	t := r.neighbours.Find(neighbour)
	if r.node.Simulation().Current().Before(&t.due) {
		r.queueTimeout(neighbour, t)
		return
	}
	t.pending = false
	r.loseNeighbour(neighbour)
}

// stopTimeout reports whether a neighbour's timeout was pending.
func (r *Router) stopTimeout(neighbour int32) bool {
	t := r.neighbours.Find(neighbour)
	if t == nil {
		return false
	}
	t.pending = false
	return r.node.Cancel(t.event)
}

// loseNeighbour breaks every route through a neighbour, and has that told at once.
func (r *Router) loseNeighbour(neighbour int32) {
	r.routes.Sort()
	for i := range r.routes.Rows {
		if dst, rt := r.routes.Rows[i].Key, &r.routes.Rows[i].Value; rt.nextHop == neighbour && rt.metric != broken {
			rt.seq++
			rt.metric, rt.newSeq, rt.newMetric, rt.advertiseFrom = broken, true, true, r.node.Now()
			r.trigger(dst, rt)
		}
	}
}
