// Package links binds ns-2's wired links, queues, routing and error models.
package links

import "ns2go/compat/internal/world"

// Install defines the classes in w.
func Install(w *world.World) {}
