package world

import (
	"fmt"

	"ns2go/engine/rng"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// An RNG is the payload of an RNG object.
type RNG struct{ Stream *rng.Stream }

// Stream returns the stream of the RNG object that handle names.
func (w *World) Stream(handle *tcl.Value) (*rng.Stream, error) {
	r, err := otcl.Payload[*RNG](w.Objects, handle, "an RNG")
	if err != nil {
		return nil, err
	}
	return r.Stream, nil
}

// Reseed restarts a stream as "$rng seed KIND N" does. The kinds are raw, predef
// and heuristic; like ns-2 it ignores any other.
func (w *World) Reseed(stream *rng.Stream, kind string, n int) error {
	switch kind {
	case "raw":
		if !rng.ValidSeed(n) {
			return fmt.Errorf("seed %d is not between 1 and %d", n, rng.MaxInt-1)
		}
	case "predef":
		seed, exists := rng.PredefinedSeed(n)
		if !exists {
			return fmt.Errorf("predefined seed %d is not between 0 and 63", n)
		}
		n = seed
	case "heuristic":
		n = w.FreshSeed()
	default:
		return nil
	}
	spare := *stream.Spare() // belongs to all streams, and so outlives a seed
	*stream = w.Streams.Seed(n)
	*stream.Spare() = spare
	return nil
}
