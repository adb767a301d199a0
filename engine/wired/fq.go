package wired

import (
	"cmp"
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
