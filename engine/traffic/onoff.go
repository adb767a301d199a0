package traffic

import (
	"math"

	"ns2go/engine"
	"ns2go/engine/rng"
	"ns2go/engine/transport"
	"ns2go/trace"
)

// OnOff alternates silences and bursts at a constant rate, starting with a
// silence. Their lengths follow an exponential or a Pareto distribution.
//
// As in ns-2, a change of Rate, Burst or Shape, or of a Pareto source's Idle, waits
// for the next start.
type OnOff struct {
	Rate        float64 // bit/s, during a burst
	PacketSize  int
	Burst, Idle float64 // mean seconds
	// Shape is that of a Pareto source.
	Shape float64
	// Stream, if not nil, is drawn from in place of the agent's.
	Stream *rng.Stream

	schedule
	heavyTailed bool
	gap         float64
	// The scale parameters of the distributions, in packets and seconds.
	burstScale, idleScale float64
	left                  uint32 // packets in this burst
}

// NewExponential returns an exponential source with ns-2's defaults.
func NewExponential() *OnOff { return &OnOff{Rate: 64e3, PacketSize: 210, Burst: 0.5, Idle: 0.5} }

// NewPareto returns a Pareto source with ns-2's defaults.
func NewPareto() *OnOff {
	o := NewExponential()
	o.heavyTailed, o.Shape = true, 1.5
	return o
}

// Start implements [Source]. It relabels the agent's packets, even those of TCP.
func (o *OnOff) Start(agent transport.Agent) {
	o.gap, o.left = spacing(agent, o.PacketSize, o.Rate), 0
	o.burstScale = o.Burst / o.gap
	agent.Base().Type = trace.TypeExp
	if o.heavyTailed {
		o.burstScale = o.burstScale * (o.Shape - 1) / o.Shape
		o.idleScale = o.Idle * (o.Shape - 1) / o.Shape
		agent.Base().Type = trace.TypePareto
	}
	if o.begin(agent) {
		o.wake(o, o.nextGap())
	}
}

// Handle implements [engine.Handler].
func (o *OnOff) Handle(engine.Event) {
	o.agent.Send(o.PacketSize)
	if gap := o.nextGap(); gap > 0 {
		o.wake(o, gap)
	}
}

func (o *OnOff) nextGap() float64 {
	if o.left > 0 {
		o.left--
		return o.gap
	}
	packets, silence := o.draw()
	o.left = max(wholePackets(packets), 1) - 1
	return o.gap + silence
}

func (o *OnOff) draw() (packets, silence float64) {
	stream := o.Stream
	if stream == nil {
		stream = o.agent.Base().Random()
	}
	if o.heavyTailed {
		return stream.Pareto(o.burstScale, o.Shape), stream.Pareto(o.idleScale, o.Shape)
	}
	return stream.Exponential(o.burstScale), stream.Exponential(o.Idle)
}

// wholePackets rounds a burst's length. One out of range is as good as endless.
func wholePackets(n float64) uint32 {
	if !(math.Abs(n) < math.MaxInt32) {
		return 1 << 31
	}
	return uint32(int32(n + 0.5))
}
