package tcp

import "math"

// Vegas steers the window by how many of its segments are waiting in queues, and
// resends a segment as soon as a duplicate shows it to be overdue. It sends no SYN
// and adds no header size. [NewVegas] gives ns-2's settings.
type Vegas struct {
	common
	// The window grows while fewer than Alpha segments are queued and shrinks when
	// more than Beta are. Slow start ends above Gamma.
	Alpha, Beta, Gamma int
	// RTT is the latest round trip, in seconds.
	RTT float64

	// Times here count from the first segment.
	log   []departure // by sequence number, modulo the receiver's window
	fine  fineEstimate
	round vegasRound

	heard     bool
	baseRTT   float64
	growth    float64 // for each acknowledgement of this round
	resting   bool    // slow start grows only every other round
	suspicion int     // new acknowledgements still to be checked for a further loss
	cutAt     float64
	cutTo     float64 // the window to return to after recovery
}

type departure struct {
	at     float64
	copies int
}

var notSent = departure{at: -1}

// A vegasRound lasts until its first segment is acknowledged.
type vegasRound struct {
	firstSeq int
	began    float64
	sum      float64
	samples  int
}

// fineEstimate is Jacobson's estimator on an exact clock.
type fineEstimate struct{ mean8, deviation4, timeout float64 }

func (f *fineEstimate) bound() float64 { return (f.mean8/4 + f.deviation4) / 2 }

func (f *fineEstimate) add(rtt float64) {
	miss := rtt - f.mean8/8
	f.mean8 += miss
	f.deviation4 += math.Abs(miss) - f.deviation4/4
	f.timeout = f.bound() + f.bound()/16
}

// NewVegas returns the variant with ns-2's settings.
func NewVegas() *Vegas { return &Vegas{Alpha: 1, Beta: 3, Gamma: 1} }

const vegasMinWindow = 2

func (v *Vegas) reset(*Sender) {
	*v = Vegas{Alpha: v.Alpha, Beta: v.Beta, Gamma: v.Gamma, RTT: v.RTT, log: v.log, cutTo: v.cutTo}
}

func (*Vegas) elapsed(s *Sender) float64 { return s.now() - s.firstSent }

func (v *Vegas) departure(seq int) *departure { return &v.log[seq%len(v.log)] }

// maxLog bounds the memory that a huge receiver's window would ask for.
const maxLog = 1 << 20

func (v *Vegas) build(s *Sender, seq int) outgoing {
	if seq == 0 || len(v.log) == 0 {
		v.log = v.log[:0]
		for range min(max(int(s.Window), 1), maxLog) {
			v.log = append(v.log, notSent)
		}
	}
	d := v.departure(max(seq, 0))
	*d = departure{v.elapsed(s), d.copies + 1}
	p := s.newSegment(seq)
	s.SentBytes.add(int(p.Size))
	s.SentPackets.add(1)
	return outgoing{packet: p, payload: int(p.Size)}
}

func (v *Vegas) onAck(s *Sender, a ack) {
	s.Acks.add(1)
	if len(v.log) == 0 {
		return
	}
	now := v.elapsed(s)
	if !v.heard {
		v.heard, v.baseRTT, v.RTT = true, now, now
		v.fine = fineEstimate{mean8: 8 * now, deviation4: now}
		v.fine.timeout = v.fine.bound()
	}
	if a.echoesCongestion() {
		s.answerEcho(a.seq)
	}
	if a.seq > s.settled {
		v.advance(s, &a, now)
	} else if a.seq == s.settled {
		v.duplicate(s, now)
	}
	if s.Dups.value == 0 || s.Dups.value >= s.Duplicates {
		s.fill(s.MaxBurst)
	}
}

func (v *Vegas) advance(s *Sender, a *ack, now float64) {
	before := s.settled
	if before == 0 && s.OpenAfterHandshake {
		s.Cwnd.Set(s.initialWindow())
	}
	if s.Dups.value > s.Duplicates && s.Cwnd.value > v.cutTo {
		s.Cwnd.Set(v.cutTo)
		s.Threshold.Set(vegasMinWindow)
	}
	s.accept(a)
	s.checkDone()
	if a.seq >= v.round.firstSeq {
		v.endRound(s, now)
	}
	if v.growth == 1 && !s.inSlowStart() {
		v.growth = 0
	}
	if unused := s.Cwnd.value - float64(s.Next.value-s.settled); v.growth > 0 && unused <= 2 {
		s.Cwnd.add(v.growth)
	}
	s.capCwnd()
	v.sample(v.retire(before, a.seq), now)
	if v.suspicion > 0 {
		v.suspicion--
		if v.overdue(a.seq+1, now) {
			s.Dups.Set(s.Duplicates)
			s.transmit(a.seq + 1)
		} else {
			v.suspicion = 0
		}
	}
}

// retire clears the log of newly acknowledged segments and returns the last one's
// entry. ns-2 clears nothing when they wrap round the end of the log, so those
// places later look like retransmissions.
func (v *Vegas) retire(before, acked int) departure {
	size, last := len(v.log), *v.departure(acked)
	for seq := before + 1; seq <= acked && seq%size <= acked%size; seq++ {
		*v.departure(seq) = notSent
	}
	return last
}

func (v *Vegas) sample(d departure, now float64) {
	if d.at == 0 || d.copies != 1 {
		return
	}
	rtt := now - d.at
	v.round.sum += rtt
	v.round.samples++
	if rtt > 0 {
		v.RTT, v.baseRTT = rtt, min(v.baseRTT, rtt)
		v.fine.add(rtt)
	}
}

func (v *Vegas) endRound(s *Sender, now float64) {
	rtt, sent := now-v.round.began, s.Next.value-v.round.firstSeq
	if v.round.samples > 0 {
		rtt = v.round.sum / float64(v.round.samples)
	}
	v.round = vegasRound{firstSeq: s.Next.value, began: now}
	if rtt <= 0 {
		return
	}
	if rtt < v.baseRTT || sent <= 1 {
		v.baseRTT = rtt
	}
	expected, actual := float64(s.Next.value-s.settled)/v.baseRTT, float64(sent)/rtt
	v.growth = v.steer(s, int(float64((expected-actual)*v.baseRTT)+0.5))
}

// steer shrinks the window or returns its growth for the next round.
func (v *Vegas) steer(s *Sender, queued int) float64 {
	switch {
	case s.inSlowStart():
		if v.resting = !v.resting; v.resting {
			return 0
		}
		if queued <= v.Gamma {
			return 1
		}
		s.Threshold.Set(vegasMinWindow)
		s.Cwnd.add(-s.Cwnd.value / 8)
	case queued > v.Beta:
		s.Cwnd.add(-1)
	case queued < v.Alpha:
		return 1 / s.Cwnd.value
	default:
		return 0
	}
	s.Cwnd.raiseTo(vegasMinWindow)
	return 0
}

func (v *Vegas) overdue(seq int, now float64) bool { return now-v.departure(seq).at >= v.fine.timeout }

func (v *Vegas) duplicate(s *Sender, now float64) {
	s.Dups.add(1)
	switch {
	case v.overdue(s.settled+1, now) || s.Dups.value == s.Duplicates:
		if !s.OneCutPerWindow || s.Acked.value > s.recoverAt || s.lastCut != byTimeout {
			v.resend(s, now)
		}
	case s.Dups.value > s.Duplicates:
		s.Cwnd.add(1)
	}
}

func (v *Vegas) resend(s *Sender, now float64) {
	lost, window := *v.departure(s.settled + 1), s.usable()
	s.recoverAt, s.lastCut = s.Highest.value, byDuplicates
	v.suspicion = min(2, s.Next.value-s.settled)
	kept := window - window/4
	if lost.copies > 1 {
		kept = window / 2
		v.fine.timeout *= 2
	} else {
		v.fine.timeout += v.fine.timeout / 8
	}
	if window <= 3 {
		kept = vegasMinWindow
	}
	if lost.at > v.cutAt { // a loss from before the last cut says nothing of this window
		v.cutTo, v.cutAt = float64(kept), now
		s.Cwnd.Set(float64(kept + s.Dups.value))
	}
	s.backOff()
	s.abandonSample()
	s.resendFirst()
	if lost.copies == 1 {
		s.Dups.Set(s.Duplicates)
	}
}

// Bursts that follow a timer are not capped.
func (*Vegas) onJitterOver(s *Sender) { s.sendBurst(0) }

func (v *Vegas) onTimeout(s *Sender) {
	if s.idle() && !s.RestartWhenIdle {
		return
	}
	s.Dups.Set(0)
	s.recoverAt, s.lastCut = s.Highest.value, byTimeout
	s.backOff()
	s.goBack()
	s.Timeouts.add(1)
	s.cut(halveAndRestart)
	s.Cwnd.Set(vegasMinWindow)
	v.cutTo, v.cutAt = 0, v.elapsed(s)
	s.fill(0)
}
