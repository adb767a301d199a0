package variate

import (
	"math"
	"testing"

	"ns2go/engine/rng"
)

// The exact values are held to ns-2's through scripts, in compat/internal/agents.
func TestMeans(t *testing.T) {
	for _, c := range []struct {
		d    Distribution
		mean float64
	}{
		{&Constant{3}, 3}, {&Uniform{2, 4}, 3}, {&Exponential{3}, 3}, {&Erlang{1.5, 2}, 3},
		{&Pareto{3, 2.5}, 3}, {&ParetoII{3, 3.5}, 3}, {&Normal{3, 1}, 3}, {&LogNormal{1, 0.5}, math.Exp(1.125)},
		{&Weibull{3, 2}, 3 * math.Gamma(1.5)}, {&HyperExponential{3, 2}, 3}, {&Gamma{0.5, 6}, 3}, {&Gamma{6, 0.5}, 3},
		{&Empirical{Points: []Point{{2, 0}, {4, 1}}, MaxShare: 1, Interpolation: Linear}, 3},
		{&Empirical{Points: []Point{{2, 0.5}, {4, 1}}, MaxShare: 1}, 3},
	} {
		const draws = 40_000
		stream, sum := rng.New(1), 0.0
		for v, i := New(c.d, &stream), 0; i < draws; i++ {
			sum += v.Value()
		}
		if got := sum / draws; math.Abs(got/c.mean-1) > 0.03 {
			t.Errorf("%T%v has mean %.3f, want %.3f", c.d, c.d, got, c.mean)
		}
	}
}
