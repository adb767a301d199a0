package wireless_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"ns2go/engine"
	"ns2go/engine/internal/testworld"
	"ns2go/engine/wireless"
)

// A study is one point of Hu and Hou's figures: still DSR nodes and 512-byte CBR.
type study struct {
	name         string
	nodes, flows int
	side         float64
	rate         float64 // packets a second
	limit        float64
	neighbours   bool // each flow goes to the nearest node
}

func studies() (all []study) {
	for _, nodes := range []int{150, 300, 450} {
		all = append(all, study{fmt.Sprint("density=", nodes), nodes, 40, 2000, 3, 3, false})
	}
	for _, rate := range []float64{0.5, 2, 4} {
		all = append(all, study{fmt.Sprint("load=", rate), 300, 50, 2000, rate, 3, false})
	}
	for _, side := range []float64{1000, 2000, 3000} {
		nodes := int(side * side / 1e4)
		all = append(all, study{fmt.Sprint("field=", side), nodes, nodes / 5, side, 2, 3, true})
	}
	for _, limit := range []float64{1, 3, 6} {
		all = append(all, study{fmt.Sprint("limit=", limit), 1000, 100, 5000, 2, limit, false})
	}
	return all
}

const studySeconds = 10

func (s study) build(conventional bool) *testworld.World {
	interference := &wireless.Interference{Threshold: 10, Limit: s.limit}
	w := testworld.New(wireless.Options{Conventional: conventional, Interference: interference}, false)
	w.Tracing = engine.Tracing{}
	dice, places := rand.New(rand.NewPCG(1, 1)), make([][2]float64, s.nodes)
	for i := range places {
		places[i] = [2]float64{s.side * dice.Float64(), s.side * dice.Float64()}
		w.AddNode(places[i][0], places[i][1], testworld.DSR, wireless.DefaultConfig())
	}
	for range s.flows {
		from := dice.IntN(s.nodes)
		to := (from + 1 + dice.IntN(s.nodes-1)) % s.nodes
		distance := func(i int) float64 { return math.Hypot(places[i][0]-places[from][0], places[i][1]-places[from][1]) }
		for i := range places {
			if s.neighbours && i != from && distance(i) < distance(to) {
				to = i
			}
		}
		w.AddCBR(from, to, 512, 1/s.rate, studySeconds*dice.Float64())
	}
	return w
}

func liveHeap() float64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return float64(m.HeapAlloc)
}

// BenchmarkCumulativeInterference redoes the paper's four studies on both channels.
func BenchmarkCumulativeInterference(b *testing.B) {
	for _, s := range studies() {
		var frames [2]uint64
		for i, channel := range []string{"conventional", "reactive"} {
			b.Run(s.name+"/"+channel, func(b *testing.B) {
				before := liveHeap()
				var w *testworld.World
				for b.Loop() {
					w = s.build(i == 0)
					w.Sim.Run(studySeconds, math.MaxInt)
				}
				b.ReportMetric((liveHeap()-before)/1e6, "heap-MB")
				b.ReportMetric(float64(w.Sim.Handled()), "events")
				frames[i] = w.Medium.Counts().Frames
			})
		}
		if frames[0] != 0 && frames[1] != 0 && frames[0] != frames[1] {
			b.Errorf("%s: the channels carried %d and %d frames", s.name, frames[0], frames[1])
		}
	}
}
