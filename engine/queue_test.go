package engine

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ns2go/trace"
)

func newTestSimulation() *Simulation { return New(&Output{Records: new(trace.Batch)}) }

// churn schedules and cancels at random, and checks each event against a sorted list.
type churn struct {
	t       *testing.T
	node    *Node
	random  *rand.Rand
	pending []planned
	made    int32
}

type planned struct {
	time   float64
	number int32
	id     EventID
}

func (c *churn) schedule() {
	delay := []float64{0, 0.001, 0.25, 1, c.random.Float64() / 50}[c.random.IntN(5)]
	c.made++
	id := c.node.After(delay, c, Event{Arg: c.made})
	c.pending = append(c.pending, planned{c.node.Now() + delay, c.made, id})
}

func (c *churn) Handle(e Event) {
	slices.SortFunc(c.pending, func(a, b planned) int {
		return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.number, b.number))
	})
	due := c.pending[0]
	if e.Arg != due.number || c.node.Now() != due.time {
		c.t.Fatalf("event %d ran at %g, want %d at %g", e.Arg, c.node.Now(), due.number, due.time)
	}
	if c.node.Cancel(due.id) {
		c.t.Fatal("cancelled an event that had run")
	}
	c.pending = c.pending[1:]
	for range c.random.IntN(4) {
		if c.made < 600 {
			c.schedule()
		}
	}
	if len(c.pending) > 0 && c.random.IntN(4) == 0 {
		i := c.random.IntN(len(c.pending))
		if !c.node.Cancel(c.pending[i].id) {
			c.t.Fatal("could not cancel a pending event")
		}
		c.pending = slices.Delete(c.pending, i, i+1)
	}
}

func TestEventsRunByTimeThenInOrderScheduled(t *testing.T) {
	for seed := range uint64(40) {
		sim := newTestSimulation()
		c := &churn{t: t, node: sim.AddNode(), random: rand.New(rand.NewPCG(seed, 0))}
		for range 20 {
			c.schedule()
		}
		if err := sim.RunToEnd(); err != nil || len(c.pending) > 0 {
			t.Fatalf("seed %d: error %v with %d events left", seed, err, len(c.pending))
		}
	}
}

type alarm struct {
	node *Node
	rang []float64
}

func (a *alarm) Handle(Event) { a.rang = append(a.rang, a.node.Now()) }

func TestTimerRestartsAndStops(t *testing.T) {
	sim := newTestSimulation()
	a := &alarm{node: sim.AddNode()}
	moved, stopped := a.node.NewTimer(a, 0), a.node.NewTimer(a, 0)
	moved.Start(1)
	moved.Start(3)
	stopped.Start(2)
	stopped.Stop()
	if stop := sim.Run(3, math.MaxInt); stop != ReachedTime || !moved.Pending() || moved.Expiry() != 3 {
		t.Fatalf("before 3 s: stop %d, pending %v", stop, moved.Pending())
	}
	if stop := sim.Run(4, math.MaxInt); stop != Drained || moved.Pending() || !slices.Equal(a.rang, []float64{3}) {
		t.Fatalf("after 3 s: stop %d, rang at %v", stop, a.rang)
	}
}

func TestEventInThePastFailsTheRun(t *testing.T) {
	for _, delay := range []float64{-1, math.NaN()} {
		sim := newTestSimulation()
		sim.After(delay, &alarm{node: sim.AddNode()}, Event{})
		if err := sim.RunToEnd(); err == nil || !strings.Contains(err.Error(), "in the past") {
			t.Errorf("delay %g: got %v", delay, err)
		}
	}
}

func TestPacketQueueAgreesWithSlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var q PacketQueue
	var want []*Packet
	for range 5000 {
		switch p := new(Packet); {
		case len(want) == 0 || random.IntN(4) == 0:
			q.PushBack(p)
			want = append(want, p)
		case random.IntN(3) == 0:
			q.PushFront(p)
			want = slices.Insert(want, 0, p)
		case random.IntN(2) == 0:
			if q.PopFront() != want[0] {
				t.Fatal("PopFront gave another packet")
			}
			want = want[1:]
		default:
			i := random.IntN(len(want))
			if q.Remove(i) != want[i] {
				t.Fatal("Remove gave another packet")
			}
			want = slices.Delete(want, i, i+1)
		}
		if q.Len() != len(want) {
			t.Fatalf("Len is %d, want %d", q.Len(), len(want))
		}
	}
}
