// Package stats holds the statistics that every command shares: numbers that
// may be undefined, confidence intervals and relative error.
package stats

import (
	"encoding/json"
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Number is a figure that may be undefined. NaN stands for undefined, and is
// null in JSON.
type Number float64

// Undefined returns the Number that has no value.
func Undefined() Number { return Number(math.NaN()) }

// Ratio returns a / b, which is undefined when b is zero.
func Ratio(a, b float64) Number {
	if b == 0 {
		return Undefined()
	}
	return Number(a / b)
}

// Defined reports whether n is finite.
func (n Number) Defined() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// MarshalJSON writes null for an undefined number.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Defined() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON reads null as undefined.
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = Undefined()
	return json.Unmarshal(data, (*float64)(n))
}

// RelativeError returns (measured − reference) / reference, signed. It is
// undefined when the reference is zero or either figure is undefined.
func RelativeError(measured, reference Number) Number {
	return Ratio(float64(measured-reference), float64(reference))
}

// Interval is a sample mean with its 95% confidence interval, Mean ± HalfWidth.
type Interval struct {
	N         int    `json:"n"`
	Mean      Number `json:"mean"`
	HalfWidth Number `json:"ci95"`
}

// Mean95 returns the mean of independent replications with its Student-t 95%
// interval. Undefined samples are left out and do not count towards N. The
// mean needs one sample and the interval two.
func Mean95[T ~float64](samples []T) Interval {
	var n, mean, squares float64
	for _, sample := range samples {
		if !Number(sample).Defined() {
			continue
		}
		n++
		step := float64(sample) - mean
		mean += step / n
		squares += float64(step * (float64(sample) - mean))
	}
	interval := Interval{N: int(n), Mean: Undefined(), HalfWidth: Undefined()}
	if n >= 1 {
		interval.Mean = Number(mean)
	}
	if n >= 2 {
		interval.HalfWidth = Number(studentT95(n-1) * math.Sqrt(squares/(n-1)/n))
	}
	return interval
}

// studentT95 returns the t for which P(|T| > t) = 0.05. That tail is the
// regularised incomplete beta function at freedom / (freedom + t²).
func studentT95(freedom float64) float64 {
	x := mathext.InvRegIncBeta(freedom/2, 0.5, 0.05)
	return math.Sqrt(freedom * (1 - x) / x)
}
