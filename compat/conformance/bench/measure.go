package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"ns2go/compat/conformance/scenario"
)

// cost is what one process took.
type cost struct {
	wall, cpu float64 // seconds
	peakMB    float64
}

// prepare replaces the scratch folder of that name with the scenario.
func (b *bench) prepare(folder, spec string) (string, error) {
	dir := filepath.Join(b.scratch, folder)
	if err := os.RemoveAll(dir); err != nil {
		return "", err
	}
	// Linux counts a parent's peak memory as its child's too, so this process must stay small.
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	if out, err := exec.Command(self, "-write", dir, spec).CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, bytes.TrimSpace(out))
	}
	return dir, nil
}

// measureSpec times program on a scenario and returns the folder that holds its outputs.
func (b *bench) measureSpec(program, folder, spec string) (cost, string, error) {
	dir, err := b.prepare(folder, spec)
	if err != nil {
		return cost{}, "", err
	}
	c, err := measure(program, dir, b.runs)
	return c, dir, err
}

// measure runs the scenario in dir several times and returns the run of median wall time.
func measure(program, dir string, runs int) (cost, error) {
	costs := make([]cost, runs)
	for i := range costs {
		// Truncating the last run's trace would be charged to this one.
		if err := os.RemoveAll(filepath.Join(dir, scenario.Trace)); err != nil {
			return cost{}, err
		}
		var complaints bytes.Buffer
		command := exec.Command(program, scenario.Main)
		command.Dir, command.Stderr = dir, &complaints
		start := time.Now()
		if err := command.Run(); err != nil {
			tail := complaints.Bytes()[max(0, complaints.Len()-500):]
			return cost{}, fmt.Errorf("%s: %w\n%s", program, err, tail)
		}
		state := command.ProcessState
		costs[i] = cost{time.Since(start).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peakMB(state)}
	}
	slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.wall, b.wall) })
	return costs[runs/2], nil
}
