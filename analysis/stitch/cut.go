// Package stitch makes one trace out of runs that each simulated part of the time, and measures
// how far its figures are from those of a sequential run.
//
// A packet belongs to the segment in which it first appears, and takes all its lines with it, even
// those after the segment's end. So a packet in flight at a boundary is counted once, and every
// receive has its send. Lines that follow no one packet, such as AODV's own messages, RTS frames
// and movement, belong to the segment of their time.
//
// A [Cutter] takes a segment's [Piece] out of a run, and a [Joiner] puts pieces together.
package stitch

import (
	"bytes"
	"io"
	"math"

	"ns2go/analysis"
	"ns2go/trace"
)

// A Piece describes the text that a Cutter wrote.
type Piece struct {
	// Body is the bytes of the lines before the segment's end. The rest is the tail.
	Body int64 `json:"body_bytes"`
	// LowestID and HighestID bound the ids of the piece's packets. Without any, HighestID is -1.
	LowestID  int32 `json:"lowest_id"`
	HighestID int32 `json:"highest_id"`
	// TypeOfZero is the type of the packet whose id is 0, if the piece has one. It tells that
	// packet's lines from those that show 0 for want of an id.
	TypeOfZero string `json:"type_of_zero,omitempty"`
	Totals     Totals `json:"totals"`
}

// A Cutter is a trace.Sink that keeps what belongs to one segment.
type Cutter struct {
	// FirstID marks packets with lower ids as older than the segment. It is needed only if the
	// Cutter is not given the records before the segment's start.
	FirstID int32

	start, end float64
	piece      Piece
	owners     owners
	kept       trace.Batch
	inTail     bool
	metrics    *analysis.Accumulator
	text       *trace.TextWriter
	written    countingWriter
}

// NewCutter returns a Cutter for the segment [start, end). It writes the piece to w as an ns-2
// trace or, if w is nil, only measures it.
func NewCutter(start, end float64, w io.Writer) *Cutter {
	c := &Cutter{start: start, end: end, metrics: analysis.New(analysis.Options{}), owners: owners{}}
	c.piece.LowestID, c.piece.HighestID = math.MaxInt32, -1
	if w != nil {
		c.written.w = w
		c.text = trace.NewTextWriter(&c.written)
	}
	return c
}

// WriteBatch takes the next records of the run.
func (c *Cutter) WriteBatch(b *trace.Batch) error {
	for i := range b.Records {
		r := &b.Records[i]
		if r.Time >= c.end && !c.inTail {
			if err := c.endBody(); err != nil {
				return err
			}
		}
		if c.owns(b, r) {
			c.kept.Append(b, r)
		}
	}
	return c.pass()
}

// Close finishes the text and describes it.
func (c *Cutter) Close() (Piece, error) {
	err := c.Flush()
	if !c.inTail {
		c.piece.Body = c.written.bytes
	}
	c.piece.Totals = TotalsOf(c.metrics.Result().Metrics)
	return c.piece, err
}

// Flush writes out the lines so far.
func (c *Cutter) Flush() error {
	if err := c.pass(); err != nil || c.text == nil {
		return err
	}
	return c.text.Flush()
}

func (c *Cutter) endBody() error {
	err := c.Flush()
	c.inTail, c.piece.Body = true, c.written.bytes
	return err
}

func (c *Cutter) pass() error {
	defer c.kept.Reset()
	c.metrics.Add(&c.kept)
	if c.text == nil {
		return nil
	}
	return c.text.WriteBatch(&c.kept)
}

func (c *Cutter) owns(b *trace.Batch, r *trace.Record) bool {
	within := r.Time >= c.start && !c.inTail
	switch {
	case !hasIdentity(r):
		return within
	case r.UID < c.FirstID:
		return false
	case within && c.owners.claim(r.UID):
		c.piece.LowestID, c.piece.HighestID = min(c.piece.LowestID, r.UID), max(c.piece.HighestID, r.UID)
		if r.UID == 0 {
			c.piece.TypeOfZero = b.TypeName(r)
		}
		return true
	}
	return !within && c.owners.holds(r.UID)
}

// hasIdentity reports whether a record's id names one packet. Most routing protocols leave it 0.
func hasIdentity(r *trace.Record) bool {
	const routerPort = 255
	return r.HasIP() && (r.UID > 0 || r.UID == 0 && (r.DstPort != routerPort || r.Type == trace.TypeMessage))
}

// owners has two bits for each packet id, 64 ids to an entry.
type owners map[int32]struct{ seen, owned uint64 }

// claim makes a packet the segment's if it is new, and reports whether it is the segment's.
func (o owners) claim(id int32) bool { return o.see(id, true) }

// holds reports whether a packet is the segment's, and keeps it from being claimed later.
func (o owners) holds(id int32) bool { return o.see(id, false) }

func (o owners) see(id int32, claim bool) bool {
	group, bit := o[id>>6], uint64(1)<<(id&63)
	if group.seen&bit == 0 {
		group.seen |= bit
		if claim {
			group.owned |= bit
		}
		o[id>>6] = group
	}
	return group.owned&bit != 0
}

type countingWriter struct {
	w     io.Writer
	bytes int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.bytes += int64(n)
	return n, err
}

// hasType reports whether a packet line is of the named type.
func hasType(line []byte, name string) bool { return bytes.Contains(line, []byte(" "+name+" ")) }
