// Package rng draws the random numbers that ns-2 draws, and holds the
// logarithm and power functions that keep a simulation's bits the same on every
// architecture.
//
// The generator is L'Ecuyer's MRG32k3a. A [Stream] and a [Source] are plain
// values: assigning one takes a snapshot of it.
package rng

// The two components of MRG32k3a are order-3 recurrences modulo these primes.
const (
	modX = 4294967087
	modY = 4294944443

	xLag2, xLag3 = 1403580, 810728 // x[n] = xLag2·x[n-2] − xLag3·x[n-3]
	yLag1, yLag3 = 527612, 1370589 // y[n] = yLag1·y[n-1] − yLag3·y[n-3]
)

// MaxInt is the largest value of [Stream.Int]. Valid seeds are 1 to MaxInt-1.
const MaxInt = 1<<31 - 1

// state holds the last three values of each component, oldest first.
type state struct{ x, y [3]uint32 }

func seededState(seed uint32) state {
	v := [3]uint32{seed, seed, seed}
	return state{v, v}
}

// A Stream is one sequence of random numbers. The zero Stream is not usable;
// get one from [New] or a [Source].
type Stream struct {
	now       state
	substream state // where the current substream began
	spare     Spare
}

// New returns the stream that seed selects. ns-2's default stream is New(1).
// The seed must satisfy [ValidSeed].
func New(seed int) Stream { return streamAt(seededState(uint32(seed))) }

// Keyed returns a stream that depends on nothing but key. It is none of ns-2's, and neighbouring
// keys give unrelated streams.
func Keyed(key uint64) Stream {
	word := func(modulus uint64) uint32 {
		key += 0x9e3779b97f4a7c15
		return uint32(1 + Mix(key)%(modulus-1))
	}
	return streamAt(state{[3]uint32{word(modX), word(modX), word(modX)}, [3]uint32{word(modY), word(modY), word(modY)}})
}

// Mix is the SplitMix64 finaliser. It makes neighbouring seeds unrelated.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func streamAt(start state) Stream { return Stream{now: start, substream: start} }

// ValidSeed reports whether ns-2 accepts seed.
func ValidSeed(seed int) bool { return seed > 0 && seed < MaxInt }

// Float64 returns a number in the open interval (0, 1). Every other method
// draws through it.
func (s *Stream) Float64() float64 {
	x, y := &s.now.x, &s.now.y
	// Subtracting from the modulus keeps the sums unsigned.
	nx := (xLag2*uint64(x[1]) + xLag3*(modX-uint64(x[0]))) % modX
	ny := (yLag1*uint64(y[2]) + yLag3*(modY-uint64(y[0]))) % modY
	x[0], x[1], x[2] = x[1], x[2], uint32(nx)
	y[0], y[1], y[2] = y[1], y[2], uint32(ny)
	d := int64(nx) - int64(ny)
	d += modX & ((d - 1) >> 63) // wraps d ≤ 0 without an unpredictable branch
	return float64(float64(d) * (1.0 / (modX + 1)))
}

// Int returns an integer from 0 to MaxInt.
func (s *Stream) Int() int { return int(s.Float64() * (MaxInt + 1)) }

// Coarse returns a number from 0 to 1 with 31 bits, as ns-2's OTcl code makes one.
func (s *Stream) Coarse() float64 { return float64(s.Int()) / MaxInt }

// Intn returns an integer from 0 to n-1, with the modulo bias that ns-2 has.
// It panics if n is 0.
func (s *Stream) Intn(n int) int { return int(uint32(s.Int()) % uint32(n)) }

// State returns the generator's six words, in the order that ns-2 prints them.
func (s *Stream) State() [6]uint32 {
	x, y := s.now.x, s.now.y
	return [6]uint32{x[0], x[1], x[2], y[0], y[1], y[2]}
}

// NextSubstream moves to the start of the next substream, 2^76 draws after the
// start of the current one.
func (s *Stream) NextSubstream() {
	s.substream = s.substream.leap(&leaps().substream)
	s.now = s.substream
}

// RewindSubstream returns to the start of the current substream.
func (s *Stream) RewindSubstream() { s.now = s.substream }
