package engine

import "ns2go/trace"

// A Battery is a node's energy, in joules. The radio draws on it.
type Battery struct {
	Left, Initial float64
	Spent         trace.Spent
	// High and Low are the fractions of Initial at which nam recolours the node.
	High, Low float64
}

// NewBattery returns a full battery with ns-2's usual colour levels.
func NewBattery(joules float64) *Battery {
	return &Battery{Left: joules, Initial: joules, High: 0.5, Low: 0.2}
}

// Draw takes power for some seconds and adds it to account, one of the fields of Spent. The
// account is charged in full even when less is left.
func (b *Battery) Draw(account *float64, watts, seconds float64) {
	joules := float64(watts * seconds)
	*account += joules
	if b.Left <= joules {
		b.Left = 0
	} else {
		b.Left -= joules
	}
}

func (b *Battery) level() trace.EnergyLevel {
	switch share := b.Left / b.Initial; {
	case share > 0 && share < b.Low:
		return trace.EnergyLow
	case share >= b.Low && share < b.High:
		return trace.EnergyMedium
	case share >= b.High && share <= 1:
		return trace.EnergyHigh
	}
	return trace.EnergyNone
}
