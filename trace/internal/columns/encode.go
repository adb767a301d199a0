package columns

import (
	"math"
	"unicode/utf8"

	"ns2go/trace"
	"ns2go/trace/internal/number"
)

var styleFlags = [...]struct {
	style int32
	flag  trace.Flags
}{
	{styleNewFormat, trace.NewFormat}, {styleCRLF, trace.CRLF}, {styleNoNewline, trace.NoNewline},
	{styleVerbatim, trace.Verbatim}, {styleTail, trace.HasTail}, {styleDepleted, trace.Depleted},
}

// Append adds a row for a record of b to a table that is not Full. The row
// holds what the record's line shows, so a run and its converted text trace
// give the same rows.
func (t *Table) Append(b *trace.Batch, record *trace.Record) {
	trimmed := *record
	trimmed.Trim()
	r := &trimmed
	t.row = t.Len
	t.Len++

	units, fits := number.ToDecimal(r.Time, TimePlaces)
	if fits && r.Flags&trace.Untimed == 0 {
		t.putFloat(colTime, number.FromDecimal(units, TimePlaces))
	}
	var line []byte // needed only if the column cannot give back the time, even its sign
	if (!fits || units == 0 && math.Signbit(r.Time)) && r.Kind != trace.KindText && r.Flags&trace.Verbatim == 0 {
		bare := *r
		bare.Flags |= trace.NoNewline
		line = b.AppendLine(nil, &bare)
		r.Flags |= trace.Verbatim
	}
	t.putString(colKind, kindNames[r.Kind])
	if r.Kind != trace.KindText || r.Node != -1 {
		t.putInt(colNode, r.Node)
	}
	t.putStyle(r)
	t.putGauges(r)
	if r.IsPacket() {
		t.putPacket(b, r)
	}
	if r.Kind == trace.KindText || r.Flags&(trace.Verbatim|trace.HasTail) != 0 {
		text := line
		if text == nil {
			text = b.Text(r)
		}
		t.textSize += len(text)
		if utf8.Valid(text) {
			t.putString(colText, string(text))
		} else {
			t.putString(colTextBytes, string(text))
		}
	}
}

func (t *Table) putStyle(r *trace.Record) {
	var style int32
	for _, s := range &styleFlags {
		if r.Flags&s.flag != 0 {
			style |= s.style
		}
	}
	if r.Type == trace.TypeOtherMAC {
		style |= styleNoIP
	}
	t.putInt(colStyle, style)
}

func (t *Table) putGauges(r *trace.Record) {
	if r.Flags&trace.HasEnergy != 0 {
		t.putFloat(colEnergy, r.Energy)
	}
	if r.Flags&trace.HasPosition != 0 {
		x, y, z := r.Position()
		t.putFloat(colX, x)
		t.putFloat(colY, y)
		t.putFloat(colZ, z)
	}
	if r.Flags&trace.HasSpent != 0 {
		s := r.Spent()
		t.putFloat(colEnergyIdle, s.Idle)
		t.putFloat(colEnergySleep, s.Sleep)
		t.putFloat(colEnergyTransmit, s.Transmit)
		t.putFloat(colEnergyReceive, s.Receive)
	}
	if r.Kind == trace.KindMovement {
		c := r.Course()
		t.putFloat(colDestX, c.X)
		t.putFloat(colDestY, c.Y)
		t.putFloat(colSpeed, c.Speed)
	}
}

// putName stores a name from a trace. One that is not UTF-8, which readers
// refuse in a string column, is only ever on a Verbatim record.
func (t *Table) putName(c id, name string) {
	if !utf8.ValidString(name) {
		name = string([]rune(name))
	}
	t.putString(c, name)
}

func (t *Table) putPacket(b *trace.Batch, r *trace.Record) {
	isNew, wired := r.Flags&trace.NewFormat != 0, r.Kind == trace.KindWired
	if r.Event != trace.NoEvent {
		t.putString(colEvent, r.Event.String())
	}
	t.putName(colType, b.TypeName(r))
	if r.HasIP() || !isNew {
		t.putInt(colUID, r.UID)
		t.putInt(colSize, r.Size)
	}
	if r.HasIP() || isNew {
		t.putInt(colNextHop, r.NextHop)
	}
	if r.HasIP() {
		t.putInt(colSrc, r.Src)
		t.putInt(colSrcPort, r.SrcPort)
		t.putInt(colDst, r.Dst)
		t.putInt(colDstPort, r.DstPort)
		if wired || isNew {
			t.putInt(colFlow, r.Flow)
		}
	}
	if wired {
		t.putWired(r)
	} else {
		t.putWireless(b, r)
	}
}

func (t *Table) putWired(r *trace.Record) {
	if r.Marks != 0 {
		t.putString(colMarks, r.Marks.String())
	}
	d := r.Data()
	if d.Seq != -1 {
		t.putInt(colSeq, d.Seq)
	}
	if r.Flags&trace.ShowTCPHeader != 0 {
		t.putInt(colAck, d.Ack)
		t.putInt(colTCPFlags, d.TCPFlags)
		t.putInt(colTCPHeaderLength, d.HeaderLength)
		t.putInt(colTCPSACKLength, d.SACKLength)
	}
}

func (t *Table) putWireless(b *trace.Batch, r *trace.Record) {
	if r.Layer != trace.NoLayer {
		t.putString(colLayer, r.Layer.String())
	}
	if r.Reason != trace.NoReason {
		t.putName(colReason, b.ReasonName(r))
	}
	if r.Layer != trace.LayerPHY || r.Flags&trace.NewFormat != 0 {
		t.putInt(colMACSrc, r.MACSrc)
		t.putInt(colMACDst, r.MACDst)
		t.putInt(colMACDuration, int32(r.MACDuration))
		t.putInt(colEtherType, int32(r.EtherType))
	}
	if r.HasIP() {
		t.putInt(colTTL, r.TTL)
	}
	if r.Flags&trace.HasTail != 0 {
		return
	}
	switch r.Type {
	case trace.TypeCBR, trace.TypeTCP, trace.TypeAck:
		d := r.Data()
		t.putInt(colSeq, d.Seq)
		if r.Type != trace.TypeCBR {
			t.putInt(colAck, d.Ack)
		}
		t.putInt(colForwards, d.Forwards)
		t.putInt(colOptimal, d.Optimal)
	case trace.TypeARP:
		t.putARP(r.ARP())
	case trace.TypeAODV, trace.TypeAOMDV:
		t.putAODV(r)
	case trace.TypeDSR:
		t.putDSR(r.DSR())
	}
}

func (t *Table) putARP(a trace.ARP) {
	if a.Reply {
		t.putString(colARPOperation, "REPLY")
	} else {
		t.putString(colARPOperation, "REQUEST")
	}
	t.putInt(colARPSenderMAC, a.SenderMAC)
	t.putInt(colARPSender, a.Sender)
	t.putInt(colARPTargetMAC, a.TargetMAC)
	t.putInt(colARPTarget, a.Target)
}

func (t *Table) putAODV(r *trace.Record) {
	a := r.AODV()
	t.putString(colAODVMessage, a.Message.String())
	t.putInt(colAODVHops, a.Hops)
	t.putInt(colAODVDst, a.Dst)
	t.putInt(colAODVDstSeq, a.DstSeq)
	if a.Message == trace.AODVRequest {
		t.putInt(colAODVBroadcastID, a.BroadcastID)
		t.putInt(colAODVSrc, a.Src)
		t.putInt(colAODVSrcSeq, a.SrcSeq)
		return
	}
	t.putFloat(colAODVLifetime, a.Lifetime)
	if r.Type == trace.TypeAOMDV && r.Flags&trace.NewFormat == 0 {
		t.putInt(colAODVBroadcastID, a.BroadcastID)
		t.putInt(colAODVFirstHop, a.FirstHop)
	}
}

func (t *Table) putDSR(d trace.DSR) {
	t.putInt(colDSRAddresses, int32(d.Addresses))
	t.putBool(colDSRRequest, d.Request)
	t.putInt(colDSRRequestID, d.RequestID)
	t.putBool(colDSRReply, d.Reply)
	t.putInt(colDSRReplyLength, int32(d.ReplyLength))
	t.putInt(colDSRReplyFrom, d.ReplyFrom)
	t.putInt(colDSRReplyTo, d.ReplyTo)
	t.putBool(colDSRError, d.Error)
	t.putInt(colDSRErrors, int32(d.Errors))
	t.putInt(colDSRTell, d.Tell)
	t.putInt(colDSRLinkFrom, d.LinkFrom)
	t.putInt(colDSRLinkTo, d.LinkTo)
}
