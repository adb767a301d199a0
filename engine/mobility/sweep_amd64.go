package mobility

import "golang.org/x/sys/cpu"

func sweep(job *sweepJob) {
	if cpu.X86.HasAVX2 {
		sweepAVX(job)
	} else {
		sweepPlain(job)
	}
}

func landAll(c *columns, arrival []float64, low, end int, now float64) (more bool) {
	if cpu.X86.HasAVX2 {
		return landAVX(c, &arrival[low], low, end, now)
	}
	return landPlain(c, arrival, low, end, now)
}

func overtaken(c *columns, low, end int) bool {
	if cpu.X86.HasAVX2 {
		return overtakenAVX(&c.x[low], &c.was[low], end-low)
	}
	return overtakenPlain(c, low, end)
}

// These read up to overrun elements past the end. There they change only the column was, and
// sweepAVX writes infinite arrivals and spare elements of its lists.

//go:noescape
func sweepAVX(job *sweepJob)

//go:noescape
func landAVX(c *columns, arrival *float64, low, end int, now float64) (more bool)

//go:noescape
func overtakenAVX(x, was *float64, count int) bool
