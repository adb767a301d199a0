package scenario

// Dumbbell describes TCP flows between pairs of hosts that share one bottleneck link.
type Dumbbell struct {
	Flows       int
	Source      string  // a TCP class such as TCP/Reno
	DelAck      float64 // the share of sinks that delay their acknowledgements
	Bottleneck  string  // its rate, such as 20Mb
	Queue       string  // DropTail or RED
	Seconds     float64
	Seed        uint64
	LeanHeaders bool // remove the packet headers that the scenario does not use
}

// Files returns the script.
func (b *Dumbbell) Files() Files {
	d := newDice(b.Seed, 3)
	n := wiredNetwork{nodes: 2 + 2*b.Flows, seconds: b.Seconds, leanHeaders: b.LeanHeaders}
	n.links = []link{{a: 0, b: 1, rate: b.Bottleneck, delayMs: 20, queue: b.Queue, limit: 2 * b.Flows}}
	for id := range b.Flows {
		left, right := 2+2*id, 3+2*id
		n.links = append(n.links,
			link{a: left, b: 0, rate: "100Mb", delayMs: d.count(1, 20), queue: "DropTail", limit: 50},
			link{a: 1, b: right, rate: "100Mb", delayMs: d.count(1, 20), queue: "DropTail", limit: 50})
		n.flows = append(n.flows, flow{id: id, from: left, to: right, source: b.Source,
			delayedAcks: inShare(id, b.DelAck), bytes: 1000, start: d.between(0, 2)})
	}
	return n.Files()
}

type link struct {
	a, b, delayMs, limit int
	rate, queue          string
}

type wiredNetwork struct {
	nodes            int
	links            []link
	flows            []flow
	seconds          float64
	nam, leanHeaders bool
}

func (n *wiredNetwork) Files() Files {
	var s script
	if n.leanHeaders {
		s.keepHeaders("IP TCP RTP Flags")
	}
	s.line("set ns_ [new Simulator]")
	channels := []string{"packets"}
	s.line("$ns_ trace-all [set packets [open %s w]]", Trace)
	if n.nam {
		channels = append(channels, "animation")
		s.line("$ns_ namtrace-all [set animation [open out.nam w]]")
	}
	s.line("for {set i 0} {$i < %d} {incr i} { set node_($i) [$ns_ node] }", n.nodes)
	for _, l := range n.links {
		s.line("$ns_ duplex-link $node_(%d) $node_(%d) %s %dms %s", l.a, l.b, l.rate, l.delayMs, l.queue)
		s.line("$ns_ queue-limit $node_(%d) $node_(%d) %d", l.a, l.b, l.limit)
	}
	for _, f := range n.flows {
		f.write(&s)
	}
	s.finishAt(n.seconds, channels)
	return Files{Main: s.Bytes()}
}
