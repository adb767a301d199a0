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

// heardFrom restarts a neighbour's timeout.
func (r *Router) heardFrom(neighbour int32) {
	if r.routes.Find(neighbour) == nil {
		r.routeTo(neighbour).metric = 1
	}
	timeout := r.neighbours.Find(neighbour)
	if timeout == nil {
		timeout = r.neighbours.Add(neighbour, engine.EventID{})
	}
	r.node.Cancel(*timeout)
	patience := float64(float64(r.Config.SilentPeriods) * r.Config.Period)
	*timeout = r.node.After(patience, r, engine.Event{Kind: neighbourSilent, Arg: neighbour})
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
