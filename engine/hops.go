package engine

import "ns2go/trace"

// A HopTable holds the shortest paths that a script declares. They only appear in the trace.
type HopTable struct {
	// Nodes is the number of nodes that the script announced.
	Nodes int32
	rows  [][]int32 // each made when first written
}

// Hops returns the shortest paths that the script has declared.
func (n *Node) Hops() *HopTable { return &n.sim.root.Hops }

// Set records the hops between two nodes, both ways. Both must be below Nodes.
func (t *HopTable) Set(a, b, hops int32) {
	t.row(a)[b] = hops
	t.row(b)[a] = hops
}

// Get returns the hops between two nodes, or 0 if they were never set.
func (t *HopTable) Get(a, b int32) int32 {
	if a < 0 || int(a) >= len(t.rows) || b < 0 || int(b) >= len(t.rows[a]) {
		return 0
	}
	return t.rows[a][b]
}

func (t *HopTable) row(node int32) []int32 {
	for len(t.rows) <= int(node) {
		t.rows = append(t.rows, nil)
	}
	if missing := int(t.Nodes) - len(t.rows[node]); missing > 0 {
		t.rows[node] = append(t.rows[node], make([]int32, missing)...)
	}
	return t.rows[node]
}

func (t *HopTable) stamp(p *Packet) {
	if p.Type != trace.TypeCBR && p.Type != trace.TypeTCP && p.Type != trace.TypeAck {
		return
	}
	from, to := p.Src.Node, p.Dst.Node
	if to == Broadcast {
		// ns-2 indexes a flat table with -1, and so reads the end of the row before.
		from, to = from-1, t.Nodes-1
	}
	p.ShortestPath = t.Get(from, to)
}
