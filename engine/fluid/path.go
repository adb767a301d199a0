package fluid

import (
	"math"
	"sort"
)

// Path is where a node is at every time. The zero Path stays at the origin.
// Changes must be made in order of time.
type Path struct{ legs []leg }

// leg is steady motion from a point, until the next leg starts.
type leg struct{ start, x, y, vx, vy float64 }

type point struct{ x, y float64 }

func (p point) squaredDistance(q point) float64 {
	dx, dy := p.x-q.x, p.y-q.y
	return float64(dx*dx) + float64(dy*dy)
}

func (l *leg) at(t float64) point {
	return point{l.x + float64(l.vx*(t-l.start)), l.y + float64(l.vy*(t-l.start))}
}

// leg returns the leg in force at t, and when it ends.
func (p *Path) leg(t float64) (leg, float64) {
	next := sort.Search(len(p.legs), func(i int) bool { return p.legs[i].start > t })
	current, end := leg{}, math.Inf(1)
	if next > 0 {
		current = p.legs[next-1]
	}
	if next < len(p.legs) {
		end = p.legs[next].start
	}
	return current, end
}

// At returns the position at time t.
func (p *Path) At(t float64) (x, y float64) {
	l, _ := p.leg(t)
	at := l.at(t)
	return at.x, at.y
}

// Place puts the node at rest at a point from time t.
func (p *Path) Place(t, x, y float64) {
	for len(p.legs) > 0 && p.legs[len(p.legs)-1].start >= t {
		p.legs = p.legs[:len(p.legs)-1]
	}
	p.legs = append(p.legs, leg{start: t, x: x, y: y})
}

// Head sends the node, from time t, in a straight line to a point where it stops.
func (p *Path) Head(t, x, y, speed float64) {
	fromX, fromY := p.At(t)
	p.Place(t, fromX, fromY)
	if takes := math.Sqrt(point{x, y}.squaredDistance(point{fromX, fromY})) / speed; positive(takes) {
		moving := &p.legs[len(p.legs)-1]
		moving.vx, moving.vy = (x-fromX)/takes, (y-fromY)/takes
		p.Place(t+takes, x, y)
	}
}

// box is a rectangle.
type box struct{ low, high point }

func emptyBox() box {
	return box{point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}}
}

func (b *box) include(p point) {
	b.low, b.high = point{min(b.low.x, p.x), min(b.low.y, p.y)}, point{max(b.high.x, p.x), max(b.high.y, p.y)}
}

func (b *box) within(distance float64, c *box) bool {
	return b.low.x-distance <= c.high.x && c.low.x-distance <= b.high.x &&
		b.low.y-distance <= c.high.y && c.low.y-distance <= b.high.y
}

// bounds returns the box that the path stays in until end.
func (p *Path) bounds(end float64) box {
	b := emptyBox()
	for t := 0.0; t < end; {
		l, until := p.leg(t)
		b.include(l.at(t))
		t = min(until, end)
		b.include(l.at(t))
	}
	return b
}
