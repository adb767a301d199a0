package variate

import (
	"math"
	"sort"

	"ns2go/engine/rng"
)

// A Point of a cumulative distribution says that a share of all values is at
// most Value.
type Point struct{ Value, Share float64 }

// Interpolation says which values an [Empirical] gives between two points.
type Interpolation int

// The interpolations, numbered as in ns-2.
const (
	Stepped   Interpolation = iota // only the points' own values
	Linear                         // any value between them
	RoundedUp                      // Linear, rounded up to a whole number
)

// Empirical is a measured distribution, or the part of it from MinShare to
// MaxShare. With no points it is always 0.
type Empirical struct {
	Points             []Point // in rising order
	MinShare, MaxShare float64
	Interpolation      Interpolation
}

// Draw implements [Distribution].
func (d *Empirical) Draw(own, _ *rng.Stream) float64 {
	if len(d.Points) == 0 {
		return 0
	}
	share := own.Uniform(d.MinShare, d.MaxShare)
	i := sort.Search(len(d.Points)-1, func(i int) bool { return d.Points[i].Share >= share })
	above := d.Points[i]
	if i == 0 || d.Interpolation == Stepped || share >= above.Share {
		return above.Value
	}
	below := d.Points[i-1]
	value := below.Value + (share-below.Share)*(above.Value-below.Value)/(above.Share-below.Share)
	if d.Interpolation == RoundedUp {
		return math.Ceil(value)
	}
	return value
}
