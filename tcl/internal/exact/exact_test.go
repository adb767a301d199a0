package exact

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The last bit is checked against tclsh by the interpreter's cases. This test
// covers the whole range, where the library is right to within rounding.
func TestCloseToTheLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	arguments := []float64{0, 1, -1, math.Inf(1), math.Inf(-1), math.NaN(), 1e-300, 1e300}
	for range 2000 {
		arguments = append(arguments, r.NormFloat64()*math.Pow(10, float64(r.IntN(8)-5)))
	}
	for name, pair := range map[string][2]func(float64) float64{
		"exp": {Exp, math.Exp}, "log": {Log, math.Log}, "log10": {Log10, math.Log10},
		"sin": {Sin, math.Sin}, "cos": {Cos, math.Cos}, "tan": {Tan, math.Tan},
		"asin": {Asin, math.Asin}, "acos": {Acos, math.Acos}, "atan": {Atan, math.Atan},
		"sinh": {Sinh, math.Sinh}, "cosh": {Cosh, math.Cosh}, "tanh": {Tanh, math.Tanh},
		"pow":   {func(x float64) float64 { return Pow(x, -3) }, func(x float64) float64 { return math.Pow(x, -3) }},
		"hypot": {func(x float64) float64 { return Hypot(x, 2) }, func(x float64) float64 { return math.Hypot(x, 2) }},
	} {
		for _, x := range arguments {
			got, want := pair[0](x), pair[1](x)
			if got != want && math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12*math.Abs(want) {
				t.Errorf("%s(%v) = %v, want about %v", name, x, got, want)
			}
		}
	}
}
