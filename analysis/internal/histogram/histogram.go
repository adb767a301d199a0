// Package histogram gives quantiles of any number of samples in bounded memory.
package histogram

import (
	"math"
	"slices"
)

const (
	// A bucket is the floats that share an exponent and the first 7 bits of the
	// fraction, so its middle is within 2⁻⁸ of each of them.
	droppedBits = 52 - 7
	// MaxError bounds the relative error of a quantile.
	MaxError = 1.0 / 256
	// exactUpTo samples are kept as they are, which is smaller than their buckets.
	exactUpTo = 256
	// Smaller samples share a bucket with smallest.
	smallest = 1e-9
)

// Histogram holds samples that are finite and not negative. The zero value is empty.
type Histogram struct {
	samples     []float64
	counts      []int64
	first       int // the bucket that counts[0] counts
	n           int64
	least, most float64
}

// Add takes one sample.
func (h *Histogram) Add(x float64) {
	if h.n == 0 {
		h.least, h.most = x, x
	}
	h.n++
	h.least, h.most = min(h.least, x), max(h.most, x)
	if h.n <= exactUpTo {
		h.samples = append(h.samples, x)
		return
	}
	for _, sample := range h.samples {
		h.count(sample)
	}
	h.samples = nil
	h.count(x)
}

func (h *Histogram) count(x float64) {
	bucket := int(math.Float64bits(max(x, smallest)) >> droppedBits)
	if h.counts == nil {
		h.first = bucket
	}
	if bucket < h.first {
		h.counts = append(make([]int64, h.first-bucket), h.counts...)
		h.first = bucket
	}
	if missing := bucket - h.first + 1 - len(h.counts); missing > 0 {
		h.counts = append(h.counts, make([]int64, missing)...)
	}
	h.counts[bucket-h.first]++
}

// Quantile returns the least sample that has a share q of the samples at or
// below it, to within MaxError; the least and the greatest are exact. It is NaN
// if there are no samples.
func (h *Histogram) Quantile(q float64) float64 {
	rank := int64(math.Ceil(float64(q*float64(h.n)) - 1e-7))
	switch {
	case h.n == 0:
		return math.NaN()
	case rank <= 1:
		return h.least
	case rank >= h.n:
		return h.most
	case h.samples != nil:
		slices.Sort(h.samples)
		return h.samples[rank-1]
	}
	bucket := 0
	for ; rank > h.counts[bucket]; bucket++ {
		rank -= h.counts[bucket]
	}
	middle := math.Float64frombits(uint64(h.first+bucket)<<droppedBits | 1<<(droppedBits-1))
	return min(max(middle, h.least), h.most)
}
