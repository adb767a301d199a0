// Command ns2go runs ns-2 scripts and works with their traces.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/alecthomas/kong"
)

type commandLine struct {
	Run      runCommand      `cmd:"" default:"withargs" help:"Run a scenario."`
	Check    checkCommand    `cmd:"" help:"Report mistakes and unsupported features without simulating."`
	Analyze  analyzeCommand  `cmd:"" help:"Compute the metrics of traces."`
	Convert  convertCommand  `cmd:"" help:"Convert a trace between text, Parquet and Arrow."`
	Report   reportCommand   `cmd:"" help:"Write one HTML page of plots and tables."`
	Gen      genCommand      `cmd:"" help:"Generate movement, traffic or a starter scenario."`
	Sweep    sweepCommand    `cmd:"" help:"Run a replicated study over a grid of parameters."`
	Parallel parallelCommand `cmd:"" help:"Simulate segments of time concurrently."`
	Stitch   stitchCommand   `cmd:"" help:"Join segment traces into one."`
	Compare  compareCommand  `cmd:"" help:"Give the relative error against a reference, by iteration."`
	Perturb  perturbCommand  `cmd:"" help:"Measure how long one added packet disturbs a run."`
	Fluid    fluidCommand    `cmd:"" help:"Estimate delivery with a time-stepped fluid model."`
}

// exitStatus ends the program with that status and no message.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// version is set by the linker.
var version = "dev"

func main() {
	err := dispatch(os.Args[1:])
	var status exitStatus
	switch {
	case errors.As(err, &status):
		os.Exit(int(status))
	case err != nil:
		fmt.Fprintln(os.Stderr, "ns2go:", err)
		os.Exit(1)
	}
}

func dispatch(args []string) error {
	parser, err := kong.New(&commandLine{}, kong.Name("ns2go"), kong.Vars{"version": version})
	if err != nil {
		return err
	}
	command, err := parser.Parse(withCbrgenSpelling(args))
	if err != nil {
		return err
	}
	return command.Run()
}
