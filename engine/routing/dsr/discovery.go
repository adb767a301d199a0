package dsr

import (
	"slices"

	"ns2go/engine"
)

const (
	// neighbourWait is the seconds that neighbours get to answer a request, or an ARP query.
	neighbourWait = 0.03
	// newsLifetime is the seconds for which requests carry word of a broken link.
	newsLifetime = 1.0
)

// discover sends a request if one is due. A round first asks the neighbours, then floods. For
// another node's packet there is one round and no flood; discover returns false to give up.
func (r *Router) discover(target int32, ownPacket bool) bool {
	now, peer := r.node.Now(), r.peers.get(addr(target), r.config)
	due := peer.beginRound(now, r.config)
	switch {
	case due && (ownPacket || peer.rounds == 1):
		peer.flooded, peer.askedAt = false, now
		r.request(target, 0)
	case !due && ownPacket && !peer.flooded && now-peer.askedAt > neighbourWait:
		peer.flooded = true
		r.request(target, maxHops)
	default:
		// Phantom request: ns-2 makes the packet before it knows whether to send it.
		r.node.NextPacketID()
		return !due
	}
	return true
}

func (r *Router) request(target int32, reach uint8) {
	p, h := r.newControl(target)
	p.TTL = r.RequestTTL
	r.requests++
	h.isRequest, h.requestID, h.reach = true, r.requests, reach
	if r.news.held && r.node.Now()-r.news.at < newsLifetime {
		// Address 0 stands for "everyone" here, so node 0 takes such a report as its own.
		h.breaks.push(breakReport{tell: 0, link: r.news.link})
		r.news.held = reach == 0
	}
	r.flood(p)
}

// flood adds this node to a request's route and broadcasts it.
func (r *Router) flood(p *engine.Packet) {
	h := headerOf(p)
	h.route.add(r.self)
	// Growing request: the whole header is counted again at each hop.
	p.Size += h.size()
	p.NextHop, p.HopKind, p.ReportFailure = engine.Broadcast, engine.ToHardware, false
	r.node.SendDownAfter(r.node.Random().Uniform(0, floodJitter), p)
}

// passRequest handles a request for another node.
func (r *Router) passRequest(p *engine.Packet) {
	h := headerOf(p)
	if r.firstSight(h) && !r.answerFromCache(p) && h.route.length <= h.reach {
		r.flood(p)
	} else {
		r.node.Free(p)
	}
}

// firstSight reports whether a request is new and has room for this node, and if so remembers it.
func (r *Router) firstSight(h *header) bool {
	origin := h.route.hops[0]
	if r.peers.handled(origin, h.requestID) || h.route.length == maxHops || slices.Contains(h.route.path(), r.self) {
		return false
	}
	r.peers.noteRequest(origin, h.requestID, r.config)
	return true
}

// answerFromCache replies to a request if the shortest cached route completes it with no loop.
func (r *Router) answerFromCache(request *engine.Packet) bool {
	h := headerOf(request)
	rest, ok := r.cache.lookup(addr(request.Dst.Node))
	if !ok || h.route.length+rest.length > maxHops || h.route.path().meets(rest.path()) {
		return false
	}
	p, back := r.newReply(h.route.path(), rest.path(), h.requestID)
	r.launch(p, back.path(), 0)
	return true
}

// answerAsTarget replies to every copy of a request for this node.
func (r *Router) answerAsTarget(request *engine.Packet) {
	asked := headerOf(request)
	r.peers.noteRequest(addr(request.Src.Node), asked.requestID, r.config)
	if asked.route.length == maxHops {
		return
	}
	p, back := r.newReply(asked.route.path(), path{r.self}, asked.requestID)
	h := headerOf(p)
	h.route = back
	p.Size += h.size()
	// The reply then leaves as if it were being relayed, which costs it one of its time to live.
	jitter := r.node.Random().Uniform(0, floodJitter)
	r.node.After(jitter, r, engine.Event{Kind: replyDue, Packet: p})
}

// newReply returns a reply that offers visited[0] the route over visited and then onward, which
// starts here, and the route for the reply itself, which it also caches.
func (r *Router) newReply(visited, onward path, requestID int32) (*engine.Packet, route) {
	p, h := r.newControl(int32(visited[0]))
	h.isReply, h.requestID = true, requestID
	h.reply.set(visited)
	h.reply.add(onward...)
	back := wayBack(r.self, visited)
	r.cache.keep(back.path())
	return p, back
}

// acceptReply stores a route that this node was offered, and sends what was waiting for one.
func (r *Router) acceptReply(offered path) {
	if offered[0] == r.self {
		r.cache.keep(offered)
	}
	target := r.peers.get(offered[len(offered)-1], r.config)
	target.rounds, target.backoffFrom = 0, 0
	r.releaseWaiting()
}
