package tcp

import "ns2go/trace"

// ecnState is the sender's side of explicit congestion notification.
type ecnState struct {
	agreed      bool // the sink has answered the offer in segment 0
	echoing     bool // the last new acknowledgement carried an echo
	backingOff  bool // the window can shrink no more, so echoes lengthen the timer
	mustConfirm bool // the sink has not been told of the last cut
}

func (e *ecnState) allowsGrowth(a *ack, duringEchoes bool) bool {
	return !e.agreed || !a.echoesCongestion() || duringEchoes && e.echoing
}

func (e *ecnState) observe(a *ack) {
	echo := a.echoesCongestion()
	if e.agreed {
		e.echoing, e.backingOff = echo, e.backingOff && echo
	} else {
		e.agreed = echo && a.marks&trace.MarkCongestionAction == 0
	}
}

// answerEcho halves the window, once for each window of data.
func (s *Sender) answerEcho(acked int) {
	if acked <= s.recoverAt && s.lastCut != byTimeout {
		return
	}
	s.recoverAt, s.lastCut = s.Highest.value, byEcho
	atFloor := s.Cwnd.value <= 1
	if atFloor && s.ecn.backingOff {
		s.backOff(&s.Timing)
	}
	s.ecn.backingOff = atFloor
	s.cut(halveBoth)
	s.EchoResponses.add(1)
}

// marksFor returns a segment's flags. The first segment after a cut is marked
// even without ECN.
func (s *Sender) marksFor(seq int) (marks trace.Marks) {
	if s.ecn.mustConfirm && (s.ConfirmOnResend || seq >= s.Highest.value) {
		marks, s.ecn.mustConfirm = trace.MarkCongestionAction, false
	}
	switch {
	case !s.ECN:
		return marks
	case seq == 0:
		return marks | trace.MarkECNEcho // the offer
	}
	return marks | trace.MarkECNCapable
}
