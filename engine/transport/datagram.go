package transport

import (
	"fmt"

	"ns2go/engine"
	"ns2go/trace"
)

// A Message is a datagram as its receiver sees it.
type Message struct {
	From engine.Address
	Size int
	Text string
}

// A Mailbox takes the messages that reach an agent with no application.
type Mailbox interface {
	Arrived(m Message)
}

// datagrams is what UDP and Messenger share.
type datagrams struct {
	Endpoint
	Mailbox Mailbox // may be nil
	sent    int32
}

func (d *datagrams) newDatagram(size int32) *engine.Packet {
	p := d.NewPacket()
	p.Size = size
	HeaderOf(p).Datagram = d.sent
	d.sent++
	return p
}

func (d *datagrams) post(to engine.Address, size int, text string) {
	p := d.newDatagram(int32(size))
	p.Dst, p.Text, HeaderOf(p).HasText = to, text, true
	d.Transmit(p)
}

// fits reports whether size bytes go in one packet. ns-2 sends nothing otherwise.
func (d *datagrams) fits(size int) bool {
	if size < 0 || size > int(d.PacketSize) {
		d.node.Warn("message size", fmt.Sprintf("node %d did not send a message of %d bytes: its agent's packet size is %d",
			d.node.ID, size, d.PacketSize))
		return false
	}
	return true
}

func (d *datagrams) hand(p *engine.Packet) {
	if d.App == nil && d.Mailbox != nil {
		d.Mailbox.Arrived(Message{From: p.Src, Size: int(p.Size), Text: p.Text})
	}
}

// UDP sends what it is given at once, in packets of at most PacketSize bytes.
type UDP struct{ datagrams }

// NewUDP returns a UDP agent with ns-2's defaults.
func NewUDP(sim *engine.Simulation) *UDP {
	return &UDP{datagrams{Endpoint: NewEndpoint(sim, trace.TypeUDP, 1000)}}
}

// Send implements [Agent].
func (u *UDP) Send(bytes int) {
	if bytes < 0 {
		if u.node != nil {
			u.node.Warn("endless UDP", fmt.Sprintf("UDP on node %d sent nothing: FTP and other endless data need TCP", u.node.ID))
		}
		return
	}
	if !u.Ready() {
		return
	}
	for most := int(u.PacketSize); bytes > 0; bytes -= most {
		u.Transmit(u.newDatagram(int32(min(bytes, most))))
	}
	u.drained()
}

// SendText sends one packet of the given size that carries text.
func (u *UDP) SendText(size int, text string) {
	if !u.Ready() || !u.fits(size) {
		return
	}
	if size > 0 {
		u.post(u.Peer, size, text)
	}
	u.drained()
}

// Receive implements [engine.Receiver]. Only packets with text reach the Mailbox.
func (u *UDP) Receive(p *engine.Packet) {
	if HeaderOf(p).HasText {
		u.hand(p)
	}
	u.Free(p)
}

// A Messenger sends single packets of text to any address, broadcast included.
// It is ns-2's MessagePassing agent.
type Messenger struct{ datagrams }

// NewMessenger returns a Messenger with ns-2's defaults.
func NewMessenger(sim *engine.Simulation) *Messenger {
	return &Messenger{datagrams{Endpoint: NewEndpoint(sim, trace.TypeMessage, 1500)}}
}

// SendTo sends one packet of the given size that carries text.
func (m *Messenger) SendTo(to engine.Address, size int, text string) {
	if m.Ready() && m.fits(size) {
		m.post(to, size, text)
		m.drained()
	}
}

// Receive implements [engine.Receiver].
func (m *Messenger) Receive(p *engine.Packet) {
	m.hand(p)
	m.Free(p)
}
