package analysis

import (
	"cmp"
	"slices"

	"ns2go/analysis/stats"
)

// Delivery is the fate of a set of data packets. A data packet is one that an
// agent sends, other than a TCP acknowledgement.
type Delivery struct {
	Sent int64 `json:"sent"`
	// Received counts those that reached the destination agent, each once.
	Received      int64        `json:"received"`
	DeliveryRatio stats.Number `json:"delivery_ratio"`
	LossRatio     stats.Number `json:"loss_ratio"`
	// Throughput is 8 × ReceivedBytes / (To − From).
	Throughput stats.Number `json:"throughput_bps"`
	DelayMean  stats.Number `json:"delay_mean_s"`
	DelayMin   stats.Number `json:"delay_min_s"`
	// The percentiles are within 0.4% of the exact ones.
	DelayP50 stats.Number `json:"delay_p50_s"`
	DelayP95 stats.Number `json:"delay_p95_s"`
	DelayP99 stats.Number `json:"delay_p99_s"`
	DelayMax stats.Number `json:"delay_max_s"`
	// Jitter is the mean absolute change in delay between a flow's successive arrivals.
	Jitter     stats.Number `json:"jitter_mean_s"`
	HopsMean   stats.Number `json:"hops_mean"`
	Duplicates int64        `json:"duplicates"`
	// Bytes are the sizes as sent, whatever headers were added on the way.
	SentBytes     int64 `json:"sent_bytes"`
	ReceivedBytes int64 `json:"received_bytes"`
	// From and To are the window: the first send and the last send or first
	// arrival, unless given.
	From stats.Number `json:"from_s"`
	To   stats.Number `json:"to_s"`
}

// Metrics are the figures of a whole trace.
type Metrics struct {
	Delivery
	// RoutingPackets were sent or forwarded at router level.
	RoutingPackets int64 `json:"routing_packets"`
	RoutingBytes   int64 `json:"routing_bytes"`
	// RoutingLoad is RoutingPackets / Received.
	RoutingLoad stats.Number `json:"routing_load"`
	// Dropped counts drop lines, of any packet at any layer.
	Dropped        int64        `json:"drops"`
	EnergyConsumed stats.Number `json:"energy_consumed_j"`
}

// Flow is the data packets from one agent to another. Its window is its own,
// unless given.
type Flow struct {
	Src     int32  `json:"src"`
	SrcPort int32  `json:"src_port"`
	Dst     int32  `json:"dst"`
	DstPort int32  `json:"dst_port"`
	Type    string `json:"type"`
	Delivery
	// Series is the throughput in each of the result's intervals, for the
	// first thousand flows to start.
	Series []stats.Number `json:"-"`
}

// Node is what happened at one node.
type Node struct {
	ID              int32        `json:"node"`
	Sent            int64        `json:"sent"`
	Received        int64        `json:"received"`
	Forwarded       int64        `json:"forwarded"`
	RoutingPackets  int64        `json:"routing_packets"`
	Dropped         int64        `json:"drops"`
	EnergyConsumed  stats.Number `json:"energy_consumed_j"`
	EnergyRemaining stats.Number `json:"energy_remaining_j"`
	// Track is the node's path, if Options.Tracks is set and the trace shows it.
	Track []Position `json:"-"`
}

// Drops counts the drop lines with one layer and reason. A wired link's layer is LINK.
type Drops struct {
	Layer       string `json:"layer"`
	Reason      string `json:"reason"`
	Packets     int64  `json:"packets"`
	DataPackets int64  `json:"data_packets"`
}

// Link is one direction of a wired link.
type Link struct {
	From int32 `json:"from_node"`
	To   int32 `json:"to_node"`
	// Bandwidth is inferred from packets that left back to back, and is
	// undefined if none ever had to wait.
	Bandwidth stats.Number `json:"bandwidth_bps"`
	LinkUse
	// Series is the use in each of the result's intervals.
	Series []LinkUse `json:"-"`
}

// LinkUse is a link's traffic, of every kind, and its queue during some time.
type LinkUse struct {
	Packets     int64        `json:"packets"`
	Dropped     int64        `json:"drops"`
	Throughput  stats.Number `json:"throughput_bps"`
	Utilisation stats.Number `json:"utilisation"`
	QueueMean   stats.Number `json:"queue_mean"`
	QueueMax    int64        `json:"queue_max"`
}

// Interval is one row of the series. Packets count as sent, and as lost, when
// they were sent; they count as received, and towards throughput and delay,
// when they arrived. Cumulative and average figures run from the first row's
// start to this row's end.
type Interval struct {
	Start float64 `json:"start_s"`
	End   float64 `json:"end_s"`

	Sent           int64        `json:"sent"`
	Received       int64        `json:"received"`
	RoutingPackets int64        `json:"routing_packets"`
	Dropped        int64        `json:"drops"`
	Throughput     stats.Number `json:"throughput_bps"`
	LossRatio      stats.Number `json:"loss_ratio"`
	DelayMean      stats.Number `json:"delay_mean_s"`

	CumulativeSent           int64 `json:"cumulative_sent"`
	CumulativeReceived       int64 `json:"cumulative_received"`
	CumulativeLost           int64 `json:"cumulative_lost"`
	CumulativeBytes          int64 `json:"cumulative_received_bytes"`
	CumulativeRoutingPackets int64 `json:"cumulative_routing_packets"`
	CumulativeDropped        int64 `json:"cumulative_drops"`

	AverageThroughput stats.Number `json:"average_throughput_bps"`
	AverageLossRatio  stats.Number `json:"average_loss_ratio"`
	AverageDelay      stats.Number `json:"average_delay_s"`
}

// Result is everything measured in one trace.
type Result struct {
	// Name says which trace it was.
	Name string `json:"trace"`
	Metrics
	// Notes say why a figure is undefined, and what may make one misleading.
	Notes  []string   `json:"notes"`
	Drops  []Drops    `json:"drops_by_reason"`
	Flows  []Flow     `json:"flows"`
	Nodes  []Node     `json:"nodes"`
	Links  []Link     `json:"links"`
	Series []Interval `json:"series"`
	// DelayQuantiles holds the delay at each share 0, 0.001, … 1 of the arrivals.
	DelayQuantiles []float64 `json:"-"`
}

// SetWindow makes the throughput that over [from, to]. It does not change which packets count.
func (d *Delivery) SetWindow(from, to stats.Number) {
	d.From, d.To = from, to
	d.Throughput = stats.Undefined()
	if to > from && d.Sent > 0 {
		d.Throughput = stats.Number(8*d.ReceivedBytes) / (to - from)
	}
}

// ShareWindow gives results that are to be compared the one window that covers
// them all, so that a run that falls silent early gains nothing by it.
func ShareWindow(results ...*Result) {
	from, to := stats.Undefined(), stats.Undefined()
	for _, r := range results {
		if !from.Defined() || r.From < from {
			from = r.From
		}
		if !to.Defined() || r.To > to {
			to = r.To
		}
	}
	for _, r := range results {
		r.SetWindow(from, to)
	}
}

// Result returns the figures of the records so far. More may be added afterwards.
func (a *Accumulator) Result() *Result {
	g := a.grid()
	r := &Result{
		Metrics: Metrics{
			Delivery:       a.delivery(&a.total),
			RoutingPackets: a.routingPackets,
			RoutingBytes:   a.routingBytes,
			RoutingLoad:    stats.Ratio(float64(a.routingPackets), float64(a.total.received)),
			EnergyConsumed: stats.Undefined(),
		},
		Drops:  a.dropResults(),
		Flows:  a.flowResults(g),
		Nodes:  a.nodeResults(),
		Links:  a.linkResults(g),
		Series: a.intervals(g),
	}
	if a.routerUntraced() {
		r.RoutingLoad = stats.Undefined()
	}
	for _, drops := range r.Drops {
		r.Dropped += drops.Packets
	}
	for _, n := range r.Nodes {
		if !r.EnergyConsumed.Defined() {
			r.EnergyConsumed = n.EnergyConsumed
		} else if n.EnergyConsumed.Defined() {
			r.EnergyConsumed += n.EnergyConsumed
		}
	}
	for i := 0; i <= 1000 && r.Received > 0; i++ {
		r.DelayQuantiles = append(r.DelayQuantiles, a.total.delays.Quantile(float64(i)/1000))
	}
	r.Notes = a.notes(r)
	return r
}

func (a *Accumulator) delivery(t *tally) Delivery {
	quantile := func(q float64) stats.Number { return stats.Number(t.delays.Quantile(q)) }
	d := Delivery{
		Sent:          t.sent,
		Received:      t.received,
		DeliveryRatio: stats.Ratio(float64(t.received), float64(t.sent)),
		LossRatio:     stats.Ratio(float64(t.sent-t.received), float64(t.sent)),
		DelayMean:     stats.Ratio(t.delaySum, 1e9*float64(t.received)),
		DelayMin:      quantile(0),
		DelayP50:      quantile(0.5),
		DelayP95:      quantile(0.95),
		DelayP99:      quantile(0.99),
		DelayMax:      quantile(1),
		Jitter:        stats.Ratio(t.jitterSum, 1e9*float64(t.jitterPairs)),
		HopsMean:      stats.Ratio(float64(t.hopSum), float64(t.hopsKnown)),
		Duplicates:    t.duplicates,
		SentBytes:     t.sentBytes,
		ReceivedBytes: t.receivedBytes,
	}
	from, to := stats.Undefined(), stats.Undefined()
	if t.sent > 0 {
		from, to = stats.Number(t.firstSend.seconds()), stats.Number(t.lastEvent.seconds())
	}
	if a.options.From != nil {
		from = stats.Number(*a.options.From)
	}
	if a.options.To != nil {
		to = stats.Number(*a.options.To)
	}
	d.SetWindow(from, to)
	return d
}

func (a *Accumulator) dropResults() []Drops {
	drops := []Drops{}
	for key, count := range a.drops {
		drops = append(drops, Drops{key.layer, key.reason, count.packets, count.data})
	}
	slices.SortFunc(drops, func(x, y Drops) int {
		return cmp.Or(cmp.Compare(y.Packets, x.Packets), cmp.Compare(x.Layer, y.Layer), cmp.Compare(x.Reason, y.Reason))
	})
	return drops
}

func rate(bytes int64, during instant) stats.Number {
	return stats.Ratio(8*float64(bytes), during.seconds())
}

func (a *Accumulator) flowResults(g grid) []Flow {
	flows := []Flow{}
	for i, f := range a.flows {
		if f.sent == 0 {
			continue
		}
		result := Flow{Src: f.key.src, SrcPort: f.key.srcPort, Dst: f.key.dst, DstPort: f.key.dstPort,
			Type: f.packetType, Delivery: a.delivery(&f.tally)}
		if i < flowsWithSeries {
			for row, b := range f.series.on(g) {
				start, end := g.bounds(row)
				result.Series = append(result.Series, rate(b.bytes, end-start))
			}
		}
		flows = append(flows, result)
	}
	slices.SortFunc(flows, func(x, y Flow) int {
		return cmp.Or(cmp.Compare(x.Src, y.Src), cmp.Compare(x.SrcPort, y.SrcPort), cmp.Compare(x.Dst, y.Dst), cmp.Compare(x.DstPort, y.DstPort))
	})
	return flows
}

func (a *Accumulator) nodeResults() []Node {
	nodes := []Node{}
	for _, n := range a.nodes.all {
		result := Node{ID: n.id, Sent: n.sent, Received: n.received, Forwarded: n.forwarded, RoutingPackets: n.routing,
			Dropped: n.drops, EnergyConsumed: stats.Undefined(), EnergyRemaining: stats.Undefined(),
			Track: n.track.path(a.from, min(a.latest, a.to))}
		if n.hasEnergy {
			result.EnergyConsumed, result.EnergyRemaining = stats.Number(n.firstEnergy-n.lastEnergy), stats.Number(n.lastEnergy)
		}
		nodes = append(nodes, result)
	}
	slices.SortFunc(nodes, func(x, y Node) int { return cmp.Compare(x.ID, y.ID) })
	return nodes
}

func (a *Accumulator) linkResults(g grid) []Link {
	links := []Link{}
	end := min(a.latest, a.to)
	for key, l := range a.links {
		a.holdQueue(l, a.latest)
		result := Link{From: key.from, To: key.to, Bandwidth: rate(l.busyBytes, l.busyTime)}
		use := func(b linkBin, during instant) LinkUse {
			during = max(0, during)
			return LinkUse{b.packets, b.drops, rate(b.bytes, during), rate(b.bytes, during) / result.Bandwidth,
				stats.Ratio(b.queueArea, float64(during)), int64(b.queueMax)}
		}
		var total linkBin
		for _, b := range l.series.bins {
			total = total.plus(b)
		}
		result.LinkUse = use(total, end-a.from)
		for row, b := range l.series.on(g) {
			start, rowEnd := g.bounds(row)
			result.Series = append(result.Series, use(b, min(rowEnd, end)-start))
		}
		links = append(links, result)
	}
	slices.SortFunc(links, func(x, y Link) int { return cmp.Or(cmp.Compare(x.From, y.From), cmp.Compare(x.To, y.To)) })
	return links
}

func (a *Accumulator) intervals(g grid) []Interval {
	series := []Interval{}
	var sum bin
	for row, b := range a.series.on(g) {
		start, end := g.bounds(row)
		sum = sum.plus(b)
		series = append(series, Interval{
			Start: start.seconds(), End: end.seconds(),
			Sent: b.sent, Received: b.received, RoutingPackets: b.routing, Dropped: b.drops,
			Throughput: rate(b.bytes, end-start), LossRatio: b.lossRatio(), DelayMean: b.delayMean(),

			CumulativeSent: sum.sent, CumulativeReceived: sum.received, CumulativeLost: sum.sent - sum.delivered,
			CumulativeBytes: sum.bytes, CumulativeRoutingPackets: sum.routing, CumulativeDropped: sum.drops,

			AverageThroughput: rate(sum.bytes, end-g.origin), AverageLossRatio: sum.lossRatio(), AverageDelay: sum.delayMean(),
		})
	}
	return series
}

func (b bin) lossRatio() stats.Number {
	return stats.Ratio(float64(b.sent-b.delivered), float64(b.sent))
}

func (b bin) delayMean() stats.Number { return stats.Ratio(b.delaySum, 1e9*float64(b.received)) }
