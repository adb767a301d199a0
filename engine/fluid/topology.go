package fluid

import "slices"

// topology is the connectivity graph at one instant. A node's links are worked
// out when a search first reaches it, since most searches touch few nodes.
type topology struct {
	nodes        []Node
	rangeSquared []float64
	longestRange float64

	legs      []heldLeg
	positions []point
	grid      grid
	links     []int32
	linksOf   []linkRun

	visits   []visit
	search   uint32
	frontier [2][]int32
	spare    []int32
}

// heldLeg saves looking up a node's leg again until it ends.
type heldLeg struct {
	leg
	until float64
}

type linkRun struct {
	start, end int32
	known      bool
}

// visit says which side of which search reached a node, and from where.
type visit struct {
	mark   uint32
	parent int32
}

func newTopology(nodes []Node) *topology {
	t := &topology{nodes: nodes, legs: make([]heldLeg, len(nodes)), positions: make([]point, len(nodes)), visits: make([]visit, len(nodes))}
	for _, n := range nodes {
		t.rangeSquared = append(t.rangeSquared, n.Range*n.Range)
		t.longestRange = max(t.longestRange, n.Range)
	}
	return t
}

// advance moves to a later time, and reports whether any node has moved.
func (t *topology) advance(now float64) bool {
	moved := t.linksOf == nil
	for i := range t.legs {
		held := &t.legs[i]
		if now >= held.until {
			held.leg, held.until = t.nodes[i].Path.leg(now)
		}
		if p := held.at(now); p != t.positions[i] {
			t.positions[i], moved = p, true
		}
	}
	if moved {
		t.grid.fill(t.positions, t.longestRange)
		t.links, t.linksOf = t.links[:0], zeroed(t.linksOf, len(t.nodes))
		clear(t.visits)
		t.search = 0
	}
	return moved
}

func (t *topology) neighbours(node int32) []int32 {
	run := &t.linksOf[node]
	if !run.known {
		run.start, run.known = int32(len(t.links)), true
		here, reach := t.positions[node], t.rangeSquared[node]
		for _, candidates := range t.grid.around(here) {
			for _, other := range candidates {
				if d := here.squaredDistance(other.point); d <= reach && d <= t.rangeSquared[other.index] {
					t.links = append(t.links, other.index)
				}
			}
		}
		run.end = int32(len(t.links))
	}
	return t.links[run.start:run.end]
}

// route appends to path the nodes of a shortest path, from src to dst
// inclusive, or nothing if there is none. It searches from both ends, always on
// the side with the smaller frontier, so a cut-off node costs next to nothing.
func (t *topology) route(path []int32, src, dst int32) []int32 {
	if src == dst {
		return append(path, src)
	}
	t.search += 2
	for side, end := range [2]int32{src, dst} {
		t.visits[end] = visit{t.search + uint32(side), -1}
		t.frontier[side] = append(t.frontier[side][:0], end)
	}
	for len(t.frontier[0]) > 0 && len(t.frontier[1]) > 0 {
		side := 0
		if len(t.frontier[1]) < len(t.frontier[0]) {
			side = 1
		}
		mine, next := t.search+uint32(side), t.spare[:0]
		for _, node := range t.frontier[side] {
			for _, neighbour := range t.neighbours(node) {
				switch v := &t.visits[neighbour]; {
				case v.mark < t.search:
					*v = visit{mine, node}
					next = append(next, neighbour)
				case v.mark != mine && side == 0:
					return t.join(path, node, neighbour)
				case v.mark != mine:
					return t.join(path, neighbour, node)
				}
			}
		}
		t.frontier[side], t.spare = next, t.frontier[side]
	}
	return path
}

// join appends the path through the link at which the two sides met.
func (t *topology) join(path []int32, nearSrc, nearDst int32) []int32 {
	start := len(path)
	for node := nearSrc; node >= 0; node = t.visits[node].parent {
		path = append(path, node)
	}
	slices.Reverse(path[start:])
	for node := nearDst; node >= 0; node = t.visits[node].parent {
		path = append(path, node)
	}
	return path
}
