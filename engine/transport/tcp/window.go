package tcp

import "ns2go/engine/rng"

// usable returns how many segments may be in flight.
func (s *Sender) usable() int { return min(int(s.Cwnd.value)+s.inflation, int(s.Window)) }

func (s *Sender) inSlowStart() bool { return s.Cwnd.value < float64(s.Threshold.value) }

func (s *Sender) initialWindow() float64 {
	switch {
	case !s.SizedInitialWindow:
		return s.InitialWindow
	case s.PacketSize <= 1095:
		return 4
	case s.PacketSize < 2190:
		return 3
	}
	return 2
}

// distrustInitialWindow falls back by one step after a lost first segment.
func (s *Sender) distrustInitialWindow() {
	if s.SizedInitialWindow {
		s.SizedInitialWindow = false
	} else if s.CarefulStart {
		s.InitialWindow = min(s.InitialWindow, 1)
	}
}

// grow opens the window for one new acknowledgement.
func (s *Sender) grow() {
	s.Cwnd.add(s.increment())
	s.capCwnd()
}

func (s *Sender) capCwnd() {
	if s.MaxCwnd != 0 && int(s.Cwnd.value) > s.MaxCwnd {
		s.Cwnd.Set(float64(s.MaxCwnd))
	}
}

func (s *Sender) increment() float64 {
	cwnd := s.Cwnd.value
	switch {
	case s.inSlowStart():
		return 1
	case s.Law == Stepwise:
		if s.steps++; float64(s.steps) < cwnd {
			return 0
		}
		s.steps = 0
		return 1
	case s.Law == Binomial:
		return s.Increase / (cwnd * rng.Pow(cwnd, s.K))
	case s.Law == HighSpeed:
		return max(s.curve.increment(cwnd, &s.Growth), s.limitedSlowStart())
	}
	return max(s.Increase/cwnd, s.limitedSlowStart())
}

// limitedSlowStart returns RFC 3742's increment, or 0 where it does not apply.
func (s *Sender) limitedSlowStart() float64 {
	if s.MaxThreshold <= 0 || s.lastCut != neverCut && s.lastCut != byTimeout {
		return 0
	}
	if halves := int(s.Cwnd.value / (float64(s.MaxThreshold) / 2)); halves > 0 {
		return 1 / float64(halves)
	}
	return 0
}

// A reduction says what a cut does to the threshold and the window.
type reduction uint8

const (
	halveBoth       reduction = iota
	halveAndRestart           // the threshold is halved and the window goes to 1
	restartOnly               // the window goes to 1
	idleRestart               // the same, but congestion is not to blame
	noCut
)

func (s *Sender) cut(how reduction) {
	s.Cuts.add(1)
	if how != idleRestart {
		s.CongestionCuts.add(1)
	}
	// A window that slow start has just doubled is halved, whatever the law says.
	half, byLaw := s.reducedWindows()
	overshot := !s.hasCut || s.inSlowStart()
	if how == halveBoth || how == halveAndRestart {
		s.Threshold.Set(int(choose(overshot || s.lastCut == byTimeout, half, byLaw)))
	}
	if how == halveBoth {
		s.Cwnd.Set(choose(overshot || s.Decrease == 0.5, half, byLaw))
	} else {
		s.Cwnd.Set(1)
	}
	s.Threshold.raiseTo(2)
	s.hasCut, s.steps, s.ecn.mustConfirm = true, 0, true
}

func choose(first bool, a, b float64) float64 {
	if first {
		return a
	}
	return b
}

// reducedWindows returns half the window, and what the law would leave of it.
func (s *Sender) reducedWindows() (half, byLaw float64) {
	exact := min(s.Cwnd.value+float64(s.inflation), s.Window)
	window := choose(s.ExactDecrease, exact, float64(s.usable()))
	switch {
	case s.Law == Binomial:
		byLaw = window - float64((1-s.Decrease)*rng.Pow(window, s.L))
	case s.Law == HighSpeed && s.Cwnd.value > float64(s.LowWindow):
		// ns-2 leaves the share given up where the share kept belongs, and later
		// cuts of a small window use it.
		s.Decrease = s.curve.decrease(s.Cwnd.value)
		byLaw = exact - float64(s.Decrease*exact)
	default:
		byLaw = s.Decrease * window
	}
	if s.ExactDecrease {
		return window / 2, byLaw
	}
	return float64(s.usable() / 2), float64(int(byLaw))
}

// A logLine is a straight line over the logarithm of the window.
type logLine struct{ intercept, slope float64 }

func lineThrough(logLow, atLow, logHigh, atHigh float64) logLine {
	rise, run := atHigh-atLow, logHigh-logLow
	return logLine{atLow - logLow*rise/run, rise / run}
}

func (l logLine) at(cwnd float64) float64 { return l.intercept + float64(rng.Log(cwnd)*l.slope) }

// highSpeedCurve is RFC 3649's response function.
type highSpeedCurve struct {
	share, logLoss logLine
	// The increase for a round trip, and the window for which it was worked out.
	increase, increaseAt float64
}

func (c *highSpeedCurve) fit(g *Growth) {
	low, high := rng.Log(float64(g.LowWindow)), rng.Log(float64(g.HighWindow))
	c.share = lineThrough(low, 0.5, high, g.HighDecrease)
	c.logLoss = lineThrough(low, rng.Log(1.5/float64(g.LowWindow*g.LowWindow)), high, rng.Log(g.HighLoss))
}

func (c *highSpeedCurve) decrease(cwnd float64) float64 { return c.share.at(cwnd) }

func (c *highSpeedCurve) increment(cwnd float64, g *Growth) float64 {
	if cwnd <= float64(g.LowWindow) {
		return 1 / cwnd
	}
	if cwnd < c.increaseAt || cwnd >= c.increaseAt+float64(g.Reuse) {
		loss := rng.Exp(c.logLoss.at(cwnd))
		c.increase, c.increaseAt = cwnd*cwnd*loss/(1/c.decrease(cwnd)-0.5), cwnd
	}
	return c.increase / cwnd
}
