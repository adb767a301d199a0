package engine_test

import (
	"fmt"
	"math"

	"ns2go/engine"
	"ns2go/engine/mobility"
	"ns2go/engine/traffic"
	"ns2go/engine/transport"
	"ns2go/engine/wireless"
	"ns2go/trace"
)

// flood is a whole routing protocol: every node repeats each packet once.
type flood struct {
	node *engine.Node
	seen map[int32]bool
}

func (f *flood) Receive(p *engine.Packet) {
	if f.seen[p.ID] {
		f.node.Drop(engine.RouterDrop, trace.ReasonDuplicate, p)
		return
	}
	f.seen[p.ID] = true
	if p.Dst.Node == f.node.ID {
		f.node.Deliver(p)
		return
	}
	p.HopKind, p.NextHop = engine.ToNode, engine.Broadcast
	f.node.SendDownAfter(f.node.Random().Uniform(0, 0.01), p)
}

// A routing protocol of one's own, on a chain of four nodes.
func Example_routingProtocol() {
	var records trace.Batch
	sim := engine.New(&engine.Output{Records: &records})
	channel := wireless.NewMedium(sim, wireless.Options{}).NewChannel()
	for i := range 4 {
		node := sim.AddNode()
		node.Tracing = engine.Tracing{Out: trace.MainOutput, Agent: true}
		channel.Attach(node, wireless.DefaultConfig()).Mover().Place(mobility.Point{X: 200 * float64(i)})
		node.Router, node.RouterSeesAll = &flood{node, map[int32]bool{}}, true
	}

	sender, sink := transport.NewUDP(sim), transport.NewNull(sim)
	transport.Attach(sender, sim.Nodes()[0])
	transport.Attach(sink, sim.Nodes()[3])
	transport.Connect(sender, sink)
	source := traffic.NewCBR()
	source.Rate = float64(8 * source.PacketSize)
	source.Start(sender)
	sim.Run(2, math.MaxInt)

	for _, r := range records.Records {
		if r.Event == trace.Receive {
			fmt.Printf("packet %d reached node %d in %d hops\n", r.UID, r.Node, r.Data().Forwards)
		}
	}
	// Output:
	// packet 0 reached node 3 in 3 hops
	// packet 1 reached node 3 in 3 hops
}
