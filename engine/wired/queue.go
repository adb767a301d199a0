package wired

import "ns2go/engine"

// A Queue holds the packets that wait for a link, and decides which to drop and which goes next.
type Queue interface {
	// Common returns the settings that all queues have.
	Common() *Buffer
	// Len returns the number of packets held.
	Len() int

	enqueue(p *engine.Packet)
	// dequeue returns nil if the queue is empty; only then can now be in the past.
	dequeue(now float64) *engine.Packet
	restart()
}

// A Buffer is the part that all queues share.
type Buffer struct {
	// Limit is the size in packets. SFQ and DRR have limits of their own instead.
	Limit int
	// Drops gets the packets that the queue loses. NewLink points it at Dropped.
	Drops engine.Receiver

	link *Link
}

// Common implements Queue.
func (b *Buffer) Common() *Buffer { return b }

// Link returns the link that the queue feeds, or nil.
func (b *Buffer) Link() *Link { return b.link }

func (b *Buffer) drop(p *engine.Packet) { b.Drops.Receive(p) }

func (b *Buffer) now() float64 { return b.link.From.Now() }

// line is a first-in first-out list of packets that knows its size in bytes.
type line struct {
	packets engine.PacketQueue
	bytes   int
}

func (q *line) len() int { return q.packets.Len() }

func (q *line) size(inBytes bool) int {
	if inBytes {
		return q.bytes
	}
	return q.packets.Len()
}

func (q *line) push(p *engine.Packet) {
	q.packets.PushBack(p)
	q.bytes += int(p.Size)
}

func (q *line) pop() *engine.Packet {
	p := q.packets.PopFront()
	if p != nil {
		q.bytes -= int(p.Size)
	}
	return p
}

func (q *line) remove(i int) *engine.Packet {
	p := q.packets.Remove(i)
	q.bytes -= int(p.Size)
	return p
}

// Occupancy is the time average of a queue's length.
type Occupancy struct {
	// Enabled turns the measurement on.
	Enabled bool

	mean, until float64
}

func (o *Occupancy) note(now float64, length int) {
	if span := now - o.until; span > 0 {
		o.mean = (float64(o.until*o.mean) + float64(span*float64(length))) / now
		o.until = now
	}
}

func (o *Occupancy) restart() { o.mean, o.until = 0, 0 }

// MeanLength returns the average that o, which belongs to the link's queue, has measured, and the
// time up to which it holds.
func (l *Link) MeanLength(o *Occupancy) (mean, until float64) {
	l.catchUp()
	return o.mean, o.until
}

// DropTail is a first-in first-out queue. As in ns-2, it holds one packet fewer than Limit.
type DropTail struct {
	Buffer
	// DropFront drops the oldest packet instead of the one that arrives.
	DropFront bool
	// InBytes makes the limit Limit × MeanPacketSize bytes.
	InBytes        bool
	MeanPacketSize int
	Occupancy      Occupancy

	waiting line
}

// NewDropTail returns a queue with ns-2's defaults.
func NewDropTail() *DropTail {
	return &DropTail{Buffer: Buffer{Limit: defaultLimit}, MeanPacketSize: defaultPacketSize}
}

const (
	defaultLimit      = 50
	defaultPacketSize = 500
)

// Len implements Queue.
func (q *DropTail) Len() int { return q.waiting.len() }

func (q *DropTail) capacity() int {
	if q.InBytes {
		return q.Limit * q.MeanPacketSize
	}
	return q.Limit
}

func (q *DropTail) enqueue(p *engine.Packet) {
	if q.Occupancy.Enabled {
		q.Occupancy.note(q.now(), q.waiting.size(q.InBytes))
	}
	q.waiting.push(p)
	if q.waiting.size(q.InBytes) >= q.capacity() {
		q.dropOne()
	}
}

func (q *DropTail) dropOne() {
	if q.DropFront {
		q.drop(q.waiting.pop())
	} else {
		q.drop(q.waiting.remove(q.waiting.len() - 1))
	}
}

// Shrink drops what no longer fits after Limit was lowered.
func (q *DropTail) Shrink() {
	for q.Len() > 0 && q.waiting.size(q.InBytes) > q.capacity() {
		q.dropOne()
	}
}

func (q *DropTail) dequeue(now float64) *engine.Packet {
	if q.Occupancy.Enabled {
		q.Occupancy.note(now, q.waiting.size(q.InBytes))
	}
	return q.waiting.pop()
}

func (q *DropTail) restart() { q.Occupancy.restart() }
