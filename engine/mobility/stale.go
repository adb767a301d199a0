package mobility

import (
	"cmp"
	"slices"
)

// maxStaleness is how old, in seconds, a position in the index may be when a frame is sent.
const maxStaleness = 1.0

// staleWatch finds the bodies that nobody has looked at lately, without visiting all of them for
// every frame.
type staleWatch struct {
	since    float64   // every body with a speed was updated after this, or is a suspect
	suspects []suspect // oldest first
	next     int
	due      []int32
}

type suspect struct {
	updated float64
	id      int32
}

// refresh advances every body that has a speed and was last updated over maxStaleness ago.
func (f *Field) refresh(now float64) {
	w := &f.stale
	if now-w.since > maxStaleness {
		f.listSuspects(now - maxStaleness/2)
	}
	w.due = w.due[:0]
	for ; w.next < len(w.suspects) && now-w.suspects[w.next].updated > maxStaleness; w.next++ {
		id := w.suspects[w.next].id
		if rank := f.ranks[id]; f.speed[rank] != 0 && now-f.updated[rank] > maxStaleness {
			w.due = append(w.due, id)
		}
	}
	if len(w.due) > 1 {
		slices.SortFunc(w.due, func(a, b int32) int { return cmp.Compare(f.ranks[a], f.ranks[b]) })
	}
	for _, id := range w.due {
		f.advance(id, now)
	}
	if w.next == len(w.suspects) {
		w.suspects, w.next = w.suspects[:0], 0
	}
}

func (f *Field) listSuspects(before float64) {
	w := &f.stale
	w.since, w.suspects, w.next = before, w.suspects[:0], 0
	for id, rank := range f.ranks {
		if f.speed[rank] != 0 && f.updated[rank] < before {
			w.suspects = append(w.suspects, suspect{f.updated[rank], int32(id)})
		}
	}
	slices.SortFunc(w.suspects, func(a, b suspect) int { return cmp.Compare(a.updated, b.updated) })
}
