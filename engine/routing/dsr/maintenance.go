package dsr

import (
	"ns2go/engine"
	"ns2go/trace"
)

// maxSalvages is how often a packet may be given a new route on its way.
const maxSalvages = 15

// LinkFailed implements engine.FailureHandler.
func (r *Router) LinkFailed(p *engine.Packet, _ engine.Failure) {
	h := headerOf(p)
	if h.route.length > 0 {
		h.cursor--
	} else if !r.restoreRoute(p) {
		// Silent loss: ns-2 neither traces the packet nor notes the broken link.
		r.node.Free(p)
		return
	}
	broken := link{r.self, h.route.hops[h.cursor+1]}
	r.logFailure(p, broken)
	r.forget(broken)
	r.salvage(r.node.Copy(p))
	queue := r.node.Link.Queue()
	for stuck := queue.TakeVia(int32(broken.to)); stuck != nil; stuck = queue.TakeVia(int32(broken.to)) {
		r.salvage(stuck)
	}
	r.reportBreak(p, broken)
}

// restoreRoute writes a packet's flow back into it as a route, if the flow is still alive.
func (r *Router) restoreRoute(p *engine.Packet) bool {
	h := headerOf(p)
	f := r.flows.between(endpointsOf(p)).carrying(h)
	if f == nil || f.expires < r.node.Now() {
		return false
	}
	p.Size -= h.size()
	h.route.set(f.route.path())
	h.cursor = f.at
	p.Size += h.size()
	return true
}

func (r *Router) forget(broken link) {
	r.cache.sever(broken)
	r.flows.sever(broken, r.node.Now())
}

// salvage finds another way for a packet that cannot take its next hop.
func (r *Router) salvage(p *engine.Packet) {
	h := headerOf(p)
	bare := p.Size - h.size()
	h.leaveFlow()
	if p.Src.Node == r.node.ID {
		p.Size = bare
		r.originate(p)
		return
	}
	p.Size = bare + h.size()
	if p.Salvages >= maxSalvages {
		r.drop(trace.ReasonSalvage, p)
		return
	}
	detour, ok := r.cache.lookup(addr(p.Dst.Node))
	if !ok {
		// Doubled header: the old one still counts when the packet leaves the buffer with a new one.
		r.logSalvageWait(p)
		r.hold(p)
		return
	}
	if h.isReply && r.offersBrokenLink(h) {
		h.isReply = false
		r.drop(trace.ReasonCallback, p)
		return
	}
	r.logSalvage(p, detour.path())
	p.Size = bare
	p.Salvages++
	r.launch(p, detour.path(), 0)
}

func (r *Router) offersBrokenLink(h *header) bool {
	broken, offered := h.linkAfterCursor(r.self), h.reply.path()
	return offered.find(broken) >= 0 || offered.find(link{broken.to, broken.from}) >= 0
}

// reportBreak turns a failed packet into an error for whoever chose its route.
func (r *Router) reportBreak(p *engine.Packet, broken link) {
	h := headerOf(p)
	report := breakReport{tell: h.route.hops[0], link: broken}
	switch {
	case report.tell == r.self:
		r.node.Free(p)
	case !h.breaks.push(report):
		r.logBreakOverflow(report)
		r.node.Free(p)
	default:
		back := wayBack(r.self, h.route.hops[:h.cursor])
		r.turnIntoReport(p, int32(report.tell))
		r.launch(p, back.path(), 0)
	}
}

// turnIntoReport strips a packet of its data and makes it a new one from this router. Fields that
// are left as they were, such as the flow id and the route in a reply, show in the trace.
func (r *Router) turnIntoReport(p *engine.Packet, to int32) {
	p.ID, p.Type, p.Size, p.Forwards = r.node.NextPacketID(), trace.TypeDSR, ipHeaderSize, 0
	headerOf(p).isReply = false
	r.readdress(p, to)
}

// noteBreaks forgets the links that a packet reports broken. If the outermost report is for this
// node, it sends those inside on their way again. It does not change p.
func (r *Router) noteBreaks(p *engine.Packet) {
	reports := &headerOf(p).breaks
	for _, report := range reports.items[:reports.count] {
		r.forget(report.link)
	}
	outer := reports.outer()
	if outer.tell != r.self {
		return
	}
	r.news.link, r.news.at, r.news.held = outer.link, r.node.Now(), true
	if reports.count > 1 {
		inner := r.node.Copy(p)
		reports = &headerOf(inner).breaks
		reports.count--
		r.readdress(inner, int32(reports.outer().tell))
		r.originate(inner)
	}
}
