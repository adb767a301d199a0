// Package wireless is a mobile node's interface, from the link layer down to the shared channel:
// ARP, the interface queue, 802.11 DCF, the transceiver and its use of energy.
//
// The channel is reactive. Most listeners of a frame only have to keep quiet for it, so they get a
// note in their own state and no event; carrier.go works the notes off when the radio next looks.
// The conventional channel, with an event for each arrival and timer, gives the same trace.
package wireless

import (
	"ns2go/engine"
	"ns2go/engine/mobility"
)

// A Radio is a node's wireless interface. It implements engine.Link.
type Radio struct {
	carrier // first, as it is all that a passing frame touches

	node    *engine.Node
	channel *Channel `snapshot:"shared"`
	wake    alarm
	*station
}

// station is the rest of a radio. Keeping it apart packs the carriers of a large network into
// fewer pages.
type station struct {
	dcf      dcf
	id       int32 // in the channel
	mover    *mobility.Mover
	queue    engine.InterfaceQueue
	config   Config
	timing   timing
	emission emission
	arp      arpTable
	meter    meter
	air      air
}

// The kinds of event at a radio.
const (
	packetReady   uint8 = iota // the link layer has done with a packet
	signalArrives              // Arg is the sender
	look                       // something that shows may have happened; Packet, if set, is a frame that ends
	backoffMayEnd
	replyDue
	timeout
)

var eventNames = [...]string{
	packetReady: "link layer", signalArrives: "signal arrival", look: "signal end",
	backoffMayEnd: "backoff", replyDue: "interframe space", timeout: "frame timeout",
}

// Attach gives node a radio on the channel, at the origin, with a priority queue of 50 packets.
// The config must be valid.
func (c *Channel) Attach(node *engine.Node, config Config) *Radio {
	r := &Radio{node: node, channel: c, station: &station{id: int32(len(c.radios)), mover: mobility.NewMover(node, c.field)}}
	r.address = c.medium.nextAddress
	c.medium.nextAddress++
	c.radios = append(c.radios, r)
	r.queue = NewDropTail(node, 50, true)
	r.dcf = dcf{
		window: config.MAC.CWMin, sequence: 1, peers: node.Simulation().Hops.Nodes,
		pause: node.NewTimer(r, replyDue), limit: node.NewTimer(r, timeout),
	}
	r.meter.start(node.Now())
	node.Link, node.Position = r, r.mover
	r.Configure(config)
	return r
}

// Config returns the radio's settings.
func (r *Radio) Config() Config { return r.config }

// Configure changes the settings, at any time. The config must be valid.
func (r *Radio) Configure(config Config) {
	r.update()
	r.config, r.timing = config, newTiming(&config.MAC)
	r.eifs, r.difs, r.slot = seconds(micros(r.timing.eifs)), r.timing.difs, config.MAC.SlotTime
	r.exactEIFS, r.captureRatio = r.timing.eifs, config.PHY.CaptureRatio
	r.channel.surveyed = false
	r.planWake()
}

// Mover returns the node's body.
func (r *Radio) Mover() *mobility.Mover { return r.mover }

// Hardware implements engine.Link.
func (r *Radio) Hardware() int32 { return r.address }

// Queue implements engine.Link.
func (r *Radio) Queue() engine.InterfaceQueue { return r.queue }

// SetQueue replaces the interface queue, which should be empty.
func (r *Radio) SetQueue(q engine.InterfaceQueue) { r.queue = q }

// Reset drops the packets that wait in the queue and for ARP, as at the end of a run.
func (r *Radio) Reset() {
	r.queue.Reset()
	r.dropHeld()
}

// Handle implements engine.Handler.
func (r *Radio) Handle(e engine.Event) {
	switch e.Kind {
	case packetReady:
		if r.queue.Enqueue(e.Packet); r.dcf.occupied {
			return
		}
	case backoffMayEnd:
		if r.wake.event = (engine.EventID{}); r.sleepOn() {
			return
		}
	}
	r.update()
	switch e.Kind {
	case packetReady:
		r.takeNextPacket()
	case signalArrives:
		if c := r.channel; c.interference != nil {
			r.tryToLock(e.Packet, c.radios[e.Arg])
		} else {
			r.hear(e.Packet, c.radios[e.Arg])
		}
	case look:
		if e.Packet != nil {
			r.release(e.Packet)
		}
	case replyDue:
		r.sendAfterPause()
	case timeout:
		r.timedOut()
	}
	r.engaged = r.dcf.occupied || r.dcf.replyDue
	r.planWake()
}

// update brings the carrier up to the present event.
func (r *Radio) update() {
	r.aloof = false
	if now := r.node.Simulation().Current(); r.channel.interference != nil {
		r.sense(now)
	} else {
		if r.noted {
			r.skim(now.Time, r.channel.tolerance)
		}
		r.catchUp(now)
	}
}

// EventName implements engine.EventNamer.
func (*Radio) EventName(kind uint8) string { return eventNames[kind] }

// release gives up one hold on a shared frame.
func (r *Radio) release(frame *engine.Packet) {
	if frame.Holders--; frame.Holders <= 0 {
		r.node.Free(frame)
	}
}
