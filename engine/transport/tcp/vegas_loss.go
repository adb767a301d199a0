package tcp

import "math"

// A lossDetector times every segment, so that Vegas can tell a loss from the
// first duplicate. Its times count from the connection's first segment.
type lossDetector struct {
	log []departure // by sequence number, modulo the receiver's window
	// Jacobson's estimator on an exact clock.
	mean8, deviation4, timeout float64
	suspicion                  int // new acknowledgements still to be checked for a further loss
}

type departure struct {
	at     float64
	copies int
}

var notSent = departure{at: -1}

// roundTrip returns how long the segment took, if that is not in doubt.
func (d departure) roundTrip(now float64) (rtt float64, sure bool) {
	return now - d.at, d.at != 0 && d.copies == 1
}

// maxLog bounds the memory that a huge receiver's window would ask for.
const maxLog = 1 << 20

func (l *lossDetector) entry(seq int) *departure { return &l.log[seq%len(l.log)] }

func (l *lossDetector) sent(seq, window int, now float64) {
	if seq == 0 || len(l.log) == 0 {
		l.log = l.log[:0]
		for range min(max(window, 1), maxLog) {
			l.log = append(l.log, notSent)
		}
	}
	d := l.entry(max(seq, 0))
	*d = departure{now, d.copies + 1}
}

// retire clears the log of newly acknowledged segments and returns the last one's
// entry. ns-2 clears nothing when they wrap round the end of the log, so those
// places later look like retransmissions.
func (l *lossDetector) retire(before, acked int) departure {
	size, last := len(l.log), *l.entry(acked)
	for seq := before + 1; seq <= acked && seq%size <= acked%size; seq++ {
		*l.entry(seq) = notSent
	}
	return last
}

func (l *lossDetector) bound() float64 { return (l.mean8/4 + l.deviation4) / 2 }

func (l *lossDetector) seed(rtt float64) {
	l.mean8, l.deviation4 = 8*rtt, rtt
	l.timeout = l.bound()
}

func (l *lossDetector) learn(rtt float64) {
	miss := rtt - l.mean8/8
	l.mean8 += miss
	l.deviation4 += math.Abs(miss) - l.deviation4/4
	l.timeout = l.bound() + l.bound()/16
}

func (l *lossDetector) overdue(seq int, now float64) bool { return now-l.entry(seq).at >= l.timeout }

// lost returns the entry of a segment that is to be resent, grows more patient,
// and puts the segments after it under suspicion.
func (l *lossDetector) lost(seq, outstanding int) departure {
	d := *l.entry(seq)
	if d.copies > 1 {
		l.timeout *= 2
	} else {
		l.timeout += l.timeout / 8
	}
	l.suspicion = min(2, outstanding)
	return d
}

// alsoLost reports whether a segment under suspicion is overdue. One that is not clears the rest.
func (l *lossDetector) alsoLost(seq int, now float64) bool {
	if l.suspicion <= 0 {
		return false
	}
	if !l.overdue(seq, now) {
		l.suspicion = 0
		return false
	}
	l.suspicion--
	return true
}
