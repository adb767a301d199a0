// Package perturb measures how long one added packet disturbs a run. It makes the run twice, with
// and without the packet, and compares each layer's measurements bin by bin.
package perturb

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"ns2go/compat"
	"ns2go/engine"
	"ns2go/engine/rng"
	"ns2go/tcl"
	"ns2go/trace"
)

const (
	defaultHorizon = 120 // seconds
	maxBins        = 1_000_000
	maxBytes       = 1 << 16
)

// Options say what to add and how to watch. Times are in seconds, and what is nil or 0 is chosen.
type Options struct {
	// At is when the packet is sent: by default in the middle of the run.
	At *float64
	// From and To are nodes: by default those of the first flow that is on.
	From, To *int32
	Bytes    int32
	// Horizon is how long to watch for, and Bin the time over which an instantaneous measurement is taken.
	Horizon, Bin float64
}

// An Experiment is Options with nothing left open.
type Experiment struct {
	At      float64 `json:"at_s"`
	From    int32   `json:"from"`
	To      int32   `json:"to"`
	Bytes   int32   `json:"bytes"`
	Horizon float64 `json:"horizon_s"`
	Bin     float64 `json:"bin_s"`
}

func (e *Experiment) bins() int { return int(e.Horizon/e.Bin + 0.5) }

// Run carries out the experiment on a script, whose own files and programs are left out.
func Run(ctx context.Context, script string, run compat.Options, o Options) (*Result, error) {
	plan, err := compat.ReadPlan(ctx, script, run)
	if err != nil {
		return nil, err
	}
	e, err := design(plan, o)
	if err != nil {
		return nil, err
	}
	run.Seed, run.Discard, run.Stderr, run.Report = cmp.Or(plan.RepeatSeed, run.Seed), true, nil, nil

	var meters [2]*meter
	var errs [2]error
	var both sync.WaitGroup
	for i := range meters {
		meters[i] = newMeter(e)
		both.Go(func() { errs[i] = observe(ctx, script, run, meters[i], i == 1) })
	}
	both.Wait()
	if err := cmp.Or(errs[0], errs[1]); err != nil {
		return nil, err
	}
	return judge(e, meters[0], meters[1]), nil
}

func design(plan *compat.Plan, o Options) (Experiment, error) {
	e := Experiment{At: math.Floor(plan.End / 2), From: -1, To: -1, Bytes: cmp.Or(o.Bytes, 512), Bin: cmp.Or(o.Bin, 1)}
	if o.At != nil {
		e.At = *o.At
	}
	for _, f := range plan.Flows {
		if f.Start <= e.At && e.At < f.Stop && f.Dst.Node >= 0 {
			e.From, e.To = f.Src.Node, f.Dst.Node
			break
		}
	}
	e.From, e.To = *cmp.Or(o.From, &e.From), *cmp.Or(o.To, &e.To)
	e.Horizon = math.Floor(min(cmp.Or(o.Horizon, defaultHorizon), plan.End-e.At)/e.Bin+1e-9) * e.Bin
	nodes := int32(len(plan.Nodes))
	switch {
	case !plan.Traced:
		return e, errors.New("the script gives no file to trace-all, so there is nothing to measure")
	case !(e.At >= 0 && e.At < plan.End):
		return e, fmt.Errorf("the packet must be added between 0 and %g s, when the script ends", plan.End)
	case e.From < 0 && o.From == nil || e.To < 0 && o.To == nil:
		return e, fmt.Errorf("no flow is on at %g s, so give --from and --to", e.At)
	case min(e.From, e.To) < 0 || max(e.From, e.To) >= nodes || e.From == e.To:
		return e, fmt.Errorf("--from and --to must be different nodes between 0 and %d", nodes-1)
	case e.Bytes < 1 || e.Bytes > maxBytes:
		return e, fmt.Errorf("--size must be between 1 and %d bytes", maxBytes)
	case !(e.Bin > 0 && e.Horizon/e.Bin > 2.5 && e.Horizon/e.Bin <= maxBins):
		return e, fmt.Errorf("the time watched must hold from 3 to %d bins; change --bin or --horizon", maxBins)
	}
	return e, nil
}

func observe(ctx context.Context, script string, run compat.Options, m *meter, disturb bool) error {
	run.Prepare = (*engine.Simulation).UsePerNodeStreams
	run.Drive = func(s *compat.Session) error {
		sim := s.Simulation()
		m.output = s.TraceOutput()
		sim.Output.Records = trace.NewBatch(m)
		for _, n := range sim.Nodes() {
			if n.Link != nil {
				n.Tracing.Out, n.Tracing.Router, n.Tracing.MAC = m.output, true, true
			}
		}
		over, err := s.Advance(m.At)
		if !over {
			sim.After(m.At-sim.Now(), &injector{sim, m, disturb}, engine.Event{})
			err = watch(s, m.At, m.Horizon)
		}
		return cmp.Or(sim.Output.Records.Drain(), err, error(&tcl.ExitError{}))
	}
	_, err := compat.Run(ctx, script, run)
	return err
}

// watch advances in short steps, and before each gives every node a stream that depends only on
// the node and the step. One extra draw would otherwise shift all of a node's later ones, and
// that shift, which is not the network's doing, would never die away.
func watch(s *compat.Session, from, horizon float64) error {
	const shortestStep, mostSeedings = 0.005, 2e7
	sim := s.Simulation()
	step := max(shortestStep, horizon*float64(len(sim.Nodes()))/mostSeedings)
	shared := sim.Random
	key := uint64(shared.Int())
	for i := 1.0; (i-1)*step < horizon; i++ {
		for _, n := range sim.Nodes() {
			key += 0x9e3779b97f4a7c15
			*n.Random() = rng.New(1 + int(rng.Mix(key)%compat.MaxSeed))
		}
		if over, err := s.Advance(from + float64(i*step)); over {
			return err
		}
	}
	return nil
}

// An injector opens the same two ports in both runs, and sends the packet in one.
type injector struct {
	sim   *engine.Simulation
	meter *meter
	send  bool
}

func (in *injector) Handle(engine.Event) {
	m := in.meter
	from, to := in.sim.Nodes()[m.From], in.sim.Nodes()[m.To]
	source, sink := from.Open(from.FreePort(), in), to.Open(to.FreePort(), in)
	if in.send {
		p := from.NewPacket()
		p.Type, p.Size, p.TTL, p.Src, p.Dst = trace.TypeCBR, m.Bytes, 32, source.Address, sink.Address
		m.added = p.ID
		source.Send(p)
	}
}

func (in *injector) Receive(p *engine.Packet) {
	in.meter.arrived = true
	in.sim.Nodes()[in.meter.To].Free(p)
}
