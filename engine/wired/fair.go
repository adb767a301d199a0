package wired

import (
	"cmp"
	"fmt"
	"slices"

	"ns2go/engine"
)

// FQ is fair queueing by flow id. Each flow has its next packet ready and a DropTail queue behind
// it, so Limit has no effect.
type FQ struct {
	Buffer
	// SecondsPerByte is set from the bandwidth when the queue joins a link.
	SecondsPerByte float64
	// PerFlow holds the settings of each flow's queue. If its Drops is nil, the FQ's is used.
	PerFlow DropTail

	flows        []*fairFlow // by id
	held, active int
}

type fairFlow struct {
	id           int32
	ready        *engine.Packet
	behind       DropTail
	start, takes float64 // of the ready packet, were the flow alone
}

// NewFQ returns a queue with ns-2's defaults.
func NewFQ() *FQ { return &FQ{Buffer: Buffer{Limit: defaultLimit}, PerFlow: *NewDropTail()} }

// Len implements Queue.
func (q *FQ) Len() int { return q.held }

func (q *FQ) join() { q.SecondsPerByte = 8 / q.link.Bandwidth }

func (*FQ) restart() {}

func (q *FQ) flow(id int32) *fairFlow {
	i, found := slices.BinarySearchFunc(q.flows, id, func(f *fairFlow, id int32) int { return cmp.Compare(f.id, id) })
	if !found {
		f := &fairFlow{id: id, behind: q.PerFlow}
		f.behind.link = q.link
		if f.behind.Drops == nil {
			f.behind.Drops = q.Drops
		}
		q.flows = slices.Insert(q.flows, i, f)
	}
	return q.flows[i]
}

func (q *FQ) enqueue(p *engine.Packet) {
	f := q.flow(p.Flow)
	before := f.behind.Len()
	f.behind.enqueue(p)
	q.held += f.behind.Len() - before
	if f.ready == nil {
		q.advance(f, q.now())
	}
}

func (q *FQ) advance(f *fairFlow, now float64) {
	if f.ready = f.behind.dequeue(now); f.ready != nil {
		f.start, f.takes = max(f.start, now), float64(f.ready.Size)*q.SecondsPerByte
		q.active++
	}
}

func (q *FQ) dequeue(now float64) *engine.Packet {
	var first *fairFlow
	var soonest float64
	for _, f := range q.flows {
		if f.ready == nil {
			continue
		}
		if finish := f.start + float64(f.takes*float64(q.active)); first == nil || finish < soonest {
			first, soonest = f, finish
		}
	}
	if first == nil {
		return nil
	}
	p := first.ready
	first.start = soonest
	q.held--
	q.active--
	q.advance(first, now)
	return p
}

// A bucket is the share of a hashed queue that some sources have in common.
type bucket struct {
	line
	source  int32
	used    bool
	credit  int
	visited bool // in this round
}

// rota is a hash table of buckets and the order in which those with packets are served.
type rota struct {
	buckets []*bucket
	turns   []*bucket
	held    int
}

// Len implements Queue.
func (r *rota) Len() int { return r.held }

func (r *rota) bucket(hash int32, count int) *bucket {
	count = max(count, 1)
	i := (int(hash)%count + count) % count
	for len(r.buckets) <= i {
		r.buckets = append(r.buckets, new(bucket))
	}
	return r.buckets[i]
}

func (r *rota) add(b *bucket, p *engine.Packet) {
	if b.len() == 0 {
		r.turns = append(r.turns, b)
	}
	b.push(p)
	r.held++
}

// take removes the first packet of the bucket whose turn is i'th.
func (r *rota) take(i int) *engine.Packet {
	b := r.turns[i]
	if b.len() == 1 {
		r.turns = slices.Delete(r.turns, i, i+1)
	}
	r.held--
	return b.pop()
}

func (r *rota) rotate() {
	first := r.turns[0]
	r.turns[copy(r.turns, r.turns[1:])] = first
}

func scatter(key int32) int32 { return key + key>>8 - key>>4 - 1 }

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

// DRR is deficit round robin over buckets chosen by source node. When it is full, the longest
// bucket loses its oldest packet.
type DRR struct {
	Buffer
	rota
	// Quantum is the bytes that a bucket may send in each round.
	Buckets, ByteLimit, Quantum int
	// GroupSources treats each run of 16 node ids as one source.
	GroupSources bool

	bytes int
}

// NewDRR returns a queue with ns-2's defaults.
func NewDRR() *DRR {
	return &DRR{Buffer: Buffer{Limit: defaultLimit}, Buckets: 10, ByteLimit: 25000, Quantum: 250}
}

func (*DRR) restart() {}

func (q *DRR) enqueue(p *engine.Packet) {
	source := p.Src.Node
	if q.GroupSources {
		source &= 0xfff0
	}
	b := q.bucket(scatter(source)%(1<<24-1)+1, q.Buckets)
	if !b.used {
		b.used, b.source = true, source
	} else if b.source != source {
		q.link.From.Warn("DRR collision", fmt.Sprintf("nodes %d and %d share a bucket of a DRR queue", b.source, source))
		b.source = source
	}
	if b.len() == 0 {
		b.credit = 0
	}
	q.add(b, p)
	for q.bytes += int(p.Size); q.bytes > q.ByteLimit && q.held > 0; {
		longest := 0
		for i, other := range q.turns {
			if other.bytes > q.turns[longest].bytes {
				longest = i
			}
		}
		lost := q.take(longest)
		q.bytes -= int(lost.Size)
		q.drop(lost)
	}
}

func (q *DRR) dequeue(float64) *engine.Packet {
	for q.held > 0 {
		b := q.turns[0]
		if !b.visited {
			b.credit, b.visited = b.credit+max(q.Quantum, 1), true
		}
		if size := int(b.packets.At(0).Size); size <= b.credit {
			b.credit, b.visited = b.credit-size, b.len() > 1
			q.bytes -= size
			return q.take(0)
		}
		b.visited = false
		q.rotate()
	}
	return nil
}
