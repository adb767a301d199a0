// Package loss damages packets on purpose, at random or by a pattern, on a link or at a radio.
package loss

import (
	"ns2go/engine"
	"ns2go/engine/rng"
	"ns2go/trace"
)

// A Unit is what a model's rates and lengths count.
type Unit uint8

// The units.
const (
	Packets Unit = iota
	Bytes
	Bits
	Seconds
)

// A Pattern decides which packets are hit.
type Pattern interface {
	// Hits is called once for each packet that reaches the model.
	Hits(m *Model, p *engine.Packet) bool
	// Restart is called when the model's link fails, or a MultiState leaves it.
	Restart()
}

// A Model marks the packets that its pattern hits as corrupt, and disposes of them.
type Model struct {
	Pattern Pattern
	Unit    Unit
	// A packet that is hit is marked as having met congestion if MarkECN is set, or else held for
	// Delay seconds if Hold is set, or else given to Drops. With none of them it just goes on.
	MarkECN, Hold bool
	Delay         float64
	Drops         engine.Receiver

	sim  *engine.Simulation
	node *engine.Node
	next engine.Receiver
}

// New returns a model that counts in packets.
func New(sim *engine.Simulation, pattern Pattern) *Model { return &Model{Pattern: pattern, sim: sim} }

// Place says at which node the model works, so that it draws from that node's stream.
func (m *Model) Place(node *engine.Node) { m.node = node }

func (m *Model) random() *rng.Stream {
	if m.node != nil {
		return m.node.Random()
	}
	return &m.sim.Random
}

// SetNext says who gets the packets that Receive lets through.
func (m *Model) SetNext(next engine.Receiver) { m.next = next }

// Next returns what SetNext was given.
func (m *Model) Next() engine.Receiver { return m.next }

// Receive is the model as a stage of a link.
func (m *Model) Receive(p *engine.Packet) {
	if m.Filter(p) && m.next != nil {
		m.next.Receive(p)
	}
}

// Filter reports whether p goes on now; if not, the model has taken it. Hold needs SetNext.
func (m *Model) Filter(p *engine.Packet) (keep bool) {
	if !m.Pattern.Hits(m, p) {
		return true
	}
	p.Corrupt = true
	switch {
	case m.MarkECN:
		p.Marks |= trace.MarkCongestion
	case m.Hold && m.next != nil:
		m.sim.After(m.Delay, m, engine.Event{Packet: p})
		return false
	case m.Drops != nil:
		m.Drops.Receive(p)
		return false
	}
	return true
}

// Handle releases a packet that was held.
func (m *Model) Handle(e engine.Event) { m.next.Receive(e.Packet) }

// length returns the size of p in the model's unit, which is not Seconds.
func (m *Model) length(p *engine.Packet) float64 {
	switch m.Unit {
	case Bytes:
		return float64(p.Size)
	case Bits:
		return 8 * float64(p.Size)
	}
	return 1
}
