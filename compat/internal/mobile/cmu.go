package mobile

import (
	"fmt"

	"ns2go/compat/internal/world"
	"ns2go/tcl"
)

// installCMU defines the procedures with which scripts made mobile nodes before
// node-config existed. They take everything from global variables.
func (s *scene) installCMU() {
	s.Command("dsdv-create-mobile-node id ?address...?", func(args []*tcl.Value) (*tcl.Value, error) { return s.createCMUNode("DSDV", args[0]) })
	s.Command("dsr-create-mobile-node id ?address...?", func(args []*tcl.Value) (*tcl.Value, error) { return s.createCMUNode("DSR", args[0]) })
	s.Command("cmu-trace ?arg...?", func([]*tcl.Value) (*tcl.Value, error) {
		return nil, world.Unsupported("placing a trace by hand with cmu-trace", "use node-config's trace options")
	})
}

func (s *scene) global(name string) (*tcl.Value, error) {
	return s.Interp.VarIn(s.Interp.Globals(), name)
}

func (s *scene) createCMUNode(routing string, id *tcl.Value) (*tcl.Value, error) {
	if s.Simulator == nil {
		return nil, world.ErrNoSimulator
	}
	if s.NamAll().Channel != nil {
		err := s.Warn("CMU nam", "nodes made without node-config show their moves and all router events in nam, which ns-2 partly leaves out")
		if err != nil {
			return nil, err
		}
	}
	if err := s.configureFromGlobals(routing); err != nil {
		return nil, err
	}
	node, err := s.createNode(nil, nil)
	if err != nil {
		return nil, err
	}
	globals := s.Interp.Globals()
	if err := globals.Set("ns_", s.Simulator.Value()); err != nil {
		return nil, err
	}
	return node, globals.Set(fmt.Sprintf("node_(%s)", id), node)
}

func (s *scene) configureFromGlobals(routing string) error {
	settings := map[string]*tcl.Value{"routingAgent_": tcl.Str(routing)}
	for _, from := range [...][2]string{
		{"chan", "chan"}, {"propInstance_", "prop"}, {"topoInstance_", "topo"}, {"llType_", "opt(ll)"}, {"macType_", "opt(mac)"},
		{"ifqType_", "opt(ifq)"}, {"ifqlen_", "opt(ifqlen)"}, {"phyType_", "opt(netif)"}, {"antType_", "opt(ant)"},
	} {
		v, err := s.global(from[1])
		if err != nil {
			return err
		}
		settings[from[0]] = v
	}
	if model, ok := s.Interp.Globals().Get("opt(energy)"); ok {
		settings["energyModel_"], settings["initialEnergy_"] = model, tcl.Int(1000)
	}
	for variable, v := range settings {
		if err := s.Simulator.Set(variable, v); err != nil {
			return err
		}
	}
	class := s.Objects.Class("Simulator")
	if routing == "DSR" {
		routerTrace, err := s.global("RouterTrace")
		if err != nil {
			return err
		}
		if err := class.Set("RouterTrace_", routerTrace); err != nil {
			return err
		}
	}
	// The traces of such nodes know only the old format.
	if err := class.Set("WirelessNewTrace_", tcl.Int(0)); err != nil {
		return err
	}
	file, err := s.global("tracefd")
	if err != nil {
		return err
	}
	return s.SetTraceAll(file)
}
