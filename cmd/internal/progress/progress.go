// Package progress shows how far long work has come, on a terminal only.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

const (
	// patience is how long work may take before a bar appears.
	patience = 500 * time.Millisecond
	refresh  = 150 * time.Millisecond
)

// A Bar is a progress bar with the time left. Its methods may be called from
// any goroutine, and do nothing on a nil Bar. Set and Add are one atomic
// operation each.
type Bar struct {
	current, total atomic.Int64
	stop, stopped  chan struct{}
	once           sync.Once
}

// New returns a bar that appears on w if the work lasts and is erased by Done.
// It returns nil unless w is a terminal. With a total of 0, for unknown, the
// bar shows the time taken instead.
func New(w io.Writer, label string, total int64) *Bar {
	if !IsTerminal(w) {
		return nil
	}
	return start(w, label, total, patience)
}

// IsTerminal reports whether w is a terminal that can redraw a line.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" {
		return false
	}
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

func start(w io.Writer, label string, total int64, delay time.Duration) *Bar {
	b := &Bar{stop: make(chan struct{}), stopped: make(chan struct{})}
	b.total.Store(total)
	began := time.Now()
	go func() {
		defer close(b.stopped)
		select {
		case <-b.stop:
		case <-time.After(delay):
			b.draw(w, label, began)
		}
	}()
	return b
}

func (b *Bar) draw(w io.Writer, label string, began time.Time) {
	container := mpb.New(mpb.WithOutput(w), mpb.WithWidth(40), mpb.WithAutoRefresh(), mpb.WithRefreshRate(refresh))
	bar := container.AddBar(0,
		mpb.PrependDecorators(decor.Name(label, decor.WCSyncSpaceR)),
		mpb.AppendDecorators(decor.Any(func(s decor.Statistics) string {
			return status(s.Current, s.Total, time.Since(began))
		})))
	ticker := time.NewTicker(refresh)
	defer ticker.Stop()
	for {
		total := b.total.Load()
		bar.SetTotal(total, false)
		bar.SetCurrent(min(b.current.Load(), total))
		select {
		case <-ticker.C:
		case <-b.stop:
			bar.Abort(true)
			container.Wait()
			return
		}
	}
}

// Set says how much of the total is done.
func (b *Bar) Set(done int64) {
	if b != nil {
		b.current.Store(done)
	}
}

// Add says that n more is done.
func (b *Bar) Add(n int64) {
	if b != nil {
		b.current.Add(n)
	}
}

// SetTotal changes the total.
func (b *Bar) SetTotal(total int64) {
	if b != nil {
		b.total.Store(total)
	}
}

// Done erases the bar. Call it before writing anything else to the terminal.
func (b *Bar) Done() {
	if b != nil {
		b.once.Do(func() { close(b.stop) })
		<-b.stopped
	}
}

func status(done, total int64, taken time.Duration) string {
	if done <= 0 || total <= 0 {
		return taken.Round(time.Second).String()
	}
	share := float64(done) / float64(total)
	left := time.Duration(min(float64(taken)*(1-share)/share, float64(1000*time.Hour)))
	return fmt.Sprintf("%3.0f%%  %s left", 100*share, left.Round(time.Second))
}
