package dsr

import (
	"ns2go/engine"
	"ns2go/trace"
)

// The classes of packet, most urgent first.
const (
	routingClass = iota
	mediaClass
	ackClass
	bulkClass
	classes
)

// classLimit is fixed: ns-2's CMUPriQueue ignores -ifqLen.
const classLimit = 50

// A Queue is the interface queue that DSR is meant to run with, ns-2's CMUPriQueue. It serves
// routing packets, audio and video, TCP acknowledgements and all others in that order, and holds
// 50 of each class.
type Queue struct {
	node    *engine.Node
	classes [classes]engine.PacketQueue
}

// NewQueue returns an empty queue that traces its drops at node.
func NewQueue(node *engine.Node) *Queue { return &Queue{node: node} }

func classOf(t trace.PacketType) int {
	switch t {
	case trace.TypeDSR, trace.TypeAODV, trace.TypeMessage:
		return routingClass
	case trace.TypeAudio, trace.TypeVideo:
		return mediaClass
	case trace.TypeAck:
		return ackClass
	}
	return bulkClass
}

// Enqueue implements engine.InterfaceQueue.
func (q *Queue) Enqueue(p *engine.Packet) {
	if class := &q.classes[classOf(p.Type)]; class.Len() < classLimit {
		class.PushBack(p)
	} else {
		q.node.Drop(engine.QueueDrop, trace.ReasonQueueFull, p)
	}
}

// Dequeue implements engine.InterfaceQueue.
func (q *Queue) Dequeue() *engine.Packet {
	for i := range q.classes {
		if p := q.classes[i].PopFront(); p != nil {
			return p
		}
	}
	return nil
}

// TakeVia implements engine.InterfaceQueue.
func (q *Queue) TakeVia(nextHop int32) *engine.Packet {
	for i := range q.classes {
		if p := q.classes[i].TakeVia(nextHop); p != nil {
			return p
		}
	}
	return nil
}

// Len implements engine.InterfaceQueue.
func (q *Queue) Len() int {
	total := 0
	for i := range q.classes {
		total += q.classes[i].Len()
	}
	return total
}

// Reset implements engine.InterfaceQueue.
func (q *Queue) Reset() {
	for p := q.Dequeue(); p != nil; p = q.Dequeue() {
		q.node.Drop(engine.QueueDrop, trace.ReasonEnd, p)
	}
}
