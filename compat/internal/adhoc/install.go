// Package adhoc binds the ad hoc routing protocols AODV, AOMDV, DSDV and DumbAgent.
package adhoc

import "ns2go/compat/internal/world"

// Install defines the classes in w.
func Install(w *world.World) {}
