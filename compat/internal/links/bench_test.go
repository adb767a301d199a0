package links_test

import (
	"testing"

	"ns2go/compat"
	"ns2go/compat/conformance/scenario"
)

// BenchmarkDumbbell runs 100 traced TCP flows through one bottleneck, from script to file.
func BenchmarkDumbbell(b *testing.B) {
	dir := b.TempDir()
	if err := scenario.Write("dumbbell", dir); err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := compat.Run(b.Context(), "main.tcl", compat.Options{Dir: dir}); err != nil {
			b.Fatal(err)
		}
	}
}
