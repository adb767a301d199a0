package dsr

import (
	"math"
	"slices"
)

// An addr is a node's id. Sixteen bits let a packet hold two whole routes as plain values.
type addr uint16

// nobody is what the broadcast address becomes. It is on no path.
const nobody addr = math.MaxUint16

// maxHops is the most nodes that a route may name, both ends included.
const maxHops = 16

// A path is a view of consecutive nodes, none of them twice.
type path []addr

// A link is one hop in one direction.
type link struct{ from, to addr }

// find returns the position of the link's first node, or -1 if the path does not cross it.
func (p path) find(l link) int {
	if i := slices.Index(p, l.to); i > 0 && p[i-1] == l.from {
		return i - 1
	}
	return -1
}

func (p path) meets(other path) bool {
	for _, node := range p {
		if slices.Contains(other, node) {
			return true
		}
	}
	return false
}

// A route stores a path.
type route struct {
	hops   [maxHops]addr
	length uint8
}

func (r *route) path() path { return r.hops[:r.length] }

// set leaves the hops past the end of p as they were; see header.linkAfterCursor.
func (r *route) set(p path) { r.length = uint8(copy(r.hops[:], p)) }

// add appends as many of the nodes as fit.
func (r *route) add(nodes ...addr) { r.length += uint8(copy(r.hops[r.length:], nodes)) }

// wayBack returns the route from self over the nodes that a packet has visited, last one first.
func wayBack(self addr, visited path) route {
	var back route
	back.set(visited)
	back.add(self)
	slices.Reverse(back.path())
	return back
}

// A sketch is a Bloom filter of nodes. It lets a search skip most routes without reading them.
type sketch uint64

func sketchOf(node addr) sketch {
	mixed := uint32(node) * 0x9e3779b1
	return 1<<(node&63) | 1<<(mixed>>26)
}

// sketch leaves out the first node, which every cached path shares.
func (p path) sketch() sketch {
	var s sketch
	for _, node := range p[1:] {
		s |= sketchOf(node)
	}
	return s
}

func (s sketch) covers(other sketch) bool { return other&^s == 0 }
