package scenario

import (
	"cmp"
	"math"
	"slices"
)

type point struct{ x, y float64 }

func (p point) distance(q point) float64 {
	dx, dy := p.x-q.x, p.y-q.y
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

func (w *Wireless) anywhere(d dice) point {
	return point{d.between(1, w.Width-1), d.between(1, w.Height-1)}
}

// columns is the side of the smallest square lattice that holds n nodes.
func columns(n int) int { return int(math.Ceil(math.Sqrt(float64(n)))) }

// fitField makes the field just hold a lattice or a chain.
func (w *Wireless) fitField() {
	switch w.Layout {
	case "lattice":
		w.Width = float64(float64(columns(w.Nodes))*w.Spacing) + 10
		w.Height = w.Width
	case "chain":
		w.Width = float64(float64(w.Nodes)*w.Spacing) + 10
	}
}

func (w *Wireless) startingPoints(d dice) []point {
	points := make([]point, w.Nodes)
	for i := range points {
		switch {
		case w.Layout == "lattice":
			side := columns(w.Nodes)
			points[i] = point{5 + float64(float64(i%side)*w.Spacing), 5 + float64(float64(i/side)*w.Spacing)}
		case w.Layout == "chain":
			points[i] = point{5 + float64(float64(i)*w.Spacing), w.Height / 2}
		case w.Layout == "corner":
		case w.Layout == "stacked" && i > 0 && d.oneIn(2):
			points[i] = points[d.IntN(i)]
		default:
			points[i] = w.anywhere(d)
		}
	}
	return points
}

// movement writes where nodes start and how they move.
func (w *Wireless) movement() []byte {
	var s script
	d := newDice(w.Seed, 1)
	points := w.startingPoints(d)
	for i, p := range points {
		s.line("$node_(%[1]d) set X_ %.12[2]f\n$node_(%[1]d) set Y_ %.12[3]f\n$node_(%[1]d) set Z_ 0.0", i, p.x, p.y)
	}
	switch {
	case w.Motion == "builtin":
		s.line("for {set i 0} {$i < %d} {incr i} { $ns_ at 0.0 \"$node_($i) start\" }", w.Nodes)
	case w.Motion == "convoy":
		// Nodes that share a heading travel together, and so have equal X, until the first arrives.
		headings := []point{{1, 1}, {1, 0.5}, {0.25, 1}}
		for node, from := range points {
			h, length := headings[d.IntN(len(headings))], float64(50*d.count(1, 12))
			s.line(`$ns_ at 1 "$node_(%d) setdest %g %g %g"`, node,
				min(from.x+float64(h.x*length), w.Width-1), min(from.y+float64(h.y*length), w.Height-1), w.Speed)
		}
	case w.Speed > 0:
		for _, l := range w.legs(points, d) {
			s.line(`$ns_ at %.12f "$node_(%d) setdest %.12f %.12f %.12f"`, l.start, l.node, l.to.x, l.to.y, l.speed)
		}
	}
	return s.Bytes()
}

type leg struct {
	start, speed float64
	node         int
	to           point
}

// legs plans random-waypoint journeys, in order of time.
func (w *Wireless) legs(points []point, d dice) []leg {
	var legs []leg
	for node, here := range points {
		for t := d.between(0, w.Pause); t < cmp.Or(w.Horizon, w.Seconds); {
			l := leg{start: t, node: node, to: w.anywhere(d), speed: d.between(w.Speed/2, w.Speed)}
			legs = append(legs, l)
			if w.Motion == "restless" {
				t += d.between(0.2, 8) // turn before arriving
			} else {
				t += here.distance(l.to)/l.speed + w.Pause
			}
			here = l.to
		}
	}
	slices.SortStableFunc(legs, func(a, b leg) int { return cmp.Compare(a.start, b.start) })
	return legs
}
