package timeparallel

import (
	"ns2go/compat"
	"ns2go/engine"
	"ns2go/engine/ideal"
	"ns2go/engine/rng"
	"ns2go/engine/routing/dsdv"
)

// mostHaste is enough for DSDV to forget its initial settling time within the default history.
const mostHaste = 6

// replayHistory advances with ideal links for radios, and with routers untraced.
func replayHistory(s *compat.Session, sim *engine.Simulation, from, until float64) error {
	defer ideal.Install(sim).Remove()
	haste := min(until/(until-from), mostHaste)
	for _, n := range sim.Nodes() {
		if n.Tracing.Router {
			n.Tracing.Router = false
			defer func() { n.Tracing.Router = true }()
		}
		// Settling times take minutes to forget their initial value, and until then routes mend
		// slowly. This has them forget as much during the history as they would have since time 0.
		if router, ok := n.Router.(*dsdv.Router); ok {
			memory := router.Config.SettlingMemory
			router.Config.SettlingMemory = rng.Pow(memory, haste)
			defer func() { router.Config.SettlingMemory = memory }()
		}
	}
	return advance(s, until)
}
