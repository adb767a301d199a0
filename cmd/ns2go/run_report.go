package main

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"ns2go/analysis"
	"ns2go/compat"
	"ns2go/engine"
)

// A runSummary is what --summary-json writes.
type runSummary struct {
	Metrics analysis.Metrics `json:"metrics"`
	Inputs  []runInput       `json:"inputs"`
}

type runInput struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// addInput passes over a file that it cannot read: the script is about to find that out.
func (s *runSummary) addInput(path string) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return // a pipe or device cannot be read twice, and may never end
	}
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, file); err == nil {
		s.Inputs = append(s.Inputs, runInput{path, hex.EncodeToString(digest.Sum(nil))})
	}
}

// saveJSON writes the whole file or none, since its presence says that the work finished.
func saveJSON[T any](path string, document T) error {
	text, err := json.MarshalIndent(document, "", "  ")
	if err != nil {
		return err
	}
	text = append(text, '\n')
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, text, 0o666)
	}
	draft := fmt.Sprintf("%s.%d.part", path, os.Getpid())
	if err = os.WriteFile(draft, text, 0o666); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft) // it may never have been made
	}
	return err
}

// runStats gathers what --stats prints.
type runStats struct {
	began  time.Time
	output *engine.Output
}

func (s *runStats) watch(o *compat.Options) {
	s.began = time.Now()
	prepare := o.Prepare
	o.Prepare = func(sim *engine.Simulation) {
		if prepare != nil {
			prepare(sim)
		}
		s.output = sim.Output
		s.output.CountEvents()
	}
}

func (s *runStats) write(w io.Writer, r compat.Result) {
	if s.output == nil {
		return
	}
	seconds := time.Since(s.began).Seconds()
	row := func(name, format string, value any) { fmt.Fprintf(w, "%-22s %12s\n", name, fmt.Sprintf(format, value)) }
	row("simulated time (s)", "%.3f", r.Time)
	row("wall time (s)", "%.3f", seconds)
	row("peak memory (MB)", "%.1f", float64(peakMemory())/(1<<20))
	row("frames on air", "%d", r.Frames.Frames)
	row("frame-listener pairs", "%d", r.Frames.Offers)
	row("events a second", "%.0f", float64(r.Events)/seconds)
	row("events", "%d", r.Events)
	counts := s.output.EventCounts()
	for _, kind := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	}) {
		row("  "+kind, "%d", counts[kind])
	}
	if r.Partition != nil {
		fmt.Fprintln(w, strings.TrimSuffix(r.Partition.String(), "\n"))
	}
}
