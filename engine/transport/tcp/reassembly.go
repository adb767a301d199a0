package tcp

import (
	"slices"

	"ns2go/engine/transport"
)

// reassembly records which segments have arrived.
type reassembly struct {
	sizes   []int32 // a ring, by sequence number; zero for a missing segment
	next    int     // the first that is missing
	highest int
}

func newReassembly() reassembly { return reassembly{sizes: make([]int32, 64)} }

func (r *reassembly) reset() {
	clear(r.sizes)
	r.next, r.highest = 0, 0
}

func (r *reassembly) slot(seq int) *int32 { return &r.sizes[seq&(len(r.sizes)-1)] }

func (r *reassembly) has(seq int) bool { return seq < r.next || seq <= r.highest && *r.slot(seq) != 0 }

// add records a segment and returns the bytes that are now newly in order.
func (r *reassembly) add(seq int, size int32) (bytes int32) {
	if seq < r.next {
		return 0
	}
	for seq+2-r.next >= len(r.sizes) {
		r.widen()
	}
	for r.highest < seq {
		r.highest++
		*r.slot(r.highest + 1) = 0
	}
	*r.slot(seq) = size
	for ; *r.slot(r.next) != 0; r.next++ {
		bytes += *r.slot(r.next)
	}
	return bytes
}

func (r *reassembly) widen() {
	old := *r
	r.sizes = make([]int32, 2*len(old.sizes))
	for seq := r.next; seq <= r.highest; seq++ {
		*r.slot(seq) = *old.slot(seq)
	}
}

// runAround returns the unbroken run of arrived segments that holds seq.
func (r *reassembly) runAround(seq int) transport.Block {
	start, end := seq, seq
	for end <= r.highest && *r.slot(end) != 0 {
		end++
	}
	if seq < r.next {
		start = 0
	}
	for start > r.next && *r.slot(start - 1) != 0 {
		start--
	}
	return transport.Block{Start: int32(start), End: int32(end)}
}

// blockSize is what a SACK block adds to an acknowledgement, in bytes.
const blockSize = 8

// addBlocks reports the run that holds the new segment, then those reported most
// recently (RFC 2018).
func (k *Sink) addBlocks(h *transport.Header, in arrival) {
	room := min(k.MaxBlocks, transport.MaxBlocks)
	report := func(b transport.Block) {
		h.Blocks[h.BlockCount] = b
		h.BlockCount++
	}
	hasGap := k.arrived.next <= k.arrived.highest
	if !hasGap && len(k.reported) > 0 {
		k.reported = k.reported[:0]
		return
	}
	if room <= 0 || !hasGap && !in.duplicate {
		return
	}
	if k.ReportDuplicates && in.duplicate {
		if report(transport.Block{Start: int32(in.seq), End: int32(in.seq) + 1}); room == 1 {
			return
		}
	}
	run, beyondGap := k.arrived.runAround(in.seq), in.seq >= k.arrived.next
	if beyondGap {
		report(run)
	}
	for i := 0; i < len(k.reported) && int(h.BlockCount) < room && int(k.reported[i].End) <= k.arrived.highest+1; {
		if old := k.reported[i]; run.Start <= old.Start && old.End <= run.End {
			k.reported = slices.Delete(k.reported, i, i+1)
		} else {
			report(old)
			i++
		}
	}
	if beyondGap {
		k.reported = slices.Insert(k.reported[:min(len(k.reported), room-1)], 0, run)
	}
}
