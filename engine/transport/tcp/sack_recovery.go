package tcp

import "ns2go/engine/transport"

type sackPhase uint8

const (
	flowing    sackPhase = iota
	repairing            // the estimate of the flight, not the window, limits sending
	restarting           // after a timeout, until new data is acknowledged
)

// A sackRecovery is what a SACK sender knows of its losses and has done about them.
type sackRecovery struct {
	phase      sackPhase
	board      scoreboard
	inFlight   int
	sawPartial bool
	nextForced int // the first segment that ResendOnPartial has not resent
}

// learn reports whether a duplicate tells of data not known to have arrived. Only
// those count, so against a sink without SACK every loss ends in a timeout.
func (r *sackRecovery) learn(acked int, h *transport.Header) bool {
	return r.phase != restarting && r.board.record(acked, h)
}

// begin starts the repair with the first lost segment, which the caller resends.
func (r *sackRecovery) begin(lost, inFlight int) {
	r.phase, r.inFlight = repairing, inFlight
	r.board.resent(lost)
}

// abandon gives the repair up for a timeout.
func (r *sackRecovery) abandon() {
	r.phase = restarting
	r.board.forget()
}

// firstPartial notes a partial acknowledgement, and reports whether it is the first.
func (r *sackRecovery) firstPartial() bool {
	first := !r.sawPartial
	r.sawPartial = true
	return first
}

// toForce returns the next missing segment that has not been forced out.
func (r *sackRecovery) toForce(acked int) int {
	seq, _ := r.board.firstMissing(max(r.nextForced, acked+1))
	return seq
}

func (r *sackRecovery) forced(seq int) {
	r.board.resent(seq)
	r.nextForced = seq + 1
}
