package main

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"ns2go/compat/conformance/scenario"
)

// scale shows how the cost of a frame grows with the number of nodes, at one density.
func (b *bench) scale() error {
	fmt.Println("|  Nodes | Wall s |  CPU s |    MB |    Frames | Wall µs a frame | CPU µs a frame |")
	fmt.Println("|-------:|-------:|-------:|------:|----------:|----------------:|---------------:|")
	for _, size := range []struct{ nodes, side int }{{1000, 1581}, {10000, 5000}} {
		spec := fmt.Sprintf("large-aodv,nodes=%d,width=%d,height=%[2]d", size.nodes, size.side)
		c, _, err := b.measureSpec(b.ours, "ours", spec)
		if err != nil {
			return err
		}
		frames, err := b.countFrames(spec)
		if err != nil {
			return err
		}
		micros := 1e6 / float64(frames)
		fmt.Printf("| %6d | %6.2f | %6.2f | %5.0f | %9d | %15.2f | %14.2f |\n",
			size.nodes, c.wall, c.cpu, c.peakMB, frames, c.wall*micros, c.cpu*micros)
	}
	return nil
}

// countFrames repeats a run with the MAC traced and counts what it sends.
func (b *bench) countFrames(spec string) (int, error) {
	dir, err := b.prepare("ours", spec+",mactrace=true,noroutertrace=true")
	if err != nil {
		return 0, err
	}
	if _, err := measure(b.ours, dir, 1); err != nil {
		return 0, err
	}
	f, err := os.Open(filepath.Join(dir, scenario.Trace))
	if err != nil {
		return 0, err
	}
	defer f.Close()
	frames, lines := 0, bufio.NewScanner(f)
	for lines.Scan() {
		if line := lines.Bytes(); bytes.HasPrefix(line, []byte("s ")) && bytes.Contains(line, []byte("_ MAC ")) {
			frames++
		}
	}
	return frames, lines.Err()
}

// duration shows how time and memory grow with the simulated time.
func (b *bench) duration() error {
	fmt.Println("| Workload    | Simulated s | Wall s |  CPU s |    MB |")
	fmt.Println("|-------------|------------:|-------:|-------:|------:|")
	for _, name := range []string{"table1-aodv", "table1-dsdv"} {
		for _, seconds := range []int{600, 6000} {
			c, _, err := b.measureSpec(b.ours, "ours", fmt.Sprintf("%s,seconds=%d", name, seconds))
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %11d | %6.2f | %6.2f | %5.0f |\n", name, seconds, c.wall, c.cpu, c.peakMB)
		}
	}
	return nil
}

// movement times a run that loads a large movement file and simulates one second of it.
func (b *bench) movement() error {
	stock, ours, err := b.pair("field-aodv,motion=restless,horizon=46000,seconds=1,flows=0,movementtrace=true")
	if err != nil {
		return err
	}
	file, err := os.Stat(filepath.Join(b.scratch, "ours", "movement.tcl"))
	if err != nil {
		return err
	}
	printPair(fmt.Sprintf("Movement file of %d MB", file.Size()/1e6), stock, ours)
	return nil
}

// startup times a script that makes a simulator and stops.
func (b *bench) startup() error {
	dir := filepath.Join(b.scratch, "trivial")
	files := scenario.Files{scenario.Main: []byte("set ns [new Simulator]\n$ns at 1 {exit 0}\n$ns run\n")}
	if err := files.Write(dir); err != nil {
		return err
	}
	runs := max(b.runs, 21)
	stock, err := measure(b.stock, dir, runs)
	if err != nil {
		return err
	}
	ours, err := measure(b.ours, dir, runs)
	if err != nil {
		return err
	}
	printPair("Trivial script", stock, ours)
	return nil
}

func printPair(what string, stock, ours cost) {
	fmt.Printf("%s: ns-2 %.3f s and %.0f MB, ns2go %.3f s and %.0f MB; wall ratio %.1f, CPU ratio %.1f\n",
		what, stock.wall, stock.peakMB, ours.wall, ours.peakMB, stock.wall/ours.wall, stock.cpu/ours.cpu)
}
