package traffic_test

import (
	"math"
	"slices"
	"testing"

	"ns2go/engine"
	"ns2go/engine/traffic"
	"ns2go/engine/transport"
)

type departure struct {
	at  float64
	seq int32
}

type recorder struct {
	node *engine.Node
	seen []departure
}

func (r *recorder) Receive(p *engine.Packet) {
	r.seen = append(r.seen, departure{r.node.Now(), p.Seq})
	r.node.Free(p)
}

// departures runs a source over UDP until a time, muted for the first part of it.
func departures(source traffic.Source, mutedUntil, until float64) []departure {
	sim := engine.New(&engine.Output{})
	out := &recorder{node: sim.AddNode()}
	out.node.Router = out
	udp := transport.NewUDP(sim)
	transport.Attach(udp, out.node)
	sim.MuteAgents = mutedUntil > 0
	source.Start(udp)
	sim.Run(mutedUntil, math.MaxInt)
	sim.MuteAgents = false
	sim.Run(until, math.MaxInt)
	return out.seen
}

func ditheredCBR() *traffic.CBR {
	c := traffic.NewCBR()
	c.Rate, c.Dither = 64e3, true
	return c
}

var sources = []struct {
	name      string
	build     func() traffic.Source
	perSecond float64
}{
	{"CBR", func() traffic.Source { return ditheredCBR() }, 64e3 / 8 / 210},
	{"Exponential", func() traffic.Source { return traffic.NewExponential() }, 64e3 / 8 / 210 / 2},
	{"Pareto", func() traffic.Source { return traffic.NewPareto() }, 64e3 / 8 / 210 / 2},
	{"Telnet", func() traffic.Source { return traffic.NewTelnet() }, 1},
}

func TestMeanRate(t *testing.T) {
	const seconds = 5000
	for _, s := range sources {
		if got := float64(len(departures(s.build(), 0, seconds))) / seconds; math.Abs(got/s.perSecond-1) > 0.1 {
			t.Errorf("%s sends %.2f packets a second, want about %.2f", s.name, got, s.perSecond)
		}
	}
}

func TestColdStartKeepsPhase(t *testing.T) {
	for _, s := range sources {
		want := slices.DeleteFunc(departures(s.build(), 0, 60), func(d departure) bool { return d.at < 30 })
		if got := departures(s.build(), 30, 60); len(got) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s: the %d packets after a muted start differ from the %d of a whole run", s.name, len(got), len(want))
		}
	}
}

func TestCBRStopsAtItsLimit(t *testing.T) {
	c := &traffic.CBR{Rate: 8000, PacketSize: 500, MaxPackets: 3}
	if got, want := departures(c, 0, 60), []departure{{0, 0}, {0.5, 1}, {1, 2}}; !slices.Equal(got, want) {
		t.Errorf("sent %v, want %v", got, want)
	}
}
