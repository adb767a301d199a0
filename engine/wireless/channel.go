package wireless

import (
	"math"

	"ns2go/engine"
	"ns2go/engine/mobility"
	"ns2go/engine/propagation"
	"ns2go/engine/rng"
)

// reachMargin is added to the carrier-sense range to give the box in which a frame is offered.
const reachMargin = 5

// A Channel carries frames between the radios attached to it.
type Channel struct {
	*roster
	counts    Counts
	finder    *mobility.Finder // nil unless positions are closed forms
	region    *Region          // nil unless the run is partitioned
	own       []bool           // for each radio, whether it is in the region
	savedIn   []uint32         // for each radio, the epoch of the region's journal that has it
	tolerance float64          // powerTolerance at the last frame
	fade      rng.Stream       // see spread
	announced bool             // each arrival of the last frame has its event
	warmed    float64          // see warm
	query     mobility.Query
	path      propagation.Path // here so that asking a model allocates nothing
}

// roster is the part of a channel that no frame changes, and that partitions share.
type roster struct {
	medium       *Medium
	field        *mobility.Field
	radios       []*Radio
	conventional bool
	interference *Interference

	// What survey finds.
	surveyed bool
	eager    bool // arrivals draw random numbers or energy, so each needs its event
	fades    bool // some radio's model draws random numbers
	alike    bool // the radios differ in nothing that affects reception
	// unhurried says that every radio waits, listening, for longer than a signal travels before it sends.
	unhurried bool
	height    float64 // of the highest antenna
}

// NewChannel returns a channel with no radios.
func (m *Medium) NewChannel() *Channel {
	closedForm := m.sim.PerNodeStreams() || m.options.Interference != nil
	c := &Channel{roster: &roster{
		medium: m, field: mobility.NewField(closedForm),
		conventional: m.options.Conventional, interference: m.options.Interference,
	}}
	if closedForm {
		c.finder = c.field.NewFinder()
	}
	m.channels = append(m.channels, c)
	return c
}

// Changed tells the channel that a node on it has been given a battery or a router since the last
// frame was sent.
func (c *Channel) Changed() { c.surveyed = false }

func (c *roster) survey() {
	c.surveyed, c.eager, c.fades, c.alike, c.height = true, c.conventional, false, true, 0
	for _, r := range c.radios {
		phy, usual := r.config.PHY, &c.radios[0].config.PHY
		_, deterministic := phy.Model.(propagation.Deterministic)
		c.fades = c.fades || !deterministic
		c.eager = c.eager || c.fades || r.node.Battery != nil || r.config.Incoming != nil
		phy.TransmitPower, phy.CaptureRatio = usual.TransmitPower, usual.CaptureRatio
		c.alike = c.alike && deterministic && phy == *usual
		c.height = max(c.height, phy.Antenna.Z)
		_, r.overhear = r.node.Router.(engine.Overhearer)
	}
	farthest, shortestWait := 0.0, math.Inf(1)
	for _, r := range c.radios {
		r.emission = c.emissionOf(&r.config.PHY)
		farthest = max(farthest, r.emission.falloff.Distance(r.config.PHY.SenseThreshold))
		if shortestWait = min(shortestWait, r.difs); r.config.MAC.DeferWithoutBackoff {
			shortestWait = 0
		}
	}
	c.unhurried = 2*farthest/propagation.LightSpeed < shortestWait
}

// sweep finds the radios that a frame sent at that time is offered to.
func (c *Channel) sweep(sender *Radio, now float64) *mobility.Sweep {
	q := &c.query
	c.tolerance, c.announced = c.powerTolerance(), c.eager || c.field.Abreast(now)
	q.Sender, q.Time, q.Falloff, q.Floor = sender.id, now, sender.emission.falloff, math.Inf(-1)
	q.Radius = sender.emission.senseRange + reachMargin
	if c.interference != nil {
		q.Radius = sender.emission.senseRange * c.interference.Limit
	} else if !c.announced && c.estimable() {
		q.Floor = sender.config.PHY.SenseThreshold * (1 - c.tolerance)
	}
	if c.finder != nil {
		return c.finder.Around(q)
	}
	if c.medium.reach == 0 {
		c.medium.reach = q.Radius
	}
	q.Radius = c.medium.reach
	return c.field.Around(q, !c.announced)
}

// A transmission is a frame as it leaves its sender.
type transmission struct {
	sender    *Radio
	frame     *engine.Packet
	at        engine.Order
	seq, step uint64 // of its arrivals
	fadeKey   uint64 // see spread

	// leaveNotes keeps these at hand. An estimated power is certain to be sensed above sensed, to
	// be too weak to decode below garbled, and to be strong enough above clear.
	airtime                float64
	senderID               int32
	sensed, garbled, clear float64
}

// arrival sets at to the place in the run at which the frame reaches a listener.
func (t *transmission) arrival(at *engine.Order, l *mobility.Listener) {
	at.Time, at.Born, at.ParentBorn, at.GrandBorn = l.Arrival, t.at.Time, t.at.Born, t.at.ParentBorn
	at.Seq = t.seq + l.Turn*t.step
}

// transmit owns frame, and offers it to the radios around the sender.
func (c *Channel) transmit(sender *Radio, frame *engine.Packet) {
	if !c.surveyed {
		c.survey()
	}
	t := transmission{sender: sender, frame: frame}
	t.at.Set(sender.node.Simulation().Current())
	sweep := c.sweep(sender, t.at.Time)
	t.seq, t.step = sender.node.Sequence(sweep.Turns)
	if c.fades && c.interference != nil && c.medium.sim.PerNodeStreams() {
		t.fadeKey = uint64(sender.node.Random().Int()) << 32
	}
	c.counts.Frames++
	c.counts.Offers += uint64(sweep.Offered)
	if c.region != nil {
		c.region.confine(c, t, sweep)
	}
	frame.Holders = 1
	c.offer(&t, sweep)
	sender.release(frame)
}

func (c *Channel) offer(t *transmission, sweep *mobility.Sweep) {
	switch {
	case c.interference != nil:
		c.spread(t, sweep.Heard)
	case c.announced:
		var at engine.Order
		for i := range sweep.Heard {
			t.arrival(&at, &sweep.Heard[i])
			r := c.radios[sweep.Heard[i].ID]
			r.node.At(&at, r, engine.Event{Kind: signalArrives, Arg: t.sender.id, Packet: t.frame})
		}
		t.frame.Holders += int32(len(sweep.Heard))
	default:
		c.leaveNotes(t, sweep.Heard)
	}
}

// hear handles an arrival that has its own event. It has one hold on frame.
func (r *Radio) hear(frame *engine.Packet, sender *Radio) {
	power, now := 0.0, r.node.Now()
	if field := r.channel.field; r.powered() {
		to := field.Locate(r.id, now)
		power = r.channel.power(sender, field.Locate(sender.id, now), r, to)
	}
	s, frame := r.admit(frame, sender, power)
	if frame == nil {
		return
	}
	if s.frame != nil && r.node.Tracing.MAC {
		r.watchUntil = max(r.watchUntil, now+s.airtime) // the next frame may leave only a note
	}
	r.arrive(&s)
	if r.locked.frame == frame {
		r.node.At(&r.locked.at, r, engine.Event{Kind: look, Packet: frame})
	} else {
		r.release(frame)
	}
}

// admit takes a signal that arrives now through the PHY. It returns nil, having given up the hold
// on frame, if the MAC is not to know of it; else the frame that is now held.
func (r *Radio) admit(frame *engine.Packet, sender *Radio, power float64) (signal, *engine.Packet) {
	phy := &r.config.PHY
	if !r.powered() || power < phy.SenseThreshold {
		r.release(frame)
		return signal{}, nil
	}
	r.payToReceive(frame.MAC.Airtime)
	weak := power < phy.ReceiveThreshold
	if r.config.Incoming != nil {
		own := r.node.Copy(frame)
		r.release(frame)
		frame = own
		frame.Holders, frame.Corrupt = 1, frame.Corrupt || weak
		if !r.config.Incoming.Filter(frame) {
			return signal{}, nil
		}
	}
	s := signal{
		at: *r.node.Simulation().Current(), airtime: frame.MAC.Airtime, power: power, sender: sender.id,
		reserve: frame.MAC.Duration, intact: !weak && !frame.Corrupt,
	}
	if s.intact && r.concerns(frame) {
		s.frame = frame
	}
	return s, frame
}

// concerns reports whether the radio has more to do with a decodable frame than keep quiet.
func (c *carrier) concerns(frame *engine.Packet) bool {
	return c.addressed(frame) || c.overhear && !frame.Type.IsMAC()
}
