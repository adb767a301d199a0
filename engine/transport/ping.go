package transport

import (
	"ns2go/engine"
	"ns2go/trace"
)

// A Probe is a ping packet as its receiver sees it.
type Probe struct {
	From    engine.Address
	IsReply bool
	Seq     int
	// Asked and Answered are the times at which a request and its reply were sent.
	Asked, Answered float64
}

// A PingListener hears of the packets that reach a [Ping].
type PingListener interface {
	// Answered is called for a reply from the peer.
	Answered(reply Probe)
	// Overheard is called for a broadcast request or reply.
	Overheard(probe Probe)
}

// Ping measures round trips, and answers the requests of others. As in ns-2, an
// answer goes to its own peer, whoever asked.
type Ping struct {
	Endpoint
	Listener PingListener // may be nil
	asked    int32
}

// NewPing returns a Ping agent with ns-2's defaults.
func NewPing(sim *engine.Simulation) *Ping {
	return &Ping{Endpoint: NewEndpoint(sim, trace.TypePing, 64)}
}

// Ask sends a request to the peer.
func (a *Ping) Ask() {
	a.asked++
	a.emit(a.Peer, Header{Probe: a.asked - 1, SentAt: a.Simulation().Now()})
}

// AskAll broadcasts a request to the agents on the same port of nodes in range.
func (a *Ping) AskAll() { a.emit(a.everyone(), Header{}) }

func (a *Ping) everyone() engine.Address {
	return engine.Address{Node: engine.Broadcast, Port: a.Local.Port}
}

func (a *Ping) emit(to engine.Address, h Header) {
	if a.Ready() {
		p := a.NewPacket()
		p.Dst, *HeaderOf(p) = to, h
		a.Transmit(p)
	}
}

// Receive implements [engine.Receiver].
func (a *Ping) Receive(p *engine.Packet) {
	h, broadcast := HeaderOf(p), p.Dst.Node == engine.Broadcast
	probe := Probe{From: p.Src, IsReply: h.IsReply, Seq: int(h.Probe), Asked: h.Echo, Answered: h.SentAt}
	answer := Header{IsReply: true, Probe: h.Probe, Echo: h.SentAt, SentAt: a.Simulation().Now()}
	a.Free(p)
	switch {
	case a.Listener == nil:
	case broadcast:
		a.Listener.Overheard(probe)
	case probe.IsReply:
		a.Listener.Answered(probe)
	}
	switch {
	case probe.IsReply:
	case broadcast:
		a.emit(a.everyone(), answer)
	default:
		a.emit(a.Peer, answer)
	}
}
