package engine

func (q *queue) removeFromHeap(hole int) {
	end := len(q.heap) - 1
	last := q.heap[end]
	q.heap = q.heap[:end]
	if hole < end {
		q.siftUp(q.sinkHole(hole), last)
	}
}

// sinkHole moves a hole down to a leaf. What fills it came from the bottom and seldom rises far,
// so this takes half the comparisons of sifting it down.
func (q *queue) sinkHole(hole int) int {
	heap := q.heap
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
		q.slots[heap[hole].slot].link = int32(hole)
		hole = child
	}
}

func (q *queue) siftUp(hole int, e entry) {
	heap := q.heap
	for hole > 0 {
		parent := (hole - 1) / 2
		if !q.less(e, heap[parent]) {
			break
		}
		heap[hole] = heap[parent]
		q.slots[heap[hole].slot].link = int32(hole)
		hole = parent
	}
	heap[hole].time, heap[hole].slot = e.time, e.slot
	q.slots[e.slot].link = int32(hole)
}
