package trace

import "io"

// writeSize is how much text gathers before it is written: enough to make the
// system call cheap, little enough to stay in the cache.
const writeSize = 128 << 10

// A TextWriter is a Sink that writes records as an ns-2 trace. It leaves out
// those whose Out is NoOutput. After an error it writes nothing more and keeps
// returning that error.
type TextWriter struct {
	w    io.Writer
	text []byte
	err  error
}

// NewTextWriter returns a buffered writer to w. Call Flush after the last batch.
func NewTextWriter(w io.Writer) *TextWriter { return &TextWriter{w: w} }

// WriteBatch formats the records of b.
func (t *TextWriter) WriteBatch(b *Batch) error {
	for i := range b.Records {
		if r := &b.Records[i]; r.Out != NoOutput {
			t.keep(b.AppendLine(t.text, r))
		}
	}
	return t.err
}

// keep takes back the buffer with whole lines appended to it.
func (t *TextWriter) keep(text []byte) {
	t.text = text
	if len(text) >= writeSize {
		_ = t.Flush() // kept in t.err
	}
}

// Flush writes what is buffered.
func (t *TextWriter) Flush() error {
	if t.err == nil && len(t.text) > 0 {
		var n int
		if n, t.err = t.w.Write(t.text); t.err == nil && n < len(t.text) {
			t.err = io.ErrShortWrite
		}
	}
	t.text = t.text[:0]
	return t.err
}

// outputTable is the Sink that sends each record's trace and nam lines to their
// outputs. Its index is the Output; an entry is nil if that has no text.
type outputTable []*TextWriter

func (table *outputTable) WriteBatch(b *Batch) error {
	writers := *table
	for i := range b.Records {
		r := &b.Records[i]
		if t := writers.writer(r.Out); t != nil {
			t.keep(b.AppendLine(t.text, r))
		}
		if t := writers.writer(r.Nam); t != nil {
			t.keep(b.AppendNam(t.text, r))
		}
	}
	for _, t := range writers {
		if t != nil && t.err != nil {
			return t.err
		}
	}
	return nil
}

func (table outputTable) writer(out Output) *TextWriter {
	if int(out) < len(table) {
		return table[out]
	}
	return nil
}
