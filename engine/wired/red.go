package wired

import (
	"ns2go/engine"
	"ns2go/engine/rng"
	"ns2go/trace"
)

// RED is Random Early Detection, with the gentle, adaptive and ECN variants.
//
// Settings that stand for "automatic" are replaced by their values when the queue joins a link.
// The thresholds and InverseMaxP take effect at the next Link.ResetQueue.
type RED struct {
	Buffer
	// MinPackets and MaxPackets bound the average length over which the drop probability rises to
	// MaxP. Zero is automatic.
	MinPackets, MaxPackets float64
	// Weight is that of a new sample in the average. 0, -1 and -2 are automatic: a time constant
	// of a second, of ten round trips, or of a tenth of a second.
	Weight      float64
	InverseMaxP float64
	// InBytes measures the queue in bytes; BySize makes larger packets likelier to be dropped.
	InBytes, BySize                bool
	MeanPacketSize, IdlePacketSize int
	// Gentle raises the probability from MaxP to 1 over a second MaxPackets, instead of at once.
	Gentle bool
	// SpaceDrops leaves at least 1/p packets between early drops.
	SpaceDrops bool
	// MarkECN marks packets that can take it instead of dropping them. With LimitMarking it does so
	// only at probabilities below MarkBelow, and a high average alone never forces a drop.
	MarkECN, LimitMarking bool
	MarkBelow             float64
	// DropFront and DropRandom choose the victim of a forced drop, which is otherwise the arrival.
	DropFront, DropRandom bool
	// CountThroughForced keeps counting packets since the last early drop across a forced one.
	CountThroughForced bool
	// Caution is one of the Spare constants, SmallIdlePackets, or zero.
	Caution    int
	Adaptation Adaptation
	Occupancy  Occupancy

	// EarlyDrops, if set, gets the early drops in place of Drops, after EarlyTaps have shown them.
	EarlyDrops engine.Receiver
	EarlyTaps  []*Tap

	// Min and Max are the thresholds in the unit in which the queue is measured.
	Min, Max float64
	// Gauges holds the running values. Changes to the Watched ones are written to Log.
	Gauges  [gauges]float64
	Watched [gauges]bool
	Log     trace.Output

	waiting      line
	ramp, upper  affine
	packetRate   float64
	initialDelay float64

	idle      bool
	idleSince float64

	congested                bool
	sincePackets, sinceBytes int // since the last drop
}

// The values of RED.Caution.
const (
	SpareShortQueue  = 1 // no early drop while the queue is far below its average
	SpareByRatio     = 2 // fewer early drops the further it is below
	SmallIdlePackets = 3 // the average decays as if IdlePacketSize packets were sent when idle
)

// A Gauge is one of RED's running values.
type Gauge uint8

// The gauges.
const (
	Average     Gauge = iota
	Probability       // of an early drop, before drops are spaced out
	Length            // as the last arrival found it
	MaxP
	gauges
)

// Adaptation moves MaxP so that the average stays between the thresholds.
type Adaptation struct {
	Enabled bool
	// Feng multiplies MaxP by Beta or divides it by Alpha when the average crosses a threshold.
	// Otherwise Alpha is added or Beta multiplied, at most once in each Interval.
	Feng                  bool
	Alpha, Beta, Interval float64
	// TargetDelay sets the automatic MinPackets.
	TargetDelay float64
	// Floor and Ceiling bound MaxP. A zero Floor is automatic.
	Floor, Ceiling float64

	changed float64
	zone    zone
}

type zone uint8

const (
	above zone = iota
	below
	between
)

type affine struct{ slope, offset float64 }

func (f affine) at(x float64) float64 { return float64(f.slope*x) + f.offset }

// NewRED returns a queue with ns-2's defaults.
func NewRED() *RED {
	return &RED{
		Buffer: Buffer{Limit: defaultLimit}, Weight: -1, InverseMaxP: 10, InBytes: true, BySize: true,
		MeanPacketSize: defaultPacketSize, IdlePacketSize: 100, Gentle: true, SpaceDrops: true,
		LimitMarking: true, MarkBelow: 0.1, Min: defaultLimit, Max: defaultLimit, idle: true,
		Adaptation: Adaptation{Alpha: 0.01, Beta: 0.9, Interval: 0.5, TargetDelay: 0.005, Ceiling: 0.5},
	}
}

// Len implements Queue.
func (q *RED) Len() int { return q.waiting.len() }

func (q *RED) join() {
	q.initialDelay = q.link.Delay
	q.measureLink()
	if q.Weight <= 0 || q.MinPackets == 0 || q.MaxPackets == 0 {
		q.fillAutomatic()
	}
}

func (q *RED) measureLink() { q.packetRate = q.link.Bandwidth / (8 * float64(q.MeanPacketSize)) }

func (q *RED) fillAutomatic() {
	switch q.Weight {
	case 0:
		q.Weight = 1 - rng.Exp(-1/q.packetRate)
	case -1:
		roundTrip := max(3*(q.initialDelay+1/q.packetRate), 0.1)
		q.Weight = 1 - rng.Exp(-1/(10*roundTrip*q.packetRate))
	case -2:
		q.Weight = 1 - rng.Exp(-10/q.packetRate)
	}
	if q.MinPackets == 0 {
		q.MinPackets = max(5, q.Adaptation.TargetDelay*q.packetRate/2)
	}
	if q.MaxPackets == 0 {
		q.MaxPackets = 3 * q.MinPackets
	}
	if q.Adaptation.Floor == 0 {
		q.Adaptation.Floor = min(0.01, 80000/q.link.Bandwidth)
	}
}

func (q *RED) unit() int {
	if q.InBytes {
		return q.MeanPacketSize
	}
	return 1
}

func (q *RED) restart() {
	q.measureLink()
	q.fillAutomatic()
	q.Min, q.Max = float64(q.MinPackets*float64(q.unit())), float64(q.MaxPackets*float64(q.unit()))
	q.set(Average, 0)
	q.set(MaxP, 1/q.InverseMaxP)
	width := q.Max - q.Min
	if width == 0 {
		width = 1
	}
	q.ramp = affine{1 / width, -q.Min / width}
	if q.Gentle {
		q.upper = affine{(1 - q.Gauges[MaxP]) / q.Max, float64(2*q.Gauges[MaxP]) - 1}
	}
	q.congested, q.sincePackets, q.sinceBytes, q.Adaptation.changed = false, 0, 0, 0
	q.Occupancy.restart()
}

func (q *RED) set(g Gauge, value float64) {
	if q.Gauges[g] != value {
		q.Gauges[g] = value
		if q.Watched[g] {
			q.Show(g)
		}
	}
}

// Show writes a gauge's value to Log. The queue must have joined a link.
func (q *RED) Show(g Gauge) {
	node := q.link.From
	now := node.Now()
	if g == Length {
		node.Records().Printf(q.Log, now, node.ID, "Q %g %d", trace.Float(now), trace.Int(int(q.Gauges[g])))
		return
	}
	letter := [...]byte{Average: 'a', Probability: 'p', MaxP: 'c'}[g]
	node.Records().Printf(q.Log, now, node.ID, "%c %g %g", trace.Int(letter), trace.Float(now), trace.Float(q.Gauges[g]))
}

func (q *RED) dequeue(now float64) *engine.Packet {
	if q.Occupancy.Enabled {
		q.Occupancy.note(now, q.waiting.size(q.InBytes))
	}
	p := q.waiting.pop()
	if q.idle = p == nil; q.idle {
		q.idleSince = now
	}
	return p
}

func (q *RED) enqueue(p *engine.Packet) {
	length := q.waiting.size(q.InBytes)
	q.sample(length)
	if q.Occupancy.Enabled {
		q.Occupancy.note(q.now(), length)
	}
	q.set(Length, float64(length))
	q.sincePackets++
	q.sinceBytes += int(p.Size)

	early, forced := false, length >= q.Limit*q.unit()
	switch average := q.Gauges[Average]; {
	case !(average >= q.Min && length > 1):
		q.congested = false
	case !q.LimitMarking && (average >= 2*q.Max || !q.Gentle && average >= q.Max):
		forced = true
	case !q.congested:
		q.congested, q.sincePackets, q.sinceBytes = true, 1, int(p.Size)
	case q.chosen(p, length):
		q.sincePackets, q.sinceBytes = 0, 0
		early = !q.mark(p)
	}

	switch {
	case forced:
		q.waiting.push(p)
		q.drop(q.waiting.remove(q.victim()))
		if !q.CountThroughForced {
			q.sincePackets, q.sinceBytes = 0, 0
		}
	case early:
		q.dropEarly(p)
	default:
		q.waiting.push(p)
	}
}

// sample folds a length into the average, after a zero for each packet that an idle link could
// have sent.
func (q *RED) sample(length int) {
	average, keep := q.Gauges[Average], 1-q.Weight
	if q.idle {
		q.idle = false
		rate := q.packetRate
		if q.Caution == SmallIdlePackets {
			rate = rate * float64(q.MeanPacketSize) / float64(q.IdlePacketSize)
		}
		// One power would round differently. Stop once the product no longer moves.
		for missed := int(rate * (q.now() - q.idleSince)); missed > 0 && average*keep != average; missed-- {
			average *= keep
		}
	}
	average = float64(average*keep) + float64(q.Weight*float64(length))
	if a := &q.Adaptation; a.Enabled && a.Feng {
		q.adaptOnCrossing(average)
	} else if a.Enabled && q.now() > a.changed+a.Interval {
		q.adapt(average)
	}
	q.set(Average, average)
}

func (q *RED) adapt(average float64) {
	a, maxP := &q.Adaptation, q.Gauges[MaxP]
	switch margin := float64(0.4 * (q.Max - q.Min)); {
	case average < q.Min+margin && maxP > a.Floor:
		q.set(MaxP, maxP*a.Beta)
	case average > q.Max-margin && maxP < a.Ceiling:
		q.set(MaxP, maxP+min(a.Alpha, maxP/4))
	default:
		return
	}
	a.changed = q.now()
}

func (q *RED) adaptOnCrossing(average float64) {
	switch a := &q.Adaptation; {
	case q.Min < average && average < q.Max:
		a.zone = between
	case average < q.Min && a.zone != below:
		a.zone = below
		q.set(MaxP, q.Gauges[MaxP]/a.Alpha)
	case average > q.Max && a.zone != above:
		a.zone = above
		q.set(MaxP, q.Gauges[MaxP]*a.Beta)
	}
}

// chosen decides whether p is to signal congestion.
func (q *RED) chosen(p *engine.Packet, length int) bool {
	average, base := q.Gauges[Average], 1.0
	if average < q.Max {
		base = q.ramp.at(average) * q.Gauges[MaxP]
	} else if q.Gentle {
		base = q.upper.at(average)
	}
	q.set(Probability, min(base, 1))

	var recent float64 // what the average would fall to if the link idled for 50 ms
	if q.Caution == SpareShortQueue || q.Caution == SpareByRatio {
		recent = rng.Pow(1-q.Weight, q.packetRate*0.05) * average
	}
	if q.Caution == SpareShortQueue && float64(length) < recent {
		return false
	}
	draw := q.link.From.Random().Float64()
	if q.Caution == SpareByRatio {
		if ratio := float64(length) / recent; ratio < 1 {
			draw *= 1 / ratio
		}
	}
	return draw <= q.spaced(q.Gauges[Probability], p.Size)
}

// spaced raises a probability with the packets since the last drop, which makes the gaps between
// drops uniform instead of geometric.
func (q *RED) spaced(probability float64, size int32) float64 {
	passed := q.sincePackets
	if q.BySize {
		passed = q.sinceBytes / max(q.MeanPacketSize, 1)
	}
	due, certainAt := float64(float64(passed)*probability), 1.0
	if q.SpaceDrops {
		if due < 1 {
			return 0
		}
		certainAt = 2
	}
	if due >= certainAt {
		return 1
	}
	probability /= certainAt - due
	if q.BySize && probability < 1 {
		probability = probability * float64(size) / float64(q.MeanPacketSize)
	}
	return min(probability, 1)
}

func (q *RED) mark(p *engine.Packet) bool {
	if !q.MarkECN || p.Marks&trace.MarkECNCapable == 0 || q.LimitMarking && q.Gauges[Probability] >= q.MarkBelow {
		return false
	}
	p.Marks |= trace.MarkCongestion
	return true
}

func (q *RED) victim() int {
	switch {
	case q.DropFront:
		return min(1, q.Len()-1) // ns-2 spares the very first
	case q.DropRandom:
		return q.link.From.Random().Intn(q.Len())
	}
	return q.Len() - 1
}

func (q *RED) dropEarly(p *engine.Packet) {
	if q.EarlyDrops == nil {
		q.drop(p)
		return
	}
	for _, t := range q.EarlyTaps {
		t.show(p)
	}
	q.EarlyDrops.Receive(p)
}
