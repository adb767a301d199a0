package ondemand

import "ns2go/engine/internal/table"

// requestMemory is how long a request is remembered at least, and the time between clear-outs.
const requestMemory = 6.0

// Requests remembers which route requests a node has heard. ns-2 clears old ones out on a timer;
// this does the same on the next look, which gives the same answers with no events.
type Requests struct {
	heard     table.Table[uint64, Request]
	clearedAt float64
	latest    uint64 // the key of the last row, kept where it costs no cache miss
}

// A Request is what is known of one route request.
type Request struct {
	// Answered says that a reply has gone back through this node.
	Answered bool
	expires  float64
}

// Start sets the time from which clear-outs are counted.
func (r *Requests) Start(now float64) { r.clearedAt = now }

// Find returns the record of a request, or nil. It is good until the next call on r.
func (r *Requests) Find(now float64, origin int32, number uint32) *Request {
	if now >= r.clearedAt+requestMemory {
		r.clearOut(now)
	}
	// A flood brings the same request from every neighbour in a row.
	k := key(origin, number)
	if last := len(r.heard.Rows) - 1; last >= 0 && r.latest == k {
		return &r.heard.Rows[last].Value
	}
	return r.heard.Find(k)
}

// Note returns the record of the request m, and whether it had to be made.
func (r *Requests) Note(now float64, m *Message) (record *Request, isNew bool) {
	if known := r.Find(now, m.Origin, m.Request); known != nil {
		return known, false
	}
	r.latest = key(m.Origin, m.Request)
	return r.heard.Add(r.latest, Request{expires: now + requestMemory}), true
}

func (r *Requests) clearOut(now float64) {
	for r.clearedAt+requestMemory <= now {
		r.clearedAt += requestMemory
	}
	old := 0
	for old < len(r.heard.Rows) && r.heard.Rows[old].Value.expires <= r.clearedAt {
		old++
	}
	r.heard.RemoveFirst(old)
}

func key(origin int32, number uint32) uint64 { return uint64(origin)<<32 | uint64(number) }
