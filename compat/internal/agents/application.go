package agents

import (
	"fmt"
	"slices"
	"strings"

	"ns2go/compat/internal/world"
	"ns2go/engine/traffic"
	"ns2go/engine/transport"
	"ns2go/engine/transport/tcp"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// An application is the payload of an Application object.
type application struct {
	hears  *appScript
	agent  *agent
	source traffic.Source // nil if the script does the sending
}

// An appScript passes on to a script what an agent tells its application.
type appScript struct {
	script
	wantsRecv, wantsResume bool
}

func (s *appScript) Delivered(bytes int) {
	if s.wantsRecv {
		s.w.Callback(s.self, "recv", tcl.Int(bytes))
	}
}

func (s *appScript) Drained() {
	if s.wantsResume {
		s.w.Callback(s.self, "resume")
	}
}

func newApplication(w *world.World, self *otcl.Object, source traffic.Source, own otcl.Bindings) error {
	self.Payload = &application{hears: &appScript{script: script{w, self}}, source: source}
	return self.BindAll(own)
}

// withAgent makes a method that needs the application to have an agent.
func withAgent(w *world.World, run func(app *application, args []*tcl.Value) (*tcl.Value, error)) otcl.Method {
	return world.On(func(app *application, args []*tcl.Value) (*tcl.Value, error) {
		if app.agent == nil {
			return nil, tcl.Fatal(fmt.Errorf("this %s has no agent; give it one with attach-agent", app.hears.self.Class().Name()))
		}
		result, err := run(app, args)
		return result, firstError(err, runFailure(w))
	})
}

func (app *application) attach(args []*tcl.Value) (*tcl.Value, error) {
	a, err := agentOf(app.hears.w, args[0])
	if err != nil {
		return nil, err
	}
	app.agent = a
	app.plugIn()
	if app.source != nil {
		app.source.Redirect(a.Agent)
	}
	return nil, nil
}

// plugIn leaves the agent no way back to the script unless it needs one.
func (app *application) plugIn() {
	switch {
	case app.agent == nil:
	case app.hears.wantsRecv || app.hears.wantsResume:
		app.agent.Base().App = app.hears
	default:
		app.agent.Base().App = transport.Deaf{}
	}
}

// listen turns callbacks on. ns-2 looks for them only at a start, and only in
// the object's own class.
func (app *application) listen() error {
	s := app.hears
	listed, err := s.self.Class().Call("info", tcl.Str("instprocs"))
	names := strings.Fields(listed.String())
	s.wantsRecv, s.wantsResume = slices.Contains(names, "recv"), slices.Contains(names, "resume")
	if s.wantsRecv || s.wantsResume {
		app.plugIn()
	}
	return err
}

// starting records a start in a dry run, and reports whether to carry it out.
func (app *application) starting(packets int) bool {
	self := app.hears.self
	return app.hears.w.SourceStarted(self, func() world.Flow {
		flow := app.agent.transfer(packets, false)
		flow.Application = self.Class().Name()
		describeSource(app.source, &flow)
		return flow
	})
}

func defineApplications(w *world.World) {
	w.Define("Application", world.Methods{
		"attach-agent agent": world.On((*application).attach),
		"agent": withAgent(w, func(app *application, _ []*tcl.Value) (*tcl.Value, error) {
			return app.agent.self.Value(), nil
		}),
		"send bytes": withAgent(w, func(app *application, args []*tcl.Value) (*tcl.Value, error) {
			app.agent.plan()
			app.agent.Send(args[0].Atoi())
			return nil, nil
		}),
		"start": func(self *otcl.Object, args []*tcl.Value) (*tcl.Value, error) {
			if app, ok := self.Payload.(*application); ok && app.source == nil {
				return nil, app.listen()
			}
			return withAgent(w, (*application).startSource)(self, args)
		},
		"stop": act(w, func(app *application, _ []*tcl.Value) {
			if app.source != nil {
				w.SourceStopped(app.hears.self)
				app.source.Stop()
			}
		}),
	}).Constructor(func(self *otcl.Object, _ []*tcl.Value) error { return newApplication(w, self, nil, nil) })

	w.Define("Application/FTP", world.Methods{
		"start": withAgent(w, func(app *application, _ []*tcl.Value) (*tcl.Value, error) {
			return app.supply("send", tcl.Int(tcp.Endless), 0)
		}),
		"send bytes": withAgent(w, func(app *application, args []*tcl.Value) (*tcl.Value, error) {
			return app.supply("send", args[0], app.agent.transfer(args[0].Atoi(), true).MaxPackets)
		}),
	})
	defineFileTransfer(w, "Application/FTP")
}

func (app *application) startSource([]*tcl.Value) (*tcl.Value, error) {
	if err := app.listen(); err != nil {
		return nil, err
	}
	if app.starting(0) {
		app.source.Start(app.agent.Agent)
	}
	return nil, nil
}

// supply hands data to the agent through its method, which a script may have replaced.
func (app *application) supply(method string, amount *tcl.Value, packets int) (*tcl.Value, error) {
	if !app.starting(packets) {
		return nil, nil
	}
	return app.agent.self.Call(method, amount)
}

// defineFileTransfer adds the methods that both spellings of FTP have.
func defineFileTransfer(w *world.World, class string) {
	produce := func(method string) otcl.Method {
		return withAgent(w, func(app *application, args []*tcl.Value) (*tcl.Value, error) {
			return app.supply(method, args[0], args[0].Atoi())
		})
	}
	w.Define(class, world.Methods{
		"produce packets":     produce("advance"),
		"producemore packets": produce("advanceby"),
		"stop": withAgent(w, func(app *application, _ []*tcl.Value) (*tcl.Value, error) {
			w.SourceStopped(app.hears.self)
			if !app.agent.self.Responds("advance") {
				return nil, fmt.Errorf("FTP needs a TCP agent, not %s", app.agent.self.Class().Name())
			}
			return app.agent.self.Call("advance", tcl.Int(0))
		}),
	})
}
