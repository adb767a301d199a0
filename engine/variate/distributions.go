package variate

import (
	"math"

	"ns2go/engine/rng"
)

// Constant is always Value, and draws nothing.
type Constant struct{ Value float64 }

// Draw implements [Distribution].
func (d *Constant) Draw(_, _ *rng.Stream) float64 { return d.Value }

// Uniform is spread evenly from Min to Max.
type Uniform struct{ Min, Max float64 }

// Draw implements [Distribution].
func (d *Uniform) Draw(own, _ *rng.Stream) float64 { return own.Uniform(d.Min, d.Max) }

// Exponential is the exponential distribution.
type Exponential struct{ Mean float64 }

// Draw implements [Distribution].
func (d *Exponential) Draw(own, _ *rng.Stream) float64 { return own.Exponential(d.Mean) }

// Erlang is the sum of Stages exponential values, each of mean StageMean.
type Erlang struct {
	StageMean float64
	Stages    int
}

// Draw implements [Distribution].
func (d *Erlang) Draw(own, _ *rng.Stream) float64 {
	var sum float64
	for range d.Stages {
		sum += own.Exponential(d.StageMean)
	}
	return sum
}

// Pareto is the Pareto distribution. Shape must exceed 1 for Mean to be its mean.
type Pareto struct{ Mean, Shape float64 }

// Draw implements [Distribution].
func (d *Pareto) Draw(own, _ *rng.Stream) float64 {
	return own.Pareto(d.Mean*(d.Shape-1)/d.Shape, d.Shape)
}

// ParetoII is the Pareto distribution shifted to start at zero.
type ParetoII struct{ Mean, Shape float64 }

// Draw implements [Distribution].
func (d *ParetoII) Draw(own, _ *rng.Stream) float64 {
	return own.ParetoII(d.Mean*(d.Shape-1), d.Shape)
}

// Normal is the normal distribution.
type Normal struct{ Mean, Std float64 }

// Draw implements [Distribution].
func (d *Normal) Draw(own, common *rng.Stream) float64 {
	return own.NormalSharing(common.Spare(), d.Mean, d.Std)
}

// LogNormal has a logarithm with the given Mean and Std.
type LogNormal struct{ Mean, Std float64 }

// Draw implements [Distribution].
func (d *LogNormal) Draw(own, common *rng.Stream) float64 {
	return rng.Exp(own.NormalSharing(common.Spare(), d.Mean, d.Std))
}

// Weibull is the Weibull distribution.
type Weibull struct{ Scale, Shape float64 }

// Draw implements [Distribution].
func (d *Weibull) Draw(own, _ *rng.Stream) float64 { return own.Weibull(d.Scale, d.Shape) }

// HyperExponential mixes a frequent short exponential with a rare long one to
// reach the given Mean and coefficient of Variation. As in ns-2, it always draws
// from the default stream.
type HyperExponential struct{ Mean, Variation float64 }

// Draw implements [Distribution].
func (d *HyperExponential) Draw(_, common *rng.Stream) float64 {
	often := 0.95 // a variable, so that 1-often is rounded as ns-2 rounds it
	seldom := 1 - often
	spread := math.Sqrt((float64(d.Variation*d.Variation) - 1) / (2 * often * seldom))
	if common.Float64() < often {
		return common.Exponential(d.Mean - float64(spread*seldom*d.Mean))
	}
	return common.Exponential(d.Mean + float64(spread*often*d.Mean))
}

// Gamma is the gamma distribution.
type Gamma struct{ Shape, Scale float64 }

// Draw implements [Distribution] by the method of Marsaglia and Tsang. It
// returns NaN unless Shape is positive and finite.
func (d *Gamma) Draw(own, common *rng.Stream) float64 {
	if !(d.Shape > 0) || math.IsInf(d.Shape, 0) {
		return math.NaN()
	}
	if d.Shape < 1 {
		shrink := rng.Pow(own.Float64(), 1/d.Shape)
		// ns-2 takes the boosted value from the default stream.
		boosted := Gamma{d.Shape + 1, d.Scale}
		return boosted.Draw(common, common) * shrink
	}
	centre := d.Shape - 1.0/3
	slope := (1.0 / 3) / math.Sqrt(centre)
	for {
		z := own.NormalSharing(common.Spare(), 0, 1)
		root := 1 + float64(slope*z)
		if root <= 0 {
			continue
		}
		cube := float64(root * root * root)
		u := own.Float64()
		if u < 1-float64(0.0331*z*z*z*z) || rng.Log(u) < float64(0.5*z*z)+float64(centre*(1-cube+rng.Log(cube))) {
			return d.Scale * centre * cube
		}
	}
}
