// Package study runs a script over a grid of parameters, with replications, and turns the runs
// into tables and plots.
//
// A run's folder is named after everything that defines the run, and the run is finished when its
// summary is there and its input files still have the digests that the summary lists. All else in a
// study's folder is derived, and written afresh by each sweep.
package study

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"ns2go/cmd/internal/executor"
	"ns2go/engine/rng"
)

// maxRuns keeps a mistyped grid from filling the memory.
const maxRuns = 1_000_000

// A Plan says which runs a study has.
type Plan struct {
	Script string
	// Args and the generators' arguments may hold placeholders: {NAME} for a parameter, {seed}
	// and {replication}.
	Args       []string
	Parameters []Parameter
	Generators []Generator
	// Generate writes what "ns2go gen" would for args, using seed unless they name one.
	Generate func(w io.Writer, args []string, seed uint64) error

	Replications int
	// Seed chooses the replications' seeds. A replication has the same one at every point.
	Seed uint64
	// Precision, if positive, adds replications to a point, up to MaxReplications, until the
	// interval of each of the Metrics is within that fraction of its mean.
	Precision       float64
	Metrics         []string
	MaxReplications int

	// Fluid makes each run a fluid estimate.
	Fluid bool
	// Options are further flags for the command that does each run.
	Options    []string
	KeepTraces bool
	// Release names the simulator's version. Runs made by another are repeated.
	Release string
}

// A Generator makes a file in each run's folder before the run starts.
type Generator struct {
	File string
	Args []string
}

// ParseGenerator reads FILE=ARGUMENTS.
func ParseGenerator(spec string) (Generator, error) {
	file, args, _ := strings.Cut(spec, "=")
	g := Generator{File: filepath.Clean(file), Args: strings.Fields(args)}
	switch {
	case file == "" || len(g.Args) == 0:
		return g, fmt.Errorf("%q is not of the form 'FILE=movement OPTIONS' or 'FILE=traffic OPTIONS'", spec)
	case !filepath.IsLocal(g.File) || g.File == ".":
		return g, fmt.Errorf("%s must be a relative path with no \"..\", since it is made in each run's folder", file)
	case slices.Contains([]string{summaryFile, traceFile, executor.CommandFile, executor.StdoutFile, executor.StderrFile}, g.File):
		return g, fmt.Errorf("a run's folder has a %s of its own; choose another name", file)
	}
	return g, nil
}

// check also gives the parameters their columns.
func (p *Plan) check() error {
	switch {
	case p.Replications < 1:
		return errors.New("--replications must be at least 1")
	case !(p.Precision >= 0):
		return errors.New("--precision must be above zero")
	case p.Precision > 0 && (p.Replications < 2 || p.MaxReplications < p.Replications):
		return errors.New("--precision needs at least 2 --replications, and no more than --max-replications")
	case p.Fluid && p.KeepTraces:
		return errors.New("a fluid estimate has no trace to keep")
	}
	for _, metric := range p.Metrics {
		if names := metricNames(); !slices.Contains(names, metric) {
			return fmt.Errorf("there is no metric %q; use %s", metric, strings.Join(names, ", "))
		}
	}
	if err := nameColumns(p.Parameters); err != nil {
		return err
	}
	runs := p.Replications
	if p.Precision > 0 {
		runs = p.MaxReplications
	}
	for _, parameter := range p.Parameters {
		runs = min(runs, maxRuns+1) * len(parameter.Values)
		if !parameter.Variable && !p.mentions(parameter.placeholders()) {
			return fmt.Errorf("nothing uses --param %s: put {%[1]s} in the script's arguments or in --generate, "+
				"or use --set for a variable of the script", parameter.Name)
		}
	}
	if runs > maxRuns {
		return fmt.Errorf("a study is limited to %d runs", maxRuns)
	}
	return nil
}

func (p *Plan) mentions(placeholders []string) bool {
	words := slices.Clone(p.Args)
	for _, g := range p.Generators {
		words = append(words, g.Args...)
	}
	return slices.ContainsFunc(placeholders, func(placeholder string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(word, placeholder) })
	})
}

// seedOf returns a replication's seed, in the range that ns-2 and Tcl accept. Small neighbouring
// seeds would not do: both generators are linear, so seeds 1 and 2 give related streams.
func (p *Plan) seedOf(replication int) int64 {
	const golden = 0x9e3779b97f4a7c15
	return 1 + int64(rng.Mix(rng.Mix(p.Seed)+uint64(replication)*golden)%(1<<31-2))
}
