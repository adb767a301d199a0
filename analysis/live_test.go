//go:build live

package analysis_test

import (
	"os/exec"
	"path/filepath"
	"testing"

	"ns2go/analysis"
	"ns2go/compat/conformance/scenario"
)

// runNS returns the path of ns-2's trace of a scenario.
func runNS(t testing.TB, spec string) string {
	t.Helper()
	folder := t.TempDir()
	if err := scenario.Write(spec, folder); err != nil {
		t.Fatal(err)
	}
	ns := exec.Command("ns", scenario.Main)
	ns.Dir = folder
	if said, err := ns.CombinedOutput(); err != nil {
		t.Fatalf("ns: %v\n%s", err, said)
	}
	return filepath.Join(folder, scenario.Trace)
}

func TestLiveEveryFamilyAgreesWithAwk(t *testing.T) {
	for _, family := range scenario.Families() {
		for _, spec := range scenario.Members(family, 2, 2) {
			t.Run(spec, func(t *testing.T) {
				t.Parallel()
				path := runNS(t, spec)
				want, err := exec.Command("gawk", "-b", "-f", testdata+"metrics.awk", path).Output()
				if err != nil {
					t.Fatal(err)
				}
				agree(t, analyze(t, path, analysis.Options{}), string(want))
				agree(t, analyze(t, convert(t, path, ".parquet"), analysis.Options{}), string(want))
			})
		}
	}
}
