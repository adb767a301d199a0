package trace

import "ns2go/trace/internal/number"

// appendOldEvent begins a line in the positional format of the CMU extensions.
func (b *Batch) appendOldEvent(dst []byte, r *Record) []byte {
	letter := eventLetters[r.Event]
	if r.Event == Drop {
		letter = 'D'
	}
	dst = number.AppendFixed(append(dst, letter, ' '), r.Time, 9)
	dst = field(append(dst, ' '), '_', r.Node)
	dst = appendName(append(dst, "_ "...), layerNames[r.Layer])
	if r.Reason == NoReason {
		return append(dst, "  ---"...)
	}
	reason := b.reason(r)
	return append(append(dst, "     "[min(len(reason), 4):]...), reason...)
}

func (b *Batch) appendOldPacket(dst []byte, r *Record) []byte {
	dst = field(dst, ' ', r.UID)
	dst = b.appendType(append(dst, ' '), r)
	dst = append(field(dst, ' ', r.Size), ' ')

	if r.Layer != LayerPHY {
		dst = hexField(dst, '[', uint32(r.MACDuration))
		dst = hexField(dst, ' ', uint32(r.MACDst))
		dst = hexField(dst, ' ', uint32(r.MACSrc))
		dst = append(hexField(dst, ' ', uint32(r.EtherType)), "] "...)
		if r.Flags&HasEnergy != 0 {
			dst = appendOldEnergy(dst, r)
		}
	}
	if r.HasIP() {
		dst = field(field(append(dst, "------- "...), '[', r.Src), ':', r.SrcPort)
		dst = field(field(dst, ' ', r.Dst), ':', r.DstPort)
		dst = field(dst, ' ', r.TTL)
		dst = append(field(dst, ' ', max(r.NextHop, 0)), "] "...)
	}
	if r.Flags&HasTail != 0 {
		return b.appendText(dst, r)
	}
	switch r.Type {
	case TypeCBR, TypeTCP, TypeAck:
		d := r.Data()
		dst = field(dst, '[', d.Seq)
		if r.Type != TypeCBR {
			dst = field(dst, ' ', d.Ack)
		}
		return field(field(append(dst, ']'), ' ', d.Forwards), ' ', d.Optimal)
	case TypeARP:
		a := r.ARP()
		dst = append(append(dst, "------- ["...), a.operation()...)
		dst = field(field(dst, ' ', a.SenderMAC), '/', a.Sender)
		dst = field(field(dst, ' ', a.TargetMAC), '/', a.Target)
		return append(dst, ']')
	case TypeAODV, TypeAOMDV:
		return appendOldAODV(dst, r)
	case TypeDSR:
		return appendOldDSR(dst, r)
	}
	return dst
}

func (a ARP) operation() string {
	if a.Reply {
		return "REPLY"
	}
	return "REQUEST"
}

// appendOldEnergy leaves out the energy spent if the record has none, as
// earlier releases of ns-2 did.
func appendOldEnergy(dst []byte, r *Record) []byte {
	dst = number.AppendFixed(append(dst, "[energy "...), r.Energy, 6)
	if r.Flags&HasSpent != 0 {
		s := r.Spent()
		dst = number.AppendFixed(append(dst, " ei "...), s.Idle, 3)
		dst = number.AppendFixed(append(dst, " es "...), s.Sleep, 3)
		dst = number.AppendFixed(append(dst, " et "...), s.Transmit, 3)
		dst = number.AppendFixed(append(dst, " er "...), s.Receive, 3)
	}
	return append(dst, "] "...)
}

func appendOldAODV(dst []byte, r *Record) []byte {
	a := r.AODV()
	dst = hexField(append(dst, "[0"...), 'x', uint32(a.Message))
	dst = field(dst, ' ', a.Hops)
	if a.Message == AODVRequest {
		dst = field(dst, ' ', a.BroadcastID)
		dst = field(field(append(dst, ' '), '[', a.Dst), ' ', a.DstSeq)
		dst = field(field(append(dst, "] "...), '[', a.Src), ' ', a.SrcSeq)
		return append(dst, "]] (REQUEST)"...)
	}
	dst = field(field(append(dst, ' '), '[', a.Dst), ' ', a.DstSeq)
	dst = number.AppendFixed(append(dst, "] "...), a.Lifetime, 6)
	dst = append(append(append(dst, "] ("...), a.Message.String()...), ')')
	if r.Type == TypeAOMDV {
		dst = append(field(field(append(dst, ' '), '[', a.BroadcastID), ' ', a.FirstHop), ']')
	}
	return dst
}

func appendOldDSR(dst []byte, r *Record) []byte {
	d := r.DSR()
	dst = number.AppendInt(dst, int64(d.Addresses))
	dst = field(field(append(dst, ' '), '[', bit(d.Request)), ' ', d.RequestID)
	dst = field(field(append(dst, "] "...), '[', bit(d.Reply)), ' ', d.RequestID)
	dst = field(dst, ' ', int32(d.ReplyLength))
	dst = field(append(field(dst, ' ', d.ReplyFrom), '-'), '>', d.ReplyTo)
	dst = field(field(append(dst, "] "...), '[', bit(d.Error)), ' ', int32(d.Errors))
	dst = field(dst, ' ', d.Tell)
	dst = field(append(field(dst, ' ', d.LinkFrom), '-'), '>', d.LinkTo)
	return append(dst, ']')
}
