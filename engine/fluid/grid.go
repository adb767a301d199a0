package fluid

import (
	"math"
	"slices"
)

// grid finds the points near a place. Its cells are at least as wide as the
// farthest search, so a search reads three runs of three cells.
type grid struct {
	origin        point
	cell          float64
	columns, rows int
	starts        []int32 // where each cell begins in members
	members       []member
}

type member struct {
	point
	index int32
}

func (g *grid) fill(points []point, farthest float64) {
	bounds := emptyBox()
	for _, p := range points {
		bounds.include(p)
	}
	if len(points) == 0 {
		bounds = box{}
	}
	width, height := bounds.high.x-bounds.low.x, bounds.high.y-bounds.low.y
	// A sparse field gets wider cells, so that there are not many more cells than points.
	g.origin, g.cell = bounds.low, max(farthest, max(width, height)/math.Sqrt(float64(4*len(points)+1)))
	g.columns, g.rows = int(width/g.cell)+1, int(height/g.cell)+1

	g.starts = zeroed(g.starts, g.columns*g.rows+2)
	for _, p := range points {
		g.starts[g.cellOf(p)+2]++
	}
	for i := 1; i < len(g.starts); i++ {
		g.starts[i] += g.starts[i-1]
	}
	g.members = zeroed(g.members, len(points))
	for i, p := range points {
		next := &g.starts[g.cellOf(p)+1]
		g.members[*next] = member{p, int32(i)}
		*next++
	}
}

func (g *grid) locate(p point) (column, row int) {
	return int((p.x - g.origin.x) / g.cell), int((p.y - g.origin.y) / g.cell)
}

func (g *grid) cellOf(p point) int {
	column, row := g.locate(p)
	return row*g.columns + column
}

// around returns the candidates near p, which is one of the grid's points.
func (g *grid) around(p point) (runs [3][]member) {
	column, row := g.locate(p)
	left, right := max(column-1, 0), min(column+2, g.columns)
	for i := range runs {
		if r := row - 1 + i; r >= 0 && r < g.rows {
			runs[i] = g.members[g.starts[r*g.columns+left]:g.starts[r*g.columns+right]]
		}
	}
	return runs
}

// zeroed returns n zero values, in s's memory if they fit.
func zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
