package engine

// Most events are radio and link steps a few milliseconds away. Keeping them apart from protocol
// timers and planned moves keeps the heap that they pass through shallow.
const nearFuture = 0.03

// queue holds the pending events. Slot 0 is never used, so that the zero EventID names nothing.
type queue struct {
	slots []slot
	free  int32      // head of the list of unused slots, linked through position
	heaps [2][]entry // near and far
}

type slot struct {
	order      Order
	target     Handler
	event      Event
	owner      int32 // node, or NoNode
	position   int32 // in its heap
	generation uint32
	heap       uint8
}

// entry repeats the time so that sifting reads a slot only to break a tie.
type entry struct {
	time float64
	slot int32
}

func (q *queue) add(at *Order, now float64, owner int32, target Handler, e Event) EventID {
	index := q.free
	if index == 0 {
		if len(q.slots) == 0 {
			q.slots = append(q.slots, slot{})
		}
		index = int32(len(q.slots))
		q.slots = append(q.slots, slot{})
	} else {
		q.free = q.slots[index].position
	}
	s := &q.slots[index]
	s.order, s.target, s.event, s.owner, s.heap = *at, target, e, owner, 0
	if at.Time-now > nearFuture {
		s.heap = 1
	}
	heap := &q.heaps[s.heap&1]
	*heap = append(*heap, entry{})
	q.siftUp(*heap, len(*heap)-1, entry{at.Time, index})
	return EventID{index, s.generation}
}

func (q *queue) holds(id EventID) bool {
	return id.slot != 0 && q.slots[id.slot].generation == id.generation
}

func (q *queue) cancel(id EventID) bool {
	if !q.holds(id) {
		return false
	}
	q.remove(id.slot)
	return true
}

// first returns the slot of the earliest event, or 0.
func (q *queue) first() int32 {
	near, far := q.heaps[0], q.heaps[1]
	switch {
	case len(near) > 0 && (len(far) == 0 || q.less(near[0], far[0])):
		return near[0].slot
	case len(far) > 0:
		return far[0].slot
	}
	return 0
}

func (q *queue) remove(index int32) {
	s := &q.slots[index]
	heap := q.heaps[s.heap&1]
	hole, end := int(s.position), len(heap)-1
	last := heap[end]
	heap = heap[:end]
	q.heaps[s.heap&1] = heap
	s.generation++
	s.position, q.free = q.free, index
	if hole < end {
		q.siftUp(heap, q.sinkHole(heap, hole), last)
	}
}

func (q *queue) less(a, b entry) bool {
	if a.time != b.time {
		return a.time < b.time
	}
	return q.winsTie(a.slot, b.slot)
}

func (q *queue) winsTie(a, b int32) bool {
	x, y := &q.slots[a], &q.slots[b]
	if x.order == y.order {
		return x.owner < y.owner
	}
	return x.order.winsTie(&y.order)
}

// sinkHole moves a hole down to a leaf. What fills it came from the bottom and seldom rises far,
// so this takes half the comparisons of sifting it down.
func (q *queue) sinkHole(heap []entry, hole int) int {
	for {
		child := 2*hole + 1
		if child >= len(heap) {
			return hole
		}
		if child+1 < len(heap) {
			left, right := heap[child], heap[child+1]
			step := 0
			if right.time < left.time {
				step = 1
			}
			if right.time == left.time && q.winsTie(right.slot, left.slot) {
				step = 1
			}
			child += step
		}
		heap[hole] = heap[child]
		q.slots[heap[hole].slot].position = int32(hole)
		hole = child
	}
}

func (q *queue) siftUp(heap []entry, hole int, e entry) {
	for hole > 0 {
		parent := (hole - 1) / 2
		if !q.less(e, heap[parent]) {
			break
		}
		heap[hole] = heap[parent]
		q.slots[heap[hole].slot].position = int32(hole)
		hole = parent
	}
	heap[hole] = e
	q.slots[e.slot].position = int32(hole)
}
