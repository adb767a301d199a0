package analysis

import (
	"math"

	"ns2go/analysis/internal/histogram"
	"ns2go/trace"
)

// flowKey is a pair of agents. Flow ids will not do: most scripts leave them
// at zero, and the old wireless format does not show them.
type flowKey struct{ src, srcPort, dst, dstPort int32 }

func flowKeyOf(r *trace.Record) flowKey { return flowKey{r.Src, r.SrcPort, r.Dst, r.DstPort} }

// flowsWithSeries bounds the memory of traces with a great many short flows.
const flowsWithSeries = 1000

type flow struct {
	tally
	key        flowKey
	packetType string
	firstID    int32
	lastDelay  instant
	series     timeline[flowBin]
}

// tally is what is known about a set of data packets.
type tally struct {
	sent, received, duplicates int64
	sentBytes, receivedBytes   int64
	firstSend, lastEvent       instant
	delays                     histogram.Histogram
	delaySum, jitterSum        float64 // nanoseconds
	jitterPairs                int64
	hopSum, hopsKnown          int64
}

func (t *tally) send(now instant, size int32) {
	if t.sent == 0 || now < t.firstSend {
		t.firstSend = now
	}
	t.sent++
	t.sentBytes += int64(size)
	t.lastEvent = max(t.lastEvent, now)
}

// arrival is a packet's first arrival. A negative jitter or zero hops is unknown.
type arrival struct {
	at, delay, jitter instant
	size, hops        int32
}

func (t *tally) receive(p arrival) {
	t.received++
	t.receivedBytes += int64(p.size)
	t.lastEvent = max(t.lastEvent, p.at)
	t.delaySum += float64(p.delay)
	t.delays.Add(p.delay.seconds())
	if p.jitter >= 0 {
		t.jitterSum += float64(p.jitter)
		t.jitterPairs++
	}
	if p.hops > 0 {
		t.hopSum += int64(p.hops)
		t.hopsKnown++
	}
}

func (a *Accumulator) send(b *trace.Batch, r *trace.Record, now instant) {
	key := flowKeyOf(r)
	index, known := a.flowIndex[key]
	if !known {
		index = int32(len(a.flows))
		a.flowIndex[key] = index
		a.flows = append(a.flows, &flow{key: key, packetType: b.TypeName(r), firstID: r.UID, series: newTimeline[flowBin](a)})
	}
	// A packet sent outside the window is entered too, so that its arrival is recognised.
	a.ledger.enter(r.UID, travelling{sent: now, flow: index, size: r.Size})
	if a.inWindow(now) {
		a.total.send(now, r.Size)
		a.flows[index].send(now, r.Size)
		a.nodes.get(r.Node).sent++
		a.series.at(now).sent++
	}
}

func (a *Accumulator) receive(r *trace.Record, node int32, now instant) {
	p, found := a.claim(r)
	if !found {
		a.receiveAgain(r, now)
		return
	}
	if !a.inWindow(p.sent) {
		return
	}
	f := a.flows[p.flow]
	first := arrival{at: now, delay: max(0, now-p.sent), jitter: -1, size: p.size, hops: a.hops(r, p)}
	if f.received > 0 {
		first.jitter = max(first.delay-f.lastDelay, f.lastDelay-first.delay)
	}
	f.lastDelay = first.delay
	f.receive(first)
	a.total.receive(first)
	a.nodes.get(node).received++

	a.series.at(p.sent).delivered++
	bin := a.series.at(now)
	bin.received++
	bin.bytes += int64(p.size)
	bin.delaySum += float64(first.delay)
	if p.flow < flowsWithSeries {
		f.series.at(now).bytes += int64(p.size)
	}
}

// claim removes and returns the packet that r is the arrival of. The id alone
// decides unless several flows use it, since a packet's addresses may be spelt
// differently at the two ends of its journey.
func (a *Accumulator) claim(r *trace.Record) (travelling, bool) {
	p, found := a.ledger.newest(r.UID)
	if key := flowKeyOf(r); !found || a.flows[p.flow].key != key {
		if flow, known := a.flowIndex[key]; known {
			return a.ledger.takeDisplaced(r.UID, flow)
		}
	}
	a.ledger.remove(r.UID)
	return p, found
}

// receiveAgain counts the arrival of a packet that is not on its way. Keeping
// every delivered id would cost memory, so one that its flow could have sent
// is taken to be a duplicate.
func (a *Accumulator) receiveAgain(r *trace.Record, now instant) {
	if !a.inWindow(now) {
		return
	}
	if index, known := a.flowIndex[flowKeyOf(r)]; known && r.UID >= a.flows[index].firstID {
		a.flows[index].duplicates++
		a.total.duplicates++
	} else {
		a.unmatched++
	}
}

// hops returns the links that a packet crossed, or zero if the trace does not say.
func (a *Accumulator) hops(r *trace.Record, p travelling) int32 {
	switch {
	case r.Kind == trace.KindWireless && r.HasData():
		return r.Data().Forwards
	case r.Kind == trace.KindWired || a.seen.router:
		return int32(p.relays) + 1
	}
	return 0
}

// travelling is a data packet that has been sent and has not arrived. A drop
// line does not end its journey: the MAC may give up on a frame that in fact
// got through, and DSR salvages packets.
type travelling struct {
	sent   instant
	flow   int32
	size   int32
	relays uint16
}

// ledger holds the travelling packets by id.
type ledger struct {
	byID map[int32]packed
	// displaced holds packets whose id another flow has since used.
	displaced map[[2]int32]packed
}

// packed is travelling without padding, since a congested run loses millions.
type packed struct {
	sentHigh, sentLow uint32
	flow, size        int32
	relays            uint16
}

func (p packed) unpack() travelling {
	return travelling{instant(p.sentHigh)<<32 | instant(p.sentLow), p.flow, p.size, p.relays}
}

func (l *ledger) enter(id int32, p travelling) {
	if l.byID == nil {
		l.byID, l.displaced = map[int32]packed{}, map[[2]int32]packed{}
	}
	if old, used := l.byID[id]; used && old.flow != p.flow {
		l.displaced[[2]int32{id, old.flow}] = old
	}
	l.byID[id] = packed{uint32(p.sent >> 32), uint32(p.sent), p.flow, p.size, 0}
}

func (l *ledger) newest(id int32) (travelling, bool) {
	p, found := l.byID[id]
	return p.unpack(), found
}

func (l *ledger) remove(id int32) { delete(l.byID, id) }

func (l *ledger) takeDisplaced(id, flow int32) (travelling, bool) {
	p, found := l.displaced[[2]int32{id, flow}]
	delete(l.displaced, [2]int32{id, flow})
	return p.unpack(), found
}

func (l *ledger) countRelay(id int32) {
	if p, found := l.byID[id]; found && p.relays < math.MaxUint16 {
		p.relays++
		l.byID[id] = p
	}
}
