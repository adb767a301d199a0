package links

import (
	"errors"
	"fmt"

	"ns2go/compat/internal/world"
	"ns2go/engine"
	"ns2go/engine/wired"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// A receiverSource is the payload of an object that can be given packets, an agent for instance.
type receiverSource interface {
	Receiver() engine.Receiver
}

// A connector is the payload of an object that passes packets on to a target.
type connector interface {
	receiverSource
	target() engine.Receiver
	setTarget(engine.Receiver)
}

// A dropper is a connector that may give packets to a drop target instead.
type dropper interface {
	dropTarget() *engine.Receiver
}

// A joint is a fixed part of a link: what leads to it, and the point that follows it.
type joint struct {
	link  *wired.Link
	inlet engine.Receiver
	point wired.Point
}

func (j *joint) Receiver() engine.Receiver   { return j.inlet }
func (j *joint) target() engine.Receiver     { return j.link.First(j.point) }
func (j *joint) setTarget(r engine.Receiver) { j.link.Divert(j.point, r) }

type relay interface {
	wired.Stage
	Next() engine.Receiver
}

// A stage is a part that is inserted in a link.
type stage struct{ relay }

func (s stage) Receiver() engine.Receiver   { return s.relay }
func (s stage) target() engine.Receiver     { return s.Next() }
func (s stage) setTarget(r engine.Receiver) { s.SetNext(r) }

func (s *site) defineConnectors() {
	s.Define("Connector", world.Methods{
		"target ?object?": world.On(func(c connector, args values) (*tcl.Value, error) {
			if len(args) == 0 {
				return s.handleOf(c.target()), nil
			}
			r, err := s.receiver(args[0])
			if err != nil {
				return nil, err
			}
			if leadsTo(r, c.Receiver()) {
				return nil, loopError()
			}
			c.setTarget(r)
			return nil, nil
		}),
		"drop-target ?object?": s.dropTarget,
		"reset":                world.Nothing,
	}).Defaults("debug_", "false").Constructor(func(self *otcl.Object, _ values) error {
		self.Payload = stage{wired.NewTap(s.Sim, 0, -1, -1)} // with no output it only passes packets on
		return nil
	})
	s.family("TTLChecker", "Connector")
	s.family("DelayLink", "Connector").Defaults("bandwidth_", "1.5Mb", "delay_", "100ms", "avoidReordering_", "false")
	for _, class := range []string{"TTLChecker", "DelayLink"} {
		s.Objects.Class(class).Constructor(func(*otcl.Object, values) error {
			return world.Unsupported("a "+class+" outside a link", "use simplex-link or duplex-link")
		})
	}
}

func loopError() error { return errors.New("that would pass packets round in a loop for ever") }

// leadsTo reports whether packets given to r reach goal without time passing in a queue.
func leadsTo(r, goal engine.Receiver) bool {
	for r != goal {
		next, ok := r.(interface{ Next() engine.Receiver })
		if !ok {
			return false
		}
		r = next.Next()
	}
	return true
}

func (s *site) dropTarget(self *otcl.Object, args values) (*tcl.Value, error) {
	d, drops := self.Payload.(dropper)
	if _, fixed := self.Payload.(*joint); fixed {
		return nil, world.Unsupported("drop-target on a "+self.Class().Name(), "its drops go where the link's do")
	}
	if !drops {
		return nil, nil
	}
	if len(args) == 0 {
		return s.handleOf(*d.dropTarget()), nil
	}
	r, err := s.receiver(args[0])
	if err != nil {
		return nil, err
	}
	if c, ok := d.(connector); ok && leadsTo(r, c.Receiver()) {
		return nil, loopError()
	}
	*d.dropTarget() = r
	return nil, nil
}

// receiver returns what takes the packets that are given to an object.
func (s *site) receiver(handle *tcl.Value) (engine.Receiver, error) {
	object := s.Objects.Object(handle.String())
	if object == nil {
		return nil, fmt.Errorf("no such object %s", handle)
	}
	var r engine.Receiver
	switch payload := object.Payload.(type) {
	case receiverSource:
		r = payload.Receiver()
	case engine.Receiver:
		r = payload
	}
	if r == nil {
		return nil, fmt.Errorf("%s is a %s that cannot take packets", handle, object.Class().Name())
	}
	s.handles[r] = object
	return r, nil
}

// foreign is the payload of a receiver that the script has no other name for.
type foreign struct{ r engine.Receiver }

func (f foreign) Receiver() engine.Receiver { return f.r }

// handleOf returns the object for a receiver, and makes one if there is none.
func (s *site) handleOf(r engine.Receiver) *tcl.Value {
	if r == nil {
		return nil
	}
	if s.handles[r] == nil {
		if middle, ok := r.(relay); ok {
			s.handles[r] = s.part("Connector", stage{middle})
		} else {
			s.handles[r] = s.part("Connector", foreign{r})
		}
	}
	return s.handles[r].Value()
}

// insert puts the object that handle names at a point of the link.
func (s *site) insert(l *link, at wired.Point, handle *tcl.Value) (connector, error) {
	c, err := otcl.Payload[connector](s.Objects, handle, "a connector")
	if err != nil {
		return nil, err
	}
	r, err := s.receiver(handle)
	if err != nil {
		return nil, err
	}
	if leadsTo(l.First(at), r) {
		return nil, fmt.Errorf("%s is on this link already", handle)
	}
	c.setTarget(l.First(at))
	l.Divert(at, r)
	return c, nil
}
