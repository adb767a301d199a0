package core

import (
	"ns2go/compat/internal/world"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// installTimer defines Timer, whose subclasses in scripts supply a timeout method.
func installTimer(w *world.World) {
	cancel := func(self *otcl.Object, _ []*tcl.Value) (*tcl.Value, error) {
		if id, pending := self.Payload.(uint64); pending {
			w.Cancel(id)
		}
		self.Payload = nil
		return nil, nil
	}
	schedule := func(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
		delay, err := operand(w.Interp, args[0])
		if err != nil {
			return nil, err
		}
		_, _ = cancel(self, nil)
		self.Payload, err = w.At(w.Sim.Now()+delay, func() error {
			self.Payload = nil
			_, err := self.Call("timeout")
			return err
		})
		return nil, err
	}
	w.Objects.Define("Timer", w.Objects.Class("Object"))
	w.Define("Timer", world.Methods{
		"init simulator": func(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) { return nil, self.Set("ns_", args[0]) },
		"sched delay":    schedule,
		"resched delay":  schedule,
		"cancel":         cancel,
		"destroy":        cancel,
		"expire":         func(self *otcl.Object, _ []*tcl.Value) (*tcl.Value, error) { return self.Call("timeout") },
	})
}
