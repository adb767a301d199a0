package world

import (
	"math"

	"ns2go/engine"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// A Plan is what a script has set going. It is kept only in a dry run.
type Plan struct {
	Flows []Flow
	Moves []Move
}

// A Flow is one spell of a traffic source, from its start to its stop.
type Flow struct {
	// Agent and Application are class names, such as Agent/UDP and
	// Application/Traffic/CBR. Application is empty if the agent itself was started.
	Agent, Application string
	Src, Dst           engine.Address
	ID                 int32 // fid_
	// PacketSize is the bytes that the source hands over at a time, and
	// SegmentSize the most that the agent puts in one packet.
	PacketSize, SegmentSize int
	// Rate is in bits a second while the source is on, or 0 if the transport sets the pace.
	Rate float64
	// Burst and Idle are the mean seconds on and off, or 0 for a steady source.
	Burst, Idle float64
	// MaxPackets is 0 for no limit.
	MaxPackets int

	// Start, Stop (+Inf if never) and Pos are filled in by SourceStarted.
	Start, Stop float64
	Pos         tcl.Pos
}

// A Move sends a node towards X and Y at Speed or, if Jump is set, puts it at X, Y and Z.
type Move struct {
	Time, X, Y, Z, Speed float64
	Node                 int32
	Jump                 bool
}

// SourceStarted is to be called whenever the script starts a traffic source. It
// reports whether the source should really start, which in a dry run it should not.
func (w *World) SourceStarted(source *otcl.Object, describe func() Flow) (simulate bool) {
	if !w.Dry {
		return true
	}
	w.SourceStopped(source)
	flow := describe()
	flow.Start, flow.Stop, flow.Pos = w.Sim.Now(), math.Inf(1), w.Interp.Pos()
	w.running[source] = len(w.Plan.Flows)
	w.Plan.Flows = append(w.Plan.Flows, flow)
	return false
}

// SourceStopped is to be called whenever the script stops a traffic source.
func (w *World) SourceStopped(source *otcl.Object) {
	if i, on := w.running[source]; on {
		w.Plan.Flows[i].Stop = w.Sim.Now()
		delete(w.running, source)
	}
}
