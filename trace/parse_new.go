package trace

// tagged reads a three-letter tag with the blank before it, such as " -Hs", and its integer.
func (p *lineParser) tagged(tag string) int32 {
	p.expectTag(tag)
	return p.int(' ')
}

// expectTag compares a tag of four bytes without a call, whether or not it is a constant.
func (p *lineParser) expectTag(tag string) {
	if [4]byte(p.text[p.at:]) != [4]byte([]byte(tag)) {
		p.failed = true
		return
	}
	p.at += 4
}

func (p *lineParser) newEvent(r *Record) {
	r.Kind, r.Flags = KindWireless, NewFormat
	r.Time = p.float()
	r.Node, r.NextHop = p.tagged(" -Hs"), p.tagged(" -Hd")
	p.within(p.tagged(" -Ni"), r.Node, r.Node)
	p.expect(" -Nx ")
	x := p.float()
	p.expect(" -Ny ")
	y := p.float()
	p.expect(" -Nz ")
	r.SetPosition(x, y, p.float())
	p.expect(" -Ne ")
	if p.accept("-1.00000") {
		p.expect("0")
	} else {
		r.Energy = p.float()
		r.Flags |= HasEnergy
	}
	p.expect(" -Nl ")
	r.Layer = p.layer()
	if !p.accept(" -Nw ---") {
		p.expect(" -Nw ")
		r.Reason = p.dropReason()
	}
}

func (p *lineParser) newPacket(r *Record) {
	p.expect(" -Ma")
	r.MACDuration = p.hex16(' ')
	p.expect(" -Md")
	r.MACDst = p.hex(' ')
	p.expect(" -Ms")
	r.MACSrc = p.hex(' ')
	p.expect(" -Mt")
	r.EtherType = p.hex16(' ')

	switch {
	case p.accept(" -Is"):
		r.Src, r.SrcPort = p.int(' '), p.int('.')
		r.Dst, r.DstPort = p.tagged(" -Id"), p.int('.')
		p.expect(" -It ")
		r.Type = p.packetType()
		r.Size, r.Flow, r.UID, r.TTL = p.tagged(" -Il"), p.tagged(" -If"), p.tagged(" -Ii"), p.tagged(" -Iv")
		p.failed = p.failed || !r.HasIP()
	case string(p.text[p.at:p.at+8]) == " -P arp ":
		r.Type = TypeARP
	default:
		r.Type = TypeMAC
		p.failed = p.failed || !p.atEnd() // an IP header may follow something unknown
		return
	}
	if p.skipsProtocol(r) {
		p.rest()
	} else if !p.failed {
		start := p.at
		if p.text[start] == ' ' {
			start++
		}
		p.newProtocol(r)
		p.finish(r, start)
	}
}

func (p *lineParser) newProtocol(r *Record) {
	switch r.Type {
	case TypeCBR:
		p.expect(" -Pn cbr")
		r.SetData(Data{Seq: p.tagged(" -Pi"), Forwards: p.tagged(" -Pf"), Optimal: p.tagged(" -Po")})
	case TypeTCP, TypeAck:
		p.expect(" -Pn tcp")
		r.SetData(Data{Seq: p.tagged(" -Ps"), Ack: p.tagged(" -Pa"), Forwards: p.tagged(" -Pf"), Optimal: p.tagged(" -Po")})
	case TypeARP:
		p.expect(" -P arp -Po ")
		r.SetARP(ARP{p.arpReply(), p.intAfter(" -Pms"), p.tagged(" -Ps"), p.intAfter(" -Pmd"), p.tagged(" -Pd")})
	case TypeAODV, TypeAOMDV:
		p.newAODV(r)
	case TypeDSR:
		p.newDSR(r)
	}
}

func (p *lineParser) intAfter(literal string) int32 {
	p.expect(literal)
	return p.int(' ')
}

func (p *lineParser) newAODV(r *Record) {
	if r.Type == TypeAODV {
		p.expect(" -P aodv")
	} else {
		p.expect(" -P aomdv")
	}
	p.expect(" -Pt 0")
	a := AODV{Message: p.aodvMessage(), Hops: p.tagged(" -Ph")}
	if a.Message == AODVRequest {
		a.BroadcastID = p.tagged(" -Pb")
	}
	a.Dst, a.DstSeq = p.tagged(" -Pd"), p.intAfter(" -Pds")
	if a.Message == AODVRequest {
		a.Src, a.SrcSeq = p.tagged(" -Ps"), p.intAfter(" -Pss")
	} else {
		a.Lifetime = p.floatAfter(" -Pl ")
	}
	p.expect(" -Pc ")
	p.expect(a.Message.String())
	r.SetAODV(a)
}

func (p *lineParser) newDSR(r *Record) {
	p.expect(" -P dsr")
	d := DSR{Addresses: p.short(p.tagged(" -Ph"))}
	p.expect(" -Pq")
	d.Request, d.RequestID = p.flag(' '), p.tagged(" -Ps")
	p.expect(" -Pp")
	d.Reply = p.flag(' ')
	p.within(p.tagged(" -Pn"), d.RequestID, d.RequestID)
	d.ReplyLength = p.short(p.tagged(" -Pl"))
	p.expect(" -Pe")
	d.ReplyFrom, d.ReplyTo = p.link(' ')
	p.expect(" -Pw")
	d.Error, d.Errors, d.Tell = p.flag(' '), p.short(p.tagged(" -Pm")), p.tagged(" -Pc")
	p.expect(" -Pb")
	d.LinkFrom, d.LinkTo = p.link(' ')
	r.SetDSR(d)
}
