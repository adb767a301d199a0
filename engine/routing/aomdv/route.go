package aomdv

import (
	"math"
	"slices"

	"ns2go/engine/routing/internal/ondemand"
)

// unadvertised is the advertised length of a route that was not yet offered at its sequence number.
const unadvertised = math.MaxInt32

// A path is known by its two ends. Paths that differ at both share no node.
type path struct {
	nextHop, lastHop int32
	hops             int32
	expires          float64
}

// A route is never deleted, so that its sequence number is remembered.
type route struct {
	paths []path // oldest first; never empty while the route is up
	seq   uint32
	// highestLoss is the highest sequence number with which the destination was reported lost.
	highestLoss uint32
	// advertised is fixed when the route is first offered. Taking only shorter offers afterwards
	// is what keeps the paths free of loops.
	advertised int32
	up         bool
	shared     bool // other nodes depend on the route, and are told of its loss
	search     ondemand.Search
	// neighbourUntil is when the destination is given up as a neighbour; 0 if it is none.
	neighbourUntil float64
}

func (r *Router) routeTo(dst int32) *route {
	if rt := r.routes.Find(dst); rt != nil {
		return rt
	}
	return r.routes.Add(dst, route{advertised: ondemand.Unreachable, search: ondemand.NewSearch()})
}

func (r *Router) keepUntil(p *path, t float64) {
	p.expires = t
	r.firstExpiry = min(r.firstExpiry, t)
}

// A verdict is what became of a path that a message offered.
type verdict uint8

const (
	kept        verdict = iota // added, or known already and prolonged
	noRoom                     // disjoint and short enough, but one too many
	overlapping                // it shares an end with another
	useless                    // stale, liable to loop, or too long
)

// consider weighs a path to the destination of rt, whose sequence number there was seq.
func (r *Router) consider(rt *route, seq uint32, offer path) verdict {
	if seq > rt.seq {
		if !rt.up {
			r.routesUp++
		}
		rt.seq, rt.advertised, rt.up, rt.paths = seq, unadvertised, true, rt.paths[:0]
		r.addPath(rt, offer)
		return kept
	}
	if seq < rt.seq || offer.hops > rt.advertised {
		return useless
	}
	shortest, overlaps := int32(ondemand.Unreachable), false
	for i := range rt.paths {
		p := &rt.paths[i]
		sameNext, sameLast := p.nextHop == offer.nextHop, p.lastHop == offer.lastHop
		if sameNext && sameLast {
			p.expires = max(p.expires, offer.expires)
			return kept
		}
		shortest, overlaps = min(shortest, p.hops), overlaps || sameNext || sameLast
	}
	switch {
	case overlaps:
		return overlapping
	case int(offer.hops-shortest) > r.Config.MaxDetour:
		return useless
	case len(rt.paths) >= max(1, r.Config.MaxPaths):
		return noRoom
	}
	r.addPath(rt, offer)
	return kept
}

func (r *Router) addPath(rt *route, p path) {
	r.keepUntil(&p, p.expires)
	rt.paths = append(rt.paths, p)
	rt.search.LastHops = rt.longest()
}

func (rt *route) longest() int32 {
	hops := int32(0)
	for _, p := range rt.paths {
		hops = max(hops, p.hops)
	}
	return hops
}

// advertise returns the length and the last hop with which the route is offered to others.
func (rt *route) advertise() (hops uint8, lastHop int32) {
	if rt.advertised == unadvertised {
		rt.advertised = rt.longest()
	}
	return uint8(rt.advertised), rt.paths[0].lastHop
}

// removePathVia reports whether rt is up and had a path through the neighbour.
func (rt *route) removePathVia(neighbour int32) bool {
	if !rt.up {
		return false
	}
	for i := range rt.paths {
		if rt.paths[i].nextHop == neighbour {
			rt.paths = slices.Delete(rt.paths, i, i+1)
			return true
		}
	}
	return false
}

// takeDown is for a route that was up and has lost its last path.
func (r *Router) takeDown(rt *route, seq uint32) {
	rt.seq, rt.advertised, rt.up = seq, unadvertised, false
	r.routesUp--
}

// sweep removes expired paths and repeats overdue requests, newest destination first.
func (r *Router) sweep() {
	if now := r.now(); r.firstExpiry < now || !r.core.Waiting.Empty() {
		r.firstExpiry = math.Inf(1)
		for i := len(r.routes.Rows) - 1; i >= 0; i-- {
			if dst, rt := r.routes.Rows[i].Key, &r.routes.Rows[i].Value; rt.up {
				r.expirePaths(rt, now)
			} else if r.core.Waiting.Holds(dst) {
				r.ask(dst, rt)
			}
		}
	}
	r.sweeper.Start(ondemand.SweepInterval)
}

func (r *Router) expirePaths(rt *route, now float64) {
	rt.paths = slices.DeleteFunc(rt.paths, func(p path) bool { return p.expires < now })
	for _, p := range rt.paths {
		r.firstExpiry = min(r.firstExpiry, p.expires)
	}
	if len(rt.paths) == 0 {
		r.core.Waiting.Expire()
		r.takeDown(rt, max(rt.seq+1, rt.highestLoss)|1)
	}
}
