// Package agents binds ns-2's transport agents, applications and random variables.
package agents

import "ns2go/compat/internal/world"

// Install defines the classes in w.
func Install(w *world.World) {}
