package histogram

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQuantilesAreWithinTheBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 100, exactUpTo, exactUpTo + 1, 50000} {
		var h Histogram
		samples := make([]float64, n)
		for i := range samples {
			samples[i] = math.Exp(3*random.NormFloat64() - 3)
			h.Add(samples[i])
		}
		slices.Sort(samples)
		for percent := 0; percent <= 100; percent++ {
			got, want := h.Quantile(float64(percent)/100), samples[max(0, (percent*n+99)/100-1)]
			bound := MaxError
			if n <= exactUpTo || percent%100 == 0 {
				bound = 0
			}
			if math.Abs(got-want) > bound*want {
				t.Errorf("%d samples, %d%%: got %v, want %v", n, percent, got, want)
			}
		}
	}
}
