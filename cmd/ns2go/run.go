package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"ns2go/analysis"
	"ns2go/compat"
	"ns2go/engine"
	"ns2go/engine/partition"
	"ns2go/engine/rng"
	"ns2go/engine/wireless"
	"ns2go/trace/tracefile"
)

// scriptFlags are those of every command that evaluates a script.
type scriptFlags struct {
	Seed   int64    `placeholder:"N" help:"Seed the default RNG and rand(). Seeds that the script sets still hold."`
	Set    []string `placeholder:"NAME=VALUE" sep:"none" help:"Fix a global variable of the script, such as 'val(nn)=50'."`
	Strict bool     `help:"Treat warnings as errors."`
}

// options returns the flags as options for a script that is given args and the process's standard streams.
func (f *scriptFlags) options(args []string) (compat.Options, error) {
	o := compat.Options{
		Args: args, Seed: f.Seed, Strict: f.Strict, Set: map[string]string{},
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
	}
	for _, setting := range f.Set {
		name, value, ok := strings.Cut(setting, "=")
		if !ok || name == "" {
			return o, fmt.Errorf("--set %s: expected NAME=VALUE", setting)
		}
		o.Set[name] = value
	}
	return o, nil
}

// engineFlags choose how packets are simulated.
type engineFlags struct {
	Channel          string  `enum:"reactive,conventional" default:"reactive" help:"Wireless channel: reactive, or conventional (slow; the same trace)."`
	Streams          string  `enum:"shared,per-node" default:"shared" help:"Random streams: shared as in ns-2, or per-node."`
	Interference     string  `enum:"pairwise,cumulative" default:"pairwise" help:"Collisions: pairwise as in ns-2, or cumulative."`
	SINR             float64 `name:"sinr-db" default:"10" help:"With cumulative interference, the SINR that a frame needs, in dB."`
	PropagationLimit float64 `default:"3" help:"With cumulative interference, how far signals count, in carrier-sense ranges."`

	Partitions int           `placeholder:"N" help:"Divide the nodes by place among N cores. Implies --streams=per-node."`
	Sync       string        `enum:"optimistic,interval" default:"optimistic" help:"How partitions keep in step: optimistic or interval."`
	SyncDelay  time.Duration `placeholder:"TIME" help:"Add a delay, such as 200us, to each synchronisation, for benchmarks."`
}

func (f *engineFlags) apply(o *compat.Options) error {
	o.Medium.Conventional = f.Channel == "conventional"
	if f.Interference == "cumulative" {
		if !(f.PropagationLimit >= 1) || !(math.Abs(f.SINR) <= 300) {
			return errors.New("--propagation-limit must be at least 1, and --sinr-db between -300 and 300")
		}
		o.Medium.Interference = &wireless.Interference{Threshold: rng.Pow(10, f.SINR/10), Limit: f.PropagationLimit}
		note("cumulative interference departs from ns-2, so the trace is not ns-2's")
	}
	if f.Partitions < 0 || f.SyncDelay < 0 {
		return errors.New("--partitions and --sync-delay must not be negative")
	}
	o.Partition = partition.Options{Partitions: f.Partitions, Delay: f.SyncDelay}
	if f.Sync == "interval" {
		o.Partition.Sync = partition.Interval
	}
	if f.Streams == "per-node" || f.Partitions > 0 {
		o.Prepare = (*engine.Simulation).UsePerNodeStreams
		note("per-node streams give a valid trace, but not ns-2's bytes")
	}
	return nil
}

func note(message string) { fmt.Fprintln(os.Stderr, "ns2go: note:", message) }

type runCommand struct {
	Script scriptFlags `embed:""`

	Parquet       string `placeholder:"FILE" help:"Also write the trace's records to a Parquet file."`
	Summary       bool   `help:"Print the trace's metrics at the end."`
	SummaryJSON   string `name:"summary-json" placeholder:"FILE" help:"If the run ends well, write its metrics and the digests of its inputs as JSON."`
	Stats         bool   `help:"Print events by kind, speed and peak memory at the end."`
	Dir           string `placeholder:"DIR" help:"Put the files that the script writes in this folder, and start no viewer."`
	DiscardTraces bool   `help:"Remove the trace and nam files when the run ends."`

	Engine engineFlags `embed:"" group:"Engine"`

	Command []string `arg:"" name:"script" passthrough:"partial" help:"The script, or - for standard input, and then its own arguments."`
}

func (*runCommand) Help() string {
	return `Runs an ns-2 script and writes the files that ns-2.35 would. Flags come before
the script; everything after it is the script's own.

Examples:

  ns2go scenario.tcl
  ns2go run --seed 7 --parquet out.parquet --summary scenario.tcl 50 AODV`
}

// runScript runs a script as ns-2's own command line does: standard input if there are no arguments.
func runScript(args []string) error {
	if len(args) == 0 {
		args = []string{"-"}
	}
	return (&runCommand{Command: args}).Run()
}

// scriptAndArgs splits a command's positional arguments.
func scriptAndArgs(words []string) (script string, args []string, err error) {
	if len(words) > 0 && words[0] == "--" {
		words = words[1:]
	}
	if len(words) == 0 {
		return "", nil, errors.New("expected a script")
	}
	return words[0], words[1:], nil
}

func (c *runCommand) Run() error {
	script, args, err := scriptAndArgs(c.Command)
	if err != nil {
		return err
	}
	o, err := c.Script.options(args)
	if err != nil {
		return err
	}
	if err := c.Engine.apply(&o); err != nil {
		return err
	}
	o.OutputDir = c.Dir

	var metrics *analysis.Accumulator
	if c.Summary || c.SummaryJSON != "" {
		metrics = analysis.New(analysis.Options{})
		o.Sinks = append(o.Sinks, metrics)
	}
	var summary runSummary
	if c.SummaryJSON != "" {
		o.OnRead = summary.addInput
	}
	var stats runStats
	if c.Stats {
		stats.watch(&o)
	}
	closeParquet, err := c.openParquet(script, &o)
	if err != nil {
		return err
	}

	result, err := runInterruptibly(script, o)
	// A script that fails before it runs leaves the last run's file alone.
	err = cmp.Or(err, closeParquet(result.Started || err == nil))
	if c.Stats {
		stats.write(os.Stderr, result)
	}
	if c.DiscardTraces {
		err = cmp.Or(err, removeFiles(result.TraceFiles))
	}
	switch {
	case errors.Is(err, errInterrupted):
		fmt.Fprintf(os.Stderr, "ns2go: interrupted at %.3f s; the trace is whole up to there\n", result.Time)
		return exitStatus(130)
	case err != nil:
		return err
	case result.ExitCode != 0:
		return exitStatus(result.ExitCode)
	}
	if len(o.Sinks) > 0 && !result.Traced {
		note("the script never calls trace-all, so there are no records to store or measure")
	}
	return c.summarize(metrics, &summary)
}

func (c *runCommand) openParquet(script string, o *compat.Options) (finish func(keep bool) error, err error) {
	if c.Parquet == "" {
		return func(bool) error { return nil }, nil
	}
	origin := tracefile.Metadata{Script: script, Version: version}
	if o.Seed != 0 {
		origin.Seed = strconv.FormatInt(o.Seed, 10)
	}
	file, err := tracefile.CreateAs(c.Parquet, tracefile.Parquet, origin)
	if err != nil {
		return nil, err
	}
	o.Sinks = append(o.Sinks, file)
	return func(keep bool) error {
		if keep {
			return file.Close()
		}
		file.Abort()
		return nil
	}, nil
}

func (c *runCommand) summarize(metrics *analysis.Accumulator, summary *runSummary) error {
	if metrics == nil {
		return nil
	}
	result := metrics.Result()
	if c.Summary {
		for _, remark := range result.Notes {
			note(remark)
		}
		if err := result.WriteText(os.Stdout); err != nil {
			return err
		}
	}
	if c.SummaryJSON == "" {
		return nil
	}
	summary.Metrics = result.Metrics
	return saveJSON(c.SummaryJSON, summary)
}

var errInterrupted = errors.New("interrupted")

// runInterruptibly runs a script with a progress bar, and stops it in good order on a signal.
func runInterruptibly(script string, o compat.Options) (compat.Result, error) {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	// A closed pipe must come back as an error, so that the other files are still completed.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	go func() {
		select {
		case <-signals:
			cancel(errInterrupted)
			// A script that waits for input does not notice, so a later signal ends the process.
			time.Sleep(time.Second)
			signal.Stop(signals)
		case <-ctx.Done():
		}
	}()
	defer showProgress(&o)()
	return compat.Run(ctx, script, o)
}

func removeFiles(paths []string) error {
	for _, path := range paths {
		if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() {
			if err := os.Remove(path); err != nil {
				return err
			}
		}
	}
	return nil
}
