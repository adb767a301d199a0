// Package testnet joins routers by perfect links, so that tests can exercise a protocol alone.
package testnet

import (
	"math"

	"ns2go/engine"
	"ns2go/trace"
)

// hopDelay is the time that every transmission takes.
const hopDelay = 0.001

// A Router is a protocol that has timers to start.
type Router interface {
	engine.Router
	Start()
}

// A Net is a graph of nodes that each have a sink on port 0.
type Net struct {
	Sim      *engine.Simulation
	Records  trace.Batch
	Warnings []string
	joined   map[[2]int32]bool
	ports    []*engine.Port
}

// New returns a started network with the given number of nodes and no links.
func New[R Router](nodes int, newRouter func(*engine.Node) R) *Net {
	net := &Net{joined: map[[2]int32]bool{}}
	warn := func(_, message string) { net.Warnings = append(net.Warnings, message) }
	net.Sim = engine.New(&engine.Output{Records: &net.Records, Warn: warn})
	for range nodes {
		n := net.Sim.AddNode()
		n.Tracing = engine.Tracing{Out: trace.MainOutput, Agent: true, Router: true}
		router := newRouter(n)
		n.Router, n.Link = router, &link{net: net, node: n}
		net.ports = append(net.ports, n.Open(0, sink{n}))
		router.Start()
	}
	return net
}

// Join links each node of a path to the next.
func (net *Net) Join(path ...int32) {
	for i := 1; i < len(path); i++ {
		net.joined[[2]int32{path[i-1], path[i]}], net.joined[[2]int32{path[i], path[i-1]}] = true, true
	}
}

// Cut removes a link.
func (net *Net) Cut(a, b int32) {
	delete(net.joined, [2]int32{a, b})
	delete(net.joined, [2]int32{b, a})
}

// Send has an agent send a CBR packet of 100 bytes now, and returns its id.
func (net *Net) Send(from, to int32) int32 {
	port := net.ports[from]
	p := port.Node().NewPacket()
	id := p.ID
	p.Type, p.Size, p.TTL, p.Src, p.Dst = trace.TypeCBR, 100, 32, port.Address, engine.Address{Node: to}
	port.Send(p)
	return id
}

// Run advances the clock by some seconds.
func (net *Net) Run(seconds float64) {
	net.Sim.After(seconds, halter{net.Sim}, engine.Event{})
	net.Sim.Run(math.Inf(1), math.MaxInt)
}

// Path returns the nodes that sent or forwarded a CBR packet, and then the one whose agent got it.
func (net *Net) Path(id int32) []int32 {
	var path []int32
	for _, r := range net.Records.Records {
		sent := r.Layer == trace.LayerRouter && (r.Event == trace.Send || r.Event == trace.Forward)
		if r.Type == trace.TypeCBR && r.UID == id && (sent || r.Layer == trace.LayerAgent && r.Event == trace.Receive) {
			path = append(path, r.Node)
		}
	}
	return path
}

// Count returns the number of records that match.
func (net *Net) Count(match func(*trace.Record) bool) int {
	count := 0
	for i := range net.Records.Records {
		if match(&net.Records.Records[i]) {
			count++
		}
	}
	return count
}

// Drops returns the number of packets dropped for a reason.
func (net *Net) Drops(why trace.Reason) int {
	return net.Count(func(r *trace.Record) bool { return r.Event == trace.Drop && r.Reason == why })
}

// Originated returns the number of AODV or AOMDV messages of a kind that a node has sent as their source.
func (net *Net) Originated(node int32, kind trace.AODVMessage) int {
	return net.Count(func(r *trace.Record) bool {
		return r.Node == node && r.Event == trace.Send && r.Type != trace.TypeCBR && r.AODV().Message == kind &&
			(kind != trace.AODVRequest || r.AODV().Src == node)
	})
}

type halter struct{ sim *engine.Simulation }

func (h halter) Handle(engine.Event) { h.sim.Halt() }

type sink struct{ node *engine.Node }

func (s sink) Receive(p *engine.Packet) { s.node.Free(p) }

type link struct {
	net  *Net
	node *engine.Node
}

func (l *link) Send(p *engine.Packet) { l.node.After(hopDelay, l, engine.Event{Packet: p}) }

func (l *link) Handle(e engine.Event) {
	p, to := e.Packet, e.Packet.NextHop
	if p.HopKind == engine.ToDestination {
		to = p.Dst.Node
	}
	if p.ReportFailure && !l.net.joined[[2]int32{l.node.ID, to}] {
		l.node.Router.(engine.FailureHandler).LinkFailed(p, engine.NoCTS)
		return
	}
	p.Forwards++
	for _, n := range l.net.Sim.Nodes() {
		if l.net.joined[[2]int32{l.node.ID, n.ID}] && (to == n.ID || to == engine.Broadcast) {
			n.Receive(n.Copy(p))
		}
	}
	l.node.Free(p)
}

func (l *link) Hardware() int32              { return l.node.ID }
func (l *link) Queue() engine.InterfaceQueue { return emptyQueue{} }

// emptyQueue has the one method that routers call.
type emptyQueue struct{ engine.InterfaceQueue }

func (emptyQueue) TakeVia(int32) *engine.Packet { return nil }
