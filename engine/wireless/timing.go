package wireless

// Frame sizes in bytes, without the PLCP preamble and header.
const (
	dataOverhead = 34
	rtsSize      = 20
	replySize    = 14 // a CTS or an ACK
)

// maxPropagation is what a timeout allows for each crossing of the air.
const maxPropagation = 2e-6

// timing is what follows from a MACConfig. Each sum keeps ns-2's order of additions.
type timing struct {
	plcpBytes  int32
	plcpTime   float64
	difs, eifs float64
	rts, reply float64 // airtimes
}

func newTiming(c *MACConfig) timing {
	t := timing{plcpBytes: int32((c.PreambleBits + c.PLCPHeaderBits) / 8)}
	t.plcpTime = float64(8*t.plcpBytes) / c.PLCPRate
	t.difs = c.SIFS + float64(2*c.SlotTime)
	t.eifs = c.SIFS + t.difs + float64(8*(t.plcpBytes+replySize))/c.PLCPRate
	t.rts = t.airtime(t.plcpBytes+rtsSize, c.BasicRate)
	t.reply = t.airtime(t.plcpBytes+replySize, c.BasicRate)
	return t
}

// airtime is for a frame whose size includes the PLCP bytes.
func (t *timing) airtime(size int32, rate float64) float64 {
	return t.plcpTime + float64(8*int64(size-t.plcpBytes))/rate
}

// overhead returns the bytes that the MAC adds to a packet.
func (t *timing) overhead() int32 { return t.plcpBytes + dataOverhead }

// micros rounds to the 16-bit duration field, which wraps past 65 ms as in ns-2.
func micros(seconds float64) uint16 {
	return uint16(int64(float64(seconds*1e6) + 0.5))
}

func seconds(micros uint16) float64 { return float64(float64(micros) * 1e-6) }
