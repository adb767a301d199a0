package gen

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func written(t *testing.T, file interface{ Write(io.Writer) error }) string {
	t.Helper()
	var text bytes.Buffer
	if err := file.Write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func (t *track) at(time float64) (place point, speed float64) {
	for _, l := range t.legs() {
		if time < l.end {
			return l.at(time), l.velocity.distance(point{})
		}
	}
	panic("legs cover all time")
}

// A study's seeds must mean the same scenario in every release and on every machine.
func TestSeedsAreStable(t *testing.T) {
	for want, file := range map[string]interface{ Write(io.Writer) error }{
		"b6285d5663d7": &Movement{Nodes: 9, Width: 900, Height: 300, Duration: 99, MaxSpeed: 20, Pause: 2, GodRange: 250, Seed: 1},
		"88e31964ae17": &Movement{Nodes: 9, Width: 900, Height: 300, Duration: 99, MinSpeed: 1, MaxSpeed: 20, NormalSpeed: true,
			Pause: 9, UniformPause: true, Steady: true, Seed: 2},
		"2ad84bf263ea": &Traffic{Nodes: 9, Connections: 5, Rate: 3, PacketSize: 64, StartBy: 180, Seed: 3},
	} {
		if got := fmt.Sprintf("%.6x", sha256.Sum256([]byte(written(t, file)))); got != want {
			t.Errorf("%+v has digest %s, want %s", file, got, want)
		}
	}
}

func TestSteadyStartDoesNotDrift(t *testing.T) {
	// measure returns the mean speed, the share of nodes at rest and the mean distance from the middle.
	measure := func(tracks []track, time float64) (figures [3]float64) {
		for i := range tracks {
			place, speed := tracks[i].at(time)
			resting := 0.0
			if speed == 0 {
				resting = 1
			}
			for j, x := range [3]float64{speed, resting, place.distance(point{500, 250})} {
				figures[j] += x / float64(len(tracks))
			}
		}
		return figures
	}
	for _, m := range []Movement{
		{Steady: true},
		{Steady: true, NormalSpeed: true, UniformPause: true},
		{}, // shows that the test can tell
	} {
		m.Nodes, m.Width, m.Height, m.Duration, m.MinSpeed, m.MaxSpeed, m.Pause = 10000, 1000, 500, 1000, 1, 20, 30
		tracks, err := m.plan()
		if err != nil {
			t.Fatal(err)
		}
		late, drift := measure(tracks, 999), 0.0
		for _, time := range []float64{0, 15, 40} {
			for j, early := range measure(tracks, time) {
				drift = max(drift, math.Abs(early/late[j]-1))
			}
		}
		if steady := drift < 0.05; steady != m.Steady {
			t.Errorf("%+v drifts by %.3f", m, drift)
		}
	}
}

func TestHopCountsFollowThePositions(t *testing.T) {
	m := Movement{Nodes: 70, Width: 1500, Height: 600, Duration: 30, MinSpeed: 1, MaxSpeed: 30, Pause: 2, Steady: true, GodRange: 180, Seed: 5}
	tracks, err := m.plan()
	if err != nil {
		t.Fatal(err)
	}
	declared, checkAt, checks := map[[2]int]int{}, 0.0, 0
	for line := range strings.Lines(written(t, &m)) {
		var a, b, hops int
		var time float64
		if _, err := fmt.Sscanf(line, "$god_ set-dist %d %d %d", &a, &b, &hops); err != nil {
			if _, err := fmt.Sscanf(line, `$ns_ at %f "$god_ set-dist %d %d %d"`, &time, &a, &b, &hops); err != nil {
				continue
			}
		}
		for ; checkAt < time; checkAt++ {
			checks++
			for from, row := range allHops(tracks, checkAt, m.GodRange) {
				for to := from + 1; to < len(row); to++ {
					if got := declared[[2]int{from, to}]; got != row[to] {
						t.Fatalf("at %g s, %d is %d hops from %d, not %d", checkAt, to, row[to], from, got)
					}
				}
			}
		}
		declared[[2]int{a, b}] = hops
	}
	if checks != 30 {
		t.Errorf("checked %d moments", checks)
	}
}

// allHops is the Floyd-Warshall algorithm.
func allHops(tracks []track, time, reach float64) [][]int {
	places := make([]point, len(tracks))
	for i := range tracks {
		places[i], _ = tracks[i].at(time)
	}
	hops := make([][]int, len(tracks))
	for a := range hops {
		hops[a] = slices.Repeat([]int{unreachable}, len(tracks))
		for b := range hops {
			if places[a].distance(places[b]) < reach {
				hops[a][b] = 1
			}
		}
	}
	for via := range hops {
		for a := range hops {
			for b := range hops {
				hops[a][b] = min(hops[a][b], hops[a][via]+hops[via][b])
			}
		}
	}
	return hops
}

func TestTrafficNamesOnlyRealNodesAndEachPairOnce(t *testing.T) {
	for _, c := range []struct{ nodes, asked, want int }{{2, 1, 1}, {3, 99, 6}, {50, 200, 200}} {
		pairs, lines := map[[2]int]bool{}, 0
		text := written(t, &Traffic{Nodes: c.nodes, Connections: c.asked, TCP: true, PacketSize: 512})
		for line := range strings.Lines(text) {
			var src, dst int
			if _, err := fmt.Sscanf(line, "# From node %d to node %d", &src, &dst); err == nil {
				if src == dst || min(src, dst) < 0 || max(src, dst) >= c.nodes {
					t.Errorf("among %d nodes: %s", c.nodes, line)
				}
				pairs[[2]int{src, dst}] = true
				lines++
			}
		}
		if len(pairs) != c.want || lines != c.want || strings.Contains(text, "%!") {
			t.Errorf("%+v gives %d connections between %d pairs", c, lines, len(pairs))
		}
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Movement){
		"number of nodes":          func(m *Movement) { m.Nodes = 0 },
		"width":                    func(m *Movement) { m.Width = math.NaN() },
		"duration":                 func(m *Movement) { m.Duration = math.Inf(1) },
		"minimum speed must be":    func(m *Movement) { m.MinSpeed = 11 },
		"minimum speed above zero": func(m *Movement) { m.Steady = true },
		"hop counts":               func(m *Movement) { m.Nodes, m.GodRange = 1e5, 250 },
	} {
		m := Movement{Nodes: 2, Width: 100, Height: 100, Duration: 10, MaxSpeed: 10}
		spoil(&m)
		if err := m.Write(io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about the %s", err, want)
		}
	}
}

func TestFileNamesStayText(t *testing.T) {
	s := Scenario{Routing: "DSR", Nodes: 2, Width: 9, Height: 9, Duration: 1, Connections: 1, Rate: 1, PacketSize: 1,
		MovementFile: "my [moves] $x.tcl"}
	if text := written(t, &s); !strings.Contains(text, "\nsource {my [moves] $x.tcl}\n") {
		t.Error(text)
	}
}
