package tcp

// An expiry is what the sender was doing when its timer ran out.
type expiry uint8

const (
	lostData         expiry = iota
	lostAfterEcho           // the echo has lowered the threshold already
	idleAsIfLost            // nothing is in flight, but RestartWhenIdle treats it as a loss
	idleGently              // the same, under GentleRestart
	idleKeepingCwnd         // without RestartWhenIdle
	idleKeepingTimer        // the same, under GentleRestart
)

func (s *Sender) classifyExpiry() expiry {
	switch {
	case !s.idle():
		if s.Acked.value < s.Highest.value && s.lastCut == byEcho {
			return lostAfterEcho
		}
		return lostData
	case s.RestartWhenIdle && s.GentleRestart:
		return idleGently
	case s.RestartWhenIdle:
		return idleAsIfLost
	case s.GentleRestart:
		return idleKeepingTimer
	}
	return idleKeepingCwnd
}

// A remedy is the answer to an expiry.
type remedy struct {
	cut              reduction
	counted, backOff bool
}

func (e expiry) remedy() remedy {
	return [...]remedy{
		lostData:         {cut: halveAndRestart, counted: true, backOff: true},
		lostAfterEcho:    {cut: restartOnly, backOff: true},
		idleAsIfLost:     {cut: halveAndRestart, counted: true, backOff: true},
		idleGently:       {cut: idleRestart},
		idleKeepingCwnd:  {cut: noCut, backOff: true},
		idleKeepingTimer: {cut: noCut},
	}[e]
}

func (common) onTimeout(s *Sender) {
	r := s.classifyExpiry().remedy()
	s.lastCut = byTimeout
	s.Cwnd.raiseTo(1)
	if r.counted {
		s.Timeouts.add(1)
	}
	if r.cut != noCut {
		s.recoverAt = s.Highest.value
		s.cut(r.cut)
		if s.Acked.value < 0 {
			s.distrustInitialWindow()
		}
	}
	if r.backOff {
		s.backOff(&s.Timing)
	}
	s.goBack()
	s.fill(s.MaxBurst)
}
