package trace

import "math"

// The accessors below share Record.header. Which one applies follows from the
// record's Kind and Type; the others return nonsense.

// Data holds the protocol fields of wireless cbr, tcp and ack packets, and of
// every wired packet.
type Data struct {
	// Seq is the sequence number. Wired lines show -1 for types that have none.
	Seq int32
	// Ack is TCP's acknowledgement field, which one-way TCP leaves at 0.
	Ack int32
	// Forwards counts the hops so far and Optimal is God's shortest path. Wireless only.
	Forwards, Optimal int32
	// TCPFlags, HeaderLength and SACKLength appear, with Ack, on wired lines that have ShowTCPHeader.
	TCPFlags, HeaderLength, SACKLength int32
}

// SetData stores the fields of a data packet.
func (r *Record) SetData(d Data) {
	r.setHeader(d.Seq, d.Ack, d.Forwards, d.Optimal, d.TCPFlags, d.HeaderLength, d.SACKLength, 0)
}

// Data returns the fields of a data packet.
func (r *Record) Data() Data {
	h := &r.header
	return Data{h[0], h[1], h[2], h[3], h[4], h[5], h[6]}
}

// HasData reports whether Data applies to the record.
func (r *Record) HasData() bool {
	return r.Kind == KindWired ||
		r.Kind == KindWireless && r.Flags&HasTail == 0 && (r.Type == TypeCBR || r.Type == TypeTCP || r.Type == TypeAck)
}

// ARP holds the fields of an ARP packet.
type ARP struct {
	Reply             bool
	SenderMAC, Sender int32
	TargetMAC, Target int32
}

// SetARP stores the fields of an ARP packet.
func (r *Record) SetARP(a ARP) {
	r.setHeader(bit(a.Reply), a.SenderMAC, a.Sender, a.TargetMAC, a.Target, 0, 0, 0)
}

// ARP returns the fields of an ARP packet.
func (r *Record) ARP() ARP {
	h := &r.header
	return ARP{h[0] != 0, h[1], h[2], h[3], h[4]}
}

// AODVMessage is the type code of an AODV or AOMDV packet.
type AODVMessage uint8

// The codes that traces show.
const (
	AODVHello   AODVMessage = 0x01
	AODVRequest AODVMessage = 0x02
	AODVReply   AODVMessage = 0x04
	AODVError   AODVMessage = 0x08
)

// String returns the word that ns-2 prints for the message.
func (m AODVMessage) String() string {
	switch m {
	case AODVRequest:
		return "REQUEST"
	case AODVReply:
		return "REPLY"
	case AODVError:
		return "ERROR"
	}
	return "HELLO"
}

// AODV holds the fields of an AODV or AOMDV packet. ns-2 prints an error
// message through the layout of a reply, so for one Hops, Dst, DstSeq and
// Lifetime are whatever lies at those places.
type AODV struct {
	Message     AODVMessage
	Hops        int32
	Dst, DstSeq int32
	BroadcastID int32   // requests, and every AOMDV message
	Src, SrcSeq int32   // requests only
	Lifetime    float64 // all but requests
	FirstHop    int32   // AOMDV, all but requests
}

// SetAODV stores the fields of an AODV or AOMDV packet.
func (r *Record) SetAODV(a AODV) {
	r.setHeader(int32(a.Message), a.Hops, a.Dst, a.DstSeq, a.BroadcastID, a.Src, a.SrcSeq, a.FirstHop)
	if a.Message != AODVRequest {
		r.setHeaderFloat(5, a.Lifetime)
	}
}

// AODV returns the fields of an AODV or AOMDV packet.
func (r *Record) AODV() AODV {
	h := &r.header
	a := AODV{Message: AODVMessage(h[0]), Hops: h[1], Dst: h[2], DstSeq: h[3], BroadcastID: h[4], FirstHop: h[7]}
	if a.Message == AODVRequest {
		a.Src, a.SrcSeq = h[5], h[6]
	} else {
		a.Lifetime = r.headerFloat(5)
	}
	return a
}

// DSR holds the fields of a DSR packet.
type DSR struct {
	Request, Reply, Error bool

	Addresses   int16 // length of the source route
	ReplyLength int16
	Errors      int16 // how many broken links are reported
	RequestID   int32

	ReplyFrom, ReplyTo int32 // first and last address of the route in a reply
	// Tell is who is to hear of the last broken link, which ran from LinkFrom to LinkTo.
	Tell, LinkFrom, LinkTo int32
}

// SetDSR stores the fields of a DSR packet.
func (r *Record) SetDSR(d DSR) {
	r.setHeader(
		int32(d.Addresses)<<16|bit(d.Request)|bit(d.Reply)<<1|bit(d.Error)<<2,
		int32(d.ReplyLength)<<16|int32(uint16(d.Errors)),
		d.RequestID, d.ReplyFrom, d.ReplyTo, d.Tell, d.LinkFrom, d.LinkTo,
	)
}

// DSR returns the fields of a DSR packet.
func (r *Record) DSR() DSR {
	h := &r.header
	return DSR{
		Request: h[0]&1 != 0, Reply: h[0]&2 != 0, Error: h[0]&4 != 0,
		Addresses: int16(h[0] >> 16), ReplyLength: int16(h[1] >> 16), Errors: int16(h[1]),
		RequestID: h[2], ReplyFrom: h[3], ReplyTo: h[4], Tell: h[5], LinkFrom: h[6], LinkTo: h[7],
	}
}

// Course is where a node is heading, and at how many metres a second.
type Course struct{ X, Y, Speed float64 }

// SetCourse stores the destination and speed of a KindMovement record.
func (r *Record) SetCourse(c Course) {
	r.setHeaderFloat(0, c.X)
	r.setHeaderFloat(2, c.Y)
	r.setHeaderFloat(4, c.Speed)
}

// Course returns the destination and speed of a KindMovement record.
func (r *Record) Course() Course { return Course{r.headerFloat(0), r.headerFloat(2), r.headerFloat(4)} }

// setHeader stores word by word. An array literal is built on the stack and
// copied with wider loads, which stalls the processor.
func (r *Record) setHeader(a, b, c, d, e, f, g, h int32) {
	w := &r.header
	w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7] = a, b, c, d, e, f, g, h
}

func (r *Record) setHeaderFloat(i int, v float64) {
	bits := math.Float64bits(v)
	r.header[i], r.header[i+1] = int32(bits), int32(bits>>32)
}

func (r *Record) headerFloat(i int) float64 {
	return math.Float64frombits(uint64(uint32(r.header[i])) | uint64(r.header[i+1])<<32)
}

func bit(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
