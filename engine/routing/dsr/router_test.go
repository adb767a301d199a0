package dsr

import (
	"slices"
	"strings"
	"testing"

	"ns2go/engine"
	"ns2go/engine/routing/internal/testnet"
	"ns2go/trace"
)

func newNet(nodes int) *testnet.Net {
	config := DefaultConfig()
	return testnet.New(nodes, func(n *engine.Node) *Router {
		r, _ := New(n, &config)
		return r
	})
}

func routerAt(net *testnet.Net, node int) *Router { return net.Sim.Nodes()[node].Router.(*Router) }

func wantPath(t *testing.T, net *testnet.Net, id int32, want ...int32) {
	t.Helper()
	net.Run(1)
	if got := net.Path(id); !slices.Equal(got, want) {
		t.Errorf("packet %d went %v, want %v", id, got, want)
	}
}

// logged returns what follows the time on the lines that begin with a word.
func logged(net *testnet.Net, word string) (lines []string) {
	for i := range net.Records.Records {
		line := strings.SplitN(strings.TrimSpace(string(net.Records.AppendLine(nil, &net.Records.Records[i]))), " ", 3)
		if line[0] == word {
			lines = append(lines, line[2])
		}
	}
	return lines
}

func TestFlowStateTakesTheRouteOutOfPackets(t *testing.T) {
	net := newNet(4)
	net.Join(0, 1, 2, 3)
	for range 10 {
		wantPath(t, net, net.Send(0, 3), 0, 1, 2, 3)
	}
	var sizes []int32
	for _, r := range net.Records.Records {
		if r.Type == trace.TypeCBR && r.Event == trace.Send && r.Layer == trace.LayerRouter {
			sizes = append(sizes, r.Size)
		}
	}
	if want := []int32{144, 144, 144, 120, 120, 120, 120, 120, 144, 120}; !slices.Equal(sizes, want) {
		t.Errorf("sizes are %v, want %v", sizes, want)
	}
}

func TestRelaySalvagesAndTellsTheSource(t *testing.T) {
	net := newNet(5)
	net.Join(0, 1, 2, 4)
	wantPath(t, net, net.Send(0, 4), 0, 1, 2, 4)
	net.Join(1, 3, 4)
	routerAt(net, 1).cache.keep(path{1, 3, 4})
	net.Cut(1, 2)
	wantPath(t, net, net.Send(0, 4), 0, 1, 1, 3, 4)
	if lines := logged(net, "Ssalv"); len(lines) != 1 || !strings.HasSuffix(lines[0], "with [(1) 3 4 ]") {
		t.Errorf("salvage lines: %q", lines)
	}
	wantPath(t, net, net.Send(0, 4), 0, 1, 3, 4)
}

func TestUnknownFlowIsReportedToItsSource(t *testing.T) {
	net := newNet(3)
	net.Join(0, 1, 2)
	for range announcements {
		wantPath(t, net, net.Send(0, 2), 0, 1, 2)
	}
	routerAt(net, 1).flows = flowTable{}
	wantPath(t, net, net.Send(0, 2), 0, 1, 2)
	if got, want := logged(net, "SFEr"), []string{"_0_ from 1 re 2 : -1 [-1]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestUnreachableNodeBacksOffAndPacketsExpire(t *testing.T) {
	net := newNet(2)
	for range bufferSlots + 1 {
		net.Send(0, 1)
	}
	if got := net.Drops(trace.ReasonTimeout); got != 1 {
		t.Errorf("%d packets overflowed, want 1", got)
	}
	net.Run(40)
	// Rounds begin at 0, 2, 10 and 20 s, each with a question to the neighbours and a flood.
	requests := net.Count(func(r *trace.Record) bool { return r.Type == trace.TypeDSR })
	if expired := len(logged(net, "Ssb")); requests != 8 || expired != bufferSlots+1 {
		t.Errorf("%d requests and %d expiries", requests, expired)
	}
}

func TestRoutesEndAtSixteenNodes(t *testing.T) {
	net := newNet(maxHops + 1)
	var chain []int32
	for node := range int32(maxHops + 1) {
		chain = append(chain, node)
	}
	net.Join(chain...)
	wantPath(t, net, net.Send(0, maxHops))
	wantPath(t, net, net.Send(0, maxHops-1), chain[:maxHops]...)
}

func TestOverhearingOffersAShortcut(t *testing.T) {
	net := newNet(5)
	net.Join(0, 1, 2, 3, 4)
	wantPath(t, net, net.Send(0, 4), 0, 1, 2, 3, 4)
	net.Join(1, 3)
	p := net.Sim.Nodes()[1].NewPacket()
	p.Type, p.Dst.Node = trace.TypeCBR, 4
	*headerOf(p) = header{magic: headerMagic, cursor: 2}
	headerOf(p).route.set(path{0, 1, 2, 3, 4})
	routerAt(net, 3).Overhear(p)
	net.Run(1)
	wantPath(t, net, net.Send(0, 4), 0, 1, 3, 4)
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	net := newNet(5)
	net.Join(0, 1, 2, 3)
	step := func() {
		net.Records.Reset()
		net.Send(0, 3)
		net.Send(1, 4)
		net.Run(6)
	}
	for range 20 {
		step()
	}
	if n := testing.AllocsPerRun(50, step); n > 0 {
		t.Errorf("%g allocations for a packet and a search", n)
	}
}

func TestQueueServesClassesInOrderAndLimitsEach(t *testing.T) {
	net := newNet(1)
	node := net.Sim.Nodes()[0]
	q := NewQueue(node)
	enqueue := func(kind trace.PacketType) {
		p := node.NewPacket()
		p.Type = kind
		q.Enqueue(p)
	}
	for range classLimit + 1 {
		enqueue(trace.TypeCBR)
	}
	for _, kind := range []trace.PacketType{trace.TypeARP, trace.TypeAck, trace.TypeDSR} {
		enqueue(kind)
	}
	got := []trace.PacketType{q.Dequeue().Type, q.Dequeue().Type, q.Dequeue().Type}
	if !slices.Equal(got, []trace.PacketType{trace.TypeDSR, trace.TypeAck, trace.TypeCBR}) {
		t.Errorf("served %v", got)
	}
	q.Reset()
	if full, left := net.Drops(trace.ReasonQueueFull), net.Drops(trace.ReasonEnd); full != 2 || left != classLimit-1 {
		t.Errorf("%d overflowed and %d were left", full, left)
	}
}
