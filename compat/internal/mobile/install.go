// Package mobile binds mobile nodes and the layers of their radios.
package mobile

import "ns2go/compat/internal/world"

// Install defines the classes in w.
func Install(w *world.World) {}
