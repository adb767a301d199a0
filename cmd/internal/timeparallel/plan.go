// Package timeparallel cuts a script's run into segments of time, simulates them concurrently and
// stitches their traces. docs/time-parallel.md describes the method.
//
// Segments are numbered from 0. Run r starts cold shortly before segment r. In iteration k,
// counted from 0, it supplies segment r+k; run 0, which is the sequential run, supplies all of
// segments 0 to k. What one run supplies in one iteration is a piece.
package timeparallel

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"ns2go/compat"
)

// formatVersion is that of plan.json, summary.json and the segments folder.
const formatVersion = 1

// maxSegments is far more than any cluster can use.
const maxSegments = 100_000

// A Scenario is a script and what is to run it.
type Scenario struct {
	Script string   `json:"script"`
	Args   []string `json:"args"`
	// Dir is where the script runs. With Stock it must be the present working folder.
	Dir string `json:"dir"`
	// Seed, Set and Strict are as in compat.Options. The last two need ns2go's own engine.
	Seed   int64             `json:"seed"`
	Set    map[string]string `json:"set,omitempty"`
	Strict bool              `json:"strict,omitempty"`
	// Stock is the path of an ns-2 binary, or empty for ns2go's own engine.
	Stock string `json:"ns,omitempty"`
}

// A Request says how to cut the run. Times are in seconds, and what is nil or 0 is chosen.
type Request struct {
	Segment               float64
	WarmUp, History, Tail *float64
	// Quiet shifts boundaries to moments when little is going on.
	Quiet bool
}

// A Plan fixes all that the pieces depend on.
type Plan struct {
	Version int `json:"version"`
	Scenario
	// Inputs identifies the script, the files that it reads and the simulator.
	Inputs string `json:"inputs"`

	// Starts holds the time at which each segment starts, and End the time at which the script ends.
	Starts []float64 `json:"segment_starts_s"`
	End    float64   `json:"end_s"`
	// WarmUp is simulated in full before a run's first segment, and History cheaply before that.
	WarmUp  float64 `json:"warm_up_s"`
	History float64 `json:"history_s"`
	// Tail is simulated after a segment, to learn the fate of its packets.
	Tail float64 `json:"tail_s"`
}

// A pieceID names what a run supplies when it reaches a segment.
type pieceID struct{ run, segment int }

func (p *Plan) segments() int { return len(p.Starts) }

// pieces lists, in order of time, what an iteration stitches.
func (p *Plan) pieces(iteration int) []pieceID {
	ids := make([]pieceID, p.segments()-iteration)
	for run := range ids {
		ids[run] = pieceID{run, run + iteration}
	}
	return ids
}

// whole is the piece that is the sequential run.
func (p *Plan) whole() pieceID { return pieceID{0, p.segments() - 1} }

// span returns the time that a piece covers. The first and last are open-ended.
func (p *Plan) span(id pieceID) (start, end float64) {
	start, end = math.Inf(-1), math.Inf(1)
	if id.run > 0 {
		start = p.Starts[id.segment]
	}
	if id.segment+1 < p.segments() {
		end = p.Starts[id.segment+1]
	}
	return start, end
}

// lead returns when a run's compressed history starts, and when its warm-up does.
func (p *Plan) lead(run int) (history, warmUp float64) {
	warmUp = max(0, p.Starts[run]-p.WarmUp)
	return max(0, warmUp-p.History), warmUp
}

// historyCost is about what a second of compressed history costs, in seconds of full simulation.
const historyCost = 0.25

func (p *Plan) overhead() float64 { return p.WarmUp + historyCost*p.History + p.Tail }

// newPlan settles what the request leaves open, for so many cores.
func newPlan(s *survey, r Request, cores int) (*Plan, error) {
	p := &Plan{Version: formatVersion, Scenario: s.Scenario, Inputs: s.fingerprint(), End: s.end, Tail: 2}
	p.WarmUp, p.History = s.suitableLead()
	for _, option := range []struct {
		name         string
		given, field *float64
	}{{"warm-up", r.WarmUp, &p.WarmUp}, {"history", r.History, &p.History}, {"tail", r.Tail, &p.Tail}, {"segment", &r.Segment, new(float64)}} {
		if option.given != nil {
			if *option.field = *option.given; !(*option.given >= 0) || math.IsInf(*option.given, 1) {
				return nil, fmt.Errorf("--%s must be 0 or more seconds, not %g", option.name, *option.given)
			}
		}
	}
	length := r.Segment
	if length == 0 {
		length = p.End / float64(p.suitableSegments(cores))
	}
	if p.End/length > maxSegments {
		return nil, fmt.Errorf("segments of %g s would number over %d", length, maxSegments)
	}
	if !(length > 0) {
		return nil, errors.New("the script ends at time 0, so there is nothing to cut")
	}
	// Scripts halt just after a round time, which deserves no segment of its own.
	p.Starts = make([]float64, max(1, int(math.Ceil(p.End/length-0.1))))
	for i := range p.Starts {
		p.Starts[i] = float64(i) * length
	}
	if r.Quiet {
		s.shiftToQuiet(p.Starts, length)
	}
	// A tail must end before the next one starts.
	for i := 1; i < len(p.Starts); i++ {
		p.Tail = min(p.Tail, p.Starts[i]-p.Starts[i-1])
	}
	return p, nil
}

// suitableSegments fills the cores with segments long enough to be worth their overhead. A few
// for each core even out the load, and let stitching start early.
func (p *Plan) suitableSegments(cores int) int {
	if cores == 1 {
		return 1
	}
	rounds := min(max(1, int(p.End/float64(cores)/(40*p.overhead()))), 4)
	return max(1, min(cores*rounds, int(p.End/max(1, p.overhead()))))
}

// expectedSpeedUp estimates the sequential wall time over that of so many iterations.
func (p *Plan) expectedSpeedUp(iterations, cores int, method Method) float64 {
	length, wall := p.End/float64(p.segments()), 0.0
	for k := range iterations {
		work := length
		if k == 0 || method == Overlap {
			work = float64(k+1)*length + p.overhead()
		}
		wall += work * math.Ceil(float64(p.segments()-k)/float64(cores))
	}
	return p.End / wall
}

func (p *Plan) equal(q *Plan) bool {
	return p.Version == q.Version && p.Scenario.equal(&q.Scenario) && p.Seed == q.Seed && p.Inputs == q.Inputs &&
		slices.Equal(p.Starts, q.Starts) && p.WarmUp == q.WarmUp && p.History == q.History && p.Tail == q.Tail
}

// equal ignores the seed.
func (s *Scenario) equal(t *Scenario) bool {
	return s.Script == t.Script && slices.Equal(s.Args, t.Args) && s.Dir == t.Dir && s.Stock == t.Stock &&
		maps.Equal(s.Set, t.Set) && s.Strict == t.Strict
}

// Options returns those for a run of the script that leaves no files.
func (s *Scenario) Options() compat.Options {
	return compat.Options{Args: s.Args, Dir: s.Dir, Seed: s.Seed, Set: s.Set, Strict: s.Strict, Discard: true}
}
