package rng

import "math"

// A wide is the unevaluated sum of two floats, good for about 106 bits.
// math.FMA is exactly specified, so results are the same everywhere.
type wide struct{ hi, lo float64 }

func exactSum(a, b float64) wide {
	s := a + b
	fromB := s - a
	return wide{s, (a - (s - fromB)) + (b - fromB)}
}

// orderedSum is exactSum for |a| ≥ |b|.
func orderedSum(a, b float64) wide {
	s := a + b
	return wide{s, b - (s - a)}
}

func exactProduct(a, b float64) wide {
	p := float64(a * b)
	return wide{p, math.FMA(a, b, -p)}
}

func (a wide) add(b wide) wide {
	s := exactSum(a.hi, b.hi)
	return orderedSum(s.hi, s.lo+(a.lo+b.lo))
}

func (a wide) mul(b wide) wide {
	p := exactProduct(a.hi, b.hi)
	return orderedSum(p.hi, math.FMA(a.hi, b.lo, math.FMA(a.lo, b.hi, p.lo)))
}

func (a wide) div(b float64) wide {
	q := a.hi / b
	return orderedSum(q, (math.FMA(-q, b, a.hi)+a.lo)/b)
}
