package partition

import (
	"flag"
	"fmt"
	"math"
	"strings"
	"testing"

	"ns2go/engine"
	"ns2go/engine/internal/testworld"
	"ns2go/engine/wireless"
)

var scenarios = flag.Uint64("scenarios", 35, "random scenarios to partition")
var everyCount = flag.Bool("every-count", false, "run each scenario with 2 to 8 partitions")

func run(t *testing.T, w *testworld.World, options Options, seconds float64) (string, Stats) {
	t.Helper()
	r, err := New(w.Sim, w.Medium, options)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	for r.Run(seconds, 5000) == engine.SpentBudget {
	}
	if err := w.Sim.Err(); err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return w.TakeTrace(), r.Stats()
}

func TestPartitionsGiveTheUndividedTrace(t *testing.T) {
	for seed := range *scenarios {
		counts := []int{2 + int(seed%7)}
		if *everyCount {
			counts = everyPartitionCount
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkScenario(t, seed, counts) })
	}
}

var everyPartitionCount = []int{2, 3, 4, 5, 6, 7, 8}

func TestRareCoincidences(t *testing.T) {
	for name, seed := range map[string]uint64{
		"two partitions send at once through fading":        59,
		"a crossing comes after its listener's note is due": 456,
	} {
		t.Run(name, func(t *testing.T) { checkScenario(t, seed, everyPartitionCount) })
	}
}

func checkScenario(t *testing.T, seed uint64, partitionCounts []int) {
	const seconds = testworld.Start + 0.8
	build := func() *testworld.World {
		options := wireless.Options{Conventional: seed%10 == 8}
		if seed%5 == 4 {
			options.Interference = &wireless.Interference{Threshold: 10, Limit: 1.5}
		}
		w := testworld.New(options, true)
		w.Populate(seed, 20, seconds-testworld.Start)
		return w
	}
	want, _ := run(t, build(), Options{Partitions: 1}, seconds)
	for _, parts := range partitionCounts {
		for _, method := range []Sync{Optimistic, Interval} {
			got, stats := run(t, build(), Options{Partitions: parts, Sync: method}, seconds)
			if difference := testworld.Difference(want, got); difference != "" {
				t.Errorf("%d partitions, method %d: %s", parts, method, difference)
			}
			if method == Optimistic && stats.Waves > stats.Crossings+stats.Barriers {
				t.Errorf("%d partitions: too many waves: %v", parts, stats)
			}
		}
	}
}

// beacon broadcasts one packet from its node.
type beacon struct{ node *engine.Node }

func (b *beacon) Handle(engine.Event) {
	p := b.node.NewPacket()
	p.Size, p.Src, p.Dst = 100, engine.Address{Node: b.node.ID}, engine.Address{Node: engine.Broadcast}
	b.node.Link.Send(p)
}

// silent is a router that keeps nothing, and a timer that does nothing.
type silent struct{ node *engine.Node }

func (s *silent) Receive(p *engine.Packet) { s.node.Free(p) }
func (*silent) Handle(engine.Event)        {}

// pair makes two nodes in range of each other that transmit at those times, with no random backoff.
// Node 0 also has an event of no consequence at each of ticks.
func pair(times [2]float64, ticks ...float64) *testworld.World {
	w := testworld.New(wireless.Options{}, true)
	config := wireless.DefaultConfig()
	config.MAC.CWMin = 1
	for i, at := range times {
		n := w.AddNode(100*float64(i), 0, testworld.Direct, config)
		n.Router = &silent{n}
		if !math.IsInf(at, 1) {
			n.After(at, &beacon{n}, engine.Event{})
		}
	}
	for _, at := range ticks {
		w.Sim.Nodes()[0].After(at, &silent{}, engine.Event{})
	}
	return w
}

// The cases of Jiang, Zhai, Wahba, Mazumder and Hallstrom, with the race between the partitions
// decided by the test. A is lane 0 and B is lane 1.
func TestTheCasesOfThePaper(t *testing.T) {
	never := math.Inf(1)
	for _, c := range []struct {
		name       string
		times      [2]float64
		first      int     // the lane that probes first
		pauseAt    float64 // where it hears from the other
		crossings  uint64  // in the first wave, at 0.3 s
		backtracks uint64
	}{
		{"A finds its transmission, then B an earlier one", [2]float64{0.6, 0.3}, 0, 1, 1, 1},
		{"A hears of B's transmission before reaching it", [2]float64{0.6, 0.3}, 1, 1, 1, 0},
		{"A hears of it after passing it, short of its own", [2]float64{0.6, 0.3}, 0, 0.5, 1, 1},
		{"both transmit at once", [2]float64{0.3, 0.3}, 0, 1, 2, 0},
		{"neither transmits", [2]float64{never, never}, 0, 1, 0, 0},
	} {
		want, _ := run(t, pair(c.times, 0.1, 0.4), Options{Partitions: 1}, 1)
		w := pair(c.times, 0.1, 0.4)
		r, err := New(w.Sim, w.Medium, Options{Partitions: 2})
		if err != nil {
			t.Fatal(err)
		}
		r.unpark()
		first, second := r.lanes[c.first], r.lanes[1-c.first]
		first.limit, second.limit = startOf(c.pauseAt), startOf(1)
		first.work()
		second.work()
		end := r.candidate.Load()
		if r.conclude(end) && math.Abs(end.Time-0.3) > 1e-3 {
			t.Errorf("%s: the wave ended at %g s", c.name, end.Time)
		}
		if r.stats.Crossings != c.crossings || r.stats.Backtracks != c.backtracks {
			t.Errorf("%s: want %d crossings and %d backtracks, got %v", c.name, c.crossings, c.backtracks, r.stats)
		}
		r.Run(1, math.MaxInt)
		r.Close()
		if difference := testworld.Difference(want, w.TakeTrace()); difference != "" {
			t.Errorf("%s: %s", c.name, difference)
		}
	}
}

func TestSharedStateIsRefused(t *testing.T) {
	w := pair([2]float64{0.1, 0.2})
	w.Sim.Nodes()[1].Router = w.Sim.Nodes()[0].Router
	r, err := New(w.Sim, w.Medium, Options{Partitions: 2})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if r.Run(1, math.MaxInt); w.Sim.Err() == nil || !strings.Contains(w.Sim.Err().Error(), "node 1 shares") {
		t.Errorf("got %v", w.Sim.Err())
	}
}
