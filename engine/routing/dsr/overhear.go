package dsr

import (
	"slices"

	"ns2go/engine"
	"ns2go/trace"
)

// Overhear implements engine.Overhearer.
func (r *Router) Overhear(p *engine.Packet) {
	h := headerOf(p)
	if !h.present() || h.route.length == 0 || h.route.hops[h.cursor] == r.self ||
		p.Src.Node == r.node.ID || r.overheard.repeats(p.ID) {
		return
	}
	if h.breaks.count > 0 {
		r.noteBreaks(p)
	}
	if h.isRequest {
		return
	}
	if h.isReply {
		r.cache.observe(r.self, h.reply.path(), 0)
	}
	along := h.route.path()
	r.cache.observe(r.self, along, int(h.cursor))
	if p.Type != trace.TypeDSR {
		if skipped := slices.Index(along[h.cursor:], r.self); skipped > 0 {
			r.offerShortcut(along, int(h.cursor), int(h.cursor)+skipped)
		}
	}
}

// offerShortcut tells the start of a path that this node, at position here, heard a packet on its
// way to the earlier position heard.
func (r *Router) offerShortcut(along path, heard, here int) {
	if r.shortcuts.allows(along, r.node.Now()) {
		p, back := r.newReply(along[:heard], along[here:], 0)
		r.launch(p, back.path(), 0)
	}
}

// recentPackets lets a node learn from a packet once, not at each hop and retry that it overhears.
// Packet 0 counts as heard from the start.
type recentPackets [1024]int32

func (r *recentPackets) repeats(id int32) bool {
	slot := &r[uint32(id)%uint32(len(r))]
	seen := *slot == id
	*slot = id
	return seen
}

// shortcutPause is the seconds between two offers to shorten the same route.
const shortcutPause = 1.0

// A shortcutLog holds the routes that a node last offered to shorten.
type shortcutLog struct {
	routes [10]route
	times  [10]float64
	next   int
}

// allows reports whether an offer may be made now, and if so notes it.
func (l *shortcutLog) allows(p path, now float64) bool {
	for i := range l.routes {
		if slices.Equal(l.routes[i].path(), p) {
			if now-l.times[i] < shortcutPause {
				return false
			}
			l.times[i] = now
			return true
		}
	}
	l.routes[l.next].set(p)
	l.next = (l.next + 1) % len(l.routes)
	// Misplaced pause: ns-2 writes a new route's time into the entry after it.
	l.times[l.next] = now
	return true
}
