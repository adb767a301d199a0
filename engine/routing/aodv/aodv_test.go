package aodv

import (
	"slices"
	"testing"

	"ns2go/engine/routing/internal/testnet"
	"ns2go/trace"
)

func wantPath(t *testing.T, net *testnet.Net, id int32, want ...int32) {
	t.Helper()
	net.Run(2)
	if got := net.Path(id); !slices.Equal(got, want) {
		t.Errorf("packet %d went %v, want %v", id, got, want)
	}
}

func TestBreakNearSourceIsReported(t *testing.T) {
	net := testnet.New(6, New)
	net.Join(0, 1, 2, 3, 4)
	wantPath(t, net, net.Send(0, 4), 0, 1, 2, 3, 4)
	net.Cut(1, 2)
	net.Join(1, 5, 3)
	wantPath(t, net, net.Send(0, 4), 0, 1)
	wantPath(t, net, net.Send(0, 4), 0, 1, 5, 3, 4)
	if errors, requests := net.Originated(1, trace.AODVError), net.Originated(0, trace.AODVRequest); errors != 1 || requests != 2 {
		t.Errorf("%d errors and %d requests, want 1 and 2", errors, requests)
	}
}

func TestBreakNearDestinationIsRepaired(t *testing.T) {
	net := testnet.New(6, New)
	net.Join(0, 1, 2, 3, 4)
	wantPath(t, net, net.Send(0, 4), 0, 1, 2, 3, 4)
	net.Cut(3, 4)
	net.Join(3, 5, 4)
	wantPath(t, net, net.Send(0, 4), 0, 1, 2, 3, 3, 5, 4)
}

func TestIdleRouteExpires(t *testing.T) {
	net := testnet.New(2, New)
	net.Join(0, 1)
	for _, step := range []struct {
		idle     float64
		requests int
	}{{0, 1}, {7, 1}, {9, 2}} {
		net.Run(step.idle)
		wantPath(t, net, net.Send(0, 1), 0, 1)
		if got := net.Originated(0, trace.AODVRequest); got != step.requests {
			t.Errorf("%d requests by %g s, want %d", got, net.Sim.Now(), step.requests)
		}
	}
}

func TestGivesUpAfterFourFloods(t *testing.T) {
	net := testnet.New(2, New)
	for range 65 {
		net.Send(0, 1)
	}
	net.Run(60)
	got := []int{net.Originated(0, trace.AODVRequest), net.Drops(trace.ReasonQueueFull), net.Drops(trace.ReasonNoRoute)}
	if want := []int{4, 1, 64}; !slices.Equal(got, want) {
		t.Errorf("requests, overflows and drops for no route are %v, want %v", got, want)
	}
}

func TestNegativeLifetimeWraps(t *testing.T) {
	if got := wholeSeconds(-20.5); got != 4294967276 {
		t.Errorf("got %f", got)
	}
}

func TestForwardingDoesNotAllocate(t *testing.T) {
	net := testnet.New(4, New)
	net.Join(0, 1, 2, 3)
	// Idle for long enough that each packet needs a new search.
	if n := testing.AllocsPerRun(50, func() { net.Records.Reset(); net.Send(0, 3); net.Run(12) }); n > 0 {
		t.Errorf("%g allocations for a search and a packet", n)
	}
}
