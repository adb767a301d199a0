package transport

import (
	"ns2go/engine"
	"ns2go/trace"
)

// A LossListener hears of each gap in the sequence numbers of a flow.
type LossListener interface {
	Lost()
}

// A LossMonitor is a sink that counts what arrives and what is missing.
type LossMonitor struct {
	Endpoint
	Packets, Bytes, Lost int32
	// Expected is the next sequence number, or -1 to accept any.
	Expected    int32
	LastArrival float64
	Listener    LossListener // may be nil
}

// NewLossMonitor returns a monitor that expects the sequence to start at 0.
func NewLossMonitor(sim *engine.Simulation) *LossMonitor {
	return &LossMonitor{Endpoint: NewEndpoint(sim, trace.TypeUndefined, 0)}
}

// Receive implements [engine.Receiver].
func (m *LossMonitor) Receive(p *engine.Packet) {
	seq := HeaderOf(p).Datagram
	m.Packets++
	m.Bytes += p.Size
	m.Free(p)
	if m.Expected >= 0 && seq > m.Expected {
		m.Lost += seq - m.Expected
		if m.Listener != nil {
			m.Listener.Lost()
		}
	}
	m.Expected, m.LastArrival = seq+1, m.Simulation().Now()
}
