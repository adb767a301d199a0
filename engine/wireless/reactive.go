package wireless

import (
	"ns2go/engine"
	"ns2go/engine/propagation"
)

// touching is the distance in metres below which a falloff curve is not to be trusted.
const touching = 1e-3

// leaveNotes tells each neighbour that can sense the frame of it, with as few events as will do.
//
// Power is estimated from the distance at the time of sending. Only where that leaves in doubt on
// which side of a threshold it falls is the model asked, for the time of arrival.
func (c *Channel) leaveNotes(sender *Radio, frame *engine.Packet, now *engine.Order) {
	seq, step := sender.node.Sequence(len(c.neighbours))
	phy := &sender.config.PHY
	c.path = phy.path(phy)
	falloff := phy.Model.(propagation.Deterministic).Falloff(&c.path)
	estimate, tolerance := c.alike && c.field.Flat(), c.powerTolerance()
	unheard, sensed := phy.SenseThreshold*(1-tolerance), phy.SenseThreshold*(1+tolerance)
	garbled, clearly := phy.ReceiveThreshold*(1-tolerance), phy.ReceiveThreshold*(1+tolerance)

	// With per-node streams another radio's event can have this very order, and must get its turn.
	past := *now
	past.Seq--
	s := signal{at: now.Then(0), airtime: frame.MAC.Airtime, sender: sender.id, reserve: frame.MAC.Duration}
	for i := range c.neighbours {
		n := &c.neighbours[i]
		s.power = falloff.At(n.Distance)
		if estimate && s.power < unheard {
			continue
		}
		r := c.radios[n.ID]
		s.at.Time, s.at.Seq = now.Time+n.Delay, seq+uint64(i)*step
		s.intact = s.power > clearly
		if !estimate || s.power <= sensed || s.power >= garbled && !s.intact || n.Distance < touching {
			s.power = c.powerAt(s.at.Time, sender, r)
			if s.power < r.config.PHY.SenseThreshold {
				continue
			}
			s.intact = !(s.power < r.config.PHY.ReceiveThreshold)
		}
		s.intact = s.intact && !frame.Corrupt
		r.catchUp(&past)
		if s.intact && r.concerns(frame) {
			r.expect(s, frame)
		} else {
			r.note(&s)
			if now.Time <= r.watchUntil {
				r.watchOverlaps()
			}
		}
	}
}

// expect notes a frame that the radio must act on when it ends.
func (r *Radio) expect(s signal, frame *engine.Packet) {
	s.frame = frame
	r.note(&s)
	frame.Holders++
	end := s.at.Then(s.airtime)
	r.node.At(&end, r, engine.Event{Kind: look, Packet: frame})
	if r.node.Tracing.MAC {
		r.watchUntil = max(r.watchUntil, end.Time)
		r.watchOverlaps()
	}
}

// watchOverlaps looks at each arrival that may cause a collision, which the trace has to show then.
func (r *Radio) watchOverlaps() {
	if r.rx == rxIdle && len(r.later) == 0 {
		return
	}
	r.node.At(&r.next.at, r, engine.Event{Kind: look})
	for i := range r.later {
		r.node.At(&r.later[i].at, r, engine.Event{Kind: look})
	}
}

// powerAt returns the power that the model gives for where two radios are at time t.
func (c *Channel) powerAt(t float64, sender, receiver *Radio) float64 {
	return c.power(sender, c.field.Predict(sender.id, t), receiver, c.field.Predict(receiver.id, t))
}

// powerTolerance bounds the relative error of a ratio of two estimated powers. While a signal
// travels, distance changes by at most twice speed/c of itself, and power by four times that.
func (c *Channel) powerTolerance() float64 {
	return 1e-9 + float64(20*c.field.TopSpeed()/propagation.LightSpeed)
}
