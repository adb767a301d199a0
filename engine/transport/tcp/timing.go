package tcp

import "math"

// roundTrips times one segment at a time on a clock that only shows whole ticks.
type roundTrips struct {
	phase   float64 // of the ticks
	running bool
	segment int
	sentAt  float64
}

// time starts timing a new segment unless one is being timed.
func (c *roundTrips) time(seq int, now float64) {
	if !c.running && seq > c.segment {
		c.segment, c.sentAt = seq, now
	}
	c.running = true
}

// stop ends the timing, and reports true, if acked covers the timed segment.
func (c *roundTrips) stop(acked int) bool {
	covered := c.running && acked >= c.segment
	c.running = c.running && !covered
	return covered
}

// ticksUntil returns how many ticks the clock has shown since the timed segment left.
func (c *roundTrips) ticksUntil(now, tick float64) int {
	// The start is recomputed from elapsed because its rounding can move a tick.
	elapsed := now - c.sentAt
	intoTick := math.Mod(now-elapsed+c.phase, tick)
	return int((elapsed + intoTick) / tick)
}

// WholeMeanRTT returns MeanRTT in whole ticks.
func (s *Sender) WholeMeanRTT() int { return scale(s.MeanBits).whole(s.MeanRTT.value) }

// measure learns what a new acknowledgement tells of the round trip.
func (s *Sender) measure(a *ack) {
	now := s.now()
	if s.Timestamps {
		s.learn(&s.Timing, int((now-a.header.Echo)/s.Tick+0.5))
		if s.TimestampsEndBackoff {
			s.endBackoff(a)
		}
	}
	if !s.clock.stop(a.seq) {
		return
	}
	s.endBackoff(a)
	if !s.Timestamps {
		s.learn(&s.Timing, s.clock.ticksUntil(now, s.Tick))
	}
}

func (s *Sender) endBackoff(a *ack) {
	if !s.ecn.agreed || !s.ecn.backingOff || !a.echoesCongestion() {
		s.Backoff.Set(1)
		s.ecn.backingOff = false
	}
}

func (s *Sender) restartTimer() { s.retransmit.Start(s.Node(), s.timeout(&s.Timing), s, retransmitDue) }

// abandonSample restarts the timer for a retransmission, whose acknowledgement
// would be ambiguous (Karn's rule).
func (s *Sender) abandonSample() {
	s.restartTimer()
	s.clock.running = false
}

// renewTimer restarts the timer after an acknowledgement, or stops it if nothing
// remains to wait for.
func (s *Sender) renewTimer(acked int) {
	if s.Next.value > acked || s.Highest.value > acked || s.Cwnd.value < 1 {
		s.restartTimer()
	} else {
		s.retransmit.Stop()
	}
}
