// Package testworld builds seeded random wireless networks for the engine's tests.
package testworld

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"ns2go/engine"
	"ns2go/engine/mobility"
	"ns2go/engine/propagation"
	"ns2go/engine/rng"
	"ns2go/engine/routing/aodv"
	"ns2go/engine/routing/aomdv"
	"ns2go/engine/routing/dsdv"
	"ns2go/engine/routing/dsr"
	"ns2go/engine/routing/dumb"
	"ns2go/engine/traffic"
	"ns2go/engine/transport"
	"ns2go/engine/transport/tcp"
	"ns2go/engine/wireless"
	"ns2go/trace"
)

// A Protocol is a way of routing.
type Protocol int

// The protocols.
const (
	AODV Protocol = iota
	DSDV
	DSR
	AOMDV
	Direct
	protocols
)

// A World is a network and the text of its trace.
type World struct {
	Sim    *engine.Simulation
	Medium *wireless.Medium
	Radios []*wireless.Radio
	// Tracing is given to nodes as they are added.
	Tracing engine.Tracing

	channel *wireless.Channel
	text    *bytes.Buffer
	writer  *trace.TextWriter
}

// New returns a world with no nodes that traces every layer.
func New(options wireless.Options, perNodeStreams bool) *World {
	w := &World{text: new(bytes.Buffer)}
	w.writer = trace.NewTextWriter(w.text)
	w.Sim = engine.New(&engine.Output{Records: trace.NewBatch(w.writer)})
	if perNodeStreams {
		w.Sim.UsePerNodeStreams()
	}
	w.Sim.Hops.Nodes = math.MaxInt16
	w.Medium = wireless.NewMedium(w.Sim, options)
	w.channel = w.Medium.NewChannel()
	w.Tracing = engine.Tracing{Out: trace.MainOutput, Agent: true, Router: true, MAC: true, Movement: true}
	return w
}

// TakeTrace returns the trace since it was last called.
func (w *World) TakeTrace() string {
	if err := errors.Join(w.Sim.Output.Records.Drain(), w.writer.Flush()); err != nil {
		panic(err)
	}
	defer w.text.Reset()
	return w.text.String()
}

// AddNode adds a node with a radio and a running router.
func (w *World) AddNode(x, y float64, protocol Protocol, config wireless.Config) *engine.Node {
	n := w.Sim.AddNode()
	n.Tracing = w.Tracing
	radio := w.channel.Attach(n, config)
	radio.Mover().Place(mobility.Point{X: x, Y: y})
	w.Radios = append(w.Radios, radio)
	switch protocol {
	case AODV:
		n.Router = aodv.New(n)
	case DSDV:
		n.Router = dsdv.New(n, dsdv.DefaultConfig())
	case AOMDV:
		n.Router = aomdv.New(n, aomdv.DefaultConfig())
	case DSR:
		settings := dsr.DefaultConfig()
		router, err := dsr.New(n, &settings)
		if err != nil {
			panic(err)
		}
		n.Router, n.RouterSeesAll = router, true
		radio.SetQueue(dsr.NewQueue(n))
	default:
		n.Router = dumb.New(n)
	}
	if router, ok := n.Router.(interface{ Start() }); ok {
		router.Start()
	}
	return n
}

// AddCBR starts packets of that size between two nodes at a time, one every interval.
func (w *World) AddCBR(from, to int, size int, interval, start float64) *traffic.CBR {
	udp, source := transport.NewUDP(w.Sim), traffic.NewCBR()
	w.connect(udp, from, transport.NewNull(w.Sim), to)
	source.PacketSize, source.Rate = size, float64(8*size)/interval
	w.Sim.After(start, &starter{source, udp}, engine.Event{})
	return source
}

func (w *World) addTCP(from, to int, start float64) {
	sender := tcp.NewSender(w.Sim, tcp.DefaultConfig(), tcp.NewNewReno())
	sink := tcp.NewSink(w.Sim, tcp.DefaultSinkConfig())
	w.connect(sender, from, sink, to)
	sender.Reset()
	sink.Reset()
	w.Sim.After(start, &starter{agent: sender}, engine.Event{})
}

func (w *World) connect(a transport.Agent, from int, b transport.Agent, to int) {
	nodes := w.Sim.Nodes()
	transport.Attach(a, nodes[from])
	transport.Attach(b, nodes[to])
	transport.Connect(a, b)
}

type starter struct {
	source traffic.Source // nil for a bulk transfer
	agent  transport.Agent
}

func (s *starter) Handle(engine.Event) {
	if s.source == nil {
		s.agent.Send(-1)
	} else {
		s.source.Start(s.agent)
	}
}

type move struct {
	mover       *mobility.Mover
	x, y, speed float64
}

func (m *move) Handle(engine.Event) { m.mover.SetDestination(m.x, m.y, m.speed) }

// Start is when a populated world gets going: late enough that a signal between two nodes on one
// spot arrives at the very time that it is sent.
const Start = 5

// Populate fills the world at random, with traffic and movement that begin within seconds of Start.
// Lattices and nodes on one spot are common, because they make events simultaneous.
func (w *World) Populate(seed uint64, mostNodes int, seconds float64) {
	dice := rand.New(rand.NewPCG(seed, 1))
	pick := func(values ...float64) float64 { return values[dice.IntN(len(values))] }
	nodes, protocol := 3+dice.IntN(mostNodes-2), Protocol(dice.IntN(int(protocols)))
	spacing, speed := pick(0, 0, 100, 200, 1e-30), pick(0, 0, 5, 40, 3000)
	width, height := pick(300, 900, 2500), pick(300, 700)
	w.Tracing.MAC, w.Tracing.NewFormat = dice.IntN(3) > 0, dice.IntN(3) == 0
	config, rows := randomConfig(dice), 1+dice.IntN(3)
	joules, mixed := pick(0, 0, 0, 0, 0.5), dice.IntN(6) == 0
	for i := range nodes {
		x, y := dice.Float64()*width, dice.Float64()*height
		if spacing > 0 {
			x, y = 1+spacing*float64(dice.IntN(6)), 1+spacing*float64(dice.IntN(rows))
		}
		if mixed {
			config.PHY.ReceiveThreshold, config.PHY.TransmitPower = pick(3.652e-10, 1e-9), pick(0.1, 0.28183815)
		}
		if n := w.AddNode(x, y, protocol, config); joules > 0 {
			n.Battery = engine.NewBattery(joules)
		}
		for range dice.IntN(3) * int(min(speed, 1)) {
			leg := &move{w.Radios[i].Mover(), dice.Float64() * width, dice.Float64() * height, speed}
			w.Sim.After(Start+dice.Float64()*seconds, leg, engine.Event{})
		}
	}
	for range 1 + dice.IntN(6) {
		from, start := dice.IntN(nodes), Start+pick(0.1, dice.Float64()*seconds/2)
		if to := (from + 1 + dice.IntN(nodes-1)) % nodes; dice.IntN(5) == 0 {
			w.addTCP(from, to, start)
		} else {
			w.AddCBR(from, to, int(pick(64, 512, 1000)), pick(0.01, 0.05, 0.25), start).Dither = dice.IntN(2) == 0
		}
	}
}

func randomConfig(dice *rand.Rand) wireless.Config {
	config := wireless.DefaultConfig()
	if dice.IntN(3) == 0 {
		config.MAC.RTSThreshold = 3000
	}
	if dice.IntN(3) == 0 {
		config.MAC.DataRate = 11e6
	}
	if dice.IntN(3) == 0 {
		config.PHY.SenseThreshold = 1e-10
	}
	switch dice.IntN(10) {
	case 0:
		config.PHY.Model = propagation.FreeSpace{}
	case 1:
		config.PHY.Model = &propagation.Shadowing{
			Exponent: 2.2, DeviationDB: 4, Reference: 1, Random: rng.New(7), Spare: new(rng.Spare),
		}
	}
	return config
}

// Difference describes the first line at which two traces differ, or returns "".
func Difference(want, got string) string {
	if want == got {
		return ""
	}
	a, b := strings.Split(want+"\n(end)", "\n"), strings.Split(got+"\n(end)", "\n")
	line := 0
	for a[line] == b[line] {
		line++
	}
	return fmt.Sprintf("line %d\nwant %s\ngot  %s", line+1, a[line], b[line])
}
