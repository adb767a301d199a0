package compat

import "iter"

// Callbacks yields the scheduled commands that have not yet run, in no particular order.
func (s *Session) Callbacks() iter.Seq[Callback] { return callbacks(s.runner.world) }
