package timeparallel

import (
	"context"
	"errors"
	"slices"

	"ns2go/compat"
	"ns2go/engine"
	"ns2go/tcl"
	"ns2go/trace"
)

// A run is one simulation on ns2go's own engine, which supplies one piece after another.
type run struct {
	plan   *Plan
	folder folder
	// id is the piece being made. The run may go on to later segments up to lastSegment.
	id          pieceID
	lastSegment int
	figuresOnly bool
	cpu         func() float64
	// pause is called when a piece is finished, and reports whether the next one is wanted.
	pause func() bool

	sim      *engine.Simulation
	output   trace.Output
	open     []*openPiece // two during a tail: that segment's piece and the next
	filtered trace.Batch
	warnings []string
	closed   bool // the script has closed its trace
	done     bool
}

func (r *run) simulate(ctx context.Context) error {
	defer func() {
		for _, piece := range r.open {
			piece.abandon()
		}
	}()
	history, _ := r.plan.lead(r.id.run)
	o := r.plan.Options()
	o.RouterStart, o.Drive = history, r.drive
	o.Prepare = func(sim *engine.Simulation) {
		r.sim, sim.MuteAgents = sim, history > 0
		sim.Output.Records = new(trace.Batch) // grows until it is known which output is the trace
	}
	o.TraceClosed = func() {
		_ = r.sim.Output.Records.Drain() // the batch keeps its error
		r.closed = true
	}
	o.Report = func(d compat.Diagnostic) {
		if d.Severity == compat.Warning {
			r.warnings = append(r.warnings, d.String())
		}
	}
	_, err := compat.Run(ctx, r.plan.Script, o)
	// If the script ended first, the pieces that are left get what there was.
	for err == nil && !r.done {
		if len(r.open) == 0 {
			err = r.begin(r.id)
		} else if err = r.beginNext(); err == nil {
			err = r.deliver()
		}
	}
	return err
}

func (r *run) drive(s *compat.Session) error {
	r.output = s.TraceOutput()
	early := r.sim.Output.Records
	r.sim.Output.Records = trace.NewBatch(r)
	var err error
	if r.id.run == 0 {
		if err = r.begin(r.id); err == nil {
			err = r.WriteBatch(early)
		}
	} else {
		err = r.warmUp(s)
	}
	for err == nil && !r.done {
		err = r.segment(s)
	}
	switch {
	case errors.Is(err, errOver):
		return nil
	case err == nil:
		return &tcl.ExitError{} // what follows "$ns run" belongs to the last segment
	}
	return err
}

// errOver says that the script has halted.
var errOver = errors.New("the run is over")

func advance(s *compat.Session, until float64) error {
	over, err := s.Advance(until)
	if over && err == nil {
		return errOver
	}
	return err
}

// warmUp passes from silence through compressed history and full simulation to the first piece.
func (r *run) warmUp(s *compat.Session) error {
	history, warmUp := r.plan.lead(r.id.run)
	if err := advance(s, history); err != nil {
		return err
	}
	r.sim.MuteAgents = false
	if history < warmUp {
		if err := replayHistory(s, r.sim, history, warmUp); err != nil {
			return err
		}
	}
	if err := advance(s, r.plan.Starts[r.id.segment]); err != nil {
		return err
	}
	return r.begin(r.id)
}

func (r *run) segment(s *compat.Session) error {
	_, end := r.plan.span(r.id)
	if err := advance(s, end); err != nil {
		return err
	}
	if err := r.beginNext(); err != nil {
		return err
	}
	if err := advance(s, end+r.plan.Tail); err != nil {
		return err
	}
	return r.deliver()
}

// begin opens a piece that starts now.
func (r *run) begin(id pieceID) error {
	if err := r.sim.Output.Records.Drain(); err != nil {
		return err
	}
	piece, err := r.folder.begin(r.plan, id, !r.figuresOnly || id.run == 0 && id != r.plan.whole())
	if err != nil {
		return err
	}
	if id.run > 0 {
		piece.FirstID = r.sim.LastPacketID + 1
	}
	r.open = append(r.open, piece)
	return nil
}

// beginNext opens the next segment's piece, if it may be wanted and is not open yet.
func (r *run) beginNext() error {
	next := pieceID{r.id.run, r.id.segment + 1}
	if len(r.open) > 1 || next.segment > r.lastSegment || exists(r.folder.recordOf(next)) {
		return nil
	}
	if err := r.begin(next); err != nil || next.run > 0 {
		return err
	}
	// A piece of the sequential run starts at time 0, so it takes over all that came before.
	if err := r.open[0].Flush(); err != nil {
		return err
	}
	return feedFile(r.folder.textOf(r.id), toCopy, r.open[1])
}

// deliver finishes the present piece and waits to hear whether to go on.
func (r *run) deliver() error {
	if err := r.sim.Output.Records.Drain(); err != nil {
		return err
	}
	if err := r.folder.finish(r.open[0], r.warnings, r.cpu); err != nil {
		return err
	}
	r.open = r.open[1:]
	r.id.segment++
	r.done = len(r.open) == 0 || !r.pause()
	return nil
}

// WriteBatch passes the records of the packet trace to the open pieces.
func (r *run) WriteBatch(b *trace.Batch) error {
	if len(r.open) == 0 || r.closed {
		return nil
	}
	if slices.ContainsFunc(b.Records, func(record trace.Record) bool { return record.Out != r.output }) {
		r.filtered.Reset()
		for i := range b.Records {
			if b.Records[i].Out == r.output {
				r.filtered.Append(b, &b.Records[i])
			}
		}
		b = &r.filtered
	}
	for _, piece := range r.open {
		if err := piece.WriteBatch(b); err != nil {
			return err
		}
	}
	return nil
}
