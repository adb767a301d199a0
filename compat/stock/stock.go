// Package stock runs part of the time of a script under an unmodified ns-2 binary. It works in
// OTcl alone, so the binary may hold protocols that ns2go has never heard of.
package stock

import (
	"bufio"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

//go:embed harness.tcl
var harness []byte

// A Script is a scenario and the ns-2 that is to run it. It runs in the present working folder,
// but the files that it opens for writing are put elsewhere, and it starts no programs.
type Script struct {
	Program string
	Path    string
	Args    []string
	// RandSeed seeds Tcl's rand(), and any generator that the script seeds from the clock.
	RandSeed int
	// RNGSeed, unless 0, seeds the default generator.
	RNGSeed int
}

// A Span is the part of the time to simulate. Before it the script's own commands are carried
// out and nodes move, but the network is silent.
type Span struct {
	// Routers is when routing agents start.
	Routers float64
	// Traffic is when what agents send begins to enter the network. Sources that are on by then
	// have kept their phase, and those that feed TCP start then.
	Traffic float64
	// Stop is when the run ends, if the script has not ended it. It may be +Inf.
	Stop float64
}

// A Report tells of a finished run.
type Report struct {
	// Trace is the path of the file that the script gave to trace-all.
	Trace string
	// Inputs are the paths of the files that the script read, itself included.
	Inputs []string
	// End is the simulated time at which the run ended.
	End float64
	// CPU is the processor time that ns-2 took.
	CPU time.Duration
	// Routing is the last value of -adhocRouting.
	Routing string
	Energy  bool
	// Agents lists the class of each agent attached before Span.Traffic.
	Agents []string
	// Commands are those that the script scheduled. Only Survey fills them in.
	Commands []Command
}

// A Command is one use of "$ns at".
type Command struct {
	Time float64
	Text string
}

// Run simulates a span. The script's files go to folder, which must exist.
func (s *Script) Run(ctx context.Context, folder string, span Span) (*Report, error) {
	return s.run(ctx, folder, span, false)
}

// Survey carries out the script's commands to the end with the network silent throughout.
func (s *Script) Survey(ctx context.Context, folder string) (*Report, error) {
	never := math.Inf(1)
	return s.run(ctx, folder, Span{never, never, never}, true)
}

func (s *Script) run(ctx context.Context, folder string, span Span, survey bool) (*Report, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	entry, log := filepath.Join(folder, "harness.tcl"), filepath.Join(folder, "stderr")
	if err := os.WriteFile(entry, harness, 0o666); err != nil {
		return nil, err
	}
	complaints, err := os.Create(log)
	if err != nil {
		return nil, err
	}
	defer complaints.Close()

	number := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
	command := exec.CommandContext(ctx, s.Program, append([]string{
		entry, folder, number(span.Routers), number(span.Traffic), number(span.Stop),
		strconv.Itoa(s.RandSeed), strconv.Itoa(s.RNGSeed), strconv.FormatBool(survey), s.Path,
	}, s.Args...)...)
	command.Stderr = complaints
	if err := command.Run(); err != nil {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, fmt.Errorf("%s %s: %w%s", s.Program, s.Path, err, cause(log))
	}
	report, err := readReport(filepath.Join(folder, "report"))
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", s.Program, s.Path, err)
	}
	report.CPU = command.ProcessState.UserTime() + command.ProcessState.SystemTime()
	return report, nil
}

// cause picks the message out of ns-2's standard error: the lines before its traceback.
func cause(log string) string {
	text, _ := os.ReadFile(log)
	before, _, _ := strings.Cut(string(text), "\n    while executing")
	lines := strings.Split(strings.TrimSpace(before), "\n")
	return strings.TrimRight("\n"+strings.Join(lines[max(0, len(lines)-3):], "\n"), "\n")
}

func readReport(path string) (*Report, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, errors.New("the program did not run the script; is it ns-2?")
	}
	defer f.Close()
	r := &Report{}
	lines := bufio.NewScanner(f)
	lines.Buffer(nil, math.MaxInt32)
	for lines.Scan() {
		switch key, value, _ := strings.Cut(lines.Text(), " "); key {
		case "trace":
			r.Trace = value
		case "read":
			r.Inputs = append(r.Inputs, value)
		case "end":
			r.End, _ = strconv.ParseFloat(value, 64)
		case "routing":
			r.Routing = value
		case "energy":
			r.Energy = true
		case "agent":
			r.Agents = append(r.Agents, value)
		case "at":
			when, text, _ := strings.Cut(value, " ")
			if t, err := strconv.ParseFloat(when, 64); err == nil {
				r.Commands = append(r.Commands, Command{t, text})
			}
		}
	}
	if lines.Err() == nil && r.Trace == "" {
		return nil, errors.New("the script gives no file to trace-all, so there is no trace to stitch")
	}
	return r, lines.Err()
}
