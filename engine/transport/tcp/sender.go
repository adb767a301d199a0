package tcp

import (
	"fmt"

	"ns2go/engine"
	"ns2go/engine/transport"
	"ns2go/trace"
)

// A Variant is a way of recovering from loss: a new [Tahoe], [Reno], [NewReno],
// [SACK] or [Vegas]. It belongs to one sender.
type Variant interface {
	reset(s *Sender)
	onAck(s *Sender, a ack)
	onTimeout(s *Sender)
	onJitterOver(s *Sender)
	// candidate reports whether the window has room for a segment.
	candidate(s *Sender) bool
	// sendCandidate sends it, and reports whether there was one after all.
	sendCandidate(s *Sender) bool
	// build makes the packet for a segment, or returns nil to give up.
	build(s *Sender, seq int) outgoing
}

type ack struct {
	seq    int
	marks  trace.Marks
	header transport.Header
}

func (a *ack) echoesCongestion() bool { return a.marks&trace.MarkECNEcho != 0 }

type outgoing struct {
	packet       *engine.Packet
	payload      int
	restartTimer bool
}

// A Listener hears when all that a sender was given has been acknowledged.
type Listener interface {
	Done()
}

// cause is why the window was last cut.
type cause uint8

const (
	neverCut cause = iota
	byDuplicates
	byTimeout
	byEcho
	recovered // by duplicates, and recovery has ended
)

// A Sender is the data end of a connection.
type Sender struct {
	transport.Endpoint
	Config
	State
	Listener Listener // may be nil

	variant Variant
	clock   roundTrips
	curve   highSpeedCurve
	ecn     ecnState

	retransmit, jitter transport.Alarm

	// settled is the acknowledgement that new ones are compared with. It equals
	// Acked, except that it stands still during SACK recovery.
	settled     int
	ackedBefore int // Acked, one new acknowledgement ago
	// recoverAt is the highest segment sent when the window was last cut.
	recoverAt  int
	lastCut    cause
	hasCut     bool
	inflation  int // segments that duplicates have added to the window
	steps      int // acknowledgements towards the next Stepwise increase
	handshakes int
	firstSent  float64
	resetAt    float64
	done       bool
	nesting    int
}

// NewSender returns a sender that is ready to be attached.
func NewSender(sim *engine.Simulation, config Config, variant Variant) *Sender {
	s := &Sender{Endpoint: transport.NewEndpoint(sim, trace.TypeTCP, 1000), Config: config, variant: variant}
	s.AverageGain = 0.002
	s.startOver()
	return s
}

func (s *Sender) now() float64 { return s.Simulation().Now() }

// Reset starts the connection afresh, and draws the phase of its clock.
func (s *Sender) Reset() {
	s.startOver()
	s.clock.phase = s.Random().Uniform(0, s.Tick)
}

func (s *Sender) startOver() {
	s.variant.reset(s)
	s.guess(&s.Timing)
	s.clock.segment = -1
	s.Dups.Set(0)
	s.Limit.Set(0)
	if s.Handshake && s.OpenAfterHandshake {
		s.Cwnd.Set(1)
		s.handshakes = 0
	} else {
		s.Cwnd.Set(s.initialWindow())
	}
	s.Next.Set(0)
	s.Highest.Set(-1)
	s.Acked.Set(-1)
	s.Threshold.Set(int(s.Window))
	if s.MaxThreshold > 0 {
		s.Threshold.Set(min(s.Threshold.value, s.MaxThreshold))
	}
	s.AverageCwnd = s.InitialWindow / 2
	s.settled, s.ackedBefore, s.recoverAt = -1, -1, 0
	s.lastCut, s.hasCut, s.done, s.resetAt = neverCut, false, false, s.now()
	s.clear()
	s.retransmit.Stop()
	s.jitter.Stop()
	if s.Law == HighSpeed {
		s.curve.fit(&s.Growth)
	}
}

// Endless, given to [Sender.Send], is more data than any run can carry. It is all
// that FTP does.
const Endless = -1

const endlessLimit = 1 << 30

// Send implements [transport.Agent]. Bytes are rounded up to whole segments.
//
// While the simulation mutes its agents they are discarded here, since a sender
// that heard nothing back would be slow to start once it could.
func (s *Sender) Send(bytes int) {
	if !s.Ready() || s.Simulation().MuteAgents {
		return
	}
	if bytes == Endless && s.Limit.value <= endlessLimit {
		s.Limit.Set(endlessLimit)
	} else {
		segments := bytes / int(s.PacketSize)
		if bytes%int(s.PacketSize) != 0 {
			segments++
		}
		s.Limit.add(segments)
	}
	s.fill(s.MaxBurst)
}

// Supply gives the sender more segments to send, or takes some back.
func (s *Sender) Supply(segments int) {
	s.Limit.add(segments)
	s.done = s.done && segments <= 0
	if s.Node() != nil || s.Limit.value > 0 && s.Ready() {
		s.fill(s.MaxBurst)
	}
}

// SupplyUpTo makes limit the end of the data, unless more was sent already.
// SupplyUpTo(0) is how FTP stops.
func (s *Sender) SupplyUpTo(limit int) { s.Supply(max(limit, s.Highest.value) - s.Limit.value) }

// Inherit takes over the window and round-trip estimate of another connection.
func (s *Sender) Inherit(from *Sender) {
	s.Cwnd.Set(from.Cwnd.value)
	s.AverageCwnd = from.AverageCwnd
	s.Threshold.Set(from.Threshold.value)
	s.adopt(&from.Estimator)
}

// maxNesting bounds a connection whose ends share a node. Each segment is then
// acknowledged within the call that sends it, and time never moves.
const maxNesting = 20000

// Receive implements [engine.Receiver].
func (s *Sender) Receive(p *engine.Packet) {
	a := ack{marks: p.Marks, header: *transport.HeaderOf(p)}
	a.seq = int(a.header.Segment)
	s.Free(p)
	if !s.Ready() {
		return
	}
	if s.nesting == maxNesting {
		s.Simulation().Fail(fmt.Errorf("at %g s TCP on node %d is sending without end to a sink on the same node",
			s.now(), s.Local.Node))
		return
	}
	s.nesting++
	s.variant.onAck(s, a)
	s.nesting--
}

const (
	retransmitDue uint8 = iota
	jitterOver
)

// Handle implements [engine.Handler].
func (s *Sender) Handle(e engine.Event) {
	if e.Kind == retransmitDue {
		s.variant.onTimeout(s)
	} else {
		s.variant.onJitterOver(s)
	}
}

// fill sends what the window allows, at once or after a random wait.
func (s *Sender) fill(most int) {
	switch {
	case s.jitter.Pending():
	case s.Jitter == 0:
		s.sendBurst(most)
	default:
		s.noteStart()
		if s.variant.candidate(s) {
			s.jitter.Start(s.Node(), s.Random().Uniform(0, s.Jitter), s, jitterOver)
		}
	}
}

func (s *Sender) sendBurst(most int) {
	s.noteStart()
	for sent := 1; s.variant.candidate(s) && s.variant.sendCandidate(s) && sent != most; sent++ {
		if s.Simulation().Err() != nil {
			return
		}
	}
}

func (s *Sender) noteStart() {
	if s.Next.value == 0 {
		s.firstSent = s.now()
	}
}

func (s *Sender) sendNext() {
	s.transmit(s.Next.value)
	s.Next.add(1)
}

// sendLimited is limited transmit: a duplicate means that a segment has left the
// network, so a new one may enter.
func (s *Sender) sendLimited() {
	next, acked := float64(s.Next.value), float64(s.Acked.value)
	if s.LimitedTransmit && s.Next.value < s.Limit.value &&
		next <= acked+s.Window && next <= acked+s.Cwnd.value+float64(s.Dups.value) {
		s.sendNext()
	}
}

func (s *Sender) resendFirst() { s.transmit(s.settled + 1) }

func (s *Sender) transmit(seq int) {
	out := s.variant.build(s, seq)
	if out.packet == nil {
		return
	}
	s.Transmit(out.packet)
	if seq <= s.Highest.value {
		s.ResentPackets.add(1)
		s.ResentBytes.add(out.payload)
	} else {
		if seq == s.Limit.value && s.App != nil {
			s.App.Drained()
		}
		s.Highest.Set(seq)
		s.clock.time(seq, s.now())
	}
	if out.restartTimer || !s.retransmit.Pending() {
		s.restartTimer()
	}
}

func (s *Sender) newSegment(seq int) *engine.Packet {
	p := s.NewPacket()
	h := transport.HeaderOf(p)
	h.Segment, h.SentAt = int32(seq), s.now()
	return p
}
