package perturb

import (
	"ns2go/engine"
	"ns2go/trace"
)

type quantity int

const (
	framesSent quantity = iota
	bytesOnAir
	collisions
	macDrops
	queueDrops
	routingPackets
	dataForwarded
	routerDrops
	agentSent
	agentBytes
	agentDelay
	quantities
)

// applicationLayer's measurements leave out the added packet itself.
const applicationLayer = "application"

var names = [quantities]struct{ layer, measurement string }{
	framesSent:     {"physical", "frames sent"},
	bytesOnAir:     {"physical", "bytes sent"},
	collisions:     {"MAC", "collisions"},
	macDrops:       {"MAC", "other drops"},
	queueDrops:     {"queue", "drops"},
	routingPackets: {"routing", "routing packets"},
	dataForwarded:  {"routing", "packets forwarded"},
	routerDrops:    {"routing", "drops"},
	agentSent:      {applicationLayer, "packets sent"},
	agentBytes:     {applicationLayer, "bytes received"},
	agentDelay:     {applicationLayer, "sum of delays (s)"},
}

// A meter is a trace.Sink that sums each quantity in each bin.
type meter struct {
	Experiment
	output  trace.Output
	sums    [quantities][]float64
	sentAt  map[int32]float64
	added   int32
	arrived bool
}

func newMeter(e Experiment) *meter {
	m := &meter{Experiment: e, sentAt: map[int32]float64{}, added: -1}
	for q := range m.sums {
		m.sums[q] = make([]float64, e.bins())
	}
	return m
}

func (m *meter) WriteBatch(b *trace.Batch) error {
	for i := range b.Records {
		switch r := &b.Records[i]; {
		case r.Out != m.output:
		case r.Kind == trace.KindWireless:
			m.wireless(r)
		case r.Kind == trace.KindWired:
			m.wired(r)
		}
	}
	return nil
}

func (m *meter) add(q quantity, r *trace.Record, amount float64) {
	if bin := int((r.Time - m.At) / m.Bin); r.Time >= m.At && bin < len(m.sums[q]) {
		m.sums[q][bin] += amount
	}
}

func (m *meter) wireless(r *trace.Record) {
	sends, drops := r.Event == trace.Send || r.Event == trace.Forward, r.Event == trace.Drop
	switch {
	case r.Layer == trace.LayerAgent:
		m.atAgent(r, sends)
	case r.Layer == trace.LayerMAC && sends:
		m.transmitted(r)
	case r.Layer == trace.LayerMAC && drops && r.Reason == trace.ReasonCollision:
		m.add(collisions, r, 1)
	case r.Layer == trace.LayerMAC && drops:
		m.add(macDrops, r, 1)
	case r.Layer == trace.LayerQueue && drops:
		m.add(queueDrops, r, 1)
	case r.Layer == trace.LayerRouter && drops:
		m.add(routerDrops, r, 1)
	case r.Layer == trace.LayerRouter && sends && r.DstPort == engine.RouterPort:
		m.add(routingPackets, r, 1)
	case r.Event == trace.Forward:
		m.add(dataForwarded, r, 1)
	}
}

func (m *meter) wired(r *trace.Record) {
	switch {
	case r.Event == trace.Dequeue:
		m.transmitted(r)
	case r.Event == trace.Drop:
		m.add(queueDrops, r, 1)
	case r.Event == trace.Enqueue && (r.Type == trace.TypeDV || r.Type == trace.TypeLS):
		m.add(routingPackets, r, 1)
	case r.Event == trace.Enqueue && r.Node != r.Src:
		m.add(dataForwarded, r, 1)
	case r.Event == trace.Enqueue || r.Event == trace.Receive && r.NextHop == r.Dst:
		m.atAgent(r, r.Event == trace.Enqueue)
	}
}

func (m *meter) transmitted(r *trace.Record) {
	m.add(framesSent, r, 1)
	m.add(bytesOnAir, r, float64(r.Size))
}

func (m *meter) atAgent(r *trace.Record, sent bool) {
	if r.UID == m.added || r.Type == trace.TypeAck {
		return
	}
	if sent {
		m.sentAt[r.UID] = r.Time
		m.add(agentSent, r, 1)
	} else if at, ok := m.sentAt[r.UID]; ok {
		delete(m.sentAt, r.UID)
		m.add(agentBytes, r, float64(r.Size))
		m.add(agentDelay, r, r.Time-at)
	}
}
