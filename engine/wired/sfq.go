package wired

import "ns2go/engine"

// SFQ is stochastic fair queueing: round robin over buckets chosen by the sum of a packet's source
// and destination nodes.
type SFQ struct {
	Buffer
	rota
	// Capacity is the size, in packets, of all buckets together.
	Capacity, Buckets int
}

// NewSFQ returns a queue with ns-2's defaults.
func NewSFQ() *SFQ { return &SFQ{Buffer: Buffer{Limit: defaultLimit}, Capacity: 40, Buckets: 16} }

func (*SFQ) restart() {}

func (q *SFQ) enqueue(p *engine.Packet) {
	b := q.bucket(scatter(p.Src.Node+p.Dst.Node)%(1<<20-1), q.Buckets)
	room := q.Capacity - q.held
	if b.len() >= room/2 || room < q.Buckets && b.len() > q.Capacity/max(q.Buckets, 1) {
		q.drop(p)
	} else {
		q.add(b, p)
	}
}

func (q *SFQ) dequeue(float64) *engine.Packet {
	if q.held == 0 {
		return nil
	}
	stays := q.turns[0].len() > 1
	p := q.take(0)
	if stays {
		q.rotate()
	}
	return p
}
