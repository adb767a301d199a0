package tcp

import "math"

// roundTrips times one segment at a time on a clock that only shows whole ticks.
type roundTrips struct {
	phase   float64 // of the ticks
	rto     float64 // before backoff and limits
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

// Shifts come from settings, so they are masked as the hardware masks them.
func shiftUp(v, bits int) int   { return int(int32(v) << (bits & 31)) }
func shiftDown(v, bits int) int { return v >> (bits & 31) }

func (s *Sender) resetEstimate() {
	s.RTT.Set(0)
	s.MeanRTT.Set(shiftUp(int(float64(s.InitialRTT)/s.Tick), s.MeanBits))
	s.Deviation.Set(shiftUp(int(float64(s.InitialDeviation)/s.Tick), s.DeviationBits))
	s.Backoff.Set(1)
	s.clock.rto, s.clock.segment = s.InitialRTO, -1
}

// WholeMeanRTT returns MeanRTT in whole ticks.
func (s *Sender) WholeMeanRTT() int { return shiftDown(s.MeanRTT.value, s.MeanBits) }

// measure learns what a new acknowledgement tells of the round trip.
func (s *Sender) measure(a *ack) {
	now := s.now()
	if s.Timestamps {
		s.smooth(int((now-a.header.Echo)/s.Tick + 0.5))
		if s.TimestampsEndBackoff {
			s.endBackoff(a)
		}
	}
	if !s.clock.stop(a.seq) {
		return
	}
	s.endBackoff(a)
	if !s.Timestamps {
		// The start is recomputed from elapsed because its rounding can move a tick.
		elapsed := now - s.clock.sentAt
		intoTick := math.Mod(now-elapsed+s.clock.phase, s.Tick)
		s.smooth(int((elapsed + intoTick) / s.Tick))
	}
}

// smooth is Jacobson's fixed-point estimator, with ns-2's 16-bit error term.
func (s *Sender) smooth(ticks int) {
	s.RTT.Set(ticks)
	s.RTT.raiseTo(1)
	if s.MeanRTT.value == 0 {
		s.MeanRTT.Set(shiftUp(s.RTT.value, s.MeanBits))
		s.Deviation.Set(shiftUp(s.RTT.value, s.DeviationBits-1))
	} else {
		miss := int16(s.RTT.value - s.WholeMeanRTT())
		s.MeanRTT.add(int(miss))
		s.MeanRTT.raiseTo(1)
		s.Deviation.add(int(max(miss, -miss) - int16(shiftDown(s.Deviation.value, s.DeviationBits))))
		s.Deviation.raiseTo(1)
	}
	margin := shiftUp(s.Deviation.value, s.DeviationShift+s.MeanBits-s.DeviationBits)
	s.clock.rto = float64(shiftDown(s.MeanRTT.value+margin, s.MeanBits)) * s.Tick
}

func (s *Sender) timeout() float64 {
	rto, backoff := s.clock.rto, float64(s.Backoff.value)
	if s.BackOffFromMinimum {
		rto = max(rto, s.MinRTO) * backoff
	} else {
		rto = max(rto*backoff, s.MinRTO)
	}
	return max(min(rto, s.MaxRTO), 2*s.Tick)
}

func (s *Sender) backOff() {
	if s.Backoff.value < 64 || s.BackOffFromMinimum && s.timeout() < s.MaxRTO {
		s.Backoff.Set(shiftUp(s.Backoff.value, 1))
	}
	if s.Backoff.value > 8 {
		// After so many timeouts the mean is worthless; the next sample replaces it.
		s.Deviation.add(s.WholeMeanRTT())
		s.MeanRTT.Set(0)
	}
}

func (s *Sender) endBackoff(a *ack) {
	if !s.ecn.agreed || !s.ecn.backingOff || !a.echoesCongestion() {
		s.Backoff.Set(1)
		s.ecn.backingOff = false
	}
}

func (s *Sender) restartTimer() { s.retransmit.Start(s.Node(), s.timeout(), s, retransmitDue) }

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
