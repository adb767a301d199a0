package rng

import "sync"

// A Source hands out streams 2^127 draws apart, as ns-2 does for each new RNG
// object. The zero Source is not usable; get one from [NewSource].
type Source struct{ next state }

// NewSource returns the Source as a script finds it: the default stream,
// New(1), has been handed out already.
func NewSource() Source {
	var src Source
	src.Seed(1)
	return src
}

// Next returns the next stream.
func (src *Source) Next() Stream {
	start := src.next
	src.next = start.leap(&leaps().stream)
	return streamAt(start)
}

// Seed returns New(seed) and makes later streams follow it: in ns-2, seeding
// any one generator also decides the streams of those made afterwards.
func (src *Source) Seed(seed int) Stream {
	src.next = seededState(uint32(seed))
	return src.Next()
}

// PredefinedSeed returns ns-2's well-spaced seed number i, and whether i is
// one of the 64 that exist.
func PredefinedSeed(i int) (seed int, ok bool) {
	if i < 0 || i >= len(predefinedSeeds) {
		return 0, false
	}
	return int(predefinedSeeds[i]), true
}

var predefinedSeeds = [...]int32{
	1973272912, 188312339, 1072664641, 694388766, 2009044369, 934100682, 1972392646, 1936856304,
	1598189534, 1822174485, 1871883252, 558746720, 605846893, 1384311643, 2081634991, 1644999263,
	773370613, 358485174, 1996632795, 1000004583, 1769370802, 1895218768, 186872697, 1859168769,
	349544396, 1996610406, 222735214, 1334983095, 144443207, 720236707, 762772169, 437720306,
	939612284, 425414105, 1998078925, 981631283, 1024155645, 822780843, 701857417, 960703545,
	2101442385, 2125204119, 2041095833, 89865291, 898723423, 1859531344, 764283187, 1349341884,
	678622600, 778794064, 1319566104, 1277478588, 538474442, 683102175, 999157082, 985046914,
	722594620, 1695858027, 1700738670, 1995749838, 1147024708, 346983590, 565528207, 513791680,
}

// A matrix advances one component by a fixed number of draws.
type matrix [3][3]uint32

// A leap advances both components.
type leap struct{ x, y matrix }

var leaps = sync.OnceValue(func() *struct{ substream, stream leap } {
	oneDraw := leap{
		x: matrix{{0, 1, 0}, {0, 0, 1}, {modX - xLag3, xLag2, 0}},
		y: matrix{{0, 1, 0}, {0, 0, 1}, {modY - yLag3, 0, yLag1}},
	}
	substream := oneDraw.doubled(76)
	return &struct{ substream, stream leap }{substream, substream.doubled(127 - 76)}
})

func (l leap) doubled(times int) leap {
	for range times {
		l = leap{l.x.squared(modX), l.y.squared(modY)}
	}
	return l
}

func (s state) leap(l *leap) state { return state{l.x.apply(s.x, modX), l.y.apply(s.y, modY)} }

func (m *matrix) apply(v [3]uint32, mod uint64) (out [3]uint32) {
	for i, row := range m {
		var sum uint64
		for j, a := range row {
			sum += uint64(a) * uint64(v[j]) % mod
		}
		out[i] = uint32(sum % mod)
	}
	return out
}

func (m *matrix) squared(mod uint64) (out matrix) {
	for j := range 3 {
		for i, v := range m.apply([3]uint32{m[0][j], m[1][j], m[2][j]}, mod) {
			out[i][j] = v
		}
	}
	return out
}
