package wireless

import "ns2go/engine"

// startBackoff draws a countdown that begins lead seconds from now if the medium is idle.
func (r *Radio) startBackoff(lead float64) {
	now := r.node.Simulation().Current()
	r.left = r.drawSlots()
	r.backoff = backoffPaused
	if r.idle(now.Time) {
		r.runBackoff(now, lead)
	}
}

func (r *Radio) drawSlots() float64 {
	return float64(float64(r.node.Random().Int()%r.dcf.window) * r.slot)
}

func (r *Radio) runBackoff(cause *engine.Order, lead float64) {
	r.backoff, r.started, r.lead = backoffRunning, cause.Time, lead
	r.setTimer(&r.expiry, cause, r.left+lead)
}

// pauseBackoff takes the whole slots that have passed off the countdown.
func (c *carrier) pauseBackoff(now float64) {
	c.backoff = backoffPaused
	if slots := int64((now - (c.started + c.lead)) / c.slot); slots > 0 {
		c.left -= float64(float64(slots) * c.slot)
	}
}

// steerBackoff runs the countdown if the medium is idle at cause, and pauses it if not.
func (r *Radio) steerBackoff(cause *engine.Order) {
	switch {
	case r.backoff == backoffPaused && r.idle(cause.Time):
		r.runBackoff(cause, r.difs)
	case r.backoff == backoffRunning && !r.idle(cause.Time):
		r.pauseBackoff(cause.Time)
	}
}

// planWake makes sure that a radio with a packet to send looks no later than its backoff can end.
// Signals only ever put that moment off, so they need not move the timer.
func (r *Radio) planWake() {
	if r.channel.interference != nil {
		r.planSensing(r.node.Simulation().Current())
		return
	}
	if r.backoff == backoffOff || r.dcf.packet == nil || r.sending || r.channel.conventional {
		return
	}
	end := r.expiry
	if r.backoff == backoffPaused {
		quiet := r.earliestQuiet()
		end = quiet.Then(r.left + r.difs)
	}
	r.wakeBy(end)
}

func (r *Radio) wakeBy(at engine.Order) {
	if d := &r.dcf; !d.wake.Pending() || at.Before(&d.wakeAt) {
		d.wakeAt = at
		d.wake.StartAt(at)
	}
}

// earliestQuiet returns the first moment at which a busy medium can be idle again.
func (c *carrier) earliestQuiet() engine.Order {
	if c.rx == rxIdle {
		return c.nav
	}
	quiet, s := c.locked.at, &c.locked
	if !s.at.Before(&c.txEnd) {
		wait := c.eifs
		if c.rx == rxLocked && s.intact {
			wait = min(wait, seconds(s.reserve))
			if s.frame != nil {
				wait = 0
			}
		}
		if quiet.Time+wait > quiet.Time {
			quiet = quiet.Then(wait)
		}
	}
	if c.nav.Time > quiet.Time {
		return c.nav
	}
	return quiet
}
