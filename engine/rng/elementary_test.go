package rng

import (
	"math"
	"math/big"
	"testing"
)

// preciseExp sums the series for a small fraction of x and squares it back up.
func preciseExp(x *big.Float) *big.Float {
	const halvings = 20
	number := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(192) }
	small := number(0).SetMantExp(x, -halvings)
	sum, term := number(1), number(1)
	for n := 1.0; n < 14; n++ {
		sum.Add(sum, term.Quo(term.Mul(term, small), number(n)))
	}
	for range halvings {
		sum.Mul(sum, sum)
	}
	return sum
}

// preciseLog improves math.Log by one Newton step, which doubles its digits.
func preciseLog(x float64) *big.Float {
	guess := big.NewFloat(math.Log(x)).SetPrec(192)
	step := preciseExp(guess)
	step.Quo(big.NewFloat(x), step)
	return guess.Add(guess, step.Sub(step, big.NewFloat(1)))
}

func TestCorrectlyRounded(t *testing.T) {
	s := New(5)
	check := func(name string, x, y, got float64, precise *big.Float) {
		t.Helper()
		if want, _ := precise.Float64(); got != want {
			t.Errorf("%s with x=%v y=%v is %v, want %v", name, x, y, got, want)
		}
	}
	for i := range 3000 {
		x, y := math.Ldexp(s.Float64(), i%21-10), s.Uniform(-20, 20)
		log := preciseLog(x)
		check("Log(x)", x, y, Log(x), log)
		check("Exp(y)", x, y, Exp(y), preciseExp(big.NewFloat(y).SetPrec(192)))
		check("Pow(x, y)", x, y, Pow(x, y), preciseExp(log.Mul(log, big.NewFloat(y))))
	}
}

func TestExactAndSpecialCases(t *testing.T) {
	same := func(a, b float64) bool { return a == b && math.Signbit(a) == math.Signbit(b) || a != a && b != b }
	inf := math.Inf(1)
	for _, x := range []float64{0, math.Copysign(0, -1), 1, -1, 4, -4, 0.25, inf, -inf, math.NaN()} {
		for _, y := range []float64{0, 1, -1, 2, 3, -3, 0.5, 2000, -2000, 1e300, inf, -inf, math.NaN()} {
			if got, want := Pow(x, y), math.Pow(x, y); !same(got, want) {
				t.Errorf("Pow(%v, %v) = %v, want %v", x, y, got, want)
			}
		}
	}
	for i, c := range [][2]float64{
		{Log(1), 0}, {Log(0), -inf}, {Log(-1), math.NaN()}, {Log(5e-324), -744.4400719213812},
		{Exp(0), 1}, {Exp(710), inf}, {Exp(-800), 0}, {Log10(1), 0}, {Log10(100), 2}, {Log10(0.001), -3},
		{Pow(10, 22), 1e22}, {Pow(10, -3), 0.001},
	} {
		if !same(c[0], c[1]) {
			t.Errorf("case %d is %v, want %v", i, c[0], c[1])
		}
	}
}
