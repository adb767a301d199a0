package aodv

import (
	"math"
	"slices"

	"ns2go/engine/routing/internal/ondemand"
)

type state uint8

const (
	down state = iota
	up
	// inRepair keeps its hop count and next hop, so the node still offers it to others.
	inRepair
)

// A route is never deleted, so that its sequence number is remembered.
type route struct {
	expires float64
	seq     uint32
	nextHop int32 // 0 when down, which ns-2 then takes for node 0
	hops    uint8
	state   state
	search  ondemand.Search
	// users are the neighbours that were given this route, and so are told of its loss.
	users []int32
	// hopTimes is made by the first search that succeeds.
	hopTimes *history
}

func (r *Router) routeTo(dst int32) *route {
	if rt := r.routes.Find(dst); rt != nil {
		return rt
	}
	return r.routes.Add(dst, route{hops: ondemand.Unreachable, search: ondemand.NewSearch()})
}

func (r *Router) keepUntil(rt *route, t float64) {
	rt.expires = t
	r.firstExpiry = min(r.firstExpiry, t)
}

// sweep takes down expired routes and repeats overdue requests, newest destination first.
func (r *Router) sweep() {
	if now := r.now(); r.firstExpiry < now || !r.core.Waiting.Empty() {
		r.firstExpiry = math.Inf(1)
		for i := len(r.routes.Rows) - 1; i >= 0; i-- {
			dst, rt := r.routes.Rows[i].Key, &r.routes.Rows[i].Value
			if rt.state != up {
				if r.core.Waiting.Holds(dst) {
					r.ask(dst, rt)
				}
				continue
			}
			r.core.Waiting.Expire()
			if rt.expires < now {
				rt.seq++
				rt.takeDown()
			} else {
				r.firstExpiry = min(r.firstExpiry, rt.expires)
			}
		}
	}
	r.sweeper.Start(ondemand.SweepInterval)
}

func (rt *route) known() bool { return rt != nil && rt.hops != ondemand.Unreachable }

func (rt *route) leadsThrough(neighbour int32) bool { return rt.known() && rt.nextHop == neighbour }

// adopt replaces the route by one that is fresher, or as fresh and shorter, and reports whether it did.
func (rt *route) adopt(seq uint32, hops uint8, nextHop int32) bool {
	if seq < rt.seq || seq == rt.seq && hops >= rt.hops {
		return false
	}
	rt.seq, rt.hops, rt.nextHop, rt.state = seq, hops, nextHop, up
	return true
}

func (rt *route) takeDown() {
	if rt.state != down {
		rt.search.LastHops = int32(rt.hops)
		rt.hops, rt.nextHop, rt.expires, rt.state = ondemand.Unreachable, 0, 0, down
	}
}

func (rt *route) addUser(neighbour int32) {
	if !slices.Contains(rt.users, neighbour) {
		rt.users = append(rt.users, neighbour)
	}
}

func (rt *route) removeUser(neighbour int32) {
	if i := slices.Index(rt.users, neighbour); i >= 0 {
		rt.users = slices.Delete(rt.users, i, i+1)
	}
}

// history holds the time for each hop in the latest searches.
type history struct {
	samples [3]float64
	next    int
}

func (rt *route) noteHopTime(seconds float64) {
	if rt.hopTimes == nil {
		rt.hopTimes = new(history)
	}
	h := rt.hopTimes
	h.samples[h.next] = seconds
	h.next = (h.next + 1) % len(h.samples)
}

func (rt *route) expectedHopTime() float64 {
	sum, count := 0.0, 0.0
	if rt.hopTimes != nil {
		for _, s := range rt.hopTimes.samples {
			if s > 0 {
				sum, count = sum+s, count+1
			}
		}
	}
	if count == 0 {
		return ondemand.HopTime
	}
	return sum / count
}
