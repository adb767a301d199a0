package tcp

// Tahoe answers every loss by going back to it and starting slowly again.
type Tahoe struct {
	common
	// OnlyTimeouts turns fast retransmit off.
	OnlyTimeouts bool
}

func (t *Tahoe) onAck(s *Sender, a ack) {
	if !s.admit(&a) {
		return
	}
	if a.seq > s.settled {
		s.progress(&a)
	} else if a.seq == s.settled {
		s.Dups.add(1)
		if s.Dups.value < s.Duplicates {
			s.sendLimited()
		} else if s.Dups.value == s.Duplicates && !t.OnlyTimeouts {
			t.restart(s)
		}
	}
	if s.mayRelease(&a) {
		s.fill(s.MaxBurst)
	}
}

func (*Tahoe) restart(s *Sender) {
	how := restartOnly
	switch s.judgeDuplicates() {
	case oldNews:
		return
	case freshLoss:
		s.recoverAt, how = s.Highest.value, halveAndRestart
	}
	s.lastCut = byDuplicates
	s.cut(how)
	s.goBack()
}
