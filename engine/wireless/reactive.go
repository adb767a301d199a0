package wireless

import (
	"math"

	"ns2go/engine"
	"ns2go/engine/mobility"
)

// leaveNotes tells each radio that can sense the frame of it, with as few events as will do.
//
// The sweep's powers are estimates, from the distance at the time of sending. Only where one
// leaves in doubt on which side of a threshold it falls is the model asked, for the time of arrival.
func (c *Channel) leaveNotes(t *transmission, sweep *mobility.Sweep) {
	phy := &t.sender.config.PHY
	t.airtime, t.senderID, t.sensed = t.frame.MAC.Airtime, t.sender.id, phy.SenseThreshold*(1+c.tolerance)
	t.garbled, t.clear = phy.ReceiveThreshold*(1-c.tolerance), phy.ReceiveThreshold*(1+c.tolerance)
	if !c.estimable() {
		t.sensed = math.Inf(1)
	}
	now := t.at.Time
	for _, i := range c.supersede(t, sweep) {
		r, power := c.radios[sweep.IDs[i]], sweep.Power[i]
		s := &r.next
		if r.noted && (s.at.Time >= now || len(r.later) > 0 || !r.skim(c.tolerance)) ||
			power <= t.sensed || power >= t.garbled || now <= r.watchUntil {
			c.leaveNote(t, sweep, r, i)
			continue
		}
		// A bystander. This is leaveNote for it, spelt out because it is most of a large run.
		t.arrival(&s.at, sweep, i)
		s.airtime, s.power, s.sender, s.intact, r.noted = t.airtime, power, t.senderID, false, true
		r.aloof = r.backoff == backoffOff && !r.engaged && c.unhurried && (r.rx == rxIdle || r.locked.at.Time < now)
		if s.frame != nil {
			s.frame = nil
		}
	}
}

// supersede overwrites the notes of aloof radios, and returns the rest of the sweep. To a radio
// with nothing in hand, a garbled signal that has ended makes no difference once another follows.
func (c *Channel) supersede(t *transmission, sweep *mobility.Sweep) []int32 {
	heard, ids, radios, rest := sweep.Heard, sweep.IDs, c.radios, 0
	powers, arrivals := sweep.Power[:len(ids)], sweep.Arrival[:len(ids)]
	now, sensed, garbled := t.at.Time, t.sensed, t.garbled
	born, parentBorn, airtime := t.at.Born, t.at.ParentBorn, t.airtime
	for _, i := range heard {
		r, power := radios[ids[i]], powers[i]
		if s := &r.next; r.aloof && power < garbled && power > sensed && s.at.Time+s.airtime < now {
			s.at.Time, s.at.Born, s.at.ParentBorn, s.at.GrandBorn = arrivals[i], now, born, parentBorn
			s.at.Seq, s.airtime, s.power, s.sender = t.seq+sweep.Turn(i)*t.step, airtime, power, t.senderID
		} else {
			heard[rest] = i
			rest++
		}
	}
	return heard[:rest]
}

// leaveNote is the general case of leaveNotes, for one radio.
func (c *Channel) leaveNote(t *transmission, sweep *mobility.Sweep, r *Radio, i int32) {
	frame, power := t.frame, sweep.Power[i]
	decodable := power > t.clear
	if power <= t.sensed || power >= t.garbled && !decodable || power > math.MaxFloat64 {
		if power = c.powerAt(sweep.Arrival[i], t.sender, r); power < r.config.PHY.SenseThreshold {
			return
		}
		decodable = power >= r.config.PHY.ReceiveThreshold
	}
	s := &r.next
	if r.aloof = false; r.noted {
		// With per-node streams another radio's event can have this very order, and must get its turn.
		var past engine.Order
		past.Set(&t.at)
		past.Seq--
		if r.catchUp(&past); r.noted {
			r.later = append(r.later, signal{})
			s = &r.later[len(r.later)-1]
		}
	}
	t.arrival(&s.at, sweep, i)
	s.airtime, s.power, s.sender, s.reserve = t.airtime, power, t.senderID, frame.MAC.Duration
	s.intact, s.frame = decodable && !frame.Corrupt, nil
	if s.intact && r.concerns(frame) {
		s.frame = frame
		r.expect(s)
	}
	if r.noted {
		r.fileLastNote()
	}
	r.noted = true
	if t.at.Time <= r.watchUntil {
		r.watchOverlaps(t.at.Time)
	}
}

// expect schedules a look at the end of a frame that the radio must act on.
func (r *Radio) expect(s *signal) {
	s.frame.Holders++
	var end engine.Order
	end.Follow(&s.at, s.airtime)
	r.node.At(&end, r, engine.Event{Kind: look, Packet: s.frame})
	if r.node.Tracing.MAC && r.addressed(s.frame) {
		r.watchUntil = max(r.watchUntil, end.Time)
	}
}

// watchOverlaps looks at each arrival that may cause a collision, which the trace has to show then.
func (r *Radio) watchOverlaps(now float64) {
	if len(r.later) == 0 && (r.rx == rxIdle || r.locked.at.Time < now) {
		return
	}
	r.node.At(&r.next.at, r, engine.Event{Kind: look})
	for i := range r.later {
		r.node.At(&r.later[i].at, r, engine.Event{Kind: look})
	}
}

// skim is catchUp as far as the radio's only note, which must have arrived. All that shows has had
// its event by then, so skim has only the carrier to think of. It leaves ties, near things and the
// radio's own transmissions to catchUp, reporting false.
func (c *carrier) skim(tolerance float64) bool {
	s, locked := &c.next, &c.locked
	now, end := s.at.Time, locked.at.Time
	c.aloof = false
	if c.rx == rxIdle {
		if now <= c.txEnd.Time {
			return false
		}
		if c.backoff != backoffOff {
			c.skimBackoff(now)
		}
		c.rx = rxLocked
	} else if end == now || now <= c.txEnd.Time || end <= c.txEnd.Time {
		return false
	} else if end < now {
		wait := c.eifs
		if locked.intact && c.rx == rxLocked {
			wait = seconds(locked.reserve)
		}
		if end+wait > c.nav.Time {
			c.nav.Follow(&locked.at, wait)
			c.navRuns = true
		}
		if c.backoff != backoffOff {
			c.skimBackoff(now)
		}
		c.rx = rxLocked
	} else {
		needed := s.power * c.captureRatio
		if math.Abs(locked.power-needed) <= 2*tolerance*needed {
			return false
		}
		if c.noted = false; locked.power > needed {
			if wait := seconds(micros(c.exactEIFS + s.airtime)); now+wait > c.nav.Time {
				c.nav.Follow(&s.at, wait)
				c.navRuns = true
			}
			return true
		}
		if c.rx = rxCollided; s.airtime <= end-now {
			return true
		}
	}
	locked.at.Follow(&s.at, s.airtime)
	locked.take(s)
	c.noted = false
	return true
}

// skimBackoff counts down over a gap in the signals, from when the NAV ran out until now.
func (c *carrier) skimBackoff(now float64) {
	quiet, expiry := c.nav.Time, c.expiry.Time
	if c.backoff == backoffPaused {
		if quiet >= now || c.sending {
			return
		}
		c.started, c.lead, expiry = quiet, c.difs, quiet+(c.left+c.difs)
	}
	if expiry <= now {
		c.backoff = backoffOff
	} else {
		c.pauseBackoff(now)
	}
}
