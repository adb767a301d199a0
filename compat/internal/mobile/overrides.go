package mobile

import (
	"ns2go/compat/internal/world"
	"ns2go/tcl"
	"ns2go/tcl/otcl"
)

// ns-2 assembles a mobile node by calling these methods. We do not, so a script
// that redefines one would silently get a node other than the one it asked for.
var (
	simulatorSteps = []string{"create-node-instance", "create-aodv-agent", "create-aomdv-agent", "create-dsdv-agent", "create-dumb-agent"}
	nodeSteps      = []string{"add-interface", "add-target", "add-target-rtagent", "mobility-trace", "nodetrace", "agenttrace"}
	layerSteps     = []string{"init"}
)

func (st *station) refuseOverrides() error {
	if err := st.vet(st.Simulator.Class(), simulatorSteps); err != nil {
		return err
	}
	for _, class := range st.classes {
		if err := st.vet(class, layerSteps); err != nil {
			return err
		}
	}
	return st.vet(st.node.Object.Class(), nodeSteps)
}

// vet looks at each class once, when it is first used.
func (s *scene) vet(class *otcl.Class, steps []string) error {
	if s.vetted[class] {
		return nil
	}
	for _, ancestor := range class.Precedence() {
		for _, step := range steps {
			// Only a method written in Tcl has a body.
			if body, err := ancestor.Call("info", tcl.Str("instbody"), tcl.Str(step)); err == nil && body.String() != "" {
				return world.Unsupported("redefining how a mobile node is assembled ("+ancestor.Name()+" instproc "+step+")", "")
			}
		}
	}
	s.vetted[class] = true
	return nil
}
