package trace

import "ns2go/trace/internal/number"

// appendNewEvent begins a line in the tagged format of "use-newtrace".
func (b *Batch) appendNewEvent(dst []byte, r *Record) []byte {
	var x, y, z float64
	if r.Flags&HasPosition != 0 {
		x, y, z = r.Position()
	}
	dst = number.AppendFixed(append(dst, eventLetters[r.Event], ' ', '-', 't', ' '), r.Time, 9)
	dst = field(append(dst, " -Hs"...), ' ', r.Node)
	dst = field(append(dst, " -Hd"...), ' ', r.NextHop)
	dst = field(append(dst, " -Ni"...), ' ', r.Node)
	dst = number.AppendFixed(append(dst, " -Nx "...), x, 2)
	dst = number.AppendFixed(append(dst, " -Ny "...), y, 2)
	dst = number.AppendFixed(append(dst, " -Nz "...), z, 2)
	if r.Flags&HasEnergy != 0 {
		dst = number.AppendFixed(append(dst, " -Ne "...), r.Energy, 6)
	} else {
		dst = append(dst, " -Ne -1.000000"...)
	}
	dst = appendName(append(dst, " -Nl "...), layerNames[r.Layer])
	return appendName(append(dst, " -Nw "...), b.reason(r))
}

func (b *Batch) appendNewPacket(dst []byte, r *Record) []byte {
	dst = hexField(append(dst, " -Ma"...), ' ', uint32(r.MACDuration))
	dst = hexField(append(dst, " -Md"...), ' ', uint32(r.MACDst))
	dst = hexField(append(dst, " -Ms"...), ' ', uint32(r.MACSrc))
	dst = hexField(append(dst, " -Mt"...), ' ', uint32(r.EtherType))
	if r.HasIP() {
		dst = field(field(append(dst, " -Is"...), ' ', r.Src), '.', r.SrcPort)
		dst = field(field(append(dst, " -Id"...), ' ', r.Dst), '.', r.DstPort)
		dst = b.appendType(append(dst, " -It "...), r)
		dst = field(append(dst, " -Il"...), ' ', r.Size)
		dst = field(append(dst, " -If"...), ' ', r.Flow)
		dst = field(append(dst, " -Ii"...), ' ', r.UID)
		dst = field(append(dst, " -Iv"...), ' ', r.TTL)
	}
	if r.Flags&HasTail != 0 {
		return b.appendText(append(dst, ' '), r)
	}
	switch r.Type {
	case TypeCBR, TypeTCP, TypeAck:
		dst = appendNewData(dst, r)
	case TypeARP:
		a := r.ARP()
		dst = append(append(dst, " -P arp -Po "...), a.operation()...)
		dst = field(append(dst, " -Pms"...), ' ', a.SenderMAC)
		dst = field(append(dst, " -Ps"...), ' ', a.Sender)
		dst = field(append(dst, " -Pmd"...), ' ', a.TargetMAC)
		dst = field(append(dst, " -Pd"...), ' ', a.Target)
	case TypeAODV, TypeAOMDV:
		dst = appendNewAODV(dst, r)
	case TypeDSR:
		dst = appendNewDSR(dst, r)
	}
	return append(dst, ' ')
}

func appendNewData(dst []byte, r *Record) []byte {
	d := r.Data()
	if r.Type == TypeCBR {
		dst = field(append(dst, " -Pn cbr -Pi"...), ' ', d.Seq)
	} else {
		dst = field(append(dst, " -Pn tcp -Ps"...), ' ', d.Seq)
		dst = field(append(dst, " -Pa"...), ' ', d.Ack)
	}
	dst = field(append(dst, " -Pf"...), ' ', d.Forwards)
	return field(append(dst, " -Po"...), ' ', d.Optimal)
}

func appendNewAODV(dst []byte, r *Record) []byte {
	a := r.AODV()
	if r.Type == TypeAODV {
		dst = append(dst, " -P aodv -Pt 0"...)
	} else {
		dst = append(dst, " -P aomdv -Pt 0"...)
	}
	dst = hexField(dst, 'x', uint32(a.Message))
	dst = field(append(dst, " -Ph"...), ' ', a.Hops)
	if a.Message == AODVRequest {
		dst = field(append(dst, " -Pb"...), ' ', a.BroadcastID)
	}
	dst = field(append(dst, " -Pd"...), ' ', a.Dst)
	dst = field(append(dst, " -Pds"...), ' ', a.DstSeq)
	if a.Message == AODVRequest {
		dst = field(append(dst, " -Ps"...), ' ', a.Src)
		dst = field(append(dst, " -Pss"...), ' ', a.SrcSeq)
	} else {
		dst = number.AppendFixed(append(dst, " -Pl "...), a.Lifetime, 6)
	}
	return append(append(dst, " -Pc "...), a.Message.String()...)
}

func appendNewDSR(dst []byte, r *Record) []byte {
	d := r.DSR()
	dst = field(append(dst, " -P dsr -Ph"...), ' ', int32(d.Addresses))
	dst = field(append(dst, " -Pq"...), ' ', bit(d.Request))
	dst = field(append(dst, " -Ps"...), ' ', d.RequestID)
	dst = field(append(dst, " -Pp"...), ' ', bit(d.Reply))
	dst = field(append(dst, " -Pn"...), ' ', d.RequestID)
	dst = field(append(dst, " -Pl"...), ' ', int32(d.ReplyLength))
	dst = field(append(dst, " -Pe"...), ' ', d.ReplyFrom)
	dst = field(append(dst, '-'), '>', d.ReplyTo)
	dst = field(append(dst, " -Pw"...), ' ', bit(d.Error))
	dst = field(append(dst, " -Pm"...), ' ', int32(d.Errors))
	dst = field(append(dst, " -Pc"...), ' ', d.Tell)
	dst = field(append(dst, " -Pb"...), ' ', d.LinkFrom)
	return field(append(dst, '-'), '>', d.LinkTo)
}
