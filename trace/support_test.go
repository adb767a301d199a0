package trace

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

// sample is a line of each shape that ns-2.35 writes.
func sample(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("../testdata/trace/v1.tr")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func readAll(text string, options ReadOptions) (*Batch, *TextReader, error) {
	var all Batch
	reader := NewTextReader(strings.NewReader(text), options)
	for {
		b, err := reader.ReadBatch()
		if errors.Is(err, io.EOF) {
			return &all, reader, nil
		}
		if err == nil {
			err = all.WriteBatch(b)
		}
		if err != nil {
			return &all, reader, err
		}
	}
}

func mustRead(t testing.TB, text string, options ReadOptions) (*Batch, *TextReader) {
	t.Helper()
	b, reader, err := readAll(text, options)
	if err != nil {
		t.Fatal(err)
	}
	return b, reader
}

func written(b *Batch) string {
	var text bytes.Buffer
	w := NewTextWriter(&text)
	if err := errors.Join(w.WriteBatch(b), w.Flush()); err != nil {
		panic(err)
	}
	return text.String()
}
