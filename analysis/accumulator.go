// Package analysis computes delivery, throughput, delay and the other metrics
// of an ns-2 trace in one streaming pass.
//
// An [Accumulator] takes batches of records, from a file or from a running
// simulation, and gives a [Result]. Its memory depends on the number of flows,
// nodes and links and on the packets that were sent and have not arrived, but
// not on the length of the trace.
package analysis

import (
	"math"

	"ns2go/trace"
)

// Options choose what an Accumulator measures. The zero value covers the whole trace.
type Options struct {
	// From and To, in seconds, limit the analysis to packets sent, and other
	// events that happen, in [From, To). A packet sent in that window counts as
	// received whenever it arrives. Nil leaves that end open.
	From, To *float64
	// Interval is the length in seconds of one row of a series. Zero chooses a
	// round length that gives at most 120 rows.
	Interval float64
	// InitialEnergy is the joules that each node started with, which no trace
	// records. Zero takes each node's first reading instead.
	InitialEnergy float64
	// Tracks records the paths of the nodes.
	Tracks bool
	// Progress is called by File with how much it has read of a total, which is 0 if unknown.
	Progress func(done, total int64)
}

// instant is a time in nanoseconds. No trace shows a finer one, and whole
// numbers put an event on the same side of a boundary on every machine.
type instant int64

const (
	second instant = 1e9
	never          = 1e9 * second
)

func instantOf(seconds float64) instant {
	if !(seconds > 0) {
		return 0
	}
	return instant(min(math.RoundToEven(seconds*1e9), float64(never-1000)))
}

// wiredInstant rounds to the microsecond, as a wired line does, so that a
// running simulation and its trace file give the same figures.
func wiredInstant(seconds float64) instant {
	return instantOf(math.Floor(float64(seconds*1e6)+0.5) / 1e6)
}

func (t instant) seconds() float64 { return float64(t) / 1e9 }

// An Accumulator gathers the metrics of one trace. It is a [trace.Sink].
type Accumulator struct {
	options  Options
	from, to instant

	ledger     ledger
	total      tally
	flows      []*flow
	flowIndex  map[flowKey]int32
	nodes      nodeSet
	links      map[linkKey]*link
	drops      map[dropKey]*dropCount
	series     timeline[bin]
	agentTypes map[string]bool // unknown packet types that agents have sent

	routingPackets, routingBytes int64
	// unmatched counts arrivals of packets that were never sent, in this trace.
	unmatched int64
	// latest is the time of the latest packet event of any kind.
	latest instant
	// disordered says that time has gone backwards.
	disordered bool
	seen       struct{ wireless, wired, agent, router bool }
}

// New returns an empty Accumulator.
func New(options Options) *Accumulator {
	if options.Interval > 0 {
		options.Interval = max(options.Interval, instant(1).seconds())
	}
	a := &Accumulator{
		options:    options,
		to:         never,
		flowIndex:  map[flowKey]int32{},
		links:      map[linkKey]*link{},
		drops:      map[dropKey]*dropCount{},
		agentTypes: map[string]bool{},
	}
	if options.From != nil {
		a.from = instantOf(*options.From)
	}
	if options.To != nil {
		a.to = instantOf(*options.To)
	}
	a.series = newTimeline[bin](a)
	return a
}

// WriteBatch is Add. It never fails.
func (a *Accumulator) WriteBatch(b *trace.Batch) error {
	a.Add(b)
	return nil
}

// Add takes the next records of the trace.
func (a *Accumulator) Add(b *trace.Batch) {
	for i := range b.Records {
		switch r := &b.Records[i]; r.Kind {
		case trace.KindWireless:
			a.addWireless(b, r)
		case trace.KindWired:
			a.addWired(b, r)
		case trace.KindEnergy:
			a.readEnergy(r, instantOf(r.Time))
		case trace.KindMovement:
			if a.options.Tracks {
				a.setCourse(r)
			}
		}
	}
}

func (a *Accumulator) inWindow(t instant) bool { return a.from <= t && t < a.to }

func (a *Accumulator) advance(now instant) {
	// The tolerance covers a file that mixes wired and wireless precision.
	if now < a.latest-second/1000 {
		a.disordered = true
	}
	a.latest = max(a.latest, now)
}

func (a *Accumulator) addWireless(b *trace.Batch, r *trace.Record) {
	now := instantOf(r.Time)
	a.advance(now)
	a.seen.wireless = true
	if r.Flags&trace.HasEnergy != 0 {
		a.readEnergy(r, now)
	}
	if a.options.Tracks && r.Flags&trace.HasPosition != 0 && a.inWindow(now) {
		x, y, _ := r.Position()
		a.nodes.get(r.Node).track.sight(Position{x, y})
	}
	switch {
	case r.Event == trace.Drop:
		a.drop(b, r, now)
	case r.Layer == trace.LayerAgent:
		a.addAgentEvent(b, r, now)
	case r.Layer == trace.LayerRouter:
		a.seen.router = true
		if r.Event == trace.Send || r.Event == trace.Forward {
			a.addRouterSend(b, r, now)
		}
	}
}

func (a *Accumulator) addAgentEvent(b *trace.Batch, r *trace.Record, now instant) {
	a.seen.agent = true
	if r.Event == trace.Send && r.Type == trace.TypeOther {
		a.agentTypes[b.TypeName(r)] = true
	}
	if a.roleOf(b, r) != roleData {
		return
	}
	switch r.Event {
	case trace.Send:
		a.send(b, r, now)
	case trace.Receive:
		a.receive(r, r.Node, now)
	}
}

func (a *Accumulator) addRouterSend(b *trace.Batch, r *trace.Record, now instant) {
	role := a.roleOf(b, r)
	if role == roleRouting {
		a.route(r, now)
	}
	if role != roleData || r.Event != trace.Forward {
		return
	}
	if a.inWindow(now) {
		a.nodes.get(r.Node).forwarded++
	}
	if !r.HasData() { // otherwise the packet carries its own count
		a.ledger.countRelay(r.UID)
	}
}

// addWired stands in for the agent lines that a wired trace lacks: a packet is
// sent when it first appears on a link from its source, and received when it
// leaves a link at its destination.
func (a *Accumulator) addWired(b *trace.Batch, r *trace.Record) {
	now := wiredInstant(r.Time)
	a.advance(now)
	a.seen.wired = true
	a.useLink(r, now)
	if r.Event == trace.Drop {
		a.drop(b, r, now)
	}
	switch role := a.roleOf(b, r); {
	case role == roleRouting && r.Event == trace.Enqueue:
		a.route(r, now)
	case role != roleData:
	case r.Event == trace.Receive && r.NextHop == r.Dst:
		a.receive(r, r.NextHop, now)
	case r.Event == trace.Receive:
		a.ledger.countRelay(r.UID)
	case r.Event == trace.Enqueue && r.Node != r.Src:
		if a.inWindow(now) {
			a.nodes.get(r.Node).forwarded++
		}
	// A link that is down drops a packet without queueing it.
	case (r.Event == trace.Enqueue || r.Event == trace.Drop) && r.Node == r.Src:
		if p, travelling := a.ledger.newest(r.UID); !travelling || a.flows[p.flow].key != flowKeyOf(r) {
			a.send(b, r, now)
		}
	}
}

func (a *Accumulator) route(r *trace.Record, now instant) {
	if a.inWindow(now) {
		a.routingPackets++
		a.routingBytes += int64(r.Size)
		a.nodes.get(r.Node).routing++
		a.series.at(now).routing++
	}
}

type dropKey struct{ layer, reason string }

type dropCount struct{ packets, data int64 }

func (a *Accumulator) drop(b *trace.Batch, r *trace.Record, now instant) {
	if !a.inWindow(now) {
		return
	}
	key := dropKey{r.Layer.String(), b.ReasonName(r)}
	if r.Kind == trace.KindWired {
		key.layer = "LINK"
	}
	count := a.drops[key]
	if count == nil {
		count = &dropCount{}
		a.drops[key] = count
	}
	count.packets++
	if a.roleOf(b, r) == roleData {
		count.data++
	}
	a.nodes.get(r.Node).drops++
	a.series.at(now).drops++
}
