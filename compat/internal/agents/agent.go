package agents

import (
	"fmt"

	"ns2go/compat/internal/world"
	"ns2go/engine/transport"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// An agent is the payload of an Agent object.
type agent struct {
	transport.Agent
	script
	log     variableLog
	held    []func() // see hold
	planned bool     // see sending
}

// A script is the way back from the engine to an object's methods.
type script struct {
	w    *world.World
	self *otcl.Object
}

// notify calls a method that does nothing unless the script has replaced it.
func (s *script) notify(method string, args ...*tcl.Value) {
	if s.self.Scripted(method) {
		s.w.Callback(s.self, method, args...)
	}
}

func agentOf(w *world.World, handle *tcl.Value) (*agent, error) {
	return otcl.Payload[*agent](w.Objects, handle, "an agent")
}

// adopt makes self the object of model, and binds the variables of every agent.
func adopt(w *world.World, self *otcl.Object, model transport.Agent, own otcl.Bindings) error {
	a := &agent{Agent: model, script: script{w, self}}
	self.Payload = a
	a.hook(true)
	e := model.Base()
	return firstError(
		self.BindAll(otcl.Bindings{
			"agent_addr_": otcl.Int(&e.Local.Node), "agent_port_": otcl.Int(&e.Local.Port),
			"dst_addr_": otcl.Int(&e.Peer.Node), "dst_port_": otcl.Int(&e.Peer.Port),
			"fid_": otcl.Int(&e.Flow), "prio_": otcl.Int(&e.Priority), "ttl_": otcl.Int(&e.TTL),
		}),
		// Bound last, as in ns-2, so that its class default overrides that of fid_.
		self.Bind("class_", otcl.Int(&e.Flow)),
		copyDefaults(self, "flags_"),
		self.Bind("debug_", otcl.Bool(new(bool))),
		self.BindAll(own),
	)
}

// BindVariable implements world.LazyVariables.
func (a *agent) BindVariable(_ *otcl.Object, name string) error {
	if name == "dst_" {
		return world.Unsupported("an agent's dst_", "as in ns-2.35, use dst_addr_ and dst_port_")
	}
	return nil
}

// on makes a method of an action on one kind of agent.
func on[T transport.Agent](w *world.World, run func(model T, a *agent, args []*tcl.Value)) otcl.Method {
	return world.On(func(a *agent, args []*tcl.Value) (*tcl.Value, error) {
		model, ok := a.Agent.(T)
		if !ok {
			return nil, fmt.Errorf("this %s was made as another kind of agent", a.self.Class().Name())
		}
		run(model, a, args)
		return nil, runFailure(w)
	})
}

func defineAgent(w *world.World) {
	variable := func(name string) otcl.Method {
		return func(self *otcl.Object, _ []*tcl.Value) (*tcl.Value, error) { return self.Call("set", tcl.Str(name)) }
	}
	send := act(w, func(a *agent, args []*tcl.Value) { a.Send(args[0].Atoi()) })
	w.Define("Agent", world.Methods{
		"send bytes":          send,
		"sendmsg bytes flags": send,
		"reset": func(self *otcl.Object, _ []*tcl.Value) (*tcl.Value, error) {
			if a, ok := self.Payload.(*agent); ok {
				a.Reset()
			}
			return nil, nil
		},
		"close":    world.Nothing,
		"listen":   world.Nothing,
		"port":     variable("agent_port_"),
		"dst-port": variable("dst_port_"),
		"nodeid": func(self *otcl.Object, _ []*tcl.Value) (*tcl.Value, error) {
			return w.Interp.Call(get(self, "node_"), tcl.Str("id"))
		},
		"attach-app type":    attachNew(w, "Application/", "attach-agent"),
		"attach-source type": attachNew(w, "Source/", "attach"),
	}).Defaults(
		"agent_addr_", "-1", "agent_port_", "-1", "dst_addr_", "-1", "dst_port_", "-1",
		"fid_", "0", "class_", "0", "prio_", "0", "flags_", "0", "ttl_", "32", "debug_", "false",
	).Constructor(func(self *otcl.Object, _ []*tcl.Value) error {
		return adopt(w, self, transport.NewNull(w.Sim), nil)
	})
	w.Refuse("Agent", "rewiring an agent", "target", "drop-target", "traffic-source")
	w.Refuse("Agent", "a token bucket filter", "attach-tbf")
	w.Refuse("Agent", "changing an agent's packet type", "set_pkttype")
	w.Define("Agent/Null", nil).Defaults("sport_", "0", "dport_", "0")
}

// attachNew returns a method that makes an application of a family and gives it the agent.
func attachNew(w *world.World, family, attach string) otcl.Method {
	return func(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
		kind := args[0]
		app, err := w.Objects.Create(family + kind.String())
		if err != nil {
			return nil, err
		}
		if _, err := app.Call(attach, self.Value()); err != nil {
			return nil, err
		}
		return app.Value(), self.Set("type_", kind)
	}
}

// sending is on for a method by which the script itself sends. A dry run lists the
// agent among its flows, once.
func sending[T transport.Agent](w *world.World, send func(model T, args []*tcl.Value)) otcl.Method {
	return on(w, func(model T, a *agent, args []*tcl.Value) {
		a.plan()
		send(model, args)
	})
}

func (a *agent) plan() {
	if !a.planned {
		a.planned = true
		a.w.SourceStarted(a.self, a.flow)
	}
}

// flow describes the agent's side of a flow, for a dry run.
func (a *agent) flow() world.Flow {
	e := a.Base()
	return world.Flow{
		Agent: a.self.Class().Name(), Src: e.Local, Dst: e.Peer, ID: e.Flow,
		PacketSize: int(e.PacketSize), SegmentSize: int(e.PacketSize),
	}
}
