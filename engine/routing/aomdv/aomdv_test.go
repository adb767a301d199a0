package aomdv

import (
	"slices"
	"testing"

	"ns2go/engine"
	"ns2go/engine/routing/internal/testnet"
	"ns2go/trace"
)

func TestSparePathSavesASearch(t *testing.T) {
	for maxPaths, wantRequests := range map[int]int{1: 2, 3: 1} {
		net := testnet.New(4, func(n *engine.Node) *Router { return New(n, Config{MaxPaths: maxPaths, MaxDetour: 1}) })
		net.Join(0, 1, 3, 2, 0)
		first := net.Send(0, 3)
		net.Run(3)
		relay := net.Path(first)[1]
		net.Cut(0, relay)

		net.Send(0, 3)
		net.Run(6) // until hellos have been missed
		if got := net.Drops(trace.ReasonCallback); got != 1 {
			t.Errorf("%d packets lost on the broken link, want 1", got)
		}
		last := net.Send(0, 3)
		net.Run(1)
		if got, want := net.Path(last), []int32{0, 3 - relay, 3}; !slices.Equal(got, want) {
			t.Errorf("with %d paths the packet went %v, want %v", maxPaths, got, want)
		}
		if got := net.Originated(0, trace.AODVRequest); got != wantRequests {
			t.Errorf("with %d paths there were %d requests, want %d", maxPaths, got, wantRequests)
		}
	}
}

func TestNoHelloWithoutARoute(t *testing.T) {
	net := testnet.New(2, func(n *engine.Node) *Router { return New(n, DefaultConfig()) })
	net.Join(0, 1)
	net.Run(10)
	if got := len(net.Records.Records); got != 0 {
		t.Errorf("%d records from an idle network", got)
	}
}
