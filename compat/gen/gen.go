// Package gen writes the files that a wireless scenario is made of: random-waypoint movement,
// traffic, and a starter script. Stock ns-2 runs them all.
//
// The same settings and seed give the same bytes on every machine.
package gen

import (
	"fmt"
	"math/rand/v2"

	"ns2go/engine/rng"
)

// maxNodes keeps a slip of the finger from filling the memory.
const maxNodes = 10_000_000

// dice is one of many independent random streams of a seed. Giving each node its own means that
// changing one setting changes no more of a scenario than it must.
type dice struct{ source *rand.PCG }

func newDice(seed, stream uint64) dice {
	return dice{rand.NewPCG(scramble(seed), scramble(stream^scramble(^seed)))}
}

func scramble(x uint64) uint64 { return rng.Mix(x + 0x9e3779b97f4a7c15) }

// between returns a number above low and at most high.
func (d dice) between(low, high float64) float64 {
	return high - float64((high-low)*(float64(d.source.Uint64()>>11)/(1<<53)))
}

func (d dice) below(n int) int { return int(d.source.Uint64() % uint64(n)) }

func checkCount(what string, n, least, most int) error {
	if n < least || n > most {
		return fmt.Errorf("%s must be from %d to %d, not %d", what, least, most, n)
	}
	return nil
}

// checkRange also refuses NaN.
func checkRange(what string, x, least, most float64) error {
	if x >= least && x <= most {
		return nil
	}
	return fmt.Errorf("%s must be from %g to %g, not %g", what, least, most, x)
}
