package perturb

import (
	"fmt"
	"io"
	"math"
	"slices"

	"ns2go/analysis/stats"
	"ns2go/analysis/table"
)

// An Effect is what the packet does to the difference between the two runs in one measurement.
type Effect string

// The effects. A difference has settled if it holds still for the last third of the horizon.
const (
	None          Effect = "none"          // it is always zero
	TimeLimited   Effect = "time-limited"  // it settles at zero
	Shift         Effect = "shift"         // it settles elsewhere
	Destabilising Effect = "destabilising" // it does not settle
)

// A Verdict classes the difference in one measurement.
type Verdict struct {
	Effect Effect `json:"effect"`
	// After is the seconds from the packet to the extinction or stabilisation of the difference.
	After stats.Number `json:"settles_after_s"`
	// Constant is where a shift settles.
	Constant stats.Number `json:"shift"`
}

// A Finding is the effect on one measurement.
type Finding struct {
	Layer         string  `json:"layer"`
	Measurement   string  `json:"measurement"`
	Instantaneous Verdict `json:"instantaneous"`
	Cumulative    Verdict `json:"cumulative"`
	// Difference is the disturbed run's value less the other's, in each bin.
	Difference []float64 `json:"difference"`
}

// A Result is what an experiment found.
type Result struct {
	Experiment
	Arrived  bool      `json:"packet_arrived"`
	Findings []Finding `json:"findings"`
	// WarmUp is the longest extinction time. It is undefined if some disturbance outlasts the horizon.
	WarmUp stats.Number `json:"suggested_warm_up_s"`
}

func judge(e Experiment, plain, disturbed *meter) *Result {
	r := &Result{Experiment: e, Arrived: disturbed.arrived}
	for q, name := range names {
		difference, running, total := make([]float64, e.bins()), make([]float64, e.bins()), 0.0
		for bin := range difference {
			difference[bin] = disturbed.sums[q][bin] - plain.sums[q][bin]
			total += difference[bin]
			running[bin] = total
		}
		f := Finding{name.layer, name.measurement, classify(difference, e.Bin), classify(running, e.Bin), difference}
		r.Findings = append(r.Findings, f)
		switch f.Instantaneous.Effect {
		case TimeLimited:
			r.WarmUp = max(r.WarmUp, f.Instantaneous.After)
		case Shift, Destabilising:
			r.WarmUp = stats.Undefined()
		}
	}
	return r
}

func classify(difference []float64, bin float64) Verdict {
	differs := func(a, b float64) bool { return math.Abs(a-b) > 1e-9 } // a trace's resolution in time
	v := Verdict{None, stats.Undefined(), stats.Undefined()}
	if !slices.ContainsFunc(difference, func(d float64) bool { return differs(d, 0) }) {
		return v
	}
	final, settled := difference[len(difference)-1], len(difference)
	for settled > 0 && !differs(difference[settled-1], final) {
		settled--
	}
	switch {
	case 3*settled > 2*len(difference) || len(difference)-settled < 2:
		v.Effect = Destabilising
	case differs(final, 0):
		// The shift was reached within the first bin that shows it.
		v = Verdict{Shift, stats.Number(float64(settled+1) * bin), stats.Number(final)}
	default:
		v.Effect, v.After = TimeLimited, stats.Number(float64(settled)*bin)
	}
	return v
}

func (v Verdict) String() string {
	switch v.Effect {
	case TimeLimited:
		return fmt.Sprintf("time-limited, extinct by %.6g s", v.After)
	case Shift:
		return fmt.Sprintf("shift of %+.4g by %.6g s", v.Constant, v.After)
	}
	return string(v.Effect)
}

// WriteText writes a table of the findings, and the suggested warm-up.
func (r *Result) WriteText(w io.Writer) error {
	fate := map[bool]string{true: "arrived", false: "did not arrive"}[r.Arrived]
	t := table.New(fmt.Sprintf("One packet of %d bytes from node %d to node %d at %g s (it %s), watched for %g s",
		r.Bytes, r.From, r.To, r.At, fate, r.Horizon)).Texts("layer", "measurement", "instantaneous", "cumulative")
	for _, f := range r.Findings {
		t.Add(table.Text(f.Layer), table.Text(f.Measurement), table.Text(f.Instantaneous.String()), table.Text(f.Cumulative.String()))
	}
	if err := t.WriteText(w); err != nil {
		return err
	}
	advice := fmt.Sprintf("at least %.6g s (parallel --warm-up %.6[1]g); routing state may need more", r.WarmUp)
	if !r.WarmUp.Defined() {
		advice = fmt.Sprintf("none of up to %.3g s makes segments match packet for packet; compare averages over replications", 2*r.Horizon/3)
	}
	_, err := fmt.Fprintln(w, "\nSuggested warm-up:", advice)
	return err
}
