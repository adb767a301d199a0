package engine

// A PacketQueue is a double-ended queue of packets. The zero value is empty.
type PacketQueue struct {
	ring        []*Packet // its length is a power of two
	head, count int
}

// Len returns the number of packets held.
func (q *PacketQueue) Len() int { return q.count }

// At returns the i'th packet from the front.
func (q *PacketQueue) At(i int) *Packet { return *q.cell(i) }

// PushBack adds p behind the others.
func (q *PacketQueue) PushBack(p *Packet) {
	q.makeRoom()
	*q.cell(q.count) = p
	q.count++
}

// PushFront adds p ahead of the others.
func (q *PacketQueue) PushFront(p *Packet) {
	q.makeRoom()
	q.head = (q.head - 1) & (len(q.ring) - 1)
	q.ring[q.head] = p
	q.count++
}

// PopFront takes the first packet, or returns nil.
func (q *PacketQueue) PopFront() *Packet {
	if q.count == 0 {
		return nil
	}
	p := q.ring[q.head]
	q.ring[q.head] = nil
	q.head = (q.head + 1) & (len(q.ring) - 1)
	q.count--
	return p
}

// Remove takes the i'th packet from the front.
func (q *PacketQueue) Remove(i int) *Packet {
	p := q.At(i)
	q.count--
	for ; i < q.count; i++ {
		*q.cell(i) = q.At(i + 1)
	}
	*q.cell(q.count) = nil
	return p
}

// TakeVia takes the first packet bound for nextHop, or returns nil.
func (q *PacketQueue) TakeVia(nextHop int32) *Packet {
	for i := range q.count {
		if q.At(i).NextHop == nextHop {
			return q.Remove(i)
		}
	}
	return nil
}

func (q *PacketQueue) cell(i int) **Packet {
	return &q.ring[(q.head+i)&(len(q.ring)-1)]
}

func (q *PacketQueue) makeRoom() {
	if q.count < len(q.ring) {
		return
	}
	ring := make([]*Packet, max(4, 2*len(q.ring)))
	for i := range q.count {
		ring[i] = q.At(i)
	}
	q.ring, q.head = ring, 0
}
