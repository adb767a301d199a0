package rng

import (
	"math"
	"sync"
)

// Log, Exp and Pow carry about 70 bits and round once, so they are correctly
// rounded in all but about one case in 10^5. That is as near to glibc, which
// ns-2 uses, as an independent implementation can come.

const (
	ln2Hi = 0x1.62e42fefa39efp-1
	ln2Lo = math.Ln2 - ln2Hi

	logSteps          = 256 // Log's table has an entry for each 1/256 from 0.75 to 1.5
	logFirst, logLast = logSteps * 3 / 4, logSteps * 3 / 2
	expSteps          = 128 // Exp's table has an entry for each 2^(1/128)
)

type logEntry struct {
	inverse float64
	log     wide // of 1/inverse
}

var logTable = sync.OnceValue(func() *[logLast - logFirst + 1]logEntry {
	var table [logLast - logFirst + 1]logEntry
	for i := range table {
		inverse := logSteps / float64(logFirst+i)
		// log(1/v) = 2·atanh((1−v)/(1+v))
		sum := exactSum(1, inverse)
		z := wide{hi: 1 - inverse}.div(sum.hi).mul(wide{1, -sum.lo / sum.hi})
		z2, power, atanh := z.mul(z), z, z
		for n := 3.0; n < 40; n += 2 {
			power = power.mul(z2)
			atanh = atanh.add(power.div(n))
		}
		table[i] = logEntry{inverse, atanh.add(atanh)}
	}
	return &table
})

var expTable = sync.OnceValue(func() *[expSteps]wide {
	x := wide{ln2Hi / expSteps, ln2Lo / expSteps}
	step, term := wide{hi: 1}, wide{hi: 1}
	for n := 1.0; n < 14; n++ {
		term = term.mul(x).div(n)
		step = step.add(term)
	}
	table := [expSteps]wide{{hi: 1}}
	for i := 1; i < expSteps; i++ {
		table[i] = table[i-1].mul(step)
	}
	return &table
})

func positiveFinite(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// Log returns the natural logarithm of x. Special cases are those of math.Log.
func Log(x float64) float64 {
	if !positiveFinite(x) {
		return math.Log(x)
	}
	return wideLog(x).hi
}

func wideLog(x float64) wide {
	m, e := math.Frexp(x)
	if m < 0.75 {
		m, e = m+m, e-1
	}
	entry := &logTable()[int(float64(m*logSteps)+0.5)-logFirst]
	p := exactProduct(m, entry.inverse)
	r := exactSum(p.hi-1, p.lo)

	// log(1+r) = r − r²/2 + r³·tail
	t := r.hi
	tail := math.FMA(t, 1.0/9, -1.0/8)
	tail = math.FMA(t, tail, 1.0/7)
	tail = math.FMA(t, tail, -1.0/6)
	tail = math.FMA(t, tail, 1.0/5)
	tail = math.FMA(t, tail, -1.0/4)
	tail = math.FMA(t, tail, 1.0/3)
	halfSquare := exactProduct(t, -0.5*t)
	series := orderedSum(t, halfSquare.hi)
	series.lo += math.FMA(-2*t*halfSquare.hi, tail, math.FMA(-t, r.lo, r.lo)+halfSquare.lo)

	octaves := exactProduct(float64(e), ln2Hi)
	octaves.lo = math.FMA(float64(e), ln2Lo, octaves.lo)
	return octaves.add(entry.log).add(series)
}

// Log10 returns the decimal logarithm of x. Like glibc's, it is the sum of
// separately rounded terms for the exponent and the fraction, and so may be an
// ulp or two from the true value.
func Log10(x float64) float64 {
	if !positiveFinite(x) {
		return math.Log(x)
	}
	const (
		log2Hi = 0x1.34413509f6p-2
		log2Lo = math.Ln2/math.Ln10 - log2Hi
	)
	m, e := math.Frexp(x)
	if x >= 1 {
		m, e = m+m, e-1
	}
	octaves := float64(e)
	return float64(octaves*log2Lo) + float64(math.Log10E*Log(m)) + float64(octaves*log2Hi)
}

// Exp returns e**x. Special cases are those of math.Exp.
func Exp(x float64) float64 { return wideExp(wide{hi: x}) }

func wideExp(x wide) float64 {
	switch {
	case math.IsNaN(x.hi):
		return x.hi
	case x.hi > 710:
		return math.Inf(1)
	case x.hi < -746:
		return 0
	}
	steps := math.RoundToEven(x.hi * (expSteps / math.Ln2))
	whole := exactProduct(steps, ln2Hi/expSteps)
	r := exactSum(x.hi-whole.hi, math.FMA(-steps, ln2Lo/expSteps, x.lo-whole.lo))

	// exp(r) = 1 + r + r²·tail
	t := r.hi
	tail := math.FMA(t, 1.0/5040, 1.0/720)
	tail = math.FMA(t, tail, 1.0/120)
	tail = math.FMA(t, tail, 1.0/24)
	tail = math.FMA(t, tail, 1.0/6)
	tail = math.FMA(t, tail, 1.0/2)
	series := orderedSum(1, t)
	series = orderedSum(series.hi, math.FMA(t*t, tail, series.lo+math.FMA(t, r.lo, r.lo)))

	n := int(steps)
	inOctave := n & (expSteps - 1)
	return math.Ldexp(expTable()[inOctave].mul(series).hi, (n-inOctave)/expSteps)
}

// Pow returns x**y. Special cases are those of math.Pow.
func Pow(x, y float64) float64 {
	base := math.Abs(x)
	switch {
	case y == 2:
		return float64(x * x)
	case !positiveFinite(base) || !(math.Abs(y) < 0x1p64) || base == 1:
		return math.Pow(x, y) // 0, ±1, ±Inf or NaN
	case x < 0 && y != math.Trunc(y):
		return math.NaN()
	}
	result := wideExp(wideLog(base).mul(wide{hi: y}))
	if x < 0 && math.Mod(y, 2) != 0 {
		return -result
	}
	return result
}
