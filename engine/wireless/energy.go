package wireless

import "ns2go/trace"

// meter charges a radio's time to its node's battery. Time is paid for in advance, when a signal
// starts, and overlapping signals are paid for once. A node with no battery is never off.
type meter struct {
	busyUntil, paidUntil float64
	off                  bool
}

func (m *meter) start(now float64) { m.busyUntil, m.paidUntil = now, now }

// TurnOff stops a radio that has a battery from sending and receiving.
func (r *Radio) TurnOff() {
	r.meter.off = true
	if r.node.Battery != nil {
		r.payIdle(r.node.Now())
	}
}

// TurnOn undoes TurnOff. The time off is free.
func (r *Radio) TurnOn() {
	r.meter.off = false
	r.meter.paidUntil = max(r.meter.paidUntil, r.node.Now())
}

func (r *Radio) powered() bool {
	battery := r.node.Battery
	return battery == nil || !r.meter.off && battery.Left > 0
}

func (r *Radio) payIdle(until float64) {
	if m, battery := &r.meter, r.node.Battery; until > m.paidUntil {
		battery.Draw(&battery.Spent.Idle, r.config.Power.Idle, until-m.paidUntil)
		m.paidUntil = until
	}
}

func (r *Radio) payBusy(account *float64, watts, airtime float64) {
	m, now := &r.meter, r.node.Now()
	from, to := max(m.busyUntil, now), max(m.busyUntil, now+airtime)
	r.payIdle(from)
	r.node.Battery.Draw(account, watts, to-from)
	m.busyUntil, m.paidUntil = to, to
}

// payToTransmit reports whether the frame goes out. The one that empties the battery still does.
func (r *Radio) payToTransmit(airtime float64) bool {
	battery := r.node.Battery
	if battery == nil || !r.powered() {
		return battery == nil
	}
	r.payBusy(&battery.Spent.Transmit, r.config.Power.Transmit, airtime)
	if battery.Left <= 0 {
		r.logEnergy(trace.Depleted)
	}
	return true
}

func (r *Radio) payToReceive(airtime float64) {
	battery := r.node.Battery
	if battery == nil {
		return
	}
	r.payBusy(&battery.Spent.Receive, r.config.Power.Receive, airtime)
	if battery.Left > 0 {
		r.logEnergy(0)
	} else {
		r.logEnergy(trace.Depleted)
	}
}

// LogEnergy traces what is left in the node's battery, if it has one.
func (r *Radio) LogEnergy() {
	if r.node.Battery != nil {
		r.logEnergy(0)
	}
}

func (r *Radio) logEnergy(flags trace.Flags) {
	n := r.node
	if !n.Tracing.Movement {
		return
	}
	record := n.Records().Add()
	record.Kind, record.Time, record.Node, record.Out = trace.KindEnergy, n.Now(), n.ID, n.Tracing.Out
	record.Energy, record.Flags = n.Battery.Left, flags|trace.HasEnergy
}
