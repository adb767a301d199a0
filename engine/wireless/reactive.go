package wireless

import "ns2go/engine"

// leaveNotes tells each neighbour that can sense the frame of it, with as few events as will do.
//
// Power is estimated from the distance at the time of sending. Only where that leaves in doubt on
// which side of a threshold it falls is the model asked, for the time of arrival.
func (c *Channel) leaveNotes(t *transmission) {
	sender, frame, now, phy := t.sender, t.frame, &t.at, &t.sender.config.PHY
	falloff, estimate := c.falloff(sender)
	tolerance := c.powerTolerance()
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
		s.at.Time, s.at.Seq = now.Time+n.Delay, t.seq+uint64(i)*t.step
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
