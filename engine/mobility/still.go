package mobility

import (
	"cmp"
	"slices"
)

// mostRemembered bounds the memory of stillSweeps, in listeners of 32 bytes.
const mostRemembered = 1 << 19

// stillSweeps remembers each sender's sweep for as long as no body has ever had a speed.
type stillSweeps struct {
	placements uint64
	bySender   []stillSweep
	listeners  int
	answer     Sweep
}

// A stillSweep answers a query at time zero, so its arrivals are delays.
type stillSweep struct {
	Sweep
	query Query
	valid bool
}

// around answers q from memory, and asks afresh what it has yet to learn or has no room for.
func (m *stillSweeps) around(f *Field, q *Query, afresh func(*Query) *Sweep) *Sweep {
	if m.placements != f.placements {
		*m = stillSweeps{placements: f.placements, bySender: make([]stillSweep, len(f.ranks))}
	}
	known, timeless := &m.bySender[q.Sender], *q
	timeless.Time = 0
	if !known.valid || known.query != timeless {
		if m.listeners > mostRemembered {
			return afresh(q)
		}
		known.query, known.valid = timeless, true
		known.Sweep = *afresh(&known.query)
		known.Heard = slices.Clone(known.Heard)
		// Nearest first, the events of a frame are scheduled in order and need no sorting.
		slices.SortFunc(known.Heard, func(a, b Listener) int {
			return cmp.Or(cmp.Compare(a.Arrival, b.Arrival), cmp.Compare(a.Turn, b.Turn))
		})
		m.listeners += len(known.Heard)
	}
	s := &m.answer
	s.Heard, s.Offered, s.Turns = append(s.Heard[:0], known.Heard...), known.Offered, known.Turns
	for i := range s.Heard {
		s.Heard[i].Arrival += q.Time
	}
	return s
}
