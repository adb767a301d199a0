// Package variate holds ns-2's random variables: a distribution tied to a
// stream. Each makes the draws that ns-2 makes, in the same order.
package variate

import "ns2go/engine/rng"

// A Distribution turns draws into a value.
//
// Most draw only from own. In ns-2 a few ignore the stream chosen for them, and
// all share one spare normal deviate; common, the simulation's default stream,
// serves for both.
type Distribution interface {
	Draw(own, common *rng.Stream) float64
}

// A Variable is a sequence of values from one distribution.
type Variable struct {
	Distribution Distribution
	Stream       *rng.Stream
	common       *rng.Stream
}

// New returns a variable that draws from the default stream until its Stream
// is changed.
func New(d Distribution, defaultStream *rng.Stream) *Variable {
	return &Variable{Distribution: d, Stream: defaultStream, common: defaultStream}
}

// Value returns the next value.
func (v *Variable) Value() float64 { return v.Distribution.Draw(v.Stream, v.common) }
