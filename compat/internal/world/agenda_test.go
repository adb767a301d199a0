package world

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"ns2go/engine"
	"ns2go/tcl"
)

// A witness notes engine events in the same list as scheduled commands.
type witness struct{ order *[]int }

func (w *witness) Handle(e engine.Event) { *w.order = append(*w.order, int(e.Arg)) }

func TestCommandsAndEventsRunInTheOrderScheduled(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := New(tcl.New(tcl.Options{}), Options{})
		defer w.Close()
		times := rapid.SliceOf(rapid.IntRange(0, 5)).Draw(t, "times")
		var got, want []int
		for i, time := range times {
			kind := rapid.SampledFrom([]string{"event", "command", "cancelled"}).Draw(t, "kind")
			if kind != "cancelled" {
				want = append(want, i)
			}
			if kind == "event" {
				w.Sim.After(float64(time), &witness{&got}, engine.Event{Arg: int32(i)})
				continue
			}
			id, err := w.At(float64(time), func() error { got = append(got, i); return nil })
			if err != nil {
				t.Fatal(err)
			}
			if kind == "cancelled" {
				w.Cancel(id)
			}
		}
		slices.SortStableFunc(want, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
		for _, until := range []float64{rapid.Float64Range(0, 6).Draw(t, "pause"), math.Inf(1)} {
			if _, err := w.Advance(until); err != nil {
				t.Fatal(err)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("ran %v, want %v", got, want)
		}
	})
}

type spinner struct{ sim *engine.Simulation }

func (s *spinner) Handle(e engine.Event) { s.sim.After(0, s, e) }

func TestEndlessEventsAtOneInstantAreRefused(t *testing.T) {
	w := New(tcl.New(tcl.Options{}), Options{})
	defer w.Close()
	w.Sim.After(3, &spinner{w.Sim}, engine.Event{})
	if err := w.Run(); err == nil || !strings.Contains(err.Error(), "stands still at 3 s") {
		t.Errorf("got %v", err)
	}
}
