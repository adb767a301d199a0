package engine

import (
	"unsafe"

	"ns2go/trace"
)

// Special node addresses.
const (
	Broadcast int32 = -1
	NoNode    int32 = -2
)

// RouterPort is the port on which routing protocols talk to each other.
const RouterPort int32 = 255

// An Address names an agent.
type Address struct {
	Node, Port int32
}

// HopKind says how the link layer finds the receiver of a packet.
type HopKind uint8

// The ways to name a next hop.
const (
	ToDestination HopKind = iota // resolve Dst.Node; NextHop is ignored
	ToNode                       // resolve NextHop
	ToHardware                   // NextHop is already a MAC address
)

// MACHeader is the part of an 802.11 header that the simulation reads.
type MACHeader struct {
	Airtime               float64 // seconds
	Receiver, Transmitter int32
	Duration              uint16 // microseconds for which others must keep quiet
	EtherType             uint16
	Sequence              uint16
}

// A Packet has one owner at a time, who passes it on or frees it.
type Packet struct {
	Created  float64
	ID       int32
	Size     int32
	Src, Dst Address
	TTL      int32
	Flow     int32
	Priority int32

	// Seq and Ack are the transport's numbers, as traces show them.
	Seq, Ack int32

	NextHop, PrevHop int32
	Forwards         int32 // wireless hops so far
	ShortestPath     int32 // hops from source to destination when sent, if the script says
	Holders          int32 // receivers that still share this frame
	MAC              MACHeader

	Type     trace.PacketType
	Marks    trace.Marks
	HopKind  HopKind
	Salvages uint8
	Corrupt  bool
	// ReportFailure asks the link layer to call Router.LinkFailed if the next hop does not answer.
	ReportFailure bool

	transport [8]uint64
	routing   [20]uint64

	// Data and Text are payloads of any length. Data is copied with the packet, and keeps its
	// capacity when the packet is reused, so appending to it seldom allocates.
	Data []int32
	Text string
}

// TransportHeader views the packet's transport area as a T. It is zero in a new packet.
//
// Protocols share two fixed areas so that a packet stays small, is copied as a value, and need not
// know them. T must hold no pointers, and fit in 64 bytes.
func TransportHeader[T any](p *Packet) *T {
	return overlay[T](p.transport[:])
}

// RoutingHeader is TransportHeader for routing protocols and ARP, with room for 160 bytes.
func RoutingHeader[T any](p *Packet) *T {
	return overlay[T](p.routing[:])
}

func overlay[T any](area []uint64) *T {
	var header T
	if unsafe.Sizeof(header) > uintptr(8*len(area)) {
		panic("engine: header is larger than its area")
	}
	return (*T)(unsafe.Pointer(&area[0]))
}

// BlankPacket returns a zeroed packet that has no next hop and takes no packet id.
func (n *Node) BlankPacket() *Packet {
	p := n.sim.takePacket()
	data := p.Data[:0]
	*p = Packet{}
	p.NextHop, p.Data = NoNode, data
	return p
}

// NewPacket returns a blank packet with the next id, created now.
func (n *Node) NewPacket() *Packet {
	p := n.BlankPacket()
	p.ID, p.Created = n.NextPacketID(), n.Now()
	return p
}

// Copy returns a packet equal to p that shares nothing with it.
func (n *Node) Copy(p *Packet) *Packet {
	c := n.sim.takePacket()
	data := c.Data[:0]
	*c = *p
	c.Data = append(data, p.Data...)
	return c
}

// Free gives a packet back for reuse.
func (n *Node) Free(p *Packet) {
	n.sim.spare = append(n.sim.spare, p)
}

func (s *Simulation) takePacket() *Packet {
	last := len(s.spare) - 1
	if last < 0 {
		return new(Packet)
	}
	p := s.spare[last]
	s.spare = s.spare[:last]
	return p
}
