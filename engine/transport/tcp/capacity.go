package tcp

import "math"

// firstArrivals records when a connection's first acknowledgements came.
type firstArrivals struct {
	began float64 // when the first segment left
	at    [3]float64
	count int
}

// note adds an arrival, and reports whether it was the one that completes the record.
func (f *firstArrivals) note(began, now float64) bool {
	if f.count == len(f.at) {
		return false
	}
	if f.count == 0 {
		f.began = began
	}
	f.at[f.count] = now
	f.count++
	return f.count == len(f.at)
}

// capacity is Hoe's estimate of the segments that the path holds: the first round
// trip, at the rate that the spacing of the next two acknowledgements shows.
func (f firstArrivals) capacity(segmentSize float64) int {
	roundTrip, bytesPerSecond := f.at[0]-f.began, segmentSize/(f.at[2]-f.at[1])
	if segments := roundTrip * bytesPerSecond / segmentSize; segments < math.MaxInt32 {
		return int(segments)
	}
	return math.MinInt32 // what the conversion gives in ns-2
}
