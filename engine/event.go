package engine

// An Event is what a Handler is told. Kind and Arg mean what the handler wants them to.
type Event struct {
	Kind   uint8
	Arg    int32
	Packet *Packet
}

// A Handler is the target of events. It must be a pointer to plain data, so that it can be copied.
type Handler interface {
	Handle(e Event)
}

// An EventID names a scheduled event. The zero value names none.
type EventID struct {
	slot       int32
	generation uint32
}

// A Timer is one event that can be started, moved and stopped. The zero value is stopped.
type Timer struct {
	node   *Node
	target Handler
	id     EventID
	kind   uint8
}

// NewTimer returns a stopped timer that gives target an event of that kind when it expires.
func (n *Node) NewTimer(target Handler, kind uint8) Timer {
	return Timer{node: n, target: target, kind: kind}
}

// Start sets the timer to expire after delay, whether or not it is running.
func (t *Timer) Start(delay float64) {
	t.node.sim.queue.cancel(t.id)
	t.id = t.node.After(delay, t.target, Event{Kind: t.kind})
}

// StartAt sets the timer to expire at a place in the run that was taken earlier.
func (t *Timer) StartAt(at Order) {
	q := &t.node.sim.queue
	q.cancel(t.id)
	t.id = q.add(&at, t.node.ID, t.target, Event{Kind: t.kind})
}

// Stop cancels the timer if it is running.
func (t *Timer) Stop() {
	if t.id.slot != 0 {
		t.node.sim.queue.cancel(t.id)
		t.id = EventID{}
	}
}

// Pending reports whether the timer is running. It is false while the expiry is being handled.
func (t *Timer) Pending() bool {
	return t.id.slot != 0 && t.node.sim.queue.holds(t.id)
}

// Expiry returns the time at which a pending timer expires.
func (t *Timer) Expiry() float64 {
	return t.node.sim.queue.slots[t.id.slot].order.Time
}
