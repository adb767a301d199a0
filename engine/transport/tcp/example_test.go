package tcp_test

import (
	"fmt"

	"ns2go/engine"
	"ns2go/engine/transport"
	"ns2go/engine/transport/tcp"
)

// A wire joins two nodes with a fixed delay, and loses what lose says.
type wire struct {
	far  *engine.Node
	lose func(*engine.Packet) bool
}

func (w *wire) Receive(p *engine.Packet) {
	if w.lose != nil && w.lose(p) {
		w.far.Free(p)
		return
	}
	w.far.ReceiveAfter(0.01, p)
}

func connect(sim *engine.Simulation, sender *tcp.Sender, sink *tcp.Sink, lose func(*engine.Packet) bool) {
	a, b := sim.AddNode(), sim.AddNode()
	a.Router, b.Router = &wire{b, lose}, &wire{a, lose}
	transport.Attach(sender, a)
	transport.Attach(sink, b)
	transport.Connect(sender, sink)
}

func Example() {
	sim := engine.New(&engine.Output{})
	sender := tcp.NewSender(sim, tcp.DefaultConfig(), tcp.NewNewReno())
	sink := tcp.NewSink(sim, tcp.DefaultSinkConfig())
	connect(sim, sender, sink, nil)

	sender.Send(10_000)
	sim.Run(0.1, 1000)
	fmt.Println(sender.Acked.Get(), "segments acknowledged, window", sender.Cwnd.Get())
	// Output: 10 segments acknowledged, window 12
}
