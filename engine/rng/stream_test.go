package rng

import (
	"fmt"
	"testing"
)

// The expected values were printed by ns-2.35.
func TestStreamsMatchNS2(t *testing.T) {
	check := func(what string, got any, want string) {
		t.Helper()
		if fmt.Sprint(got) != want {
			t.Errorf("%s = %v, want %s", what, got, want)
		}
	}
	s, src := New(1), NewSource()
	check("first draw", s.Int(), "729236")
	s = src.Next()
	check("second stream", s.State(), "[2662865579 741857976 4206142246 3352832365 2519202871 655500294]")
	s.Float64()
	s.NextSubstream()
	s.Float64()
	s.RewindSubstream()
	check("its second substream", s.State(), "[710687905 2252555312 4043513367 1990713444 3589555230 2402812730]")
	s = src.Seed(7)
	check("Int", s.Int(), "5036723")
	check("Intn", s.Intn(100), "26")
	check("normal pair", fmt.Sprintf("%.6g %.6g", s.Normal(1, 2), s.Normal(1, 2)), "-0.632994 1.47626")
	s = src.Next()
	check("stream after a seeding", s.State(), "[1460190705 898038745 3673193200 1995104340 454642325 293557615]")
	seed, _ := PredefinedSeed(3)
	check("predefined seed", seed, "694388766")
}

func BenchmarkFloat64(b *testing.B) {
	s := New(1)
	for b.Loop() {
		s.Float64()
	}
}

func BenchmarkExponential(b *testing.B) {
	s := New(1)
	for b.Loop() {
		s.Exponential(1)
	}
}

func TestNeighbouringKeysGiveUnrelatedStreams(t *testing.T) {
	const keys = 20000
	var sum, product, previous float64
	for key := range uint64(keys) {
		s := Keyed(key)
		deviate := s.Normal(0, 1)
		sum, product, previous = sum+deviate, product+deviate*previous, deviate
	}
	if mean, correlation := sum/keys, product/keys; mean*mean > 1e-3 || correlation*correlation > 1e-3 {
		t.Errorf("first deviates have mean %g and correlation %g", mean, correlation)
	}
}
