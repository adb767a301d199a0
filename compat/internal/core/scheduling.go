package core

import (
	"strconv"

	"ns2go/compat/internal/world"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

type scheduler struct{ *world.World }

func installScheduling(w *world.World) {
	s := scheduler{w}
	shared := world.Methods{
		"now":              func(*otcl.Object, []*tcl.Value) (*tcl.Value, error) { return w.Now(), nil },
		"at time ?script?": s.at,
		"at-now script":    s.atNow,
		"cancel id":        s.cancel,
		"halt":             s.halt,
	}
	w.Define("Simulator", shared)
	w.Define("Simulator", world.Methods{
		"after delay script": s.after,
		"run":                func(*otcl.Object, []*tcl.Value) (*tcl.Value, error) { return nil, w.Run() },
		"is-started":         func(*otcl.Object, []*tcl.Value) (*tcl.Value, error) { return tcl.Bool(w.Started()), nil },
		"use-scheduler type": s.use,
	})
	w.Define("Scheduler", shared)
	w.Define("Scheduler", world.Methods{
		"is-running": func(*otcl.Object, []*tcl.Value) (*tcl.Value, error) { return tcl.Bool(!w.Halted()), nil },
		"resume":     func(*otcl.Object, []*tcl.Value) (*tcl.Value, error) { return nil, w.Resume() },
	})
	// All of these give events the same order, so one stands for the others.
	for _, kind := range []string{"Calendar", "Heap", "List", "Map", "Splay"} {
		w.Define("Scheduler/"+kind, nil)
	}
}

func (s scheduler) schedule(time float64, script *tcl.Value) (*tcl.Value, error) {
	id, err := s.AtScript(time, s.Interp.Later(script))
	return tcl.Int(int64(id)), err
}

func (s scheduler) at(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
	if len(args) == 1 {
		// ns-2 takes this for a cancel, but it is nearly always a missing blank.
		if err := s.Warn("at without a command", "\"at %.40s\" names no command, so, as in ns-2, nothing is scheduled", args[0]); err != nil {
			return nil, err
		}
		return s.cancel(self, args)
	}
	return s.schedule(args[0].Atof(), args[1])
}

func (s scheduler) atNow(_ *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
	return s.schedule(s.Sim.Now(), args[0])
}

func (s scheduler) after(_ *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
	delay, err := operand(s.Interp, args[0])
	if err != nil {
		return nil, err
	}
	return s.schedule(s.Sim.Now()+delay, args[1])
}

// operand reads an argument that ns-2 puts into an expression.
func operand(in *tcl.Interp, v *tcl.Value) (float64, error) {
	if x, err := v.Float(); err == nil {
		return x, nil
	}
	result, err := in.Call(tcl.Str("expr"), v)
	if err != nil {
		return 0, err
	}
	return result.Float()
}

func (s scheduler) cancel(_ *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
	if id, err := strconv.ParseUint(args[0].String(), 10, 64); err == nil {
		s.Cancel(id)
	}
	return nil, nil
}

func (s scheduler) halt(*otcl.Object, []*tcl.Value) (*tcl.Value, error) {
	s.Halt()
	return nil, nil
}

func (s scheduler) use(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
	class := "Scheduler/" + args[0].String()
	handle, _ := self.Get("scheduler_")
	if current := s.Objects.Object(handle.String()); current != nil && current.Class().Name() == class {
		return nil, nil
	}
	replacement, err := s.Objects.Create(class)
	if err != nil {
		return nil, err
	}
	return s.Now(), self.Set("scheduler_", replacement.Value())
}
