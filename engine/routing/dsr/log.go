package dsr

import (
	"strconv"

	"ns2go/engine"
	"ns2go/trace"
)

// This file writes the trace lines that begin with S. They appear whatever layers are traced.

// log writes a line whose template begins with the time and this node's id.
func (r *Router) log(template string, fields ...trace.Arg) {
	n := r.node
	if n.Tracing.Out == trace.NoOutput {
		return
	}
	args := [16]trace.Arg{trace.Float(n.Now()), trace.Int(n.ID)}
	count := 2 + copy(args[2:], fields)
	n.Records().Printf(n.Tracing.Out, n.Now(), n.ID, template, args[:count]...)
}

func (r *Router) logSettings() {
	for _, setting := range [...]string{
		"tap: on snoop: rts? on errs? on",
		"salvage: on !bd replies? on",
		"grat error: on grat reply: on",
		"$reply for props: on ring 0 search: on",
		"using MOBICACHE",
	} {
		r.log("Sconfig %.5f " + setting)
	}
}

// routeText has room for any route.
type routeText [maxHops*len("65535 ") + len("[()]")]byte

// spell writes a path in brackets, with marks around the node at the cursor.
func (t *routeText) spell(p path, cursor uint8, before, after string) trace.Arg {
	text := append(t[:0], '[')
	for i, node := range p {
		if i == int(cursor) {
			text = append(strconv.AppendUint(append(text, before...), uint64(node), 10), after...)
		} else {
			text = strconv.AppendUint(text, uint64(node), 10)
		}
		text = append(text, ' ')
	}
	return trace.Bytes(append(text, ']'))
}

func (r *Router) logFlowSend(p *engine.Packet, f *flow) {
	h := headerOf(p)
	template, route, named := "SFs %.9f _%d_ %d [%d -> %d] %d(%d) to %d %s", trace.String(""), 0
	if h.opensFlow {
		template, route = "SFESTs %.9f _%d_ %d [%d -> %d] %d(%d) to %d %s", r.text.spell(h.route.path(), h.cursor, "|", "")
	}
	if h.namesFlow {
		named = 1
	}
	r.log(template, trace.Int(p.ID), trace.Int(p.Src.Node), trace.Int(p.Dst.Node),
		trace.Int(f.id), trace.Int(named), trace.Int(f.next()), route)
}

func (r *Router) logFlowRelay(p *engine.Packet, f *flow) {
	r.log("SFf %.9f _%d_ %d [%d -> %d] %d to %d",
		trace.Int(p.ID), trace.Int(p.Src.Node), trace.Int(p.Dst.Node), trace.Int(f.id), trace.Int(f.next()))
}

func (r *Router) logLostFlow(report flowReport) {
	r.log("SFErr %.5f _%d_ %d -> %d : %d", trace.Int(report.ends.src), trace.Int(report.ends.dst), trace.Int(report.id))
}

func (r *Router) logFlowReport(p *engine.Packet, dst addr, id int32, found bool) {
	announced := -1
	if found {
		announced = 0
	}
	r.log("SFEr %.9f _%d_ from %d re %d : %d [%d]",
		trace.Int(p.Src.Node), trace.Int(dst), trace.Int(id), trace.Int(announced))
}

func (r *Router) logFlowOverflow(p *engine.Packet) {
	r.log("SYFU  %.5f _%d_ dumping maximally nested Flow error %d -> %d", trace.Int(p.Src.Node), trace.Int(p.Dst.Node))
}

// logBreakOverflow ends with the link. ns-2 means to, but prints two memory addresses there.
func (r *Router) logBreakOverflow(report breakReport) {
	r.log("SDFU  %.5f _%d_ dumping maximally nested error %d  %d -> %d",
		trace.Int(report.tell), trace.Int(report.link.from), trace.Int(report.link.to))
}

func (r *Router) logExpiry(p *engine.Packet) {
	r.log("Ssb %.5f _%d_ dropped %d -> %d", trace.Int(p.Src.Node), trace.Int(p.Dst.Node))
}

func (r *Router) logSalvage(p *engine.Packet, detour path) {
	r.log("Ssalv %.5f _%d_ salvaging %d -> %d --- %d with %s",
		trace.Int(p.Src.Node), trace.Int(p.Dst.Node), trace.Int(p.ID), r.text.spell(detour, 0, "(", ")"))
}

func (r *Router) logSalvageWait(p *engine.Packet) {
	r.log("Ssalv %.5f _%d_ adding to SB --- %d %d -> %d [%d]",
		trace.Int(p.ID), trace.Int(p.Src.Node), trace.Int(p.Dst.Node), trace.Int(p.Salvages))
}

func (r *Router) logFailure(p *engine.Packet, broken link) {
	h, hops := headerOf(p), r.node.Hops()
	r.log("SSendFailure %.9f _%d_ %d %d %d:%d %d:%d %d->%d %d %d %d %d %s",
		trace.Int(p.ID), trace.Int(typeNumber(p.Type)),
		trace.Int(p.Src.Node), trace.Int(p.Src.Port), trace.Int(p.Dst.Node), trace.Int(p.Dst.Port),
		trace.Int(broken.from), trace.Int(broken.to),
		trace.Int(hops.Get(r.node.ID, int32(broken.to))), trace.Int(hops.Get(p.Src.Node, p.Dst.Node)),
		trace.Int(hops.Get(r.node.ID, p.Dst.Node)),
		trace.Int(h.route.length), r.text.spell(h.route.path(), h.cursor, "|", ""))
}

// typeNumber returns ns-2's number for a type of packet that DSR can carry.
func typeNumber(t trace.PacketType) uint8 {
	return [trace.TypeOther + 1]uint8{
		trace.TypeTCP: 0, trace.TypeUDP: 1, trace.TypeCBR: 2, trace.TypeAudio: 3, trace.TypeVideo: 4,
		trace.TypeAck: 5, trace.TypeMessage: 13, trace.TypeRTCP: 14, trace.TypeRTP: 15, trace.TypeTelnet: 26,
		trace.TypeFTP: 27, trace.TypePareto: 28, trace.TypeExp: 29, trace.TypeHTTP: 31, trace.TypeDSR: 37,
		trace.TypePing: 44,
	}[t]
}
