package partition

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"ns2go/engine"
	"ns2go/engine/internal/testworld"
	"ns2go/engine/wireless"
	"ns2go/trace"
)

// quiet returns a world that traces agents only.
func quiet() *testworld.World {
	w := testworld.New(wireless.Options{}, true)
	w.Tracing = engine.Tracing{Out: w.Tracing.Out, Agent: true}
	return w
}

// addCluster adds AODV nodes at random in a square, with flows among them.
func addCluster(w *testworld.World, dice *rand.Rand, left, side float64, nodes, flows int, interval float64) {
	first := len(w.Radios)
	for range nodes {
		w.AddNode(left+side*dice.Float64(), side*dice.Float64(), testworld.AODV, wireless.DefaultConfig())
	}
	for range flows {
		from := dice.IntN(nodes)
		w.AddCBR(first+from, first+(from+1+dice.IntN(nodes-1))%nodes, 512, interval, dice.Float64())
	}
}

func timed(b *testing.B, w *testworld.World, options Options, seconds float64) (float64, Stats) {
	// As in the command, text is made on another goroutine, so one partition too has some use for a second core.
	text := trace.NewPipeline()
	text.NewOutput(io.Discard)
	w.Sim.Output.Records = text.Batch()
	r, err := New(w.Sim, w.Medium, options)
	if err != nil {
		b.Fatal(err)
	}
	defer r.Close()
	start := time.Now()
	if r.Run(seconds, math.MaxInt); w.Sim.Err() != nil {
		b.Fatal(w.Sim.Err())
	}
	if err := text.Close(); err != nil {
		b.Fatal(err)
	}
	return time.Since(start).Seconds(), r.Stats()
}

func report(b *testing.B, ratio float64, unit string, stats Stats) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ratio, unit)
	b.ReportMetric(float64(stats.Waves), "waves")
	b.ReportMetric(100*(stats.Saving+stats.Restoring), "%snapshots")
}

// BenchmarkAgainstInterval varies size, load and delay in one collision domain, as SnapSim's paper does.
// Under the silent load each node samples a sensor 100 times a second, and one packet is sent.
func BenchmarkAgainstInterval(b *testing.B) {
	const seconds = 3
	for _, nodes := range []int{8, 32} {
		for _, load := range []struct {
			name     string
			flows    int
			interval float64
		}{{"silent", 1, 100}, {"light", 2, 0.5}, {"typical", 4, 0.1}} {
			build := func() *testworld.World {
				w := quiet()
				dice := rand.New(rand.NewPCG(1, 1))
				addCluster(w, dice, 0, 400, nodes, load.flows, load.interval)
				for i := 0; i < nodes && load.name == "silent"; i++ {
					sensor := &sensor{w.Sim.Nodes()[i]}
					sensor.node.After(dice.Float64()/100, sensor, engine.Event{})
				}
				return w
			}
			for _, delay := range []time.Duration{0, 200 * time.Microsecond, time.Millisecond} {
				b.Run(fmt.Sprintf("nodes=%d/%s/delay=%v", nodes, load.name, delay), func(b *testing.B) {
					interval, _ := timed(b, build(), Options{2, Interval, delay}, seconds)
					optimistic, stats := timed(b, build(), Options{2, Optimistic, delay}, seconds)
					report(b, interval/optimistic, "x-interval", stats)
				})
			}
		}
	}
}

type sensor struct{ node *engine.Node }

func (s *sensor) Handle(e engine.Event) { s.node.After(0.01, s, e) }

// BenchmarkAgainstSequential runs two partitions where they should win, and where they should lose.
func BenchmarkAgainstSequential(b *testing.B) {
	clusters := func(interval float64) func() *testworld.World {
		return func() *testworld.World {
			w, dice := quiet(), rand.New(rand.NewPCG(1, 1))
			addCluster(w, dice, 0, 600, 60, 12, 0.05)
			addCluster(w, dice, 2040, 600, 60, 12, 0.05)
			// Two gateways exchange a packet now and then. Silent nodes make theirs the widest gap, and so the cut.
			for _, x := range []float64{1200, 1440, 800, 1000, 1640, 1840} {
				n := w.AddNode(x, 300, testworld.Direct, wireless.DefaultConfig())
				if len(w.Radios) > 122 {
					n.Router = &silent{n}
				}
			}
			w.AddCBR(120, 121, 512, interval, 1)
			return w
		}
	}
	for _, c := range []struct {
		name    string
		build   func() *testworld.World
		seconds float64
	}{
		{"clusters/every=100s", clusters(100), 600},
		{"clusters/every=10s", clusters(10), 600},
		{"clusters/every=1s", clusters(1), 600},
		{"dense", func() *testworld.World {
			w := quiet()
			addCluster(w, rand.New(rand.NewPCG(1, 1)), 0, 600, 60, 12, 0.05)
			return w
		}, 20},
	} {
		b.Run(c.name, func(b *testing.B) {
			sequential, _ := timed(b, c.build(), Options{Partitions: 1}, c.seconds)
			parallel, stats := timed(b, c.build(), Options{Partitions: 2}, c.seconds)
			if stats.Crossings == 0 {
				b.Fatal("no frame crossed between the partitions")
			}
			report(b, sequential/parallel, "x-sequential", stats)
			b.ReportMetric(100*stats.Replaying, "%replaying")
			b.ReportMetric(100*stats.Synchronising, "%synchronising")
		})
	}
}
