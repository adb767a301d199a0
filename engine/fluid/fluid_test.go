package fluid

import (
	"math"
	"math/rand/v2"
	"testing"
)

// airtime is that of a 532-byte packet with ns-2's defaults, in microseconds:
// DIFS 50, backoff 310, RTS 352, CTS 304, data 4720, ACK 304 and three SIFS.
const airtime = 6070e-6

func nodeAt(x, y float64) Node {
	n := Node{Range: 250, SenseRange: 550, MAC: defaultMAC()}
	n.Path.Place(0, x, y)
	return n
}

func line(xs ...float64) []Node {
	var nodes []Node
	for _, x := range xs {
		nodes = append(nodes, nodeAt(x, 0))
	}
	return nodes
}

func cbr(src, dst int, rate float64) Flow {
	return Flow{Src: src, Dst: dst, Size: 512, Header: 20, Bursts: []Burst{{0, math.Inf(1), rate}}}
}

func estimate(t *testing.T, s *Scenario, step float64) *Result {
	t.Helper()
	r, err := Estimate(s, step, 10)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func expect(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*max(1, want)) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestAirtime(t *testing.T) {
	mac := defaultMAC()
	expect(t, "with RTS", mac.Airtime(532), airtime)
	mac.RTSThreshold, mac.DataRate = 3000, 2e6
	expect(t, "without RTS, at 2 Mbit/s", mac.Airtime(532), (50+310+192+2264+10+304)*1e-6)
}

func TestChain(t *testing.T) {
	// At 200 m a node senses two on each side, so at most five hops contend.
	for hops, contending := range map[int]float64{1: 1, 2: 2, 3: 3, 5: 5, 9: 5} {
		s := &Scenario{Duration: 10, Nodes: line(0, 200, 400, 600, 800, 1000, 1200, 1400, 1600, 1800)}
		s.Flows = []Flow{cbr(0, hops, 1000)}
		r := estimate(t, s, 1)
		expect(t, "saturated", r.Received, 10/airtime/contending)
		expect(t, "overload", r.Overload, 10000-r.Received)
		expect(t, "hops", r.Hops/r.Received, float64(hops))
		s.Flows = []Flow{cbr(0, hops, 30)}
		expect(t, "light", estimate(t, s, 1).ReceivedBytes, 300*512)
	}
}

func TestTwoFlowsShareAChannel(t *testing.T) {
	const capacity = 1 / airtime
	for _, test := range []struct {
		name           string
		apart          float64
		offered, given [2]float64
	}{
		{"both fit", 300, [2]float64{100, 60}, [2]float64{100, 60}},
		{"both are greedy", 300, [2]float64{200, 900}, [2]float64{capacity / 2, capacity / 2}},
		{"one is modest", 300, [2]float64{900, 40}, [2]float64{capacity - 40, 40}},
		{"out of sensing range", 551, [2]float64{900, 150}, [2]float64{capacity, 150}},
	} {
		r := estimate(t, &Scenario{Duration: 1, Nodes: line(0, 100, test.apart, test.apart+100),
			Flows: []Flow{cbr(0, 1, test.offered[0]), cbr(2, 3, test.offered[1])}}, 1)
		expect(t, test.name, r.Flows[0].Received, test.given[0])
		expect(t, test.name, r.Flows[1].Received, test.given[1])
	}
}

func TestSourcesChangeWithinAStep(t *testing.T) {
	s := &Scenario{Duration: 30, Nodes: line(0, 100), Flows: []Flow{cbr(0, 1, 500), cbr(1, 0, 500)}}
	s.Flows[1].Bursts = []Burst{{10, 20, 500}}
	r := estimate(t, s, 30)
	expect(t, "steady flow", r.Flows[0].Received, 25/airtime)
	expect(t, "brief flow", r.Flows[1].Received, 5/airtime)
	for row, sent := range []float64{5000, 10000, 5000} {
		expect(t, "sent in a row", r.Series[row].Sent, sent)
	}
}

func TestCrowdingIsToldBeforeAnyLoss(t *testing.T) {
	for load, seconds := range map[float64]float64{0.69: 0, 0.71: 10} {
		r := estimate(t, &Scenario{Duration: 10, Nodes: line(0, 100), Flows: []Flow{cbr(0, 1, load/airtime)}}, 1)
		expect(t, "crowded", r.Crowded, seconds)
		expect(t, "overload", r.Overload, 0)
	}
}

func TestPartitionHeals(t *testing.T) {
	// The relay is within range of both ends once it is 150 m off their line, at 30 s.
	s := &Scenario{Duration: 100, Nodes: []Node{nodeAt(0, 0), nodeAt(200, 450), nodeAt(400, 0)}, Flows: []Flow{cbr(0, 2, 4)}}
	s.Nodes[1].Path.Head(0, 200, 0, 10)
	r := estimate(t, s, 1)
	expect(t, "received", r.Received, 280)
	expect(t, "no route", r.NoRoute, 120)
	expect(t, "before", r.Series[2].Received, 0)
	expect(t, "after", r.Series[3].Received, 40)
}

func TestALinkNeedsBothRanges(t *testing.T) {
	s := &Scenario{Duration: 1, Nodes: line(0, 200), Flows: []Flow{cbr(0, 1, 1), cbr(1, 0, 1), cbr(1, 1, 1)}}
	s.Nodes[1].Range = 100
	r := estimate(t, s, 1)
	expect(t, "no route", r.NoRoute, 2)
	expect(t, "to itself", r.Flows[2].Received, 1)
}

func TestANewCourseReplacesTheOld(t *testing.T) {
	var p Path
	p.Head(0, 100, 0, 10)
	p.Head(5, 50, 30, 3)
	for at, want := range map[float64]point{2: {20, 0}, 10: {50, 15}, 99: {50, 30}} {
		if x, y := p.At(at); (point{x, y}) != want {
			t.Errorf("at %v s: got %v, %v, want %v", at, x, y, want)
		}
	}
}

func TestOnOffRateMatchesSampling(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, interval := range []float64{0.01, 0.5} {
		packets, seconds := 0.0, 0.0
		for range 200000 {
			burst := max(1, math.Round(random.ExpFloat64()*0.4/interval))
			packets, seconds = packets+burst, seconds+burst*interval+0.6
		}
		if got := OnOffRate(interval, 0.4, 0.6); math.Abs(got*seconds/packets-1) > 0.005 {
			t.Errorf("interval %v: got %v, sampled %v", interval, got, packets/seconds)
		}
	}
}

func TestChooseStep(t *testing.T) {
	s := &Scenario{Duration: 600, Nodes: line(0, 200)}
	step, err := ChooseStep(s, 0.99)
	if step != 600 || err != nil {
		t.Errorf("a still network: got %v, %v", step, err)
	}
	// The link breaks at 5 s and every 20 s after, so steps of 30 s see two breaks half the time.
	for at := 0.0; at < 600; at += 20 {
		s.Nodes[1].Path.Head(at, 300, 0, 10)
		s.Nodes[1].Path.Head(at+10, 200, 0, 10)
	}
	for confidence, want := range map[float64]float64{0.99: 20, 0.5: 30} {
		if step, err := ChooseStep(s, confidence); step != want || err != nil {
			t.Errorf("confidence %v: got %v, %v, want %v", confidence, step, err, want)
		}
	}
}

func TestBadScenariosAreErrors(t *testing.T) {
	for name, spoil := range map[string]func(*Scenario){
		"duration": func(s *Scenario) { s.Duration = 0 },
		"node":     func(s *Scenario) { s.Flows[0].Dst = 2 },
		"rate":     func(s *Scenario) { s.Flows[0].Bursts[0].Rate = math.Inf(1) },
		"MAC":      func(s *Scenario) { s.Nodes[0].MAC.DataRate = 0 },
		"position": func(s *Scenario) { s.Nodes[0].Path.Place(0, math.NaN(), 0) },
	} {
		s := &Scenario{Duration: 1, Nodes: line(0, 100), Flows: []Flow{cbr(0, 1, 1)}}
		spoil(s)
		if _, err := Estimate(s, 1, 1); err == nil {
			t.Errorf("a bad %s was accepted", name)
		}
	}
}

func scattered(random *rand.Rand, n int, side float64) *topology {
	nodes := make([]Node, n)
	for i := range nodes {
		nodes[i] = nodeAt(random.Float64()*side, random.Float64()*side)
	}
	graph := newTopology(nodes)
	graph.advance(0)
	return graph
}

func TestRoutesAreShortestPaths(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		graph := scattered(random, 60, 500+1500*random.Float64())
		linked := func(a, b int32) bool { return graph.positions[a].squaredDistance(graph.positions[b]) <= 250*250 }
		length := map[int32]int{0: 1}
		for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
			for next := range int32(60) {
				if length[next] == 0 && linked(queue[0], next) {
					length[next] = length[queue[0]] + 1
					queue = append(queue, next)
				}
			}
		}
		for dst := range int32(60) {
			path := graph.route(make([]int32, random.IntN(length[dst]+2)), 0, dst) // whatever the earlier route was
			valid := len(path) == 0 || path[0] == 0 && path[len(path)-1] == dst
			for i := 1; i < len(path); i++ {
				valid = valid && linked(path[i-1], path[i])
			}
			if !valid || len(path) != length[dst] {
				t.Fatalf("to %d: got %v, want a path of %d nodes", dst, path, length[dst])
			}
		}
	}
}

// A sharing is max-min fair if no station is over-full, and each stream that
// gets less than it wants is sensed by a full station that senses no faster one.
func TestSharingIsMaxMinFair(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 50 {
		graph := scattered(random, 200, 2000)
		var streams []stream
		for range 15 {
			if path := graph.route(nil, random.Int32N(200), random.Int32N(200)); len(path) > 1 {
				streams = append(streams, stream{demand: 20 * random.ExpFloat64(), size: 1000 * random.Float64(), senders: path[:len(path)-1]})
			}
		}
		c := newChannel(graph)
		c.share(streams)
		held := map[int]bool{}
		for _, own := range streams {
			for _, listener := range own.senders {
				load, fastest, sensed := 0.0, 0.0, []int(nil)
				for i, s := range streams {
					for _, sender := range s.senders {
						if graph.positions[listener].squaredDistance(graph.positions[sender]) <= 550*550 {
							load, fastest, sensed = load+s.rate*c.airtime(&s, sender), max(fastest, s.rate), append(sensed, i)
						}
					}
				}
				if load > 1+1e-9 {
					t.Fatalf("node %d senses a load of %v", listener, load)
				}
				for _, i := range sensed {
					held[i] = held[i] || load > 1-1e-9 && streams[i].rate > fastest-1e-9
				}
			}
		}
		for i, s := range streams {
			if s.rate > s.demand || s.rate < s.demand && !held[i] {
				t.Fatalf("stream %d wants %v and gets %v", i, s.demand, s.rate)
			}
		}
	}
}

// defaultMAC returns ns-2's settings.
func defaultMAC() *MAC {
	return &MAC{DataRate: 1e6, BasicRate: 1e6, Preamble: 192e-6, Slot: 20e-6, SIFS: 10e-6, CWMin: 31}
}
