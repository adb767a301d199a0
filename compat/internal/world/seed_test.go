package world

import "flag"

// Property tests repeat themselves unless -rapid.seed is given.
func init() { _ = flag.Set("rapid.seed", "1") }
