package tcp

// A Watcher is told each time a variable takes a different value.
type Watcher interface {
	Changed()
}

// A Variable is a part of a sender's state that can be watched. Scripts log every
// change, passing ones included, so the order of Set calls is part of the output.
type Variable[T int | float64] struct {
	value   T
	Watcher Watcher // may be nil
}

// Get returns the value.
func (v *Variable[T]) Get() T { return v.value }

// Set changes the value.
func (v *Variable[T]) Set(to T) {
	changed := v.value != to
	v.value = to
	if v.Watcher != nil && changed {
		v.Watcher.Changed()
	}
}

func (v *Variable[T]) add(amount T) { v.Set(v.value + amount) }

func (v *Variable[T]) raiseTo(least T) {
	if v.value < least {
		v.Set(least)
	}
}

// setPositive stores at least 1, but a watcher sees a lower value pass.
func (v *Variable[T]) setPositive(to T) {
	v.Set(to)
	v.raiseTo(1)
}

// State is what a sender shows of itself.
type State struct {
	Cwnd      Variable[float64]
	Threshold Variable[int] // of slow start
	// AverageCwnd moves towards Cwnd by the share AverageGain at each new
	// acknowledgement. Nothing depends on it.
	AverageCwnd, AverageGain float64

	Limit   Variable[int] // the application has supplied the segments below it
	Next    Variable[int] // segment to send
	Highest Variable[int] // segment sent
	Acked   Variable[int] // the highest acknowledgement
	Dups    Variable[int] // duplicates of it

	Estimator
	Counts
}

// Counts are totals since the last reset. Bytes leave out headers.
type Counts struct {
	SentPackets, SentBytes     Variable[int]
	ResentPackets, ResentBytes Variable[int]
	Acks                       Variable[int]
	Timeouts                   Variable[int]
	EchoResponses              Variable[int]
	// Cuts counts reductions of the window; CongestionCuts leaves out idle restarts.
	Cuts, CongestionCuts Variable[int]
}

func (c *Counts) clear() {
	for _, count := range [...]*Variable[int]{
		&c.SentPackets, &c.SentBytes, &c.Acks, &c.ResentBytes, &c.Timeouts,
		&c.ResentPackets, &c.EchoResponses, &c.Cuts, &c.CongestionCuts,
	} {
		count.Set(0)
	}
}
