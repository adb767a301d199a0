package trace

// Event is what happened to a packet.
type Event uint8

const (
	NoEvent Event = iota
	// Send is "s".
	Send
	// Receive is "r".
	Receive
	// Drop is "D" in the old wireless format and "d" elsewhere.
	Drop
	// Forward is "f": a send at router level by a node that is not the packet's source.
	Forward
	// Enqueue is "+".
	Enqueue
	// Dequeue is "-". Its nam lines include the hop that follows.
	Dequeue
	// Hop is "h".
	Hop
	// EarlyDrop is "e", which RED queues may trace.
	EarlyDrop
	// EndOfTransmission is "x".
	EndOfTransmission
	// Collision is "c", which LANs may trace.
	Collision
)

const eventLetters = "?srdf+-hexc"

var eventNames = [...]string{"", "send", "receive", "drop", "forward", "enqueue", "dequeue", "hop", "early_drop", "end_of_transmission", "collision"}

// String returns the event as a lower-case word, such as "send".
func (e Event) String() string { return nameOf(eventNames[:], e) }

// ParseEvent is the inverse of Event.String.
func ParseEvent(name string) (Event, bool) { return valueOf[Event](eventNames[:], name) }

// Layer is the level of a mobile node at which an event was traced.
type Layer uint8

// The layers. Wired events have NoLayer.
const (
	NoLayer        Layer = iota
	LayerAgent           // AGT
	LayerRouter          // RTR
	LayerQueue           // IFQ
	LayerMAC             // MAC
	LayerPHY             // PHY
	LayerTransport       // TRP
)

var layerNames = [...]string{"", "AGT", "RTR", "IFQ", "MAC", "PHY", "TRP"}

// String returns the layer as ns-2 spells it.
func (l Layer) String() string { return nameOf(layerNames[:], l) }

// ParseLayer is the inverse of Layer.String.
func ParseLayer(name string) (Layer, bool) { return valueOf[Layer](layerNames[:], name) }

// Reason is why a packet was dropped.
type Reason uint8

// The reasons, with ns-2's spelling.
const (
	NoReason            Reason = iota // ---
	ReasonEnd                         // END
	ReasonCollision                   // COL
	ReasonDuplicate                   // DUP
	ReasonError                       // ERR
	ReasonRetries                     // RET
	ReasonState                       // STA
	ReasonBusy                        // BSY
	ReasonDestination                 // DST
	ReasonSleep                       // SLP
	ReasonNoRoute                     // NRTE
	ReasonLoop                        // LOOP
	ReasonTTL                         // TTL
	ReasonQueueFull                   // IFQ
	ReasonTimeout                     // TOUT
	ReasonCallback                    // CBK
	ReasonSalvage                     // SAL
	ReasonARP                         // ARP
	ReasonFilter                      // FIL
	ReasonOutsideSubnet               // OUT
	ReasonUnspecified                 // XXX
	ReasonHello                       // HELO
	ReasonRouteExpired                // REXP
	// ReasonOther is any other; Batch.ReasonName has its spelling.
	ReasonOther
)

var reasonNames = [...]string{
	"---", "END", "COL", "DUP", "ERR", "RET", "STA", "BSY", "DST", "SLP", "NRTE",
	"LOOP", "TTL", "IFQ", "TOUT", "CBK", "SAL", "ARP", "FIL", "OUT", "XXX", "HELO", "REXP",
}

// String returns the reason as ns-2 spells it.
func (r Reason) String() string { return nameOf(reasonNames[:], r) }

// ParseReason is the inverse of Reason.String; it gives ReasonOther for a name it does not know.
func ParseReason(name string) Reason {
	if r, ok := valueOf[Reason](reasonNames[:], name); ok {
		return r
	}
	return ReasonOther
}

// PacketType is ns-2's packet type, with 802.11 control frames told apart.
type PacketType uint8

// The packet types, with ns-2's spelling. As in ns-2, the zero value is TCP.
const (
	TypeTCP       PacketType = iota // tcp
	TypeUDP                         // udp
	TypeCBR                         // cbr
	TypeAck                         // ack: a TCP acknowledgement
	TypeMessage                     // message: DSDV and Agent/MessagePassing
	TypeARP                         // ARP
	TypeAODV                        // AODV
	TypeAOMDV                       // AOMDV
	TypeDSR                         // DSR
	TypeRTS                         // RTS
	TypeCTS                         // CTS
	TypeMACAck                      // ACK
	TypeMAC                         // MAC: a control frame in the new format, which does not say which
	TypeExp                         // exp
	TypePareto                      // pareto
	TypePing                        // ping
	TypeDV                          // rtProtoDV
	TypeLS                          // rtProtoLS
	TypeTelnet                      // telnet
	TypeFTP                         // ftp
	TypeHTTP                        // http
	TypeRTP                         // rtp
	TypeRTCP                        // rtcp
	TypeAudio                       // audio
	TypeVideo                       // video
	TypeTORA                        // TORA
	TypeIMEP                        // IMEP
	TypeUndefined                   // undefined
	// TypeOtherMAC is any other frame with no IP header, such as a beacon;
	// Batch.TypeName has its spelling.
	TypeOtherMAC
	// TypeOther is any other; Batch.TypeName has its spelling.
	TypeOther
)

var typeNames = [...]string{
	"tcp", "udp", "cbr", "ack", "message", "ARP", "AODV", "AOMDV", "DSR", "RTS", "CTS", "ACK", "MAC",
	"exp", "pareto", "ping", "rtProtoDV", "rtProtoLS", "telnet", "ftp", "http", "rtp", "rtcp",
	"audio", "video", "TORA", "IMEP", "undefined",
}

// String returns the type as ns-2 spells it.
func (t PacketType) String() string { return nameOf(typeNames[:], t) }

// IsMAC reports whether the packet is a MAC frame that carries no network packet.
func (t PacketType) IsMAC() bool { return t >= TypeRTS && t <= TypeMAC || t == TypeOtherMAC }

// ParsePacketType is the inverse of PacketType.String; it gives TypeOther for a name it does not know.
func ParsePacketType(name string) PacketType {
	if t, ok := valueOf[PacketType](typeNames[:], name); ok {
		return t
	}
	return TypeOther
}

func nameOf[T ~uint8](names []string, v T) string {
	if int(v) < len(names) {
		return names[v]
	}
	return "other"
}

func valueOf[T ~uint8](names []string, name string) (T, bool) {
	for i, n := range names {
		if n == name {
			return T(i), true
		}
	}
	return 0, false
}
