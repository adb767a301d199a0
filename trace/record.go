// Package trace defines the one typed record that describes everything a
// simulation reports, and writes and reads it as ns-2's text and nam formats.
//
// A producer fills records in place in a [Batch]; a [Sink] consumes batches; a
// [Pipeline] joins the two across goroutines. Package trace/tracefile opens and
// creates traces in every stored form, Parquet and Arrow included.
package trace

// A Record is one line of a trace. It holds no pointers; whatever has no fixed
// size lives in the Batch that holds the record, so copy a record between
// batches with [Batch.Append].
type Record struct {
	Time float64 // seconds

	// Energy is the joules left, when Flags has HasEnergy and in a KindEnergy record.
	Energy float64

	// Node is where the event happened: on a wired link, the link's source.
	// It is -1 for text that belongs to no node.
	Node int32
	// NextHop is the next hop as routing left it (-1 for broadcast, -2 for
	// undecided) or, on a wired link, the link's far end.
	NextHop int32

	UID  int32 // the packet's unique id
	Size int32 // bytes
	Flow int32

	Src, SrcPort int32
	Dst, DstPort int32
	TTL          int32

	MACSrc, MACDst int32  // transmitter and receiver; -1 is broadcast
	MACDuration    uint16 // microseconds
	EtherType      uint16 // ns-2 shows 0 for RTS, CTS and ACK

	// Out is the output that gets the record as a trace line and Nam the one
	// that gets it as nam lines. Either may be NoOutput.
	Out, Nam Output

	Flags    Flags
	Kind     Kind
	Event    Event
	Layer    Layer
	Reason   Reason
	Type     PacketType
	Marks    Marks
	namColor uint8 // 1 + the EnergyLevel that nam is to be told of, or 0

	extra  uint32     // 1 + offset of the record's entry in the batch's arena, or 0
	header [8]int32   // protocol fields, laid out by the accessors in headers.go
	gauges [4]float64 // a position or the energy spent: no format shows both
}

// An Output names a destination of records, usually a file that a script opened.
type Output uint16

const (
	// NoOutput sends a record nowhere.
	NoOutput Output = 0
	// MainOutput is the Out of every record that is read from a file.
	MainOutput Output = 1
)

// Kind says which fields of a Record apply.
type Kind uint8

const (
	// KindText is text with no typed fields but Time and Node: a script's own
	// output, a protocol's log line, or a line that was not understood.
	KindText Kind = iota
	// KindWireless is a packet event at a mobile node.
	KindWireless
	// KindWired is a packet event on a link.
	KindWired
	// KindMovement is an M line: Node, Position and Course.
	KindMovement
	// KindEnergy is an N line: Node and Energy.
	KindEnergy
)

// Flags say which optional fields a Record has and how its line is spelt.
type Flags uint16

const (
	// NewFormat selects the tagged wireless format of "use-newtrace".
	NewFormat Flags = 1 << iota
	// HasEnergy says that the node has an energy model and Energy is set.
	HasEnergy
	// HasPosition is set by SetPosition.
	HasPosition
	// HasSpent is set by SetSpent.
	HasSpent
	// ShowTCPHeader adds the four columns of "show_tcphdr_" to a wired line.
	ShowTCPHeader
	// Depleted marks the KindEnergy record of a node that has run out, which
	// ns-2 spells "-e 0 ".
	Depleted
	// NoNewline says that no line end follows the record.
	NoNewline
	// CRLF says that the line ends in a carriage return and a line feed.
	CRLF
	// Verbatim says that Batch.Text is the whole line and is written in place
	// of the typed fields, which cannot reproduce it.
	Verbatim
	// HasTail says that Batch.Text stands in place of the protocol's fields,
	// which are unknown.
	HasTail
	// Untimed marks text that was read from a file and shows no time of its
	// own. Time is that of the record before it.
	Untimed

	templated // the arena entry is a template and its arguments
)

// Marks are the flag letters of a wired line.
type Marks uint8

// The marks, in the order of their columns "CP-AEFN".
const (
	MarkECNEcho          Marks = 1 << 0 // C
	MarkPriority         Marks = 1 << 1 // P
	MarkCongestionAction Marks = 1 << 3 // A
	MarkCongestion       Marks = 1 << 4 // E
	MarkFastStart        Marks = 1 << 5 // F
	MarkECNCapable       Marks = 1 << 6 // N
)

// IsPacket reports whether the record is a wireless or wired packet event.
func (r *Record) IsPacket() bool { return r.Kind == KindWireless || r.Kind == KindWired }

// HasIP reports whether the record's line shows addresses and ports.
func (r *Record) HasIP() bool {
	return r.Kind == KindWired || r.Kind == KindWireless && !r.Type.IsMAC() && r.Type != TypeARP
}

// SetPosition records where the node is. Only new-format lines and movement
// records show a position. It replaces what SetSpent stored.
func (r *Record) SetPosition(x, y, z float64) {
	r.gauges[0], r.gauges[1], r.gauges[2], r.gauges[3] = x, y, z, 0
	r.Flags = r.Flags&^HasSpent | HasPosition
}

// Position returns where the node is, if Flags has HasPosition.
func (r *Record) Position() (x, y, z float64) { return r.gauges[0], r.gauges[1], r.gauges[2] }

// Spent is the energy, in joules, that a node has used in each state of its radio.
type Spent struct{ Idle, Sleep, Transmit, Receive float64 }

// SetSpent records the energy used so far. Only old-format lines show it. It
// replaces what SetPosition stored.
func (r *Record) SetSpent(s Spent) {
	r.gauges[0], r.gauges[1], r.gauges[2], r.gauges[3] = s.Idle, s.Sleep, s.Transmit, s.Receive
	r.Flags = r.Flags&^HasPosition | HasSpent
}

// Spent returns the energy used so far, if Flags has HasSpent.
func (r *Record) Spent() Spent { return Spent{r.gauges[0], r.gauges[1], r.gauges[2], r.gauges[3]} }

// EnergyLevel is the colour in which nam draws a node with an energy model.
type EnergyLevel uint8

// The zero value is the level at which a node starts.
const (
	EnergyHigh   EnergyLevel = iota // green
	EnergyMedium                    // yellow
	EnergyLow                       // red
	EnergyNone                      // black
)

// ShowEnergyLevel makes the record's nam lines recolour the node if level
// differs from *shown, and then updates *shown. ns-2 remembers the colour
// separately at each trace point, so keep one variable for each. Call it after
// Event, Layer and Dst are set.
func (r *Record) ShowEnergyLevel(shown *EnergyLevel, level EnergyLevel) {
	if *shown != level && !r.hiddenFromNam() {
		*shown = level
		r.namColor = uint8(level) + 1
	}
}

// hiddenFromNam reports a unicast arrival at a router, which nam is not shown.
func (r *Record) hiddenFromNam() bool {
	return r.Event == Receive && r.Layer == LayerRouter && r.Dst != -1
}
