package engine

import (
	"math"

	"ns2go/engine/rng"
)

// This file is the seam through which randomness, packet ids and the order of simultaneous events
// reach a node. They come from counters that all nodes share, as in ns-2, or from the node's own.

// ownerBits is the room for a node's id in a sequence number.
const ownerBits = 22

// UsePerNodeStreams makes what happens at a node independent of what unrelated nodes do. The
// result is a valid run, but not ns-2's. It must be called before any node or event is added.
func (s *Simulation) UsePerNodeStreams() { s.perNode = true }

// PerNodeStreams reports whether UsePerNodeStreams was called.
func (s *Simulation) PerNodeStreams() bool { return s.perNode }

// ownStreams is a node's share of the seam.
type ownStreams struct {
	random  rng.Stream
	seeded  bool
	packets int32
	clock   uint64
}

// Random returns the stream that the node draws from.
func (n *Node) Random() *rng.Stream {
	if !n.sim.perNode {
		return &n.sim.Random
	}
	if !n.own.seeded {
		n.seed()
	}
	return &n.own.random
}

// seed derives the node's stream from the shared one, which only the script seeds and draws from.
func (n *Node) seed() {
	shared := n.sim.root.Random
	mix := rng.Mix(uint64(shared.Int())<<32 + uint64(n.ID) + 0x9e3779b97f4a7c15)
	n.own.seeded = true
	n.own.random = rng.New(int(1 + mix%(1<<31-2)))
	n.own.random.NextSubstream()
}

// NextPacketID takes an id that no other packet has.
func (n *Node) NextPacketID() int32 {
	if !n.sim.perNode {
		n.sim.LastPacketID++
		return n.sim.LastPacketID
	}
	n.own.packets++
	id := int64(n.own.packets-1)*int64(len(n.sim.root.nodes)) + int64(n.ID)
	if id > math.MaxInt32 {
		n.Warn("packet ids", "per-node packet ids have passed 2147483647 and start again; ids will repeat")
	}
	return int32(id & math.MaxInt32)
}

// Next takes the place of an event that the node schedules now to happen after delay.
func (n *Node) Next(delay float64) (at Order) {
	at.Follow(&n.sim.current, delay)
	at.Seq, _ = n.Sequence(1)
	return at
}

// Sequence takes sequence numbers for count events scheduled in a row: the first, and the step
// from each to the next. With per-node streams the step is zero, and node ids break the tie.
func (n *Node) Sequence(count int) (first, step uint64) {
	s := n.sim
	if s.perNode {
		return tick(&n.own.clock, s.current.Seq, n.ID), 0
	}
	s.seq += uint64(count)
	return s.seq - uint64(count) + 1, 1
}

// tick advances a Lamport clock past the cause's, so that an effect sorts after its cause
// whichever node has it.
func tick(clock *uint64, cause uint64, owner int32) uint64 {
	*clock = max(*clock, cause>>ownerBits) + 1
	return *clock<<ownerBits | uint64(owner-NoNode)
}
