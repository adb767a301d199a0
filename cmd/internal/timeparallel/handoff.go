package timeparallel

import (
	"context"
	"runtime"
	"sync"
)

// A maker makes pieces. It calls done, on the calling goroutine, as each is finished.
type maker interface {
	make(ctx context.Context, ids []pieceID, done func(pieceID) error) error
	close()
}

// handOff keeps each run in memory, paused at the end of its piece, so that its whole state, the
// script's included, is handed to the next segment in the next iteration.
type handOff struct {
	plan        *Plan
	folder      folder
	jobs        int
	iterations  int // at most
	figuresOnly bool

	ctx    context.Context
	stop   context.CancelFunc
	alive  sync.WaitGroup
	paused map[pieceID]chan struct{} // by the piece that comes next
	events chan handOffEvent
}

type handOffEvent struct {
	id     pieceID
	resume chan struct{} // nil if the run has ended
	err    error
}

func newHandOff(ctx context.Context, h *handOff) *handOff {
	h.ctx, h.stop = context.WithCancel(ctx)
	h.paused, h.events = map[pieceID]chan struct{}{}, make(chan handOffEvent, h.plan.segments()+1)
	return h
}

func (h *handOff) make(ctx context.Context, ids []pieceID, done func(pieceID) error) error {
	busy := 0
	fill := func() {
		for ; busy < h.jobs && len(ids) > 0; busy, ids = busy+1, ids[1:] {
			h.start(ids[0])
		}
	}
	for fill(); busy > 0; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case e := <-h.events:
			if e.err != nil {
				return e.err
			}
			if e.resume != nil {
				h.paused[pieceID{e.id.run, e.id.segment + 1}] = e.resume
			}
			busy--
			fill()
			if err := done(e.id); err != nil {
				return err
			}
		}
	}
	return nil
}

// start resumes the run that has reached a piece or, if there is none, begins one.
func (h *handOff) start(id pieceID) {
	if resume, ok := h.paused[id]; ok {
		delete(h.paused, id)
		close(resume)
		return
	}
	h.alive.Go(func() {
		runtime.LockOSThread() // so that the thread's time is the run's
		defer runtime.UnlockOSThread()
		began := threadSeconds()
		r := &run{
			plan: h.plan, folder: h.folder, id: id, figuresOnly: h.figuresOnly,
			lastSegment: min(id.run+h.iterations, h.plan.segments()) - 1,
			cpu:         func() float64 { return threadSeconds() - began },
		}
		wanted := true
		r.pause = func() bool {
			resume := make(chan struct{})
			h.events <- handOffEvent{id: id, resume: resume}
			select {
			case <-resume:
				id = r.id
			case <-h.ctx.Done():
				wanted = false
			}
			return wanted
		}
		if err := r.simulate(h.ctx); wanted {
			h.events <- handOffEvent{id: id, err: err}
		}
	})
}

func (h *handOff) close() {
	h.stop()
	h.alive.Wait()
}
