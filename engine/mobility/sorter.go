package mobility

import (
	"cmp"
	"math"
	"slices"
)

// A sorter puts the arrival times of one signal in order.
//
// A sender's listeners are in much the same order of distance from one frame to the next, so it
// remembers that order, and has little left to do.
type sorter struct {
	lists [][]int32 // for each sender, the ids of its listeners, nearest first
	mark  []bool    // by id, while a list is mended
}

// gather overwrites out with the arrival times of a signal that has just been sent, in order.
func (s *sorter) gather(out []float64, f *Field, signal *flight, inBox []int32) []float64 {
	if missing := len(f.ranks) - len(s.lists); missing > 0 {
		s.lists, s.mark = append(s.lists, make([][]int32, missing)...), append(s.mark, make([]bool, missing)...)
	}
	ids, times := s.lists[signal.from], signal.arrival[signal.low:signal.end]
	out = slices.Grow(out[:0], len(inBox))[:len(inBox)]
	kept := recall(out, ids, times, f.ranks, signal.low)
	if ids = ids[:kept]; kept < len(inBox) {
		for _, id := range ids {
			s.mark[id] = true
		}
		for _, i := range inBox {
			id := f.ids[signal.low+int(i)]
			if !s.mark[id] {
				out[len(ids)], ids = times[i], append(ids, id)
			}
			s.mark[id] = false
		}
	}
	s.lists[signal.from] = ids
	if !finishSorting(out, ids, 8*len(ids)) {
		arrival := func(id int32) float64 { return signal.arrival[f.ranks[id]] }
		slices.SortFunc(ids, func(a, b int32) int { return cmp.Compare(arrival(a), arrival(b)) })
		recall(out, ids, times, f.ranks, signal.low)
	}
	return out
}

// recall moves to the front the ids that have a finite time, writes those to out, and counts them.
func recall(out []float64, ids []int32, times []float64, ranks []int32, low int) (kept int) {
	for _, id := range ids {
		if i := uint(int(ranks[id]) - low); i < uint(len(times)) && times[i] <= math.MaxFloat64 {
			out[kept], ids[kept] = times[i], id
			kept++
		}
	}
	return kept
}

// finishSorting is an insertion sort that gives up, reporting false, after about that many moves.
func finishSorting(times []float64, ids []int32, moves int) bool {
	ids = ids[:len(times)]
	for i := 1; i < len(times); i++ {
		t := times[i]
		if t >= times[i-1] {
			continue
		}
		id, j := ids[i], i
		for ; j > 0 && times[j-1] > t; j-- {
			times[j], ids[j] = times[j-1], ids[j-1]
		}
		times[j], ids[j] = t, id
		if moves -= i - j; moves < 0 {
			return false
		}
	}
	return true
}
