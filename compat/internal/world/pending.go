package world

import (
	"errors"
	"io"

	"ns2go/trace"
)

// pendingPipeline stands in until trace.Pipeline exists.
type pendingPipeline struct{ batch trace.Batch }

func newPendingPipeline() *pendingPipeline                { return &pendingPipeline{} }
func (p *pendingPipeline) Batch() *trace.Batch            { return &p.batch }
func (*pendingPipeline) NewOutput(io.Writer) trace.Output { return 1 }
func (*pendingPipeline) Attach(trace.Sink, trace.Output)  {}
func (*pendingPipeline) Flush() error                     { return nil }
func (*pendingPipeline) CloseOutput(trace.Output) error   { return nil }
func (*pendingPipeline) Close() error                     { return errors.New("traces are not written yet") }
