//go:build !amd64

package mobility

func sweep(job *sweepJob) { sweepPlain(job) }

func landAll(c *columns, arrival []float64, low, end int, now float64) (more bool) {
	return landPlain(c, arrival, low, end, now)
}

func overtaken(c *columns, low, end int) bool { return overtakenPlain(c, low, end) }
