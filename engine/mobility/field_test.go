package mobility

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ns2go/engine/propagation"
)

// crowd fills a field with bodies that stand, walk or dash, many of them on shared coordinates.
func crowd(seed uint64, closedForm bool) *Field {
	dice, f := rand.New(rand.NewPCG(seed, 0)), NewField(closedForm)
	coordinate := func() float64 {
		if dice.IntN(3) == 0 {
			return float64(100 * dice.IntN(4))
		}
		return 2000 * dice.Float64()
	}
	bodies := int32(2 + dice.IntN(150))
	for range bodies {
		f.place(f.addBody(0), 0, Point{coordinate(), coordinate() / 2, float64(dice.IntN(2)) * float64(seed%2)})
	}
	for id := range bodies {
		f.send(id, 0, coordinate(), coordinate()/2, []float64{0, 1, 20, 500}[dice.IntN(4)])
	}
	return f
}

var falloff = propagation.Falloff{Near: 5e3, Far: 0.7}

// The field that takes the looks of arrivals itself must end with the very bits of one that is
// looked at by an event for each arrival, also when signals overlap.
func TestUnannouncedArrivalsTakeTheSameSteps(t *testing.T) {
	type arrival struct {
		time     float64
		turn     uint64
		to, from int32
	}
	for seed := range uint64(40) {
		lazy, eager, dice := crowd(seed, false), crowd(seed, false), rand.New(rand.NewPCG(seed, 1))
		var coming []arrival
		now := 0.0
		for frame := range uint64(300) {
			now += []float64{0, 4e-7, 1e-6, 1e-3, 0.3}[dice.IntN(5)]
			for ; len(coming) > 0 && coming[0].time <= now; coming = coming[1:] {
				eager.Locate(coming[0].to, coming[0].time)
				eager.Locate(coming[0].from, coming[0].time)
			}
			q := Query{Sender: dice.Int32N(int32(len(lazy.ranks))), Time: now, Radius: 555, Falloff: falloff}
			lazy.Around(&q, true)
			s := eager.Around(&q, false)
			for _, l := range s.Heard {
				coming = append(coming, arrival{l.Arrival, frame<<16 + l.Turn, int32(l.ID), q.Sender})
			}
			slices.SortFunc(coming, func(a, b arrival) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.turn, b.turn)) })
			if len(coming) > 0 && coming[0].time <= now || frame%10 != 0 {
				continue
			}
			for id := range int32(len(lazy.ranks)) {
				if got, want := lazy.lastKnown(id, now), eager.lastKnown(id, now); got != want {
					t.Fatalf("seed %d, frame %d: body %d is at %v, want %v", seed, frame, id, got, want)
				}
			}
			if !slices.IsSorted(lazy.x[:len(lazy.ids)]) {
				t.Fatalf("seed %d, frame %d: the ranks are out of order", seed, frame)
			}
		}
	}
}

func TestVectorLoopsGiveThePlainOnesBits(t *testing.T) {
	for seed := range uint64(200) {
		type outcome struct {
			state, arrival  []float64
			heard           []Listener
			inBox           []int32
			more, overtaken bool
		}
		run := func(sweep func(*sweepJob), land func(*columns, []float64, int, int, float64) bool,
			overtaken func(*columns, int, int) bool,
		) (o outcome) {
			f, dice := crowd(seed, false), rand.New(rand.NewPCG(seed, 2))
			f.sort()
			sender := 1 + dice.IntN(len(f.ranks))
			w, arrival := f.strip(sender, f.x[sender]-600, f.x[sender]+600), make([]float64, f.stride)
			job := sweepJob{
				columns: &f.columns, window: w, now: 3 * dice.Float64() * float64(seed%3), x: f.x[sender], y: f.y[sender],
				bottom: 100, top: 800, falloff: falloff, floor: 1e-10,
				arrival: arrival[w.low:], inBox: make([]int32, f.stride), heard: make([]Listener, f.stride),
			}
			sweep(&job)
			o.inBox, o.heard = job.inBox[:job.boxed], job.heard[:job.loud]
			o.overtaken = overtaken(&f.columns, w.low, w.end-1)
			o.arrival = slices.Clone(arrival[w.low:w.end])
			o.more = land(&f.columns, arrival, w.low, w.end, job.now+2e-6)
			o.state = slices.Concat(f.x, f.y, f.updated, f.was[w.low:w.end], arrival[w.low:w.end])
			return o
		}
		got, want := run(sweep, landAll, overtaken), run(sweepPlain, landPlain, overtakenPlain)
		if !slices.Equal(got.state, want.state) || !slices.Equal(got.arrival, want.arrival) ||
			!slices.Equal(got.inBox, want.inBox) ||
			!slices.Equal(got.heard, want.heard) || got.more != want.more || got.overtaken != want.overtaken {
			t.Fatalf("seed %d:\ngot  %v\nwant %v", seed, got, want)
		}
	}
}

func TestFinderMissesNobodyWhenTimeGoesBack(t *testing.T) {
	for seed := range uint64(30) {
		f, dice := crowd(seed, true), rand.New(rand.NewPCG(seed, 3))
		finder := f.NewFinder()
		for range 30 {
			q := Query{Sender: dice.Int32N(int32(len(f.ranks))), Time: 4 * dice.Float64(), Radius: 300, Falloff: falloff}
			var want []int32
			for id := range int32(len(f.ranks)) {
				a, b := f.Predict(q.Sender, q.Time), f.Predict(id, q.Time)
				if id != q.Sender && math.Hypot(math.Hypot(a.X-b.X, a.Y-b.Y), a.Z-b.Z) <= q.Radius {
					want = append(want, id)
				}
			}
			var got []int32
			for _, l := range finder.Around(&q).Heard {
				got = append(got, int32(l.ID))
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Fatalf("seed %d: found %v, want %v", seed, got, want)
			}
		}
	}
}

func TestBodyStopsAtItsDestination(t *testing.T) {
	f := NewField(false)
	id := f.addBody(0)
	f.place(id, 0, Point{X: 10, Y: 10})
	if distance := f.send(id, 1, 40, 50, 10); distance != 50 {
		t.Errorf("the leg is %g m long, want 50", distance)
	}
	if at := f.Locate(id, 3.5); at != (Point{X: 25, Y: 30}) || f.lastKnown(id, 9) != at {
		t.Errorf("halfway it is at %v, and was last known at %v", at, f.lastKnown(id, 9))
	}
	if at := f.Locate(id, 9); at != (Point{X: 40, Y: 50}) {
		t.Errorf("it ends at %v", at)
	}
}
