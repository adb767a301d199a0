package wireless

import (
	"ns2go/engine"
	"ns2go/engine/mobility"
	"ns2go/engine/propagation"
)

// reachMargin is added to the carrier-sense range to give the box in which a frame is offered.
const reachMargin = 5

// Options choose how a Medium simulates.
type Options struct {
	// Conventional schedules an event for every arrival and carrier timer. It is slow, and is the
	// reference for the reactive channel.
	Conventional bool
}

// Counts are what a Medium has carried.
type Counts struct {
	Frames uint64
	// Offers counts pairs of a frame and a radio near enough to be told of it.
	Offers uint64
}

// A Medium is the air of one simulation: what its channels have in common.
type Medium struct {
	sim         *engine.Simulation
	options     Options
	counts      Counts
	nextAddress int32
	// reach is 0 until the first frame. ns-2 takes it from that frame's sender for all channels
	// and for good, even where other radios are stronger.
	reach float64
}

// NewMedium returns the medium for a simulation's radios.
func NewMedium(sim *engine.Simulation, options Options) *Medium {
	return &Medium{sim: sim, options: options}
}

// Counts returns the totals so far.
func (m *Medium) Counts() Counts { return m.counts }

// A Channel carries frames between the radios attached to it.
type Channel struct {
	medium       *Medium
	field        *mobility.Field
	radios       []*Radio
	conventional bool

	// What survey finds.
	surveyed bool
	eager    bool // arrivals draw random numbers or energy, so each needs its event
	alike    bool // the radios differ in nothing that affects reception

	neighbours []mobility.Neighbour
	path       propagation.Path // here so that asking a model allocates nothing
}

// NewChannel returns a channel with no radios.
func (m *Medium) NewChannel() *Channel {
	return &Channel{medium: m, field: mobility.NewField(m.sim.PerNodeStreams()), conventional: m.options.Conventional}
}

// Changed tells the channel that a node on it has been given a battery or a router since the last
// frame was sent.
func (c *Channel) Changed() { c.surveyed = false }

func (c *Channel) survey() {
	c.surveyed, c.eager, c.alike = true, c.conventional, true
	usual := c.radios[0].config.PHY
	for _, r := range c.radios {
		phy := r.config.PHY
		_, deterministic := phy.Model.(propagation.Deterministic)
		c.eager = c.eager || !deterministic || r.node.Battery != nil || r.config.Incoming != nil
		phy.TransmitPower, phy.CaptureRatio = usual.TransmitPower, usual.CaptureRatio
		c.alike = c.alike && phy == usual
		_, r.overhear = r.node.Router.(engine.Overhearer)
	}
}

func (c *Channel) reach(sender *Radio) float64 {
	m := c.medium
	if m.reach == 0 || m.sim.PerNodeStreams() {
		height := 0.0
		if c.alike {
			height = max(0, sender.config.PHY.Antenna.Z)
		} else {
			for _, r := range c.radios {
				height = max(height, r.config.PHY.Antenna.Z)
			}
		}
		phy := &sender.config.PHY
		path := phy.path(phy)
		m.reach = phy.Model.Range(&path, phy.SenseThreshold, height) + reachMargin
	}
	return m.reach
}

// transmit owns frame, and offers it to the radios around the sender.
func (c *Channel) transmit(sender *Radio, frame *engine.Packet) {
	if !c.surveyed {
		c.survey()
	}
	now := c.medium.sim.Current()
	c.neighbours = c.field.Around(sender.id, now.Time, c.reach(sender), c.neighbours[:0])
	c.medium.counts.Frames++
	c.medium.counts.Offers += uint64(len(c.neighbours))
	frame.Holders = 1
	if c.eager {
		c.scheduleArrivals(sender, frame, now)
	} else {
		c.field.Expect(sender.id, now.Time, c.neighbours)
		c.leaveNotes(sender, frame, now)
	}
	sender.release(frame)
}

func (c *Channel) scheduleArrivals(sender *Radio, frame *engine.Packet, now *engine.Order) {
	first, step := sender.node.Sequence(len(c.neighbours))
	for i, n := range c.neighbours {
		at := now.Then(n.Delay)
		at.Seq = first + uint64(i)*step
		r := c.radios[n.ID]
		r.node.At(&at, r, engine.Event{Kind: signalArrives, Arg: sender.id, Packet: frame})
	}
	frame.Holders += int32(len(c.neighbours))
}

// hear handles an arrival that has its own event. It has one hold on frame.
func (r *Radio) hear(frame *engine.Packet, sender *Radio) {
	if !r.powered() {
		r.release(frame)
		return
	}
	now, field, phy := r.node.Simulation().Current(), r.channel.field, &r.config.PHY
	to := field.Locate(r.id, now.Time)
	power := r.channel.power(sender, field.Locate(sender.id, now.Time), r, to)
	if power < phy.SenseThreshold {
		r.release(frame)
		return
	}
	r.payToReceive(frame.MAC.Airtime)
	weak := power < phy.ReceiveThreshold
	if r.config.Incoming != nil {
		own := r.node.Copy(frame)
		r.release(frame)
		frame = own
		frame.Holders, frame.Corrupt = 1, frame.Corrupt || weak
		if !r.config.Incoming.Filter(frame) {
			return
		}
	}
	s := signal{
		at: *now, airtime: frame.MAC.Airtime, power: power, sender: sender.id,
		reserve: frame.MAC.Duration, intact: !weak && !frame.Corrupt,
	}
	if s.intact && r.concerns(frame) {
		s.frame = frame
	}
	r.arrive(&s)
	if r.locked.frame == frame && r.locked.at.Born == now.Time {
		r.node.At(&r.locked.at, r, engine.Event{Kind: look, Packet: frame})
	} else {
		r.release(frame)
	}
}

// concerns reports whether the radio has more to do with a decodable frame than keep quiet.
func (c *carrier) concerns(frame *engine.Packet) bool {
	return c.addressed(frame) || c.overhear && !frame.Type.IsMAC()
}

// power asks the receiver's propagation model.
func (c *Channel) power(sender *Radio, from mobility.Point, receiver *Radio, to mobility.Point) float64 {
	path := &c.path
	*path = sender.config.PHY.path(&receiver.config.PHY)
	path.From.X, path.From.Y, path.From.Z = from.X, from.Y, from.Z
	path.To.X, path.To.Y, path.To.Z = to.X, to.Y, to.Z
	return receiver.config.PHY.Model.Received(path)
}
