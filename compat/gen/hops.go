package gen

import (
	"fmt"
	"io"
	"math/bits"
	"slices"
)

const (
	// maxGodNodes is a limit because the file has a line for every pair.
	maxGodNodes = 3000
	// unreachable is the hop count by which ns-2 knows that there is no path.
	unreachable = 0xffffff
)

// A nodeSet has a bit for each node.
type nodeSet []uint64

func (s nodeSet) flip(node int32) { s[node/64] ^= 1 << (node % 64) }

func (s nodeSet) all(yield func(int32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// A hopWriter writes God's table of shortest paths, and each later change to it.
type hopWriter struct {
	out        io.Writer
	pending    []linkChange
	neighbours []nodeSet
	hops       [][]int32
}

// newHopWriter writes the table at time zero.
func newHopWriter(out io.Writer, tracks []track, reach, duration float64) *hopWriter {
	w := &hopWriter{out: out, pending: linkChanges(tracks, reach, duration)}
	for range tracks {
		w.neighbours = append(w.neighbours, make(nodeSet, (len(tracks)+63)/64))
	}
	for len(w.pending) > 0 && w.pending[0].time == 0 {
		w.applyNext()
	}
	for from := range tracks {
		row := w.search(int32(from))
		w.hops = append(w.hops, row)
		for to := from + 1; to < len(row); to++ {
			fmt.Fprintf(out, "$god_ set-dist %d %d %d\n", from, to, row[to])
		}
	}
	return w
}

func (w *hopWriter) applyNext() linkChange {
	change := w.pending[0]
	w.pending = w.pending[1:]
	w.neighbours[change.a].flip(change.b)
	w.neighbours[change.b].flip(change.a)
	return change
}

// writeUntil writes the changes before a time. It does nothing on a nil writer.
func (w *hopWriter) writeUntil(time float64) {
	for w != nil && len(w.pending) > 0 && w.pending[0].time < time {
		change := w.applyNext()
		for from, old := range w.hops {
			if !w.affects(change, old) {
				continue
			}
			row := w.search(int32(from))
			for to := from + 1; to < len(row); to++ {
				if row[to] != old[to] {
					fmt.Fprintf(w.out, "$ns_ at %.12f \"$god_ set-dist %d %d %d\"\n", change.time, from, to, row[to])
				}
			}
			w.hops[from] = row
		}
	}
}

// affects reports whether a change, already applied, alters the hop counts from one node. In a
// dense network few do, and that is what makes long files quick.
func (w *hopWriter) affects(change linkChange, hops []int32) bool {
	near, far := change.a, change.b
	if hops[near] > hops[far] {
		near, far = far, near
	}
	if change.up {
		return hops[far] > hops[near]+1
	}
	if hops[far] == hops[near] {
		return false
	}
	for other := range w.neighbours[far].all {
		if hops[other] == hops[near] {
			return false
		}
	}
	return true
}

// search returns the hops from a node to every node, breadth first.
func (w *hopWriter) search(from int32) []int32 {
	hops := slices.Repeat([]int32{unreachable}, len(w.neighbours))
	hops[from] = 0
	seen := make(nodeSet, len(w.neighbours[from]))
	seen.flip(from)
	queue := append(make([]int32, 0, len(hops)), from)
	for next := 0; next < len(queue); next++ {
		node := queue[next]
		for i, word := range w.neighbours[node] {
			for fresh := word &^ seen[i]; fresh != 0; fresh &= fresh - 1 {
				found := int32(64*i + bits.TrailingZeros64(fresh))
				hops[found] = hops[node] + 1
				queue = append(queue, found)
			}
			seen[i] |= word
		}
	}
	return hops
}
