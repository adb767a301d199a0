package dsr

import (
	"ns2go/engine"
	"ns2go/trace"
)

// maxNesting is how many errors of one kind a packet can carry.
const maxNesting = 3

// nest holds errors about errors: when a report cannot be delivered, the report of that failure
// wraps it. The outermost one is last.
type nest[T any] struct {
	items [maxNesting]T
	count uint8
}

// push reports whether there was room.
func (n *nest[T]) push(item T) bool {
	if n.count == maxNesting {
		return false
	}
	n.items[n.count] = item
	n.count++
	return true
}

// outer returns the zero T if there is no error.
func (n *nest[T]) outer() T { return n.items[max(n.count, 1)-1] }

// A breakReport tells a node that a link has failed.
type breakReport struct {
	tell addr
	link link
}

// A flowReport tells a flow's source that a node on the way did not know the flow.
type flowReport struct {
	ends endpoints
	id   flowID
}

// headerMagic tells a DSR header from whatever ARP or another protocol keeps in the same space.
const headerMagic = 0xd5a7

type header struct {
	route  route // empty if the packet travels by flow state
	cursor uint8 // where in route the receiver of the present hop is

	isRequest bool
	reach     uint8 // a request with more nodes on its route than this is not passed on
	isReply   bool
	namesFlow bool // if not, and route is empty, the packet belongs to its endpoints' newest flow
	opensFlow bool
	flow      flowID
	requestID int32

	breaks       nest[breakReport]
	reply        route
	lostFlows    nest[flowReport]
	lostDefaults nest[flowReport]
	magic        uint16
}

func headerOf(p *engine.Packet) *header { return engine.RoutingHeader[header](p) }

func (h *header) present() bool { return h.magic == headerMagic }

func (h *header) leaveFlow() { h.namesFlow, h.opensFlow = false, false }

// size returns the bytes that the header adds to a packet.
func (h *header) size() int32 {
	options := 16*int32(h.breaks.count) + 14*int32(h.lostFlows.count) + 12*int32(h.lostDefaults.count)
	if h.isRequest {
		options += 8
	}
	if h.isReply {
		options += 5 + 4*int32(h.reply.length)
	}
	if h.opensFlow {
		options += 4
	}
	// The fixed part takes the place of the first address, which is in the IP header.
	size := options + 4*int32(h.route.length)
	if options > 0 && h.route.length == 0 {
		size += 4
	}
	if h.namesFlow {
		size += 4
	}
	return (size + 3) &^ 3
}

// linkAfterCursor returns the link from self to the node after the cursor.
//
// Late check: for a packet pulled out of the interface queue the cursor has already moved on, so
// this names the wrong node, or whatever lies past the end of the route. ns-2 decides by it.
func (h *header) linkAfterCursor(self addr) link {
	if h.cursor+1 == maxHops {
		return link{self, addr(h.requestID)}
	}
	return link{self, h.route.hops[h.cursor+1]}
}

// Describe implements engine.Describer.
func (*Router) Describe(p *engine.Packet, record *trace.Record) {
	h := headerOf(p)
	if !h.present() {
		return
	}
	report := h.breaks.outer()
	record.SetDSR(trace.DSR{
		Addresses: int16(h.route.length),
		Request:   h.isRequest, RequestID: h.requestID,
		Reply: h.isReply, ReplyLength: int16(h.reply.length),
		ReplyFrom: int32(h.reply.hops[0]), ReplyTo: int32(h.reply.hops[max(h.reply.length, 1)-1]),
		Error: h.breaks.count > 0, Errors: int16(h.breaks.count),
		Tell: int32(report.tell), LinkFrom: int32(report.link.from), LinkTo: int32(report.link.to),
	})
}
