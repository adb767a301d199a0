// Package ideal stands in for the radios of a simulation with links that never collide. A packet
// reaches every node in range after its air time, in one event and with no MAC.
//
// That is enough to bring routing tables to a likely state at a small part of the cost, which is
// what a time-parallel segment needs of its history. It is no model of performance.
package ideal

import (
	"math"

	"ns2go/engine"
	"ns2go/engine/wireless"
)

// Times in seconds.
const (
	mapLife    = 0.25  // for which positions may be out of date
	accessTime = 0.001 // stands for backoff, preamble and handshake
	maxBacklog = 0.25  // a link loses what it cannot start to send within this
)

// A Network is the ideal links of one simulation. All are on one channel.
type Network struct {
	sim      *engine.Simulation
	links    []*link // by node; nil where there is no radio
	places   []place
	mappedAt float64
}

type place struct{ x, y, z float64 }

// Install gives an ideal link to each node of sim that has a radio.
func Install(sim *engine.Simulation) *Network {
	count := len(sim.Nodes())
	n := &Network{sim: sim, links: make([]*link, count), places: make([]place, count), mappedAt: math.Inf(-1)}
	for id, node := range sim.Nodes() {
		if radio, ok := node.Link.(*wireless.Radio); ok {
			reach := radio.Reach()
			n.links[id] = &link{
				Link: radio, radio: radio, network: n, node: node, reachSquared: reach * reach,
				rate: radio.Config().MAC.DataRate, listedAt: -1, introduced: map[int32]bool{},
			}
			node.Link = n.links[id]
		}
	}
	return n
}

// Remove gives the nodes their radios back. Packets already sent still arrive.
func (n *Network) Remove() {
	for _, l := range n.links {
		if l != nil {
			l.node.Link = l.radio
		}
	}
}

func (n *Network) refreshMap() {
	if now := n.sim.Now(); now >= n.mappedAt+mapLife {
		n.mappedAt = now
		for id, l := range n.links {
			if l != nil {
				p := &n.places[id]
				p.x, p.y, p.z = l.node.Position.Locate()
			}
		}
	}
}

type link struct {
	engine.Link // for the queue, which stays empty, and the address

	radio        *wireless.Radio
	network      *Network
	node         *engine.Node
	reachSquared float64
	rate         float64
	busyUntil    float64
	neighbours   []*link
	listedAt     float64
	introduced   map[int32]bool
}

// Send implements engine.Link.
func (l *link) Send(p *engine.Packet) {
	now := l.node.Now()
	if l.busyUntil > now+maxBacklog {
		l.node.Free(p)
		return
	}
	l.busyUntil = max(l.busyUntil, now) + accessTime + float64(8*p.Size)/l.rate
	l.node.After(l.busyUntil-now, l, engine.Event{Packet: p})
}

// EventName implements engine.EventNamer.
func (*link) EventName(uint8) string { return "ideal link" }

// Handle delivers a packet.
func (l *link) Handle(e engine.Event) {
	p, next := e.Packet, e.Packet.NextHop
	if p.HopKind == engine.ToDestination {
		next = p.Dst.Node
	}
	l.network.refreshMap()
	p.MAC.Transmitter, p.MAC.Receiver = l.Hardware(), engine.Broadcast
	if next == engine.Broadcast {
		p.Forwards++
		for _, neighbour := range l.inRange() {
			neighbour.node.Receive(l.node.Copy(p))
		}
		l.node.Free(p)
	} else if receiver := l.find(next, p.HopKind); receiver != nil {
		l.unicast(p, receiver)
	} else if router, ok := l.node.Router.(engine.FailureHandler); ok && p.ReportFailure {
		router.LinkFailed(p, engine.NoCTS)
	} else {
		l.node.Free(p)
	}
}

func (l *link) unicast(p *engine.Packet, receiver *link) {
	p.MAC.Receiver = receiver.Hardware()
	if p.HopKind != engine.ToHardware && !l.introduced[receiver.node.ID] {
		// Leave in the radios what an exchange of ARP messages would.
		l.learn(receiver)
		for _, neighbour := range l.inRange() {
			neighbour.learn(l)
		}
	}
	if _, listens := l.node.Router.(engine.Overhearer); listens {
		for _, neighbour := range l.inRange() {
			if router, ok := neighbour.node.Router.(engine.Overhearer); ok {
				router.Overhear(p)
			}
		}
	}
	p.Forwards++
	receiver.node.Receive(p)
}

// find returns the link of a next hop if it is in range.
func (l *link) find(next int32, kind engine.HopKind) *link {
	links := l.network.links
	if kind == engine.ToHardware {
		for _, neighbour := range l.inRange() {
			if neighbour.Hardware() == next {
				return neighbour
			}
		}
	} else if next >= 0 && int(next) < len(links) && l.reaches(int(next)) {
		return links[next]
	}
	return nil
}

func (l *link) learn(other *link) {
	l.introduced[other.node.ID] = true
	l.radio.Introduce(other.node.ID, other.Hardware())
}

func (l *link) reaches(id int) bool {
	a, b := &l.network.places[l.node.ID], &l.network.places[id]
	dx, dy, dz := a.x-b.x, a.y-b.y, a.z-b.z
	other := l.network.links[id]
	return float64(dx*dx)+float64(dy*dy)+float64(dz*dz) <= l.reachSquared && other != nil && other != l
}

func (l *link) inRange() []*link {
	if l.listedAt != l.network.mappedAt {
		l.listedAt, l.neighbours = l.network.mappedAt, l.neighbours[:0]
		for id, other := range l.network.links {
			if l.reaches(id) {
				l.neighbours = append(l.neighbours, other)
			}
		}
	}
	return l.neighbours
}
