package wireless

import (
	"math"

	"ns2go/engine"
	"ns2go/engine/mobility"
)

// leaveNotes tells each radio that can sense the frame of it, with as few events as will do.
//
// The listeners' powers are estimates, from the distance at the time of sending. Only where one
// leaves in doubt on which side of a threshold it falls is the model asked, for the time of arrival.
func (c *Channel) leaveNotes(t *transmission, heard []mobility.Listener) {
	phy := &t.sender.config.PHY
	t.airtime, t.senderID, t.sensed = t.frame.MAC.Airtime, t.sender.id, phy.SenseThreshold*(1+c.tolerance)
	t.garbled, t.clear = phy.ReceiveThreshold*(1-c.tolerance), phy.ReceiveThreshold*(1+c.tolerance)
	if !c.estimable() {
		t.sensed = math.Inf(1)
	}
	radios := c.radios
	if len(radios) > cachedRadios {
		c.warmed = warm(radios, heard)
	}
	for i := range heard {
		l := &heard[i]
		r := radios[l.ID]
		s := &r.next
		if l.Power >= t.garbled || l.Power <= t.sensed {
			c.leaveNote(t, l, r)
			continue
		}
		// The rest is leaveNote for a garbled signal, spelt out because it is most of a large run.
		// To an aloof radio, one that has ended makes no difference once another follows.
		if !r.aloof || s.at.Time+s.airtime >= t.at.Time {
			if t.at.Time <= r.watchUntil || r.noted && !r.skim(t.at.Time, c.tolerance) {
				c.leaveNote(t, l, r)
				continue
			}
			s.intact, r.noted = false, true
			r.aloof = r.backoff == backoffOff && !r.engaged && c.unhurried && (r.rx == rxIdle || r.locked.at.Time < t.at.Time)
			if s.frame != nil {
				s.frame = nil
			}
		}
		t.arrival(&s.at, l)
		s.airtime, s.power, s.sender = t.airtime, l.Power, t.senderID
	}
}

// cachedRadios is the size of network up to which warm costs more than it saves.
const cachedRadios = 2000

// warm reads the listeners' carriers in a loop with no branch to mispredict, so that the cache
// misses overlap. The result only keeps the reads from being optimised away.
func warm(radios []*Radio, heard []mobility.Listener) (sum float64) {
	for i := range heard {
		r := radios[heard[i].ID]
		sum += r.next.airtime + r.watchUntil + r.locked.at.Time + r.nav.Time + r.txEnd.Born
	}
	return sum
}

// leaveNote tells one radio of the frame.
func (c *Channel) leaveNote(t *transmission, l *mobility.Listener, r *Radio) {
	frame, power := t.frame, l.Power
	decodable := power > t.clear
	if power <= t.sensed || power >= t.garbled && !decodable || power > math.MaxFloat64 {
		if power = c.powerAt(l.Arrival, t.sender, r); power < r.config.PHY.SenseThreshold {
			return
		}
		decodable = power >= r.config.PHY.ReceiveThreshold
	}
	s := &r.next
	if r.aloof = false; r.noted && !r.skim(t.at.Time, c.tolerance) {
		// With per-node streams another radio's event can have this very order, and must get its turn.
		var past engine.Order
		past.Set(&t.at)
		past.Seq--
		if r.catchUp(&past); r.noted {
			r.later = append(r.later, signal{})
			s = &r.later[len(r.later)-1]
		}
	}
	t.arrival(&s.at, l)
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
	r.watch(&r.next)
	for i := range r.later {
		r.watch(&r.later[i])
	}
}

func (r *Radio) watch(s *signal) {
	// A partition may have run past a note by the time that it hears of another's frame.
	if s.at.Time >= r.node.Now() {
		r.node.At(&s.at, r, engine.Event{Kind: look})
	}
}

// skim is catchUp as far as the radio's only note, if that arrived before the present. All that
// shows has had its event by then, so skim has only the carrier to think of. It leaves ties, near
// things and the radio's own transmissions to catchUp, reporting false.
func (c *carrier) skim(before, tolerance float64) bool {
	s, locked := &c.next, &c.locked
	now, end := s.at.Time, locked.at.Time
	if c.aloof = false; now >= before || len(c.later) > 0 {
		return false
	}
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
