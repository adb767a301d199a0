// Package dsrclass binds Dynamic Source Routing and its interface queue.
package dsrclass

import "ns2go/compat/internal/world"

// Install defines the classes in w.
func Install(w *world.World) {}
