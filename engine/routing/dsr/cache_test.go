package dsr

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomPath(r *rand.Rand, nodes int) path {
	p := path{0}
	for length := 2 + r.IntN(7); len(p) < length; {
		// Few first hops, as at a real node, so that paths often share a beginning.
		if next := addr(1 + r.IntN(min(nodes, 3*len(p)*len(p)))); !slices.Contains(p, next) {
			p = append(p, next)
		}
	}
	return p
}

// Sketches only save work: every search must find what a look at each slot finds.
func TestSketchesHideNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var tier tier
	for range 20000 {
		p := randomPath(r, 150)
		want := slices.IndexFunc(tier.routes, func(held route) bool {
			shared := min(int(held.length), len(p))
			return slices.Equal(held.hops[:shared], p[:shared])
		})
		if got := tier.related(p, p.sketch()); got != want {
			t.Fatalf("%v is related to slot %d, want %d", p, got, want)
		}
		target, wantSlot, wantLength := p[len(p)-1], -1, maxHops+1
		for slot := range tier.routes {
			if at := slices.Index(tier.routes[slot].path(), target); at >= 0 && at+1 < wantLength {
				wantSlot, wantLength = slot, at+1
			}
		}
		if slot, length := tier.shortest(target, maxHops+1); slot != wantSlot || length != wantLength {
			t.Fatalf("node %d is %d away in slot %d, want %d in slot %d", target, length, slot, wantLength, wantSlot)
		}
		tier.store(p, heardRoutes)
		if r.IntN(20) == 0 {
			at := r.IntN(len(p) - 1)
			broken := link{p[at], p[at+1]}
			tier.sever(broken)
			if slices.ContainsFunc(tier.routes, func(held route) bool { return held.path().find(broken) >= 0 }) {
				t.Fatalf("a route still crosses %v", broken)
			}
		}
	}
}

func TestOnlyAShorterHeardRouteIsPreferredAndThenKept(t *testing.T) {
	var c cache
	c.keep(path{0, 1, 2, 9})
	c.observe(0, path{7, 3, 4, 9}, 2)
	if best, _ := c.use(9); !slices.Equal(best.path(), path{0, 1, 2, 9}) {
		t.Errorf("a tie went to %v", best.path())
	}
	c.observe(0, path{8, 0, 5, 9, 6}, 1)
	if best, _ := c.use(9); !slices.Equal(best.path(), path{0, 5, 9}) {
		t.Errorf("chose %v", best.path())
	}
	if slot, _ := c.kept.shortest(6, maxHops); slot < 0 || c.heard.routes[1].length > 0 {
		t.Error("the whole route did not move to the kept tier")
	}
}

func TestPeerTableForgetsTheOldest(t *testing.T) {
	var table peerTable
	config := DefaultConfig()
	for i := range addr(maxPeers + 1) {
		table.noteRequest(256*i, int32(i), &config) // all share a low byte
	}
	if table.find(0) != nil || table.find(256).requestID != 1 || table.find(256*maxPeers).requestID != maxPeers {
		t.Error("the wrong peer was forgotten")
	}
}

func BenchmarkObserveAndLookUp(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	paths := make([]path, 1024)
	for i := range paths {
		paths[i] = randomPath(r, 300)
	}
	var c cache
	for i := 0; b.Loop(); i++ {
		c.observe(0, paths[i%len(paths)], 1)
		c.lookup(addr(1 + i%300))
	}
}
