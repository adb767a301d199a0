// Package agents binds ns-2's transport agents, applications and random variables.
//
// The payload of an Agent is an engine.Receiver, and that of a RandomVariable a
// *variate.Variable.
package agents

import "ns2go/compat/internal/world"

// Install defines the classes in w.
func Install(w *world.World) {
	defineAgent(w)
	defineWiring(w)
	defineDatagrams(w)
	defineSenders(w)
	defineSinks(w)
	defineVariableTracing(w)
	defineApplications(w)
	defineTraffic(w)
	defineOldSpellings(w)
	defineRandomVariables(w)
	watchCallbacks(w)
}
