package agents

import (
	"ns2go/compat/internal/world"
	"ns2go/engine/transport"
	"ns2go/engine/transport/tcp"
)

// watchCallbacks keeps agents hooked only to the optional methods that the script
// defines, since a node that can call the script cannot run in a partition. An
// agent starts out hooked. It is looked at when the run starts, and after that when
// it is attached or such a method is defined.
func watchCallbacks(w *world.World) {
	review := func() {
		for _, n := range w.Nodes {
			for _, object := range n.Agents {
				if a, ok := object.Payload.(*agent); ok {
					a.hook(false)
				}
			}
		}
	}
	w.BeforeRun(world.StageAgents, func() error {
		review()
		return nil
	})
	others := w.Objects.Hooks.DefinedMethod
	w.Objects.Hooks.DefinedMethod = func(name string) {
		if others != nil {
			others(name)
		}
		if w.Started() && (name == "done" || name == "log-loss" || name == "process_data") {
			review()
		}
	}
}

// hook connects the agent's optional callback if the script defines it, or always.
func (a *agent) hook(always bool) {
	switch model := a.Agent.(type) {
	case *tcp.Sender:
		if model.Listener = nil; always || a.self.Scripted("done") {
			model.Listener = &senderScript{a.script}
		}
	case *transport.LossMonitor:
		if model.Listener = nil; always || a.self.Scripted("log-loss") {
			model.Listener = &monitorScript{a.script}
		}
	case *transport.UDP:
		if model.Mailbox = nil; always || a.self.Scripted("process_data") {
			model.Mailbox = &udpScript{a.script}
		}
	}
}
