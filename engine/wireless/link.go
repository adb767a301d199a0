package wireless

import (
	"slices"

	"ns2go/engine"
	"ns2go/engine/internal/table"
	"ns2go/trace"
)

const (
	etherIP  = 0x0800
	etherARP = 0x0806

	arpSize     = 28
	arpAttempts = 3
)

// arpTable never forgets, and holds one packet for each neighbour that has not answered.
type arpTable struct {
	table.Table[int32, arpEntry]
}

type arpEntry struct {
	held     *engine.Packet
	hardware int32
	requests uint8
	known    bool
}

func (t *arpTable) entry(node int32) *arpEntry {
	if entry := t.Find(node); entry != nil {
		return entry
	}
	return t.Add(node, arpEntry{})
}

// Introduce tells the radio a node's MAC address, as an ARP reply would.
func (r *Radio) Introduce(node, hardware int32) {
	entry := r.arp.entry(node)
	entry.hardware, entry.known = hardware, true
	if entry.held != nil {
		r.enqueueAfter(r.config.ARPDelay, hardware, entry.held)
		entry.held = nil
	}
}

// Send implements engine.Link.
func (r *Radio) Send(p *engine.Packet) {
	p.MAC.Transmitter, p.MAC.EtherType = r.address, etherIP
	next := p.NextHop
	if p.HopKind == engine.ToDestination {
		next = p.Dst.Node
	}
	if p.HopKind != engine.ToHardware && next != engine.Broadcast {
		entry := r.arp.entry(next)
		if !entry.known {
			r.resolve(next, entry, p)
			return
		}
		next = entry.hardware
	}
	r.enqueueAfter(r.config.LinkDelay, next, p)
}

func (r *Radio) enqueueAfter(delay float64, receiver int32, p *engine.Packet) {
	p.MAC.Receiver = receiver
	r.node.After(delay, r, engine.Event{Kind: packetReady, Packet: p})
}

// resolve holds p and asks for the node's address. There is no timer: each new packet asks again.
func (r *Radio) resolve(node int32, entry *arpEntry, p *engine.Packet) {
	earlier := entry.held
	if entry.requests >= arpAttempts {
		entry.requests, entry.held = 0, nil
		if earlier != nil {
			r.unresolved(earlier)
		}
		r.unresolved(p)
		return
	}
	entry.requests++
	entry.held = p
	if earlier != nil {
		r.node.Drop(engine.ARPDrop, trace.ReasonARP, earlier)
	}
	request := r.node.BlankPacket()
	request.Type, request.Size = trace.TypeARP, arpSize
	request.MAC.Transmitter, request.MAC.EtherType = r.address, etherARP
	*engine.RoutingHeader[trace.ARP](request) = trace.ARP{SenderMAC: r.address, Sender: r.node.ID, Target: node}
	r.enqueueAfter(r.config.ARPDelay, engine.Broadcast, request)
}

func (r *Radio) unresolved(p *engine.Packet) {
	if router := r.failureHandler(p); router != nil {
		router.LinkFailed(p, engine.NoARPReply)
	} else {
		r.node.Drop(engine.ARPDrop, trace.ReasonARP, p)
	}
}

// failureHandler returns who is to hear if p cannot be sent, or nil.
func (r *Radio) failureHandler(p *engine.Packet) engine.FailureHandler {
	if !p.ReportFailure {
		return nil
	}
	router, _ := r.node.Router.(engine.FailureHandler)
	return router
}

// passUp takes a packet from the MAC.
func (r *Radio) passUp(p *engine.Packet) {
	if p.Type != trace.TypeARP {
		r.node.ReceiveAfter(r.config.LinkDelay, p)
		return
	}
	message := engine.RoutingHeader[trace.ARP](p)
	r.Introduce(message.Sender, message.SenderMAC)
	if message.Reply || message.Target != r.node.ID {
		r.node.Free(p)
		return
	}
	*message = trace.ARP{
		Reply: true, SenderMAC: r.address, Sender: r.node.ID, TargetMAC: message.SenderMAC, Target: message.Sender,
	}
	p.MAC.Transmitter = r.address
	r.enqueueAfter(r.config.ARPDelay, message.TargetMAC, p)
}

func (r *Radio) dropHeld() {
	for i := range slices.Backward(r.arp.Rows) {
		if entry := &r.arp.Rows[i].Value; entry.held != nil {
			r.node.Drop(engine.ARPDrop, trace.ReasonEnd, entry.held)
			entry.held = nil
		}
	}
}
