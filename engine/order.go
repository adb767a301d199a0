package engine

// Order is an event's place in a run.
//
// Simultaneous events run in the order in which they were scheduled. A plain counter would say as
// much, but the reactive channel works some events out after the fact and cannot know what the
// counter stood at. It does know when they would have been scheduled, and that sorts the same way.
type Order struct {
	Time       float64 // when the event happens
	Born       float64 // when it was scheduled
	ParentBorn float64 // when the event that scheduled it was scheduled
	GrandBorn  float64 // and one step further back
	Seq        uint64
}

// Before reports whether o comes first.
func (o *Order) Before(other *Order) bool {
	if o.Time != other.Time {
		return o.Time < other.Time
	}
	return o.winsTie(other)
}

func (o *Order) winsTie(other *Order) bool {
	if o.Born != other.Born {
		return o.Born < other.Born
	}
	if o.ParentBorn != other.ParentBorn {
		return o.ParentBorn < other.ParentBorn
	}
	if o.GrandBorn != other.GrandBorn {
		return o.GrandBorn < other.GrandBorn
	}
	return o.Seq < other.Seq
}

// Then returns the order of an event that o schedules after delay. It inherits o's sequence
// number, so it ranks among its cousins as o ranks among their parents.
func (o *Order) Then(delay float64) Order {
	var next Order
	next.Follow(o, delay)
	return next
}

// Set copies other field by field. Assigning the whole just after its fields were written would
// stall the processor, and orders are handed on in this way all the time.
func (o *Order) Set(other *Order) {
	o.Seq, o.GrandBorn, o.ParentBorn = other.Seq, other.GrandBorn, other.ParentBorn
	o.Born, o.Time = other.Born, other.Time
}

// Follow sets o to cause.Then(delay), without a copy.
func (o *Order) Follow(cause *Order, delay float64) {
	o.Seq, o.GrandBorn, o.ParentBorn = cause.Seq, cause.ParentBorn, cause.Born
	o.Born, o.Time = cause.Time, cause.Time+delay
}
