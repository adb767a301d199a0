package tcp

// SACK recovers by selective acknowledgements: it estimates what is in flight,
// and fills the holes that the sink reports whenever that is below the window.
type SACK struct {
	common
	// DuplicateDivisor, if positive, raises the duplicates that signal a loss to
	// the window divided by it.
	DuplicateDivisor int
	// ResendOnPartial resends two segments for each partial acknowledgement.
	ResendOnPartial bool
	// CountLimited counts the segments of limited transmit as in flight.
	CountLimited bool
	// FlightFromWindow estimates the flight from the window, not from what was sent.
	FlightFromWindow bool

	board      scoreboard
	inFlight   int
	recovering bool
	timedOut   bool // duplicates are ignored until new data is acknowledged
	sawPartial bool
	nextForced int // the first segment that ResendOnPartial has not resent
}

func (k *SACK) reset(*Sender) { k.board.forget() }

func (k *SACK) onAck(s *Sender, a ack) {
	if !s.admit(&a) {
		return
	}
	release, wasRecovering := s.mayRelease(&a), k.recovering
	switch {
	case k.recovering:
		k.recover(s, &a)
	case a.seq > s.settled:
		k.sawPartial = false
		s.progress(&a)
		k.settle()
	case a.seq == s.settled && k.bringsNews(s, &a):
		s.Dups.add(1)
		if enough := k.duplicates(s); s.Dups.value == enough {
			k.begin(s)
		} else if s.Dups.value < enough {
			s.sendLimited()
		}
	}
	if release && (wasRecovering || s.Dups.value == 0) {
		s.fill(s.MaxBurst)
	}
}

func (k *SACK) settle() {
	k.timedOut = false
	k.board.forget()
}

// bringsNews reports whether a duplicate tells of data not known to have arrived.
// Only those count, so against a sink without SACK every loss ends in a timeout.
func (k *SACK) bringsNews(s *Sender, a *ack) bool {
	return !k.timedOut && k.board.record(s.Acked.value, &a.header)
}

func (k *SACK) duplicates(s *Sender) int {
	if k.DuplicateDivisor > 0 {
		return max(s.Duplicates, int(s.Cwnd.value)/k.DuplicateDivisor)
	}
	return s.Duplicates
}

func (k *SACK) begin(s *Sender) {
	v := s.judgeDuplicates()
	switch outstanding := s.Highest.value - s.Acked.value; {
	case v == oldNews:
		return
	case v == freshLoss && k.FlightFromWindow:
		k.inFlight = int(s.Cwnd.value) - k.duplicates(s)
	case s.LimitedTransmit && k.CountLimited:
		k.inFlight = outstanding - 1
	default:
		k.inFlight = outstanding - k.duplicates(s)
	}
	k.recovering = true
	k.board.resent(s.Acked.value + 1)
	if s.enterRecovery(v) {
		s.abandonSample()
		s.cut(halveBoth)
	}
	s.resendFirst()
}

func (k *SACK) recover(s *Sender, a *ack) {
	k.inFlight--
	switch {
	case a.seq >= s.recoverAt:
		s.recoverAt, k.recovering = 0, false
		s.accept(a)
		s.checkDone()
		k.settle()
	case a.seq > s.Acked.value:
		k.partial(s, a)
	case k.bringsNews(s, a) && s.Dups.value > 0:
		s.Dups.add(1)
	}
}

func (k *SACK) partial(s *Sender, a *ack) {
	s.Acked.Set(a.seq)
	k.board.record(a.seq, &a.header)
	if k.ResendOnPartial {
		k.force(s)
		k.force(s)
		k.inFlight++
		if k.sawPartial {
			return
		}
		k.sawPartial = true
	} else {
		k.inFlight-- // the lost original has left as well as its copy
	}
	s.renewTimer(a.seq)
	s.Backoff.Set(1)
}

// force sends the next missing segment, whatever the window.
func (k *SACK) force(s *Sender) {
	seq, _ := k.board.firstMissing(max(k.nextForced, s.Acked.value+1))
	s.Next.raiseTo(seq)
	s.transmit(seq)
	k.board.resent(seq)
	k.nextForced = seq + 1
}

func (k *SACK) onTimeout(s *Sender) {
	s.Dups.Set(0)
	k.recovering, k.timedOut = false, true
	k.board.forget()
	s.settled, s.recoverAt = max(s.settled, s.Acked.value), s.Highest.value
	k.common.onTimeout(s)
}

func (k *SACK) candidate(s *Sender) bool {
	if s.settled+1 >= s.Limit.value {
		return false
	}
	if k.recovering {
		return k.inFlight < int(s.Cwnd.value)
	}
	return s.Next.value <= s.settled+s.usable()
}

func (k *SACK) sendCandidate(s *Sender) bool {
	edge := s.Acked.value + int(s.Window)
	seq, isHole := k.board.nextHole()
	if isHole {
		if s.recoverAt <= 0 || seq > edge {
			return false
		}
		k.board.resent(seq)
	} else {
		if seq = s.Next.value; seq > edge || seq >= s.Limit.value {
			return false
		}
		s.Next.add(1)
	}
	s.transmit(seq)
	s.Next.raiseTo(seq + 1)
	k.inFlight++
	return true
}
