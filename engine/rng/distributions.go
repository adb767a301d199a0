package rng

import "math"

// Uniform returns a number between a and b.
func (s *Stream) Uniform(a, b float64) float64 { return a + float64((b-a)*s.Float64()) }

// Exponential returns an exponentially distributed number with the given mean.
func (s *Stream) Exponential(mean float64) float64 { return float64(mean * -Log(s.Float64())) }

// Pareto returns a Pareto-distributed number no less than scale.
func (s *Stream) Pareto(scale, shape float64) float64 {
	return float64(scale * (1 / Pow(s.Float64(), 1/shape)))
}

// ParetoII returns a Pareto-distributed number shifted to start at zero.
func (s *Stream) ParetoII(scale, shape float64) float64 {
	return float64(scale * (1/Pow(s.Float64(), 1/shape) - 1))
}

// Weibull returns a Weibull-distributed number.
func (s *Stream) Weibull(scale, shape float64) float64 {
	return float64(Pow(-Log(s.Float64()), 1/shape) * scale)
}

// A Spare keeps the second of each pair of normal deviates until it is needed.
// The zero Spare is empty.
type Spare struct {
	deviate float64
	full    bool
}

// Normal returns a normally distributed number. It draws nothing if std is 0.
func (s *Stream) Normal(mean, std float64) float64 { return s.NormalSharing(&s.spare, mean, std) }

// NormalSharing is Normal with the spare deviate kept outside the stream. ns-2
// has one spare for all its streams, so a deviate drawn from one stream can be
// returned by another; pass the same Spare everywhere to get its numbers.
func (s *Stream) NormalSharing(spare *Spare, mean, std float64) float64 {
	if std == 0 {
		return mean
	}
	deviate := spare.deviate
	if !spare.full {
		deviate, spare.deviate = s.polarPair()
	}
	spare.full = !spare.full
	return float64(deviate*std) + mean
}

// Spare returns the spare that Normal uses.
func (s *Stream) Spare() *Spare { return &s.spare }

// polarPair returns two standard normal deviates by Marsaglia's polar method.
func (s *Stream) polarPair() (float64, float64) {
	for {
		u := float64(2*s.Float64()) - 1
		v := float64(2*s.Float64()) - 1
		if r2 := float64(u*u) + float64(v*v); r2 < 1 {
			stretch := math.Sqrt(-2 * Log(r2) / r2)
			return u * stretch, v * stretch
		}
	}
}
