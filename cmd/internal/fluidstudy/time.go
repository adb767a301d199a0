package main

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"ns2go/analysis/page"
	"ns2go/analysis/plot"
	"ns2go/analysis/table"
	"ns2go/compat"
)

// fastest returns the wall-clock seconds of the quickest of some estimates, reading the script included.
func (s script) fastest(tries int, step float64) (seconds, stepTaken float64, err error) {
	for try := range tries {
		start := time.Now()
		e, err := s.estimate(step, false)
		if err != nil {
			return 0, 0, err
		}
		if took := time.Since(start).Seconds(); try == 0 || took < seconds {
			seconds, stepTaken = took, e.Step
		}
	}
	return seconds, stepTaken, nil
}

func (l *lab) steps() (page.Section, error) {
	t := table.New("Wall-clock seconds for large-aodv, by step").Floats("simulated s", "0.1 s", "1 s", "10 s", "100 s")
	chart := &plot.Chart{Title: "Run time against step", X: plot.Axis{Label: "Step (s)", Log: true}, Y: plot.Axis{Label: "Wall-clock time (s)", Log: true}}
	for _, length := range []float64{300, 900, 2700} {
		s, err := l.write("large-aodv,seconds=%g", length)
		if err != nil {
			return page.Section{}, err
		}
		row, line := []table.Value{table.Float(length)}, plot.Series{Name: fmt.Sprintf("%g s simulated", length), Style: plot.Markers}
		for _, step := range paperSteps {
			seconds, _, err := s.fastest(2, step)
			if err != nil {
				return page.Section{}, err
			}
			row, line.Points = append(row, rounded(seconds)), append(line.Points, plot.Point{X: step, Y: seconds})
		}
		t.Add(row...)
		chart.Series = append(chart.Series, line)
	}
	return page.Section{Tables: []*table.Table{t}, Charts: []*plot.Chart{chart}}, nil
}

// speed is generous to the packet-level run, which writes no file.
func (l *lab) speed() (page.Section, error) {
	s, err := l.write("large-aodv,seconds=600")
	if err != nil {
		return page.Section{}, err
	}
	start := time.Now()
	if _, err := compat.Run(context.Background(), string(s), s.options()); err != nil {
		return page.Section{}, err
	}
	packets := time.Since(start).Seconds()
	t := table.New("Wall-clock time of large-aodv for 600 s").Floats("step", "fluid s", "packets s", "speed-up")
	for _, step := range []float64{0, 1} {
		seconds, taken, err := s.fastest(3, step)
		if err != nil {
			return page.Section{}, err
		}
		t.Add(table.Float(taken), rounded(seconds), rounded(packets), rounded(packets/seconds))
	}
	return page.Section{Tables: []*table.Table{t}}, nil
}

func (l *lab) scale() (page.Section, error) {
	s, err := l.write("large-aodv,seconds=600,nodes=100000,width=15810,height=15810")
	if err != nil {
		return page.Section{}, err
	}
	t := table.New("100,000 nodes at large-aodv's density for 600 s").Floats("step", "wall-clock s", "MB taken from the system")
	for _, step := range []float64{0, 1} {
		runtime.GC()
		seconds, taken, err := s.fastest(1, step)
		if err != nil {
			return page.Section{}, err
		}
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		t.Add(table.Float(taken), rounded(seconds), table.Int(int(memory.Sys>>20)))
	}
	return page.Section{Tables: []*table.Table{t}}, nil
}
