package wired_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ns2go/engine"
	"ns2go/engine/rng"
	"ns2go/engine/snapshot"
	"ns2go/engine/wired"
	"ns2go/trace"
)

// A bench is a network whose records are kept.
type bench struct {
	sim     *engine.Simulation
	network *wired.Network
	nodes   []*engine.Node
	records trace.Batch
}

func newBench(nodes int) *bench {
	b := new(bench)
	b.sim = engine.New(&engine.Output{Records: &b.records})
	b.network = wired.NewNetwork(b.sim)
	for range nodes {
		n := b.sim.AddNode()
		n.Open(0, nil)
		b.nodes = append(b.nodes, n)
	}
	return b
}

func (b *bench) link(from, to int, queue wired.Queue) *wired.Link {
	l := wired.NewLink(b.nodes[from], b.nodes[to], 1e6, 0.01, queue)
	l.Trace(trace.MainOutput, trace.NoOutput)
	l.ResetQueue()
	b.network.Add(l)
	return l
}

func (b *bench) count(e trace.Event) (n int) {
	for _, r := range b.records.Records {
		if r.Event == e {
			n++
		}
	}
	return n
}

// A source sends packets of random sizes and flows until a time.
type source struct {
	node       *engine.Node
	dst        int32
	gap, until float64
}

func (s *source) Handle(engine.Event) {
	p, random := s.node.NewPacket(), s.node.Random()
	p.Size, p.Flow, p.TTL = int32(40+random.Intn(1000)), int32(random.Intn(4)), 32
	p.Src.Node, p.Dst.Node = s.node.ID, s.dst
	s.node.Receive(p)
	if s.node.Now() < s.until {
		s.node.After(random.Exponential(s.gap), s, engine.Event{})
	}
}

func (b *bench) send(from, to int, gap, until float64) {
	b.nodes[from].After(0, &source{b.nodes[from], int32(to), gap, until}, engine.Event{})
}

func forEachQueue(t *testing.T, test func(t *testing.T, b *bench, l *wired.Link)) {
	for _, q := range []wired.Queue{wired.NewDropTail(), wired.NewRED(), wired.NewFQ(), wired.NewSFQ(), wired.NewDRR()} {
		t.Run(fmt.Sprintf("%T", q), func(t *testing.T) {
			b := newBench(2)
			l := b.link(0, 1, q)
			b.network.ComputeRoutes()
			test(t, b, l)
		})
	}
}

func TestEveryPacketArrivesOrIsDropped(t *testing.T) {
	forEachQueue(t, func(t *testing.T, b *bench, l *wired.Link) {
		l.AllowFailure()
		b.send(0, 1, 0.002, 4)
		b.sim.Run(2, math.MaxInt)
		l.Fail()
		b.sim.Run(2.5, math.MaxInt)
		l.Restore()
		if err := b.sim.RunToEnd(); err != nil {
			t.Fatal(err)
		}
		queued, arrived, dropped := b.count(trace.Enqueue), b.count(trace.Receive), b.count(trace.Drop)
		if queued != arrived+dropped || arrived == 0 || dropped == 0 || l.Queue().Len() != 0 {
			t.Errorf("%d queued, %d arrived, %d dropped, %d left", queued, arrived, dropped, l.Queue().Len())
		}
	})
}

func TestLinkSendsOneAtATimeAndNeverIdlesWithWork(t *testing.T) {
	forEachQueue(t, func(t *testing.T, b *bench, _ *wired.Link) {
		b.send(0, 1, 0.004, 4)
		b.sim.Run(math.Inf(1), math.MaxInt)
		free, queuedAt := 0.0, map[int32]float64{}
		for _, r := range b.records.Records {
			switch r.Event {
			case trace.Enqueue:
				queuedAt[r.UID] = r.Time
			case trace.Dequeue:
				if want := max(free, queuedAt[r.UID]); r.Time != want {
					t.Fatalf("packet %d left at %v, want %v", r.UID, r.Time, want)
				}
				free = r.Time + 8*float64(r.Size)/1e6
			}
		}
	})
}

func TestPacketsOvertakeOnlyIfAllowed(t *testing.T) {
	for _, keepOrder := range []bool{false, true} {
		b := newBench(2)
		l := b.link(0, 1, wired.NewDropTail())
		l.Delay, l.KeepOrder = 0.5, keepOrder
		b.network.ComputeRoutes()
		b.send(0, 1, 0.02, 2)
		b.sim.Run(1, math.MaxInt)
		l.Delay = 0
		b.sim.Run(math.Inf(1), math.MaxInt)
		var ids []int32
		for _, r := range b.records.Records {
			if r.Event == trace.Receive {
				ids = append(ids, r.UID)
			}
		}
		if slices.IsSorted(ids) != keepOrder || len(ids) != b.count(trace.Enqueue) {
			t.Errorf("KeepOrder %v: arrivals %v", keepOrder, ids)
		}
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	forEachQueue(t, func(t *testing.T, b *bench, l *wired.Link) {
		l.Watch(&wired.Monitor{Flows: wired.NewFlowTable(), Waits: new(wired.Samples)})
		b.send(0, 1, 0.002, math.Inf(1))
		step := func() {
			b.records.Reset()
			b.sim.Run(math.Inf(1), 2000)
		}
		for range 20 {
			step()
		}
		if n := testing.AllocsPerRun(10, step); n != 0 {
			t.Errorf("%v allocations in 2000 events", n)
		}
	})
}

// randomMesh joins a ring and some chords, and returns the shortest distances.
func randomMesh(b *bench, r *rand.Rand) [][]float64 {
	n := len(b.nodes)
	distance := make([][]float64, n)
	for i := range distance {
		distance[i] = slices.Repeat([]float64{math.Inf(1)}, n)
		distance[i][i] = 0
	}
	for k := range n + n/2 {
		i, j := k%n, (k+1)%n
		if k >= n {
			j = (i + 1 + r.IntN(n-1)) % n
		}
		for _, e := range [][2]int{{i, j}, {j, i}} {
			l := b.link(e[0], e[1], wired.NewDropTail())
			l.Cost = float64(1 + r.IntN(3))
			distance[e[0]][e[1]] = l.Cost
		}
	}
	for k := range n {
		for i := range n {
			for j := range n {
				distance[i][j] = min(distance[i][j], distance[i][k]+distance[k][j])
			}
		}
	}
	return distance
}

func startDistanceVector(b *bench) {
	jitter := rng.New(1)
	settings := wired.NewDistanceVector(&jitter)
	settings.DirectPreference = 200 // so that a cheap detour beats a dear link
	b.network.StartDistanceVector(settings, b.nodes)
}

func TestRoutesAreShortest(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 0))
		b := newBench(3 + r.IntN(8))
		distance := randomMesh(b, r)
		if seed%2 == 0 {
			b.network.ComputeRoutes()
		} else {
			startDistanceVector(b)
			b.sim.Run(10, math.MaxInt)
		}
		for i := range distance {
			for j, want := range distance[i] {
				l := b.network.NextHop(int32(i), int32(j))
				if i != j && (l == nil || l.Cost+distance[l.To.ID][j] != want) {
					t.Fatalf("seed %d: node %d does not take a shortest path to node %d", seed, i, j)
				}
			}
		}
	}
}

func TestRestoredRunRepeatsItself(t *testing.T) {
	b := newBench(6)
	randomMesh(b, rand.New(rand.NewPCG(1, 0)))
	failing := b.link(0, 3, wired.NewRED())
	b.link(3, 0, wired.NewFQ()).Watch(&wired.Monitor{Flows: wired.NewFlowTable()})
	failing.AllowFailure()
	startDistanceVector(b)
	b.send(0, 3, 0.003, 4)
	b.send(3, 0, 0.003, 4)
	b.sim.Run(1, math.MaxInt)

	saved := snapshot.Of(b.sim)
	finish := func() []trace.Record {
		saved.Restore()
		b.records.Reset()
		b.sim.Run(2, math.MaxInt)
		failing.Fail()
		b.network.LinksChanged(0)
		b.sim.Run(5, math.MaxInt)
		return slices.Clone(b.records.Records)
	}
	if first, second := finish(), finish(); len(first) == 0 || !slices.Equal(first, second) {
		t.Errorf("the runs differ: %d and %d records", len(first), len(second))
	}
}

// BenchmarkHop times one traced packet over one link, on a chain of ten.
func BenchmarkHop(b *testing.B) {
	chain := newBench(11)
	for i := range 10 {
		chain.link(i, i+1, wired.NewDropTail())
	}
	chain.network.ComputeRoutes()
	chain.send(0, 10, 0.005, math.Inf(1))
	hops := 0
	for b.Loop() {
		chain.records.Reset()
		chain.sim.Run(math.Inf(1), 300)
		hops += len(chain.records.Records) / 3
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(hops), "ns/hop")
}
