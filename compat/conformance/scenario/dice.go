package scenario

import "math/rand/v2"

// dice is a random stream whose values do not depend on the architecture.
type dice struct{ *rand.Rand }

func newDice(seed, stream uint64) dice { return dice{rand.New(rand.NewPCG(seed, stream))} }

func (d dice) between(low, high float64) float64 { return low + float64((high-low)*d.Float64()) }

// count returns an integer from low to high, both included.
func (d dice) count(low, high int) int { return low + d.IntN(high-low+1) }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

// pair returns two different integers below n.
func (d dice) pair(n int) (a, b int) {
	a = d.IntN(n)
	return a, (a + 1 + d.IntN(n-1)) % n
}
