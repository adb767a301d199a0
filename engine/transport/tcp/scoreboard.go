package tcp

import (
	"slices"

	"ns2go/engine/transport"
)

// A scoreboard is the sender's picture of what the sink holds beyond the
// cumulative acknowledgement.
type scoreboard struct {
	held   []transport.Block // ascending, with a gap between any two
	floor  int32             // everything below it has arrived
	cursor int32             // holes below it have been resent
}

func (b *scoreboard) forget() { b.held, b.cursor = b.held[:0], 0 }

func (b *scoreboard) resent(seq int) { b.cursor = max(b.cursor, int32(seq)+1) }

// record adds an acknowledgement, and reports whether the picture changed.
func (b *scoreboard) record(acked int, h *transport.Header) (changed bool) {
	if b.floor <= int32(acked) {
		b.floor, changed = int32(acked)+1, len(b.held) > 0
		b.held = slices.DeleteFunc(b.held, func(old transport.Block) bool { return old.End <= b.floor })
		if len(b.held) > 0 {
			b.held[0].Start = max(b.held[0].Start, b.floor)
		}
	}
	for _, block := range h.Blocks[:h.BlockCount] {
		changed = b.add(block) || changed
	}
	return changed
}

func (b *scoreboard) add(block transport.Block) (changed bool) {
	first := 0
	for first < len(b.held) && b.held[first].End < block.Start {
		first++
	}
	merged, end := block, first
	for ; end < len(b.held) && b.held[end].Start <= block.End; end++ {
		merged = transport.Block{Start: min(merged.Start, b.held[end].Start), End: max(merged.End, b.held[end].End)}
	}
	if end > first && b.held[first] == block {
		return false
	}
	changed = end == first || merged != b.held[first]
	b.held = slices.Replace(b.held, first, end, merged)
	if merged.Start <= b.floor {
		// A duplicate SACK lowers the floor in ns-2, until the next record.
		b.floor = merged.End
	}
	return changed
}

// firstMissing returns the first segment from seq on that is not held, and
// whether any above it is.
func (b *scoreboard) firstMissing(seq int) (missing int, isHole bool) {
	for _, block := range b.held {
		if seq < int(block.Start) {
			return seq, true
		}
		seq = max(seq, int(block.End))
	}
	return seq, false
}

// nextHole returns the first hole that has not been resent. As in ns-2, segment 0
// never counts as one.
func (b *scoreboard) nextHole() (seq int, ok bool) {
	b.cursor = max(b.cursor, b.floor)
	seq, ok = b.firstMissing(int(b.cursor))
	if !ok || seq == 0 {
		return 0, false
	}
	b.cursor = int32(seq)
	return seq, true
}
