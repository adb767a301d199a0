package mobility

import (
	"math"
	"math/bits"
	"slices"
)

// A sorter puts the arrival times of one signal in order. They are spread evenly enough that
// dealing them into buckets leaves little for an insertion sort.
type sorter struct {
	unsorted []uint64
	buckets  []uint32
}

// gather overwrites out with the times at the given indexes, of which there must be some, in order.
func (s *sorter) gather(out, times []float64, indexes []int32) []float64 {
	n := len(indexes)
	s.unsorted = slices.Grow(s.unsorted[:0], n)[:n]
	// The bits of positive times order as the times do, and cost less to work with.
	unsorted, first, last := s.unsorted, uint64(math.MaxUint64), uint64(0)
	for i, index := range indexes {
		t := math.Float64bits(times[index])
		unsorted[i], first, last = t, min(first, t), max(last, t)
	}
	shift := uint(max(0, bits.Len64(last-first)-bits.Len(uint(n))-1)) & 63
	count := int((last-first)>>shift) + 1
	s.buckets = slices.Grow(s.buckets[:0], count)[:count]
	buckets := s.buckets
	clear(buckets)
	for _, t := range unsorted {
		buckets[(t-first)>>shift]++
	}
	sum := uint32(0)
	for i, size := range buckets {
		buckets[i] = sum
		sum += size
	}
	out = slices.Grow(out[:0], n)[:n]
	for _, t := range unsorted {
		next := &buckets[(t-first)>>shift]
		out[*next] = math.Float64frombits(t)
		*next++
	}
	if !finishSorting(out, 16*n) {
		slices.Sort(out)
	}
	return out
}

// finishSorting is an insertion sort that gives up, reporting false, after about that many moves.
// A move by one place, which is nearly all that is needed, is made without a branch.
func finishSorting(times []float64, moves int) bool {
	highest, second := math.Float64bits(times[0]), uint64(0)
	for i := 1; i < len(times); i++ {
		t := math.Float64bits(times[i])
		lower := min(t, highest)
		highest = max(t, highest)
		if lower >= second {
			times[i-1], second = math.Float64frombits(lower), lower
			continue
		}
		j := i - 1
		for ; j > 0 && math.Float64bits(times[j-1]) > lower; j-- {
			times[j] = times[j-1]
		}
		times[j] = math.Float64frombits(lower)
		if moves -= i - j; moves < 0 {
			times[i] = math.Float64frombits(highest)
			return false
		}
	}
	times[len(times)-1] = math.Float64frombits(highest)
	return true
}
