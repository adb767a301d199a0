package analysis

import "ns2go/trace"

// role is what a packet is for.
type role uint8

const (
	roleOther role = iota // TCP acknowledgements, ARP and MAC frames
	roleData
	roleRouting
)

// routerPort is where ns-2 attaches a mobile node's routing agent.
const routerPort = 255

func (a *Accumulator) roleOf(b *trace.Batch, r *trace.Record) role {
	switch r.Type {
	case trace.TypeAck, trace.TypeARP, trace.TypeRTS, trace.TypeCTS, trace.TypeMACAck, trace.TypeMAC, trace.TypeOtherMAC:
		return roleOther
	case trace.TypeAODV, trace.TypeAOMDV, trace.TypeDSR, trace.TypeTORA, trace.TypeIMEP, trace.TypeDV, trace.TypeLS:
		return roleRouting
	case trace.TypeMessage, trace.TypeUndefined:
		// DSDV shares its packet type with message-passing agents.
		if r.Kind == trace.KindWireless && r.SrcPort == routerPort {
			return roleRouting
		}
	case trace.TypeOther:
		// A protocol that we do not know, such as OLSR, routes unless agents send it.
		if r.Kind == trace.KindWireless && (r.SrcPort == routerPort || !a.agentTypes[b.TypeName(r)]) {
			return roleRouting
		}
	}
	return roleData
}
