package mobility

import (
	"cmp"
	"slices"
)

// flights holds the looks that signals on their way will cause. When a signal arrives, ns-2 looks
// at both its ends. The reactive channel has no event there, so the field takes those steps
// itself, before it is next asked anything.
type flights struct {
	pending     []landing
	first, last float64
	ordered     bool
	senderMoves bool

	spare   []landing
	buckets []int32
}

type landing struct {
	time     float64
	to, from int32
}

// Expect tells the field that a signal sent now will reach these neighbours with no event.
func (f *Field) Expect(sender int32, now float64, neighbours []Neighbour) {
	if f.closedForm || f.Still() || len(neighbours) == 0 {
		return
	}
	l := &f.inFlight
	if len(l.pending) == 0 {
		l.first, l.last, l.senderMoves = now, now, false
	}
	old := len(l.pending)
	l.pending = slices.Grow(l.pending, len(neighbours))[:old+len(neighbours)]
	fresh, last := l.pending[old:], l.last
	for i := range neighbours {
		n := &neighbours[i]
		fresh[i] = landing{now + n.Delay, n.ID, sender}
		if now+n.Delay > last {
			last = now + n.Delay
		}
	}
	l.last, l.ordered = last, false
	l.senderMoves = l.senderMoves || old > 0 || f.bodies[sender].moving
}

// land takes the steps of all signals that have arrived by now.
func (f *Field) land(now float64) {
	if len(f.inFlight.pending) > 0 {
		f.landPending(now)
	}
}

func (f *Field) landPending(now float64) {
	l := &f.inFlight
	// One step for each receiver can be taken in any order; a moving sender's many steps cannot.
	if !l.ordered && (l.senderMoves || now < l.last) {
		l.order()
	}
	landed := 0
	for _, signal := range l.pending {
		if signal.time > now {
			break
		}
		f.advance(signal.to, signal.time)
		f.advance(signal.from, signal.time)
		landed++
	}
	l.pending = l.pending[:copy(l.pending, l.pending[landed:])]
}

// order sorts the pending landings by time, stably. Times are spread evenly enough that dealing
// them into buckets leaves little for an insertion sort.
func (l *flights) order() {
	l.ordered = true
	n := len(l.pending)
	if n < 2 || !(l.last > l.first) {
		return
	}
	l.buckets = slices.Grow(l.buckets[:0], 2*n+2)[:2*n+2]
	l.spare = slices.Grow(l.spare[:0], n)[:n]
	buckets, sorted := l.buckets, l.spare
	clear(buckets)
	first, scale := l.first, float64(2*n)/(l.last-l.first)
	for _, signal := range l.pending {
		buckets[int((signal.time-first)*scale)+1]++
	}
	sum := int32(0)
	for i, size := range buckets {
		sum += size
		buckets[i] = sum
	}
	for _, signal := range l.pending {
		next := &buckets[int((signal.time-first)*scale)]
		sorted[*next] = signal
		*next++
	}
	l.pending, l.spare = sorted, l.pending
	if !insertionSort(sorted, 16*n) {
		slices.SortStableFunc(sorted, func(a, b landing) int { return cmp.Compare(a.time, b.time) })
	}
}

// insertionSort gives up, reporting false, after about that many moves.
func insertionSort(landings []landing, moves int) bool {
	for i := 1; i < len(landings); i++ {
		signal, j := landings[i], i
		for ; j > 0 && landings[j-1].time > signal.time; j-- {
			landings[j] = landings[j-1]
		}
		landings[j] = signal
		if moves -= i - j; moves < 0 {
			return false
		}
	}
	return true
}
