package main

import (
	"fmt"
	"math"
	"strings"

	"ns2go/compat/conformance/internal/outputs"
)

// ratios are ns-2's times over ns2go's.
type ratios struct{ wall, cpu, leanWall float64 }

// race prints one row of a Markdown table for each scenario, then the geometric means.
func (b *bench) race(specs []string) error {
	fmt.Println("| Workload         | ns-2 s |  CPU s |    MB | ns2go s |  CPU s |    MB | Wall ratio | CPU ratio | To lean ns-2 |")
	fmt.Println("|------------------|-------:|-------:|------:|--------:|-------:|------:|-----------:|----------:|-------------:|")
	var all, wireless []ratios
	for _, spec := range specs {
		stock, ours, err := b.pair(spec)
		if err != nil {
			return fmt.Errorf("%s: %w", spec, err)
		}
		r := ratios{stock.wall / ours.wall, stock.cpu / ours.cpu, math.NaN()}
		if b.lean {
			lean, err := b.leanStock(spec)
			if err != nil {
				return fmt.Errorf("%s without unused headers: %w", spec, err)
			}
			r.leanWall = lean.wall / ours.wall
		}
		fmt.Printf("| %-16s | %6.2f | %6.2f | %5.0f | %7.3f | %6.3f | %5.0f | %s\n",
			spec, stock.wall, stock.cpu, stock.peakMB, ours.wall, ours.cpu, ours.peakMB, r)
		all = append(all, r)
		if !strings.HasPrefix(spec, "dumbbell") && !strings.HasPrefix(spec, "wired:") {
			wireless = append(wireless, r)
		}
	}
	if len(wireless) > 0 && len(wireless) < len(all) {
		printMean("Mean, wireless", wireless)
	}
	printMean("Mean", all)
	fmt.Println("\nMeans are geometric. Every output was byte-identical to ns-2's.")
	return nil
}

// pair times both programs on a scenario and checks that they wrote the same.
func (b *bench) pair(spec string) (stock, ours cost, err error) {
	stock, want, err := b.measureSpec(b.stock, "stock", spec)
	if err != nil {
		return stock, ours, err
	}
	ours, got, err := b.measureSpec(b.ours, "ours", spec)
	if err != nil {
		return stock, ours, err
	}
	return stock, ours, outputs.Compare(want, got)
}

// leanStock times ns-2 at its best, and checks it against the run that pair has just made.
func (b *bench) leanStock(spec string) (cost, error) {
	c, dir, err := b.measureSpec(b.stock, "lean", spec+",leanheaders=true")
	if err != nil {
		return c, err
	}
	return c, outputs.Compare(b.scratch+"/stock", dir)
}

func (r ratios) String() string {
	text := fmt.Sprintf("%10.1f | %9.1f | %12.1f |", r.wall, r.cpu, r.leanWall)
	return strings.ReplaceAll(text, "NaN", "  -")
}

func printMean(label string, rows []ratios) {
	mean := ratios{1, 1, 1}
	for _, r := range rows {
		root := 1 / float64(len(rows))
		mean.wall *= math.Pow(r.wall, root)
		mean.cpu *= math.Pow(r.cpu, root)
		mean.leanWall *= math.Pow(r.leanWall, root)
	}
	fmt.Printf("| %-16s | %6s | %6[2]s | %5[2]s | %7[2]s | %6[2]s | %5[2]s | %[3]s\n", label, "", mean)
}
