// Command study redoes the experiments of two papers with bin/ns2go, and prints the tables of
// docs/time-parallel.md. "The papers" in this package are these, which have the same Table 2:
//
//   - Bölöni, Turgut, Wang and Marinescu, "Challenges and Benefits of Time-Parallel Simulation of
//     Wireless Ad Hoc Networks"
//   - Wang, Turgut, Bölöni and Marinescu, "Accuracy-Speedup Tradeoffs for a Time-Parallel Simulation
//     of Wireless Ad hoc Networks"
//
// Run it as
//
//	go run ./cmd/internal/timeparallel/study [NAME...]
//
// The names are segments (the papers' Table 2), load, mobility, best (ns2go's own warm-up) and
// wall (wall-clock speed-up); the default is all. Results are kept under -out, so a study that is
// cut short resumes. Remove that folder to measure afresh.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"ns2go/cmd/internal/timeparallel"
	"ns2go/compat/conformance/scenario"
)

type lab struct {
	program, out string
	replications int
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "study:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	var l lab
	flag.StringVar(&l.program, "ns2go", "bin/ns2go", "the `program` to study")
	flag.StringVar(&l.out, "out", "bin/study", "the `folder` for results")
	flag.IntVar(&l.replications, "replications", 10, "scenarios for each setting")
	flag.Parse()
	if l.program, err = filepath.Abs(l.program); err != nil {
		return err
	}
	studies := map[string]func() error{
		"segments": l.segments, "best": l.best, "wall": l.wall,
		"load":     func() error { return l.vary("Flows", "flows", 4, 20, 40) },
		"mobility": func() error { return l.vary("Speed (m/s)", "speed", 1, 11, 21) },
	}
	names := flag.Args()
	if len(names) == 0 {
		names = []string{"segments", "load", "mobility", "best", "wall"}
	}
	for _, name := range names {
		if studies[name] == nil {
			return fmt.Errorf("there is no study %q", name)
		}
		if err := studies[name](); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Println()
	}
	return nil
}

// prepare returns the folder of a scenario.
func (l *lab) prepare(spec string) (string, error) {
	dir := filepath.Join(l.out, spec)
	if _, err := os.Stat(filepath.Join(dir, scenario.Main)); err == nil {
		return dir, nil
	}
	return dir, scenario.Write(spec, dir)
}

// run runs ns2go on the scenario in dir.
func (l *lab) run(dir string, args ...string) error {
	command := exec.Command(l.program, append(args, scenario.Main)...)
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%v in %s: %w\n%s", args, dir, err, bytes.TrimSpace(output))
	}
	return nil
}

// replicate returns the summary of "ns2go parallel" on each replication of a scenario.
// Replications differ in positions, journeys and flows.
func (l *lab) replicate(spec, flags string) ([]*timeparallel.Summary, error) {
	summaries := make([]*timeparallel.Summary, l.replications)
	for i := range summaries {
		dir, err := l.prepare(fmt.Sprintf("%s,seed=%d", spec, i+1))
		if err != nil {
			return nil, err
		}
		out := strings.NewReplacer("--", "", " ", "_").Replace(flags)
		if summaries[i], err = timeparallel.ReadSummary(filepath.Join(dir, out)); err == nil && summaries[i].Stopped == "iterations" {
			continue
		}
		if err := l.run(dir, append([]string{"parallel", "--out", out}, strings.Fields(flags)...)...); err != nil {
			return nil, err
		}
		if summaries[i], err = timeparallel.ReadSummary(filepath.Join(dir, out)); err != nil {
			return nil, err
		}
		traces, _ := filepath.Glob(filepath.Join(dir, out, "*.tr"))
		for _, bulk := range append(traces, filepath.Join(dir, out, "segments")) {
			if err := os.RemoveAll(bulk); err != nil {
				return nil, err
			}
		}
	}
	return summaries, nil
}
