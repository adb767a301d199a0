package dsdv

import "ns2go/engine"

// triggers are the moments at which changed routes want an update sent. Each has its own place
// in the run, but few live to see it, so only the earliest is queued as an event.
type triggers struct {
	pending []trigger
	first   int  // position of the earliest
	stale   bool // first and the timer must be worked out again
	timer   engine.Timer
}

type trigger struct {
	at  engine.Order
	dst int32 // engine.NoNode if the route has let go of it
}

// trigger asks for an update as soon as rt may be advertised.
func (r *Router) trigger(dst int32, rt *route) {
	t := &r.triggers
	if rt.trigger == 0 {
		t.pending = append(t.pending, trigger{dst: dst})
		rt.trigger = int32(len(t.pending))
	}
	t.move(int(rt.trigger)-1, r.node.Next(rt.advertiseFrom-r.node.Now()))
}

func (t *triggers) move(i int, to engine.Order) {
	t.pending[i].at = to
	t.stale = t.stale || i == t.first || to.Before(&t.pending[t.first].at)
}

func (r *Router) removeTrigger(i int) {
	t := &r.triggers
	if dst := t.pending[i].dst; dst != engine.NoNode {
		r.routes.Find(dst).trigger = 0
	}
	last := len(t.pending) - 1
	if moved := t.pending[last]; i != last {
		t.pending[i] = moved
		if moved.dst != engine.NoNode {
			r.routes.Find(moved.dst).trigger = int32(i + 1)
		}
	}
	t.pending, t.stale = t.pending[:last], true
}

// cancelTriggersBefore spares those that no route holds.
func (r *Router) cancelTriggersBefore(time float64) {
	for i := len(r.triggers.pending) - 1; i >= 0; i-- {
		if t := &r.triggers.pending[i]; t.at.Time < time && t.dst != engine.NoNode {
			r.removeTrigger(i)
		}
	}
}

// arm queues the earliest trigger. It must follow any change to them, before the next event.
func (t *triggers) arm() {
	if !t.stale {
		return
	}
	t.stale, t.first = false, 0
	for i := range t.pending {
		if t.pending[i].at.Before(&t.pending[t.first].at) {
			t.first = i
		}
	}
	if len(t.pending) == 0 {
		t.timer.Stop()
	} else {
		t.timer.StartAt(t.pending[t.first].at)
	}
}
