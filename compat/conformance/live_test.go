//go:build live

package conformance

import (
	"flag"
	"strings"
	"testing"

	"ns2go/compat/conformance/internal/outputs"
	"ns2go/compat/conformance/scenario"
	"ns2go/engine/wireless"
)

var (
	first   = flag.Int("first", 11, "the first member of each family to try; earlier ones have stored results")
	members = flag.Int("members", 4, "how many members of each family to try")
	only    = flag.String("spec", "", "try this scenario alone")
)

func TestLiveSameBytes(t *testing.T) {
	specs := []string{*only}
	if *only == "" {
		specs = nil
		for _, family := range scenario.Families() {
			specs = append(specs, scenario.Members(family, *first, *first+*members-1)...)
		}
	}
	for _, spec := range specs {
		t.Run(spec, func(t *testing.T) {
			t.Parallel()
			got, warnings := runOurs(t, spec, wireless.Options{})
			want := runStock(t, spec, warnings)
			if foretold := strings.Contains(warnings, endlessFlush); foretold != (want == "") {
				t.Fatalf("ns-2 hangs: %v; ns2go warns: %q", want == "", warnings)
			} else if foretold {
				return
			}
			difference := outputs.Compare(want, got)
			if difference == nil {
				return
			}
			// Filling fresh heap memory shows up output that ns-2 takes from uninitialised fields.
			if again := runStock(t, spec, warnings, "MALLOC_PERTURB_=90"); outputs.Compare(want, again) != nil {
				t.Skip("ns-2 does not repeat itself")
			}
			t.Error(difference)
		})
	}
}
