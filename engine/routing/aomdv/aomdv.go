// Package aomdv is Ad hoc On-demand Multipath Distance Vector routing as ns-2.35 does it: it keeps
// node-disjoint paths, uses the oldest until it breaks, and learns of broken links from missing
// hellos alone. docs/routing.md lists the departures from the published protocol.
package aomdv

import (
	"ns2go/engine"
	"ns2go/engine/internal/table"
	"ns2go/engine/routing/internal/ondemand"
	"ns2go/trace"
)

// Config holds the parameters of a router.
type Config struct {
	// MaxPaths limits the paths kept to one destination.
	MaxPaths int
	// MaxDetour is how many hops longer than the shortest path another may be.
	MaxDetour int
}

// DefaultConfig returns ns-2's values.
func DefaultConfig() Config { return Config{MaxPaths: 3, MaxDetour: 1} }

// A Router is one node's AOMDV.
type Router struct {
	// Config may be changed at any time.
	Config Config

	core     ondemand.Core
	routes   table.Table[int32, route]
	routesUp int
	// firstExpiry is no later than the expiry of any path of a route that is up.
	firstExpiry float64
	neighbours  []int32 // positions in routes, oldest first

	sweeper, greeter, watcher engine.Timer
}

const (
	sweepDue uint8 = iota
	helloDue
	neighboursDue
)

// New returns a router for n. Make it the node's Router, and call Start.
func New(n *engine.Node, config Config) *Router {
	r := &Router{Config: config, core: ondemand.NewCore(n, trace.TypeAOMDV)}
	r.sweeper, r.greeter, r.watcher = n.NewTimer(r, sweepDue), n.NewTimer(r, helloDue), n.NewTimer(r, neighboursDue)
	return r
}

// Start sets the router's timers going.
func (r *Router) Start() {
	r.core.Heard.Start(r.now())
	r.greet()
	r.checkNeighbours()
	r.sweep()
}

// Receive implements engine.Router.
func (r *Router) Receive(p *engine.Packet) {
	if p.Type != trace.TypeAOMDV {
		r.receiveData(p)
		return
	}
	p.TTL--
	passedOn := false
	switch m := ondemand.MessageOf(p); m.Kind {
	case trace.AODVRequest:
		passedOn = r.receiveRequest(p, m)
	case trace.AODVReply:
		passedOn = r.receiveReply(p, m)
	case trace.AODVHello:
		r.receiveHello(m)
	default:
		r.receiveError(p)
	}
	if !passedOn {
		r.core.Node.Free(p)
	}
}

// LinkFailed implements engine.FailureHandler. The route stays until hellos are missed.
func (r *Router) LinkFailed(p *engine.Packet, _ engine.Failure) { r.core.Drop(trace.ReasonCallback, p) }

// Handle implements engine.Handler.
func (r *Router) Handle(e engine.Event) {
	switch e.Kind {
	case sweepDue:
		r.sweep()
	case helloDue:
		r.greet()
	default:
		r.checkNeighbours()
	}
}

// EventName implements engine.EventNamer.
func (*Router) EventName(kind uint8) string {
	return [...]string{sweepDue: "AOMDV sweep", helloDue: "AOMDV hello", neighboursDue: "AOMDV neighbour check"}[kind]
}

// Describe implements engine.Describer.
func (r *Router) Describe(p *engine.Packet, record *trace.Record) { r.core.Describe(p, record) }

func (r *Router) now() float64 { return r.core.Node.Now() }

func (r *Router) receiveData(p *engine.Packet) {
	if !r.core.Admit(p, ondemand.IPHeaderBytes) {
		return
	}
	dst := p.Dst.Node
	if dst == engine.Broadcast {
		r.core.Broadcast(p, true)
		return
	}
	p.ReportFailure = true
	switch rt := r.routeTo(dst); {
	case rt.up:
		r.forward(p, rt)
	case r.core.IsOwn(p):
		r.core.Waiting.Add(p)
		r.ask(dst, rt)
	default:
		r.core.Refuse(p, rt.seq)
	}
}

// forward sends p along the first path of a route that is up, which that keeps alive.
func (r *Router) forward(p *engine.Packet, rt *route) {
	if !r.core.Survives(p) {
		return
	}
	first := &rt.paths[0]
	r.keepUntil(first, r.now()+ondemand.RouteLife)
	if !r.core.IsOwn(p) && ondemand.IsData(p) {
		rt.shared = true
	}
	r.core.Unicast(p, first.nextHop, 0)
}
