package progress

import (
	"bytes"
	"os"
	"sync"
	"testing"
	"time"
)

func TestSilentOffATerminal(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	defer w.Close()
	bar := New(w, "work", 10)
	if bar != nil || New(&bytes.Buffer{}, "work", 10) != nil {
		t.Error("got a bar for something that is not a terminal")
	}
	bar.Set(5)
	bar.Done()
}

// screen reports when the wanted text has been drawn.
type screen struct {
	want []byte
	seen func()
}

func (s screen) Write(p []byte) (int, error) {
	if bytes.Contains(p, s.want) {
		s.seen()
	}
	return len(p), nil
}

func TestDrawsTheShareDone(t *testing.T) {
	drawn := make(chan struct{})
	bar := start(screen{[]byte("25%"), sync.OnceFunc(func() { close(drawn) })}, "work", 8, 0)
	bar.Set(1)
	bar.Add(1)
	select {
	case <-drawn:
	case <-time.After(time.Minute):
		t.Error("the bar never showed 25%")
	}
	bar.Done()
	bar.Done()
}

func TestStatus(t *testing.T) {
	if got := status(1, 4, 30*time.Second); got != " 25%  1m30s left" {
		t.Errorf("with a total: %q", got)
	}
	if got := status(1, 0, 30*time.Second); got != "30s" {
		t.Errorf("with no total: %q", got)
	}
}
