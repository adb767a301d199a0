package scenario

// A shape says whether places a and b, of n, are joined by a link. It is asked only with a < b,
// and is connected for every n.
type shape func(a, b, n int) bool

func chain(a, b, _ int) bool  { return b == a+1 }
func ring(a, b, n int) bool   { return b == a+1 || b == a+n-1 }
func star(a, _, _ int) bool   { return a == 0 }
func wheel(a, b, n int) bool  { return a == 0 || ring(a, b, n-1) }
func tree(a, b, _ int) bool   { return a == (b-1)/2 }
func ladder(a, b, n int) bool { return b == a+2 || parkingLot(a, b, n) }

// parkingLot is a chain of routers, at the even places, with a host beside each.
func parkingLot(a, b, _ int) bool { return a%2 == 0 && b <= a+2 }

// drawShaped makes a member of the wired family. Its links and its flows are each a series of their own.
func drawShaped(d deal) design {
	var (
		n      wiredNetwork
		joined shape
		flows  int
	)
	d.sample([]axis{
		over(&joined, chain, ring, star, wheel, tree, ladder, parkingLot), span(&n.nodes, 2, 12),
		span(&flows, 1, 5), over(&n.seconds, 4, 8, 15), oneIn(2, &n.nam),
	})
	chance := newDice(d.seed(), 4)
	// Node ids break ties between routes, so they must not follow the shape.
	nodeAt := chance.Perm(n.nodes)
	linkSeries, flowSeries := chance.Uint64(), chance.Uint64()
	for b := range n.nodes {
		for a := range b {
			if joined(a, b, n.nodes) {
				l := link{a: nodeAt[a], b: nodeAt[b]}
				deal{linkSeries, uint64(len(n.links))}.sample(l.axes())
				n.links = append(n.links, l)
			}
		}
	}
	for id := range flows {
		f := flow{id: id}
		f.from, f.to = chance.pair(n.nodes)
		deal{flowSeries, uint64(id)}.sample(f.axes())
		n.flows = append(n.flows, f)
	}
	return &n
}

func (l *link) axes() []axis {
	return []axis{
		over(&l.rate, "256Kb", "1Mb", "2.5Mb", "8Mb"), over(&l.delayMs, 1, 5, 30),
		over(&l.queue, "DropTail", "RED"), over(&l.limit, 4, 15, 60),
	}
}

func (f *flow) axes() []axis {
	return []axis{
		over(&f.source, append(tcpSources(), udpSources()...)...), oneIn(2, &f.delayedAcks),
		over(&f.bytes, 128, 576, 1000), over(&f.interval, 0.004, 0.025), oneIn(2, &f.jitter),
		over(&f.start, 0, 0, 0.25, 0.5, 0.5, 1, 1.25, 2), // repeated, so that flows can start together
	}
}
